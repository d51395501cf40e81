"""One contract for every analyser driver, against a simulator that shares no code with them."""

from dataclasses import replace

import numpy as np
import pytest

from bench.errors import BenchFault, TransientFault
from bench.rf.trace import Gate
from instruments.catalogue import BUILT_IN
from instruments.connect import open_analyser
from instruments.roles import SweepRequest, ZeroSpanRequest
from instruments.simulator.models import ANALYSERS
from tests.instruments.contract.bench import BURSTING, CARRIER_DBM, SPUR_DBM, SPUR_HZ, connection, simulated
from tests.instruments.loopback import HASTY_S

DIALECTS = ["FSW-26", "N9020A", "SSA3032X", "DSA832E", "RSA5032", "MS2830A"]
SIBLINGS = [
    "FSV-7",
    "FSVA3044",
    "FPL1003",
    "FPS-7",
    "N9000B",
    "N9010A",
    "SSA3032X Plus",
    "RSA3030",
    "MS2692A",
]
BENCHES = [(model, "socket") for model in DIALECTS + SIBLINGS] + [
    *((model, "vxi11") for model in DIALECTS),
    *((model, "hislip") for model in DIALECTS[:2]),
]
DUTY_DB = 10 * np.log10(0.4)


def request_for(analyser, **changes):
    points = next(count for count in analyser.limits.point_counts if count >= 601)
    return replace(SweepRequest(2640e6, 2665e6, points, 100e3, points * 0.005, 20, 0), **changes)


def power_dbm(trace, start_hz=2644e6, stop_hz=2656e6):
    inside = (trace.frequency_hz > start_hz) & (trace.frequency_hz < stop_hz)
    spacing_hz = trace.frequency_hz[1] - trace.frequency_hz[0]
    total_mw = np.sum(10 ** (trace.level_dbm[inside] / 10)) * spacing_hz / trace.settings.noise_bandwidth_hz
    return 10 * np.log10(total_mw)


def prepared(keep, simulator):
    analyser = keep(open_analyser(connection(simulator, "analyser")))
    analyser.prepare()
    return analyser


def test_every_analyser_driver_is_under_contract(keep, tmp_path):
    served = set()
    for model in DIALECTS + SIBLINGS:
        with simulated(tmp_path, analyser={"model": model}) as simulator:
            identity = keep(open_analyser(connection(simulator, "analyser"))).identity
        served.add(next(driver.name for driver in BUILT_IN if driver.serves(identity)))
    assert served == {driver.name for driver in BUILT_IN if driver.role == "analyser"}


@pytest.mark.parametrize(("model", "transport"), BENCHES)
def test_the_contract(keep, tmp_path, model, transport):
    setup = {"model": model, "transport": transport, "left_on": True, "scatter": False}
    with simulated(tmp_path, analyser=setup, transmitter=BURSTING) as simulator:
        analyser = prepared(keep, simulator)
        limits = analyser.limits
        assert analyser.identity.simulated
        assert (simulator.attenuation_db, simulator.preamp_on) == (limits.attenuations_db[-1], False)

        quiet = request_for(analyser, attenuation_db=10, reference_level_dbm=-50)
        floor, amplified = analyser.sweep(quiet), analyser.sweep(replace(quiet, preamp=True))
        assert amplified.settings.preamp
        assert power_dbm(amplified) < power_dbm(floor) - 5
        analyser.make_safe()
        assert (simulator.attenuation_db, simulator.preamp_on) == (limits.attenuations_db[-1], False)

        simulator.key()
        request = request_for(analyser)
        trace = analyser.sweep(request)
        assert not trace.overloaded
        assert power_dbm(trace) == pytest.approx(CARRIER_DBM + DUTY_DB, abs=0.02)
        assert power_dbm(trace, 2662e6, 2663e6) == pytest.approx(SPUR_DBM + DUTY_DB, abs=0.02)
        beyond = trace.frequency_hz > 2660e6
        assert trace.frequency_hz[beyond][trace.level_dbm[beyond].argmax()] == pytest.approx(
            SPUR_HZ, abs=25e3
        )

        envelope = analyser.zero_span(ZeroSpanRequest(2650e6, request.points, 1e6, 0.005, 20, 0, True))
        on_s = envelope.time_s[envelope.level_dbm > envelope.level_dbm.max() - 3]
        assert [on_s[0], on_s[-1]] == pytest.approx([0.001, 0.003], abs=2e-5)

        gated = replace(request, sweep_time_s=0.1, gate=Gate(0.0012, 0.0016, 0.005))
        if limits.can_gate:
            assert power_dbm(analyser.sweep(gated)) == pytest.approx(CARRIER_DBM, abs=0.02)
        else:
            with pytest.raises(BenchFault, match="cannot gate"):
                analyser.sweep(gated)

        analyser.reconnect()
        assert power_dbm(analyser.sweep(request)) == pytest.approx(CARRIER_DBM + DUTY_DB, abs=0.02)


@pytest.mark.parametrize("model", DIALECTS + SIBLINGS)
def test_the_unit_takes_the_ends_of_the_stated_limits(keep, tmp_path, model):
    with simulated(tmp_path, analyser={"model": model, "scatter": False}) as simulator:
        analyser = prepared(keep, simulator)
        limits = analyser.limits
        for end, span_hz in ((0, 10e3), (-1, 100e6)):
            points, rbw_hz = limits.point_counts[end], limits.rbws_hz[end]
            attenuation_db = limits.attenuations_db[end]
            stop_hz = min(limits.max_frequency_hz, ANALYSERS[model].max_frequency_hz)
            request = SweepRequest(stop_hz - span_hz, stop_hz, points, rbw_hz, 0, attenuation_db, 0)
            for preamp in (False, True):
                highest_dbm = limits.max_reference_level_dbm(attenuation_db, preamp)
                trace = analyser.sweep(replace(request, reference_level_dbm=highest_dbm, preamp=preamp))
            assert (len(trace.level_dbm), trace.settings.rbw_hz) == (points, rbw_hz)
            assert trace.settings.sweep_time_s >= limits.min_sweep_time_s


@pytest.mark.parametrize("model", ["N9000B", "MS2830A"])
def test_a_unit_without_the_frequency_option_refuses_and_never_clamps(keep, tmp_path, model):
    with simulated(tmp_path, analyser={"model": model}) as simulator:
        analyser = prepared(keep, simulator)
        with pytest.raises(BenchFault, match=r"refused a setting.*Data out of range"):
            analyser.sweep(SweepRequest(9e9, 9.1e9, 1001, 1e6, 0, 30, 0))


@pytest.mark.parametrize("model", DIALECTS)
def test_overload_is_flagged_where_the_driver_says_it_is(keep, tmp_path, model):
    paths = {"direct": {"elements": [{"loss": "38 dB"}]}}
    with simulated(tmp_path, analyser={"model": model}, paths=paths) as simulator:
        analyser = prepared(keep, simulator)
        simulator.key()
        trace = analyser.sweep(request_for(analyser, attenuation_db=0, reference_level_dbm=-20))
        assert trace.overloaded == analyser.limits.has_overload_flag


@pytest.mark.parametrize("model", DIALECTS)
def test_a_unit_without_a_preamplifier_still_sweeps(keep, tmp_path, model):
    with simulated(tmp_path, analyser={"model": model, "preamp": False}) as simulator:
        analyser = prepared(keep, simulator)
        assert (
            analyser.sweep(request_for(analyser, preamp=True, reference_level_dbm=-40)).settings.preamp
            is False
        )
        assert not analyser.limits.has_preamp


@pytest.mark.parametrize("model", DIALECTS)
def test_a_missing_trigger_is_named_and_the_input_can_still_be_made_safe(keep, tmp_path, model):
    with simulated(tmp_path, analyser={"model": model, "trigger_cabled": False}) as simulator:
        analyser = prepared(keep, simulator)
        request = ZeroSpanRequest(2650e6, request_for(analyser).points, 1e6, 0.005, 20, 0, triggered=True)
        analyser._allow_s = lambda expected_s: HASTY_S - 2 * analyser.link.connection.timeout_s
        with pytest.raises(TransientFault, match="no external trigger"):
            analyser.zero_span(request)
        del analyser._allow_s
        analyser.make_safe()
        assert simulator.attenuation_db == analyser.limits.attenuations_db[-1]
        analyser.reconnect()
        assert len(analyser.zero_span(replace(request, triggered=False)).level_dbm) == request.points


@pytest.mark.parametrize("model", DIALECTS)
def test_no_fault_gives_a_wrong_level(keep, tmp_path, model):
    kinds = ["drop-link", "closed-peer", "reboot", "crlf", "non-ascii", "rejected-command", "front-panel"]
    kinds += ["nan-values", "short-trace", "indefinite-block", "early-opc"]
    with simulated(tmp_path, analyser={"model": model, "scatter": False}) as simulator:
        analyser = prepared(keep, simulator)
        request = request_for(analyser)
        for kind in kinds:
            simulator.unkey()
            analyser.sweep(replace(request, attenuation_db=30))  # so that a stale trace would be wrong
            simulator.key()
            simulator.inject("analyser", kind)
            try:
                trace = analyser.sweep(request)
            except TransientFault:
                analyser.reconnect()
                trace = analyser.sweep(request)
            assert power_dbm(trace) == pytest.approx(CARRIER_DBM, abs=0.02), kind
            assert power_dbm(trace, 2662e6, 2663e6) == pytest.approx(SPUR_DBM, abs=0.02), kind
