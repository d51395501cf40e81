"""A segment's verdict from its windows, with the reason and the remedy."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bench.evaluation.correction import corrections_at
from bench.evaluation.profile import Profile
from bench.evaluation.readings import Why
from bench.evaluation.result import Levels, SegmentResult
from bench.evaluation.settings import CLEAR_OF_FLOOR_DB
from bench.evaluation.spectrum import to_dbm
from bench.evaluation.verdict import Verdict, decide
from bench.inputs.setup import Setup
from bench.messages import Message, message
from bench.ranges import overlap
from bench.record.entries import Situation


def _why_uncovered(profile: Profile) -> Message:
    gap_hz = next(iter(profile.uncovered()), profile.windows.reach_hz)
    for spectrum in (source.evidence.spectrum for source in profile.sources):
        if spectrum.is_sparse and overlap(spectrum.extent_hz, gap_hz):
            return message("points-sparse", rbw_hz=spectrum.rbw_hz, spacing_hz=spectrum.rbw_hz / 2)
    return message("uncovered", start_hz=gap_hz[0], stop_hz=gap_hz[1])


def _why_undecided(profile: Profile, index: int) -> Message:
    readings, windows, source = profile.readings, profile.windows, profile.source(index)
    why, centre_hz = Why(readings.why[index]), float(profile.centre_hz[index])
    if source is not None:
        proof, rbw_hz = source.evidence.proof(windows.width_hz), source.evidence.spectrum.rbw_hz
        if unsuited := proof.no_pass or (why == Why.UNSUITED and proof.no_fail):
            return unsuited
        if why == Why.SKIRT:
            return message("rbw-skirt", rbw_hz=rbw_hz)
    if why == Why.UNCOVERED:
        return _why_uncovered(profile)
    if why == Why.NOISE and not np.isnan(readings.floor_mw[index]):
        short_db = float(to_dbm(readings.floor_mw[index]) - profile.limit_dbm[index]) + CLEAR_OF_FLOOR_DB
        return message("noise-limited", decibels=max(1, math.ceil(short_db)))
    if why == Why.NOTHING and windows.shortfall_db:
        return message("segment-narrow", bandwidth_hz=windows.segment.bandwidth_hz)
    if np.isnan(readings.uncertainty_db[index]) and why == Why.NOTHING:
        return message("uncertainty-unknown")
    keys = {
        Why.NOISE: "floor-unmeasured",
        Why.UNCONFIRMED: "unconfirmed",
        Why.MOVED: "moved",
        Why.UNSTEADY: "unsteady",
    }
    return message(keys.get(why, "within-scatter"), frequency_hz=round(centre_hz, -3))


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


def _known(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def judge(setup: Setup, profiles: Sequence[Profile], situation: Situation) -> SegmentResult:
    """`profiles` are of ports whose powers add, on the same centres; mostly there is one."""
    windows, centre_hz, ports = profiles[0].windows, profiles[0].centre_hz, [one.readings for one in profiles]
    segment, rule = windows.segment, setup.plan.decision_rule
    measured = np.any([one.source >= 0 for one in ports], axis=0)
    level_mw = np.nansum([one.level_mw for one in ports], axis=0)
    level_dbm = np.where(measured & (level_mw > 0), to_dbm(level_mw) + windows.shortfall_db, np.nan)
    floor_dbm = to_dbm(np.sum([one.floor_mw for one in ports], axis=0)) + windows.shortfall_db
    limit_dbm = segment.limit_at(centre_hz)
    # The ports share one bench, so their errors are alike and do not average out.
    uncertainty_db = np.fmax.reduce([one.uncertainty_db for one in ports])
    can_pass = np.all([one.can_pass for one in ports], axis=0)

    as_read = decide(rule, limit_dbm - level_dbm, uncertainty_db)
    at_least = decide(
        rule, limit_dbm - to_dbm(np.sum([one.least_mw for one in ports], axis=0)), uncertainty_db
    )
    undecided = Verdict.INCONCLUSIVE.rank
    ranks = np.where(can_pass & (as_read < undecided), as_read, np.maximum(at_least, undecided))
    verdict = list(Verdict)[ranks.max()]

    excess_db = np.nan_to_num(level_dbm - (limit_dbm if segment.judged else 0), nan=-1e6)
    deciding = int(np.argmax(np.where(ranks == verdict.rank, excess_db, -np.inf)))
    index = int(np.argmax(excess_db)) if verdict == Verdict.INCONCLUSIVE else deciding
    blamed = max(profiles, key=lambda one: (not one.readings.can_pass[deciding], one.readings.why[deciding]))
    reason = _why_undecided(blamed, deciding) if verdict == Verdict.INCONCLUSIVE else None
    shown = verdict if segment.judged or reason else None
    result = SegmentResult(segment, shown, reason, situation, Levels(centre_hz, level_dbm, floor_dbm))
    source = max(profiles, key=lambda one: np.nan_to_num(one.readings.level_mw[index])).source(index)
    if source is None or np.isnan(level_dbm[index]):
        return result

    evidence, worst_hz = source.evidence, float(centre_hz[index])
    budgets = [found.budget for one in profiles if (found := one.source(index))]
    path = setup.paths[evidence.situation.path] if evidence.situation.path else None
    result = replace(
        result,
        situation=replace(evidence.situation, port=situation.port),
        level_dbm=float(level_dbm[index]),
        limit_dbm=_known(limit_dbm[index]),
        floor_dbm=_known(floor_dbm[index]),
        budget=max(budgets, key=lambda budget: budget.expanded_db or 0.0),
    )
    spur_hz = None
    if evidence.has_frequencies:
        corrections = corrections_at(setup, path, worst_hz, evidence.timing.duty_db)
        result = replace(result, worst_hz=worst_hz, corrections=corrections, settings=evidence.settings)
        half_hz = windows.width_hz / 2
        spur_hz = evidence.spectrum.spur_hz((worst_hz - half_hz, worst_hz + half_hz))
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
            [np.interp(centre_hz, one.levels.centre_hz, getattr(one.levels, name)) for one in results]
        )
        for name in ("level_dbm", "floor_dbm")
    )
    return replace(worst, levels=Levels(centre_hz, level_dbm, floor_dbm))
