"""Keysight and Agilent: X-series, FieldFox and ESA."""

import re
from dataclasses import replace

from bench.files.tables.columns import FREQUENCY_UNITS_HZ, TIME_UNITS
from bench.files.tables.document import EXPORT_AGAIN, Document, Line, spelling
from bench.files.tables.fieldfox import fieldfox_tables
from bench.files.tables.header import Header, entries
from bench.files.tables.rows import MAX_COLUMNS, Rows
from bench.files.tables.table import in_hertz
from bench.files.traces.levels import unit_name
from bench.files.traces.plain import table_traces, trace_table
from bench.files.traces.settings import SIX_DB_OVER_3DB_WIDTH, ZERO_SPAN, check_count, with_settings
from bench.files.traces.trace_file import TraceFile
from bench.files.traces.vocabulary import averaging_for
from bench.rf.trace import Averaging, Detector

_FIRMWARE = re.compile(r"[A-Z]\.\d+\.\d+.*", re.IGNORECASE)
_Y_UNIT = ("yaxisunits", "yaxisunit")
_MODEL = re.compile(r"!\s*model\s+(\S+)", re.IGNORECASE)


def is_x_series(document: Document) -> bool:
    alone = r'[ ",;\t]*$'
    return document.starts_a_line(f"(alltrace|swept sa|emi:fscan){alone}") or (
        document.starts_a_line(f"data{alone}") and document.starts_a_line("y axis units")
    )


def read_x_series(document: Document) -> list[TraceFile]:
    lines, rows = _header_and_rows(document)
    header = Header(document, entries(document, lines))
    emi_scan = any(line.key == "emifscan" for line in lines[:6])
    x_unit = header.text("xaxisunits", "xaxisunit").lower() or ("hz" if emi_scan else "")
    if not header.entry(*_Y_UNIT) or x_unit not in (*FREQUENCY_UNITS_HZ, *TIME_UNITS):
        raise document.error(
            "'X Axis Units' and 'Y Axis Units' do not describe a spectrum",
            "Save the data of a Swept SA trace, not measurement results.",
        )
    names = header.entry("tracename")
    count = min(len(names.values) if names else len(rows.first_cells) - 1, MAX_COLUMNS)
    frequencies, *columns = rows.numbers(range(count + 1), count + 1)
    check_count(document, header.number("numberofpoints"), len(frequencies), rows.first_line)
    model = next(
        (line.cells[1] for line in lines[:6] if line.cells[1:] and _FIRMWARE.match(line.cells[0])), None
    )
    at_6db = emi_scan and not header.entry("rbwfilterbw")
    traces = []
    for column, levels in enumerate(columns):
        trace = TraceFile(
            path=document.path,
            format="Keysight X-series CSV",
            name=header.text("tracename", column=column) or f"Trace{column + 1}",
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


def _header_and_rows(document: Document) -> tuple[list[Line], Rows]:
    parts = document.parts
    marker = next(
        (at for at, part in enumerate(parts) if isinstance(part, Line) and part.key == "data"), len(parts)
    )
    after = parts[marker + 1 :]
    if not after or not isinstance(after[0], Rows):
        raise document.error("no rows follow a DATA line, so the file is cut short or damaged", EXPORT_AGAIN)
    if isinstance(stray := after[min(1, len(after) - 1)], Line) and any(
        isinstance(part, Rows) for part in after[1:]
    ):
        raise document.error(
            f"'{stray.text[:60]}' interrupts the rows of numbers", EXPORT_AGAIN, stray.number
        )
    return [part for part in parts[:marker] if isinstance(part, Line)], after[0]


def read_fieldfox(document: Document) -> list[TraceFile]:
    model = next((found[1] for line in document.lines if (found := _MODEL.match(" ".join(line.cells)))), None)
    traces = []
    for table in fieldfox_tables(document):
        if any(re.fullmatch(r"s\d\d", word) for column in table.columns for word in column.words):
            raise document.error(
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


def is_esa(document: Document) -> bool:
    return document.starts_a_line("num points:") and document.starts_a_line("resolution bandwidth:")


def read_esa(document: Document) -> list[TraceFile]:
    return table_traces(trace_table(document), "Agilent ESA CSV")
