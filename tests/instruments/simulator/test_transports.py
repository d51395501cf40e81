"""Clients that we did not write."""

import socket
import threading

import numpy as np
import pytest
import pyvisa

from instruments.simulator import Scenario, Simulator

CARRIER = {"carriers": [{"centre": "2650 MHz", "bandwidth": "18 MHz"}], "keyed": "true"}
SET_UP = "INIT:CONT OFF;:FREQ:STAR 2645MHZ;STOP 2655MHZ;:BAND 100KHZ;:BAND:VID 1MHZ;:DET RMS;:INP:ATT 30"
IN_RBW_DBM = 6 + 10 * np.log10(106.45e3 / 18e6)
TRANSPORTS = ["socket", "vxi11", "hislip"]


@pytest.fixture
def visa(bench):
    def build(transport):
        setup = bench(transmitter=CARRIER, analyser={"transport": transport, "scatter": "false"})
        resource = pyvisa.ResourceManager("@py").open_resource(
            setup.sim.resources["analyser"], open_timeout=20_000, timeout=20_000, read_termination="\n"
        )
        setup.stack.callback(resource.close)
        return setup.sim, resource

    return build


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_pyvisa_fetches_large_traces(visa, transport):
    _, analyser = visa(transport)
    assert analyser.query("*IDN?").split(",")[1] == "FSW-26"
    analyser.write(f"{SET_UP};:SWE:POIN 100001;:INIT")
    text = analyser.query_ascii_values("TRAC? TRACE1", container=np.array)
    binary = analyser.query_binary_values("FORM REAL,32;:TRAC? TRACE1", container=np.array)
    assert text.size == binary.size == 100_001
    assert np.abs(np.concatenate([text, binary]) - IN_RBW_DBM).max() < 0.01
    assert analyser.query("SYST:ERR?") == '0,"No error"'


@pytest.mark.parametrize("transport", ["vxi11", "hislip"])
def test_device_clear_frees_a_blocked_link_and_the_status_byte_can_be_read(visa, transport):
    sim, analyser = visa(transport)
    analyser.write("INIT:CONT OFF;:TRIG:SOUR EXT;:INIT;*WAI;:INP:ATT 70")
    assert sim.attenuation_db == 10
    analyser.clear()
    assert analyser.query("ABOR;BOGUS;INP:ATT?") == "10"
    assert analyser.read_stb() == 4


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_an_unknown_query_times_out(visa, transport):
    _, analyser = visa(transport)
    analyser.write("BOGUS?")
    analyser.timeout = 30
    with pytest.raises(pyvisa.VisaIOError):
        analyser.read()
    analyser.timeout = 20_000
    assert analyser.query("SYST:ERR?").startswith("-113,")


def test_vxi11_discards_an_unread_reply(visa):
    _, analyser = visa("vxi11")
    analyser.write("*IDN?")
    assert analyser.query("SYST:ERR?").startswith("-410,")


def test_hislip_marks_a_late_reply_so_that_the_client_skips_it(visa):
    sim, analyser = visa("hislip")
    sim.inject("analyser", "late-reply")
    analyser.write("*IDN?")
    assert analyser.query("*OPC?") == "1"


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_a_trickling_reply_arrives_whole(visa, transport):
    sim, analyser = visa(transport)
    sim.inject("analyser", "trickle", delay="10 ms")
    assert analyser.query("*IDN?").endswith("SIMULATED")


def test_rsinstrument_fetches_a_trace(bench):
    rs = pytest.importorskip("RsInstrument")
    setup = bench(transmitter=CARRIER, analyser={"scatter": "false"})
    analyser = rs.RsInstrument(setup.sim.resources["analyser"], True, True, "SelectVisa='socket'")
    setup.stack.callback(analyser.close)
    analyser.write(SET_UP)
    analyser.write_with_opc("INIT")
    analyser.bin_float_numbers_format = rs.BinFloatFormat.Single_4bytes
    levels_dbm = analyser.query_bin_or_ascii_float_list("FORM REAL,32;:TRAC? TRACE1")
    assert levels_dbm == pytest.approx([IN_RBW_DBM] * 1001, abs=0.01)
    with pytest.raises(rs.StatusException, match="Undefined header"):
        analyser.write("FORM:BORD SWAP")


@pytest.mark.parametrize("transport", ["vxi11", "hislip"])
def test_text_sent_to_a_binary_port_harms_nothing(visa, transport):
    sim, analyser = visa(transport)
    port = int(sim.resources["analyser"].split(",")[1].split(":")[0])
    with socket.create_connection(("127.0.0.1", port)) as stranger:
        stranger.sendall(b"*IDN?\n" * 10)
        assert sim.messages["analyser"] == 0
    assert analyser.query("*OPC?") == "1"


def test_leaving_stops_the_thread_even_with_a_client_connected():
    before = set(threading.enumerate())
    with Simulator(Scenario()) as sim:
        client = socket.create_connection(("127.0.0.1", int(sim.resources["transmitter"].split("::")[2])))
        client.sendall(b"OUTP ON\n")
    client.close()
    assert set(threading.enumerate()) <= before
    assert sim.transmitter_on
    assert list(sim.resources) == ["analyser", "switch", "transmitter"]
