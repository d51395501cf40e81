"""Where an instrument is, and how patient to be with it."""

import math
from dataclasses import dataclass, field

from bench.errors import InputError
from instruments.link.serial_port import SerialPort
from instruments.link.transport import Transport
from instruments.overrides import Overrides


@dataclass(frozen=True)
class Connection:
    resource: str
    visa_library: str = "@py"
    timeout_s: float = 10.0  # for one exchange, on top of the time that the instrument is expected to work
    driver: str | None = None  # by name, for an instrument whose reply to *IDN? has been overwritten
    terminator: bytes | None = None  # of commands and replies, if it is not the driver's own
    serial_port: SerialPort | None = None
    overrides: Overrides = field(default_factory=Overrides, hash=False)

    def __post_init__(self) -> None:
        if not (math.isfinite(self.timeout_s) and self.timeout_s > 0):
            raise InputError(
                f"The timeout of {self.resource} is {self.timeout_s} s", remedy="Give a time above zero."
            )

    @property
    def live(self) -> bool:
        """False for a recording, where there is nothing to wait for."""
        return True

    def open_transport(self, terminator: bytes) -> Transport:
        from instruments.link.opening import open_transport  # pyvisa is slow to import

        return open_transport(self.resource, self.visa_library, self.timeout_s, terminator, self.serial_port)
