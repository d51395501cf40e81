"""Samples as a table of I and Q. It is parsed once, in pieces, into a temporary file of numbers."""

import io
import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from bench.errors import InputError
from bench.files.recordings.recording import COPY_AGAIN, Layout, Recording
from bench.files.tables.dialect import SPACES, Dialect, is_number, sniff
from bench.files.tables.rows import Rows
from bench.files.text import wide_encoding
from bench.units import plain_signs

_PIECE_LENGTH = 2_000_000
_I_AND_Q = [
    re.compile(rf"\W*({names})([ _-]?(data|samples?|part))?\W*(v|volts?)?\W*", re.IGNORECASE)
    for names in ("i|re|real|in[ _-]?phase", "q|im|imag|imaginary|quadrature")
]
# A spreadsheet's error, such as #DIV/0! or #N/A in any language, starts like a comment and is a lost sample.
_FAILED_CELL = r"#(?:[¡¿]?[^\W\da-z][^\s,;a-z]*[!?]|N/[AD]|NV|#{2,})"
_CELL = rf"(?:[-+]?[.,]?\d[-+.\deE]*|{_FAILED_CELL})"
_FAILED_ROW = rf"{_FAILED_CELL}(?:[ \t]*[,;|]|[ \t]+{_CELL}[ \t\r]*$)"
_COMMENT = re.compile(rf"^[ \t]*(?!{_FAILED_ROW})(?:[#!%]|//).*", re.MULTILINE)
_HEADINGS = "Give two columns, headed I and Q."


@dataclass(frozen=True)
class _Table:
    dialect: Dialect
    lines_above: int
    width: int
    headed_columns: tuple[int, int] | None


def _encoding(head: bytes) -> str:
    return wide_encoding(head) or "utf-8-sig"


def _table(head: bytes) -> _Table | None:
    text = plain_signs(head.decode(_encoding(head), "replace"))
    lines = re.split(r"\r\n?|\n", text)[:1000]
    dialect, columns, width = sniff([line[:2000] for line in lines]), None, 0
    for number, line in enumerate(lines):
        cells = dialect.split(line)
        numbers = sum(map(is_number, cells))
        # Under headings, a row with one number is a damaged sample, and no title.
        is_row = (
            numbers >= 1 or re.match(_FAILED_ROW, line) if columns else numbers >= 2 and is_number(cells[0])
        )
        if is_row and not _COMMENT.match(line):
            return _Table(dialect, number, max(width, len(cells)), columns)
        if dialect.separator == SPACES:
            cells = dialect.split(re.sub(r"[(\[].*?[)\]]|^\W+", "", line))
        found = [[at for at, cell in enumerate(cells) if name.fullmatch(cell)] for name in _I_AND_Q]
        # A network analyser's table has real and imaginary parts too.
        if len(found[0]) == len(found[1]) == 1 and not re.search("freq|hz", line, re.IGNORECASE):
            columns, width = (found[0][0], found[1][0]), len(cells)
    return None


def has_iq_headings(head: bytes) -> bool:
    table = _table(head)
    return bool(table and table.headed_columns)


def open_text(path: Path, stream: BinaryIO, head: bytes, open_files: ExitStack) -> Recording:
    table = _table(head)
    if table is None or not (table.headed_columns or table.width == 2):
        raise InputError("this is no table of I and Q", file=path, remedy=_HEADINGS)
    parsed = open_files.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    count, ascends = 0, True
    for rows in _pieces(path, stream, _encoding(head), table):
        pairs = rows.numbers(table.headed_columns or (0, 1), table.width).T
        if not (finite := np.isfinite(pairs).all(axis=1)).all():
            place = f"sample {count + int(finite.argmin()) + 1}"
            raise InputError("I or Q has no value", file=path, place=place, remedy=COPY_AGAIN)
        ascends &= bool((np.diff(pairs[:, 0]) > 0).all())
        count += len(pairs)
        parsed.write(pairs.astype("<f8").tobytes())
    if ascends and not table.headed_columns:
        problem = "the first column only rises, so it is a frequency or a time, and not I"
        raise InputError(problem, file=path, remedy=_HEADINGS)
    return Recording(path, "I,Q text", Layout(parsed, np.dtype("<f8"), count), (path,))


def _pieces(path: Path, stream: BinaryIO, encoding: str, table: _Table) -> Iterator[Rows]:
    stream.seek(0)
    with io.TextIOWrapper(stream, encoding, errors="replace") as reader:
        for _ in range(table.lines_above):
            reader.readline()
        line = table.lines_above + 1
        while piece := reader.read(_PIECE_LENGTH) + reader.readline(_PIECE_LENGTH):
            text = _COMMENT.sub("", plain_signs(piece)).rstrip("\x00\x1a")
            if text.strip(' \n\t,;"|'):
                yield Rows(path, table.dialect, text, 0, len(text), line)
            line += piece.count("\n")
