"""The measurements of an X-series analyser: CONFigure, INITiate, FETCh, READ and MEASure for each."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from bench.rf.trace import Detector
from instruments.simulator.dialects.analysers.analyser import NOT_A_NUMBER, Analyser
from instruments.simulator.dialects.analysers.shown_trace import ShownTrace
from instruments.simulator.scpi.commands import Action, Command, Event, Property, Setting
from instruments.simulator.scpi.device import Blocked
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.syntax import Unit
from instruments.simulator.scpi.values import FLAG, Choice, Kind, Number

_NAMES = {"SAN": "SANalyzer", "CHP": "CHPower", "ACP": "ACPower", "OBW": "OBWidth"}
_WIDTH = Number(10, 50e9, "HZ")
_OFFSETS = 6
_NO_OFFSET = -999.0
_SPAN_MARGIN = 1.5
# Each measurement has its own sweep. They share the centre frequency and the input settings.
_POWER_SWEEP = {
    "span_hz": 3e6,
    "rbw_hz": 27e3,
    "rbw_auto": True,
    "vbw_hz": 270e3,
    "vbw_auto": True,
    "sweep_time_s": 0.001,
    "sweep_time_auto": True,
    "points": 1001,
    "detector": "average",
    "detector_auto": False,
    "average_type": Detector.RMS,
    "average_type_auto": False,
    "trace_mode": "average",
    "trace_updates": True,
    "count": 10,
}
_PRESETS: dict[str, dict[str, Any]] = {
    "CHP": _POWER_SWEEP,
    "ACP": _POWER_SWEEP | {"span_hz": 8e6, "rbw_hz": 220e3, "rbw_auto": False},
    "OBW": _POWER_SWEEP,
}
_OWN_PRESETS: dict[str, dict[str, Any]] = {
    "CHP": {"channel_hz": 2e6},
    "ACP": {
        "carrier_hz": 2e6,
        "offsets_on": (True, *[False] * (_OFFSETS - 1)),
        "offsets_hz": (3e6, *[0.0] * (_OFFSETS - 1)),
        "offset_widths_hz": (2e6,) * _OFFSETS,
    },
    "OBW": {"occupied_percent": 99.0, "x_db": -26.0},
}
# A measurement's own header, and the swept measurement's header that does the same.
_SWEEP_HEADERS = {
    "FREQuency:SPAN": "FREQ:SPAN",
    "BANDwidth|BWIDth:[RESolution]": "BAND",
    "BANDwidth|BWIDth:[RESolution]:AUTO": "BAND:AUTO",
    "BANDwidth|BWIDth:VIDeo": "BAND:VID",
    "BANDwidth|BWIDth:VIDeo:AUTO": "BAND:VID:AUTO",
    "SWEep:TIME": "SWE:TIME",
    "SWEep:TIME:AUTO": "SWE:TIME:AUTO",
    "SWEep:POINts": "SWE:POIN",
    "DETector:[FUNCtion]": "DET:TRAC1",
    "AVERage:[STATe]": "AVER",
    "AVERage:COUNt": "AVER:COUN",
}

Results = Callable[[int], object]  # given the header's suffix


class XSeriesMeasurements:
    def __init__(self, analyser: Analyser) -> None:
        self._analyser = analyser

    @property
    def _running(self) -> str:
        return str(self._analyser.settings.get("measurement", "SAN"))

    def _own(self, name: str) -> Any:
        preset = next(presets[name] for presets in _OWN_PRESETS.values() if name in presets)
        return self._analyser.settings.get(name, preset)

    def _swap_sweep(self, name: str) -> None:
        analyser, settings = self._analyser, self._analyser.settings
        shelved = settings.setdefault("shelved_sweeps", {})
        shelved[self._running] = {key: settings[key] for key in _POWER_SWEEP}
        sweep = shelved.get(name) or _PRESETS[name]
        centre_hz = settings["centre_hz"]
        settings.update(sweep, measurement=name)
        # A span that no longer fits is narrowed, and the centre stays.
        room_hz = 2 * min(centre_hz, analyser.model.max_frequency_hz - centre_hz)
        analyser.set_span(min(sweep["span_hz"], room_hz))

    def _select(self, name: str) -> None:
        if name != self._running:
            self._analyser.abort()
            self._swap_sweep(name)
            self._analyser.erase_trace()

    @contextmanager
    def _within(self, name: str) -> Iterator[None]:
        """Reach the sweep settings of a measurement that may not be the one running."""
        analyser, running = self._analyser, self._running
        if name == running:
            yield
            return
        traces = dict(analyser.traces)
        self._swap_sweep(name)
        try:
            yield
        finally:
            self._swap_sweep(running)
            analyser.traces.update(traces)

    def _forward(self, name: str, header: str, query: bool, parameters: Sequence[str]) -> object:
        with self._within(name):
            return self._analyser.execute(Unit(header, query, tuple(parameters)))

    def _configure(self, name: str) -> None:
        analyser = self._analyser
        if name == "SAN":
            self._preset_swept_measurement()
            return
        self._select(name)
        analyser.settings.update(_PRESETS[name] | _OWN_PRESETS[name])
        analyser.set_span(analyser.settings["span_hz"])
        analyser.erase_trace()

    def _preset_swept_measurement(self) -> None:
        """The data format and the other measurements are left alone."""
        analyser = self._analyser
        self._select("SAN")
        others = (key for presets in _OWN_PRESETS.values() for key in presets)
        names = ("continuous", "byte_order", "shelved_sweeps", *others)
        kept = {name: analyser.settings[name] for name in names if name in analyser.settings}
        data_format = analyser.data_format
        analyser.timed_preset()
        analyser.settings.update(kept)
        analyser.data_format = data_format

    def _initiate(self, name: str) -> None:
        self._select(name)
        self._analyser.initiate()

    def _fetch(self, name: str, results: Results, suffix: int) -> object:
        if name != self._running:
            raise ScpiError(-221, f"{self._running} is running, not {name}")
        self._analyser.wait()
        return results(suffix)

    def _read(self, name: str, results: Results, fetch: str, suffix: int) -> object:
        self._initiate(name)
        if self._analyser.busy():
            raise Blocked(Unit(fetch.format(suffix), True, ()))
        return results(suffix)

    def _measure(self, name: str, results: Results, fetch: str, suffix: int) -> object:
        self._configure(name)
        return self._read(name, results, fetch, suffix)

    def _queries(self, name: str, results: Results, count: int = 1, node: str = "") -> list[Command]:
        pattern = f"{_NAMES[name]}:{node}" if node else f"{_NAMES[name]}#"
        fetch = f"FETC:{name}:{node.upper()}" if node else f"FETC:{name}{{}}"
        return [
            Event(f"FETCh:{pattern}", ask=partial(self._fetch, name, results), count=count),
            Event(f"READ:{pattern}", ask=partial(self._read, name, results, fetch), count=count),
            Event(f"MEASure:{pattern}", ask=partial(self._measure, name, results, fetch), count=count),
        ]

    def _pairs(self, trace: int) -> bytes:
        analyser = self._analyser
        return analyser.encode(
            np.column_stack([analyser.x_axis(), analyser.in_unit(analyser.trace_dbm(trace))]).ravel()
        )

    def _scalars_or_trace(self, scalars: Callable[[], list[float]], suffix: int) -> bytes:
        analyser = self._analyser
        return analyser.encode(np.array(scalars()) if suffix == 1 else analyser.in_unit(analyser.trace_dbm()))

    def _one_of(self, scalars: Callable[[], list[float]], index: int, _suffix: int) -> bytes:
        return self._analyser.encode(np.array([scalars()[index]]))

    def _measured(self) -> ShownTrace:
        spectrum = self._analyser.spectrum()
        if not self._analyser.has_trace:
            raise ScpiError(-230, "nothing has been measured")
        return spectrum

    def _channel_power(self) -> list[float]:
        width_hz = self._own("channel_hz")
        power_dbm = self._measured().band_power_dbm(self._analyser.settings["centre_hz"], width_hz)
        return [self._analyser.level_in_unit(power_dbm), power_dbm - 10 * math.log10(width_hz)]

    def _offsets(self) -> list[tuple[bool, float, float]]:
        return list(zip(*map(self._own, ("offsets_on", "offsets_hz", "offset_widths_hz")), strict=True))

    def _adjacent_power(self) -> list[float]:
        """Three values if only the first offset is on. Otherwise 28: a ratio and a level for each channel."""
        spectrum, centre_hz = self._measured(), self._analyser.settings["centre_hz"]
        in_unit = self._analyser.level_in_unit
        carrier_dbm = spectrum.band_power_dbm(centre_hz, self._own("carrier_hz"))
        values = [0.0, in_unit(carrier_dbm)] * 2
        for is_on, offset_hz, width_hz in self._offsets():
            for side in (-1, 1):
                if is_on:
                    level_dbm = spectrum.band_power_dbm(centre_hz + side * offset_hz, width_hz)
                    values += [level_dbm - carrier_dbm, in_unit(level_dbm)]
                else:
                    values += [_NO_OFFSET, _NO_OFFSET]
        first_only = self._own("offsets_on") == _OWN_PRESETS["ACP"]["offsets_on"]
        return [values[1], values[4], values[6]] if first_only else values

    def _occupied(self) -> list[float]:
        """The bandwidth, total power, span, points, RBW, frequency error and x dB bandwidth."""
        spectrum, settings = self._measured(), self._analyser.settings
        low_hz, high_hz = spectrum.occupied_edges_hz(self._own("occupied_percent"))
        try:
            x_db_edges = spectrum.edges_below(
                int(spectrum.levels_dbm.argmax()), -self._own("x_db"), outermost=True
            )
            x_db_hz = x_db_edges[1] - x_db_edges[0]
        except ScpiError:
            x_db_hz = NOT_A_NUMBER
        sweep = [settings["span_hz"], settings["points"], settings["rbw_hz"]]
        error_hz = (low_hz + high_hz) / 2 - settings["centre_hz"]
        return [high_hz - low_hz, self._analyser.level_in_unit(spectrum.total_dbm), *sweep, error_hz, x_db_hz]

    def _set_channel(self, _suffix: int, width_hz: float) -> None:
        analyser = self._analyser
        analyser.settings["channel_hz"] = width_hz
        with self._within("CHP"):
            if analyser.span_hz < width_hz:
                analyser.set_span(_SPAN_MARGIN * width_hz)

    def _fit_span_to_offsets(self) -> None:
        reaches_hz = [offset_hz + width_hz / 2 for is_on, offset_hz, width_hz in self._offsets() if is_on]
        with self._within("ACP"):
            self._analyser.set_span(2 * max([self._own("carrier_hz") / 2, *reaches_hz]))

    def _set_carrier(self, _suffix: int, width_hz: float) -> None:
        self._analyser.settings["carrier_hz"] = width_hz
        self._fit_span_to_offsets()

    def _offset_list(self, pattern: str, name: str, kind: Kind) -> Command:
        """Offsets that a short list leaves out keep their values."""

        def write(parameters: Sequence[str]) -> None:
            if not 1 <= len(parameters) <= _OFFSETS:
                raise ScpiError(-108 if parameters else -109)
            values = tuple(self._analyser.accepted(kind, text) for text in parameters)
            self._analyser.settings[name] = values + self._own(name)[len(values) :]
            self._fit_span_to_offsets()

        return Action(
            f"[SENSe]:ACPower:OFFSet<1>:[OUTer]:LIST:{pattern}", write, lambda _: list(self._own(name))
        )

    def commands(self) -> list[Command]:
        catalogue = self._analyser.quoted(", ".join(_NAMES))
        rows: list[Command] = [
            Event("CONFigure", ask=lambda: self._running),
            Event("CONFigure:CATalog", ask=lambda: catalogue),
            *self._queries("SAN", self._pairs, self._analyser.trace_count),
            *self._queries("CHP", partial(self._scalars_or_trace, self._channel_power), 2),
            *self._queries("ACP", partial(self._scalars_or_trace, self._adjacent_power)),
            *self._queries("OBW", partial(self._scalars_or_trace, self._occupied), 2),
            *self._queries("CHP", partial(self._one_of, self._channel_power, 0), node="CHPower"),
            *self._queries("CHP", partial(self._one_of, self._channel_power, 1), node="DENSity"),
            *self._queries("OBW", partial(self._one_of, self._occupied, 0), node="OBWidth"),
            *self._queries("OBW", partial(self._one_of, self._occupied, 5), node="FERRor"),
            *self._queries("OBW", partial(self._one_of, self._occupied, 6), node="XDB"),
            *self._settings(),
        ]
        for name, mnemonic in _NAMES.items():
            rows += [
                Event(f"CONFigure:{mnemonic}", partial(self._configure, name)),
                Event(f"CONFigure:{mnemonic}:NDEFault", partial(self._select, name)),
                Event(f"INITiate:{mnemonic}", partial(self._initiate, name)),
            ]
        for name in _PRESETS:
            for own, usual in _SWEEP_HEADERS.items():
                forward = partial(self._forward, name, usual)
                rows.append(
                    Action(f"[SENSe]:{_NAMES[name]}:{own}", partial(forward, False), partial(forward, True))
                )
        return rows

    def _settings(self) -> list[Command]:
        acp, integration = "[SENSe]:ACPower", "BANDwidth|BWIDth:[INTegration]"

        def carrier_hz(_: int) -> Any:
            return self._own("carrier_hz")

        return [
            Property(
                "[SENSe]:CHPower:BANDwidth|BWIDth:INTegration",
                _WIDTH,
                lambda _: self._own("channel_hz"),
                self._set_channel,
            ),
            Property(f"{acp}:CARRier<1>:LIST:{integration}", _WIDTH, carrier_hz, self._set_carrier),
            Property(f"{acp}:BANDwidth|BWIDth:INTegration", _WIDTH, carrier_hz, self._set_carrier),
            Setting(f"{acp}:CARRier<1>:LIST:WIDTh", "carrier_spacing_hz", _WIDTH, 2e6),
            Setting(f"{acp}:CARRier<1>:COUNt", "carriers", Number(1, 1, step=1), 1),
            Setting(f"{acp}:METHod", "adjacent_method", Choice.of("IBW"), "IBW"),
            Setting(f"{acp}:TYPE", "adjacent_reference", Choice.of("TPRef"), "TPR"),
            self._offset_list("STATe", "offsets_on", FLAG),
            self._offset_list("[FREQuency]", "offsets_hz", Number(0, 50e9, "HZ")),
            self._offset_list(integration, "offset_widths_hz", Number(0, 50e9, "HZ")),
            Setting("[SENSe]:OBWidth:PERCent", "occupied_percent", Number(10, 99.99, "PCT"), 99.0),
            Setting("[SENSe]:OBWidth:XDB", "x_db", Number(-100, -0.1, "DB"), -26.0),
        ]
