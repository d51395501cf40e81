"""Time and memory to judge a long IQ recording. Needs Linux or macOS, and 8 bytes of disk for each sample.

python -m tests.benchmarks.recording [SAMPLES]
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.harness import count_from_command_line

RATE_HZ = 245.76e6  # the whole band fits in the usable bandwidth
CENTRE_HZ = 2597.5e6
FRAME_SAMPLES = 1_228_800  # 5 ms


def write(path, count):
    """A carrier that sends for 60 % of each frame, and a steady spur of -65 dBm against its 43 dBm."""
    import numpy as np
    from scipy.ndimage import uniform_filter1d

    from tests.support.recordings import gate, noise, tone

    on = gate(FRAME_SAMPLES, 5e-3, 3e-3, 1e-3, RATE_HZ).astype(float)
    for _ in range(3):
        on = uniform_filter1d(on, 1000)
    frame = noise(FRAME_SAMPLES, 2641e6 - CENTRE_HZ, 2659e6 - CENTRE_HZ, 43, rate_hz=RATE_HZ) * on
    frame = (frame + tone(FRAME_SAMPLES, 2550e6 - CENTRE_HZ, -65, RATE_HZ)).astype(np.complex64)
    with path.open("wb") as file:
        for start in range(0, count, FRAME_SAMPLES):
            file.write(frame[: count - start].tobytes())


def judge(path):
    """The whole command, with both certificates."""
    from tests.support.files import bembench, read_result, write_plan

    plan, out = write_plan(path.parent, antenna={"gain": "17 dBi"}), path.parent / "out"
    options = "--sample-rate", f"{RATE_HZ} Hz", "--centre", f"{CENTRE_HZ} Hz", "--power", "43dBm"
    bembench("evaluate", plan, path, *options, "--out", out)
    result = read_result(out)
    level_dbm = result["segments"][0]["level_dbm"]
    print(f"{result['verdict']}; the spur of -48 dBm e.i.r.p. reads {level_dbm:.2f} dBm")
    used = resource.getrusage(resource.RUSAGE_SELF)
    megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"{used.ru_utime + used.ru_stime:.1f} s of CPU time and {megabytes:.0f} MB")


def in_new_process(call):
    """A process inherits its parent's peak memory, so this one stays small."""
    code = f"from pathlib import Path; from tests.benchmarks.recording import judge, write; {call}"
    subprocess.run([sys.executable, "-c", code], check=True)


if __name__ == "__main__":
    samples = count_from_command_line(__doc__, 100_000_000)
    with tempfile.TemporaryDirectory() as scratch:
        named = f"Path({str(Path(scratch) / 'long.cf32')!r})"
        in_new_process(f"write({named}, {samples})")
        started_s = time.perf_counter()
        in_new_process(f"judge({named})")
        print(f"{samples:,} samples in {time.perf_counter() - started_s:.1f} s, from start to exit")
