"""What every analyser dialect builds on: the sweep commands, and traces on the wire."""

from collections.abc import Sequence

import numpy as np

from bench.rf.trace import Averaging, Detector, Floats
from instruments.simulator.dialects.analysers.sweeping import Sweeping
from instruments.simulator.scenario.faults import FaultKind
from instruments.simulator.scpi.commands import Action, Command, Event, Setting
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.registers import Register
from instruments.simulator.scpi.values import FLAG, Choice, is_keyword, only

HOLDS = {"MAXHold": Averaging.MAX_HOLD, "MINHold": Averaging.MIN_HOLD}
TRACE_MODES = Choice({"WRITe": "write", "AVERage": "average", **HOLDS, "VIEW": "view", "BLANk": "blank"})
PLAIN_DETECTORS = {"POSitive": Detector.PEAK, "NEGative": Detector.NEGATIVE_PEAK, "SAMPle": Detector.SAMPLE}
BYTE_ORDERS = Choice({"NORMal": ">", "SWAPped": "<"})
SLOPES = Choice.of("POSitive NEGative")
NOT_A_NUMBER = 9.91e37
SWEEPING_BIT = 8
_DBM_TO_DBMV = 46.9897  # in 50 ohms


class Analyser(Sweeping):
    trace_names: Sequence[str] = tuple(f"TRACE{number}" for number in range(1, 7))
    data_formats: Sequence[str] = ("ASCii", "REAL,32", "REAL,64")
    ascii_reply = "ASC,8"
    ascii_separator = ","
    ascii_number = "%.8E"
    header_digits = 0  # of a block's length; zero is as few as will do
    registers: Sequence[Register] = ()

    def sweep_commands(self, *registers: Register) -> list[Command]:
        self.registers = (Register("STATus:OPERation", self._operation), *registers)
        return [
            *self.tuning_commands(),
            *(command for register in self.registers for command in register.commands()),
            Setting("INITiate#:CONTinuous", "continuous", FLAG, True, then=self.continuous_changed),
            Event("INITiate#:[IMMediate]", self.initiate),
            Event("ABORt", self.abort),
            Action("FORMat:[TRACe]:[DATA]", self._set_format, lambda _: self._format_reply()),
            Action("TRACe#:[DATA]", ask=self._trace_reply),
        ]

    def _operation(self) -> int:
        return SWEEPING_BIT * (self.busy() or self.settings["continuous"])

    def preset(self) -> None:
        self._format = "ASCii"
        super().preset()

    def clear_status(self) -> None:
        super().clear_status()
        for register in self.registers:
            register.latched = 0

    def sample_registers(self) -> None:
        for register in self.registers[1:]:
            register.sample()

    def initiate(self) -> None:
        self.if_overloaded = False
        self.sample_registers()
        super().initiate()

    def swept(self) -> None:
        self.sample_registers()

    def _set_format(self, parameters: Sequence[str]) -> None:
        if not parameters:
            raise ScpiError(-109)
        for data_format in self.data_formats:
            name, _, bits = data_format.partition(",")
            if is_keyword(parameters[0], name) and (not bits or list(parameters[1:]) in ([], [bits])):
                self._format = data_format
                return
        raise ScpiError(-224, ",".join(parameters))

    def _format_reply(self) -> str:
        return self.ascii_reply if self._format == "ASCii" else self._format.replace("INTeger", "INT")

    def _trace_reply(self, parameters: Sequence[str]) -> bytes:
        name = only(parameters).upper()
        if name not in self.trace_names:
            raise ScpiError(-141, name)
        if name.endswith("1"):
            return self.levels_reply(self.in_unit(self.trace_dbm()))
        return self.encode(np.full(int(self.settings["points"]), self.blank_dbm))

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
            values[values.size // 3 :: 7] = NOT_A_NUMBER if self._format == "ASCii" else np.nan
        if strikes(FaultKind.SHORT_TRACE):
            values = values[: values.size * 3 // 4]
        payload = self._payload(values)
        if self._format.startswith("REAL") and strikes(FaultKind.LINE_FEED_PAYLOAD):
            payload = self._with_line_feeds(payload)
        if strikes(FaultKind.INDEFINITE_BLOCK):
            return b"#0" + payload
        reply = self._framed(payload)
        return reply[: len(reply) - len(payload) // 4] if strikes(FaultKind.SHORT_BLOCK) else reply

    def _with_line_feeds(self, payload: bytes) -> bytes:
        """In each value's least significant byte, where it changes the level by next to nothing."""
        size, changed = int(self._format[-2:]) // 8, bytearray(payload)
        changed[size - 1 if self.settings.get("byte_order") == ">" else 0 :: size] = b"\n" * (
            len(payload) // size
        )
        return bytes(changed)

    def encode(self, values: Floats) -> bytes:
        return self._framed(self._payload(values))

    def _payload(self, values: Floats) -> bytes:
        order = self.settings.get("byte_order", "<")
        if self._format == "ASCii":
            return (
                self.ascii_separator.join([self.ascii_number] * values.size) % tuple(values.tolist())
            ).encode()
        if self._format == "INTeger,32":
            return np.round(np.nan_to_num(values * 1000, nan=-(2**31))).astype(f"{order}i4").tobytes()
        return values.astype(f"{order}f{int(self._format[-2:]) // 8}").tobytes()

    def _framed(self, payload: bytes) -> bytes:
        return self.frame_text(payload) if self._format == "ASCii" else self.block(payload)

    def frame_text(self, payload: bytes) -> bytes:
        return payload

    def block(self, payload: bytes) -> bytes:
        length = str(len(payload)).zfill(self.header_digits)
        return f"#{len(length)}{length}".encode() + payload
