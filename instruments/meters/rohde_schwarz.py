"""Rohde & Schwarz NRP sensors, alone or on an NRX."""

import math
import re
from collections.abc import Sequence

from instruments.link import Link
from instruments.meters.driver import LEAST_AVERAGES, ScpiPowerMeter
from instruments.roles import Identity
from instruments.scpi.setting import Setting

_APERTURE = "SENS:POW:AVG:APER"
_AVERAGES_OF_WHOLE_FRAMES = 16

_BOTH = (
    Setting("INIT:CONT", False),
    Setting("TRIG:SOUR", "IMMediate"),
    Setting("SENS:CORR:OFFS:STAT", False),
    Setting("SENS:CORR:DCYC:STAT", False),
    Setting("SENS:CORR:SPD:STAT", False, optional=True),
    Setting("SENS:POW:AVG:SMO:STAT", False, optional=True),  # smoothing weights the frames unequally
    Setting("SENS:AVER:COUN:AUTO", False),
    Setting("SENS:AVER:STAT", True),
    Setting("SENS:AVER:TCON", "REPeat", optional=True),
    Setting("UNIT:POW", "W"),
)
SENSOR_SETTINGS = (Setting("SENS:FUNC", '"POWer:AVG"', also=("1",)), *_BOTH)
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

    def _timing(self, frame_period_s: float | None) -> tuple[Sequence[Setting], float, int]:
        frame_s = frame_period_s or self.window_s
        aperture_s = frame_s * math.ceil(round(self.window_s / frame_s, 6))
        aperture = [Setting(_APERTURE, aperture_s, tolerance=aperture_s * 1e-3, optional=True)]
        if _APERTURE in self._apply(aperture):
            return aperture, aperture_s, _AVERAGES_OF_WHOLE_FRAMES if frame_period_s else LEAST_AVERAGES
        return super()._timing(frame_period_s)


class NrxMeter(NrpSensor):
    zero_command = "CAL1:ZERO"
    settings = NRX_SETTINGS
