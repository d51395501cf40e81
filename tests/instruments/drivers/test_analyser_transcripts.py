"""What each driver sends, against lists written from the makers' command references."""

import re

import numpy as np
import pytest

from bench.rf.trace import Detector, Gate
from instruments.connect import open_analyser
from instruments.roles import SweepRequest
from tests.instruments.loopback import Parrot

TIME = "SWE:TIME:AUTO ON | SWE:TIME 0.5"

# Identity, points, what preparing must include, and every order of the first sweep.
DIALECTS = {
    "rs": (
        "Rohde&Schwarz,FSW-26,1331.5003K26/1,6.20",
        1001,
        "*RST | INP:ATT 75 | DET RMS | BAND:TYPE NORM | DISP:TRAC1:MODE WRIT | CALC:UNIT:POW DBM"
        " | FREQ:OFFS 0 | DISP:TRAC:Y:RLEV:OFFS 0 | POW:NCOR OFF | INP:EGA OFF | CORR:FRES:USER:STAT OFF"
        " | FORM REAL,32",
        "FREQ:SPAN 1000000 | INP:GAIN:STAT OFF | INP:ATT 20 | DISP:TRAC:Y:RLEV -10"
        " | FREQ:STAR 2615000001 | FREQ:STOP 2645000000 | BAND:RES 100000 | BAND:VID 1000000"
        f" | SWE:POIN 1001 | SWE:EGAT OFF | TRIG:SOUR IMM | SWE:TYPE SWE | {TIME} | *CLS | INIT:IMM | *OPC",
    ),
    "keysight": (
        "Agilent Technologies,N9020A,MY1,A.13.15",
        1001,
        "INST:SEL SA | *RST | POW:ATT 70 | DET:TRAC1 AVER | AVER:TYPE RMS | BAND:TYPE DB3 | BAND:SHAP GAUS"
        " | CORR:SA:GAIN 0 | CORR:CSET:ALL OFF | CORR:NOIS:FLO OFF | TRAC1:TYPE WRIT | FORM:BORD SWAP",
        "FREQ:SPAN 1000000 | POW:GAIN:STAT OFF | POW:ATT 20 | DISP:WIND:TRAC:Y:RLEV -10"
        " | FREQ:STAR 2615000001 | FREQ:STOP 2645000000 | BAND:RES 100000 | BAND:VID 1000000"
        f" | SWE:POIN 1001 | SWE:EGAT OFF | TRIG:SOUR IMM | SWE:TYPE SWE | {TIME} | *CLS | INIT:IMM | *OPC",
    ),
    "siglent": (
        "Siglent Technologies,SSA3032X Plus,1,3.2.2",
        751,
        "POW:ATT 50 | OUTP:STAT OFF | CORR:OFF | DET:TRAC1 AVER | AVER:TYPE POW | UNIT:POW DBM | FORM ASC",
        "FREQ:SPAN 1000000 | POW:GAIN OFF | POW:ATT 20 | DISP:WIND:TRAC:Y:RLEV -10 | FREQ:STAR 2615000001"
        " | FREQ:STOP 2645000000 | BWID:RES 100000 | BWID:VID 1000000 | TRIG:SOUR IMM | SWE:MODE SWE"
        f" | {TIME} | INIT:IMM | *WAI",
    ),
    "rigol-dsa": (
        "Rigol Technologies,DSA832E,DSA8G1,00.01.04",
        601,
        "*RST | POW:RF:ATT 30 | DET:FUNC RMS | DISP:WIN:TRAC:Y:SCAL:RLEV:OFFS 0 | FORM:BORD SWAP",
        "FREQ:SPAN 1000000 | POW:RF:GAIN:STAT OFF | POW:RF:ATT 20 | DISP:WIN:TRAC:Y:SCAL:RLEV -10"
        " | FREQ:STAR 2615000001 | FREQ:STOP 2645000000 | BAND:RES 100000 | BAND:VID 1000000"
        f" | TRIG:SEQ:SOUR IMM | {TIME} | INIT:IMM | *WAI",
    ),
    "rigol-rsa": (
        "Rigol Technologies,RSA3045,RSA3A1,00.01.00",
        801,
        "INST:SEL SA | *RST | POW:RF:ATT 50 | DET:TRAC1 RMS | CORR:SA:GAIN 0 | FORM:BORD SWAP",
        "FREQ:SPAN 1000000 | POW:RF:GAIN:STAT OFF | POW:RF:ATT 20 | DISP:WINDOW:TRAC:Y:SCAL:RLEV -10"
        " | FREQ:STAR 2615000001 | FREQ:STOP 2645000000 | BAND:RES 100000 | BAND:VID 1000000"
        f" | SWE:POIN 801 | TRIG:SEQ:SOUR IMM | {TIME} | INIT:IMM | *WAI",
    ),
    "anritsu": (
        "ANRITSU,MS2830A,62001,4.09.01",
        1001,
        "SYST:LANG SCPI | INST SPECT | SYST:PRES | POW:ATT 60 | DET RMS | DISP:WIND:TRAC:Y:SPAC LOG"
        " | TRAC1:TYPE WRIT | TRAC1:STOR:MODE OFF | DISP:WIND:TRAC:Y:RLEV:OFFS:STAT OFF | FORM:BORD SWAP",
        "FREQ:SPAN 1000000 | POW:GAIN OFF | POW:ATT 20 | DISP:WIND:TRAC:Y:RLEV -10 | FREQ:STAR 2615000001"
        " | FREQ:STOP 2645000000 | BAND 100000 | BAND:VID 1000000 | SWE:POIN 1001 | SWE:EGAT OFF"
        f" | TRIG:SOUR IMM | SWE:RUL OSW | {TIME} | INIT:MODE:SING | *WAI",
    ),
}
# Each of these goes unanswered, or is wrong, on that make.
NEVER_SENT = {
    "rs": r"FORM:BORD",
    "keysight": r"EGAT:HOLD|STAT:QUES:POW",
    "siglent": r"SYST:ERR|SWE:POIN|SWE:STAT|;",
    "rigol-dsa": r"SWE:POIN\?|ABOR|;",
    "rigol-rsa": r"SYST:ERR|;",
    "anritsu": r"ABORT|TRAC1?:TYPE\?|TRACE1",
}


@pytest.fixture
def prepared(keep):
    def start(dialect):
        parrot = keep(Parrot(f"{DIALECTS[dialect][0]} SIMULATED"))
        analyser = keep(open_analyser(parrot.connection()))
        assert parrot.commands == ["*IDN?"]
        analyser.prepare()
        return analyser, parrot

    return start


@pytest.mark.parametrize("dialect", DIALECTS)
def test_preparing_and_one_sweep(prepared, dialect):
    _, points, preparation, sweep = DIALECTS[dialect]
    analyser, parrot = prepared(dialect)
    assert set(preparation.split(" | ")) <= set(parrot.orders)
    if dialect == "rigol-rsa":
        parrot.replies["DET:TRAC1?"] = "RAV"
    parrot.commands.clear()

    trace = analyser.sweep(SweepRequest(2_615_000_001, 2645e6, points, 100e3, 0.5, 20, -10))

    assert parrot.orders == sweep.split(" | ")
    assert not re.search(NEVER_SENT[dialect], "\n".join(parrot.lines))
    assert trace.level_dbm == pytest.approx(np.linspace(-90, -60, points), abs=1e-5)
    assert list(trace.frequency_hz[[0, -1]]) == [2_615_000_001, 2645e6]
    assert trace.settings.detector is Detector.RMS
    assert trace.settings.noise_bandwidth_hz == pytest.approx(
        105_667 if dialect == "keysight" else 106_450, abs=1
    )


@pytest.mark.parametrize(
    ("dialect", "orders"),
    [
        ("rs", "SWE:EGAT:SOUR EXT | SWE:EGAT:TYPE EDGE | SWE:EGAT:HOLD 0.00005"),
        ("keysight", "SWE:EGAT:SOUR EXT1 | SWE:EGAT:METH LO | SWE:EGAT:CONT EDGE | SWE:EGAT:DEL 0.00005"),
        ("anritsu", "SWE:EGAT:SOUR EXT | SWE:EGAT:DEL 0.00005"),
    ],
)
def test_the_gate(prepared, dialect, orders):
    analyser, parrot = prepared(dialect)
    analyser.sweep(SweepRequest(2.6e9, 2.61e9, 1001, 100e3, 0.5, 20, -10, gate=Gate(50e-6, 0.003, 0.005)))
    assert {*orders.split(" | "), "SWE:EGAT ON", "SWE:EGAT:LENG 0.003"} <= set(parrot.orders)
    assert not re.search(NEVER_SENT[dialect], "\n".join(parrot.lines))
