"""One trace: what it holds, and the sweeps that are still to be worked into it."""

import time

import numpy as np
from numpy.random import Generator

from bench.rf.trace import Averaging, Floats
from instruments.simulator.dialects.analysers.acquisition import SCALES, Acquisition
from instruments.simulator.physics.detection import mean_on_scale

_MOST_WAITING = 100


class TraceMemory:
    def __init__(self, levels_dbm: Floats | None = None) -> None:
        self.written_s = time.monotonic()
        self._levels_dbm = levels_dbm
        self._sweeps = 0  # in the levels, and to be combined with the next ones
        self._waiting: list[tuple[Acquisition, Generator | None]] = []
        self._conditions: object = None
        self._bench: object = None
        self._drawing: tuple[Floats, float, float] | None = None

    @property
    def is_empty(self) -> bool:
        return self._levels_dbm is None and not self._waiting

    def restart(self) -> None:
        """The next sweep replaces whatever has been held or averaged."""
        self._conditions = None
        self.written_s = time.monotonic()

    def write(self, acquisition: Acquisition, rng: Generator | None, continuing: bool) -> None:
        combines = continuing and acquisition.averaging != Averaging.NONE
        if not combines or acquisition.conditions != self._conditions:
            self._waiting.clear()
            self._sweeps = 0
        self._conditions, self._bench, self._drawing = acquisition.conditions, None, None
        self.written_s = time.monotonic()
        self._waiting.append((acquisition, rng))
        if len(self._waiting) > _MOST_WAITING:
            self.work_out()

    def see(self, bench: object, acquisition: Acquisition, rng: Generator | None) -> None:
        """Add a sweep to a hold, unless it has just seen the bench in this state."""
        if (bench, acquisition.conditions) != (self._bench, self._conditions) and not self._is_being_drawn:
            self.write(acquisition, rng, continuing=True)
            self._bench = bench

    def work_out(self) -> None:
        for acquisition, rng in self._waiting:
            levels_dbm = acquisition.levels_dbm(rng)
            if self._sweeps and self._levels_dbm is not None:
                both_mw = 10 ** (np.stack([self._levels_dbm, levels_dbm]) / 10)
                weights = np.broadcast_to([[self._sweeps], [acquisition.count]], both_mw.shape)
                levels_dbm = 10 * np.log10(mean_on_scale(SCALES[acquisition.averaging], both_mw, weights))
            self._levels_dbm = levels_dbm
            self._sweeps += acquisition.count
        self._waiting.clear()

    def draw_over(self, earlier_dbm: Floats, began_s: float, ends_s: float) -> None:
        """In real time, the new levels replace the earlier ones from left to right."""
        self._drawing = (earlier_dbm, began_s, ends_s)

    @property
    def _is_being_drawn(self) -> bool:
        return self._drawing is not None and time.monotonic() < self._drawing[2]

    def stop(self) -> None:
        """Leave the trace as far as it has been drawn."""
        self._levels_dbm, self._drawing = self.read(), None

    def read(self) -> Floats | None:
        self.work_out()
        if self._levels_dbm is None or self._drawing is None or not self._is_being_drawn:
            return self._levels_dbm
        earlier_dbm, began_s, ends_s = self._drawing
        drawn = int(earlier_dbm.size * (time.monotonic() - began_s) / (ends_s - began_s))
        return np.concatenate([self._levels_dbm[:drawn], earlier_dbm[drawn:]])
