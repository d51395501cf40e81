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
            could_cross = np.abs(one.beyond_db) <= one.chance_db
            could_be_worst = near & (one.excess_db + one.chance_db >= surely_db)
            rough = one.profile.readings.scatter_db > _CLOSE_ENOUGH * target_db
            hidden = (one.profile.readings.why == Why.NOISE) & (one.beyond_db > 0)
            asked |= self._more_sensitive(one, hidden) or self._ask(
                "emission",
                one,
                rough & (could_be_worst | (could_cross & (surely_db < NEAR_LIMIT_DB))) & ~self._swamped(one),
                target_db,
            )
        if not asked and not self._confirm(standings, summed):
            for one in standings:
                self._resolve(one)

    @staticmethod
    def _swamped(one: _Standing) -> Flags:
        """Where the floor alone is over the limit, no dwell can give a pass."""
        readings = one.profile.readings
        return np.where(
            readings.why == Why.NOISE, to_dbm(readings.floor_mw) > one.profile.limit_dbm + 1, False
        )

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
        worst = max(
            standings,
            key=lambda one: np.where(
                one.profile.readings.why == Why.UNCONFIRMED, one.excess_db, -np.inf
            ).max(),
        )
        readings = worst.profile.readings
        wanted = readings.why == Why.UNCONFIRMED
        if summed:
            wanted |= (
                (worst.beyond_db > -NEAR_LIMIT_DB / 2) & (readings.least_mw == 0) & ~self._swamped(worst)
            )
            wanted &= ~readings.stepped
        elif wanted.any():
            excess_db = np.where(wanted, worst.excess_db, -np.inf)
            failed_db = max(
                float(
                    np.where(
                        one.profile.readings.stepped
                        & (one.profile.readings.why == Why.NOTHING)
                        & (one.beyond_db > 0),
                        one.excess_db,
                        -np.inf,
                    ).max()
                )
                for one in standings
            )
            centre_hz = worst.profile.centre_hz
            wanted = np.abs(centre_hz - centre_hz[np.argmax(excess_db)]) <= worst.profile.windows.width_hz / 2
            wanted &= excess_db.max() > failed_db
        asked = False
        for gain, _, members in self._by_source(worst, wanted):
            stepped = gain.more_attenuated(_STEP_DB, self._planner.limits)
            if stepped.attenuation_db - gain.attenuation_db >= LEAST_STEP_DB:
                asked |= self._ask("step", worst, members, self._sweeping.scatter_db, stepped)
        return asked

    def _resolve(self, one: _Standing) -> None:
        """Where scatter alone stands in the way, dwell longer on the floor and on the reading."""
        readings, target_db = one.profile.readings, self._sweeping.scatter_db
        if ((readings.why == Why.NOTHING) & readings.stepped & (one.beyond_db > 0)).any():
            return
        unsettled = np.isin(readings.why, (Why.NOISE, Why.SCATTER)) & ~self._swamped(one)
        floor_matters = to_dbm(readings.floor_mw) > one.profile.limit_dbm - 10
        if self._ask(
            "floor",
            one,
            unsettled & floor_matters & (readings.floor_scatter_db > _CLOSE_ENOUGH * target_db),
            target_db,
        ):
            return
        undecided = (np.abs(one.beyond_db) <= one.chance_db) & (
            readings.scatter_db > _CLOSE_ENOUGH * target_db / 2
        )
        undecided &= one.ours & ~self._swamped(one)
        cost_s = self._planner.duration_s(
            self._pieces(one.profile, undecided, target_db / 2), self._planner.expected_burst()
        )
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
