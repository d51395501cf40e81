"""The channel-power measurements of Siglent and Anritsu."""

import math

from instruments.simulator.dialects.analysers.analyser import Analyser
from instruments.simulator.scpi.commands import Command, Event, Setting
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import FLAG, Choice, Number

_FREQUENCY = Number(0, 50e9, "HZ")


def _channel_dbm(analyser: Analyser, centre: str) -> float:
    settings = analyser.settings
    if settings["measurement"] not in (True, "CHP"):
        raise ScpiError(-221, "channel power is off")
    return analyser.spectrum().band_power_dbm(settings[centre], settings["channel_hz"])


def siglent_channel_power(analyser: Analyser) -> list[Command]:
    return [
        Setting("INSTrument:MEASure", "measurement", Choice.of("OFF CHPower"), "OFF"),
        Setting("[SENSe]:CHPower:BWIDth:INTegration", "channel_hz", Number(100, 50e9, "HZ"), 2e6),
        Event("MEASure:CHPower:CHPower", ask=lambda: _channel_dbm(analyser, "centre_hz")),
    ]


def anritsu_channel_power(analyser: Analyser) -> list[Command]:
    def power_and_density() -> str:
        level_dbm = _channel_dbm(analyser, "channel_centre_hz")
        return f"{level_dbm:.3f},{level_dbm - 10 * math.log10(analyser.settings['channel_hz']):.3f}"

    return [
        Setting("[SENSe]:CHPower:[STATe]", "measurement", FLAG, False),
        Setting("[SENSe]:CHPower:FREQuency:CENTer", "channel_centre_hz", _FREQUENCY, 1e9),
        Setting("[SENSe]:CHPower:BANDwidth:INTegration", "channel_hz", Number(1, 1e9, "HZ"), 3.84e6),
        Setting("[SENSe]:CHPower:FILTer:TYPE", "channel_filter", Choice.of("RECT"), "RECT"),
        Event("FETCh:CHPower", ask=power_and_density),
    ]
