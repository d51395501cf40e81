"""Keysight and Agilent: X-series, FieldFox and ESA."""

import math
import re
from dataclasses import replace

from bench.files.tables.columns import FREQUENCY_UNITS_HZ, TIME_UNITS
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, Line, spelling
from bench.files.tables.fieldfox import fieldfox_tables
from bench.files.tables.header import FileHeader, HeaderLine, entries
from bench.files.tables.rows import Rows, check_width
from bench.files.tables.table import in_hertz
from bench.files.traces.levels import unit_name
from bench.files.traces.plain import table_traces, trace_table
from bench.files.traces.settings import (
    SIX_DB_OVER_3DB_WIDTH,
    ZERO_SPAN,
    check_count,
    other_measurement,
    with_settings,
)
from bench.files.traces.trace_file import TraceFile
from bench.files.traces.vocabulary import averaging_for
from bench.rf.trace import Averaging, Detector

_FIRMWARE = re.compile(r"[A-Z]\.\d+\.\d+.*", re.IGNORECASE)
_Y_UNIT = ("yaxisunits", "yaxisunit")
_OTHER_RESULTS = ("measresult", "signallist", "peaktable", "markertable", "scantable", "limit")
_MODEL = re.compile(r"!\s*model\s+(\S+)", re.IGNORECASE)


def is_x_series(data_file: DataFile) -> bool:
    alone = r'[ ",;\t]*$'
    return data_file.starts_a_line(f"(alltrace|swept sa|emi:fscan|measresult|signallist){alone}") or (
        data_file.starts_a_line(f"data{alone}") and data_file.starts_a_line("y axis units")
    )


def read_x_series(data_file: DataFile) -> list[TraceFile]:
    top = data_file.lines[:6]
    if other := next((line for line in top[:2] if line.key in _OTHER_RESULTS), None):
        raise other_measurement(data_file, other.cells[0])
    shared, blocks = _header_and_blocks(data_file)
    traces = []
    for own, rows in blocks:
        traces += _x_series_traces(FileHeader(data_file, [*shared, *own]), rows, top)
    return traces


def _x_series_traces(header: FileHeader, rows: Rows, top: list[Line]) -> list[TraceFile]:
    data_file = header.data_file
    emi_scan = any(line.key == "emifscan" for line in top)
    x_unit = header.text("xaxisunits", "xaxisunit").lower() or ("hz" if emi_scan else "")
    if not header.entry(*_Y_UNIT) or x_unit not in (*FREQUENCY_UNITS_HZ, *TIME_UNITS):
        raise data_file.error(
            "'X Axis Units' and 'Y Axis Units' do not describe a spectrum",
            "Save the data of a Swept SA trace, not measurement results.",
        )
    names = header.entry("tracename")
    count = len(names.values) if names else len(rows.first_cells) - 1
    check_width(data_file.path, count + 1)
    frequencies, *columns = rows.numbers(range(count + 1), count + 1)
    stated = header.number("numberofpoints")
    if stated is None and len(header.every("scanpoints")) == 1:
        stated = header.number("scanpoints")
    check_count(data_file, stated, len(frequencies), rows.first_line)
    model = next((line.cells[1] for line in top if line.cells[1:] and _FIRMWARE.match(line.cells[0])), None)
    at_6db = emi_scan and not header.entry("rbwfilterbw")
    traces = []
    for column, levels in enumerate(columns):
        number = header.text("trace", column=column) or column + 1
        trace = TraceFile(
            path=data_file.path,
            format="Keysight X-series CSV",
            name=header.text("tracename", column=column) or f"Trace{number}",
            frequency_hz=in_hertz(frequencies, FREQUENCY_UNITS_HZ.get(x_unit, 1.0)),
            levels=levels,
            unit=unit_name(header.text(*_Y_UNIT, column=column)),
            instrument=model,
            rbw_over_3db_width=SIX_DB_OVER_3DB_WIDTH if at_6db else 1.0,
            obstacle=ZERO_SPAN if x_unit in TIME_UNITS else None,
        )
        trace = with_settings(trace, header, column=column, bare_time_unit="s")
        # With its average detector, an X-series analyser has no video filter in the signal's way.
        traces.append(replace(trace, vbw_hz=None) if trace.detector == Detector.RMS else trace)
    return traces


def _header_and_blocks(data_file: DataFile) -> tuple[list[HeaderLine], list[tuple[list[HeaderLine], Rows]]]:
    """The settings above DATA, and each run of rows after it with the settings that are its own."""
    marker = next((line.number for line in data_file.lines if line.key == "data"), math.inf)
    shared = list(entries(data_file, (line for line in data_file.lines if line.number < marker)))
    blocks: list[tuple[list[HeaderLine], Rows]] = []
    for lines, rows in data_file.blocks():
        if rows.first_line < marker:
            shared += _scan_ranges(lines, rows)
            continue
        own = [line for line in lines if line.number > marker]
        stray = next((line for line in own if not line.key[:3].isalpha() or line.key == "nan"), None)
        if blocks and not any(line.key in ("trace", "tracename") for line in own):
            stray = own[0]
        if stray:
            problem = f"'{stray.text[:60]}' interrupts the rows of numbers"
            raise data_file.error(problem, EXPORT_AGAIN, stray.number)
        blocks.append((list(entries(data_file, own)), rows))
    last = data_file.parts[-1]
    if not blocks or (isinstance(last, Line) and last.key in ("trace", "detector")):
        raise data_file.error("no rows follow a DATA line, so the file is cut short or damaged", EXPORT_AGAIN)
    return shared, blocks


def _scan_ranges(lines: list[Line], rows: Rows) -> list[HeaderLine]:
    """An EMI scan gives its settings as a table, with a row for each range."""
    if not lines or "scanpoints" not in map(spelling, lines[-1].cells):
        return []
    return [
        HeaderLine(rows.first_line, name, (cell,))
        for row in rows.text[rows.start : rows.stop].split("\n")
        for name, cell in zip(lines[-1].cells, rows.dialect.split(row), strict=False)
    ]


def read_fieldfox(data_file: DataFile) -> list[TraceFile]:
    model = next(
        (found[1] for line in data_file.lines if (found := _MODEL.match(" ".join(line.cells)))), None
    )
    traces = []
    for table in fieldfox_tables(data_file):
        if any(re.fullmatch(r"s\d\d", word) for column in table.columns for word in column.words):
            raise data_file.error(
                "this file holds S-parameters from the network analyser mode, and no spectrum",
                "Name it as a loss in the bench file, or save a trace in SA mode.",
                table.heading_line,
            )
        if not all(column.says("blank") for column in table.columns[1:]):
            traces += table_traces(table, "Keysight FieldFox CSV")
    return [_with_mode_from_name(replace(trace, instrument=model)) for trace in traces]


def _with_mode_from_name(trace: TraceFile) -> TraceFile:
    mode = re.sub(r"^(rt)?sa\d*", "", spelling(trace.name))
    return replace(trace, averaging=averaging_for(mode, Averaging.UNKNOWN))


def is_esa(data_file: DataFile) -> bool:
    return data_file.starts_a_line("num points:") and data_file.starts_a_line("resolution bandwidth:")


def read_esa(data_file: DataFile) -> list[TraceFile]:
    return table_traces(trace_table(data_file), "Agilent ESA CSV")
