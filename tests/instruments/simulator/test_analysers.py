import numpy as np
import pytest

FLAT = {"carriers": [{"centre": "2650 MHz", "bandwidth": "100 MHz"}], "keyed": "true"}
PER_100_KHZ_DBM = 46 - 60 - 30
TUNE = "INIT:CONT OFF;:FREQ:STOP 2660MHZ;STAR 2640MHZ;:BAND 100KHZ;:BAND:VID 1MHZ;:SWE:TIME 1"


@pytest.fixture
def analyser(bench):
    def build(model, **keys):
        paths = {"direct": {"elements": [{"loss": "60 dB"}]}}
        return bench(
            transmitter=FLAT, paths=paths, analyser={"model": model, "scatter": "false", **keys}
        ).connect()

    return build


def first_level(client, trace="TRACE1"):
    text = client.query(f"INIT;*WAI;:TRAC? {trace}")
    return float(text.split(",")[1])


@pytest.mark.parametrize(
    ("model", "trace", "commands", "reads_db"),
    [
        ("FSW-26", "TRACE1", "DET RMS", 0.271),
        ("FSV-7", "TRACE1", "DET AVER", 0.271 - 1.049),
        ("N9020A", "TRACE1", "DET:TRAC1 AVER;:AVER:TYPE RMS;:BAND:VID 100", 0.241),
        ("N9020A", "TRACE1", "DET:TRAC1 AVER", 0.241 - 2.507),
        ("N9020A", "TRACE1", "DET:TRAC1 AVER;:AVER:TYPE LIN", 0.241 - 1.049),
        ("N9020A", "TRACE1", "DET:TRAC1 AVER;:AVER:TYPE RMS;:BAND:TYPE NOIS", 0),
        ("SSA3032X", "1", "DET:TRAC1 AVER;:AVER:TYPE POW", 0.271),
        ("SSA3032X Plus", "1", "DET:TRAC1 AVER", 0.271 - 2.507),
        ("DSA832E", "TRACE1", "DET:FUNC RMS", 0.271),
        ("DSA875", "TRACE1", "DET:FUNC VAV", 0.271 - 1.049),
        ("RSA3045", "TRACE1", "DET:TRAC1 RMS", 0.271),
        ("RSA5065", "TRACE1", "DET:TRAC1 AVER", 0.271 - 1.049),
        ("MS2830A", "TRAC1", "DET RMS", 0.271),
        ("MS2690A", "TRAC1", "DET SAMP;:TRAC1:STOR:MODE AVER", 0.271 - 2.507),
    ],
)
def test_true_rms_and_its_look_alikes(analyser, model, trace, commands, reads_db):
    client = analyser(model)
    client.write(TUNE, "POW:ATT 10" if trace == "1" else "*CLS", commands)
    assert first_level(client, trace) == pytest.approx(PER_100_KHZ_DBM + reads_db, abs=0.02)


@pytest.mark.parametrize(
    ("model", "asked_hz", "taken_hz"),
    [("FSW-26", 45e3, 50e3), ("N9020B", 45.5e3, 47e3), ("SSA3032X", 35e3, 100e3), ("DSA832", 95e3, 30e3)],
)
def test_an_off_step_rbw_is_rounded_silently(analyser, model, asked_hz, taken_hz):
    assert analyser(model).query(f"BAND {asked_hz};*ESR?;:BAND?").split(";")[0] == "0"
    assert analyser(model).number(f"BAND {asked_hz};:BAND?") == taken_hz


@pytest.mark.parametrize(
    ("model", "commands", "trace", "dtype"),
    [
        ("FSW-26", "DET RMS", "TRACE1", "<f4"),
        ("N9030B", "DET:TRAC1 SAMP", "TRACE1", ">f4"),
        ("N9030B", "DET:TRAC1 SAMP;:FORM:BORD SWAP", "TRACE1", "<f4"),
        ("DSA832", "DET RMS", "TRACE1", "<f4"),
        ("RSA3030", "DET RMS", "TRACE1", ">f4"),
        ("MS2830A", "DET RMS", "TRAC1", ">f4"),
    ],
)
def test_byte_order(analyser, model, commands, trace, dtype):
    client = analyser(model)
    client.write(TUNE, commands, "FORM REAL,32;:INIT")
    assert np.frombuffer(client.block(f"TRAC? {trace}"), dtype) == pytest.approx(PER_100_KHZ_DBM, abs=0.3)


@pytest.mark.parametrize(
    ("model", "trace", "detector", "cure", "error_db"),
    [
        ("FSW-26", "TRACE1", "DET RMS", "CORR:TRAN OFF;TRAN:SEL 'cable';STAT OFF", -13),
        ("N9020A", "TRACE1", "DET:TRAC1 SAMP", "CORR:SA:GAIN 0;:CORR:CSET:ALL OFF", -20),
        ("SSA3032X", "1", "DET:TRAC1 SAMP;:POW:ATT 10", "CORR:OFF", -5),
        ("DSA832", "TRACE1", "DET RMS", "CORR:CSET:ALL:STAT OFF", -5),
        ("RSA5032", "TRACE1", "DET RMS", "CORR:SA:GAIN 0;:CORR:CSET:ALL OFF", -20),
        ("MS2830A", "TRAC1", "DET RMS", "CORR OFF", -5),
    ],
)
def test_some_left_over_settings_survive_preset(analyser, model, trace, detector, cure, error_db):
    client = analyser(model, left_on="true")
    client.write(TUNE, detector)
    assert abs(first_level(client, trace) - PER_100_KHZ_DBM) > 20
    client.write("*RST", TUNE, detector)
    assert first_level(client, trace) == pytest.approx(PER_100_KHZ_DBM + error_db, abs=0.3)
    client.write(cure)
    assert first_level(client, trace) == pytest.approx(PER_100_KHZ_DBM, abs=0.3)


def test_offsets_and_noise_cancellation_change_the_data(fsw):
    analyser = fsw(analyser={"level_error": "0.25 dB"})
    assert analyser.band_dbm(2635, 2665, "DISP:TRAC:Y:RLEV:OFFS -3") == pytest.approx(-6.75, abs=0.01)
    assert analyser.band_dbm(2735, 2765, "FREQ:OFFS 100MHZ") == pytest.approx(-6.75, abs=0.01)
    assert analyser.band_dbm(2500, 2501) - analyser.band_dbm(2500, 2501, "POW:NCOR ON") > 10


def test_a_trace_is_stale_until_swept_and_for_ever_in_view_mode(fsw):
    analyser = fsw()
    keyed = analyser.sweep(2645, 2655)
    analyser.sim.unkey()
    assert analyser.client.block("TRAC? TRACE1") == keyed.tobytes()
    assert np.array_equal(analyser.sweep(2645, 2655, "DISP:TRAC:MODE VIEW"), keyed)
    assert analyser.sweep(2645, 2655, "DISP:TRAC:MODE WRIT").max() < -100


def test_rohde_schwarz_gives_its_axis_either_way(analyser):
    client = analyser("FSW-26")
    client.write("FREQ:STAR 1000;STOP 2010;:SWE:POIN 101")
    assert client.levels("TRAC:X? TRACE1")[[0, -1]] == pytest.approx([1000, 2010])
    assert client.levels("FORM:DEXP:XDIS BINC;:TRAC:X? TRACE1")[[0, -1]] == pytest.approx([1005, 2005])
    assert analyser("FSV-7").is_unanswered("SWE:DUR?")


def test_a_missing_preamplifier_is_an_error(analyser):
    client = analyser("FSW-26", preamp="false")
    assert client.query("INP:GAIN:STAT ON;STAT?") == "0"
    assert client.error_code() == -241


def test_keysight_clips_erases_and_flags(analyser):
    client = analyser("N9010A", toi="0 dBm")
    assert client.number("POW:ATT 99;ATT?") == 60
    assert client.error_code() == -222
    client.write(TUNE, "POW:ATT 0;:INIT")
    assert client.query("STAT:QUES:INT:COND?;:STAT:QUES:POW:COND?") == "16;0"
    assert client.levels("SWE:POIN 3;:TRAC? TRACE1") == pytest.approx([-1000] * 3)
    assert client.levels("INIT;:FETC:SAN1?")[::2] == pytest.approx([2640e6, 2650e6, 2660e6])


def test_keysights_gate_holdoff_is_not_its_delay(bench):
    burst = {"period": "5 ms", "duty": "20 %", "delay": "2 ms"}
    client = bench(transmitter=FLAT | {"burst": burst}, analyser={"model": "N9020A"}).connect()
    client.write(TUNE, "SWE:EGAT ON;EGAT:LENG 1MS;HOLD 2MS")
    assert first_level(client) < -70
    client.write("SWE:EGAT:DEL 2MS")
    assert first_level(client) > -30


def test_siglent_quirks(analyser):
    client = analyser("SSA3032X")
    assert client.is_unanswered("SYST:ERR?")
    assert client.is_unanswered("SWE:POIN?")
    assert client.query("DET:TRAC1 RMS;:DET:TRAC1?") == "POSitive"
    assert client.number("POW:ATT 10;:DISP:WIND:TRAC:Y:RLEV 0;:POW:ATT 30;:DISP:WIND:TRAC:Y:RLEV?") == -10
    *values, trailer = client.query("TRAC:DATA? 1").split(",")
    assert (len(values), trailer) == (751, "\0")
    assert analyser("SSA3032X Plus").query("SWE:POIN 1001;POIN?") == "751"


def test_rigol_dsa_puts_text_in_a_block_and_its_socket_can_hang(bench):
    setup = bench(analyser={"model": "DSA815"})
    client = setup.connect()
    assert client.block("TRAC:DATA? TRACE1").count(b", ") == 600
    assert client.query("TRAC:DATA? TRACE1").startswith("#90000")
    assert client.number("FREQ:STOP 2690MHZ;STOP?") == 1.5e9
    client.write("SWE:POIN?")
    assert setup.sim.attenuation_db == 10
    setup.connect().write("POW:ATT 30")
    assert setup.sim.attenuation_db == 10


def test_rigol_rsa_reads_its_detector_back_under_another_name(analyser):
    assert analyser("RSA3045").query("DET:TRAC1 RMS;:DET:TRAC1?") == "RAV"


def test_anritsu_quirks(analyser):
    client = analyser("MS2830A")
    assert client.query("INIT:CONT OFF;:SWE:POIN 12;POIN?;:STAT:ERR?") == "11;1"
    assert client.levels("TRAC? TRAC1") == pytest.approx([-999] * 11)
    assert client.query("INIT:MODE:SING;*WAI;:INIT:SWP?;:STAT:ERR?;:BAND:VID OFF;VID?") == "0;0;OFF"
    for refused in (
        "ABORT",
        "TRAC:TYPE?",
        "TRAC? TRACE1",
        "FREQ:STOP 1GHZ;STAR 2GHZ",
        "SYST:LANG NAT;:TRAC1:TYPE WRIT",
    ):
        assert client.is_unanswered(refused)
        assert client.error_code() != 0
