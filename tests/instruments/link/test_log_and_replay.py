import errno
import hashlib
import re
from dataclasses import replace

import numpy as np
import pytest

from bench.errors import InputError, TransientFault
from bench.rf.trace import Gate
from instruments.connect import TrafficLog, open_analyser, open_switch
from instruments.link import Link
from instruments.link.log import Mark, read_entries
from instruments.link.replay import ReplayMismatch, Transcript, replay
from instruments.roles import SweepRequest, ZeroSpanRequest
from tests.instruments.loopback import Parrot, Server

FSW = "Rohde&Schwarz,FSW-26,1,6.20 SIMULATED"
SWEEP = SweepRequest(2.6e9, 2.61e9, 101, 1e5, 0.1, 20, 0, gate=Gate(0.001, 0.002, 0.005))


def test_lines_are_stamped_labelled_appended_and_on_disk_at_once(keep, tmp_path):
    path = tmp_path / "scpi.log"
    path.write_text("an earlier run\n")
    server = keep(Server(lambda line, peer: b"#14abcd\n" if line == "TRAC?" else b"1\xb5\n"))
    link = keep(Link(server.connection(), "power meter", keep(TrafficLog(path))))
    link.open()
    link.query("A?")
    link.query_block("TRAC?", 4)
    first, *lines = path.read_text().splitlines()
    assert first == "an earlier run"
    assert [re.sub(r"^\d{4}-\d\d-\d\dT[\d:.]{12}\+00:00 \[power meter\] ", "", line) for line in lines] == [
        f"+ {server.resource}",
        "> A?",
        r"< 1\xb5",
        "> TRAC?",
        f"# 4 bytes sha256:{hashlib.sha256(b'abcd').hexdigest()}",
    ]


def test_a_reply_cannot_forge_a_line(tmp_path):
    text = "C:\\new\n2026 [analyser] > *RST\rµ"
    with TrafficLog(tmp_path / "log") as log:
        log.record("analyser", Mark.REPLY, text)
    assert [entry.text for entry in read_entries(log.path)] == [text]


@pytest.mark.parametrize("trouble", ["full disk", "no folder"])
def test_a_log_that_cannot_be_written_does_not_hold_up_a_command(keep, tmp_path, trouble):
    class FullDisk:
        def write(self, line):
            raise OSError(errno.ENOSPC, "No space left on device")

    log = TrafficLog(tmp_path / "missing" / "log" if trouble == "no folder" else tmp_path / "log")
    if trouble == "full disk":
        log.close()
        log._file = FullDisk()
    parrot = keep(Parrot("Maker,Radio,1,1"))
    keep(open_switch(parrot.connection(), log, "transmitter")).send(["OUTP OFF"])
    assert parrot.state["OUTP"] == "0"
    assert isinstance(log.failure, OSError)


@pytest.fixture
def record(keep, tmp_path):
    """A session with a dropped link and a bad trace in it, and another instrument in the same log."""

    def run(full_blocks=True):
        parrot = keep(Parrot(FSW))
        with TrafficLog(tmp_path / "scpi.log", full_blocks=full_blocks) as log:
            analyser = keep(open_analyser(parrot.connection(), log))
            analyser.prepare()
            keep(open_switch(keep(Parrot("Maker,Switch,1,1")).connection(), log)).send(["ROUT:CLOS (@1)"])
            analyser.sweep(SWEEP)
            parrot.drop_links()
            with pytest.raises(TransientFault):
                analyser.sweep(SWEEP)
            analyser.reconnect()
            parrot.levels_dbm = lambda: np.full(101, np.nan)
            with pytest.raises(TransientFault):
                analyser.sweep(SWEEP)
            del parrot.levels_dbm
            analyser.reconnect()
            analyser.zero_span(ZeroSpanRequest(2.6e9, 201, 1e6, 0.02, 20, 0))
            analyser.make_safe()
        parrot.close()
        return log.path

    return run


def test_a_log_replays_through_the_real_driver_with_no_instrument(record):
    path = record()
    _, trace, dropped, _, bad_trace, _, envelope, _ = replay(path, "analyser", open_analyser)
    assert trace.level_dbm == pytest.approx(np.linspace(-90, -60, 101))
    assert trace.settings.gate == SWEEP.gate
    assert isinstance(dropped, TransientFault)
    assert "nan dBm" in str(bad_trace)
    assert len(envelope.level_dbm) == 201
    assert replay(path, "switch", open_switch) == [None]


def test_a_driver_that_strays_from_the_log_is_caught(record):
    transcript = Transcript(record(), "analyser")
    analyser = open_analyser(transcript.connection())
    analyser.prepare()
    with pytest.raises(ReplayMismatch, match="stopped before"):
        transcript.assert_finished()
    with pytest.raises(ReplayMismatch, match=r"INP:ATT 30.*line \d+ has.*INP:ATT 20"):
        analyser.sweep(replace(SWEEP, attenuation_db=30))


def test_replaying_a_log_of_hashes_says_what_is_missing(record):
    with pytest.raises(InputError, match="full blocks"):
        replay(record(full_blocks=False), "analyser", open_analyser)


def test_a_log_cannot_choose_what_runs(record):
    path = record()
    path.write_text(path.read_text().replace("@ prepare", "@ __init__"))
    with pytest.raises(ReplayMismatch, match="not a call"):
        replay(path, "analyser", open_analyser)
