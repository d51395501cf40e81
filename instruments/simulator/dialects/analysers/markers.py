"""The band-power marker and the channel-power measurement: an analyser's own integral of its trace."""

import math

import numpy as np

from instruments.simulator.dialects.analysers.analyser import Analyser
from instruments.simulator.scpi.commands import Command, Event, Setting
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import FLAG, Choice, Number

_FREQUENCY = Number(0, 50e9, "HZ")
_MARKER = "CALCulate#:MARKer#"


def band_power_dbm(analyser: Analyser, centre_hz: float, width_hz: float) -> float:
    """The mean power of the points in the band, times its width in noise bandwidths."""
    inside = np.abs(analyser.x_axis() - centre_hz) <= width_hz / 2
    if not (analyser.span_hz and inside.any()):
        raise ScpiError(-221, "the band is not on the trace")
    mean_mw = float(np.mean(10 ** (analyser.trace_dbm()[inside] / 10)))
    return 10 * math.log10(max(mean_mw, 1e-30) * width_hz / analyser.noise_bandwidth_hz)


def _position(analyser: Analyser) -> Setting:
    def move_to_nearest_point() -> None:
        axis = analyser.x_axis()
        analyser.settings["marker_hz"] = float(axis[np.abs(axis - analyser.settings["marker_hz"]).argmin()])

    return Setting(f"{_MARKER}:X", "marker_hz", _FREQUENCY, 0.0, then=move_to_nearest_point)


def _marker_band_dbm(analyser: Analyser, is_on: bool) -> float:
    if not is_on:
        raise ScpiError(-221, "no band-power marker is on")
    return band_power_dbm(analyser, analyser.settings["marker_hz"], analyser.settings["marker_band_hz"])


def rohde_schwarz_marker(analyser: Analyser) -> list[Command]:
    band = f"{_MARKER}:FUNCtion:BPOWer"

    def result() -> float:
        settings = analyser.settings
        level_dbm = _marker_band_dbm(analyser, settings["marker_on"] and settings["marker_band_on"])
        per_hz_db = 10 * math.log10(settings["marker_band_hz"])
        return level_dbm - per_hz_db if settings["marker_band_mode"] == "DENS" else level_dbm

    return [
        Setting(f"{_MARKER}:[STATe]", "marker_on", FLAG, False),
        Event(f"{_MARKER}:AOFF", lambda: analyser.settings.update(marker_on=False)),
        _position(analyser),
        Setting(f"{band}:[STATe]", "marker_band_on", FLAG, False),
        Setting(f"{band}:MODE", "marker_band_mode", Choice.of("POWer DENSity"), "POW"),
        Setting(f"{band}:SPAN", "marker_band_hz", Number(1, 50e9, "HZ"), 1e6),
        Event(f"{band}:RESult", ask=result),
    ]


def x_series_marker(analyser: Analyser) -> list[Command]:
    """Rigol's RSA has the same commands."""

    def level() -> float:
        settings = analyser.settings
        if settings["marker_mode"] == "POS" and settings["marker_function"] == "OFF":
            return float(np.interp(settings["marker_hz"], analyser.x_axis(), analyser.trace_dbm()))
        return _marker_band_dbm(analyser, settings["marker_mode"] == "POS")

    return [
        Setting(f"{_MARKER}:MODE", "marker_mode", Choice.of("POSition OFF"), "OFF"),
        Event(f"{_MARKER}:AOFF", lambda: analyser.settings.update(marker_mode="OFF")),
        _position(analyser),
        Setting(f"{_MARKER}:FUNCtion", "marker_function", Choice.of("BPOWer OFF"), "OFF"),
        Setting(f"{_MARKER}:FUNCtion:BAND:SPAN", "marker_band_hz", Number(1, 50e9, "HZ"), 1e6),
        Event(f"{_MARKER}:Y", ask=level),
    ]


def _channel_dbm(analyser: Analyser, centre: str) -> float:
    settings = analyser.settings
    if settings["measurement"] not in (True, "CHP"):
        raise ScpiError(-221, "channel power is off")
    return band_power_dbm(analyser, settings[centre], settings["channel_hz"])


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
