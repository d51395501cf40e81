"""The settings that stand above a table, as keys with values."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from bench.files.tables.data_file import DataFile, Line, spelling
from bench.files.tables.dialect import SPACES, starts_as_number
from bench.units import Dimension

_KEY_AND_VALUE = re.compile(r"([^:=]+)[:=]\s*(\S.*)|\W*(rbw|vbw)\s+(\d.*)", re.IGNORECASE)
_UNIT_IN_KEY = re.compile(r"(.*)[(\[](\w+)[)\]]\W*")
_NUMBER_AND_UNIT = re.compile(r"(.*[\d.])\s*([a-zA-Z]*)")
_UNIT_SPELLINGS = {"sec": "s"}
_OFF = {"", "0", "off", "no", "none", "false", "disabled", "na"}


@dataclass(frozen=True)
class HeaderLine:
    line: int
    name: str
    values: tuple[str, ...]
    unit: str = ""  # where the key has it, as in 'RBW (Hz)'


def entries(data_file: DataFile, lines: Iterable[Line], cells: slice = slice(None)) -> Iterator[HeaderLine]:
    """Takes 'key,value,unit' as well as 'key: value' and 'key = value'."""
    for line in lines:
        row = (line.text,) if data_file.dialect.separator == SPACES else line.cells[cells]
        row = tuple(cell for cell in row if cell)
        if row and not _KEY_AND_VALUE.fullmatch(row[0][:200]):
            yield _entry(line.number, row[0], row[1:])
        for cell in row:
            if pair := _KEY_AND_VALUE.fullmatch(cell[:200]):
                yield _entry(line.number, pair[1] or pair[3], (pair[2] or pair[4],))


def _entry(line: int, key: str, values: tuple[str, ...]) -> HeaderLine:
    with_unit = _UNIT_IN_KEY.fullmatch(key[:200])
    name, unit = with_unit.groups() if with_unit else (key, "")
    return HeaderLine(line, name.strip("#!%/: "), values, unit)


class FileHeader:
    """Keys are looked up by `spelling`. Of a repeated key the last one counts."""

    def __init__(self, data_file: DataFile, found: Iterable[HeaderLine]) -> None:
        self.data_file = data_file
        self._entries: dict[str, list[HeaderLine]] = {}
        for entry in found:
            if entry.values:
                self._entries.setdefault(spelling(entry.name), []).append(entry)

    def every(self, *keys: str) -> list[HeaderLine]:
        return [entry for key in keys for entry in self._entries.get(key, [])]

    def entry(self, *keys: str) -> HeaderLine | None:
        return next((self._entries[key][-1] for key in keys if key in self._entries), None)

    def text(self, *keys: str, column: int = 0) -> str:
        """The value, or the one for a trace's column where the line has one for each."""
        entry = self.entry(*keys)
        if not entry or 1 < len(entry.values) <= column:
            return ""
        return entry.values[min(column, len(entry.values) - 1)]

    def is_on(self, *keys: str, column: int = 0) -> bool:
        return any(spelling(self.text(key, column=column)) not in _OFF for key in keys)

    def number(self, *keys: str) -> float | None:
        """None where the key is absent or holds a word, such as 'Auto'."""
        entry = self.entry(*keys)
        return next((number for number, _ in self._numbers(entry)), None) if entry else None

    def quantity(self, dimension: Dimension, *keys: str, default_unit: str = "") -> float | None:
        entry = self.entry(*keys)
        return next(self.quantities(dimension, entry, default_unit), None) if entry else None

    def quantities(self, dimension: Dimension, entry: HeaderLine, default_unit: str) -> Iterator[float]:
        """The line's numbers in the base unit. Those without a unit of this dimension are left out."""
        for number, unit in self._numbers(entry):
            unit = _UNIT_SPELLINGS.get(unit.lower(), unit)
            if unit.lower() in ("", "auto", "manual", "man"):
                unit = entry.unit or default_unit
            try:
                yield dimension.parse(f"{number!r} {unit}")
            except ValueError:
                continue

    def _numbers(self, entry: HeaderLine) -> Iterator[tuple[float, str]]:
        for at, value in enumerate(entry.values):
            if not starts_as_number(value):
                continue
            parts = _NUMBER_AND_UNIT.fullmatch(re.sub(r"\s*\(.*", "", value[:200]))
            try:
                number = self.data_file.dialect.number(parts[1] if parts else value)
            except ValueError as error:
                raise self.data_file.error(str(error), f"Correct '{entry.name}'.", entry.line) from None
            if math.isfinite(number):
                later = (cell for cell in entry.values[at + 1 :] if not starts_as_number(cell))
                yield number, (parts and parts[2]) or next(later, "")
