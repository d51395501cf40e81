"""The state of one marker."""

from dataclasses import dataclass
from enum import Enum, auto


class Mode(Enum):
    OFF = auto()
    NORMAL = auto()
    DELTA = auto()
    FIXED = auto()


class Function(Enum):
    NONE = auto()
    BAND_POWER = auto()
    BAND_DENSITY = auto()
    NOISE = auto()


@dataclass
class Marker:
    reference: int  # the marker that it is compared with in delta mode
    mode: Mode = Mode.OFF
    x: float = 0.0  # hertz, or seconds in zero span
    trace: int = 1
    function: Function = Function.NONE
    band_function: Function = Function.BAND_POWER  # R&S chooses this apart from switching it on
    band_hz: float = 0.0  # until it is set, a share of the span
    fixed_dbm: float = 0.0
    follows_peak: bool = False

    @property
    def is_on(self) -> bool:
        return self.mode is not Mode.OFF

    @property
    def measures_power(self) -> bool:
        return self.is_on and self.function is not Function.NONE
