"""What a diagnosis works on: corrected traces, as power density against frequency."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bench.ranges import Range
from bench.rf.trace import GAUSSIAN_NOISE_BANDWIDTH, Floats

SKIRT_RBWS = 2.5  # a Gaussian filter passes nothing that matters from further away: -75 dB

_WIDEST_SPACING_RBWS = 1.01
_SLACK_HZ = 2.0  # exports round frequencies to the hertz


def decibels(ratio: float) -> float:
    return 10 * math.log10(max(ratio, 1e-40))


@dataclass(frozen=True, eq=False)
class DensityTrace:
    """Mean power density at ascending frequencies. The traces of one diagnosis share one reference plane."""

    frequency_hz: Floats
    mw_per_hz: Floats  # with the analyser's noise still in it
    rbw_hz: float
    floor_mw_per_hz: Floats | float = 0.0  # the analyser's noise, where it is known
    dwell_s: float | None = None  # how long the sweep stayed in each RBW

    @classmethod
    def from_levels(
        cls,
        frequency_hz: Floats,
        level_dbm: Floats,
        rbw_hz: float,
        *,
        noise_bandwidth_hz: float | None = None,
        floor_dbm: ArrayLike = -math.inf,
        dwell_s: float | None = None,
    ) -> "DensityTrace":
        """The levels and the floor are as an analyser shows them: in one RBW."""
        per_hz = 1 / (noise_bandwidth_hz or GAUSSIAN_NOISE_BANDWIDTH * rbw_hz)
        floor = per_hz * 10 ** (np.asarray(floor_dbm, dtype=float) / 10)
        return cls(frequency_hz, per_hz * 10 ** (level_dbm / 10), rbw_hz, floor, dwell_s)

    @cached_property
    def floor(self) -> Floats:
        return np.broadcast_to(self.floor_mw_per_hz, self.frequency_hz.shape)

    @cached_property
    def cells_hz(self) -> tuple[Floats, Floats]:
        """The left and right edges of what each point stands for. Points over an RBW apart leave a gap."""
        spacing_hz = np.diff(self.frequency_hz, prepend=-np.inf, append=np.inf)
        reach_hz = np.where(spacing_hz <= _WIDEST_SPACING_RBWS * self.rbw_hz, spacing_hz / 2, np.nan)
        beside_gap_hz = np.nan_to_num(np.fmin(reach_hz[:-1], reach_hz[1:]), nan=self.rbw_hz / 2)
        below_hz, above_hz = (
            np.where(np.isnan(ends_hz), beside_gap_hz, ends_hz) for ends_hz in (reach_hz[:-1], reach_hz[1:])
        )
        return self.frequency_hz - below_hz, self.frequency_hz + above_hz

    def overlap(self, range_hz: Range) -> tuple[slice, Floats]:
        """The points whose cells touch a range, and how many hertz of it each holds."""
        left_hz, right_hz = self.cells_hz
        first = int(np.searchsorted(right_hz, range_hz[0], "right"))
        points = slice(first, max(first, int(np.searchsorted(left_hz, range_hz[1], "left"))))
        return points, np.minimum(right_hz[points], range_hz[1]) - np.maximum(left_hz[points], range_hz[0])

    def covers(self, range_hz: Range, share: float = 0.999) -> bool:
        held_hz = float(self.overlap(range_hz)[1].sum())
        return held_hz > 0 and held_hz + _SLACK_HZ >= share * (range_hz[1] - range_hz[0])

    def power_mw(self, range_hz: Range) -> float:
        points, widths_hz = self.overlap(range_hz)
        return float(self.mw_per_hz[points] @ widths_hz)

    def floor_mw(self, range_hz: Range) -> float:
        points, widths_hz = self.overlap(range_hz)
        return float(self.floor[points] @ widths_hz)

    def sees_carrier(self, range_hz: Range, carrier_hz: Range) -> bool:
        """Whether its filter reaches from the range to the carrier."""
        apart_hz = max(carrier_hz[0] - range_hz[1], range_hz[0] - carrier_hz[1])
        return apart_hz < SKIRT_RBWS * self.rbw_hz


@dataclass(frozen=True, eq=False)
class Stitched:
    """Several traces as one row of touching cells. NaN is not measured."""

    edges_hz: Floats
    power_mw: Floats  # less the analyser's noise
    floor_mw: Floats
    rbw_hz: Floats

    @property
    def is_whole(self) -> bool:
        missing_hz = np.diff(self.edges_hz)[np.isnan(self.power_mw)].sum()
        return bool(missing_hz <= 1e-3 * np.ptp(self.edges_hz))

    @property
    def emitted_mw(self) -> float | None:
        """None if there is a gap, or if the analyser's noise is more than half of the reading."""
        power_mw = float(np.nansum(self.power_mw))
        return power_mw if self.is_whole and power_mw > np.nansum(self.floor_mw) else None


def stitch(traces: Sequence[DensityTrace], range_hz: Range) -> Stitched:
    """Each frequency comes from the trace with the narrowest RBW, and of equals from the longest dwell."""
    inner_hz = [edges[trace.overlap(range_hz)[0]] for trace in traces for edges in trace.cells_hz]
    edges_hz = np.unique(np.clip(np.concatenate([range_hz, *inner_hz]), *range_hz))
    middle_hz, width_hz = (edges_hz[1:] + edges_hz[:-1]) / 2, np.diff(edges_hz)
    density, floor, rbw_hz = np.full((3, len(middle_hz)), np.nan)
    for trace in sorted(traces, key=lambda trace: (trace.rbw_hz, -(trace.dwell_s or 0.0))):
        left_hz, right_hz = trace.cells_hz
        if len(left_hz):
            point = np.minimum(np.searchsorted(right_hz, middle_hz), len(left_hz) - 1)
            taken = np.isnan(density) & (left_hz[point] <= middle_hz) & (middle_hz <= right_hz[point])
            density[taken], floor[taken] = trace.mw_per_hz[point[taken]], trace.floor[point[taken]]
            rbw_hz[taken] = trace.rbw_hz
    return Stitched(edges_hz, (density - floor) * width_hz, floor * width_hz, rbw_hz)
