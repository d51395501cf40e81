"""Each known fault of pyvisa and pyvisa-py, provoked on loopback."""

import socket
import threading

import pytest

from bench.errors import InputError, TransientFault
from instruments.link import Link, internals
from instruments.link.raw_socket import SocketTransport
from instruments.link.transport import Deadline, Overdue, call_within
from tests.instruments.loopback import HASTY_S, PATIENT_S, Server, Vxi11Server, block

PAYLOAD = b"\n" + bytes(range(256)) * 20 + b"\r\n"


@pytest.fixture(params=["socket", "socket through the public interface", "vxi-11"])
def talk(request, keep, monkeypatch):
    if "public" in request.param:  # as with a vendor's library, or a pyvisa-py laid out differently
        monkeypatch.setattr(internals, "tune", lambda resource: [])

    def start(answer, timeout_s=PATIENT_S):
        server = keep((Vxi11Server if request.param == "vxi-11" else Server)(answer))
        link = keep(Link(server.connection(), "analyser"))
        link.open()
        link.connection = server.connection(timeout_s)
        return link, server

    return start


def block_then_text(reply):
    return lambda line, peer: reply if line == "TRAC?" else b"text\n"


def test_a_command_ends_in_one_line_feed_and_a_reply_may_end_in_cr_lf(talk):
    link, server = talk(lambda line, peer: b"1\r\n")
    assert [link.query("A?"), link.query("B?")] == ["1", "1"]
    assert server.lines == ["A?", "B?"]


def test_a_byte_outside_ascii_is_read_as_latin_1(talk):
    link, _ = talk(lambda line, peer: b"20 \xb5s\n")
    assert link.query("A?") == "20 µs"


@pytest.mark.parametrize("trailer", [b"\n", b"\r\n"])
def test_line_feeds_at_both_ends_of_a_block_are_data(talk, trailer):
    link, _ = talk(block_then_text(block(PAYLOAD, trailer)))
    assert link.query_block("TRAC?", len(PAYLOAD)) == PAYLOAD
    assert link.query("A?") == "text"


@pytest.mark.parametrize("trailer", [b"", b"\n", b"\r\n"])
def test_the_next_reply_is_right_whatever_follows_a_block(talk, trailer):
    link, _ = talk(block_then_text(block(b"a\nbc" * 9, trailer)))
    assert link.query_block("TRAC?", 36) == b"a\nbc" * 9
    assert link.query("A?") == "text"


@pytest.mark.parametrize("size", [4096, 20_480, 40_960, 65_536, 65_538, 400_004])
def test_a_reply_that_exactly_fills_a_chunk(talk, size):
    length = size - 12
    link, _ = talk(
        lambda line, peer: (
            b"#9%09d%b\n" % (length, bytes(length)) if "T" in line else b"7" * (size - 1) + b"\n"
        )
    )
    assert len(link.query_block("TRAC?", length)) == length
    assert len(link.query("A?")) == size - 1


@pytest.mark.parametrize(
    ("reply", "complaint"),
    [
        (b"#0abcdefgh\n", "definite-length"),
        (b"-80.1,-80.2\n", "definite-length"),
        (b"#14abcd\n", "instead of 8"),
        (b"#2x8abcdefgh\n", "instead of 8"),
    ],
)
def test_a_block_of_the_wrong_kind_is_refused(talk, reply, complaint):
    link, _ = talk(block_then_text(reply))
    with pytest.raises(TransientFault, match=complaint):
        link.query_block("TRAC?", 8)


@pytest.mark.parametrize("reply", [b"#18abcd\n", b"#18abcdefg\n"])
def test_a_short_block_is_not_made_whole_by_its_terminator(talk, reply):
    link, _ = talk(block_then_text(reply), HASTY_S)
    with pytest.raises(TransientFault):
        link.query_block("TRAC?", 8)


def test_a_late_reply_never_answers_a_later_query(talk):
    given_up = threading.Event()

    def answer(line, peer):
        if line == "*OPC?":
            given_up.wait(PATIENT_S)
            return b"1\n"
        return b"maker,model\n"

    link, server = talk(answer, HASTY_S)
    with pytest.raises(TransientFault, match=r"analyser at TCPIP.*\*OPC\?.*timed out"):
        link.query("*OPC?")
    given_up.set()
    with pytest.raises(TransientFault, match="not connected"):
        link.query("*IDN?")
    link.connection = server.connection()
    link.open()
    assert link.query("*IDN?") == "maker,model"
    assert len(server.peers) == 2


def test_an_endless_trickle_ends_at_the_deadline(talk):
    def trickle(line, peer):
        peer.sendall(b"\x00\x01\x00\x00")  # to VXI-11, the mark of a long record
        while not server.stopped.wait(0.01):
            peer.sendall(b"1")

    link, server = talk(trickle, HASTY_S)
    with pytest.raises(TransientFault, match="timed out"):
        link.query("A?")


@pytest.mark.parametrize("kind", [Server, Vxi11Server])
def test_a_closed_peer_is_seen_as_such_and_not_spun_on_until_the_timeout(keep, kind):
    link = keep(Link(keep(kind(lambda line, peer: peer.shutdown(socket.SHUT_RDWR))).connection(), "analyser"))
    link.open()
    with pytest.raises(TransientFault, match="closed the connection"):
        link.query("A?")


def test_a_blocked_write_ends_at_the_deadline(keep):
    class Deaf(Server):
        def serve(self, stream, peer):
            self.stopped.wait()

    server = keep(Deaf())
    link = keep(Link(server.connection(), "switch"))
    link.open()
    link.connection = server.connection(HASTY_S)

    def flood():
        for _ in range(1000):
            link.write("A" * 1_000_000)

    with pytest.raises(TransientFault, match="timed out"):
        flood()


def test_a_trailer_that_arrives_late_is_not_the_next_reply(keep):
    server = keep(Server(lambda line, peer: b"#14abcd" if line == "TRAC?" else b"\r\ntext\n"))
    link = keep(Link(server.connection(), "analyser"))
    link.open()
    assert link.query_block("TRAC?", 4) == b"abcd"
    assert link.query("A?") == "text"


def test_a_second_reply_to_one_query_spoils_the_session(keep):
    link = keep(Link(keep(Server(lambda line, peer: b"1\n2\n")).connection(), "analyser"))
    link.open()
    link.query("A?")
    with pytest.raises(TransientFault, match="unasked"):
        link.query("B?")


@pytest.mark.parametrize("kind", [Server, Vxi11Server])
def test_nagles_algorithm_is_off(keep, kind):
    transport = keep(kind(lambda line, peer: None)).connection().open_transport(b"\n")
    connected = transport.socket if kind is Server else transport.sockets[0]
    assert connected.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
    transport.close(spoilt=False)


def test_vxi11_waits_for_no_lock_and_is_cleared_only_after_a_fault(keep):
    server = keep(Vxi11Server(lambda line, peer: b"1\n"))
    link = keep(Link(server.connection(), "analyser"))
    link.open()
    link.query("A?")
    assert (server.clears, server.lock_timeouts_ms) == (0, {0})
    link.spoil("is in doubt")
    link.open()
    assert server.clears == 1


def test_ctrl_c_in_mid_query_spoils_the_session(keep, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    link = keep(Link(keep(Server(lambda line, peer: b"1\n")).connection(), "analyser"))
    link.open()
    monkeypatch.setattr(SocketTransport, "receive", interrupted)
    with pytest.raises(KeyboardInterrupt):
        link.query("A?")
    assert not link.usable


@pytest.mark.parametrize("command", ["A\nB", "A\rB", "A\0", "", "  ", "POW −3"])
def test_text_never_becomes_a_second_message(keep, command):
    server = keep(Server(lambda line, peer: b"1\n"))
    link = keep(Link(server.connection(), "switch"))
    link.open()
    with pytest.raises(InputError):
        link.write(command)
    link.query("A?")
    assert server.lines == ["A?"]


def test_what_a_stuck_call_returns_too_late_is_disposed_of():
    release, disposed = threading.Event(), threading.Event()
    with pytest.raises(Overdue):
        call_within(Deadline(0.02), lambda: release.wait(PATIENT_S), discard=lambda _: disposed.set())
    release.set()
    assert disposed.wait(PATIENT_S)
