import re
import time

import pytest

from bench.errors import BenchFault, InputError
from instruments.link.raw_socket import SocketTransport
from instruments.positioners import ManualAxis, open_axis
from tests.instruments.loopback import Server


class Table(Server):
    """A turntable that is slow to raise its busy flag, and then moves 30° each time it is asked."""

    def __init__(self, identity, acknowledgement=None, end="\n"):
        self.identity, self.acknowledgement, self.end = identity, acknowledgement, end
        self.angle = self.target = self.error = 0.0
        self.asked = self.fault_bits = 0
        super().__init__()

    def serve(self, stream, peer):
        if not self.end.endswith("\0"):
            super().serve(stream, peer)
            return
        while line := b"".join(iter(lambda: stream.read(1).strip(b"\0"), b"")):  # a line feed ends nothing
            self.lines.append(line.decode())
            peer.sendall(self.answer(self.lines[-1], peer) or b"")

    def answer(self, line, peer):
        command = re.sub(r"^\d[AB]", "", line)
        reply = self.acknowledgement
        if move := re.fullmatch(r"SK (\S+)|LD (\S+) DG NP GO", command):
            self.target, self.asked = float(move[1] or move[2]) + self.error, 0
        elif command in ("BU", "*OPC?"):
            self.asked += 1
            busy = self.asked > 1 and self.angle != self.target
            self.angle += busy * max(-30, min(30, self.target - self.angle))
            reply = str(int(busy if command == "BU" else not busy))
        elif command in ("CP?", "CP", "RP"):
            reply = f"{self.angle:.1f}"
        elif command in ("*IDN?", "ERR?"):
            reply = self.identity if command == "*IDN?" else str(self.fault_bits)
        return reply and (reply + self.end).encode()


@pytest.fixture
def start(keep):
    def opened(table, controller="ets-2090", device=None, limits_deg=(-180, 180)):
        return keep(
            open_axis(table.connection(), controller=controller, device=device, limits_deg=limits_deg)
        )

    return opened


@pytest.fixture
def table(keep):
    return keep(Table("EMCO,2090,0,3.12"))


@pytest.mark.parametrize(
    ("controller", "device", "habits", "vocabulary"),
    [
        ("ets-2090", None, ("EMCO,2090,0,3.12",), "*IDN?|ST|N2|ERR?|CP?|SK 92.5|*OPC?"),
        (
            "emcenter",
            "6a",
            ("ETS-Lindgren, EMControl 7006-001, 1.5.0", "OK"),
            "6A*IDN?|6AST|6AERR?|6ACP?|6ASK 92.5|6A*OPC?",
        ),
        ("innco", None, ("innco GmbH,CO2000,1,1",), "*IDN?|LD 1 DV|ST|CP|LD 92.5 DG NP GO|BU"),
        ("innco", None, ("innco GmbH/CO3000/1/1", "1", "\r\n"), "*IDN?|LD DS1 DV|ST|CP|LD 92.5 DG NP GO|BU"),
        ("maturo", "3", ("maturo,NCD,1,SIMULATED", None, "\0"), "*IDN?|LD 3 DV|ST|RP|LD 92.5 DG NP GO|BU"),
        ("maturo", "3", ("maturo,NCD,1,SIMULATED", None, "\n\0"), "*IDN?|LD 3 DV|ST|RP|LD 92.5 DG NP GO|BU"),
    ],
)
def test_a_move_ends_only_at_the_target(keep, start, controller, device, habits, vocabulary):
    table = keep(Table(*habits))
    assert start(table, controller, device).move_to(92.5) == 92.5
    assert list(dict.fromkeys(table.lines)) == vocabulary.split("|")


@pytest.mark.parametrize("angle_deg", [180.1, -181, float("nan")])
def test_a_target_outside_the_limits_is_never_sent(table, start, angle_deg):
    with pytest.raises(BenchFault, match="outside its limits"):
        start(table).move_to(angle_deg)
    assert not any(line.startswith("SK") for line in table.lines)


def test_rounding_does_not_carry_the_target_past_a_limit(table, start):
    assert start(table, limits_deg=(0, 10.08)).move_to(10.08) == 10


def test_an_axis_that_stops_short_is_reported_and_stopped(table, start, monkeypatch):
    axis = start(table)
    table.error = -2
    pauses_s = []
    monkeypatch.setattr(time, "sleep", lambda _: pauses_s.append(5))
    monkeypatch.setattr(time, "monotonic", lambda: sum(pauses_s))
    with pytest.raises(BenchFault, match="stays at 88° instead of reaching 90°"):
        axis.move_to(90)
    assert table.lines[-2] == "ST"


def test_a_runaway_is_stopped_at_the_limit(table, start):
    axis = start(table)
    table.error = 1000
    with pytest.raises(BenchFault, match="left its travel limits, at 210°"):
        axis.move_to(90)
    assert table.lines[-2] == "ST"


def test_ctrl_c_during_a_move_stops_it_over_a_new_link(table, start, monkeypatch):
    axis = start(table)
    receive = SocketTransport.receive

    def interrupted_once_moving(*arguments):
        if table.angle:
            monkeypatch.undo()
            raise KeyboardInterrupt
        return receive(*arguments)

    monkeypatch.setattr(SocketTransport, "receive", interrupted_once_moving)
    with pytest.raises(KeyboardInterrupt):
        axis.move_to(180)
    assert table.lines.count("ST") == 2
    assert len(table.peers) == 2


def test_an_emcenters_faults_and_refusals_are_explained(keep, start):
    table = keep(Table("ETS-Lindgren, EMControl 7006-001, 1.5.0", "OK"))
    axis = start(table, "emcenter", "6A")
    table.fault_bits = 32
    with pytest.raises(BenchFault, match="hard limit"):
        axis.move_to(30)
    table.acknowledgement = "ERROR 6"
    with pytest.raises(BenchFault, match=r"refused '6ASK 60\.0' with 'ERROR 6'"):
        axis.move_to(60)


def test_two_axes_share_one_link_until_both_are_closed(keep, start):
    table = keep(Table("innco GmbH,CO2000,1,1"))
    first, second = start(table, "innco", "1"), start(table, "innco", "3")
    first.position_deg()
    first.close()
    second.position_deg()
    assert table.lines[-4:] == ["LD 1 DV", "CP", "LD 3 DV", "CP"]
    assert len(table.peers) == 1


@pytest.mark.parametrize(
    "wrong",
    [
        {"controller": "emcenter"},
        {"controller": "emcenter", "device": "6ACP 0;6A"},
        {"controller": "innco", "device": "1 DV LD 400 DG NP GO"},
        {"device": "1"},
        {"controller": "other"},
        {"limits_deg": (180, -180)},
    ],
)
def test_bad_input_is_refused_before_connecting(table, start, wrong):
    with pytest.raises(InputError):
        start(table, **wrong)
    assert not table.peers


def test_the_operator_is_asked_only_for_a_new_angle_within_the_limits():
    asked = []
    axis = ManualAxis(asked.append, "mast", (0, 180))
    assert [axis.position_deg(), axis.move_to(15), axis.move_to(15), axis.position_deg()] == [0, 15, 15, 15]
    with pytest.raises(BenchFault):
        axis.move_to(195)
    assert asked == ["Turn the mast to 0°.", "Turn the mast to 15°."]
