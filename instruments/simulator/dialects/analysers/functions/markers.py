"""What markers do in every dialect: move, search and read. The dialects' tables are beside this file."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from bench.rf.trace import Averaging, Detector
from instruments.simulator.dialects.analysers.analyser import Analyser
from instruments.simulator.dialects.analysers.marker import Function, Marker, Mode
from instruments.simulator.dialects.analysers.shown_trace import ShownTrace, peak_indices
from instruments.simulator.scpi.commands import Command, Event
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import Number

POSITION = Number(-1e12, 1e12, "HZ or S")
BAND = Number(1, 50e9, "HZ")
EXCURSION = Number(0, 100, "DB")
THRESHOLD = Number(-300, 100, "DBM")
HIGHEST, LOWEST = 1, -1
_USUAL_BAND = 0.05  # of the span
_LEAST_NOISE_POINTS = 5
# How far below its power each kind of average reads noise.
_LOG_BIAS_DB, _VOLTAGE_BIAS_DB = 2.507, 1.049
_DETECTOR_BIAS_DB = {Detector.LOG_AVERAGE: _LOG_BIAS_DB, Detector.VOLTAGE_AVERAGE: _VOLTAGE_BIAS_DB}
_AVERAGING_BIAS_DB = {Averaging.LOG: _LOG_BIAS_DB, Averaging.VOLTAGE: _VOLTAGE_BIAS_DB}


class Markers:
    """The peak criteria are among the analyser's settings, under the names that `peaks` reads."""

    def __init__(self, analyser: Analyser, count: int, usual_reference: Callable[[int], int]) -> None:
        self.analyser, self.count, self._usual_reference = analyser, count, usual_reference

    def __getitem__(self, number: int) -> Marker:
        return self.analyser.markers.setdefault(number, Marker(self._usual_reference(number)))

    def change(self, number: int, **state: Any) -> None:
        marker = self[number]
        traces = {marker.trace, state.get("trace", marker.trace)}
        vars(marker).update(state)
        for trace in traces:
            self.analyser.couple_detector(trace)
        self.analyser.couple()

    def all_off(self, mode: Mode | None = None) -> None:
        for number, marker in list(self.analyser.markers.items()):
            if mode in (None, marker.mode):
                self.switch_off(number)

    def switch_off(self, number: int) -> None:
        """A delta marker that loses its reference becomes a normal one."""
        self.change(number, mode=Mode.OFF, function=Function.NONE, follows_peak=False)
        for marker in self.analyser.markers.values():
            if marker.mode is Mode.DELTA and marker.reference == number:
                marker.mode = Mode.NORMAL

    def move(self, number: int, x: float) -> None:
        """To the nearest point of the trace."""
        axis = self.analyser.x_axis()
        self[number].x = float(axis[np.abs(axis - x).argmin()])

    def is_on_screen(self, x: float) -> bool:
        axis = self.analyser.x_axis()
        return bool(axis[0] <= x <= axis[-1])

    def _searchable(self, spectrum: ShownTrace) -> slice:
        settings = self.analyser.settings
        if not settings.get("search_limits"):
            return slice(0, spectrum.x.size)
        left, right = sorted((settings["search_left"], settings["search_right"]))
        first, last = np.searchsorted(spectrum.x, left), np.searchsorted(spectrum.x, right, "right")
        if first == last:
            raise ScpiError(-200, "no point is within the search limits")
        return slice(int(first), int(last))

    def peaks(self, spectrum: ShownTrace, sign: int = HIGHEST) -> list[int]:
        """The points that meet the criteria, from left to right. With LOWEST, the dips."""
        settings, part = self.analyser.settings, self._searchable(spectrum)
        excursion_db = settings["excursion_db"] if settings.get("excursion_on", True) else 0.0
        found = [part.start + index for index in peak_indices(sign * spectrum.levels_dbm[part], excursion_db)]
        if sign == LOWEST or not settings["threshold_on"]:
            return found
        least_dbm = settings["threshold_dbm"] + excursion_db * self.analyser.excursion_counts_from_threshold
        return [index for index in found if spectrum.levels_dbm[index] >= least_dbm]

    def to_extreme(self, number: int, sign: int = HIGHEST, spectrum: ShownTrace | None = None) -> None:
        spectrum = spectrum or self.analyser.spectrum(self[number].trace)
        part = self._searchable(spectrum)
        self._land(number, spectrum, part.start + int((sign * spectrum.levels_dbm[part]).argmax()))

    def to_next(self, number: int, sign: int = HIGHEST) -> None:
        """To the highest peak that is lower than the marker. Of equal peaks, the left one comes first."""
        spectrum = self.analyser.spectrum(self[number].trace)

        def rank(index: int) -> tuple[float, int]:
            return -sign * spectrum.levels_dbm[index], index

        here = rank(spectrum.nearest(self[number].x))
        lower = [index for index in self.peaks(spectrum, sign) if rank(index) > here]
        self._land(number, spectrum, min(lower, key=rank, default=None))

    def to_side(self, number: int, direction: int, sign: int = HIGHEST) -> None:
        spectrum = self.analyser.spectrum(self[number].trace)
        here = spectrum.nearest(self[number].x)
        beyond = [index for index in self.peaks(spectrum, sign) if (index - here) * direction > 0]
        self._land(number, spectrum, min(beyond, key=lambda index: abs(index - here), default=None))

    def _land(self, number: int, spectrum: ShownTrace, index: int | None) -> None:
        if index is None:
            raise ScpiError(-200, "no peak found")
        self[number].x = float(spectrum.x[index])
        if self[number].mode is Mode.FIXED:
            self[number].fixed_dbm = float(spectrum.levels_dbm[index])

    def position(self, number: int) -> float:
        if self[number].follows_peak:
            self.to_extreme(number)
        return self[number].x

    def level_dbm(self, number: int, function: Function = Function.NONE) -> float:
        """The trace at the marker, or a function of it. A density is per hertz."""
        marker = self[number]
        if marker.mode is Mode.FIXED:
            return marker.fixed_dbm
        spectrum = self.analyser.spectrum(marker.trace)
        if marker.follows_peak:
            self.to_extreme(number, spectrum=spectrum)
        if function is Function.NONE:
            return spectrum.level_dbm(marker.x)
        band_hz = self.band_hz(number)
        if function is Function.NOISE:
            share = band_hz / self.analyser.span_hz if self.analyser.span_hz else _USUAL_BAND
            points = max(round(share * spectrum.x.size), _LEAST_NOISE_POINTS)
            return spectrum.noise_density_dbm_hz(marker.x, points) + self._noise_bias_db(marker.trace)
        power_dbm = spectrum.band_power_dbm(marker.x, band_hz)
        return power_dbm - 10 * math.log10(band_hz) if function is Function.BAND_DENSITY else power_dbm

    def band_hz(self, number: int) -> float:
        return self[number].band_hz or _USUAL_BAND * self.analyser.span_hz

    def _noise_bias_db(self, trace: int) -> float:
        detector = self.analyser.detector(trace)
        if detector == Detector.SAMPLE:
            return _AVERAGING_BIAS_DB.get(self.analyser.averaging(trace), 0.0)
        return _DETECTOR_BIAS_DB.get(detector, 0.0)

    def set_reference(self, number: int, reference: int) -> None:
        if reference == number:
            raise ScpiError(-221, "a marker cannot be its own reference")
        self[number].reference = reference

    def to_centre(self, number: int) -> None:
        if not self.analyser.span_hz:
            raise ScpiError(-221, "in zero span a marker has no frequency")
        self.analyser.set_centre(self.position(number))

    def to_reference_level(self, number: int) -> None:
        self.analyser.set_reference(self.level_dbm(number))

    def searches(self, root: str, switched_on: Callable[[int], int], peak: str = "[PEAK]") -> list[Command]:
        """The rows of the peak search. `switched_on` readies the marker of a suffix, and gives its number."""

        def row(pattern: str, search: Callable[[int], None]) -> Event:
            return Event(f"{root}:{pattern}", lambda suffix: search(switched_on(suffix)), count=self.count)

        rows: list[Command] = []
        for name, sign, top in (("MAXimum", HIGHEST, peak), ("MINimum", LOWEST, "[PEAK]")):
            rows += [
                row(f"{name}:{top}", partial(self.to_extreme, sign=sign)),
                row(f"{name}:NEXT", partial(self.to_next, sign=sign)),
                row(f"{name}:LEFT", partial(self.to_side, direction=-1, sign=sign)),
                row(f"{name}:RIGHt", partial(self.to_side, direction=1, sign=sign)),
            ]
        return rows
