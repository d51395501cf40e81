"""The sweeps so far, put together against the mask. It is a preview: the evaluation alone gives verdicts."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from bench.evaluation.result import Result, SegmentResult
from bench.evaluation.spectrum import to_dbm, to_mw
from bench.masks.mask import Segment
from bench.rf.trace import Floats
from bench.setup.setup import Setup
from bench.units import format_frequency
from procedures.console.screen import Screen
from procedures.events import Event, Swept, SweptLevels, Voided
from reports.rounding import down

_MOST_POINTS = 240  # of a segment on the page
_CLEAR_OF_FLOOR_DB = 4.0


class _Place(NamedTuple):
    condition: str | None
    port: int | None
    direction_deg: tuple[float, float] | None
    polarisation: str | None


@dataclass
class _Levels:
    """The latest reading of each window. One with too wide an RBW stands only until there is a better."""

    level_dbm: Floats
    resolved: Any

    @classmethod
    def unread(cls, count: int) -> "_Levels":
        return cls(np.full(count, np.nan), np.zeros(count, dtype=bool))

    def take(self, new: SweptLevels) -> None:
        wanted = ~np.isnan(new.level_dbm) & (new.resolved | ~self.resolved)
        self.level_dbm = np.where(wanted, new.level_dbm, self.level_dbm)
        self.resolved = self.resolved | (wanted & new.resolved)


def _without_noise(part: SweptLevels, floor: _Levels | None) -> SweptLevels:
    """The bench's own noise over a limit says nothing of the station, and must not look like a failure."""
    if floor is None:
        return part
    is_noise = part.level_dbm < floor.level_dbm + _CLEAR_OF_FLOOR_DB
    is_over = part.level_dbm > part.segment.limit_at(part.centre_hz)
    return replace(part, level_dbm=np.where(is_noise & is_over, np.nan, part.level_dbm))


def _highest(parts: Mapping[_Place, Floats]) -> Floats:
    return np.asarray(reduce(np.fmax, parts.values()))


def _sum(parts: Mapping[_Place, Floats]) -> Floats:
    return np.where(np.isnan(_highest(parts)), np.nan, np.nansum(list(parts.values()), axis=0))


def _mean_over_the_sphere(parts: Mapping[_Place, Floats]) -> Floats:
    """Of the directions so far, each by the area that it stands for."""
    theta_deg = [place.direction_deg[0] if place.direction_deg else 90.0 for place in parts]
    on_ring = Counter(theta_deg)
    areas = np.array(
        [[max(math.sin(math.radians(angle_deg)), 0.02) / on_ring[angle_deg]] for angle_deg in theta_deg]
    )
    power_mw = np.array(list(parts.values()))
    seen = (areas * ~np.isnan(power_mw)).sum(axis=0)
    return np.asarray(np.nansum(areas * power_mw, axis=0) / np.where(seen > 0, seen, np.nan))


def _merged(
    parts: Mapping[_Place, Floats], over: str, how: Callable[[Mapping[_Place, Floats]], Floats]
) -> dict[_Place, Floats]:
    groups: dict[_Place, dict[_Place, Floats]] = defaultdict(dict)
    for place, power_mw in parts.items():
        groups[place._replace(**{over: None})][place] = power_mw
    return {place: how(group) for place, group in groups.items()}


def _points(segment: Segment, centre_hz: Floats, level_dbm: Floats) -> list[list[float | None]]:
    """Each as its place across the segment, from 0 to 1, and its level. Thinning keeps every peak."""
    across = (centre_hz - segment.start_hz) / (segment.stop_hz - segment.start_hz)
    if len(across) == 1:
        across, level_dbm = np.array([0.25, 0.75]), np.repeat(level_dbm, 2)
    starts = np.unique(np.linspace(0, len(across), _MOST_POINTS, endpoint=False).astype(int))
    peaks_dbm = np.fmax.reduceat(level_dbm, starts)
    return [
        [round(x, 4), round(y, 2) if math.isfinite(y) else None]
        for x, y in zip(across[starts].tolist(), peaks_dbm.tolist(), strict=True)
    ]


def _column(segment: Segment) -> dict[str, Any]:
    return {
        "from_mhz": round(segment.start_hz / 1e6, 6),
        "to_mhz": round(segment.stop_hz / 1e6, 6),
        "window": format_frequency(segment.bandwidth_hz),
        "limit": [segment.limit_start_dbm, segment.limit_stop_dbm] if segment.judged else None,
        "in_block": segment.in_block,
        "trace": [],
        "floor": [],
        "margin": None,
        "verdict": None,
    }


def _judged(result: SegmentResult) -> dict[str, Any]:
    segment, levels = result.segment, result.levels
    found: dict[str, Any] = {
        "margin": None if result.margin_db is None else down(result.margin_db),
        "verdict": result.verdict,
    }
    if len(levels.centre_hz):
        found["trace"] = _points(segment, levels.centre_hz, levels.level_dbm)
        found["floor"] = _points(segment, levels.centre_hz, levels.floor_dbm)
    return _column(segment) | found


class LiveSpectrum:
    """A listener. It shows `segments`, which are some or all of the mask's."""

    def __init__(self, screen: Screen, setup: Setup, segments: Sequence[Segment]):
        self._screen, self._setup = screen, setup
        self._columns = {segment: _column(segment) for segment in segments}
        self._kept: list[Swept] = []
        self._levels: dict[Segment, dict[_Place, _Levels]] = defaultdict(dict)
        self._floors: dict[Segment, dict[str | None, _Levels]] = defaultdict(dict)  # by path
        self._sweeps = 0
        self._show()

    def __call__(self, event: Event) -> None:
        if isinstance(event, Swept) and event.role in ("emission", "floor"):
            if event.file:
                self._kept.append(event)
            self._sweeps += 1
            self._draw(self._take(event))
        elif isinstance(event, Voided):
            self._kept = [kept for kept in self._kept if kept.file not in event.files]
            self._levels.clear()
            self._floors.clear()
            self._columns = {segment: _column(segment) for segment in self._columns}
            self._draw([part for kept in self._kept for part in self._take(kept)])

    def _take(self, sweep: Swept) -> list[SweptLevels]:
        place = _Place(sweep.condition, sweep.port, sweep.direction_deg, sweep.polarisation)
        parts = [part for part in sweep.windows() if part.segment in self._columns]
        for part in parts:
            floors, unread = self._floors[part.segment], _Levels.unread(len(part.centre_hz))
            if sweep.role == "floor":
                floors.setdefault(sweep.path, unread).take(part)
            else:
                self._levels[part.segment].setdefault(place, unread).take(
                    _without_noise(part, floors.get(sweep.path))
                )
        return parts

    def _station_dbm(self, by_place: Mapping[_Place, _Levels]) -> Floats:
        setup = self._setup
        parts = _merged(
            {place: to_mw(levels.level_dbm) for place, levels in by_place.items()}, "polarisation", _sum
        )
        is_trp = setup.mask.table.quantity == "trp"
        parts = _merged(parts, "direction_deg", _mean_over_the_sphere if is_trp else _highest)
        parts = _merged(parts, "port", _sum if setup.port_combination == "sum" else _highest)
        return to_dbm(_highest(parts))

    def _draw(self, parts: Sequence[SweptLevels]) -> None:
        for segment, centre_hz in {part.segment: part.centre_hz for part in parts}.items():
            column = _column(segment)
            if floors := self._floors[segment].values():
                floors_dbm = (np.where(floor.resolved, floor.level_dbm, np.nan) for floor in floors)
                column["floor"] = _points(segment, centre_hz, reduce(np.fmin, floors_dbm))
            if by_place := self._levels[segment]:
                level_dbm = self._station_dbm(by_place)
                column["trace"] = _points(segment, centre_hz, level_dbm)
                if segment.judged and not np.isnan(level_dbm).all():
                    column["margin"] = down(float(np.nanmin(segment.limit_at(centre_hz) - level_dbm)))
            self._columns[segment] = column
        self._show()

    def show_result(self, result: Result) -> None:
        self._columns = {judged.segment: _judged(judged) for judged in result.segments}
        self._show(judged=True)

    def _show(self, judged: bool = False) -> None:
        quantity = "TRP" if self._setup.mask.table.quantity == "trp" else "e.i.r.p."
        columns = list(self._columns.values())
        self._screen.show(
            spectrum={"quantity": quantity, "columns": columns, "sweeps": self._sweeps, "judged": judged}
        )
