"""Switches, against small servers written from the makers' command lists and not from the simulator."""

import os
import re
import sys
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.errors import BenchFault
from instruments.connect import Connection, open_switch, open_text_switch
from instruments.link.program import locate
from instruments.link.serial_port import SerialPort
from instruments.overrides import Overrides
from instruments.switch import ReadBack
from instruments.switch.positions import mini_circuits_expectation, scpi_expectation
from tests.instruments.loopback import HASTY_S, Parrot, Server


class RcBox(Server):
    """Four SPDT relays. It greets with a line feed."""

    def __init__(self, end):
        self.end, self.relays, self.stuck, self.acknowledgement = end, 0, False, "1"
        super().__init__()

    def serve(self, stream, peer):
        peer.sendall(b"\n")
        super().serve(stream, peer)

    def answer(self, line, peer):
        reply = {"MN?\r": "MN=RC-4SPDT-A18", "SN?\r": "SN=11807", "SWPORT?\r": str(self.relays)}.get(
            line, "0"
        )
        if setting := re.fullmatch(r"SET([A-D])=([01])\r", line):
            bit, reply = 1 << "ABCD".index(setting[1]), self.acknowledgement
            self.relays = self.relays if self.stuck else self.relays & ~bit | bit * int(setting[2])
        return reply.encode() + self.end


@pytest.fixture(params=[b"\r\n", b"\n\r"])
def rc(request, keep):
    box = keep(RcBox(request.param))
    switch = keep(open_text_switch(box.connection()))
    switch.prepare()
    return switch, box


def test_a_text_switch_is_identified_set_and_watched(rc):
    switch, box = rc
    switch.send(["SETA=1", "SETC=1"])
    assert (switch.identity.model, switch.identity.serial, box.relays) == ("RC-4SPDT-A18", "11807", 0b101)
    box.drop_links()
    assert not switch.restarted()
    box.relays = 0  # its supply has dipped
    switch.send(["SETB=0"])
    assert [switch.restarted(), switch.restarted()] == [True, False]


@pytest.mark.parametrize(
    ("trouble", "words"),
    [({"stuck": True}, r"'SWPORT\?' gives '0'"), ({"acknowledgement": "2"}, "answers '2'")],
)
def test_a_relay_that_does_not_move_is_a_fault(rc, trouble, words):
    switch, box = rc
    vars(box).update(trouble)
    with pytest.raises(BenchFault, match=f"refused 'SETB=1'.*{words}"):
        switch.send(["SETB=1"])


@given(st.integers(0, 255), st.integers(0, 7), st.integers(0, 1))
def test_each_relay_has_its_own_bit(relays, number, state):
    expectation = mini_circuits_expectation(f"SET{'ABCDEFGH'[number]}={state}")
    assert expectation.is_met_by(str(relays)) == (f"{relays:08b}"[7 - number] == str(state))


@pytest.mark.parametrize(
    ("command", "query", "reply", "is_there"),
    [
        ("ROUT:CLOS (@101,102)", "ROUT:CLOS? (@101,102)", "1,1", True),
        ("ROUT:CLOS (@101,102)", "ROUT:CLOS? (@101,102)", "1,0", False),
        (":route:open (@104)", ":route:open? (@104)", "+1", True),
        ("ROUT:CLOS (@101)", "ROUT:CLOS? (@101)", "(@101)", None),
        (":SWITCH2 4", ":SWITCH2?", "4", True),
        ("ROUTE:SWITCH2 4", "ROUTE:SWITCH2?", "0", False),
        ("ROUT:POL THETA", "ROUT:POL?", "THET", True),
        ('ROUT:PATH "pad"', "ROUT:PATH?", '"padded"', False),
    ],
)
def test_the_query_that_reads_a_position_back(command, query, reply, is_there):
    expectation = scpi_expectation(command)
    assert (expectation.ask, expectation.is_met_by(reply)) == ((query,), is_there)


def test_a_switch_is_polled_while_it_is_busy_and_not_for_ever(keep):
    parrot = keep(Parrot("MS-1U18S-4/6-ENET"))
    switch, answers = keep(open_switch(parrot.connection(0.5))), iter("0001")
    parrot.replies["*OPC?"] = lambda: next(answers, "0")
    switch.send([":SWITCH1 3"])
    assert parrot.commands[1:] == ["SWITCH1 3", *["*OPC?"] * 4, "SYST:ERR?", "SWITCH1?", "SWITCH1?"]
    with pytest.raises(BenchFault, match="still busy"):
        switch.send([":SWITCH1 2"])


def test_a_switch_with_no_common_queries_is_used_with_a_stated_read_back(keep):
    parrot = keep(Parrot("Maker,Relay,1,SIMULATED"))
    del parrot.replies["*OPC?"], parrot.replies["*ESR?"]
    stated = [ReadBack((f"REL {number}",), ("REL?",), "2") for number in (2, 3)]
    connection = parrot.connection(2 * HASTY_S, overrides=Overrides(skip=("SYST:ERR?",)))
    switch = keep(open_switch(connection, read_back=stated))
    switch.prepare()
    switch.send(["REL 2", "LAMP ON"])
    assert (switch.restarted(), list(switch.refused)) == (False, ["*OPC?", "LAMP ON", "*ESR?"])
    with pytest.raises(BenchFault, match=r"'REL\?' gives '3'"):
        switch.send(["REL 3"])


@pytest.mark.skipif(sys.platform != "linux", reason="it needs a pseudo-terminal")
def test_a_serial_port_gets_its_settings_and_its_terminator(keep):
    pytest.importorskip("serial")
    import termios

    device, port = os.openpty()
    heard = bytearray()

    def answer():
        while not heard.endswith(b"\r"):
            heard.extend(os.read(device, 99))
        os.write(device, b"Maker,Matrix,7,1\r")

    threading.Thread(target=answer, daemon=True).start()
    settings = SerialPort(baud=57600, stop_bits=2, flow_control="rts-cts")
    switch = open_switch(Connection(f"ASRL{os.ttyname(port)}::INSTR", terminator=b"\r", serial_port=settings))
    _, _, flags, _, speed, *_ = termios.tcgetattr(port)
    switch.close()
    for end in (device, port):
        os.close(end)
    assert (heard, switch.identity.model, speed) == (b"*IDN?\r", "Matrix", termios.B57600)
    assert flags & termios.CSTOPB
    assert flags & termios.CRTSCTS


def test_a_program_is_found_beside_the_bench_file(tmp_path):
    program = tmp_path / "tools" / ("radioctl.cmd" if sys.platform == "win32" else "radioctl")
    program.parent.mkdir()
    program.touch(0o755)
    assert locate("radioctl", tmp_path) is None
    for name, folder in (
        ("radioctl", program.parent),
        ("./radioctl", program.parent),
        ("tools/radioctl", tmp_path),
    ):
        assert program.samefile(locate(name, folder))
