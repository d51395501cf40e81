"""Sweep the same windows over and over while someone tunes the radio. Nothing is kept or judged."""

import time
from collections.abc import Sequence
from functools import partial

from bench.errors import BenchFault
from bench.evaluation.spectrum import Spectrum, to_dbm
from bench.record.entries import Sweep, SweepRole
from bench.record.writer import now
from bench.rf.trace import Trace
from instruments.roles import SweepRequest
from procedures.measuring.path_work import PathWork
from procedures.measuring.preview import swept
from procedures.measuring.recorder import Recorder
from procedures.planning.paths import analyser_entry
from procedures.planning.sweeps import SweepPlanner, SweepSpan, request_duration_s

_OVERDRIVE_DB = 6.0
_CARRIER_GONE_DB = 10.0


def _take(recorder: Recorder, work: PathWork, role: SweepRole, request: SweepRequest) -> Trace:
    rig = recorder.rig
    trace = rig.attempt("analyser", partial(rig.analyser.sweep, request))
    if trace.overloaded:
        raise BenchFault("The analyser is overloaded, so the watch has stopped. Lower the radio's power.")
    sweep = Sweep("", role, work.carrier.place, trace.settings, False, now())
    rig.operator.publish(swept(recorder.record, sweep, trace))
    return trace


def _check_carrier(recorder: Recorder, work: PathWork) -> None:
    """Tuning may move the carrier a little. With none, every margin would look excellent."""
    setup, carrier = recorder.record.setup, work.carrier
    trace = _take(recorder, work, "carrier", carrier.sweeps.check_request(carrier.gain))
    level_dbm = float(to_dbm(Spectrum.of(trace).within(setup.mask.block_hz).total_mw))
    moved_db = level_dbm - float(to_dbm(carrier.sweeps.in_block(carrier.sweeps.taken("carrier")[0]).total_mw))
    over_usual_db = level_dbm - carrier.gain.attenuation_db - analyser_entry(setup).mixer_level_dbm
    if max(moved_db, over_usual_db) > _OVERDRIVE_DB:
        raise BenchFault(
            f"The carrier has risen by {moved_db:.1f} dB, which is too much for the bench, so the watch "
            "has stopped. Lower the radio's power, or correct 'rated_power'."
        )
    if moved_db < -_CARRIER_GONE_DB:
        raise BenchFault(
            f"The carrier has fallen by {-moved_db:.1f} dB, so the watch has stopped. "
            "Check the transmitter and the cables."
        )


def repeat(
    recorder: Recorder, planner: SweepPlanner, work: PathWork, spans: Sequence[SweepSpan], until_s: float
) -> None:
    """Call once the carrier has been found. `until_s` is on the monotonic clock."""
    carrier, began_s = work.carrier, time.monotonic()
    burst = carrier.sweeps.timing().burst
    requests = [request for span in spans for request in planner.requests(span, carrier.gain, burst)]
    round_s = sum(map(request_duration_s, [*requests, carrier.sweeps.check_request(carrier.gain)]))
    carrier.before_sweep(carrier.place, 0.0)  # keys it again, behind attenuation, if it is off
    while time.monotonic() + round_s < until_s:
        activity = f"Watching on path '{work.path.name}'"
        recorder.rig.operator.progress(activity, time.monotonic() - began_s, until_s - began_s)
        _check_carrier(recorder, work)
        for request in requests:
            _take(recorder, work, "emission", request)
