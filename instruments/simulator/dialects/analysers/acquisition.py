"""A started measurement: one or more sweeps, combined as the trace mode asks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from bench.rf.trace import Averaging, Detector, Floats
from instruments.simulator.physics.arrival import Feed
from instruments.simulator.physics.detection import mean_on_scale
from instruments.simulator.physics.sweep import Sweep

MOST_SWEEPS_DRAWN = 200
SCALES = {
    Averaging.POWER: Detector.RMS,
    Averaging.VOLTAGE: Detector.VOLTAGE_AVERAGE,
    Averaging.LOG: Detector.LOG_AVERAGE,
    Averaging.MAX_HOLD: Detector.PEAK,
    Averaging.MIN_HOLD: Detector.NEGATIVE_PEAK,
}


@dataclass(frozen=True)
class Acquisition:
    sweep: Sweep
    feeds: Sequence[Feed]
    averaging: Averaging
    count: int
    repeat_s: float
    ceiling_mw: float  # the IF clips here
    subtracts_noise: bool
    correction_db: float
    smoothing_reach: int  # points on each side

    @property
    def conditions(self) -> tuple[object, ...]:
        """A hold or an average starts again when any of these changes."""
        sweep = self.sweep
        axis = (sweep.start_hz, sweep.stop_hz, sweep.timing.points)
        return (*axis, sweep.front_end, sweep.detection, self.averaging, self.correction_db)

    def levels_dbm(self, rng: Generator | None) -> Floats:
        power_mw = np.minimum(self._combined_mw(rng), self.ceiling_mw)
        if self.subtracts_noise:
            power_mw = np.maximum(power_mw - self.sweep.floor_mw, self.sweep.floor_mw / 20)
        levels_dbm = np.asarray(10 * np.log10(np.maximum(power_mw, 1e-30)) + self.correction_db)
        if reach := self.smoothing_reach:
            window = np.full(2 * reach + 1, 1 / (2 * reach + 1))
            return np.convolve(np.pad(levels_dbm, reach, "edge"), window, "valid")
        return levels_dbm

    def _combined_mw(self, rng: Generator | None) -> Floats:
        sweep = self.sweep
        if self.averaging == Averaging.NONE or self.count == 1:
            return sweep.read_mw(self.feeds, rng)
        scale = SCALES[self.averaging]
        if rng is None and sweep.detection.detector == Detector.SAMPLE:
            # With no scatter to combine, the bias has to come from the detector.
            sweep = replace(sweep, detection=replace(sweep.detection, detector=scale))
        starts_s = sweep.timing.start_s + self.repeat_s * np.arange(min(self.count, MOST_SWEEPS_DRAWN))
        timings = (replace(sweep.timing, start_s=float(start_s)) for start_s in starts_s)
        drawn_mw = [replace(sweep, timing=timing).read_mw(self.feeds, rng) for timing in timings]
        return mean_on_scale(scale, np.stack(drawn_mw))
