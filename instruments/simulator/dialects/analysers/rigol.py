"""Rigol DSA800, RSA3000 and RSA5000."""

from bench.rf.trace import Averaging, Detector
from instruments.simulator.dialects.analysers.analyser import (
    BYTE_ORDERS,
    HOLDS,
    PLAIN_DETECTORS,
    TRACE_MODES,
    Analyser,
)
from instruments.simulator.dialects.analysers.functions.mode_markers import RIGOL_DSA, RIGOL_RSA, ModeMarkers
from instruments.simulator.dialects.analysers.sweeping import BURST_POWER, EXTERNAL, FREE_RUN
from instruments.simulator.dialects.analysers.tuning import decade_steps
from instruments.simulator.scpi.commands import Action, Command, Event, Setting
from instruments.simulator.scpi.values import FLAG, Choice, Number, only

_CORRECTION_DB = -5.0
_MODE_CHANGE_S = 8.0
_LEFT_ON = (
    "DISP:WINDOW:TRAC:Y:SCAL:RLEV:OFFS -12",
    "CORR:CSET:ALL:STAT ON",
    "OUTP:STAT ON",
    "TRAC1:MODE MAXH",
)
_FRONT_PANEL = (
    "BAND:RES 10HZ",
    "BAND:VID 100HZ",
    "POW:RF:ATT 30",
    "DISP:WINDOW:TRAC:Y:SCAL:RLEV:OFFS -20",
    "FREQ:CENT 1GHZ",
    "TRAC1:MODE VIEW",
    "UNIT:POW DBUV",
)


class Rigol(Analyser):
    sweep_overhead_s = 0.1
    max_mixer_reference_dbm = -10.0
    header_digits = 9
    ascii_reply = "ASCII"
    ascii_number = "%.6e"
    ascii_separator = ", "

    def identity(self) -> str:
        return f"Rigol Technologies,{self.setup.model},{self.setup.serial},00.01.04 SIMULATED"

    def format_number(self, value: float) -> str:
        return f"{value:.9e}"

    @property
    def correction_db(self) -> float:
        tables_db = _CORRECTION_DB * self.settings["corrections"]
        return float(super().correction_db + tables_db - self.settings.get("external_gain_db", 0))

    def commands(self) -> list[Command]:
        sources = Choice(
            {"IMMediate": FREE_RUN, "VIDeo": BURST_POWER, "EXTernal": EXTERNAL, "EXTernal1": EXTERNAL}
        )
        return [
            *self.sweep_commands(),
            Setting("TRIGger:[SEQuence]:SOURce", "trigger_source", sources, FREE_RUN),
            Setting("[SENSe]:CORRection:CSET:ALL:[STATe]", "corrections", FLAG, False, survives_preset=True),
            Setting("OUTPut:[EXTernal]:[STATe]", "tracking_generator", FLAG, False),
            Setting("[SENSe]:SWEep:TIME:AUTO:RULes", "time_rule", Choice.of("NORMal ACCuracy"), "NORM"),
        ]


class Dsa(Rigol):
    min_sweep_time_s = 0.01
    max_sweep_time_s = 3200.0
    y_scale_header = "DISPlay:WINdow:TRACe:Y:SCALe"
    trace_count = 4
    data_formats = ("ASCii", "REAL,32")
    left_on_commands = (*_LEFT_ON, "BAND:VID 1KHZ", "UNIT:POW DBUV")
    front_panel_commands = (*_FRONT_PANEL, "DET:FUNC VAV")

    def bandwidths(self) -> tuple[Number, Number]:
        rbws_hz, vbws_hz = decade_steps((1, 3), 10, 1e6), decade_steps((1, 3), 1, 3e6)
        return Number.among(rbws_hz, "HZ", "down"), Number.among(vbws_hz, "HZ", "down")

    def detector(self, trace: int) -> Detector:
        return super().detector(1)

    def frame_text(self, payload: bytes) -> bytes:
        return self.block(b" " + payload)

    def note_unanswered_on_socket(self) -> None:
        self.socket_hung = True

    def couple(self) -> None:
        self.settings.setdefault("points", 601)
        super().couple()
        if self.span_hz and self.settings["sweep_time_auto"] and self.settings["time_rule"] == "ACC":
            self.settings["sweep_time_s"] = min(3 * self.settled_time_s, self.max_sweep_time_s)

    def commands(self) -> list[Command]:
        detectors = {
            **PLAIN_DETECTORS,
            "NORMal": "normal",
            "RMS": Detector.RMS,
            "VAVerage": Detector.VOLTAGE_AVERAGE,
        }
        averages = {"POWeravg": Averaging.POWER, "VIDeoavg": Averaging.LOG}
        modes = Choice({"WRITe": "write", **HOLDS, **averages, "VIEW": "view", "BLANk": "blank"})
        points = Setting("[SENSe]:SWEep:POINts", "points", Number(101, 3001, step=1), 601)
        return [
            *super().commands(),
            *([points] if self.setup.model in ("DSA832", "DSA875") else []),
            Setting("[SENSe]:DETector:[FUNCtion]", "detector", Choice(detectors), Detector.PEAK),
            self.trace_mode_setting("TRACe#:MODE", modes),
            *ModeMarkers(self, RIGOL_DSA).commands(),
            Setting("INPut:IMPedance", "impedance", Number.among((50, 75)), 50),
            Setting("TRACe:MATH:STATe", "trace_maths", FLAG, False),
            Setting("TRACe:AVERage:COUNt", "count", Number(1, 1000, step=1), 100),
            Setting("[SENSe]:SWEep:COUNt", "repeats", Number(1, 9999, step=1), 1),
            Setting("FORMat:BORDer", "byte_order", BYTE_ORDERS, "<"),
        ]


class Rsa(Rigol):
    y_scale_header = "DISPlay:WINDow|WINdow:TRACe:Y:[SCALe]"
    data_formats = ("ASCii", "REAL,32", "REAL,64", "INTeger,32")
    ascii_reply = "ASC,8"
    left_on_commands = (*_LEFT_ON, "CORR:SA:GAIN 15", "BAND:VID 1KHZ", "UNIT:POW DBUV")
    front_panel_commands = (*_FRONT_PANEL, "DET:TRAC1 AVER", "CORR:SA:GAIN 20")

    def bandwidths(self) -> tuple[Number, Number]:
        rbws_hz = decade_steps((1, 3), 1, self.model.max_rbw_hz)
        return Number.among(rbws_hz, "HZ"), Number.among(decade_steps((1, 3), 1, 10e6), "HZ")

    def _select_mode(self, name: str) -> None:
        Choice({"SA": "SA"}).parse(name)
        self.world.clock_s += _MODE_CHANGE_S

    def commands(self) -> list[Command]:
        rms = {"RAVerage": Detector.RMS, "RMS": Detector.RMS}
        detectors = Choice(
            {**PLAIN_DETECTORS, "NORMal": "normal", "AVERage": Detector.VOLTAGE_AVERAGE, **rms}
        )
        scales = Choice(
            {"LOG": Detector.LOG_AVERAGE, "RMS": Detector.RMS, "SCALar": Detector.VOLTAGE_AVERAGE}
        )
        gain = Number(-120, 120, "DB")
        return [
            *super().commands(),
            *ModeMarkers(self, RIGOL_RSA).commands(),
            Action("INSTrument:[SELect]", lambda names: self._select_mode(only(names)), lambda _: "SA"),
            Setting("[SENSe]:SWEep:POINts", "points", Number(101, 10_001, step=1), 801),
            Event("[SENSe]:FREQuency:SPAN:ZERO", lambda: self.set_span(0)),
            Setting("[SENSe]:DETector:TRACe#", "detector", detectors, Detector.PEAK),
            Setting("[SENSe]:DETector:[FUNCtion]", "detector", detectors, Detector.PEAK),
            Setting("[SENSe]:AVERage:TYPE", "average_type", scales, Detector.LOG_AVERAGE),
            Setting("[SENSe]:AVERage:COUNt", "count", Number(1, 10_000, step=1), 100),
            self.trace_mode_setting("TRACe#:MODE|TYPE", TRACE_MODES),
            Setting("[SENSe]:CORRection:SA:[RF]:GAIN", "external_gain_db", gain, 0.0, survives_preset=True),
            Setting("FORMat:BORDer", "byte_order", BYTE_ORDERS, ">"),
        ]
