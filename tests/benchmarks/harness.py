"""What the seeded benchmarks share."""

import argparse
import multiprocessing
import os
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from unittest.mock import patch


def count_from_command_line(description: str, default: int) -> int:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("count", nargs="?", type=int, default=default)
    return parser.parse_args().count


def in_scratch(trial: Callable, seed: int):
    """Nothing cuts the power here, so nothing waits for the disk."""
    with patch("os.fsync", lambda _: None), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        return trial(seed, Path(folder))


def _take_a_core(cores) -> None:
    """A run and its simulator are two threads that take turns, which is quickest on one core."""
    os.sched_setaffinity(0, {cores.get()})


def over_seeds(trial: Callable, count: int, together: int = 4, pinned: bool = False) -> list:
    """`trial(seed, folder)` for each seed, on every core."""
    options = {}
    if pinned and hasattr(os, "sched_getaffinity"):
        cores = multiprocessing.SimpleQueue()
        for core in (allowed := os.sched_getaffinity(0)):
            cores.put(core)
        options = {"max_workers": len(allowed), "initializer": _take_a_core, "initargs": (cores,)}
    with ProcessPoolExecutor(**options) as pool:
        return list(pool.map(partial(in_scratch, trial), range(count), chunksize=together))
