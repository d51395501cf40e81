"""Markers that have a mode: normal, delta or off. Keysight defined them, and the other makers follow it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from instruments.simulator.dialects.analysers.analyser import NOT_A_NUMBER, Analyser
from instruments.simulator.dialects.analysers.functions.markers import (
    BAND,
    EXCURSION,
    LOWEST,
    POSITION,
    THRESHOLD,
    Markers,
)
from instruments.simulator.dialects.analysers.marker import Function, Mode
from instruments.simulator.dialects.analysers.shown_trace import peak_indices
from instruments.simulator.scpi.commands import Action, Command, Event, Property, Setting
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import FLAG, Choice, Number

_MARKER = "CALCulate<1>:MARKer#"
_PLAIN_MODES = {"POSition": Mode.NORMAL, "DELTa": Mode.DELTA, "OFF": Mode.OFF}
_FUNCTIONS = Choice(
    {
        "NOISe": Function.NOISE,
        "BPOWer": Function.BAND_POWER,
        "BDENsity": Function.BAND_DENSITY,
        "OFF": Function.NONE,
    }
)


@dataclass(frozen=True)
class MarkerStyle:
    count: int
    modes: Choice
    peak_node: str = "[PEAK]"  # what follows MAXimum in a plain peak search
    no_position: float | None = None  # the replies of a marker that is off; None is an error
    no_level: float | None = None
    has_hidden_reference: bool = False  # otherwise the next marker is a delta marker's reference
    has_functions: bool = False
    may_leave_screen: bool = False
    threshold_on: bool = False


X_SERIES = MarkerStyle(
    12,
    Choice({**_PLAIN_MODES, "FIXed": Mode.FIXED}),
    no_position=NOT_A_NUMBER,
    no_level=NOT_A_NUMBER,
    has_functions=True,
    may_leave_screen=True,
    threshold_on=True,
)
RIGOL_RSA = MarkerStyle(8, X_SERIES.modes, peak_node="[MAX]", has_functions=True)
RIGOL_DSA = MarkerStyle(4, Choice(_PLAIN_MODES), peak_node="MAX", has_hidden_reference=True)
SIGLENT = replace(RIGOL_DSA, peak_node="[PEAK]")
SIGLENT_PLUS = MarkerStyle(8, X_SERIES.modes)
_ANRITSU = MarkerStyle(
    10,
    Choice({"NORMal": Mode.NORMAL, **X_SERIES.modes.meanings}),
    no_position=-999_999_999_999.0,
    no_level=-999.0,
)


class ModeMarkers(Markers):
    def __init__(self, analyser: Analyser, style: MarkerStyle) -> None:
        self.style = style
        super().__init__(
            analyser, style.count, lambda n: -n if style.has_hidden_reference else n % style.count + 1
        )

    def _on(self, number: int) -> int:
        """A marker comes on at the centre of the screen."""
        if not self[number].is_on:
            self.move(number, float(np.mean(self.analyser.x_axis())))
            self[number].mode = Mode.NORMAL
        return number

    def _set_mode(self, number: int, mode: Mode) -> None:
        marker = self[number]
        if marker.mode is Mode.DELTA and self[marker.reference].mode is Mode.FIXED:
            self.switch_off(marker.reference)
        if mode is Mode.OFF:
            self.switch_off(number)
            return
        self._on(number)
        if mode is Mode.DELTA and not self[marker.reference].is_on:
            self._fix(marker.reference, at=number)
        if mode is Mode.FIXED:
            self._fix(number, at=number)
        marker.mode = mode

    def _fix(self, number: int, at: int) -> None:
        level_dbm = self.level_dbm(at, self[at].function)
        self.change(number, mode=Mode.FIXED, x=self[at].x, fixed_dbm=level_dbm, trace=self[at].trace)

    def _switch(self, number: int, on: bool) -> None:
        if on:
            self._on(number)
        else:
            self._set_mode(number, Mode.OFF)

    def _refer_to(self, number: int, reference: float) -> None:
        self.set_reference(number, int(reference))
        if not self[int(reference)].is_on:
            self._fix(int(reference), at=self._on(number))
        self[self._on(number)].mode = Mode.DELTA

    def _origin(self, number: int) -> float:
        marker = self[number]
        return self.position(marker.reference) if marker.mode is Mode.DELTA else 0.0

    def _set_x(self, number: int, x: float) -> None:
        if not self[number].is_on:
            return
        x += self._origin(number)
        if self.style.may_leave_screen and not self.is_on_screen(x):
            self[number].x = x
        else:
            self.move(number, x)

    def _x(self, number: int) -> float:
        if not self[number].is_on:
            return _or_error(self.style.no_position)
        return self.position(number) - self._origin(number)

    def _has_level(self, number: int) -> bool:
        marker = self[number]
        if marker.mode is Mode.FIXED or marker.follows_peak or not self.style.may_leave_screen:
            return marker.is_on
        return marker.is_on and self.is_on_screen(marker.x)

    def _y(self, number: int) -> float:
        marker = self[number]
        is_delta = marker.mode is Mode.DELTA
        if not self._has_level(number) or (is_delta and not self._has_level(marker.reference)):
            return _or_error(self.style.no_level)
        level_dbm = self.level_dbm(number, marker.function)
        if is_delta:
            return level_dbm - self.level_dbm(marker.reference, self[marker.reference].function)
        return self.analyser.level_in_unit(level_dbm)

    def _peak_to_peak(self, number: int) -> None:
        self._set_mode(number, Mode.NORMAL)
        self.to_extreme(number)
        self._fix(self[number].reference, at=number)
        self[number].mode = Mode.DELTA
        self.to_extreme(number, LOWEST)

    def commands(self) -> list[Command]:
        style, count, on = self.style, self.count, self._on
        traces = Number(1, self.analyser.trace_count, step=1)

        def follow_peak(number: int, wanted: bool) -> None:
            self[on(number) if wanted else number].follows_peak = wanted

        rows: list[Command] = [
            Property(f"{_MARKER}:STATe", FLAG, lambda n: self[n].is_on, self._switch, count),
            Property(f"{_MARKER}:MODE", style.modes, lambda n: self[n].mode, self._set_mode, count),
            Event(f"{_MARKER}:AOFF", lambda _: self.all_off(), count=count),
            Property(f"{_MARKER}:X", POSITION, self._x, self._set_x, count),
            Event(f"{_MARKER}:Y", ask=self._y, count=count),
            Property(
                f"{_MARKER}:TRACe",
                traces,
                lambda n: self[n].trace,
                lambda n, t: self.change(n, trace=int(t)),
                count,
            ),
            *self.searches(_MARKER, on, style.peak_node),
            Event(f"{_MARKER}:PTPeak", self._peak_to_peak, count=count),
            Property(
                f"{_MARKER}:CPEak|CPSearch:[STATe]", FLAG, lambda n: self[n].follows_peak, follow_peak, count
            ),
            Event(f"{_MARKER}:[SET]:CENTer", lambda n: self.to_centre(on(n)), count=count),
            Event(f"{_MARKER}:[SET]:RLEVel", lambda n: self.to_reference_level(on(n)), count=count),
            Setting(f"{_MARKER}:PEAK:EXCursion", "excursion_db", EXCURSION, 6.0, shared=True),
            Setting(f"{_MARKER}:PEAK:EXCursion:STATe", "excursion_on", FLAG, True, shared=True),
            Setting(
                f"{_MARKER}:PEAK:THReshold",
                "threshold_dbm",
                THRESHOLD,
                -90.0,
                {"threshold_on": True},
                shared=True,
            ),
            Setting(f"{_MARKER}:PEAK:THReshold:STATe", "threshold_on", FLAG, style.threshold_on, shared=True),
            Setting(f"{_MARKER}:PEAK:SEARch:MODE", "peak_search", Choice.of("MAXimum"), "MAX", shared=True),
            Setting(f"{_MARKER}:TABLe:[STATe]", "marker_table", FLAG, False, shared=True),
        ]
        if not style.has_hidden_reference:
            references = Number(1, count, step=1)
            rows.append(
                Property(
                    f"{_MARKER}:REFerence", references, lambda n: self[n].reference, self._refer_to, count
                )
            )
        if style.has_functions:
            rows += [
                Property(
                    f"{_MARKER}:FUNCtion", _FUNCTIONS, lambda n: self[n].function, self._set_function, count
                ),
                Property(
                    f"{_MARKER}:FUNCtion:BAND:SPAN",
                    BAND,
                    self.band_hz,
                    lambda n, hz: self.change(n, band_hz=hz),
                    count,
                ),
            ]
        return rows

    def _set_function(self, number: int, function: Function) -> None:
        self.change(number if function is Function.NONE else self._on(number), function=function)


def _or_error(reply: float | None) -> float:
    if reply is None:
        raise ScpiError(-221, "the marker is off")
    return reply


def x_series_peak_list(analyser: Analyser) -> Command:
    """The count of peaks, and then the level and the position of each."""

    def reply(trace: int, parameters: Sequence[str]) -> bytes:
        if not 2 <= len(parameters) <= 3:
            raise ScpiError(-109 if len(parameters) < 2 else -108)
        threshold_dbm, excursion_db = (
            THRESHOLD.parse(parameters[0]),
            analyser.accepted(EXCURSION, parameters[1]),
        )
        order = Choice.of("AMPLitude FREQuency TIME").parse(parameters[2]) if parameters[2:] else "AMPL"
        spectrum = analyser.spectrum(trace)
        levels_dbm = spectrum.levels_dbm
        peaks = [
            index for index in peak_indices(levels_dbm, excursion_db) if levels_dbm[index] >= threshold_dbm
        ]
        if order == "AMPL":
            peaks.sort(key=lambda index: -levels_dbm[index])
        pairs = np.column_stack([analyser.in_unit(levels_dbm[peaks]), spectrum.x[peaks]])
        return analyser.encode(np.append(len(peaks), pairs))

    return Action("CALCulate:DATA#:PEAKs", ask=reply, count=analyser.trace_count)


class AnritsuMarkers(ModeMarkers):
    """Each is a spot marker. Its X and Y stay absolute in delta mode, which has queries of its own."""

    def __init__(self, analyser: Analyser) -> None:
        super().__init__(analyser, _ANRITSU)

    def _absolute_x(self, number: int) -> float:
        return self.position(number) if self[number].is_on else _or_error(_ANRITSU.no_position)

    def _absolute_y(self, number: int) -> float:
        if not self[number].is_on:
            return _or_error(_ANRITSU.no_level)
        return self.analyser.level_in_unit(self.level_dbm(number))

    def _readout(self) -> list[float]:
        numbers = range(1, self.count + 1)
        return [value for n in numbers for value in (self._absolute_x(n), self._absolute_y(n))]

    def commands(self) -> list[Command]:
        count, on = self.count, self._on
        return [
            *super().commands(),
            Property(f"{_MARKER}:ACTive", FLAG, lambda n: self[n].is_on, self._switch, count),
            Property(f"{_MARKER}:X", POSITION, self._absolute_x, lambda n, x: self.move(on(n), x), count),
            Event(f"{_MARKER}:Y", ask=self._absolute_y, count=count),
            Event(f"{_MARKER}:X:DELTa", ask=self._x, count=count),
            Event(f"{_MARKER}:Y:DELTa", ask=self._y, count=count),
            Event("CALCulate:MARKer:READout", ask=self._readout),
            Setting("CALCulate:MARKer:RESult", "marker_result", Choice.of("PEAK"), "PEAK"),
            Setting(f"{_MARKER}:WIDTh:TYPE", "marker_zone", Choice.of("SPOT"), "SPOT", shared=True),
            Setting(f"{_MARKER}:PEAK:RESolution", "excursion_db", EXCURSION, 6.0, shared=True),
        ]
