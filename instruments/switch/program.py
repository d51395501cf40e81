"""A switch that is moved by a program, as one on USB with a maker's library has to be."""

from collections.abc import Sequence
from pathlib import Path

from bench.errors import BenchFault
from instruments.link import TrafficLog, stopping
from instruments.link.program import Programs
from instruments.roles import Identity
from instruments.switch.positions import Positions, ReadBack, shown


class ProgramSwitch:
    identity = Identity("", "program", "", "")

    def __init__(
        self,
        folder: Path,
        timeout_s: float,
        log: TrafficLog | None = None,
        read_back: Sequence[ReadBack] = (),
        settle_s: float = 0.0,
    ) -> None:
        self._programs, self._settle_s = Programs("switch", folder, timeout_s, log), settle_s
        self.refused: dict[str, str] = {}
        self._positions = Positions(self._programs.run, read_back, lambda _: None, self.refused)

    def send(self, commands: Sequence[str]) -> None:
        """`commands` is one program and its arguments."""
        arguments = tuple(commands)
        if not arguments:
            return
        self._positions.before_moving()
        self._programs.run(arguments)
        stopping.sleep(self._settle_s)
        if elsewhere := self._positions.complaint(arguments):
            raise BenchFault(
                f"The switch did not obey '{shown(arguments)}': afterwards {elsewhere}. Check it."
            )
        self._positions.after_moving()

    def restarted(self) -> bool:
        return self._positions.have_moved()

    def prepare(self) -> None:
        """There is no link to keep."""

    reconnect = close = prepare
