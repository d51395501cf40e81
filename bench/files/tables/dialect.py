"""How a table separates its cells and writes its numbers."""

import csv
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from bench.files.tables.cell_units import UNIT, split_unit
from bench.units import parse_number

SPACES = " "
_SEPARATORS = (";", "\t", "|", ",", SPACES)  # the first wins a tie: '1,5;2,5' also splits at commas
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*([ '’]\d{3}[\d.,]*)*|[.,]\d+)([eE][-+]?\d+)?")
_STARTS_AS_NUMBER = re.compile(r"[-+]?[.,]?\d")
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_ONE_COMMA = re.compile(r"[-+]?[\d ]*,\d+([eE][-+]?\d+)?")
_SPACE_BEFORE_UNIT = re.compile(rf"(?<=\d) (?={UNIT}(?!\S))")
_TELLS_NOTHING = re.compile(r"[2-9]|(?<=[0-9])0")
_NO_VALUE = {"", "na", "n/a", "#n/a", "null", "none", "-", "--", "---", "- - -"}


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_quantity(cell: str) -> bool:
    """A number, with or without a unit."""
    return is_number(split_unit(cell)[0])


def starts_as_number(cell: str) -> bool:
    return bool(_STARTS_AS_NUMBER.match(cell))


@dataclass(frozen=True)
class Dialect:
    separator: str = ","
    decimal_comma: bool = False

    def split(self, line: str) -> list[str]:
        """The cells, without padding or quotes, and without the empty ones at the end."""
        if self.separator == SPACES:
            line = line.replace('"', " ").strip()
            return (_SPACE_BEFORE_UNIT.sub("", line) if starts_as_number(line) else line).split()
        cells = line.split(self.separator)
        if '"' in line and len(line) < csv.field_size_limit():
            cells = next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def number(self, cell: str) -> float:
        """NaN for a cell with no value. Raises ValueError with the cause."""
        if self.decimal_comma:
            if _ONE_COMMA.fullmatch(cell) and " " not in cell:
                return float(cell.replace(",", "."))
            if "." in cell and _THOUSANDS_OR_DECIMALS.fullmatch(cell):
                raise ValueError(f"'{cell}' is ambiguous among numbers that have decimal commas")
        try:
            return parse_number(cell) if "_" in cell else float(cell)
        except ValueError:
            return math.nan if cell.lower() in _NO_VALUE else parse_number(cell)


def sniff(lines: Sequence[str]) -> Dialect:
    """The dialect of the rows of numbers. Headings are no guide: they hold commas and spaces of their own."""
    # Most rows differ only in their digits, of which only a leading zero tells anything.
    shapes = Counter(_TELLS_NOTHING.sub("1", "\n".join(lines)).split("\n"))
    candidates = [line for line in shapes if starts_as_number(line.lstrip('" \t,;|'))]
    rows = {
        separator: {line: cells for line in candidates if _is_row(cells := _without_units(line, separator))}
        for separator in _SEPARATORS
    }
    counts = {separator: sum(shapes[line] for line in found) for separator, found in rows.items()}
    if not (most := max(counts.values())):
        return Dialect()
    separator = next(separator for separator, count in counts.items() if count > most / 2)
    return Dialect(separator, _has_decimal_commas(list(rows[separator].values())))


def _without_units(line: str, separator: str) -> list[str]:
    return [split_unit(cell)[0] for cell in Dialect(separator).split(line)]


def _is_row(cells: list[str]) -> bool:
    numbers = [cell for cell in cells if starts_as_number(cell)]
    # A column of times or remarks is allowed, but half of a number is not.
    return sum(map(is_number, numbers)) >= 2 and is_number(next(cell for cell in cells if cell))


def _has_decimal_commas(rows: list[list[str]]) -> bool:
    # '2,640' proves nothing as a frequency, but no level, loss or gain runs into thousands.
    return any(
        _ONE_COMMA.fullmatch(cell)
        and (not _THOUSANDS_OR_DECIMALS.fullmatch(cell) or cell[0] == "-" or 0 < index == len(cells) - 1)
        for cells in rows
        for index, cell in enumerate(cells)
    )
