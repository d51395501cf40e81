"""Tektronix RSA and SignalVu: the Spectrum and EMC-EMI exports."""

import math
import re
from dataclasses import replace
from itertools import pairwise

from bench.files.tables.columns import FREQUENCY_UNITS_HZ, TIME_UNITS
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, Line, spelling
from bench.files.tables.header import FileHeader, entries
from bench.files.tables.rows import Rows
from bench.files.tables.table import in_hertz
from bench.files.traces.levels import unit_name
from bench.files.traces.settings import (
    DETECTOR_KEYS,
    MATHS,
    MODE_KEYS,
    SIX_DB_OVER_3DB_WIDTH,
    ZERO_SPAN,
    check_count,
    with_settings,
)
from bench.files.traces.trace_file import TraceFile
from bench.rf.trace import Floats
from bench.units import FREQUENCY

Section = tuple[str, list[Line]]


def is_rsa(data_file: DataFile) -> bool:
    return data_file.starts_a_line(r"\[(global parameters|traces)\]")


def read_rsa(data_file: DataFile) -> list[TraceFile]:
    sections = _sections(data_file.lines)
    shared = [
        line
        for title, lines in sections
        if title in ("globalparameters", "parameters", "results", "traceparameters")
        for line in lines
        if line.key not in DETECTOR_KEYS + MODE_KEYS
    ]
    traces = []
    for above, rows in data_file.blocks():
        title, own = _sections(above)[-1]
        if title == "trace" and own:  # other rows are tables of results
            settings = shared + _own_parameters(sections, own[0].key)
            traces.append(_trace(FileHeader(data_file, entries(data_file, settings + own[1:])), own[0], rows))
    if not traces or len(traces) != sum(title == "trace" for title, _ in sections):
        raise data_file.error(
            "a [Trace] section or its rows are missing, so the file is cut short or holds no spectrum",
            "Export the results of the Spectrum display again.",
        )
    return traces


def _sections(lines: list[Line]) -> list[Section]:
    sections: list[Section] = [("", [])]
    for line in lines:
        if line.cells and line.cells[0].startswith("["):
            sections.append((line.key, []))
        else:
            sections[-1][1].append(line)
    return sections


def _own_parameters(sections: list[Section], name: str) -> list[Line]:
    own = []
    for title, lines in sections:
        if title == "traceparameters" and lines and lines[0].key == name:
            # An EMC scan's section goes on to list the detectors of every stage, used or not.
            own += [line for line in lines if line.key in ("detection", *MODE_KEYS)]
    if scan := re.fullmatch(r"scan(\d)", name):
        lines = [line for _, section in sections for line in section]
        own += [after for line, after in pairwise(lines) if line.key == f"scandetector{scan[1]}enabled"]
    return own


def _trace(header: FileHeader, name_line: Line, rows: Rows) -> TraceFile:
    data_file = header.data_file
    name, _, unit = (*name_line.cells, "", "", "")[:3]
    if not unit:
        raise data_file.error("the trace's unit is missing", EXPORT_AGAIN, name_line.number)
    first, second = rows.numbers([0, 1], 2)
    check_count(data_file, header.number("numberpoints"), len(first), rows.first_line)
    start = header.entry("xstart")
    x_unit = spelling(start.values[-1] if start else header.text("xunits"))
    timed = x_unit in (*TIME_UNITS, "seconds")
    if not timed and x_unit not in FREQUENCY_UNITS_HZ:
        raise data_file.error(
            "the trace has no axis of frequency", "Export the Spectrum display.", name_line.number
        )
    frequencies, levels = (second, first) if start else (first, second)
    frequency_hz = in_hertz(frequencies, FREQUENCY_UNITS_HZ.get(x_unit, 1.0))
    if start and not timed:
        _check_axis(header, frequency_hz, rows.first_line)
    trace = TraceFile(
        path=data_file.path,
        format="Tektronix RSA CSV",
        name=name,
        frequency_hz=frequency_hz,
        levels=levels,
        unit=unit_name(unit),
        rbw_over_3db_width=SIX_DB_OVER_3DB_WIDTH if data_file.starts_a_line("emc") else 1.0,
        obstacle=ZERO_SPAN if timed else MATHS if "math" in name.lower() else None,
    )
    trace = with_settings(trace, header)
    vbw_hz = None
    if header.is_on("videobandwidthenable", "vbwenable"):  # the key is written twice, so take the narrower
        stated = [
            hz for entry in header.every("videobandwidth") for hz in header.quantities(FREQUENCY, entry, "Hz")
        ]
        vbw_hz = min((hz for hz in stated if hz > 0), default=None)
    return replace(trace, vbw_hz=vbw_hz)


def _check_axis(header: FileHeader, frequency_hz: Floats, line: int) -> None:
    """The order of the columns differs between measurements, so it is checked against the header."""
    start_hz, stop_hz = (header.quantity(FREQUENCY, key) for key in ("xstart", "xstop"))
    if start_hz is None or stop_hz is None:
        return
    step_hz = abs(stop_hz - start_hz) / max(1, len(frequency_hz) - 1)
    ends = ((frequency_hz.min(), start_hz), (frequency_hz.max(), stop_hz))
    if not all(math.isclose(found, stated, abs_tol=step_hz) for found, stated in ends):
        raise header.data_file.error(
            "the second column does not run from XStart to XStop, so the file is cut short or edited",
            EXPORT_AGAIN,
            line,
        )
