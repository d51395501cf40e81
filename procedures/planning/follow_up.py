"""Decide, from what has been measured, where more time would settle a verdict."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bench.evaluation.evaluate import port_share_db
from bench.evaluation.port import PortEvidence
from bench.evaluation.profile import Profile, centres_for, profile_of
from bench.evaluation.readings import ALLOWED_SIGMAS, LEAST_STEP_DB, Why
from bench.evaluation.spectrum import Flags, to_dbm
from bench.masks.mask import Windows
from bench.record.entries import Direction
from bench.rf.trace import Floats
from procedures.planning.gain import Gain
from procedures.planning.survey import judged_windows
from procedures.planning.sweeps import Piece, SweepPlanner

NEAR_LIMIT_DB = 6.0
_STEP_DB = 6.0
_CLOSE_ENOUGH = 1.05

Task = Literal["emission", "step", "floor"]


@dataclass(frozen=True)
class Order:
    task: Task
    gain: Gain
    direction_deg: Direction | None  # over the air, None is the whole sphere
    pieces: tuple[Piece, ...]


@dataclass(frozen=True, eq=False)
class _Standing:
    """A profile's windows in decibels over the limit, and over the level that stops a pass."""

    profile: Profile
    excess_db: Floats
    beyond_db: Floats
    chance_db: Floats
    ours: Flags  # measured on the present path, by a sweep that can be trusted

    @classmethod
    def of(cls, profile: Profile, path: str, guarded: bool) -> "_Standing":
        readings = profile.readings
        excess_db = np.nan_to_num(to_dbm(readings.level_mw) - profile.limit_dbm, nan=-np.inf, neginf=-np.inf)
        beyond_db = excess_db + (np.nan_to_num(readings.uncertainty_db) if guarded else 0.0)
        here = [number for number, one in enumerate(profile.sources) if one.evidence.situation.path == path]
        ours = np.isin(readings.source, here) & readings.can_pass
        return cls(profile, excess_db, beyond_db, ALLOWED_SIGMAS * readings.scatter_db, ours)

    def held_by(self, *reasons: Why) -> Flags:
        return np.isin(self.profile.readings.why, reasons)

    def rougher_than(self, scatter_db: float) -> Flags:
        return self.profile.readings.scatter_db > _CLOSE_ENOUGH * scatter_db

    def greatest_db(self, among: Flags) -> float:
        return float(self.excess_db.max(where=among, initial=-np.inf))

    @property
    def swamped(self) -> Flags:
        """Where the floor alone is over the limit, no dwell can give a pass."""
        return self.held_by(Why.NOISE) & (to_dbm(self.profile.readings.floor_mw) > self.profile.limit_dbm + 1)

    @property
    def failed(self) -> Flags:
        return self.held_by(Why.NOTHING) & self.profile.readings.stepped & (self.beyond_db > 0)


def _around_the_worst(one: _Standing, among: Flags) -> Flags:
    centre_hz = one.profile.centre_hz
    worst_hz = centre_hz[np.argmax(np.where(among, one.excess_db, -np.inf))]
    return np.asarray(np.abs(centre_hz - worst_hz) <= one.profile.windows.width_hz / 2)


class FollowUps:
    """Each round asks for the first thing that a segment lacks. `orders` is empty once all are settled."""

    def __init__(self, planner: SweepPlanner, path: str, ladder: Sequence[Gain], spare_s: float):
        self._planner, self._path, self._ladder, self._spare_s = planner, path, ladder, spare_s
        self._sweeping = planner.setup.plan.sweep
        self._wanted: dict[tuple[Task, Gain, Direction | None], list[Piece]] = defaultdict(list)

    def orders(self, port: PortEvidence) -> list[Order]:
        record = port.readout.record
        share_db, guarded = port_share_db(record), record.setup.plan.decision_rule != "simple"
        for windows in judged_windows(self._planner):
            if windows.segment.judged:
                views = (view for view in port.views if view)
                profiles = [
                    profile_of(record, view, windows, centres_for(view, windows), share_db) for view in views
                ]
                standings = [_Standing.of(profile, self._path, guarded) for profile in profiles]
                self._settle([one for one in standings if one.ours.any()], summed=share_db > 0)
        return [Order(*key, tuple(self._planner.merged(pieces))) for key, pieces in self._wanted.items()]

    def _settle(self, standings: Sequence[_Standing], summed: bool) -> None:
        if not standings:
            return
        target_db = self._sweeping.scatter_db
        surely_db = max(float((one.excess_db - one.chance_db).max()) for one in standings)
        possibly_db = max(float((one.excess_db + one.chance_db / 3).max()) for one in standings)
        near = surely_db < NEAR_LIMIT_DB and possibly_db > -NEAR_LIMIT_DB
        asked = False
        for one in standings:
            could_cross = (np.abs(one.beyond_db) <= one.chance_db) & (surely_db < NEAR_LIMIT_DB)
            could_be_worst = near & (one.excess_db + one.chance_db >= surely_db)
            wanted = (could_cross | could_be_worst) & one.rougher_than(target_db) & ~one.swamped
            hidden = one.held_by(Why.NOISE) & (one.beyond_db > 0)
            asked |= self._more_sensitive(one, hidden) or self._ask("emission", one, wanted, target_db)
        if not asked and not self._confirm(standings, summed):
            for one in standings:
                self._resolve(one)

    def _more_sensitive(self, one: _Standing, hidden: Flags) -> bool:
        asked = False
        for gain, _, members in self._by_source(one, hidden):
            better = next((rung for rung in self._ladder if rung.noise_db < gain.noise_db), None)
            if better:
                scatter_db = float(one.profile.readings.scatter_db[members].min())
                asked |= self._ask(
                    "emission", one, members, max(scatter_db, self._sweeping.scatter_db), better
                )
        return asked

    def _confirm(self, standings: Sequence[_Standing], summed: bool) -> bool:
        """Repeat with more attenuation before failing: the worst window, or more where ports are summed."""
        worst = max(standings, key=lambda one: one.greatest_db(one.held_by(Why.UNCONFIRMED)))
        readings, wanted = worst.profile.readings, worst.held_by(Why.UNCONFIRMED)
        if summed:
            wanted |= (worst.beyond_db > -NEAR_LIMIT_DB / 2) & (readings.least_mw == 0) & ~worst.swamped
            return self._step(worst, wanted & ~readings.stepped, self._sweeping.scatter_db)
        if worst.greatest_db(wanted) <= max(one.greatest_db(one.failed) for one in standings):
            return False
        return self._step(worst, _around_the_worst(worst, wanted), self._sweeping.scatter_db)

    def _step(self, one: _Standing, wanted: Flags, scatter_db: float) -> bool:
        asked = False
        for gain, _, members in self._by_source(one, wanted):
            stepped = gain.more_attenuated(_STEP_DB, self._planner.limits)
            if stepped.attenuation_db - gain.attenuation_db >= LEAST_STEP_DB:
                asked |= self._ask("step", one, members, scatter_db, stepped)
        return asked

    def _resolve(self, one: _Standing) -> None:
        """Where scatter alone stands in the way, dwell longer on the floor, the step and the reading."""
        readings, target_db = one.profile.readings, self._sweeping.scatter_db
        if one.failed.any():
            return
        unsettled = one.held_by(Why.NOISE, Why.SCATTER) & ~one.swamped
        floor_matters = to_dbm(readings.floor_mw) > one.profile.limit_dbm - 10
        rough_floor = readings.floor_scatter_db > _CLOSE_ENOUGH * target_db
        if self._ask("floor", one, unsettled & floor_matters & rough_floor, target_db):
            return
        if (barely_over := unsettled & readings.stepped & (one.beyond_db > one.chance_db)).any():
            self._step(one, _around_the_worst(one, barely_over), target_db / 2)
        undecided = (np.abs(one.beyond_db) <= one.chance_db) & one.rougher_than(target_db / 2)
        undecided &= one.ours & ~one.swamped
        pieces = self._pieces(one.profile, undecided, target_db / 2)
        cost_s = self._planner.duration_s(pieces, self._planner.expected_burst())
        if self._sweeping.mode == "adaptive" and cost_s <= self._spare_s:
            self._spare_s -= cost_s
            self._ask("emission", one, undecided, target_db / 2)

    def _by_source(self, one: _Standing, wanted: Flags) -> Iterator[tuple[Gain, Direction | None, Flags]]:
        numbers = one.profile.readings.source
        for number in np.unique(numbers[wanted & one.ours]):
            evidence = one.profile.sources[number].evidence
            yield (
                Gain.of(evidence.settings),
                evidence.situation.direction_deg,
                wanted & one.ours & (numbers == number),
            )

    def _pieces(self, profile: Profile, wanted: Flags, scatter_db: float) -> list[Piece]:
        windows: Windows = profile.windows
        edges = np.flatnonzero(np.diff(wanted, prepend=False, append=False))
        # A little to spare, since the fresh sweep's own points will be window centres too.
        centre_hz, last = profile.centre_hz, len(wanted) - 1
        runs = [
            (float(centre_hz[max(first - 1, 0)]), float(centre_hz[min(stop, last)]))
            for first, stop in edges.reshape(-1, 2)
        ]
        return self._planner.merged(
            piece for run in runs for piece in self._planner.pieces(windows, run, scatter_db)
        )

    def _ask(
        self, task: Task, one: _Standing, wanted: Flags, scatter_db: float, gain: Gain | None = None
    ) -> bool:
        asked = False
        for own_gain, direction, members in self._by_source(one, wanted):
            self._wanted[task, gain or own_gain, direction] += self._pieces(one.profile, members, scatter_db)
            asked = True
        return asked
