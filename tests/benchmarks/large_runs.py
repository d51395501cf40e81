"""Time in software, memory and the size of the record, for the largest runs. Needs Linux or macOS.

python -m tests.benchmarks.large_runs
"""

import tempfile
import time
from pathlib import Path

from tests.benchmarks.bench_time import with_ports
from tests.benchmarks.speed import command
from tests.support.chambers import base_station_with_a_spur

STATIONS = {
    "base station in the chamber": base_station_with_a_spur,
    "8 ports": lambda: with_ports(8),
    "64 ports": lambda: with_ports(64),
}


def measure(name, station, folder):
    plan, bench, scenario = station.write(folder)
    out, started_s = folder / "out", time.perf_counter()
    memory_mb = command(
        folder, "run", plan, "--bench", bench, "--simulate", scenario, "--unattended", "--out", out
    )
    took_s = time.perf_counter() - started_s
    folder_mb = sum(file.stat().st_size for file in out.rglob("*") if file.is_file()) / 1e6
    pdf_mb = (out / "certificate.pdf").stat().st_size / 1e6
    print(
        f"{name:28}{took_s:6.1f} s{memory_mb:6.0f} MB of memory   folder {folder_mb:5.1f} MB, with a PDF of {pdf_mb:.1f} MB"
    )


if __name__ == "__main__":
    for name, build in STATIONS.items():
        with tempfile.TemporaryDirectory() as scratch:
            measure(name, build(), Path(scratch))
