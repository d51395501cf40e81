"""R&S markers. A delta marker has a header of its own, but shares its number with a normal marker."""

from collections.abc import Sequence
from functools import partial

from instruments.simulator.dialects.analysers.analyser import Analyser
from instruments.simulator.dialects.analysers.functions.markers import (
    BAND,
    EXCURSION,
    POSITION,
    THRESHOLD,
    Markers,
)
from instruments.simulator.dialects.analysers.marker import Function, Mode
from instruments.simulator.scpi.commands import Action, Command, Event, Property, Setting
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import FLAG, Choice, Number, only

_MARKER = "CALCulate<1>:MARKer#"
_DELTA = "CALCulate<1>:DELTamarker#"
_ANY_MARKER = "CALCulate<1>:MARKer<1>"
_COUNT = 16
_FIRST_DELTA = 0  # delta marker 1 is the one that has no normal marker of its number
_BAND_FUNCTIONS = Choice({"POWer": Function.BAND_POWER, "DENSity": Function.BAND_DENSITY})


class RohdeSchwarzMarkers(Markers):
    def __init__(self, analyser: Analyser) -> None:
        super().__init__(analyser, _COUNT, lambda _: 1)

    def _on(self, number: int, mode: Mode = Mode.NORMAL) -> int:
        """Most commands switch their marker on first, at the peak."""
        if not self[number].is_on:
            self.to_extreme(number)
        self[number].mode = mode
        return number

    def _delta_on(self, suffix: int) -> int:
        number = _delta(suffix)
        if not self[self[number].reference].is_on:
            self._on(self[number].reference)
        return self._on(number, Mode.DELTA)

    def _switch(self, number: int, on: bool) -> None:
        if on:
            self._on(number)
        else:
            self.switch_off(number)

    def _switch_delta(self, suffix: int, on: bool) -> None:
        if on:
            self._delta_on(suffix)
        else:
            self.switch_off(_delta(suffix))

    def _move_delta(self, suffix: int, x: float) -> None:
        number = self._delta_on(suffix)
        is_relative = self.analyser.settings["delta_position"] == "REL"
        self.move(number, x + self.position(self[number].reference) * is_relative)

    def _delta_x(self, suffix: int) -> float:
        number = self._delta_on(suffix)
        return self.position(number) - self.position(self[number].reference)

    def _delta_y(self, suffix: int) -> float:
        number = self._delta_on(suffix)
        return self.level_dbm(number) - self.level_dbm(self[number].reference)

    def _switch_function(self, functions: Sequence[Function], number: int, on: bool) -> None:
        marker = self[number]
        if on:
            wanted = marker.band_function if marker.band_function in functions else functions[0]
            self.change(self._on(number), function=wanted)
        elif marker.function in functions:
            self.change(number, function=Function.NONE)

    def _function_commands(self, root: str, functions: Sequence[Function]) -> list[Command]:
        def result(number: int) -> float:
            if self[number].function not in functions:
                raise ScpiError(-221, "this marker function is off")
            return self.analyser.level_in_unit(self.level_dbm(number, self[number].function))

        def all_off(_: int) -> None:
            for number in list(self.analyser.markers):
                switch(number, False)

        switch = partial(self._switch_function, functions)
        return [
            Property(
                f"{root}:[STATe]", FLAG, lambda number: self[number].function in functions, switch, _COUNT
            ),
            Event(f"{root}:RESult", ask=result, count=_COUNT),
            Event(f"{root}:AOFF", all_off, count=_COUNT),
        ]

    def _choose_band_function(self, number: int, function: Function) -> None:
        marker = self[number]
        if marker.function is marker.band_function:
            marker.function = function
        marker.band_function = function

    def _n_db_edges(self) -> list[float]:
        if not self.analyser.settings["n_db_on"]:
            raise ScpiError(-221, "the n dB down function is off")
        spectrum = self.analyser.spectrum(self[self._on(1)].trace)
        return list(spectrum.edges_below(spectrum.nearest(self.position(1)), self.analyser.settings["n_db"]))

    def _n_db_width(self) -> float:
        low, high = self._n_db_edges()
        return high - low

    def _list_peaks(self, parameters: Sequence[str]) -> None:
        most = int(self.analyser.accepted(Number(1, 200, step=1), only(parameters)))
        spectrum = self.analyser.spectrum(self[1].trace)
        peaks = [
            (float(spectrum.x[index]), float(spectrum.levels_dbm[index])) for index in self.peaks(spectrum)
        ]
        self.analyser.settings["peak_list"] = sorted(peaks, key=lambda peak: -peak[1])[:most]

    def _listed_peaks(self) -> list[tuple[float, float]]:
        settings = self.analyser.settings
        peaks: list[tuple[float, float]] = settings.get("peak_list", [])
        if not peaks:
            raise ScpiError(-200, "the peak list is empty")
        return sorted(peaks) if settings["peak_order"] == "X" else peaks

    def _zoom(self, number: int, parameters: Sequence[str]) -> None:
        """To a span, or by a factor if the number has no unit."""
        text = only(parameters)
        value = self.analyser.accepted(BAND, text)
        self.to_centre(self._on(number))
        self.analyser.set_span(value if text.upper().endswith("HZ") else self.analyser.span_hz / value)

    def commands(self) -> list[Command]:
        on, function = self._on, f"{_MARKER}:FUNCtion"
        traces = Number(1, self.analyser.trace_count, step=1)

        def put_on_trace(number: int, trace: float) -> None:
            self.change(number, trace=int(trace))
            on(number)

        def follow_peak(number: int, wanted: bool) -> None:
            self[on(number) if wanted else number].follows_peak = wanted

        return [
            Property(f"{_MARKER}:[STATe]", FLAG, lambda n: self[n].mode is Mode.NORMAL, self._switch, _COUNT),
            Event(f"{_MARKER}:AOFF", lambda _: self.all_off(), count=_COUNT),
            Property(
                f"{_MARKER}:X",
                POSITION,
                lambda n: self.position(on(n)),
                lambda n, x: self.move(on(n), x),
                _COUNT,
            ),
            Event(
                f"{_MARKER}:Y", ask=lambda n: self.analyser.level_in_unit(self.level_dbm(on(n))), count=_COUNT
            ),
            Property(f"{_MARKER}:TRACe", traces, lambda n: self[n].trace, put_on_trace, _COUNT),
            *self.searches(_MARKER, on),
            Property(f"{_MARKER}:MAXimum:AUTO", FLAG, lambda n: self[n].follows_peak, follow_peak, _COUNT),
            Event(f"{function}:CENTer", lambda n: self.to_centre(on(n)), count=_COUNT),
            Event(f"{function}:REFerence", lambda n: self.to_reference_level(on(n)), count=_COUNT),
            Action(f"{function}:ZOOM", self._zoom, count=_COUNT),
            *self._function_commands(f"{function}:NOISe", [Function.NOISE]),
            *self._function_commands(f"{function}:BPOWer", list(_BAND_FUNCTIONS.meanings.values())),
            Property(
                f"{function}:BPOWer:MODE",
                _BAND_FUNCTIONS,
                lambda n: self[n].band_function,
                self._choose_band_function,
                _COUNT,
            ),
            Property(
                f"{function}:BPOWer:SPAN",
                BAND,
                self.band_hz,
                lambda n, hz: self.change(n, band_hz=hz),
                _COUNT,
            ),
            *self._delta_commands(traces),
            *self._search_settings(),
        ]

    def _delta_commands(self, traces: Number) -> list[Command]:
        on = self._delta_on

        def put_on_trace(suffix: int, trace: float) -> None:
            self.change(_delta(suffix), trace=int(trace))
            on(suffix)

        def refer_to(suffix: int, reference: float) -> None:
            self.set_reference(_delta(suffix), int(reference))
            on(suffix)

        references = Number(1, _COUNT, step=1)
        return [
            Property(
                f"{_DELTA}:[STATe]",
                FLAG,
                lambda n: self[_delta(n)].mode is Mode.DELTA,
                self._switch_delta,
                _COUNT,
            ),
            Event(f"{_DELTA}:AOFF", lambda _: self.all_off(Mode.DELTA), count=_COUNT),
            Setting(f"{_DELTA}:MODE", "delta_position", Choice.of("ABSolute RELative"), "REL", shared=True),
            Property(f"{_DELTA}:X", POSITION, lambda n: self.position(on(n)), self._move_delta, _COUNT),
            Event(f"{_DELTA}:X:RELative", ask=self._delta_x, count=_COUNT),
            Event(f"{_DELTA}:Y", ask=self._delta_y, count=_COUNT),
            Property(f"{_DELTA}:TRACe", traces, lambda n: self[_delta(n)].trace, put_on_trace, _COUNT),
            Property(
                f"{_DELTA}:MREFerence", references, lambda n: self[_delta(n)].reference, refer_to, _COUNT
            ),
            *self.searches(_DELTA, on),
        ]

    def _search_settings(self) -> list[Command]:
        n_db, peak_list = f"{_ANY_MARKER}:FUNCtion:NDBDown", f"{_ANY_MARKER}:FUNCtion:FPEaks"
        in_unit = self.analyser.level_in_unit
        return [
            Setting(f"{_MARKER}:PEXCursion", "excursion_db", EXCURSION, 6.0, shared=True),
            # PyMeasure sends it to a delta marker too.
            Setting(f"{_DELTA}:PEXCursion", "excursion_db", EXCURSION, 6.0, shared=True),
            Setting("CALCulate<1>:THReshold", "threshold_dbm", THRESHOLD, -120.0),
            Setting("CALCulate<1>:THReshold:STATe", "threshold_on", FLAG, False),
            Setting(f"{_MARKER}:X:SLIMits:[STATe]", "search_limits", FLAG, False, shared=True),
            Setting(f"{_MARKER}:X:SLIMits:LEFT", "search_left", POSITION, 0.0, shared=True),
            Setting(
                f"{_MARKER}:X:SLIMits:RIGHt",
                "search_right",
                POSITION,
                self.analyser.model.max_frequency_hz,
                shared=True,
            ),
            Setting(n_db, "n_db", Number(0.01, 200, "DB"), 6.0),
            Setting(f"{n_db}:STATe", "n_db_on", FLAG, False),
            Event(f"{n_db}:RESult", ask=self._n_db_width),
            Event(f"{n_db}:FREQuency", ask=self._n_db_edges),
            Event(f"{n_db}:TIME", ask=self._n_db_edges),
            Action(f"{peak_list}:[IMMediate]", self._list_peaks),
            Setting(f"{peak_list}:SORT", "peak_order", Choice.of("X Y"), "X"),
            Event(f"{peak_list}:COUNt", ask=lambda: len(self.analyser.settings.get("peak_list", []))),
            Event(f"{peak_list}:X", ask=lambda: [x for x, _ in self._listed_peaks()]),
            Event(f"{peak_list}:Y", ask=lambda: [in_unit(level) for _, level in self._listed_peaks()]),
        ]


def _delta(suffix: int) -> int:
    return _FIRST_DELTA if suffix == 1 else suffix
