"""Save traces as the makers' analysers do. The model's name says SIMULATED, as *IDN? does."""

import datetime
from collections.abc import Callable, Sequence

from bench.rf.trace import Averaging, Detector, Floats
from instruments.simulator.dialects.analysers.analyser import Analyser
from instruments.simulator.dialects.analysers.functions.disk import Disk
from instruments.simulator.scpi.commands import Action, Command, Setting
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import FLAG, Choice, Number, exactly

_UNITS = {"DBM": "dBm", "DBMV": "dBmV", "DBUV": "dBuV", "V": "V", "W": "W"}
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_RS_MODES = {
    "write": "CLR/WRITE",
    "average": "AVERAGE",
    Averaging.MAX_HOLD: "MAXHOLD",
    Averaging.MIN_HOLD: "MINHOLD",
    "view": "VIEW",
}
_RS_DETECTORS = {
    "auto peak": "AUTOPEAK",
    Detector.PEAK: "MAXPEAK",
    Detector.NEGATIVE_PEAK: "MINPEAK",
    Detector.SAMPLE: "SAMPLE",
    Detector.RMS: "RMS",
    Detector.VOLTAGE_AVERAGE: "AVERAGE",
}
_X_MODES = {
    "write": "Clearwrite",
    "average": "Average",
    Averaging.MAX_HOLD: "Maxhold",
    Averaging.MIN_HOLD: "Minhold",
}
_X_DETECTORS = {
    "normal": "Normal",
    "average": "Average",
    "CISPR": "RMS Average",
    Detector.PEAK: "Peak",
    Detector.NEGATIVE_PEAK: "NegPeak",
    Detector.SAMPLE: "Sample",
}
_X_AVERAGE_TYPES = {
    Detector.RMS: "Power(RMS)",
    Detector.LOG_AVERAGE: "LogPower(Video)",
    Detector.VOLTAGE_AVERAGE: "Voltage",
}
_X_FILTER_WIDTHS = {"DB3": "3dB", "DB6": "6dB", "NOIS": "Noise", "IMP": "Impulse"}


def _x_unit(analyser: Analyser) -> str:
    return "Hz" if analyser.span_hz else "s"


def _levels(analyser: Analyser, trace: int) -> Floats:
    return analyser.in_unit(analyser.trace_dbm(trace))


def _rohde_schwarz_header(analyser: Analyser) -> list[str]:
    settings, today = analyser.settings, datetime.date.today()
    quantities = [
        ("Center Freq", settings["centre_hz"], "Hz"),
        ("Freq Offset", settings["frequency_offset_hz"], "Hz"),
        ("Start", analyser.x_axis()[0], _x_unit(analyser)),
        ("Stop", analyser.x_axis()[-1], _x_unit(analyser)),
        ("Span", settings["span_hz"], "Hz"),
        ("Ref Level", settings["reference_dbm"], "dBm"),
        ("Level Offset", settings["offset_db"], "dB"),
        ("Rf Att", settings["attenuation_db"], "dB"),
        ("El Att", settings["electronic_db"] * settings["electronic_on"], "dB"),
        ("RBW", settings["rbw_hz"], "Hz"),
        ("VBW", settings["vbw_hz"], "Hz"),
        ("SWT", settings["sweep_time_s"], "s"),
    ]
    return [
        f"Type;{analyser.setup.model} SIMULATED;",
        "Version;6.20;",
        f"Date;{today.day:02}.{_MONTHS[today.month - 1]} {today.year};",
        "Mode;ANALYZER;",
        f"Preamplifier;{'ON' if settings['preamp'] else 'OFF'};",
        f"Transducer;{'ON' if analyser.transducers_on else 'OFF'};",
        *(f"{name};{value:.6f};{unit}" for name, value, unit in quantities),
        f"Sweep Count;{int(settings['count'])};",
        "Window;1;Frequency Sweep",
        "x-Axis;LIN;",
        f"y-Axis;{settings['spacing']};",
    ]


def rohde_schwarz_files(analyser: Analyser, x_axis: Callable[[], Floats]) -> list[Command]:
    disk = Disk(analyser, r"C:\R_S\Instr\user")

    def section(trace: int) -> list[str]:
        rows = [f"{x:.13g};{level:.9g}" for x, level in zip(x_axis(), _levels(analyser, trace), strict=True)]
        return [
            f"Trace;{trace};",
            f"Trace Mode;{_RS_MODES[analyser.setting('trace_mode', trace)]};",
            f"Detector;{_RS_DETECTORS[analyser.setting('detector', trace)]};",
            f"Values;{len(rows)};",
            *rows,
        ]

    def with_decimal_comma(line: str) -> str:
        return line if line.startswith(("Version", "Date")) else line.replace(".", ",")

    def store(parameters: Sequence[str]) -> None:
        if len(parameters) == 3 and parameters[0] == "1":  # R&S's own RsFsw sends this extra 1
            parameters = parameters[1:]
        settings, (number, name) = analyser.settings, exactly(2, parameters)
        named = int(analyser.accepted(Number(1, analyser.trace_count, step=1), number))
        wanted = range(1, analyser.trace_count + 1) if settings["exported_traces"] == "ALL" else [named]
        traces = [trace for trace in wanted if analyser.setting("trace_mode", trace) != "blank"]
        if not traces:
            raise ScpiError(-221, "the trace is blank")
        lines = [
            *(["sep=;"] if settings["export_format"] == "CSV" else []),
            *(_rohde_schwarz_header(analyser) if settings["export_header"] else []),
            f"x-Unit;{_x_unit(analyser)};",
            f"y-Unit;{_UNITS[settings['unit']]};",
            *(line for trace in traces for line in section(trace)),
        ]
        disk.save(name, list(map(with_decimal_comma, lines)) if settings["decimal_mark"] == "COMM" else lines)

    def catalogue(parameters: Sequence[str]) -> list[str]:
        return [analyser.quoted(name) for name, _ in disk.listing(parameters) or [("", 0)]]

    export = "FORMat:DEXPort"
    return [
        *disk.commands(),
        Action("MMEMory:STORe<1>:TRACe", store),
        Action("MMEMory:CATalog", ask=catalogue),
        Setting(
            f"{export}:DSEParator", "decimal_mark", Choice.of("POINt COMMa"), "POIN", survives_preset=True
        ),
        Setting(f"{export}:FORMat", "export_format", Choice.of("DAT CSV"), "DAT"),
        Setting(f"{export}:HEADer", "export_header", FLAG, True),
        Setting(f"{export}:TRACes", "exported_traces", Choice.of("SINGle ALL"), "SING"),
    ]


def _x_series_lines(analyser: Analyser, traces: Sequence[int]) -> list[str]:
    settings = analyser.settings
    columns = [analyser.x_axis(), *(_levels(analyser, trace) for trace in traces)]
    numbers = {
        "Number of Points": settings["points"],
        "Sweep Time": settings["sweep_time_s"],
        "Start Frequency": settings["start_hz"],
        "Stop Frequency": settings["stop_hz"],
        "Average Count": settings["count"],
        "RBW": settings["rbw_hz"],
        "VBW": settings["vbw_hz"],
        "Attenuation": settings["attenuation_db"] + settings["electronic_db"] * settings["electronic_on"],
        "Ref Level Offset": analyser.reference_offset_db,
        "External Gain": settings["external_gain_db"],
    }
    words = {
        "Average Type": [_X_AVERAGE_TYPES[settings["average_type"]]],
        "RBW Filter": ["Gaussian" if settings["shape"] == "GAUS" else "Flattop"],
        "RBW Filter BW": [_X_FILTER_WIDTHS[settings["filter"]]],
        "PreAmp State": ["On" if settings["preamp"] else "Off"],
        "Trace Type": [_X_MODES[analyser.setting("trace_mode", trace)] for trace in traces],
        "Detector": [_X_DETECTORS[analyser.setting("detector", trace)] for trace in traces],
        "Trace Name": [f"Trace{trace}" for trace in traces],
        "X Axis Units": [_x_unit(analyser)],
        "Y Axis Units": [_UNITS[settings["unit"]]],
    }
    return [
        "Trace" if len(traces) == 1 else "AllTrace",
        "Swept SA",
        f"A.25.05,{analyser.setup.model} SIMULATED",
        analyser.options().strip('"').replace(",", " ") + " ,01",
        "Segment,0",
        *(f"{name},{value:.13g}" for name, value in numbers.items()),
        *(",".join([name, *values]) for name, values in words.items()),
        "DATA",
        *(",".join(f"{value:.13g}" for value in row) for row in zip(*columns, strict=True)),
    ]


def x_series_files(analyser: Analyser) -> list[Command]:
    disk = Disk(analyser, r"D:\Users\Instrument\Documents\SA\data\traces")

    def store(parameters: Sequence[str]) -> None:
        trace, name = exactly(2, parameters)
        every_trace = range(1, analyser.trace_count + 1)
        disk.save(
            name,
            _x_series_lines(
                analyser, every_trace if trace.upper() == "ALL" else [analyser.trace_number(trace)]
            ),
        )

    def catalogue(parameters: Sequence[str]) -> list[object]:
        entries = [analyser.quoted(f"{name},,{size}") for name, size in disk.listing(parameters)]
        return [*disk.used_and_free_bytes, *entries]

    return [
        *disk.commands(),
        Action("MMEMory:STORe:TRACe:DATA", store),
        Action("MMEMory:CATalog", ask=catalogue),
    ]
