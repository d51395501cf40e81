"""Rohde & Schwarz NRP sensors, alone or on an NRX."""

import math
import re
from collections.abc import Sequence

from instruments.link import Link
from instruments.meters.driver import LEAST_AVERAGES, ScpiPowerMeter
from instruments.roles import Identity
from instruments.scpi.setting import Setting, neutral, nicety

_APERTURE = "SENS:POW:AVG:APER"
_AVERAGES_OF_WHOLE_FRAMES = 16
_THIS_SENSOR = 1 << 1  # in each questionable-status register

_BOTH = (
    Setting("INIT:CONT", False),
    neutral("TRIG:SOUR", "IMMediate"),
    neutral("SENS:CORR:OFFS:STAT", False),
    neutral("SENS:CORR:DCYC:STAT", False),
    Setting("SENS:CORR:SPD:STAT", False, optional=True),
    Setting("SENS:POW:AVG:SMO:STAT", False, optional=True),  # smoothing weights the frames unequally
    neutral("SENS:AVER:COUN:AUTO", False),
    neutral("SENS:AVER:STAT", True),
    Setting("SENS:AVER:TCON", "REPeat", optional=True),
    Setting("UNIT:POW", "W"),
)
SENSOR_SETTINGS = (neutral("SENS:FUNC", '"POWer:AVG"', also=("1",)), *_BOTH)
NRX_SETTINGS = (Setting("CALC1:TYPE", "CONTav", optional=True), *_BOTH)


def _top_of_range_dbm(model: str) -> float:
    if padded := re.match(r"NRP18S-(10|20|25)", model):
        return {"10": 33.0, "20": 42.0, "25": 45.0}[padded[1]]
    return 23.0 if re.match(r"NRP(8|18|33)S", model) else 20.0


class NrpSensor(ScpiPowerMeter):
    zeroing_s = 4.0
    window_s = 0.02
    most_averages = 65_536
    settings: Sequence[Setting] = SENSOR_SETTINGS

    def __init__(self, link: Link, identity: Identity) -> None:
        super().__init__(link, identity, self.settings, _top_of_range_dbm(identity.model.upper()))

    def _zeroing_faults(self) -> list[str]:
        static = self._ask_optional("SYST:SERR?")
        faults = [] if not static or self._is_no_error(static, "SYST:SERR?") else [static]
        if (self._ask_register("STAT:QUES:CAL:COND?") or 0) & _THIS_SENSOR:
            faults.append("it marks its zero as failed")
        return faults

    def _doubts_reading(self) -> bool:
        return bool((self._ask_register("STAT:QUES:POW:COND?") or 0) & _THIS_SENSOR)

    def _timing(self, frame_period_s: float | None) -> tuple[Sequence[Setting], float, int]:
        frame_s = frame_period_s or self.window_s
        aperture_s = frame_s * math.ceil(round(self.window_s / frame_s, 6))
        aperture = [nicety(Setting(_APERTURE, aperture_s, tolerance=aperture_s * 1e-3))]
        if _APERTURE in self._apply(aperture):
            return aperture, aperture_s, _AVERAGES_OF_WHOLE_FRAMES if frame_period_s else LEAST_AVERAGES
        return super()._timing(frame_period_s)


class NrxMeter(NrpSensor):
    zero_command = "CAL1:ZERO ONCE"
    settings = NRX_SETTINGS
