"""Siglent SSA and SVA analysers, and Keysight's N934xC handhelds, which have the same layout."""

from dataclasses import replace

from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, Line, spelling
from bench.files.tables.header import FileHeader, entries
from bench.files.traces.levels import unit_name
from bench.files.traces.settings import MATHS, ZERO_SPAN, check_count, with_settings
from bench.files.traces.trace_file import TraceFile

_OF_ONE_TRACE = ("tracename", "tracetype", "tracedetector", "tracedata")


def is_ssa(data_file: DataFile) -> bool:
    return data_file.starts_a_line("machine mod(ule|el)")


def read_ssa(data_file: DataFile) -> list[TraceFile]:
    """A Siglent's sweep time has no unit in the file, so it is left unstated."""
    traces = []
    shared: list[Line] = []
    for lines, rows in data_file.blocks():
        if not lines or lines[-1].key != "tracedata":
            raise data_file.error(
                "these rows do not follow a 'Trace Data' line", EXPORT_AGAIN, rows.first_line
            )
        shared = shared or [line for line in lines if line.key not in _OF_ONE_TRACE]
        own = lines[max((at for at, line in enumerate(lines) if line.key == "tracename"), default=0) :]
        header = FileHeader(data_file, entries(data_file, shared + own))
        frequency_hz, levels = rows.numbers([0, 1], 2)
        check_count(data_file, header.number("numberofpoints"), len(levels), rows.first_line)
        if not header.entry("yaxisunit"):
            raise data_file.error("the header has no 'Y Axis Unit'", EXPORT_AGAIN)
        start_hz = header.number("startfrequency")
        model = header.text("machinemodule", "machinemodel")
        trace = TraceFile(
            path=data_file.path,
            format="Keysight N934xC CSV" if model.upper().startswith("N9") else "Siglent SSA CSV",
            name=header.text("tracename") or "Trace A",
            frequency_hz=frequency_hz,
            levels=levels,
            unit=unit_name(header.text("yaxisunit")),
            instrument=model or None,
            obstacle=ZERO_SPAN
            if start_hz is not None and start_hz == header.number("stopfrequency")
            else None,
        )
        trace = with_settings(trace, header)
        # Maths writes to the trace that is named as Z, and leaves the others as measured.
        result = spelling(header.text("tracevariablez"))
        if (
            trace.obstacle is MATHS
            and result not in ("", spelling(trace.name))
            and not header.is_on("normalize")
        ):
            trace = replace(trace, obstacle=None)
        if spelling(header.text("tracetype")) != "blank":
            traces.append(trace)
    last = data_file.parts[-1]
    if isinstance(last, Line) and last.key in ("tracedata", "tracedetector"):
        raise data_file.error("a trace has no rows, so the file is cut short", EXPORT_AGAIN, last.number)
    return traces
