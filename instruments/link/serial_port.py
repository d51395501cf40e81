"""The settings of a serial line."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class SerialPort:
    baud: int = 9600
    data_bits: int = 8
    parity: Literal["none", "odd", "even"] = "none"
    stop_bits: int = 1
    flow_control: Literal["none", "xon-xoff", "rts-cts", "dtr-dsr"] = "none"
