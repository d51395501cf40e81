"""A segment's result: its verdict, its worst window, and the traces that decided it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bench.evaluation.result import Levels, SegmentResult
from bench.evaluation.spectrum import to_dbm
from bench.evaluation.step1_correct.corrections import corrections_at
from bench.evaluation.step3_bound.bounds import Bounds
from bench.evaluation.step4_combine.windows import Combined
from bench.evaluation.step5_decide.segment import Decision, decide_segment, ranks_of
from bench.evaluation.step6_explain.reasons import why_undecided
from bench.evaluation.verdict import Verdict
from bench.messages import Message, message
from bench.record.entries import Situation
from bench.setup.setup import Setup

_MOST_NAMES = 4


def _known(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _why_not_a_pass(result: SegmentResult, spur_hz: float | None) -> Message | None:
    margin_db, uncertainty_db = result.margin_db, result.uncertainty_db
    if margin_db is None:
        return message("no-limit")
    if result.verdict == Verdict.PASS:
        return None
    if margin_db >= 0 or result.verdict == Verdict.CONDITIONAL_FAIL:
        return message("within-uncertainty", uncertainty_db=uncertainty_db or 0.0)
    if spur_hz is None:
        return message("over-limit")
    return message("over-limit-at", frequency_hz=round(spur_hz, -3))


def _deciders(combined: Combined, decision: Decision) -> list[Bounds | None]:
    """One trace, or one for each port that is summed."""
    parts = combined.parts if combined.parts and not combined.beam else [combined]
    return [
        part.trace_behind(part.at_least if decision.verdict.fails else part.at_most, decision.deciding)
        for part in parts
    ]


def _names(traces: Sequence[Bounds | None]) -> tuple[str, ...]:
    names = list(dict.fromkeys(name for bounds in traces if bounds for name in bounds.trace.names))
    return tuple(names) if len(names) <= _MOST_NAMES else (f"{min(names)} … {max(names)}",)


def _with_bounds(result: SegmentResult, combined: Combined, index: int) -> SegmentResult:
    """A bound is printed where the level alone would have given another verdict."""
    # A quicker trace may be the best estimate, and chance can put it just outside the bounds.
    level_mw, shortfall_db = combined.level.mw[index], combined.windows.shortfall_db
    at_least_mw, at_most_mw = (
        min(combined.at_least.mw[index], level_mw),
        max(combined.at_most.mw[index], level_mw),
    )
    at_least_dbm = float(to_dbm(at_least_mw)) if at_least_mw > 0 else None
    at_most_dbm = _known(float(to_dbm(at_most_mw)) + shortfall_db)
    by_level = list(Verdict)[ranks_of(combined, combined.level, to_pass=True)[index]]
    bound_dbm = None
    if result.verdict and by_level != result.verdict and by_level != Verdict.INCONCLUSIVE:
        bound_dbm = at_least_dbm if by_level.fails or result.verdict.fails else at_most_dbm
    return replace(result, at_least_dbm=at_least_dbm, at_most_dbm=at_most_dbm, bound_dbm=bound_dbm)


def _shown_trace(combined: Combined, decision: Decision) -> tuple[Combined, Bounds | None]:
    """A fail is never printed with a level that would pass: the trace that proved it is shown instead."""
    index = decision.shown
    by_level = list(Verdict)[ranks_of(combined, combined.level, to_pass=True)[index]]
    if decision.verdict.fails and not by_level.fails:
        combined = replace(combined, level=combined.at_least)
    return combined, combined.trace_behind(combined.level, index)


def explain_segment(setup: Setup, combined: Combined, situation: Situation) -> SegmentResult:
    windows, decision = combined.windows, decide_segment(combined)
    segment, verdict, index = windows.segment, decision.verdict, decision.shown
    level_dbm, floor_dbm = (
        to_dbm(power_mw) + windows.shortfall_db for power_mw in (combined.level.mw, combined.floor_mw)
    )
    reason, deciders = None, _deciders(combined, decision)
    if verdict == Verdict.INCONCLUSIVE:
        blamed = why_undecided(combined, decision.deciding)
        reason, deciders = blamed.reason, [blamed.bounds]
    levels = Levels(combined.centre_hz, level_dbm, floor_dbm)
    result = SegmentResult(segment, verdict if segment.judged or reason else None, reason, situation, levels)
    combined, bounds = _shown_trace(combined, decision)
    if bounds is None:
        return result

    trace, worst_hz = bounds.trace, float(combined.centre_hz[index])
    result = replace(
        _with_bounds(result, combined, index),
        situation=replace(trace.situation, port=situation.port),
        level_dbm=float(to_dbm(combined.level.mw[index])) + windows.shortfall_db,
        limit_dbm=_known(combined.limit_dbm[index]),
        floor_dbm=_known(floor_dbm[index]),
        budget=bounds.budget,
        decided_by=_names(deciders),
    )
    spur_hz = None
    if trace.has_frequencies:
        path = setup.paths[trace.situation.path] if trace.situation.path else None
        own = index - bounds.place.start
        # A leak that zero span showed to be steady has lost its duty correction.
        duty_db = trace.duty.decibels + float(
            to_dbm(bounds.level_mw[own]) - to_dbm(bounds.levels.level_mw[own])
        )
        corrections = corrections_at(setup, path, worst_hz, duty_db)
        result = replace(result, worst_hz=worst_hz, corrections=corrections, settings=trace.settings)
        spur_hz = trace.spectrum.spur_hz((worst_hz - windows.width_hz / 2, worst_hz + windows.width_hz / 2))
    return replace(result, reason=reason or _why_not_a_pass(result, spur_hz))


def worst_case(results: Sequence[SegmentResult]) -> SegmentResult:
    """The worst verdict, and of those the least margin. Its levels are the highest of all."""

    def badness(result: SegmentResult) -> tuple[int, float]:
        excess_db = -math.inf if result.level_dbm is None else result.level_dbm - (result.limit_dbm or 0.0)
        return result.verdict.rank if result.verdict else 0, excess_db

    worst = max(results, key=badness)
    if len(results) == 1:
        return worst
    centre_hz = np.unique(np.concatenate([result.levels.centre_hz for result in results]))
    level_dbm, floor_dbm = (
        np.fmax.reduce(
            [
                np.interp(centre_hz, result.levels.centre_hz, getattr(result.levels, name))
                for result in results
            ]
        )
        for name in ("level_dbm", "floor_dbm")
    )
    return replace(worst, levels=Levels(centre_hz, level_dbm, floor_dbm))
