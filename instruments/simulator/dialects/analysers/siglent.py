"""Siglent SSA3000X and SSA3000X Plus."""

from collections.abc import Mapping

from bench.rf.trace import Detector
from instruments.simulator.dialects.analysers.analyser import PLAIN_DETECTORS, TRACE_MODES, Analyser
from instruments.simulator.dialects.analysers.functions.channel_power import siglent_channel_power
from instruments.simulator.dialects.analysers.functions.mode_markers import SIGLENT, SIGLENT_PLUS, ModeMarkers
from instruments.simulator.dialects.analysers.sweeping import BURST_POWER, EXTERNAL, FREE_RUN
from instruments.simulator.dialects.analysers.tuning import decade_steps
from instruments.simulator.scpi.commands import Action, Command, Event, Setting
from instruments.simulator.scpi.values import FLAG, Choice, Number

_POINTS = 751
_DETECTORS = Choice({**PLAIN_DETECTORS, "AVERage": "average", "NORMAL": "normal", "QUASi": "quasi-peak"})
_AVERAGE_TYPES = Choice(
    {"LOGPower": Detector.LOG_AVERAGE, "POWer": Detector.RMS, "VOLTage": Detector.VOLTAGE_AVERAGE}
)
_SOURCES = Choice({"IMMediate": FREE_RUN, "VIDeo": BURST_POWER, "EXTernal": EXTERNAL})
_IMPEDANCES = Choice({"OHM50": 50, "OHM75": 75})
_CORRECTION_DB = -5.0


class Ssa(Analyser):
    clips_to_range = True
    preset_s = 2.0
    sweep_overhead_s = 0.1
    max_sweep_time_s = 1500.0
    max_mixer_reference_dbm = -20.0
    preamp_lowers_reference_db = 20.0
    trace_prefix, trace_count = "", 4
    own_detectors: Mapping[str, Detector] = {"normal": Detector.PEAK, "quasi-peak": Detector.PEAK}
    marker_style = SIGLENT
    data_formats = ("ASCii", "REAL,32")
    ascii_reply = "ASCii"
    ascii_number = "%.6e"
    min_rbw_hz = 10
    left_on_commands = (
        "DISP:WIND:TRAC:Y:SCAL:RLEV:OFFS -12",
        "CORR:CSET:ALL ON",
        "OUTP:STAT ON",
        "TRAC1:MODE MAXH",
        "BWID:VID 1KHZ",
        "UNIT:POW DBUV",
    )
    front_panel_commands = (
        "BWID:RES 10HZ",
        "BWID:VID 100HZ",
        "DET:TRAC1 SAMP",
        "AVER:TYPE LOGP",
        "POW:ATT 50",
        "DISP:WIND:TRAC:Y:SCAL:RLEV:OFFS -20",
        "FREQ:CENT 1GHZ",
        "TRAC1:MODE VIEW",
        "UNIT:POW DBUV",
    )

    def identity(self) -> str:
        return f"Siglent Technologies,{self.setup.model},{self.setup.serial},1.3.9.10 SIMULATED"

    def bandwidths(self) -> tuple[Number, Number]:
        rbws_hz = decade_steps((1, 3), self.min_rbw_hz, self.model.max_rbw_hz)
        return Number.among(rbws_hz, "HZ", "up"), Number.among(decade_steps((1, 3), 1, 3e6), "HZ", "up")

    def format_number(self, value: float) -> str:
        return f"{value:.9E}"

    def format_choice(self, mnemonic: str) -> str:
        return mnemonic

    def frame_text(self, payload: bytes) -> bytes:
        return payload + b",\0"

    def block(self, payload: bytes) -> bytes:
        return payload

    def average_count(self, trace: int) -> int:
        return int(self.setting("count", trace))

    @property
    def noise_bandwidth_ratio(self) -> float:
        """An EMI filter's number is its 6 dB width."""
        return super().noise_bandwidth_ratio / (2**0.5 if self.settings["filter"] == "EMI" else 1)

    @property
    def correction_db(self) -> float:
        return float(super().correction_db + _CORRECTION_DB * self.settings["corrections"])

    def couple(self) -> None:
        self.settings["points"] = _POINTS
        super().couple()

    def commands(self) -> list[Command]:
        return [
            *self.sweep_commands(),
            Event("SYSTem:ERRor:[NEXT]"),
            Setting("INSTrument:[SELect]", "mode", Choice.of("SA"), "SA"),
            Event("[SENSe]:FREQuency:SPAN:ZERO", lambda: self.set_span(0)),
            Setting("[SENSe]:SWEep:MODE", "sweep_type", Choice.of("AUTO FFT SWEep"), "AUTO"),
            Setting("[SENSe]:DETector:TRACe#:[FUNCtion]", "detector", _DETECTORS, Detector.PEAK),
            Setting("[SENSe]:AVERage:TYPE", "average_type", _AVERAGE_TYPES, Detector.LOG_AVERAGE),
            Setting("[SENSe]:AVERage:TRACe#:COUNt", "count", Number(1, 999, step=1), 100),
            Event("[SENSe]:AVERage:TRACe#:CLEar", self.clear_average, count=self.trace_count),
            self.trace_mode_setting("TRACe#:MODE", TRACE_MODES),
            *ModeMarkers(self, self.marker_style).commands(),
            Setting("TRIGger:[SEQuence]:SOURce", "trigger_source", _SOURCES, FREE_RUN),
            Setting("[SENSe]:CORRection:CSET:ALL:[STATe]", "corrections", FLAG, False, survives_preset=True),
            Event("[SENSe]:CORRection:OFF", lambda: self.settings.update(corrections=False)),
            Setting("[SENSe]:CORRection:IMPedance:[INPut]:[MAGNitude]", "impedance", _IMPEDANCES, 50),
            Setting("[SENSe]:FILTer:TYPE", "filter", Choice.of("GAUSS EMI"), "GAUSS"),
            Setting("[SENSe]:SWEep:COUNt", "repeats", Number(1, 99_999, step=1), 1),
            *siglent_channel_power(self),
            Setting("CALCulate:[SELected]:MATH:FUNCtion", "trace_maths", Choice.of("OFF"), "OFF"),
            Setting("CALCulate:NTData:[STATe]", "normalised", FLAG, False),
            Setting("OUTPut:[STATe]", "tracking_generator", FLAG, False),
        ]


class SsaPlus(Ssa):
    data_formats = ("ASCii", "REAL,64")
    min_rbw_hz = 1
    marker_style = SIGLENT_PLUS

    def identity(self) -> str:
        return super().identity().replace("1.3.9.10", "3.2.2.6.0R7")

    def commands(self) -> list[Command]:
        return [*super().commands(), Action("[SENSe]:SWEep:POINts", lambda _: None, lambda _: _POINTS)]
