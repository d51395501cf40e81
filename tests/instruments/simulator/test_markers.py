import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from instruments.simulator.dialects.analysers.shown_trace import peak_indices

TONES = {
    "spurs": [
        {"frequency": f"{mhz} MHz", "level": f"{dbm} dBm"}
        for mhz, dbm in ((2644, -50), (2650, -30), (2656, -40))
    ]
}
FLAT = {"power": "-20 dBm", "carriers": [{"centre": "2650 MHz", "bandwidth": "18 MHz"}]}
FLAT_DBM_HZ = -20 - 10 * math.log10(18e6)
TUNE = "INIT:CONT OFF;:FREQ:STOP 2665MHZ;STAR 2635MHZ;:BAND 100KHZ"
SWEEP = "INIT;*WAI"
HALF_A_POINT_HZ = 26e3
PEAK_SEARCHES = {
    "FSW-26": "MAX",
    "FSV-7": "MAX:PEAK",
    "N9020B": "MAX",
    "SSA3032X": "MAX",
    "SSA3032X Plus": "MAX",
    "DSA832": "MAX:MAX",
    "RSA5065": "MAX:MAX",
    "MS2830A": "MAX",
}


def at(mhz, dbm):
    return [approx(mhz * 1e6, abs=HALF_A_POINT_HZ), approx(dbm, abs=0.1)]


@given(st.lists(st.integers(-100, 0), min_size=1, max_size=40, unique=True), st.integers(1, 40))
def test_a_peak_is_one_whose_prominence_reaches_the_excursion(levels_db, excursion_db):
    from scipy.signal import find_peaks

    expected = find_peaks(levels_db, prominence=excursion_db)[0].tolist()
    assert peak_indices(np.array(levels_db, float), excursion_db) == expected


@pytest.mark.parametrize(("model", "search"), PEAK_SEARCHES.items())
def test_peak_search_on_every_make(direct, model, search):
    ask = direct(model, TONES, noise_figure="0 dB")
    ask(TUNE, SWEEP)

    def after(command):
        return ask.numbers(f"CALC:MARK2:{command}", "CALC:MARK2:X?;Y?")

    assert after(search) == at(2650, -30)
    assert after("MAX:NEXT") == at(2656, -40)
    assert after("MAX:NEXT") == at(2644, -50)
    assert ask.refusal("CALC:MARK2:MAX:NEXT") == -200
    assert ask.refusal("CALC:MARK2:MAX:LEFT") == -200
    assert after("MAX:RIGH") == at(2650, -30)
    assert after("MAX:LEFT") == at(2644, -50)
    assert after("X 2656MHZ") == at(2656, -40)
    assert after("MIN")[1] < -65
    assert ask("CALC:MARK2:STAT?;:CALC:MARK:AOFF;:CALC:MARK2:STAT?") == "1;0"
    assert ask.refusal("CALC:MARK17:X?") == -114


@pytest.mark.parametrize("model", ["N9020B", "SSA3032X", "SSA3032X Plus", "DSA832", "RSA5065"])
def test_a_delta_marker_reads_against_where_it_was(direct, model):
    ask = direct(model, TONES, noise_figure="0 dB")
    ask(TUNE, SWEEP, f"CALC:MARK1:{PEAK_SEARCHES[model]}", "CALC:MARK1:MODE DELT")
    assert ask.numbers("CALC:MARK1:X?;Y?") == [0, 0]
    assert ask.numbers("CALC:MARK1:X -6MHZ;X?;Y?") == at(-6, -20)
    assert ask.numbers("CALC:MARK1:MODE POS;X?;Y?") == at(2644, -50)
    assert ask("CALC:MARK2:STAT?") == "0"


def test_anritsu_keeps_delta_readings_apart_and_lists_its_markers(direct):
    ask = direct("MS2830A", TONES)
    ask(TUNE, SWEEP, "CALC:MARK:ACT ON;RES PEAK;MAX", "CALC:MARK:MODE DELT;MAX:NEXT")
    assert ask.numbers("CALC:MARK:X:DELT?;:CALC:MARK:Y:DELT?") == at(6, -10)
    assert ask.numbers("CALC:MARK:READ?")[:6] == [*at(2656, -40), *at(2650, -30), -999_999_999_999, -999]


def test_rohde_schwarz_delta_markers(direct):
    ask = direct("FSW-26", TONES)
    ask(TUNE, SWEEP)
    assert ask.numbers("CALC:DELT2:X 6MHZ;X?;Y?") == at(2656, -10)
    assert ask.numbers("CALC:DELT:MODE ABS;:CALC:DELT1:X 2644MHZ;X:REL?;:CALC:DELT1:Y?") == at(-6, -20)
    assert ask.numbers("CALC:DELT1:MREF 2;Y?") == [approx(-10, abs=0.1)]
    assert ask("CALC:MARK1?;:CALC:MARK2?;:CALC:DELT2?") == "1;0;1"
    assert ask.numbers("CALC:MARK2 ON;:CALC:MARK2:X?;Y?") == at(2656, -40)
    assert ask.refusal("CALC:DELT3:MREF 3") == -221
    assert ask.refusal("CALC2:MARK:X?") == -113


def test_rohde_schwarz_search_criteria_and_peak_list(direct):
    ask = direct("FSW-26", TONES)
    ask(TUNE, SWEEP)
    listed = "CALC:MARK:FUNC:FPE 10;FPE:COUN?;Y?"
    assert ask.numbers(listed) == approx([3, -50, -30, -40], abs=0.1)
    assert ask.numbers("CALC:MARK:FUNC:FPE:SORT Y;X?") == approx(
        [2650e6, 2656e6, 2644e6], abs=HALF_A_POINT_HZ
    )
    assert ask.numbers("CALC:THR -45;THR:STAT ON", listed) == approx([2, -30, -40], abs=0.1)
    assert ask.numbers("CALC:MARK:X:SLIM ON;SLIM:LEFT 2653MHZ", "CALC:MARK:MAX;X?;Y?") == at(2656, -40)
    assert ask.numbers("CALC:MARK:FUNC:REF;CENT", "FREQ:CENT?;:DISP:TRAC:Y:RLEV?") == at(2656, -40)


def test_n_db_down_finds_the_width_of_the_gaussian_filter(direct):
    ask = direct("FSW-26", TONES)
    ask(TUNE, "FREQ:SPAN 1MHZ;:DET SAMP", SWEEP, "CALC:MARK:FUNC:NDBD:STAT ON")
    for drop_db in (3.0103, 20):
        width_hz = 100e3 * math.sqrt(drop_db / 3.0103)
        assert ask.numbers(f"CALC:MARK:FUNC:NDBD {drop_db};NDBD:RES?") == [approx(width_hz, rel=0.002)]
    assert ask.refusal("CALC:MARK:FUNC:NDBD 150;NDBD:RES?") == -200


def test_keysight_has_no_number_for_a_marker_that_is_off_or_off_screen(direct):
    ask = direct("N9020B", TONES)
    ask(TUNE, SWEEP)
    assert ask.numbers("CALC:MARK3:X 2650MHZ;X?;Y?") == [9.91e37, 9.91e37]
    assert ask.numbers("CALC:MARK3:MODE POS;X?;Y?") == at(2650, -30)
    assert ask.numbers("CALC:MARK3:X 1GHZ;X?;Y?") == [1e9, 9.91e37]
    assert ask.numbers("CALC:DATA1:PEAK? -45,6") == [2, *reversed(at(2650, -30)), *reversed(at(2656, -40))]
    assert ask.numbers("CALC:DATA1:PEAK? -200,6,FREQ")[1::2] == approx([-50, -30, -40], abs=0.1)
    assert ask.refusal("CALC:MARK:PEAK:THR -44;:CALC:MARK:MAX;MAX:NEXT") == -200


@pytest.mark.parametrize(("model", "follow"), [("FSW-26", "MAX:AUTO ON"), ("N9020B", "CPS ON")])
def test_a_marker_can_follow_the_peak(direct, model, follow):
    ask = direct(model, TONES)
    ask(TUNE, SWEEP, f"CALC:MARK:{follow}")
    assert ask.numbers("FREQ:STAR 2653MHZ", SWEEP, "CALC:MARK:X?;Y?") == at(2656, -40)


def test_a_marker_in_zero_span_stands_at_a_time(direct):
    ask = direct("FSW-26", TONES | {"burst": {"period": "10 ms", "duty": "50 %"}})
    ask(TUNE, "FREQ:SPAN 0;:SWE:TIME 10MS;:TRIG:SOUR EXT", SWEEP)
    assert ask.numbers("CALC:MARK:X 2MS;X?;Y?") == approx([0.002, -30], rel=0.003)
    assert ask.numbers("CALC:MARK:X 7MS;Y?")[0] < -70
    assert ask.refusal("CALC:MARK:FUNC:BPOW ON;BPOW:RES?") == -221


def test_a_marker_reads_in_the_unit_in_use(direct):
    ask = direct("FSW-26", TONES)
    assert ask.numbers(TUNE, SWEEP, "UNIT:POW W;:CALC:MARK:MAX;Y?") == [approx(1e-6, rel=0.02)]


@pytest.mark.parametrize(
    ("model", "commands", "query", "expected_dbm"),
    [
        ("FSW-26", "FUNC:BPOW ON;BPOW:SPAN 20MHZ", "FUNC:BPOW:RES?", -20),
        ("FSW-26", "FUNC:BPOW ON;BPOW:SPAN 9MHZ;MODE DENS", "FUNC:BPOW:RES?", FLAT_DBM_HZ),
        ("FSW-26", "FUNC:NOIS ON", "FUNC:NOIS:RES?", FLAT_DBM_HZ),
        ("FSW-26", "FUNC:NOIS ON;:DET AVER", "FUNC:NOIS:RES?", FLAT_DBM_HZ),
        ("FSW-26", "FUNC:NOIS ON;:DET SAMP;:AVER ON;:SWE:COUN 2", "FUNC:NOIS:RES?", FLAT_DBM_HZ),
        ("N9020B", "FUNC BPOW;FUNC:BAND:SPAN 9MHZ", "Y?", -23.01),
        ("N9020B", "FUNC BDEN", "Y?", FLAT_DBM_HZ),
        ("N9020B", "FUNC NOIS;:AVER:TYPE LOG", "Y?", FLAT_DBM_HZ),
    ],
)
def test_marker_functions_read_true_power(direct, model, commands, query, expected_dbm):
    ask = direct(model, FLAT)
    ask(TUNE, "BAND:VID 1MHZ;:SWE:TIME 1", "CALC:MARK:STAT ON;X 2650MHZ", f"CALC:MARK:{commands}", SWEEP)
    assert ask.numbers(f"CALC:MARK:{query}") == [approx(expected_dbm, abs=0.03)]


def test_preset_removes_the_markers(direct):
    assert direct("FSW-26", TONES)("CALC:MARK3 ON", "*RST", "CALC:MARK3?") == "0"
