"""Whether a broad emission is the carrier's spectral regrowth, or noise.

Products of the third order reach one carrier width beyond each edge, and those of the fifth order two. Both
fall all the way. Noise stays level, unless a filter cuts it off.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bench.diagnosis.density import DensityTrace, decibels
from bench.ranges import Range

Shape = Literal["regrowth", "noise", "unknown"]

# Offsets are in carrier widths, from the carrier's edge.
_THIRD_ORDER_REACH = 1.0
_REGROWTH_REACH = 2.5
_STEP = 0.1
_LEVEL_STEPS = 4  # regrowth falls by 3 dB or more over so many
_FAR_OFFSET = 1.15

_LEVEL_DB = 1.0
_MOSTLY_DB = 2.0  # under the window: what is there makes most of the window's power
_PARTLY_DB = 4.0
_UNDER_CARRIER_DB = 10.0
_NARROWEST_NOISE_HZ = 3e6
_NOISE_STEP_HZ = 0.5e6
_SPUR_OVER_MEDIAN = 6.0


@dataclass(frozen=True)
class Skirt:
    """The spectrum on one side of the carrier, without its spurs."""

    traces: Sequence[DensityTrace]
    carrier_hz: Range
    side: int

    @property
    def width_hz(self) -> float:
        return self.carrier_hz[1] - self.carrier_hz[0]

    @property
    def mirror(self) -> "Skirt":
        return Skirt(self.traces, self.carrier_hz, -self.side)

    def offset_of(self, frequency_hz: float) -> float:
        return self.side * (frequency_hz - self.carrier_hz[self.side > 0]) / self.width_hz

    def level_db(self, offset: float, length: float = _STEP) -> float:
        middle_hz = self.carrier_hz[self.side > 0] + self.side * offset * self.width_hz
        half_hz = min(length / 2, offset / 2) * self.width_hz
        return density_db(self.traces, (middle_hz - half_hz, middle_hz + half_hz), self.carrier_hz)


def density_db(traces: Sequence[DensityTrace], range_hz: Range, carrier_hz: Range | None = None) -> float:
    """NaN where nothing is measured. An analyser only adds to a level, so the lowest reading counts."""
    levels_db = []
    for trace in traces:
        is_wide = trace.rbw_hz > (range_hz[1] - range_hz[0]) / 2
        if trace.covers(range_hz, 0.5) and not (carrier_hz and is_wide and trace.sees_carrier(range_hz, carrier_hz)):
            points, _ = trace.overlap(range_hz)
            density, floor = trace.mw_per_hz[points], float(trace.floor[points].mean())
            mean = float(np.minimum(density, _SPUR_OVER_MEDIAN * np.median(density)).mean())
            levels_db.append(decibels(max(mean - floor, floor / 4)))
    return min(levels_db, default=math.nan)


def shape_at(traces: Sequence[DensityTrace], window_hz: Range, carrier_hz: Range) -> Shape:
    """Comparisons with a level that is not measured are false, so they name nothing."""
    middle_hz = (window_hz[0] + window_hz[1]) / 2
    skirt = Skirt(traces, carrier_hz, 1 if middle_hz > carrier_hz[1] else -1)
    offset = skirt.offset_of(middle_hz)
    if offset <= 0:
        return "unknown"
    # A narrow window's own reading scatters, and it was picked for being the highest.
    level_db = skirt.level_db(offset, max(window_hz[1] - window_hz[0], 200e3) / skirt.width_hz)
    if math.isnan(level_db):
        level_db = density_db(traces, window_hz)
    if level_db > density_db(traces, carrier_hz) - _UNDER_CARRIER_DB:
        return "unknown"  # the carrier itself is outside the block
    if offset < _REGROWTH_REACH:
        inwards_db = np.array([skirt.level_db(one) for one in np.arange(_STEP, offset, _STEP)])
        if not (inwards_db < level_db - _PARTLY_DB).any():
            return _joined_to_carrier(skirt, offset, level_db, inwards_db.tolist())
        if offset < _THIRD_ORDER_REACH:
            return "unknown"  # it may be a product of two carriers
    return "noise" if _is_broad(traces, middle_hz, level_db) else "unknown"


def _joined_to_carrier(skirt: Skirt, offset: float, level_db: float, inwards_db: list[float]) -> Shape:
    far = max(_FAR_OFFSET, offset + _LEVEL_STEPS * _STEP)
    far_db = np.fmax(skirt.level_db(far, 0.3), skirt.mirror.level_db(far, 0.3))
    if offset > _THIRD_ORDER_REACH:  # a filter may be passing one side and stopping the other
        far_db = skirt.level_db(far, 0.3)
    if abs(far_db - level_db) < _MOSTLY_DB:
        return "noise"
    # A level stretch on the way out is a noise floor, and the window lies on it or on a filter's slope.
    level_ends = [
        (at + _LEVEL_STEPS + 1) * _STEP
        for at in range(len(inwards_db) - _LEVEL_STEPS)
        if np.ptp(inwards_db[at : at + _LEVEL_STEPS + 1]) < _LEVEL_DB
    ]
    if level_ends:
        return "noise" if level_ends[-1] > _THIRD_ORDER_REACH else "unknown"
    if far_db > level_db - _PARTLY_DB:
        return "unknown"
    return "regrowth" if _falls(skirt, offset, level_db) else "unknown"


def _falls(skirt: Skirt, offset: float, level_db: float) -> bool:
    """On this side, and on the other too if that has the same level. A filter can cut off one side alone."""
    further = offset + (_LEVEL_STEPS - 1) * _STEP
    falls_db = [level_db - skirt.level_db(further)]
    mirror_db = skirt.mirror.level_db(offset)
    if abs(mirror_db - level_db) < _PARTLY_DB:
        falls_db.append(mirror_db - skirt.mirror.level_db(further))
    measured_db = [fall_db for fall_db in falls_db if not math.isnan(fall_db)]
    return bool(measured_db) and min(measured_db) > _LEVEL_DB


def _is_broad(traces: Sequence[DensityTrace], middle_hz: float, level_db: float) -> bool:
    needed, found = round(_NARROWEST_NOISE_HZ / _NOISE_STEP_HZ), 0
    for side in (-1, 1):
        for step in range(needed):
            start_hz = middle_hz + (side * (step + 0.5) - 0.5) * _NOISE_STEP_HZ
            if not density_db(traces, (start_hz, start_hz + _NOISE_STEP_HZ)) > level_db - _MOSTLY_DB:
                break
            found += 1
    return found >= needed
