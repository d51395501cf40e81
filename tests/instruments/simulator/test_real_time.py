"""These check that a sweep has not ended early. None depends on the machine being fast."""

import time
from contextlib import ExitStack

import numpy as np
import pytest
import pyvisa

from instruments.simulator.lone_analyser import LoneAnalyser

TUNE = "INIT:CONT OFF;:FREQ:CENT 2650MHZ;SPAN 10MHZ"


@pytest.fixture
def connect():
    with ExitStack() as stack:

        def open_analyser(model="FSW-26", **keys):
            simulator = stack.enter_context(LoneAnalyser(model, real_time=True, bandwidth=20e6, **keys))
            session = pyvisa.ResourceManager("@py").open_resource(
                simulator.resource, read_termination="\n", write_termination="\n", timeout=20_000
            )
            stack.callback(session.close)
            session.write(TUNE)
            return simulator, session

        yield open_analyser


@pytest.mark.parametrize("transport", ["socket", "vxi11", "hislip"])
@pytest.mark.parametrize("query", ["INIT;*OPC?", "INIT;*WAI;:FREQ:CENT?", "READ:SAN?", "INIT;:FETC:SAN?"])
def test_a_reply_waits_for_the_sweep(connect, transport, query):
    simulator, session = connect("N9020B", transport=transport)
    session.write("SWE:TIME 0.1")
    began_s = time.monotonic()
    assert session.query(query)
    assert time.monotonic() - began_s >= 0.1
    assert simulator.sweeps == 1


def test_a_trace_is_stale_during_a_sweep_and_stays_so_after_abort(connect):
    simulator, session = connect()
    session.query("SWE:TIME 1MS;:INIT;*OPC?")
    keyed_dbm = np.array(session.query_ascii_values("TRAC? TRACE1"))
    simulator.unkey()
    assert session.query("*CLS;:SWE:TIME 1000;:INIT;*OPC;*ESR?;:STAT:OPER:COND?") == "0;8"
    assert np.array_equal(session.query_ascii_values("TRAC? TRACE1")[500:], keyed_dbm[500:])
    assert session.query("ABOR;*OPC?;:STAT:OPER:COND?") == "1;0"
    assert np.array_equal(session.query_ascii_values("TRAC? TRACE1")[500:], keyed_dbm[500:])


@pytest.mark.parametrize("transport", ["vxi11", "hislip"])
def test_a_timeout_shorter_than_the_sweep_expires_and_a_clear_recovers(connect, transport):
    _, session = connect(transport=transport)
    session.timeout = 50
    with pytest.raises(pyvisa.VisaIOError, match="TMO"):
        session.query("SWE:TIME 1000;:INIT;*OPC?")
    session.timeout = 20_000
    session.clear()
    assert session.query("ABOR;*OPC?") == "1"


def test_a_free_running_hold_grows_with_the_time_that_passes(connect):
    simulator, session = connect()
    session.query("SWE:TIME 1MS;:DET SAMP;:INIT:CONT ON;:DISP:TRAC:MODE MAXH;*OPC?")
    time.sleep(0.12)
    session.query("TRAC? TRACE1")
    assert simulator.sweeps >= 10
