"""What one trace says about each window of a segment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from bench.evaluation.evidence import Evidence
from bench.evaluation.spectrum import Flags, to_dbm, to_mw
from bench.inputs.setup import Setup
from bench.masks.mask import Windows
from bench.rf.trace import Floats
from bench.uncertainty import DB_PER_RELATIVE_POWER, Budget, bench_budget, scatter_of_highest

ALLOWED_SIGMAS = 3.0  # of scatter, before a reading is held against the equipment
_BEYOND_CHANCE_SIGMAS = 5.0
_CONTENDING_SIGMAS = 3.0
LEAST_STEP_DB = 3.0
_MOVED_DB = 0.5
FINEST_NEAR_STEP_HZ = 100e3
_SIGMA_PER_RBW = 1 / math.sqrt(8 * math.log(2))


class Why(IntEnum):
    """What stands between a window and a verdict, if its level is not enough to pass."""

    NOTHING = 0
    UNCOVERED = 1
    UNSUITED = 2  # the trace's own Proof says why
    NOISE = 3
    SCATTER = 4
    SKIRT = 5
    UNCONFIRMED = 6
    MOVED = 7
    UNSTEADY = 8


@dataclass
class Readings:
    """Arrays with one value for each window."""

    level_mw: Floats  # as read: noise only adds, so nothing is taken off to gain a pass
    least_mw: Floats  # what the equipment is proven to emit
    floor_mw: Floats
    floor_scatter_db: Floats
    can_pass: Flags
    stepped: Flags  # repeated with more attenuation
    scatter_db: Floats
    uncertainty_db: Floats
    why: NDArray[np.int8]
    merit: NDArray[np.int32]  # of several traces, the one with most merit stands
    source: NDArray[np.int32]  # which trace that is

    @classmethod
    def none(cls, count: int) -> "Readings":
        return cls(
            level_mw=np.full(count, np.nan),
            least_mw=np.zeros(count),
            floor_mw=np.full(count, np.nan),
            floor_scatter_db=np.zeros(count),
            can_pass=np.zeros(count, dtype=bool),
            stepped=np.zeros(count, dtype=bool),
            scatter_db=np.zeros(count),
            uncertainty_db=np.full(count, np.nan),
            why=np.full(count, Why.UNCOVERED, np.int8),
            merit=np.full(count, -1, np.int32),
            source=np.full(count, -1, np.int32),
        )

    def absorb(self, other: "Readings", place: slice) -> None:
        """Of traces that can prove the same, the worst stands."""
        merit, level_mw = self.merit[place], self.level_mw[place]
        better = (other.merit > merit) | ((other.merit == merit) & (other.level_mw > level_mw))
        for field in fields(self):
            np.copyto(getattr(self, field.name)[place], getattr(other, field.name), where=better)


@dataclass(frozen=True, eq=False)
class Source:
    """A trace's part in one segment."""

    evidence: Evidence
    budget: Budget
    place: slice
    readings: Readings
    seen_over_mw: Floats  # where it was over the limit, the least that chance can explain


def _budget(setup: Setup, evidence: Evidence, windows: Windows, live: bool, scatter_db: float) -> Budget:
    budgets = []
    for name in (evidence.situation.path, *evidence.other_paths):
        path = None if name is None else setup.paths[name]
        first_hz, last_hz = np.clip(windows.reach_hz, *(path.covers_hz if path else windows.reach_hz))
        budgets.append(bench_budget(setup, path, (first_hz, last_hz), evidence.timing.line))
    budget = max(budgets, key=lambda one: math.inf if one.expanded_db is None else one.expanded_db)
    declared = any(term.name.key == "term-declared" for term in budget.terms)
    return budget if declared and not live else budget.with_scatter(scatter_db)


def _floor(evidence: Evidence, centre_hz: Floats, width_hz: float) -> tuple[Floats, Floats]:
    """The floor under each window and its scatter, from the newest sweep that covers it."""
    floor_mw, scatter = np.full(len(centre_hz), np.nan), np.zeros(len(centre_hz))
    for floor in evidence.floors:
        fill = np.isnan(floor_mw) & floor.spectrum.covers(centre_hz - width_hz / 2, centre_hz + width_hz / 2)
        if fill.any():
            floor_mw[fill] = floor.spectrum.levels_mw(centre_hz[fill], width_hz)
            scatter[fill] = floor.scatter_db(width_hz)
    return floor_mw, scatter


def _net(evidence: Evidence, level_mw: Floats, centre_hz: Floats, width_hz: float) -> tuple[Floats, ...]:
    """The floor and its scatter, the level without it, and that level's standard deviation."""
    floor_mw, floor_scatter = _floor(evidence, centre_hz, width_hz)
    spread_mw = (
        np.hypot(level_mw * evidence.scatter_db(width_hz), floor_mw * floor_scatter) / DB_PER_RELATIVE_POWER
    )
    return floor_mw, floor_scatter, level_mw - floor_mw, spread_mw


def _skirt_mw(evidence: Evidence, windows: Windows, centre_hz: Floats) -> Floats | float:
    """The most that a stronger signal beyond the segment can add through a wide RBW's skirt."""
    spectrum, rbw_hz = evidence.spectrum, evidence.spectrum.rbw_hz
    leak_mw: Floats | float = 0.0
    if rbw_hz <= 1.01 * min(windows.width_hz / 3, FINEST_NEAR_STEP_HZ):
        return leak_mw
    for end_hz, outward in zip(windows.reach_hz, (-1, 1), strict=True):
        inner_dbm, end_dbm, outer_dbm = spectrum.reading_at(end_hz + outward * rbw_hz / 2 * np.arange(-1, 2))
        # Where the trace stops at the segment's end, a rise towards that end is the only sign.
        beyond = bool(spectrum.covers(*2 * [end_hz + outward * rbw_hz / 2]))
        if (outer_dbm - end_dbm if beyond else end_dbm - inner_dbm) > 2:
            distance_hz = np.abs(centre_hz - end_hz) - windows.width_hz / 2
            leak_mw = leak_mw + to_mw(end_dbm) * np.exp(-0.5 * (distance_hz / (_SIGMA_PER_RBW * rbw_hz)) ** 2)
    return leak_mw


def _after_step(
    evidence: Evidence, steps: Sequence[Evidence], centre_hz: Floats, width_hz: float, net: Sequence[Floats]
) -> tuple[Floats, Floats]:
    """What a repeat with more attenuation confirms (NaN with no repeat), and how far the level rose, in dB.

    A product of the analyser falls at least decibel for decibel, which bounds what is left of it.
    """
    net_mw, spread_mw = net
    confirmed_mw, rose_db = np.full(len(centre_hz), np.nan), np.zeros(len(centre_hz))
    for step in steps:
        extra_db = (step.settings.attenuation_db or 0) - (evidence.settings.attenuation_db or 0)
        alike = (
            step.situation.path == evidence.situation.path
            and step.settings.preamp == evidence.settings.preamp
        )
        if not alike or extra_db < LEAST_STEP_DB or step.proof(width_hz).no_fail:
            continue
        here = step.spectrum.covers(centre_hz - width_hz / 2, centre_hz + width_hz / 2)
        if here.any():
            level_mw = step.spectrum.levels_mw(centre_hz[here], width_hz)
            *_, step_mw, step_spread_mw = _net(step, level_mw, centre_hz[here], width_hz)
            change_mw = step_mw - net_mw[here]
            left_inside_mw = np.maximum(-change_mw, 0) / (to_mw(extra_db) - 1)
            # Over a floor that is itself past the limit, any excess at all would be a fail.
            present = step_mw > _BEYOND_CHANCE_SIGMAS * step_spread_mw
            confirmed_mw[here] = present * (step_mw - left_inside_mw - ALLOWED_SIGMAS * step_spread_mw)
            chance_mw = _BEYOND_CHANCE_SIGMAS * np.hypot(spread_mw[here], step_spread_mw)
            beyond_mw = np.sign(change_mw) * np.maximum(np.abs(change_mw) - chance_mw, 0)
            rose_db[here] = to_dbm(np.maximum(1 + beyond_mw / np.maximum(net_mw[here], spread_mw[here]), 0))
    return confirmed_mw, rose_db


def _contenders(
    level_mw: Floats, limit_dbm: Floats, centre_hz: Floats, width_hz: float, scatter: float
) -> float:
    """About how many independent windows could have been the highest."""
    excess_db = to_dbm(level_mw) - np.where(np.isfinite(limit_dbm), limit_dbm, 0)
    share = np.mean(excess_db >= excess_db.max() - _CONTENDING_SIGMAS * scatter)
    return float(1 + 2 * share * (centre_hz[-1] - centre_hz[0]) / width_hz)


def read_windows(
    setup: Setup,
    evidence: Evidence,
    steps: Sequence[Evidence] | None,
    windows: Windows,
    grid: tuple[Floats, Floats],
) -> Source | None:
    """`grid` holds the windows' centres and limits. `steps` is None for saved traces, which have no floor."""
    width_hz, spectrum = windows.width_hz, evidence.spectrum
    start_hz, stop_hz = spectrum.extent_hz
    first, stop = np.searchsorted(grid[0], [start_hz - width_hz / 2 + 1, stop_hz + width_hz / 2 - 1])
    if first >= stop:
        return None
    place = slice(int(first), int(stop))
    centre_hz, limit_dbm = grid[0][place], grid[1][place]
    whole = spectrum.covers(centre_hz - width_hz / 2, centre_hz + width_hz / 2)
    level_mw = spectrum.levels_mw(centre_hz, width_hz)
    proof, scatter = evidence.proof(width_hz), evidence.scatter_db(width_hz)
    contenders = _contenders(level_mw, limit_dbm, centre_hz, width_hz, scatter) if scatter else 1.0
    budget = _budget(setup, evidence, windows, steps is not None, scatter_of_highest(scatter, contenders))
    guard_db = 0.0 if setup.plan.decision_rule != "guarded" else budget.expanded_db or 0.0
    threshold_mw = to_mw(limit_dbm - guard_db)

    found = Readings.none(len(centre_hz))
    found.level_mw, found.can_pass = level_mw, whole & (proof.no_pass is None)
    found.scatter_db[:] = scatter
    found.uncertainty_db[:] = np.nan if budget.expanded_db is None else budget.expanded_db
    found.why[:] = Why.NOTHING
    least_mw = seen_over_mw = level_mw - _skirt_mw(evidence, windows, centre_hz)
    found.why[(level_mw > threshold_mw) & (least_mw <= threshold_mw)] = Why.SKIRT
    over = least_mw > threshold_mw
    if steps is not None:
        found.floor_mw, found.floor_scatter_db, net_mw, spread_mw = _net(
            evidence, level_mw, centre_hz, width_hz
        )
        over = net_mw > threshold_mw
        seen_over_mw = net_mw - _BEYOND_CHANCE_SIGMAS * spread_mw
        least_mw = np.minimum(least_mw, net_mw - ALLOWED_SIGMAS * spread_mw)
        step = _after_step(evidence, steps, centre_hz, width_hz, (net_mw, spread_mw))
        least_mw = _confirm(found, least_mw, threshold_mw, step)
    found.least_mw = np.zeros(len(centre_hz)) if proof.no_fail else np.fmax(least_mw, 0)
    if proof.no_fail or proof.no_pass:
        found.why[:] = Why.UNSUITED
    found.why[~whole] = Why.UNCOVERED

    proves_fail = found.least_mw > threshold_mw
    two_way = found.can_pass & (proof.no_fail is None)
    blurred = (found.why == Why.NOISE) | (found.why == Why.SKIRT)
    # However fresh, a reading of the floor alone does not replace that of a more sensitive path.
    swamped = blurred & (found.floor_mw > threshold_mw * to_mw(ALLOWED_SIGMAS * found.floor_scatter_db))
    found.merit[:] = np.select(
        [two_way & swamped, two_way, proves_fail, found.can_pass, whole],
        [10 + evidence.stage, 1000 + 4 * evidence.stage + proves_fail - 2 * blurred, 6, 4, 2],
        0,
    )
    return Source(evidence, budget, place, found, np.where(over & (proof.no_fail is None), seen_over_mw, 0))


def _confirm(found: Readings, least_mw: Floats, threshold_mw: Floats, step: tuple[Floats, Floats]) -> Floats:
    """Hold a live reading against the equipment only as far as the floor and the step allow."""
    confirmed_mw, rose_db = step
    found.stepped = ~np.isnan(confirmed_mw)
    over, proven = found.level_mw > threshold_mw, least_mw > threshold_mw
    floor_matters = ~(found.floor_mw < threshold_mw / 4)
    unsettled = over & ~(proven & (confirmed_mw > threshold_mw)) & (found.why == Why.NOTHING)
    found.why[unsettled] = np.select(
        [proven & ~found.stepped, rose_db < -_MOVED_DB, floor_matters],
        [Why.UNCONFIRMED, Why.MOVED, Why.NOISE],
        Why.SCATTER,
    )[unsettled]
    read_low = rose_db > _MOVED_DB
    found.why[read_low], found.can_pass[read_low] = Why.MOVED, False
    return np.asarray(np.minimum(least_mw, confirmed_mw))
