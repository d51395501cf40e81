"""The wrapper that Keysight FieldFox puts around spectra and network data alike."""

import re
from itertools import pairwise

from bench.files.tables.columns import Column
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, Line
from bench.files.tables.table import Table

_UNIT = re.compile(r"!\s*(freq|data|time|dist\w*)\s+unit\s*(.*)", re.IGNORECASE)
_NAMES = re.compile(r"!\s*data\s+(?!unit\b)", re.IGNORECASE)


def is_fieldfox(data_file: DataFile) -> bool:
    return data_file.starts_a_line(r"!\s*data\s+unit") and data_file.starts_a_line(r"begin\b")


def fieldfox_tables(data_file: DataFile) -> list[Table]:
    """One table for each BEGIN and END, with the units written into the headings."""
    tables = []
    following = {rows: line for rows, line in pairwise(data_file.parts) if isinstance(line, Line)}
    for lines, rows in data_file.blocks():
        after = following.get(rows)
        if after is None or after.key != "end":
            line = after.number if after else None
            raise data_file.error(
                "the rows do not run up to END, so the file is damaged or cut short", EXPORT_AGAIN, line
            )
        names = next((line for line in reversed(lines) if line.cells and _NAMES.match(line.cells[0])), None)
        if names is None or lines[-1].key != "begin":
            raise data_file.error(
                "these rows lack their '! DATA' or BEGIN line", EXPORT_AGAIN, rows.first_line
            )
        units = {
            found[1].lower() == "data": found[2]
            for line in lines
            if (found := _UNIT.fullmatch(" ".join(line.cells)))
        }
        columns = tuple(
            Column.headed(index, f"{_NAMES.sub('', name)} ({units.get(index > 0, '')})")
            for index, name in enumerate(names.cells)
        )
        tables.append(Table(data_file, columns, names.number, (rows,), tuple(lines)))
    if not tables or data_file.lines[-1].key == "begin":
        raise data_file.error("no rows follow BEGIN, so the file is cut short", EXPORT_AGAIN)
    return tables
