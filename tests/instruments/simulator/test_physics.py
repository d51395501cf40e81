import numpy as np
import pytest

CARRIER_DBM = -4  # at the analyser
PER_MHZ_DBM = CARRIER_DBM - 10 * np.log10(18)
NOTCH = {"notch": ["2620 MHz", "2690 MHz"], "rejection": "60 dB", "loss": "1 dB"}
DUPLEXER = {"passband": ["2620 MHz", "2690 MHz"], "rejection": "40 dB", "transition": "10 MHz"}


def spur(frequency_mhz, level_dbm, **more):
    return {"frequency": f"{frequency_mhz} MHz", "level": f"{level_dbm} dBm", **more}


@pytest.mark.parametrize(
    ("rbw_hz", "points"), [(1e3, 101), (30e3, 1001), (100e3, 601), (1e6, 101), (1e6, 100_001)]
)
def test_the_carrier_integrates_to_its_power(fsw, rbw_hz, points):
    assert fsw().band_dbm(2635, 2665, rbw_hz=rbw_hz, points=points) == pytest.approx(CARRIER_DBM, abs=0.005)


def test_carriers_share_the_power_by_their_levels(fsw):
    carriers = [
        {"centre": "2640 MHz", "bandwidth": "9 MHz"},
        {"centre": "2660 MHz", "bandwidth": "4.5 MHz", "level": f"{10 * np.log10(3)} dB"},
    ]
    analyser = fsw({"carriers": carriers})
    assert analyser.band_dbm(2630, 2650) == pytest.approx(CARRIER_DBM - 6.021, abs=0.005)
    assert analyser.band_dbm(2650, 2670) == pytest.approx(CARRIER_DBM - 1.249, abs=0.005)


def test_regrowth_gives_the_stated_leakage_ratios(fsw):
    third = fsw({"regrowth": {"aclr": "50 dB"}})
    both = fsw({"regrowth": {"aclr": "50 dB", "alternate": "70 dB"}})
    beyond_edge_db = 30 * np.log10(17 / 18)
    assert third.band_dbm(2660, 2677) == pytest.approx(CARRIER_DBM - 50 + beyond_edge_db, abs=0.01)
    assert third.band_dbm(2623, 2640) == pytest.approx(CARRIER_DBM - 50 + beyond_edge_db, abs=0.01)
    assert both.band_dbm(2677, 2695, "INP:ATT 0") == pytest.approx(CARRIER_DBM - 70, abs=0.02)


def test_a_shoulder_falls_ten_decibels_in_its_width(fsw):
    analyser = fsw({"regrowth": {"aclr": "200 dB", "shoulder": {"depth": "30 dB", "width": "1 MHz"}}})
    levels_dbm = analyser.sweep(2660, 2662, "INP:ATT 0", rbw_hz=10e3)
    in_band_dbm = PER_MHZ_DBM + 10 * np.log10(0.010645)
    assert levels_dbm[[0, 200, 400]] - in_band_dbm == pytest.approx([-40, -50, -60], abs=0.02)


@pytest.mark.parametrize("frequency_mhz", [2535, 2535.013, 2535.025])
def test_a_tone_integrates_to_its_level_wherever_it_lies(fsw, frequency_mhz):
    analyser = fsw({"spurs": [spur(frequency_mhz, 0)]})
    assert analyser.band_dbm(2525, 2545, "INP:ATT 0") == pytest.approx(-50, abs=0.002)
    assert analyser.sweep(2500, 2600, "DET POS", rbw_hz=1e3).max() == pytest.approx(-50, abs=0.002)


def test_the_filter_is_three_decibels_down_at_half_its_width(fsw):
    levels_dbm = fsw({"spurs": [spur(2535, 0)]}).sweep(2534.9, 2535.1)
    assert levels_dbm[[200, 300, 400]] == pytest.approx([-50, -53.01, -62.04], abs=0.005)


def test_the_duplexer_filters_noise_but_not_spurs(fsw):
    spurs = [spur(2535, 0, bandwidth="2 MHz")]
    analyser = fsw({"noise": "-30 dBm/Hz", "duplex_filter": DUPLEXER, "spurs": spurs})
    densities_dbm_hz = analyser.sweep(2605, 2625, rbw_hz=10e3) - 10 * np.log10(10645) + 50
    assert densities_dbm_hz[[0, 200, 400]] == pytest.approx([-70, -50, -30], abs=0.02)
    assert analyser.band_dbm(2533, 2537) == pytest.approx(10 * np.log10(1 + 0.4) - 50, abs=0.01)


def test_a_floor_far_below_the_carrier_survives(fsw):
    levels_dbm = fsw().sweep(2600, 2700, "INP:ATT 0", points=2001)
    assert levels_dbm[[0, -1]] == pytest.approx(-174 + 10 * np.log10(106.45e3), abs=0.001)


def test_paths_ports_and_conditions(fsw):
    transmitter = {
        "ports": {"2": {"offset": "-0.5 dB", "spurs": [spur(2535, -10)]}},
        "conditions": {"top": {"carriers": [{"centre": "2680 MHz", "bandwidth": "9 MHz"}]}},
        "power": "43 dBm",
    }
    paths = {
        "direct": {"elements": [{"loss": "20 dB"}, {"loss": "30 dB"}]},
        "filtered": {"elements": [NOTCH]},
        "loose": {"open": "true"},
    }
    analyser = fsw(transmitter, paths=paths)
    switch, control = analyser.bench.connect("switch"), analyser.bench.connect("transmitter")
    assert control.query("PORT 2;PORT?") == "2"
    assert analyser.band_dbm(2635, 2665) == pytest.approx(-7.5, abs=0.01)
    assert switch.query('ROUT:PATH "filtered";PATH?') == '"filtered"'
    assert analyser.band_dbm(2530, 2540) == pytest.approx(-11, abs=0.01)
    assert control.query('COND "top";*OPC?') == "1"
    assert analyser.band_dbm(2670, 2690) == pytest.approx(42.5 - 61, abs=0.01)
    analyser.sim.select_path("loose")
    assert analyser.band_dbm(2670, 2690) < -80
    assert analyser.sim.path_changes == 2


def test_the_floor_follows_attenuator_and_preamplifier(fsw):
    analyser = fsw({"keyed": "false"}, {"noise_figure": None})
    floors_dbm = [
        analyser.band_dbm(2600, 2601, each) for each in ("INP:ATT 30", "INP:ATT 0", "INP:GAIN:STAT ON")
    ]
    assert np.array(floors_dbm) - 60 == pytest.approx([-123.49, -153.49, -165.49], abs=0.01)


@pytest.mark.parametrize(("points", "time_s"), [(201, 0.2), (201, 0.004), (2001, 0.004), (10_001, 0.001)])
def test_a_windows_scatter_follows_the_time_spent_in_it(fsw, points, time_s):
    analyser = fsw(analyser={"scatter": "true"})
    windows = 5
    sweeps_dbm = np.array(
        [analyser.sweep(2645, 2655, rbw_hz=1e6, points=points, time_s=time_s) for _ in range(100)]
    )
    windows_mw = (10 ** (sweeps_dbm[:, 1:] / 10)).reshape(100 * windows, -1).mean(axis=1)
    expected_db = 4.343 / np.sqrt(1.505 * 1e6 * time_s / windows)
    assert np.std(10 * np.log10(windows_mw)) == pytest.approx(expected_db, rel=0.1)
    assert 10 * np.log10(windows_mw.mean() / 1.0645) == pytest.approx(PER_MHZ_DBM, abs=expected_db / 6)


@pytest.mark.parametrize("time_s", [0.001, 1])
def test_a_clean_tone_does_not_scatter(fsw, time_s):
    analyser = fsw({"spurs": [spur(2535, 10)]}, {"scatter": "true"})
    assert analyser.sweep(2535, 2535, time_s=time_s) == pytest.approx(-40, abs=0.03)


@pytest.mark.parametrize(("scale", "bias_db"), [("POW", 0), ("LIN", -1.05), ("VID", -2.51)])
def test_trace_averaging_is_biased_by_its_scale(fsw, scale, bias_db):
    commands = f"DET SAMP;:DISP:TRAC:MODE AVER;:SWE:COUN 100;:AVER:TYPE {scale}"
    analyser = fsw(analyser={"scatter": "true"})
    assert analyser.band_dbm(2645, 2655, commands) == pytest.approx(PER_MHZ_DBM + 10 + bias_db, abs=0.1)
    assert analyser.sim.sweeps == 100


def test_a_negative_peak_finds_the_envelopes_nulls(fsw):
    # An envelope falls through x times its mean power 1.505 RBW √x times a second, for small x.
    levels_dbm = fsw(analyser={"scatter": "true"}).sweep(
        2650, 2650, "DET NEG;:INP:ATT 0", points=5000, time_s=5
    )
    median_db = 20 * np.log10(np.log(2) / (1.505 * 100e3 * 1e-3))
    assert np.median(levels_dbm) == pytest.approx(PER_MHZ_DBM - 9.73 + median_db, abs=0.5)


def test_a_narrow_video_filter_reads_noise_low(fsw):
    analyser = fsw()
    bias_db = [analyser.band_dbm(2635, 2665, f"BAND:VID {vbw}") - CARRIER_DBM for vbw in (300e3, 100e3, 100)]
    assert bias_db == pytest.approx([0, -0.3, -2.51], abs=0.1)


def test_the_same_seed_gives_the_same_trace(fsw):
    first, again, other = (fsw(analyser={"scatter": "true"}, seed=seed).sweep(2640, 2660) for seed in "337")
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_two_tones_intermodulate_by_the_intercept(fsw):
    analyser = fsw({"carriers": [], "spurs": [spur(2600, 40), spur(2601, 40)]}, {"toi": "30 dBm"})
    assert analyser.band_dbm(2601.5, 2602.5, "INP:ATT 0") == pytest.approx(3 * -10 - 2 * 30, abs=0.05)


def test_overdrive_makes_regrowth_that_attenuation_removes(fsw):
    analyser = fsw({"power": "50 dBm"}, {"toi": "20 dBm"})
    expected_dbm = -2 * 30 + 10 * np.log10(2 / 6) + 30 * np.log10(17 / 18)
    for extra_db in (0, 5):
        floor_mw = 17e6 * 10 ** ((-174 + 10 + extra_db) / 10)
        level_mw = 10 ** (analyser.band_dbm(2660, 2677, f"INP:ATT {10 + extra_db}") / 10)
        assert 10 * np.log10(level_mw - floor_mw) == pytest.approx(expected_dbm - 2 * extra_db, abs=0.1)


def test_a_carrier_out_of_view_compresses_and_overloads(fsw):
    analyser = fsw({"power": "60 dBm", "spurs": [spur(2535, 0)]}, {"toi": "15 dBm"})
    assert analyser.band_dbm(2534, 2536, "INP:ATT 0") < -53
    assert analyser.band_dbm(2534, 2536, "INP:ATT 30") == pytest.approx(-50, abs=0.05)
    assert analyser.client.query("STAT:QUES:POW:COND?;EVEN?;EVEN?") == "0;1;0"


def test_a_low_reference_level_overloads_the_if(fsw):
    analyser = fsw()
    assert analyser.band_dbm(2635, 2665, "DISP:TRAC:Y:RLEV -50") < CARRIER_DBM - 10
    assert analyser.client.query("STAT:QUES:POW:COND?") == "4"


def test_phase_noise_spreads_a_strong_tone(fsw):
    analyser = fsw({"carriers": [], "spurs": [spur(2600, 50)]}, {"phase_noise": "-100 dB"})
    densities_dbc_hz = analyser.sweep(2600.01, 2600.6, rbw_hz=1e3) - 10 * np.log10(1064.5)
    assert densities_dbc_hz[[0, -1]] == pytest.approx([-100, -120], abs=0.2)


def test_too_fast_a_sweep_is_flagged_and_lowers_a_tone(fsw):
    analyser = fsw({"spurs": [spur(2535, 0)]})
    assert analyser.sweep(2534, 2536, "SWE:TYPE SWE;TIME 0.1;:DET POS", rbw_hz=1e3).max() < -56
    assert analyser.client.query("STAT:QUES:TIME:COND?") == "2"


def test_too_much_power_is_remembered(fsw):
    pad = {"name": "pad", "loss": "21 dB", "rating": "20 W"}
    analyser = fsw({"keyed": "false"}, paths={"direct": {"elements": [pad]}}, power_meter={})
    analyser.sim.key()
    assert analyser.sim.damaged == ["direct: pad"]
    analyser.client.write("INP:ATT 0;ATT 30")
    analyser.sim.unkey()
    assert analyser.sim.damaged == ["direct: pad", "analyser"]
    assert analyser.client.query("STAT:QUES:POW:COND?;:INP:ATT:PROT:RES;:STAT:QUES:POW:COND?") == "8;0"
