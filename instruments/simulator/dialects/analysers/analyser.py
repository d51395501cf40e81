"""What every analyser dialect builds on: the sweep commands, and traces on the wire."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from bench.rf.trace import Averaging, Detector, Floats
from instruments.simulator.dialects.analysers.marker import Marker
from instruments.simulator.dialects.analysers.shown_trace import ShownTrace
from instruments.simulator.dialects.analysers.sweeping import Sweeping
from instruments.simulator.dialects.analysers.trace_memory import TraceMemory
from instruments.simulator.scenario.faults import FaultKind
from instruments.simulator.scpi.commands import Action, Command, Event, Property, Setting, suffixed
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.registers import Register
from instruments.simulator.scpi.values import FLAG, Choice, exactly, is_keyword, only

HOLDS = {"MAXHold": Averaging.MAX_HOLD, "MINHold": Averaging.MIN_HOLD}
TRACE_MODES = Choice({"WRITe": "write", "AVERage": "average", **HOLDS, "VIEW": "view", "BLANk": "blank"})
PLAIN_DETECTORS = {"POSitive": Detector.PEAK, "NEGative": Detector.NEGATIVE_PEAK, "SAMPle": Detector.SAMPLE}
BYTE_ORDERS = Choice({"NORMal": ">", "SWAPped": "<"})
SLOPES = Choice.of("POSitive NEGative")
NOT_A_NUMBER = 9.91e37
SWEEPING_BIT = 8
DETECTORS_OF_MODES: Mapping[object, object] = {
    Averaging.MAX_HOLD: Detector.PEAK,
    Averaging.MIN_HOLD: Detector.NEGATIVE_PEAK,
    "average": Detector.SAMPLE,
}
_DBM_TO_DBMV = 46.9897  # in 50 ohms


class Analyser(Sweeping):
    trace_prefix = "TRACE"
    coupled_detectors: Mapping[object, object] = {}  # what an automatic detector is in each trace mode
    power_detector: object = Detector.RMS
    excursion_counts_from_threshold = False
    data_formats: Sequence[str] = ("ASCii", "REAL,32", "REAL,64")
    ascii_reply = "ASC,8"
    ascii_separator = ","
    ascii_number = "%.8E"
    header_digits = 0  # of a block's length; zero is as few as will do
    registers: Sequence[Register] = ()

    @cached_property
    def transducers_on(self) -> list[str]:
        """Only R&S has them. They survive preset, the worse of the two things that a real unit might do."""
        return []

    def sweep_commands(self, *registers: Register) -> list[Command]:
        self.registers = (Register("STATus:OPERation", self._operation), *registers)
        return [
            *self.tuning_commands(),
            *(command for register in self.registers for command in register.commands()),
            Setting(
                "INITiate#:CONTinuous", "continuous", FLAG, True, then=self.abort, check=self.keep_screen
            ),
            Event("INITiate#:[IMMediate]", self.initiate),
            Event("ABORt", self.abort),
            Action("FORMat:[TRACe]:[DATA]", self._set_format, lambda _: self._format_reply()),
            Action("TRACe#:[DATA]", ask=self.trace_reply),
        ]

    def trace_mode_setting(self, pattern: str, modes: Choice, others: object = "blank") -> Setting:
        return Setting(
            pattern,
            "trace_mode",
            modes,
            "write",
            check=self.keep_screen,
            others=others,
            then_for=self.trace_mode_set,
        )

    def set_trace_mode(self, trace: int, mode: object) -> None:
        self.keep_screen()
        self.settings[suffixed("trace_mode", trace)] = mode
        self.trace_mode_set(trace)

    def average_switch(self, pattern: str, count: int = 1) -> Property:
        """The older way to choose between averaging and plain writing."""
        return Property(
            pattern,
            FLAG,
            lambda trace: self.setting("trace_mode", trace) == "average",
            lambda trace, on: self.set_trace_mode(trace, "average" if on else "write"),
            count,
        )

    def trace_mode_set(self, trace: int) -> None:
        self.traces[trace].restart()
        self.couple_detector(trace)

    def couple_detector(self, trace: int) -> None:
        """An automatic detector follows the trace mode, unless something is measuring power on the trace."""
        if self.coupled_detectors and self.setting("detector_auto", trace):
            usual = self.coupled_detectors.get(
                self.setting("trace_mode", trace), self.coupled_detectors["write"]
            )
            self.settings[suffixed("detector", trace)] = (
                self.power_detector if self.measures_power(trace) else usual
            )

    def measures_power(self, trace: int) -> bool:
        return any(marker.measures_power and marker.trace == trace for marker in self.markers.values())

    @property
    def markers(self) -> dict[int, Marker]:
        """They are among the settings, so that preset removes them."""
        return self.settings.setdefault("markers", {})  # type: ignore[no-any-return]

    def trace_number(self, name: str) -> int:
        names = [f"{self.trace_prefix}{trace}" for trace in range(1, self.trace_count + 1)]
        if name.upper() not in names:
            raise ScpiError(-141, name.upper())
        return names.index(name.upper()) + 1

    def copy_trace(self, source: int, target: int) -> None:
        levels_dbm = self.trace_dbm(source)
        self.traces[target] = TraceMemory(levels_dbm)

    def clear_average(self, trace: int) -> None:
        if not self.is_frozen(trace):
            self.traces.pop(trace, None)

    def trace_pair(self, parameters: Sequence[str]) -> list[int]:
        return [self.trace_number(name) for name in exactly(2, parameters)]

    def _operation(self) -> int:
        return SWEEPING_BIT * (self.busy() or self.settings["continuous"])

    def preset(self) -> None:
        self.data_format = "ASCii"
        super().preset()

    def clear_status(self) -> None:
        super().clear_status()
        for register in self.registers:
            register.latched = 0

    def sample_registers(self) -> None:
        for register in self.registers[1:]:
            register.sample()

    def initiate(self, continuing: bool = False) -> None:
        self.if_overloaded = False
        self.sample_registers()
        super().initiate(continuing)

    def swept(self) -> None:
        self.sample_registers()

    def _set_format(self, parameters: Sequence[str]) -> None:
        if not parameters:
            raise ScpiError(-109)
        for data_format in self.data_formats:
            name, _, bits = data_format.partition(",")
            if is_keyword(parameters[0], name) and (not bits or list(parameters[1:]) in ([], [bits])):
                self.data_format = data_format
                return
        raise ScpiError(-224, ",".join(parameters))

    def _format_reply(self) -> str:
        return self.ascii_reply if self.data_format == "ASCii" else self.data_format.replace("INTeger", "INT")

    def trace_reply(self, parameters: Sequence[str]) -> bytes:
        return self.levels_reply(self.in_unit(self.trace_dbm(self.trace_number(only(parameters)))))

    def level_in_unit(self, level_dbm: float) -> float:
        return float(self.in_unit(np.array([level_dbm]))[0])

    def spectrum(self, trace: int = 1) -> ShownTrace:
        return ShownTrace(self.x_axis(), self.trace_dbm(trace), self.noise_bandwidth_hz, not self.span_hz)

    def in_unit(self, levels_dbm: Floats) -> Floats:
        match self.settings["unit"]:
            case "DBMV":
                return levels_dbm + _DBM_TO_DBMV
            case "DBUV":
                return levels_dbm + _DBM_TO_DBMV + 60
            case "V":
                return np.asarray(10 ** ((levels_dbm + _DBM_TO_DBMV - 60) / 20))
            case "W":
                return np.asarray(10 ** (levels_dbm / 10 - 3))
        return levels_dbm

    def x_axis(self) -> Floats:
        settings = self.settings
        ends = (settings["start_hz"], settings["stop_hz"]) if self.span_hz else (0, settings["sweep_time_s"])
        return np.linspace(float(ends[0]), float(ends[1]), int(settings["points"]))

    def levels_reply(self, values: Floats) -> bytes:
        strikes = self.faults.strikes
        if strikes(FaultKind.NAN_VALUES):
            values = values.copy()
            values[values.size // 3 :: 7] = NOT_A_NUMBER if self.data_format == "ASCii" else np.nan
        if strikes(FaultKind.SHORT_TRACE):
            values = values[: values.size * 3 // 4]
        payload = self._payload(values)
        if self.data_format.startswith("REAL") and strikes(FaultKind.LINE_FEED_PAYLOAD):
            payload = self._with_line_feeds(payload)
        if strikes(FaultKind.INDEFINITE_BLOCK):
            return b"#0" + payload
        reply = self._framed(payload)
        return reply[: len(reply) - len(payload) // 4] if strikes(FaultKind.SHORT_BLOCK) else reply

    def _with_line_feeds(self, payload: bytes) -> bytes:
        """In each value's least significant byte, where it changes the level by next to nothing."""
        size, changed = int(self.data_format[-2:]) // 8, bytearray(payload)
        changed[size - 1 if self.settings.get("byte_order") == ">" else 0 :: size] = b"\n" * (
            len(payload) // size
        )
        return bytes(changed)

    def encode(self, values: Floats) -> bytes:
        return self._framed(self._payload(values))

    def _payload(self, values: Floats) -> bytes:
        order = self.settings.get("byte_order", "<")
        if self.data_format == "ASCii":
            return (
                self.ascii_separator.join([self.ascii_number] * values.size) % tuple(values.tolist())
            ).encode()
        if self.data_format == "INTeger,32":
            return np.round(np.nan_to_num(values * 1000, nan=-(2**31))).astype(f"{order}i4").tobytes()
        return values.astype(f"{order}f{int(self.data_format[-2:]) // 8}").tobytes()

    def _framed(self, payload: bytes) -> bytes:
        return self.frame_text(payload) if self.data_format == "ASCii" else self.block(payload)

    def frame_text(self, payload: bytes) -> bytes:
        return payload

    def block(self, payload: bytes) -> bytes:
        length = str(len(payload)).zfill(self.header_digits)
        return f"#{len(length)}{length}".encode() + payload
