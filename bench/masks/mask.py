"""The limits for one block, and where a measurement window may lie."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from bench.masks.regulation import MaskTable, Regulation
from bench.messages import Finding
from bench.ranges import Range
from bench.rf.trace import Floats


@dataclass(frozen=True)
class Segment:
    """One row of a table on one side of the block. With no limit it is reported and not judged."""

    start_hz: float
    stop_hz: float
    bandwidth_hz: float
    limit_start_dbm: float | None
    limit_stop_dbm: float | None
    source: str
    in_block: bool = False
    relaxed: bool = False

    @property
    def range_hz(self) -> Range:
        return self.start_hz, self.stop_hz

    @property
    def judged(self) -> bool:
        return self.limit_start_dbm is not None

    def limit_at(self, frequency_hz: ArrayLike) -> Floats:
        """Infinite where there is no limit."""
        if self.limit_start_dbm is None or self.limit_stop_dbm is None:
            return np.full(np.shape(frequency_hz), np.inf)
        wanted_hz = np.asarray(frequency_hz, dtype=float)
        return np.asarray(np.interp(wanted_hz, self.range_hz, [self.limit_start_dbm, self.limit_stop_dbm]))

    def density_at(self, frequency_hz: float) -> float:
        """The limit in dBm/Hz."""
        return float(self.limit_at(frequency_hz)) - 10 * math.log10(self.bandwidth_hz)

    def cut(self, start_hz: float, stop_hz: float) -> "Segment":
        part = replace(self, start_hz=start_hz, stop_hz=stop_hz)
        if not self.judged:
            return part
        first_dbm, last_dbm = (round(float(limit), 9) for limit in self.limit_at([start_hz, stop_hz]))
        return replace(part, limit_start_dbm=first_dbm, limit_stop_dbm=last_dbm)


@dataclass(frozen=True)
class Windows:
    """The windows that belong to a segment: every one whose centre lies in `centres_hz`."""

    segment: Segment
    centres_hz: Range
    width_hz: float  # the reference bandwidth, unless the segment has no room for it

    @property
    def reach_hz(self) -> Range:
        return self.centres_hz[0] - self.width_hz / 2, self.centres_hz[1] + self.width_hz / 2

    @property
    def shortfall_db(self) -> float:
        """What a narrowed window lacks of the reference bandwidth."""
        return 10 * math.log10(self.segment.bandwidth_hz / self.width_hz)


def _windows_cross(lower: Segment, upper: Segment) -> bool:
    return (
        lower.stop_hz == upper.start_hz
        and lower.bandwidth_hz == upper.bandwidth_hz
        and lower.in_block == upper.in_block
        and math.isclose(lower.limit_at(lower.stop_hz), upper.limit_at(upper.start_hz), abs_tol=1e-6)
    )


def stretches(segments: Sequence[Segment]) -> list[list[Segment]]:
    """Runs of neighbouring segments whose boundaries a window may cross."""
    runs: list[list[Segment]] = []
    for segment in segments:
        if runs and _windows_cross(runs[-1][-1], segment):
            runs[-1].append(segment)
        else:
            runs.append([segment])
    return runs


def windows_of(segments: Sequence[Segment]) -> tuple[Windows, ...]:
    windows = []
    for run in stretches(segments):
        start_hz, stop_hz = run[0].start_hz, run[-1].stop_hz
        width_hz = min(run[0].bandwidth_hz, stop_hz - start_hz)
        lowest_hz, highest_hz = start_hz + width_hz / 2, stop_hz - width_hz / 2
        for segment in run:
            first_hz, last_hz = (min(max(end_hz, lowest_hz), highest_hz) for end_hz in segment.range_hz)
            windows.append(Windows(segment, (first_hz, last_hz), width_hz))
    return tuple(windows)


@dataclass(frozen=True)
class Mask:
    regulation: Regulation
    table: MaskTable
    block_hz: Range
    segments: tuple[Segment, ...]  # with the plan's relaxations
    unrelaxed: tuple[Segment, ...]
    findings: tuple[Finding, ...]
    own_file: str | None  # the name of a lab's own limits file
    partial: bool = False  # the plan has a scope
    left_out: tuple[Segment, ...] = ()  # what lies outside the plan's scope

    @property
    def judged_hz(self) -> Range:
        return self.segments[0].start_hz, self.segments[-1].stop_hz

    @property
    def reach_hz(self) -> Range:
        """Of the whole mask. Traces outside the scope still show the carrier, and the cause of a failure."""
        every = (*self.segments, *self.left_out)
        return min(segment.start_hz for segment in every), max(segment.stop_hz for segment in every)

    @property
    def steps_hz(self) -> tuple[float, ...]:
        """The block edges, and every boundary that a window may not cross, the mask's own ends among them."""
        runs = [*stretches(self.segments), *stretches(self.unrelaxed)]
        ends_hz = {end for run in runs for end in (run[0].start_hz, run[-1].stop_hz)}
        return tuple(sorted(ends_hz | set(self.block_hz)))
