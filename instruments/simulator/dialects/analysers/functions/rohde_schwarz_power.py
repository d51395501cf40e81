"""R&S power measurements on one carrier: channel power, ACLR and occupied bandwidth."""

import math
from collections.abc import Sequence

from instruments.simulator.dialects.analysers.analyser import Analyser
from instruments.simulator.dialects.analysers.functions.automatic import adjust_level
from instruments.simulator.scpi.commands import Action, Command, Event, Property, Setting
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import FLAG, Choice, Number, only

_CHANNEL, _ACLR, _OCCUPIED = "channel power", "ACLR", "occupied bandwidth"
_MEASUREMENTS = Choice(
    {"CPOWer": _CHANNEL, "ACPower": _ACLR, "MCACpower": _ACLR, "OBWidth": _OCCUPIED, "OBANdwidth": _OCCUPIED}
)
_WITH_EDGES, _CENTROID = "bandwidth and edges", "centroid"
_RESULTS = Choice(
    {
        **_MEASUREMENTS.meanings,
        "AOBWidth": _WITH_EDGES,
        "AOBandwidth": _WITH_EDGES,
        "COBWidth": _CENTROID,
        "COBandwidth": _CENTROID,
    }
)
_MOST_PAIRS = 12
_PRESET_HZ = 14e3
_WIDTH, _SPACING = Number(100, 1e9, "HZ"), Number(100, 2e9, "HZ")
_RBWS_IN_A_CHANNEL = 40
_VBW_IN_RBWS = 10
_SPAN_MARGIN = 1.05
_OCCUPIED_SPAN_IN_CHANNELS = 3


class RohdeSchwarzPower:
    def __init__(self, analyser: Analyser) -> None:
        self._analyser = analyser

    @property
    def _widths_hz(self) -> list[float]:
        """Of the adjacent pair of channels, and then of each alternate pair."""
        return self._analyser.settings.setdefault("pair_widths_hz", [_PRESET_HZ] * _MOST_PAIRS)  # type: ignore[no-any-return]

    @property
    def _spacings_hz(self) -> list[float]:
        usual_hz = [_PRESET_HZ * (pair + 1) for pair in range(_MOST_PAIRS)]
        return self._analyser.settings.setdefault("pair_spacings_hz", usual_hz)  # type: ignore[no-any-return]

    def _set_width(self, pair: int, width_hz: float) -> None:
        """The pairs further out follow."""
        self._widths_hz[pair:] = [width_hz] * (_MOST_PAIRS - pair)

    def _set_spacing(self, pair: int, spacing_hz: float) -> None:
        self._spacings_hz[pair:] = [
            spacing_hz * (outer + 1) / (pair + 1) for outer in range(pair, _MOST_PAIRS)
        ]

    def _pairs(self, measurement: str) -> list[tuple[float, float]]:
        count = int(self._analyser.settings["channel_pairs"]) if measurement == _ACLR else 0
        return list(zip(self._spacings_hz, self._widths_hz, strict=True))[:count]

    def _select(self, measurement: str | None) -> None:
        """A detector and a video bandwidth that are coupled become those that read true power."""
        settings = self._analyser.settings
        settings["power_measurement"] = measurement
        if measurement:
            settings["vbw_ratio"] = max(settings["vbw_ratio"], _VBW_IN_RBWS)
        self._analyser.couple_detector(int(settings["power_trace"]))
        self._analyser.couple()

    def _selected(self, _: Sequence[str]) -> str:
        measurement = self._analyser.settings.get("power_measurement")
        if not measurement:
            raise ScpiError(-221, "no power measurement is on")
        return self._analyser.format_choice(_MEASUREMENTS.mnemonic(measurement))

    def _switch_off(self, parameters: Sequence[str]) -> None:
        if FLAG.parse(only(parameters)):
            raise ScpiError(-224, "switch it on with POW:SEL")
        self._select(None)

    def _adjust_settings(self, parameters: Sequence[str]) -> None:
        analyser, measurement = self._analyser, _MEASUREMENTS.parse(only(parameters))
        channel_hz = analyser.settings["channel_hz"]
        reach_hz = max(
            [channel_hz / 2, *(spacing + width / 2 for spacing, width in self._pairs(measurement))]
        )
        is_occupied = measurement == _OCCUPIED
        analyser.set_span(
            _OCCUPIED_SPAN_IN_CHANNELS * channel_hz if is_occupied else 2 * _SPAN_MARGIN * reach_hz
        )
        analyser.set_rbw(channel_hz / _RBWS_IN_A_CHANNEL)
        analyser.settings.update(vbw_auto=True, detector_auto=True)
        self._select(measurement)

    def _result(self, parameters: Sequence[str]) -> list[float]:
        settings = self._analyser.settings
        running = settings.get("power_measurement")
        wanted = _RESULTS.parse(only(parameters)) if parameters else running
        if running and wanted in (_CHANNEL, _ACLR) and running != _OCCUPIED:
            return self._channel_powers(wanted)
        if running == _OCCUPIED and wanted not in (_CHANNEL, _ACLR):
            return self._occupied(wanted)
        raise ScpiError(-221, "this measurement is not selected")

    def _channel_powers(self, measurement: str) -> list[float]:
        analyser, settings = self._analyser, self._analyser.settings
        spectrum = analyser.spectrum(int(settings["power_trace"]))

        def level_dbm(offset_hz: float, width_hz: float) -> float:
            per_hz_db = 10 * math.log10(width_hz) * settings["power_per_hz"]
            return float(spectrum.band_power_dbm(settings["centre_hz"] + offset_hz, width_hz) - per_hz_db)

        carrier_dbm = level_dbm(0, settings["channel_hz"])
        others_dbm = [
            level_dbm(side * spacing, width)
            for spacing, width in self._pairs(measurement)
            for side in (-1, 1)
        ]
        if settings["adjacent_mode"] == "REL":
            return [analyser.level_in_unit(carrier_dbm), *(other - carrier_dbm for other in others_dbm)]
        return [analyser.level_in_unit(level) for level in (carrier_dbm, *others_dbm)]

    def _occupied(self, result: object) -> list[float]:
        analyser, settings = self._analyser, self._analyser.settings
        spectrum = analyser.spectrum(analyser.markers[1].trace if 1 in analyser.markers else 1)
        low_hz, high_hz = spectrum.occupied_edges_hz(settings["occupied_percent"])
        if result == _CENTROID:
            return [(low_hz + high_hz) / 2, (low_hz + high_hz) / 2 - settings["centre_hz"]]
        edges = [
            value
            for hz in (low_hz, high_hz)
            for value in (hz, analyser.level_in_unit(spectrum.level_dbm(hz)))
        ]
        return [high_hz - low_hz, *(edges if result == _WITH_EDGES else [])]

    def commands(self) -> list[Command]:
        power, channels = "CALCulate<1>:MARKer<1>:FUNCtion:POWer<1>", "[SENSe]:POWer:ACHannel"
        width, alternates = f"{channels}:BANDwidth|BWIDth", _MOST_PAIRS - 1
        traces = Number(1, self._analyser.trace_count, step=1)
        return [
            Action(
                f"{power}:SELect",
                lambda names: self._select(_MEASUREMENTS.parse(only(names))),
                self._selected,
            ),
            Action(
                f"{power}:[STATe]",
                self._switch_off,
                lambda _: bool(self._analyser.settings.get("power_measurement")),
            ),
            Action(f"{power}:RESult", ask=self._result),
            Setting(f"{power}:RESult:PHZ", "power_per_hz", FLAG, False),
            Setting("[SENSe]:POWer:TRACe", "power_trace", traces, 1),
            Setting("[SENSe]:POWer:BANDwidth|BWIDth", "occupied_percent", Number(10, 99.9, "PCT"), 99.0),
            Setting(f"{channels}:ACPairs", "channel_pairs", Number(0, _MOST_PAIRS, step=1), 1),
            Setting(f"{channels}:TXCHannel:COUNt", "carriers", Number(1, 1, step=1), 1),
            Setting(f"{channels}:MODE", "adjacent_mode", Choice.of("ABSolute RELative"), "REL"),
            Setting(f"{width}:[CHANnel<1>]", "channel_hz", _WIDTH, _PRESET_HZ),
            Property(
                f"{width}:ACHannel",
                _WIDTH,
                lambda _: self._widths_hz[0],
                lambda _, hz: self._set_width(0, hz),
            ),
            Property(
                f"{width}:ALTernate#", _WIDTH, lambda pair: self._widths_hz[pair], self._set_width, alternates
            ),
            Property(
                f"{channels}:SPACing:[ACHannel]",
                _SPACING,
                lambda _: self._spacings_hz[0],
                lambda _, hz: self._set_spacing(0, hz),
            ),
            Property(
                f"{channels}:SPACing:ALTernate#",
                _SPACING,
                lambda pair: self._spacings_hz[pair],
                self._set_spacing,
                alternates,
            ),
            Action(f"{channels}:PRESet", self._adjust_settings),
            Event(f"{channels}:PRESet:RLEVel", lambda: adjust_level(self._analyser)),
        ]
