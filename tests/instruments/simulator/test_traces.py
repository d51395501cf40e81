import math

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from typer.testing import CliRunner

from bench.files.traces import read_all_traces
from bench.rf.trace import Averaging, Detector
from procedures.cli import app

FLAT = {"power": "-20 dBm", "carriers": [{"centre": "2650 MHz", "bandwidth": "40 MHz"}]}
TUNE = "INIT:CONT OFF;:FREQ:STOP 2665MHZ;STAR 2635MHZ;:BAND 100KHZ;:BAND:VID 1MHZ;:SWE:TIME 1"
IN_RBW_DBM = -20 + 10 * math.log10(1.06 * 100e3 / 40e6)
MODE = {"FSW-26": "DISP:TRAC{}:MODE", "N9020B": "TRAC{}:TYPE", "RSA5065": "TRAC{}:MODE"}
DETECTOR = {"FSW-26": "DET{}", "N9020B": "DET:TRAC{}", "RSA5065": "DET:TRAC{}"}


def levels(ask, trace):
    return np.array(ask.numbers(f"TRAC? TRACE{trace}"))


@pytest.mark.parametrize("model", MODE)
def test_traces_of_one_measurement_hold_and_average_the_same_noise(direct, model):
    ask = direct(model, FLAT, scatter=True)
    ask(TUNE, "AVER:COUN 20")
    for trace, mode in enumerate(["WRIT", "MAXH", "MINH", "AVER"], 1):
        ask(f"{MODE[model].format(trace)} {mode}", f"{DETECTOR[model].format(trace)} SAMP")
    ask("INIT;*WAI")
    written, highest, lowest, averaged, unused = (levels(ask, trace) for trace in range(1, 6))
    assert np.all((lowest <= written) & (written <= highest))

    def mean_db(levels_dbm):
        return 10 * np.log10(np.mean(10 ** (levels_dbm / 10))) - IN_RBW_DBM

    # Of n exponential values, the highest has the mean 1 + 1/2 + ... + 1/n, and the lowest 1/n.
    assert mean_db(highest) == approx(10 * math.log10(sum(1 / k for k in range(1, 21))), abs=0.3)
    assert mean_db(lowest) == approx(10 * math.log10(1 / 20), abs=0.5)
    assert averaged.mean() - IN_RBW_DBM == approx(-2.507, abs=0.2)
    assert unused.max() <= -200


@pytest.mark.parametrize(
    ("model", "commands", "query"),
    [
        ("SSA3032X", "TRAC2:MODE MAXH;:DET:TRAC2 SAMP;:AVER:TRAC2:COUN 1", "TRAC? 2"),
        ("MS2830A", "TRAC2:TYPE WRIT;:DET RMS", "TRAC? TRAC2"),
    ],
)
def test_a_second_trace_on_other_makes(direct, model, commands, query):
    assert direct(model, FLAT).numbers(TUNE, commands, "INIT", query)[0] == approx(IN_RBW_DBM, abs=0.1)


def test_an_automatic_detector_follows_the_trace_mode(direct):
    ask = direct("FSW-26", FLAT)
    assert ask("DISP:TRAC2:MODE MINH;:DISP:TRAC3:MODE AVER;:DET1?;DET2?;DET3?") == "APE;NEG;SAMP"
    assert ask("DET2 RMS;:DISP:TRAC2:MODE MAXH;:DET2?;DET2:AUTO ON;:DET2?") == "RMS;POS"
    assert ask("DISP:TRAC4?;:DISP:TRAC4 ON;:DISP:TRAC4:MODE?") == "0;WRIT"


def test_init_restarts_a_hold_or_an_average_and_continue_does_not(direct):
    ask = direct("FSW-26", FLAT)
    ask(TUNE, "DET1 RMS;DET2 RMS;:AVER:TYPE POW;:DISP:TRAC1:MODE MAXH;:DISP:TRAC2:MODE AVER;:INIT")
    ask.world.keyed = False
    ask("INIT:CONM;CONM;CONM")
    assert [levels(ask, 1)[0], levels(ask, 2)[0]] == approx([IN_RBW_DBM, IN_RBW_DBM - 6.02], abs=0.05)
    ask("INIT")
    assert levels(ask, 1).max() < -80


def test_a_free_running_hold_sees_what_happened_while_nobody_read_it(bench):
    setup = bench(transmitter=FLAT | {"power": "20 dBm"}, analyser={"scatter": False})
    client = setup.connect()
    client.query(f"{TUNE};:INIT:CONT ON;:DET RMS;:DISP:TRAC:MODE MAXH;*OPC?")
    setup.sim.key()
    setup.sim.unkey()
    assert client.levels() == approx(IN_RBW_DBM, abs=0.05)
    assert client.levels("DISP:TRAC:MODE VIEW;:TRAC? TRACE1") == approx(IN_RBW_DBM, abs=0.05)
    assert client.levels("DISP:TRAC:MODE MAXH;:TRAC? TRACE1").max() < -80


@pytest.mark.parametrize(("model", "copy"), [("FSW-26", "TRACE3,TRACE1"), ("N9020B", "TRACE1,TRACE3")])
def test_a_copy_stays_while_its_source_goes_on(direct, model, copy):
    ask = direct(model, FLAT)
    ask(TUNE, "INIT")
    keyed = levels(ask, 1)
    ask(f"TRAC:COPY {copy}")
    ask.world.keyed = False
    ask("INIT")
    assert np.array_equal(levels(ask, 3), keyed)
    marked = ask.numbers("CALC:MARK:STAT ON;TRAC 3;Y?;TRAC 1;Y?")
    assert marked[0] - marked[1] > 30


def fetch(ask, name, path):
    reply = ask.raw(f"MMEM:DATA? {name}")
    digits = int(reply[1:2])
    assert int(reply[2 : 2 + digits]) == len(reply) - 2 - digits
    path.write_bytes(reply[2 + digits :])
    return path


@pytest.mark.parametrize(
    ("model", "commands"),
    [
        ("FSW-26", "DET RMS;:INIT;:MMEM:STOR:TRAC 1,'c:/Data/One.dat'"),
        ("FSV-7", "DET RMS;:FORM:DEXP:DSEP COMM;:INIT;:MMEM:STOR:TRAC 1,'c:/Data/One.dat'"),
        ("FPL1003", "DET RMS;:FORM:DEXP:FORM CSV;:INIT;:MMEM:CDIR 'C:\\Data';STOR1:TRAC 1,'One.dat'"),
        ("N9020B", "DET AVER;:AVER:TYPE RMS;:INIT;:MMEM:STOR:TRAC:DATA TRACE1,'c:/Data/One.dat'"),
    ],
)
def test_a_saved_trace_is_read_back_with_its_settings(direct, tmp_path, model, commands):
    ask = direct(model, FLAT, scatter=True)
    ask(TUNE, commands)
    path = fetch(ask, r"'C:\DATA\one.DAT'", tmp_path / "one.dat")
    (saved,) = read_all_traces(path)
    assert saved.levels == approx(levels(ask, 1), abs=1e-5)
    assert saved.frequency_hz == approx(np.linspace(2635e6, 2665e6, saved.levels.size), abs=1)
    assert (saved.rbw_hz, saved.detector, saved.attenuation_db) == (100e3, Detector.RMS, 10)
    assert saved.instrument == f"{model} SIMULATED"
    shown = CliRunner().invoke(app, ["inspect", str(path)])
    assert shown.exit_code == 0, shown.output
    assert "100 kHz" in shown.output


@pytest.mark.parametrize(
    ("model", "store"),
    [("FSW-26", "FORM:DEXP:TRAC ALL;:MMEM:STOR:TRAC 1,'a'"), ("N9020B", "MMEM:STOR:TRAC:DATA ALL,'a'")],
)
def test_all_traces_in_one_file(direct, tmp_path, model, store):
    ask = direct(model, FLAT)
    ask(TUNE, f"{MODE[model].format(2)} MAXH", "AVER:COUN 2;:UNIT:POW DBUV;:INIT", store)
    first, second = read_all_traces(fetch(ask, "'a'", tmp_path / "all.csv"))[:2]
    assert (first.averaging, second.averaging, second.unit) == (Averaging.NONE, Averaging.MAX_HOLD, "dBuV")
    assert second.levels == approx(levels(ask, 2), abs=1e-5)


def test_the_disk_is_the_analysers_own(direct, tmp_path):
    ask = direct("FSW-26", FLAT)
    real = tmp_path / "real.dat"
    real.write_text("kept")
    assert ask.refusal(f"MMEM:DATA? '{real}'") == -256
    ask(f"MMEM:STOR:TRAC 1,'{real}'", f"MMEM:DEL '{real}'")
    assert real.read_text() == "kept"
    assert ask("MMEM:STOR:TRAC 1,'B.dat';*RST;:MMEM:CAT?") == "'B.dat'"
    assert ask.refusal("MMEM:DEL 'b.dat';DATA? 'b.dat'") == -256
    assert ask.refusal("MMEM:STOR:TRAC 1,'a*.dat'") == -257
    assert ask.refusal("MMEM:STOR:TRAC 2,'blank.dat'") == -221
