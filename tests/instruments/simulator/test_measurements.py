"""Expected values are closed forms for a flat carrier with third-order regrowth."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

TOLERANCE_DB, TOLERANCE = 0.2, 0.01
# Bandwidth, power, ACLR and scatter. The power keeps the adjacent channel well above the analyser's noise.
carriers = given(
    st.sampled_from([1.08, 4.5, 9.0, 18.0, 38.16]), st.integers(-8, -3), st.integers(25, 40), st.booleans()
)
few = settings(max_examples=15, deadline=None, derandomize=True)


def carrier(bandwidth_mhz=18.0, power_dbm=-20, aclr_db=40):
    return {
        "power": f"{power_dbm} dBm",
        "carriers": [{"centre": "2650 MHz", "bandwidth": f"{bandwidth_mhz} MHz"}],
        "regrowth": {"aclr": f"{aclr_db} dB"},
    }


def adjacent_db(aclr_db):
    """In a channel as wide as the carrier, at 10/9 of its width: the share beyond a gap of 1/9."""
    return -aclr_db + 30 * math.log10(1 - 1 / 9)


def occupied_hz(bandwidth_mhz, aclr_db, percent=99):
    """The regrowth on each side is under half of the rest, so the edges are inside the carrier."""
    regrowth = 10 ** (-aclr_db / 10)
    return bandwidth_mhz * 1e6 * (1 + 2 * regrowth) * percent / 100


@few
@carriers
def test_rohde_schwarz_power_measurements(direct, bandwidth_mhz, power_dbm, aclr_db, scatter):
    ask = direct("FSW-26", carrier(bandwidth_mhz, power_dbm, aclr_db), scatter=scatter)
    ask("INIT:CONT OFF;:FREQ:CENT 2650MHZ;:SWE:TIME 2", f"POW:ACH:SPAC {bandwidth_mhz / 0.9}MHZ")
    ask(f"POW:ACH:BAND {bandwidth_mhz}MHZ;BAND:ACH {bandwidth_mhz}MHZ")

    def measure(name, *commands):
        ask(f"CALC:MARK:FUNC:POW:SEL {name};:POW:ACH:PRES {name}", *commands, "INIT;*WAI")
        return ask.numbers(f"CALC:MARK:FUNC:POW:RES? {name}")

    assert measure("CPOW") == approx([power_dbm], abs=TOLERANCE_DB)
    assert measure("ACP") == approx([power_dbm, *[adjacent_db(aclr_db)] * 2], abs=TOLERANCE_DB)
    narrow_rbw = f"BAND {bandwidth_mhz / 100}MHZ"  # a wider filter adds to the width
    assert measure("OBW", narrow_rbw) == approx([occupied_hz(bandwidth_mhz, aclr_db)], rel=TOLERANCE)


@few
@carriers
def test_keysight_power_measurements(direct, bandwidth_mhz, power_dbm, aclr_db, scatter):
    ask = direct("N9030B", carrier(bandwidth_mhz, power_dbm, aclr_db), scatter=scatter)
    width = f"{bandwidth_mhz}MHZ"
    ask("INIT:CONT OFF;:FREQ:CENT 2650MHZ")
    density_dbm_hz = power_dbm - 10 * math.log10(bandwidth_mhz * 1e6)
    ask(f"CONF:CHP;:CHP:BAND:INT {width};:CHP:SWE:TIME 0.1")
    assert ask.numbers("READ:CHP?") == approx([power_dbm, density_dbm_hz], abs=TOLERANCE_DB)
    ask(f"CONF:ACP;:ACP:CARR:LIST:BAND {width};:ACP:BAND:AUTO ON;:ACP:SWE:TIME 0.1")
    ask(f"ACP:OFFS:LIST {bandwidth_mhz / 0.9}MHZ;LIST:BAND {width}")
    assert ask.numbers("READ:ACP?") == approx([power_dbm, *[adjacent_db(aclr_db)] * 2], abs=TOLERANCE_DB)
    ask(f"CONF:OBW;:OBW:FREQ:SPAN {2 * bandwidth_mhz}MHZ;:OBW:SWE:TIME 0.1")
    assert ask.numbers("READ:OBW:OBW?") == approx([occupied_hz(bandwidth_mhz, aclr_db)], rel=TOLERANCE)


def test_rohde_schwarz_orders_and_couples_its_channels(direct):
    spur = {"spurs": [{"frequency": "2610 MHz", "level": "-50 dBm"}]}
    ask = direct("FSW-26", carrier() | spur, noise_figure="0 dB")
    ask("FREQ:CENT 2650MHZ;:CALC:MARK:FUNC:POW:SEL ACP", "POW:ACH:ACP 2;SPAC 20MHZ;BAND 18MHZ;BAND:ACH 18MHZ")
    assert ask("POW:ACH:SPAC:ALT1?;ALT2?;:POW:ACH:BAND:ALT1?;:DET?") == "40000000;60000000;18000000;RMS"
    assert ask.refusal("FREQ:SPAN 60MHZ;:CALC:MARK:FUNC:POW:RES? ACP") == -221
    *near, lower_alternate, upper_alternate = ask.numbers(
        "POW:ACH:PRES ACP;MODE ABS", "CALC:MARK:FUNC:POW:RES? ACP"
    )
    assert near == approx([-20, *[-20 + adjacent_db(40)] * 2], abs=TOLERANCE_DB)
    assert lower_alternate == approx(-50, abs=TOLERANCE_DB)
    assert upper_alternate < -65
    per_hz = ask.numbers("CALC:MARK:FUNC:POW:RES:PHZ ON;:CALC:MARK:FUNC:POW:RES? CPOW")
    assert per_hz == approx([-20 - 72.55], abs=TOLERANCE_DB)
    assert ask.refusal("CALC:MARK:FUNC:POW:RES? OBW") == -221
    assert ask("CALC:MARK:FUNC:POW OFF;:DET?") == "APE"
    assert ask.refusal("CALC:MARK:FUNC:POW:RES? CPOW") == -221


def test_occupied_bandwidth_of_a_carrier_off_centre(direct):
    ask = direct("FSW-26", carrier())
    ask("FREQ:CENT 2648MHZ;SPAN 40MHZ;:BAND 100KHZ;:CALC:MARK:FUNC:POW:SEL OBW;:POW:BAND 50PCT")
    assert ask.numbers("CALC:MARK:FUNC:POW:RES? COBW") == approx([2650e6, 2e6], abs=1e3)
    width_hz, low_hz, _, high_hz, _ = ask.numbers("CALC:MARK:FUNC:POW:RES? AOBW")
    assert [width_hz, low_hz, high_hz] == approx([9e6, 2645.5e6, 2654.5e6], abs=5e3)

    ask = direct("N9020B", carrier())
    ask("FREQ:CENT 2648MHZ;:CONF:OBW;:OBW:FREQ:SPAN 40MHZ;:OBW:BAND 30KHZ;PERC 50")
    width_hz, total_dbm, *sweep, error_hz, x_db_hz = ask.numbers("READ:OBW?")
    assert (total_dbm, sweep) == (approx(-20, abs=0.05), [40e6, 1001, 30e3])
    assert [width_hz, error_hz, x_db_hz] == approx([9e6, 2e6, 18e6], rel=TOLERANCE)


def test_keysight_gives_28_values_for_more_than_one_offset(direct):
    ask = direct(
        "N9020B", carrier() | {"spurs": [{"frequency": "2690 MHz", "level": "-50 dBm"}]}, noise_figure="0 dB"
    )
    ask("FREQ:CENT 2650MHZ;:CONF:ACP;:ACP:BAND:INT 18MHZ")
    ask("ACP:OFFS:LIST 20MHZ,40MHZ;LIST:BAND 18MHZ,1MHZ;STAT 1,1")
    assert ask("ACP:OFFS:LIST:STAT?") == "1,1,0,0,0,0"
    values = ask.numbers("READ:ACP?")
    first = [adjacent_db(40), -20 + adjacent_db(40)]
    assert values[:8] == approx([0, -20, 0, -20, *first, *first], abs=TOLERANCE_DB)
    assert values[10:] == approx([-30, -50, *[-999] * 16], abs=TOLERANCE_DB)


def test_each_keysight_measurement_keeps_its_own_sweep(direct):
    ask = direct("N9020B", carrier())
    ask("INIT:CONT OFF;:FREQ:CENT 2650MHZ;SPAN 100MHZ;:BAND 1MHZ;:INIT")
    swept = ask("TRAC? TRACE1")
    assert ask.numbers("CHP:BAND:INT 18MHZ;:CHP:SWE:POIN 201;:CHP:FREQ:SPAN?;:FREQ:SPAN?") == [27e6, 100e6]
    assert ask("TRAC? TRACE1") == swept
    assert ask.refusal("FETC:CHP?") == -221
    assert ask.refusal("CONF:CHP:NDEF;:FETC:CHP?") == -230
    assert ask.numbers("INIT;:FETC:CHP:CHP?") == approx([-20], abs=TOLERANCE_DB)
    assert len(ask.numbers("FETC:CHP2?")) == 201
    assert ask.numbers("MEAS:CHP:CHP?") == approx([-20 + 10 * math.log10(2 / 18)], abs=0.01)
    assert ask("CONF?;:CONF:SAN:NDEF;:CONF?;:DET:TRAC1?") == "CHP;SAN;NORM"
    assert ask.numbers("FREQ:CENT?;SPAN?;:BAND?") == [2650e6, 100e6, 1e6]


def test_read_sweeps_and_fetch_does_not(direct):
    ask = direct("N9020B", carrier())
    ask("INIT:CONT OFF;:FREQ:CENT 2650MHZ;:FORM REAL,64;:CONF:SAN")
    assert ask("FORM?;:FORM ASC;:FREQ:CENT 2650MHZ;SPAN 1MHZ") == "REAL,64"
    keyed = ask.numbers("READ:SAN?")
    ask.world.keyed = False
    assert ask.numbers("FETC:SAN1?") == keyed
    assert ask.numbers("READ:SAN1?")[1] < keyed[1] - 30


@pytest.mark.parametrize("power_dbm", [-70, -20, 0, 25])
@pytest.mark.parametrize("preamp", ["OFF", "ON"])
def test_automatic_level_clears_every_overload(direct, power_dbm, preamp):
    ask = direct("FSV3007", carrier(power_dbm=power_dbm - 10 * (preamp == "ON")))
    ask("INP:ATT 30", f"INP:GAIN:STAT {preamp}", "DISP:TRAC:Y:RLEV -90", "ADJ:LEV", "INIT;*WAI")
    assert ask("STAT:QUES:POW:COND?") == "0"
    assert ask.numbers("DISP:TRAC:Y:RLEV?")[0] <= max(power_dbm + 11, -50)
    assert ask.world.damaged == []


def test_keysight_optimises_its_attenuator_and_tunes_to_the_strongest_signal(direct):
    ask = direct("N9020B", carrier(power_dbm=15) | {"spurs": [{"frequency": "900 MHz", "level": "5 dBm"}]})
    assert ask("STAT:QUES:INT:COND?;:POW:RANG:OPT IMM;:STAT:QUES:INT:COND?") == "16;0"
    centre_hz, span_hz = ask.numbers("FREQ:TUNE:IMM;:FREQ:CENT?;SPAN?")
    assert centre_hz == approx(2650e6, abs=20e3)
    assert 18e6 < span_hz < 200e6
    ask.world.keyed = False
    assert ask.refusal("FREQ:TUNE:IMM") == -200


@pytest.mark.parametrize(("model", "select"), [("FSW-26", "ROSC:SOUR EXT"), ("N9020B", "ROSC:SOUR:TYPE EXT")])
def test_an_external_reference_needs_its_cable(direct, model, select):
    assert direct(model, {})(select, "*RST", "ROSC:SOUR?;:STAT:QUES:FREQ:COND?") == "EXT;0"
    ask = direct(model, {}, reference_cabled=False)
    assert ask("ROSC:SOUR?;:STAT:QUES:FREQ:COND?") == "INT;0"
    assert ask(select, "STAT:QUES:FREQ:COND?") != "0"


def test_rohde_schwarz_channels_keep_their_settings_and_traces(direct):
    ask = direct("FSW-26", carrier())
    trace = ask("INIT:CONT OFF;:FREQ:CENT 2650MHZ;SPAN 30MHZ;:INIT;:TRAC? TRACE1")
    ask("INST:CRE SAN,'It''s new'", "FREQ:SPAN 1MHZ;:INIT")
    assert ask("INST:LIST?") == "'SANALYZER','Spectrum','SANALYZER','It''s new'"
    assert ask("INST 'spectrum';:FREQ:SPAN?;:TRAC? TRACE1") == f"30000000;{trace}"
    assert ask("INST 'It''s new';:FREQ:SPAN?") == "1000000"
    for refused in ("INST:CRE SAN,'Spectrum'", "INST:CRE PNOISE,'Other'", "INST:DEL 'None'", "INST 'None'"):
        assert ask.refusal(refused) == -224
    assert ask("*RST;:INST:LIST?") == "'SANALYZER','Spectrum'"


@pytest.mark.parametrize(("model", "attenuation"), [("FSW-26", "INP:ATT?"), ("N9020B", "POW:ATT?")])
def test_an_offset_for_an_external_attenuator_moves_the_reference_level(direct, model, attenuation):
    ask = direct(model, {"spurs": [{"frequency": "2650 MHz", "level": "5 dBm"}]})
    assert ask.numbers("DISP:WIND:TRAC:Y:RLEV:OFFS 40", f"DISP:WIND:TRAC:Y:RLEV?;:{attenuation}") == [40, 10]
    assert ask.numbers(f"DISP:WIND:TRAC:Y:RLEV 50;:{attenuation}") == [20]
    assert ask.numbers("FREQ:CENT 2650MHZ;SPAN 1MHZ;:CALC:MARK:MAX;Y?") == approx([45], abs=TOLERANCE_DB)
    assert ask.numbers("*RST;:DISP:WIND:TRAC:Y:RLEV?;RLEV? MAX") == [0, 30]
