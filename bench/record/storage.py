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
_AS_SENT = np.dtype([("frequency_hz", "<f8"), ("level_dbm", "<f4")])  # an analyser sends single precision
_SINGLE = "; levels in single precision"  # as analysers send them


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
    """Exact either way: CSV for anyone to open, or NumPy's smaller format."""
    single = np.array_equal(columns[-1], columns[-1].astype(np.float32))
    if suffix == ".npy":
        buffer, as_sent = io.BytesIO(), single and len(columns) == len(_AS_SENT.descr)
        np.save(
            buffer, np.rec.fromarrays(list(columns), _AS_SENT) if as_sent else columns, allow_pickle=False
        )
        return buffer.getvalue()
    # Nine digits give a single-precision number back exactly.
    texts = [
        [repr(value).removesuffix(".0") for value in column]
        for column in columns[: -1 if single else None].tolist()
    ]
    texts += [[f"{value:.9g}" for value in columns[-1].tolist()]] if single else []
    rows = map(",".join, zip(*texts, strict=True))
    return "\n".join([f"# {title}{_SINGLE * single}", ",".join(headings), *rows, ""]).encode()


def _read_csv(path: Path) -> Floats:
    with path.open(encoding="utf-8") as file:
        single = file.readline().rstrip().endswith(_SINGLE)
        table = np.loadtxt(file, delimiter=",", skiprows=1, ndmin=2).T
    if single and table.size:
        with np.errstate(over="ignore"):
            table[-1] = table[-1].astype(np.float32)
    return table


def _read_npy(path: Path) -> Floats:
    # Mapping first checks the stated shape against the file's size.
    stored = np.lib.format.open_memmap(path, mode="r")
    return np.array(
        [stored[name] for name in stored.dtype.names] if stored.dtype.names else stored, dtype=float
    )


def read_table(path: Path, column_count: int) -> Floats:
    try:
        table = _read_npy(path) if path.suffix == ".npy" else _read_csv(path)
    except (OSError, ValueError, TypeError, EOFError) as error:
        raise InputError(f"cannot be read ({error})", file=path, remedy=DAMAGED) from None
    if table.ndim != 2 or len(table) != column_count or not table.size or not np.isfinite(table).all():
        raise InputError("is not the table that the record describes", file=path, remedy=DAMAGED)
    return table
