"""Try the files, the instruments and the sensitivity, with the transmitter off."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from bench.evaluation.settings import CLEAR_OF_FLOOR_DB
from bench.evaluation.spectrum import Spectrum, to_dbm
from bench.inputs.setup import Setup, load_setup
from bench.messages import Finding, message
from instruments.connect import TrafficLog
from instruments.roles import Identity
from procedures.control.rig import Rig, open_rig
from procedures.control.staffing import needs_for_a_person
from procedures.operator import Operator
from procedures.planning.duration import predict_s
from procedures.planning.gain import Gain, ladder
from procedures.planning.paths import analyser_entry, input_dbm, require_silence
from procedures.planning.survey import Share, share_out
from procedures.planning.sweeps import SURVEY_SCATTER_DB, SweepPlanner
from procedures.preflight import Preflight

if TYPE_CHECKING:
    from instruments.simulator import Simulator


@dataclass(frozen=True)
class Checked:
    setup: Setup
    identities: Mapping[str, Identity]
    headroom_db: Mapping[str, float]  # between each path's peaks and its instrument's safe level
    shares: Sequence[Share]  # at the most sensitive setting
    duration_s: tuple[float, float]  # with every segment well clear of its limit, and with none
    tasks: Sequence[str]  # for a person
    untried: Sequence[str]
    findings: Sequence[Finding]

    @property
    def too_noisy(self) -> list[Share]:
        return [share for share in self.shares if share.headroom_db <= 0]

    @property
    def marginal(self) -> list[Share]:
        return [share for share in self.shares if 0 < share.headroom_db < CLEAR_OF_FLOOR_DB]


def _ladders(preflight: Preflight, rig: Rig) -> dict[str, list[Gain]]:
    setup, ladders = preflight.setup, {}
    for path in preflight.paths:
        strongest_dbm = max(input_dbm(setup, path, name) for name in setup.plan.condition_names)
        ladders[path.name] = ladder(strongest_dbm, analyser_entry(setup), rig.analyser.limits)
    return ladders


def _at_best(share: Share, rungs: Sequence[Gain]) -> Share:
    """A run climbs the ladder only where the usual gain falls short."""
    gained_db = rungs[0].noise_db - rungs[-1].noise_db if share.headroom_db < CLEAR_OF_FLOOR_DB else 0.0
    return replace(share, headroom_db=share.headroom_db + gained_db)


def _try_analyser(
    rig: Rig, planner: SweepPlanner, preflight: Preflight, ladders: Mapping[str, list[Gain]]
) -> float:
    """Make each kind of sweep that a run would. Returns the noise density with no attenuation."""
    setup, analyser, path = preflight.setup, rig.analyser, preflight.paths[0]
    carrier, gain = planner.carrier_piece(), ladders[path.name][0]

    def floor(at: Gain) -> Spectrum:
        request = next(planner.requests(carrier, at, None))
        return Spectrum.of(rig.attempt("analyser", lambda: analyser.sweep(request)))

    guarded = Gain.at_least(
        max(gain.attenuation_db, planner.limits.protective_attenuation_db), planner.limits
    )
    expected_dbm = input_dbm(setup, path, setup.plan.condition_names[0])
    require_silence(float(to_dbm(floor(guarded).total_mw)), expected_dbm, guarded.attenuation_db)
    noise_dbm_per_hz = float(to_dbm(np.median(floor(gain).density_mw_per_hz))) - gain.noise_db
    for other in dict.fromkeys(rung for rungs in ladders.values() for rung in rungs):
        floor(other)
    edge_hz = setup.mask.block_hz[0]
    for window_hz in sorted({segment.bandwidth_hz for segment in setup.mask.segments}):
        piece = planner.piece((edge_hz, edge_hz + window_hz), window_hz, SURVEY_SCATTER_DB)
        rig.attempt("analyser", partial(analyser.sweep, next(planner.requests(piece, guarded, None))))
    zero_span = planner.zero_span(sum(setup.mask.block_hz) / 2, guarded)
    if zero_span.triggered:
        for request in (zero_span, next(planner.requests(carrier, guarded, planner.expected_burst()))):
            rig.attempt("analyser", partial(analyser.rehearse, request))
    rig.attempt("analyser", partial(analyser.zero_span, replace(zero_span, triggered=False)))
    return noise_dbm_per_hz


def _try_the_rest(rig: Rig, preflight: Preflight) -> None:
    switch = rig.bench.instruments.switch
    rig.restarted()
    rig.attempt("analyser", rig.analyser.make_safe)
    if switch:
        for commands in (*switch.ports.values(), *switch.polarisations.values()):
            rig.send(commands)
        for path in reversed(preflight.paths):
            rig.send(rig.bench.paths[path.name].select)
    if meter := rig.meter:
        rig.attempt("power_meter", meter.zero)
        rig.attempt("power_meter", lambda: meter.measure(sum(preflight.setup.mask.block_hz) / 2))
    for name in rig.axes.keys() & rig.instruments.keys():
        rig.attempt(name, rig.axes[name].position_deg)


def check(
    plan: Path, bench: Path, transcript: Path, operator: Operator, simulator: "Simulator | None" = None
) -> Checked:
    setup = load_setup(plan, bench)
    preflight = Preflight.of(setup, simulator)
    findings = [
        *setup.mask.findings,
        *setup.antenna_findings,
        *(one for path in preflight.paths for one in path.findings),
    ]
    with (
        TrafficLog(transcript, full_blocks=True) as log,
        open_rig(preflight.bench, bench.parent, operator, log) as rig,
    ):
        rig.report = findings.append
        if preflight.bench.transmitter or operator.attended:
            rig.transmitter.may_be_on = True
            rig.transmitter.unkey()
        rig.open(preflight.roles)
        planner, headroom_db = preflight.planner(rig), preflight.headroom_db(rig)
        findings += [Finding("deviation", problem) for _, problem in preflight.calibration_problems(rig)]
        noise_dbm_per_hz = _try_analyser(rig, planner, preflight, _ladders(preflight, rig))
        _try_the_rest(rig, preflight)
        ladders = _ladders(preflight, rig)  # it is now known whether there is a preamplifier
        identities = {role: instrument.identity for role, instrument in rig.instruments.items()}
    if log.failure:
        findings.append(Finding("warning", message("log-incomplete")))

    usual = {name: rungs[0] for name, rungs in ladders.items()}
    shares = list(share_out(planner, preflight.paths, usual, noise_dbm_per_hz))
    untried = ["keying the transmitter and setting its conditions"]
    untried += ["the frame trigger"] * (planner.can_gate and setup.plan.bursts)
    untried += ["moving the positioner"] * bool(rig.axes)
    return Checked(
        setup,
        identities,
        headroom_db,
        [_at_best(one, ladders[one.path.name]) for one in shares],
        (
            rig.zeroing_s + predict_s(planner, preflight.paths, shares),
            rig.zeroing_s + predict_s(planner, preflight.paths, shares, at_worst=True),
        ),
        [task for _, task, _ in needs_for_a_person(setup, preflight.bench, preflight.paths)],
        untried,
        findings,
    )
