"""The instruments that saved files name in their headers, read from the record's own copies."""

from functools import lru_cache
from pathlib import Path

from bench.errors import InputError
from bench.record.entries import Sweep
from bench.record.record import Record
from bench.record.storage import inside
from reports.integrity.checksums import hash_of


@lru_cache(maxsize=256)
def _named_in(file: Path, sha256: str) -> str | None:
    """The hash is only the cache's key: a long trace is slow to read, and `verify` asks twice."""
    from bench.files.traces import read_all_traces

    try:
        names = (" ".join((trace.instrument or "").split()) for trace in read_all_traces(file))
    except InputError:  # a sphere, which names no instrument
        return None
    return next(filter(None, names), None)


def saved_instruments(record: Record) -> dict[str | None, list[str]]:
    """The saved files by instrument. Those that name none are under None."""
    files: dict[str | None, list[str]] = {}
    has_traces = bool(record.all(Sweep))
    for key, name in record.header.inputs.items():
        if key.startswith("saved:"):
            file = inside(record.folder, name)
            files.setdefault(_named_in(file, hash_of(file)) if has_traces else None, []).append(file.name)
    for sweep in record.all(Sweep):
        if sweep.recording:
            files.setdefault(sweep.recording.instrument, []).append(sweep.source or sweep.file)
    return files
