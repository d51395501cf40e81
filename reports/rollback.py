"""Change several files of a folder so that either all of them change or none does."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from bench.errors import InputError
from bench.record.folder import LOCK, LOG
from bench.record.record import JOURNAL
from reports.files import write_atomically

_NEVER_REWRITTEN = ("inputs", "traces", JOURNAL, LOG, LOCK)


def _files(folder: Path) -> list[Path]:
    entries = [entry for entry in folder.iterdir() if entry.name not in _NEVER_REWRITTEN]
    return [file for entry in entries for file in (entry, *entry.glob("*")) if file.is_file()]


@contextmanager
def rolled_back_on_failure(folder: Path, names: list[str]) -> Iterator[None]:
    """On Windows a file that is open elsewhere cannot be replaced, and half a change looks like tampering."""
    before = set(_files(folder))
    contents = {folder / name: (folder / name).read_bytes() for name in names if folder / name in before}
    try:
        yield
    except BaseException:
        with suppress(OSError, InputError):  # the copies of earlier files go only once those are back
            for file, content in contents.items():
                if not file.is_file() or file.read_bytes() != content:
                    write_atomically(file, content)
            for file in set(_files(folder)) - before:
                file.unlink()
        raise
