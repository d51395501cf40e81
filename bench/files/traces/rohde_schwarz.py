"""Rohde & Schwarz: the ASCII export of the bench analysers, and the CSV of the handhelds."""

import re
from dataclasses import replace

import numpy as np

from bench.files.tables.columns import FREQUENCY_UNITS_HZ, TIME_UNITS
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, Line, spelling
from bench.files.tables.header import FileHeader, HeaderLine, entries
from bench.files.tables.rows import Rows
from bench.files.tables.table import in_hertz
from bench.files.traces.levels import unit_name
from bench.files.traces.plain import table_traces, trace_table
from bench.files.traces.settings import (
    DETECTOR_KEYS,
    MODE_KEYS,
    SIX_DB_OVER_3DB_WIDTH,
    ZERO_SPAN,
    check_count,
    other_measurement,
    with_settings,
)
from bench.files.traces.trace_file import TraceFile
from bench.messages import note, warning
from bench.rf.trace import Averaging, Detector
from bench.units import FREQUENCY

_TRACE_KEY = re.compile(r"trace(\d*)")


def is_ascii_export(data_file: DataFile) -> bool:
    return data_file.starts_a_line(r'(x|y)-unit[ "]*[;,\t]') or (
        data_file.starts_a_line(r'type[ "]*[;,\t]') and data_file.starts_a_line(r'values[ "]*[;,\t]')
    )


def read_ascii_export(data_file: DataFile) -> list[TraceFile]:
    """Settings hold until they are stated again, but a trace never takes over another's detector or mode."""
    traces: list[TraceFile] = []
    stated: list[HeaderLine] = []
    for lines, rows in data_file.blocks():
        if len(rows.first_cells) > 3 and _is_list(data_file, rows):
            raise other_measurement(data_file, " ".join(_modes(data_file)) or "a list")
        keys = [line.key for line in lines]
        is_frame = "frame" in keys[-2:]
        if keys[-1:] != ["values"] and not is_frame:
            raise data_file.error("these rows do not follow a 'Values' line", EXPORT_AGAIN, rows.first_line)
        fresh = list(entries(data_file, _after_blank_traces(lines)))
        replaced = {spelling(entry.name) for entry in fresh}
        if any(map(_TRACE_KEY.fullmatch, replaced)):
            replaced |= {*DETECTOR_KEYS, *MODE_KEYS}
        stated = [entry for entry in stated if spelling(entry.name) not in replaced] + fresh
        header = FileHeader(data_file, stated)
        name = f"Frame {header.text('frame')}" if is_frame else _name(header, lines)
        trace = _trace(header, rows, name or f"Trace {len(traces) + 1}")
        if spelling(header.text(*MODE_KEYS)) != "blank":
            traces.append(replace(trace, is_frame=is_frame))
    last = data_file.parts[-1]
    if isinstance(last, Line) and last.key == "values":
        check_count(
            data_file, FileHeader(data_file, entries(data_file, [last])).number("values"), 0, last.number
        )
    if not traces and _modes(data_file)[1:] and "SPECTROGRAM" not in _modes(data_file):
        raise other_measurement(data_file, " ".join(_modes(data_file)))
    return _as_frames(FileHeader(data_file, stated), traces)


def _modes(data_file: DataFile) -> tuple[str, ...]:
    """The application, and then the measurement if it is not a plain sweep."""
    lines = (re.split(r"[;,\t]", line.text.replace('"', "")) for line in data_file.lines)
    return next((tuple(filter(None, cells[1:])) for cells in lines if spelling(cells[0]) == "mode"), ())


def _is_list(data_file: DataFile, rows: Rows) -> bool:
    """A list of results comes from a named measurement, or has words such as PASS in its rows."""
    return len(_modes(data_file)) > 1 or any(cell.isalpha() for cell in rows.first_cells)


def _as_frames(header: FileHeader, traces: list[TraceFile]) -> list[TraceFile]:
    """Each sweep of a spectrogram is a trace. The note shows what the first alone would hide."""
    frames = [trace for trace in traces if trace.is_frame]
    if len(frames) < (stated := header.number("frames") or 0):
        problem = f"the header states {stated:.0f} frames, but {len(frames)} follow, so the file is cut short"
        raise header.data_file.error(problem, EXPORT_AGAIN)
    if len(frames) < 2:
        return traces
    highest = max(frames, key=lambda frame: float(np.fmax.reduce(frame.levels)))
    level = f"{np.fmax.reduce(highest.levels):.4g} {highest.unit}"
    remark = note("file-frames", frames=len(frames), name=highest.name, level=level)
    return [replace(trace, findings=(*trace.findings, remark)) for trace in traces]


def _after_blank_traces(lines: list[Line]) -> list[Line]:
    """A blank trace has a mode but no rows, and its mode must not reach the next trace."""
    starts = [at for at, line in enumerate(lines) if _TRACE_KEY.fullmatch(line.key)]
    if len(starts) < 2:
        return lines
    return [
        line for at, line in enumerate(lines) if at >= starts[-1] or line.key not in MODE_KEYS + DETECTOR_KEYS
    ]


def _name(header: FileHeader, lines: list[Line]) -> str | None:
    for line in reversed(lines):
        if found := _TRACE_KEY.fullmatch(line.key):
            window = header.text("window")
            name = f"Trace {found[1] or ''.join(line.cells[1:2])}"
            return name if window in ("", "1") else f"Window {window} {name}"
    return None


def _trace(header: FileHeader, rows: Rows, name: str) -> TraceFile:
    data_file = header.data_file
    x_unit, y_unit = header.text("xunit").lower(), header.text("yunit")
    if not y_unit or x_unit not in (*FREQUENCY_UNITS_HZ, *TIME_UNITS):
        raise data_file.error(
            "'x-Unit' and 'y-Unit' do not describe a spectrum",
            "Export a swept trace with its header.",
            rows.first_line,
        )
    # Auto peak gives the maximum and then the minimum.
    width = 3 if len(rows.first_cells) > 2 else 2
    frequencies, levels, *minima = rows.numbers(range(width), width)
    check_count(data_file, header.number("values"), len(levels), rows.first_line)
    if minima and (minima[0] > levels).any():
        raise data_file.error(
            "the second level of a row is above the first, so they are not the extremes of one trace",
            "Export the traces one below the other, or one to a file.",
            rows.first_line,
        )
    receiver = spelling(header.text("mode")) == "receiver"  # its filters are specified at 6 dB
    trace = TraceFile(
        path=data_file.path,
        format="R&S ASCII export",
        name=name,
        frequency_hz=in_hertz(frequencies, FREQUENCY_UNITS_HZ.get(x_unit, 1.0)),
        levels=levels,
        unit=unit_name(y_unit),
        instrument=header.text("type") or None,
        rbw_over_3db_width=SIX_DB_OVER_3DB_WIDTH if receiver else 1.0,
        obstacle=ZERO_SPAN if x_unit in TIME_UNITS else None,
    )
    trace = with_settings(trace, header, bare_time_unit="s", detector_averages=Averaging.VOLTAGE)
    if trace.attenuation_db is not None:
        trace = replace(trace, attenuation_db=trace.attenuation_db + (header.number("elatt") or 0.0))
    if span_hz := _span_not_covered(trace, header):
        trace = replace(trace, findings=(*trace.findings, warning("file-part-of-span", span_hz=span_hz)))
    return trace


def is_handheld(data_file: DataFile) -> bool:
    return data_file.starts_a_line("trace detector") and data_file.starts_a_line("instrument")


def read_handheld(data_file: DataFile) -> list[TraceFile]:
    spectrogram = data_file.starts_a_line(r'meas mode[ ",;\t]+spectrogram')
    table = trace_table(data_file, first_run_only=spectrogram)
    traces = table_traces(table, "R&S FSH CSV")
    # The file states no count of points, so only its span shows that rows are missing.
    if span_hz := _span_not_covered(traces[0], FileHeader(data_file, entries(data_file, table.remarks))):
        raise data_file.error(
            f"the rows do not cover the span of {span_hz / 1e6:g} MHz, so the file is cut short or damaged",
            EXPORT_AGAIN,
        )
    if spectrogram and data_file.parts[-1] is not table.runs[0]:
        traces = [replace(trace, findings=(*trace.findings, warning("file-spectrogram"))) for trace in traces]
    # Auto peak saves its minima in a column of their own.
    maxima = [
        trace for trace in traces if not (trace.detector is Detector.PEAK and "min" in trace.name.lower())
    ]
    return maxima or traces


def _span_not_covered(trace: TraceFile, header: FileHeader) -> float | None:
    span_hz = header.quantity(FREQUENCY, "span", default_unit="Hz")
    frequency_hz = trace.frequency_hz[np.isfinite(trace.frequency_hz)]
    if not span_hz or not frequency_hz.size:
        return None
    covered_hz = float(frequency_hz.max()) - float(frequency_hz.min())
    step_hz = covered_hz / max(1, len(frequency_hz) - 1)
    return span_hz if covered_hz + 1.5 * step_hz < span_hz else None  # bin centres are a step short
