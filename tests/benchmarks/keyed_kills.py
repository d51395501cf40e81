"""Runs whose process ends while the transmitter is keyed, in each way that Linux allows.

python -m tests.benchmarks.keyed_kills [COUNT]
"""

import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from instruments.link.log import Mark, read_entries
from procedures.api import run, simulating
from tests.benchmarks.faults import KINDS, station_of
from tests.benchmarks.harness import count_from_command_line, over_seeds
from tests.benchmarks.kills import wait_until
from tests.support.radios import radioctl
from tests.support.signals import let_children_hear_signals

# A lab's own program, which has the run in a thread. It ends when its input is closed.
IN_A_THREAD = """
import os, sys, threading, time
from procedures.api import run
threading.Thread(target=run, args=sys.argv[1:], kwargs={"certificate": False}, daemon=True).start()
if os.read(0, 4) == b"fork":
    if not os.fork():
        time.sleep(60)
    print("forked", flush=True)
    time.sleep(60)
"""
_PATIENCE_S = 10.0


def children_of(pid):
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return [int(child) for task in tasks for child in (task / "children").read_text().split()]


def is_running(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] not in "ZX"
    return False


def _terminate_all(process):
    for pid in (*children_of(process.pid), process.pid):
        os.kill(pid, signal.SIGTERM)


def _kill_after_fork(process):
    process.stdin.write(b"fork")
    process.stdout.readline()
    process.kill()


# Whether the run is in a thread, and what ends it.
WAYS = {
    "kill -9": (False, lambda process: process.kill()),
    "kill -9 of its process group": (False, lambda process: os.killpg(process.pid, signal.SIGKILL)),
    "a crash": (False, lambda process: process.send_signal(signal.SIGSEGV)),
    "SIGTERM, in a thread": (True, lambda process: process.terminate()),
    "SIGTERM to it and its watchdog, in a thread": (True, _terminate_all),
    "its terminal closed, in a thread": (True, lambda process: os.killpg(process.pid, signal.SIGHUP)),
    "the main thread ends": (True, lambda process: process.stdin.close()),
    "kill -9, leaving a forked child": (True, _kill_after_fork),
}


def start(plan, bench, out, in_a_thread=False):
    command = ["-m", "procedures.cli", "run", plan, "--bench", bench, "--out", out, "--unattended"]
    let_children_hear_signals()
    return subprocess.Popen(
        [sys.executable, *(["-c", IN_A_THREAD, plan, bench, out] if in_a_thread else command)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        bufsize=0,
        start_new_session=True,
    )


def _station_of(kind):
    station = station_of(kind, "FSW-26")
    del station.bench["visa"]  # the usual timeout keeps the run waiting until it is killed
    return station


@cache
def _undisturbed(kind):
    """The verdict, and how many messages the analyser has had at each moment when the carrier is on."""
    with tempfile.TemporaryDirectory() as folder:
        outcome = _station_of(kind).run(Path(folder))
        sent = [entry for entry in read_entries(outcome.folder / "scpi.log") if entry.mark is Mark.SENT]
    moments, count, keyed = [], 0, False
    for entry in sent:
        keyed = {"OUTP ON": True, "OUTP OFF": False}.get(entry.text, keyed)
        if entry.label == "analyser":
            moments += [count] * (keyed and "?" in entry.text)
            count += 1
    return outcome.verdict, moments


def seconds_until(condition):
    started_s = time.monotonic()
    while not condition() and time.monotonic() - started_s < _PATIENCE_S:
        time.sleep(0.005)
    return time.monotonic() - started_s


@dataclass(frozen=True)
class Trial:
    way: str
    by_program: bool
    killed_while_keyed: bool
    unkeyed: bool
    off_after_s: float
    watchdog_ended: bool
    same_verdict: bool
    left_on_or_damaged: bool


def trial(seed, folder):
    rng = np.random.default_rng(seed)
    way, by_program, kind = list(WAYS)[seed % len(WAYS)], seed // len(WAYS) % 2 == 1, str(rng.choice(KINDS))
    (expected, moments), (in_a_thread, end) = _undisturbed(kind), WAYS[way]
    station, out = _station_of(kind), folder / "out"
    # A simulated sweep takes no time, so the analyser keeps the run waiting as a real one would.
    station.scenario["faults"] = [
        {"instrument": "analyser", "kind": "silent", "after": int(rng.choice(moments))}
    ]
    with simulating(station.write(folder)[2]) as simulator:
        station.wire(simulator)
        if by_program:
            station.bench["transmitter"] = radioctl(simulator, folder)
        plan, bench, _ = station.write(folder)
        with start(plan, bench, out, in_a_thread) as process:
            try:
                wait_until(lambda: simulator.fired, process)
                keyed, [watchdog] = simulator.transmitter_on, children_of(process.pid)
                end(process)
                off_after_s = seconds_until(lambda: not simulator.transmitter_on)
                ended = seconds_until(lambda: not is_running(watchdog)) < _PATIENCE_S
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.stdout.read()  # until a forked child has gone, it holds the lock of the run's folder
        verdict = run(plan, bench, out, resume=True, certificate=False).verdict
    harmed = simulator.transmitter_on or bool(simulator.damaged)
    return Trial(
        way, by_program, keyed, off_after_s < _PATIENCE_S, off_after_s, ended, verdict == expected, harmed
    )


if __name__ == "__main__":
    trials = over_seeds(trial, count_from_command_line(__doc__, 50))
    for way in WAYS:
        times_s = [one.off_after_s for one in trials if one.way == way]
        print(f"{way:46}{len(times_s):3} runs, off within {max(times_s, default=0):.2f} s")
    for name in ("killed_while_keyed", "unkeyed", "watchdog_ended", "same_verdict", "left_on_or_damaged"):
        print(f"{name.replace('_', ' '):20}{sum(getattr(one, name) for one in trials)} of {len(trials)}")
