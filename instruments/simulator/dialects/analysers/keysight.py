"""Keysight X-series."""

from collections.abc import Sequence

import numpy as np

from bench.rf.trace import Detector
from instruments.simulator.dialects.analysers.analyser import (
    BYTE_ORDERS,
    HOLDS,
    PLAIN_DETECTORS,
    SLOPES,
    Analyser,
)
from instruments.simulator.dialects.analysers.markers import x_series_marker
from instruments.simulator.dialects.analysers.sweeping import BURST_POWER, EXTERNAL, FREE_RUN, TIMER
from instruments.simulator.dialects.analysers.tuning import BANDWIDTH, Y_SCALE, decade_steps
from instruments.simulator.scpi.commands import Action, Command, Event, Setting
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.registers import Register
from instruments.simulator.scpi.values import FLAG, Choice, Number

_E24 = (
    1,
    1.1,
    1.2,
    1.3,
    1.5,
    1.6,
    1.8,
    2,
    2.2,
    2.4,
    2.7,
    3,
    3.3,
    3.6,
    3.9,
    4.3,
    4.7,
    5.1,
    5.6,
    6.2,
    6.8,
    7.5,
)
_RBWS_HZ = (*decade_steps((*_E24, 8.2, 9.1), 1, 3e6), 4e6, 5e6, 6e6, 8e6)
_DETECTORS = Choice({"NORMal": "normal", "AVERage": "average", **PLAIN_DETECTORS, "RAVerage": "CISPR"})
_AVERAGE_TYPES = Choice(
    {
        "LOG": Detector.LOG_AVERAGE,
        "RMS": Detector.RMS,
        "SCALar": Detector.VOLTAGE_AVERAGE,
        "VIDeo": Detector.LOG_AVERAGE,
        "POWer": Detector.RMS,
        "LINear": Detector.VOLTAGE_AVERAGE,
    }
)
_SOURCES = {
    "EXTernal1": EXTERNAL,
    "EXTernal": EXTERNAL,
    "EXTernal2": "second input",
    "RFBurst": BURST_POWER,
    "VIDeo": BURST_POWER + "'",
    "FRAMe": TIMER,
}
# The same RBW number means a different filter for each definition of bandwidth.
_NOISE_BANDWIDTHS = {"DB3": 1.057, "DB6": 1.057 / 1.41, "NOIS": 1.0, "IMP": 1.057 / 1.48}
_CORRECTION_SET_DB = -5.0
_UNCALIBRATED, _INPUT_OVERLOAD, _STALE = 8, 16, 4096
_ALIGN_ALL_REQUIRED, _REFERENCE_UNLOCKED = 1 << 14, 1 << 1


def switch_maths_off(parameters: Sequence[str]) -> None:
    """The trace, the function, two operands, an offset and a reference. No function is simulated."""
    if len(parameters) != 6:
        raise ScpiError(-109 if len(parameters) < 6 else -108)
    Choice.of("OFF").parse(parameters[1])


class XSeries(Analyser):
    no_error = '+0,"No error"'
    clips_to_range = True
    blank_dbm = -1000.0
    reference_sets_if_gain = False
    video_filter_acts_on_rms = False
    data_formats = ("ASCii", "REAL,32", "REAL,64", "INTeger,32")
    left_on_commands = (
        "DISP:WIND:TRAC:Y:RLEV:OFFS -12",
        "CAL:AUTO OFF",
        "CORR:SA:GAIN 15",
        "CORR:CSET1 ON",
        "CORR:CSET:ALL ON",
        "CORR:NOIS:FLO ON",
        "FREQ:OFFS 1MHZ",
        "BAND:TYPE DB6",
        "TRAC1:TYPE MAXH",
        "AVER:COUN 5",
        "UNIT:POW DBUV",
    )
    front_panel_commands = (
        "BAND:RES 10HZ",
        "DET:TRAC1 SAMP",
        "AVER:TYPE LOG",
        "POW:ATT 50",
        "DISP:WIND:TRAC:Y:RLEV:OFFS -20",
        "CORR:SA:GAIN 20",
        "FREQ:CENT 1GHZ",
        "TRAC1:UPD OFF",
        "BAND:TYPE DB6",
        "UNIT:POW DBUV",
    )

    def identity(self) -> str:
        maker = "Agilent" if self.setup.model.endswith("A") else "Keysight"
        return f"{maker} Technologies,{self.setup.model},{self.setup.serial},A.25.05 SIMULATED"

    def options(self) -> str:
        fitted = ["P07"] * self.setup.preamp + ["FSA"] * (self.model.attenuation_step_db < 10)
        return self.quoted(",".join(["507", *fitted]))

    def bandwidths(self) -> tuple[Number, Number]:
        return Number.among(_RBWS_HZ, "HZ"), Number.among((*_RBWS_HZ, 50e6), "HZ")

    def format_number(self, value: float) -> str:
        return f"{value:+.11E}"

    @property
    def detector(self) -> Detector:
        others = {"average": self.average_scale, "normal": Detector.PEAK, "CISPR": Detector.VOLTAGE_AVERAGE}
        return others.get(self.settings["detector"]) or super().detector

    @property
    def noise_bandwidth_ratio(self) -> float:
        return 1.01 if self.settings["shape"] == "FLAT" else _NOISE_BANDWIDTHS[self.settings["filter"]]

    @property
    def may_use_fft(self) -> bool:
        return bool(self.settings["sweep_type_auto"] or super().may_use_fft)

    @property
    def trace_is_frozen(self) -> bool:
        return not self.settings["trace_updates"]

    @property
    def correction_db(self) -> float:
        tables_db = _CORRECTION_SET_DB * (self.settings["corrections"] and self.settings["correction_set"])
        return float(super().correction_db + tables_db - self.settings["external_gain_db"])

    def couple(self) -> None:
        if self.settings["average_type_auto"]:
            self.settings["average_type"] = Detector.LOG_AVERAGE
        super().couple()

    def _integrity(self) -> int:
        stale = not self.has_trace and not self.settings["continuous"]
        return _INPUT_OVERLOAD * self.mixer_overloaded + _UNCALIBRATED * self.too_fast + _STALE * stale

    def _calibration(self) -> int:
        """A unit that may not align itself is taken to have drifted."""
        return _ALIGN_ALL_REQUIRED * (not self.health["aligned"] or self.settings["alignment"] != "ON")

    def _frequency_status(self) -> int:
        return _REFERENCE_UNLOCKED * (not self.health["reference_locked"])

    def _configure(self) -> None:
        continuous = self.settings["continuous"]
        self.timed_preset()
        self.settings["continuous"] = continuous

    def _pairs(self) -> bytes:
        return self.encode(np.column_stack([self.x_axis(), self.in_unit(self.trace_dbm())]).ravel())

    def commands(self) -> list[Command]:
        traces = Choice({"WRITe": "write", "AVERage": "average", **HOLDS})
        points = Number(1, 100_001, step=1)
        manual_average = {"average_type_auto": False}
        return [
            *self.sweep_commands(
                Register("STATus:QUEStionable:INTegrity", self._integrity),
                Register("STATus:QUEStionable:INTegrity:UNCalibrated", lambda: int(self.too_fast)),
                Register("STATus:QUEStionable:CALibration", self._calibration),
                Register("STATus:QUEStionable:FREQuency", self._frequency_status),
                Register("STATus:QUEStionable:POWer", lambda: 0),
                Register("STATus:QUEStionable", lambda: 512 * bool(self._integrity())),
            ),
            *self._gate_commands(),
            *x_series_marker(self),
            *self._correction_commands(),
            Setting("INSTrument:[SELect]", "mode", Choice.of("SA"), "SA"),
            Event("CONFigure", ask=lambda: "SAN"),
            Event("CONFigure:SANalyzer", self._configure),
            Event("CONFigure:SANalyzer:NDEFault", lambda: None),
            Event("INITiate:RESTart|SANalyzer", self.initiate),
            Event("FETCh:SANalyzer#", ask=self._pairs),
            Setting("CALibration:AUTO", "alignment", Choice.of("ON PARTial OFF"), "ON", survives_preset=True),
            Setting("DISPlay:ENABle", "display", FLAG, True),
            Setting("FORMat:BORDer", "byte_order", BYTE_ORDERS, ">"),
            Setting("[SENSe]:SWEep:POINts", "points", points, 1001, then=self.erase_trace),
            Setting(
                "[SENSe]:SWEep:TYPE", "sweep_type", Choice.of("SWEep FFT"), "SWE", {"sweep_type_auto": False}
            ),
            Setting("[SENSe]:SWEep:TYPE:AUTO", "sweep_type_auto", FLAG, True),
            Setting(f"{BANDWIDTH}:SHAPe", "shape", Choice.of("GAUSsian FLATtop"), "GAUS"),
            Setting(f"{BANDWIDTH}:TYPE", "filter", Choice.of("DB3 DB6 NOISe IMPulse"), "DB3"),
            Setting("[SENSe]:DETector:TRACe#", "detector", _DETECTORS, "normal", {"detector_auto": False}),
            Setting("[SENSe]:DETector:TRACe#:AUTO", "detector_auto", FLAG, True),
            Setting(
                "[SENSe]:AVERage:TYPE", "average_type", _AVERAGE_TYPES, Detector.LOG_AVERAGE, manual_average
            ),
            Setting("[SENSe]:AVERage:TYPE:AUTO", "average_type_auto", FLAG, True),
            Setting("[SENSe]:AVERage:COUNt", "count", Number(1, 10_000, step=1), 100),
            Event("[SENSe]:AVERage:CLEar", self.erase_trace),
            Setting("TRACe#:TYPE", "trace_mode", traces, "write", {"trace_updates": True}),
            Setting("TRACe#:UPDate:[STATe]", "trace_updates", FLAG, True),
            Setting("CALCulate:NTData:[STATe]", "normalised", FLAG, False),
            Action("CALCulate:MATH", switch_maths_off),
            Setting("TRACe#:DISPlay:[STATe]", "trace_shown", FLAG, True),
            Setting("[SENSe]:POWer:[RF]:GAIN:BAND", "preamp_band", Choice.of("LOW FULL"), "LOW"),
            Setting("[SENSe]:POWer:[RF]:EATTenuation", "electronic_db", Number(0, 24, "DB", 1), 0.0),
            Setting("[SENSe]:POWer:[RF]:EATTenuation:STATe", "electronic_on", FLAG, False),
        ]

    def _correction_commands(self) -> list[Command]:
        """Input/output settings, which preset does not touch."""
        correction = "[SENSe]:CORRection"
        gain, shift = Number(-120, 120, "DB"), Number(-5e11, 5e11, "HZ")
        return [
            Setting(
                f"{Y_SCALE}:RLEVel:OFFSet", "offset_db", Number(-327, 327, "DB"), 0.0, {"offset_on": True}
            ),
            Setting(f"{Y_SCALE}:RLEVel:OFFSet:STATe", "offset_on", FLAG, False),
            Setting(
                f"{correction}:IMPedance:[INPut]:[MAGNitude]",
                "impedance",
                Number.among((50, 75)),
                50,
                survives_preset=True,
            ),
            Setting("[SENSe]:FEED", "input", Choice.of("RF"), "RF"),
            Setting(f"{correction}:SA:[RF]:GAIN", "external_gain_db", gain, 0.0, survives_preset=True),
            Setting(f"{correction}:CSET#:[STATe]", "correction_set", FLAG, False, survives_preset=True),
            Setting(f"{correction}:CSET:ALL:[STATe]", "corrections", FLAG, False, survives_preset=True),
            Setting(f"{correction}:NOISe:FLOor", "subtracts_noise", FLAG, False, survives_preset=True),
            Setting("[SENSe]:FREQuency:OFFSet", "frequency_offset_hz", shift, 0.0, survives_preset=True),
        ]

    def _gate_commands(self) -> list[Command]:
        gate, trigger = "[SENSe]:SWEep:EGATe", "TRIGger:[SEQuence]"
        syncs = Choice({"OFF": FREE_RUN, "EXTernal1": EXTERNAL, "RFBurst": BURST_POWER})
        return [
            Setting(f"{gate}:[STATe]", "gate", FLAG, False),
            Setting(f"{gate}:SOURce", "gate_source", Choice(_SOURCES), EXTERNAL),
            Setting(f"{gate}:CONTrol", "gate_type", Choice.of("EDGE LEVel"), "EDGE"),
            Setting(f"{gate}:METHod", "gate_method", Choice.of("LO VIDeo FFT"), "LO"),
            Setting(f"{gate}:POLarity", "gate_slope", SLOPES, "POS"),
            Setting(f"{gate}:DELay", "gate_delay_s", Number(0, 100, "S"), 57.7e-6),
            Setting(f"{gate}:LENGth", "gate_length_s", Number(100e-9, 5, "S"), 461.6e-6),
            Setting(f"{gate}:HOLDoff", "gate_rearm_s", Number(1e-6, 1, "S"), 1e-6),
            Setting(
                f"{trigger}:SOURce", "trigger_source", Choice({"IMMediate": FREE_RUN, **_SOURCES}), FREE_RUN
            ),
            Setting(f"{trigger}:EXTernal#:SLOPe", "trigger_slope", SLOPES, "POS"),
            Setting(f"{trigger}:EXTernal#:DELay:STATe", "trigger_delayed", FLAG, False),
            Setting(f"{trigger}:FRAMe:PERiod", "timer_s", Number(100e-9, 0.559, "S"), 0.02),
            Setting(f"{trigger}:FRAMe:OFFSet", "timer_offset_s", Number(-10, 10, "S"), 0.0),
            Setting(f"{trigger}:FRAMe:SYNC", "timer_sync", syncs, FREE_RUN),
        ]
