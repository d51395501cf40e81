"""How a record's entries and numbers are laid on disk."""

import io
import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Annotated

import numpy as np
from pydantic import Field, TypeAdapter

from bench.errors import InputError
from bench.record.entries import Entry
from bench.rf.trace import Floats

DAMAGED = "Restore the record from a copy."


@cache
def _entries() -> TypeAdapter[Entry]:
    return TypeAdapter(Annotated[Entry, Field(discriminator="kind")])


def encode_entry(entry: Entry) -> bytes:
    return _entries().dump_json(entry) + b"\n"


def decode_entry(line: bytes) -> Entry:
    return _entries().validate_json(line)


def inside(folder: Path, name: str) -> Path:
    """The record's own file called `name`. A name or a link that leads out of the record is refused."""
    relative = PurePosixPath(name)
    path = folder.joinpath(*relative.parts)
    plain = not (relative.is_absolute() or ".." in relative.parts or set(name) & set("\\:\0"))
    if not (plain and path.resolve().is_relative_to(folder.resolve())):
        raise InputError(f"the record names '{name}', which is outside it", file=folder, remedy=DAMAGED)
    return path


def write_durably(path: Path, data: bytes, mode: str = "wb") -> None:
    """Return once the bytes would survive a power cut."""
    with path.open(mode) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def encode_table(suffix: str, columns: Floats, title: str, headings: Sequence[str]) -> bytes:
    """Exact either way: CSV for anyone to open, or NumPy's format where the original is kept beside it."""
    if suffix == ".npy":
        buffer = io.BytesIO()
        np.save(buffer, columns, allow_pickle=False)
        return buffer.getvalue()
    rows = (",".join(map(repr, row)) for row in columns.T.tolist())
    return "\n".join([f"# {title}", ",".join(headings), *rows, ""]).encode()


def read_table(path: Path, column_count: int) -> Floats:
    try:
        if path.suffix == ".npy":
            # Mapping first checks the stated shape against the file's size.
            table = np.array(np.lib.format.open_memmap(path, mode="r"), dtype=float)
        else:
            table = np.loadtxt(path, delimiter=",", skiprows=2, ndmin=2, encoding="utf-8").T
    except (OSError, ValueError, TypeError, EOFError) as error:
        raise InputError(f"cannot be read ({error})", file=path, remedy=DAMAGED) from None
    if table.ndim != 2 or len(table) != column_count or not table.size or not np.isfinite(table).all():
        raise InputError("is not the table that the record describes", file=path, remedy=DAMAGED)
    return table
