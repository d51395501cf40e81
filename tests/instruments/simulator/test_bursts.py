import numpy as np
import pytest

BURST = {"burst": {"period": "5 ms", "duty": "60 %", "delay": "0.2 ms"}}
ON_DBM = -4
WHOLE_FRAMES = {"points": 401, "time_s": 401 * 0.005}


def gate(delay_ms, length_ms, source="EXT"):
    return f"SWE:EGAT ON;EGAT:SOUR {source};HOLD {delay_ms}MS;LENG {length_ms}MS"


def test_points_that_span_whole_frames_read_the_mean(fsw):
    assert fsw(BURST).band_dbm(2635, 2665, **WHOLE_FRAMES) == pytest.approx(ON_DBM - 2.218, abs=0.005)


def test_points_that_span_part_of_a_frame_fall_into_the_gaps(fsw):
    assert np.ptp(fsw(BURST).sweep(2645, 2655, time_s=0.1)) > 60


@pytest.mark.parametrize(
    ("delay_ms", "length_ms", "share"), [(0.3, 2.8, 1), (0, 0.8, 0.75), (2.2, 2, 0.5), (4.2, 2, 0.5)]
)
def test_a_gate_reads_what_lies_within_it(fsw, delay_ms, length_ms, share):
    level_dbm = fsw(BURST).band_dbm(2635, 2665, gate(delay_ms, length_ms), time_s=401 * length_ms / 1000)
    assert level_dbm == pytest.approx(ON_DBM + 10 * np.log10(share), abs=0.005)


def test_a_gate_in_the_gap_sees_nothing_unless_its_delay_is_ignored(fsw):
    analyser = fsw(BURST)
    assert analyser.band_dbm(2635, 2665, gate(3.5, 1)) < -70
    assert analyser.band_dbm(2635, 2665, gate(3.5, 1, "IFP")) == pytest.approx(ON_DBM, abs=0.005)


def test_triggered_zero_span_shows_delay_duty_and_period(fsw):
    levels_dbm = fsw(BURST).sweep(2650, 2650, "TRIG:SOUR EXT", points=1000, time_s=0.01)
    assert list(np.flatnonzero(np.diff(levels_dbm > -60)) + 1) == [20, 320, 520, 820]


def test_free_running_zero_span_starts_anywhere_in_the_frame(fsw):
    analyser = fsw(BURST)
    first, second = (analyser.sweep(2650, 2650, points=1000, time_s=0.01) > -60 for _ in range(2))
    assert [first.mean(), second.mean()] == pytest.approx([0.6, 0.6], abs=0.003)
    assert not np.array_equal(first, second)


def test_a_gated_sweep_takes_longer_by_the_gates_duty(fsw):
    analyser = fsw(BURST)
    analyser.sweep(2635, 2665, gate(0.3, 1), time_s=2)
    before_s = analyser.sim.clock_s
    assert analyser.client.query("INIT;*OPC?") == "1"
    assert analyser.sim.clock_s - before_s == pytest.approx(10.012, abs=0.006)


def test_a_sweep_waits_for_a_trigger_that_exists_only_while_keyed(fsw):
    analyser = fsw(BURST | {"keyed": "false"})
    assert analyser.client.query(f"{gate(0.3, 1)};:INIT;*OPC;*ESR?") == "0"
    analyser.sim.key()
    assert analyser.client.query("*ESR?") == "1"


@pytest.mark.parametrize(("transmitter", "analyser"), [({}, {}), (BURST, {"trigger_cabled": "false"})])
def test_waiting_for_no_trigger_blocks_the_link(fsw, transmitter, analyser):
    setup = fsw(transmitter, analyser)
    setup.client.write("TRIG:SOUR EXT;:INIT;*WAI", "INP:ATT 70")
    assert setup.sim.attenuation_db == 20
    assert setup.bench.connect().query("ABOR;*OPC?") == "1"
    assert setup.sim.sweeps == 0


def test_an_intermittent_spur_is_missed_by_a_short_look(fsw):
    spur = {"frequency": "2535 MHz", "level": "0 dBm", "intermittent": {"period": "1 s", "duty": "10 %"}}
    analyser = fsw({"spurs": [spur]})
    assert np.mean(analyser.sweep(2535, 2535, points=1000, time_s=1) > -60) == pytest.approx(0.1, abs=0.002)
    assert analyser.sweep(2535, 2535, points=101, time_s=101) == pytest.approx(-60, abs=0.001)
