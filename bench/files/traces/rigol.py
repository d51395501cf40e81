"""Rigol DSA800, which writes the unit after each number and no settings at all."""

import re

from bench.files.tables.columns import FREQUENCY_UNITS_HZ, TIME_UNITS
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, Line
from bench.files.tables.dialect import is_number
from bench.files.tables.rows import Rows
from bench.files.tables.table import in_hertz
from bench.files.traces.levels import unit_name
from bench.files.traces.settings import ZERO_SPAN
from bench.files.traces.trace_file import TraceFile


def is_dsa(data_file: DataFile) -> bool:
    return data_file.starts_a_line(r'(freq|time)(?:[ "]*[,;\t]){2}[ "]*amp')


def read_dsa(data_file: DataFile) -> list[TraceFile]:
    traces: list[TraceFile] = []
    for lines, rows in data_file.blocks():
        if not lines or lines[-1].key not in ("freq", "time"):
            if not traces and rows.line_count == 1:
                continue  # a date above the table
            raise data_file.error("these rows do not follow a 'Freq' heading", EXPORT_AGAIN, rows.first_line)
        names = [cell for line in lines[-2:-1] for cell in line.cells if cell]
        traces += _side_by_side(data_file, rows, names)
    last = data_file.parts[-1]
    if isinstance(last, Line) and (not traces or last.text[:1].isdigit()):
        raise data_file.error("the file is cut short", EXPORT_AGAIN, last.number)
    return traces


def _side_by_side(data_file: DataFile, rows: Rows, names: list[str]) -> list[TraceFile]:
    cells = rows.first_cells
    numbered = [at for at, cell in enumerate(cells[:-1]) if is_number(cell)]
    units = [cells[at + 1] for at in numbered]
    axes = {unit.lower() for unit in units[::2]}
    if not units or len(units) % 2 or not axes <= {*FREQUENCY_UNITS_HZ, *TIME_UNITS}:
        raise data_file.error("the row is not 'frequency, unit, level, unit'", EXPORT_AGAIN, rows.first_line)
    values = rows.numbers(numbered, len(cells))
    written = re.findall(r'[,;\t][ "]*([A-Za-z]+)', rows.text[rows.start : rows.stop])
    if [unit.lower() for unit in written] != [unit.lower() for unit in units] * len(values[0]):
        raise data_file.error(
            "the rows do not all have the units of the first, so the file is cut short or edited",
            EXPORT_AGAIN,
            rows.first_line,
        )
    return [
        TraceFile(
            path=data_file.path,
            format="Rigol DSA CSV",
            name=names[at // 2] if at // 2 < len(names) else f"Trace{at // 2 + 1}",
            frequency_hz=in_hertz(values[at], FREQUENCY_UNITS_HZ.get(units[at].lower(), 1.0)),
            levels=values[at + 1],
            unit=unit_name(units[at + 1]),
            obstacle=ZERO_SPAN if units[at].lower() in TIME_UNITS else None,
        )
        for at in range(0, len(units), 2)
    ]
