"""A loss or a gain against frequency."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bench.errors import InputError
from bench.messages import Finding
from bench.rf.trace import Floats
from bench.units import format_frequency

_ROUNDING_HZ = 1.0


@dataclass(frozen=True, eq=False)
class Curve:
    """Decibels at ascending frequencies: interpolated in dB, never extrapolated."""

    frequency_hz: Floats
    value_db: Floats
    file: str | None = None

    @classmethod
    def constant(cls, value_db: float) -> "Curve":
        return cls(np.array([0.0, 1e15]), np.array([value_db, value_db]))

    @property
    def range_hz(self) -> tuple[float, float]:
        return float(self.frequency_hz[0]), float(self.frequency_hz[-1])

    def covers(self, start_hz: float, stop_hz: float) -> bool:
        first_hz, last_hz = self.range_hz
        return first_hz - _ROUNDING_HZ <= start_hz and stop_hz <= last_hz + _ROUNDING_HZ

    def require(self, start_hz: float, stop_hz: float) -> None:
        if not self.covers(start_hz, stop_hz):
            first, last, start, stop = map(format_frequency, (*self.range_hz, start_hz, stop_hz))
            needed = start if start == stop else f"{start} to {stop}"
            raise InputError(
                f"the table covers {first} to {last}, but it is needed at {needed}",
                file=self.file,
                remedy="Nothing is extrapolated: give a table that covers these frequencies.",
            )

    def at(self, frequency_hz: ArrayLike) -> Floats:
        wanted_hz = np.asarray(frequency_hz, dtype=float)
        if wanted_hz.size:
            self.require(float(wanted_hz.min()), float(wanted_hz.max()))
        return np.asarray(np.interp(wanted_hz, self.frequency_hz, self.value_db))

    def knots(self, start_hz: float, stop_hz: float) -> Floats:
        """The frequencies at which the curve can have an extreme within a range."""
        inside = (self.frequency_hz > start_hz) & (self.frequency_hz < stop_hz)
        return np.concatenate([[start_hz], self.frequency_hz[inside], [stop_hz]])


@dataclass(frozen=True, eq=False)
class LossData:
    """What a loss file says. Loss is positive and gain negative; reflections are 20 log10 |Γ|."""

    loss: Curve
    input_reflection: Curve | None = None
    output_reflection: Curve | None = None
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, eq=False)
class AntennaData:
    """Peak gain in dBi. `pattern_frequencies_hz` is filled when it comes from pattern files."""

    gain: Curve
    pattern_frequencies_hz: tuple[float, ...] = ()
    findings: tuple[Finding, ...] = ()
