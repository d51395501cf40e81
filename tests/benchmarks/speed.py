"""Time in software: judging long traces, starting the command, and the demo. Needs Linux or macOS.

python -m tests.benchmarks.speed
"""

import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from bench.evaluation.evaluate import evaluate
from tests.support.files import CARRIER, gaussian_trace, judged, write_plan, write_trace

REPEATS = 5
RBW_HZ = 10e3


def median_s(work):
    times_s = []
    for _ in range(REPEATS):
        started_s = time.perf_counter()
        work()
        times_s.append(time.perf_counter() - started_s)
    return statistics.median(times_s)


def command(folder, *arguments):
    """Run it in a new process, and return its peak memory in MB."""
    # A process inherits its parent's peak, so a small one stands between.
    script = (
        "import resource, subprocess, sys;"
        "assert subprocess.run(sys.argv[1:], capture_output=True).returncode in (0, 1);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    line = [sys.executable, "-S", "-c", script, Path(sys.executable).with_name("bembench"), *arguments]
    done = subprocess.run(line, cwd=tempfile.mkdtemp(dir=folder), check=True, capture_output=True)
    return int(done.stdout) / (1e6 if sys.platform == "darwin" else 1e3)


def long_trace(folder, points):
    frequency_hz = np.linspace(2499e6, 2696e6, points)
    level_dbm = gaussian_trace(frequency_hz, RBW_HZ, [CARRIER], floor_dbm_per_mhz=-60)
    return write_trace(
        folder / f"{points}.csv", frequency_hz, level_dbm + np.random.default_rng(1).normal(0, 1, points)
    )


def main(folder):
    seconds = {}
    for points in (100_000, 1_000_000):
        file = long_trace(folder, points)
        record = judged(folder, [file]).record
        options = "--rbw", "10kHz", "--detector", "rms", "--out", "out", "--no-certificate"
        whole = partial(command, folder, "evaluate", write_plan(folder), file, *options)
        seconds[points] = median_s(partial(evaluate, record)), median_s(whole)
        judging_s, whole_s = seconds[points]
        print(f"{points:9,} points: judging {judging_s:.3f} s, command {whole_s:.2f} s and {whole():.0f} MB")
    judging, command_line = np.divide(*reversed(seconds.values()))
    print(f"ten times the points: judging {judging:.1f} times, whole command {command_line:.1f} times")
    for arguments in (["--help"], ["demo"], ["demo", "terminal-mobile"]):
        print(f"bembench {' '.join(arguments)}: {median_s(partial(command, folder, *arguments)):.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
