"""The arithmetic of markers and power measurements, on one trace."""

import math
from dataclasses import dataclass

import numpy as np

from bench.rf.trace import Floats
from instruments.simulator.scpi.errors import ScpiError

_LEAST_EXCURSION_DB = 1e-9
_LEAST_MW = 1e-30


def peak_indices(levels_db: Floats, excursion_db: float) -> list[int]:
    """The points where the trace has risen by the excursion, and falls by it before it rises higher.

    scipy.signal can do this, but it takes longer to import than a client waits for a reply.
    """
    excursion_db = max(excursion_db, _LEAST_EXCURSION_DB)
    levels: list[float] = levels_db.tolist()
    peaks, lowest, top = [], math.inf, None
    for index, level in enumerate(levels):
        if top is None:
            lowest = min(lowest, level)
            top = index if level - lowest >= excursion_db else None
        elif level > levels[top]:
            top = index
        elif levels[top] - level >= excursion_db:
            peaks.append(top)
            lowest, top = level, None
    return peaks


@dataclass(frozen=True)
class ShownTrace:
    x: Floats  # hertz, or seconds in zero span
    levels_dbm: Floats
    noise_bandwidth_hz: float
    zero_span: bool = False

    def nearest(self, x: float) -> int:
        return int(np.abs(self.x - x).argmin())

    def level_dbm(self, x: float) -> float:
        return float(self.levels_dbm[self.nearest(x)])

    @property
    def spacing_hz(self) -> float:
        if self.zero_span or self.x.size < 2:
            raise ScpiError(-221, "this needs a span and more than one point")
        return float(self.x[1] - self.x[0])

    def _power_below_mw(self) -> tuple[Floats, Floats]:
        """The edges of the points' buckets, and the power below each."""
        edges_hz = np.append(self.x, self.x[-1] + self.spacing_hz) - self.spacing_hz / 2
        return edges_hz, np.append(0, np.cumsum(self._buckets_mw()))

    def _buckets_mw(self) -> Floats:
        return np.asarray(10 ** (self.levels_dbm / 10) * self.spacing_hz / self.noise_bandwidth_hz)

    def band_power_dbm(self, centre_hz: float, width_hz: float) -> float:
        """Each point counts for as much of its bucket as lies in the band."""
        low_hz, high_hz, spacing_hz = centre_hz - width_hz / 2, centre_hz + width_hz / 2, self.spacing_hz
        if low_hz < self.x[0] - spacing_hz or high_hz > self.x[-1] + spacing_hz:
            raise ScpiError(-221, "the band is not on the trace: widen the span")
        inside_hz = np.minimum(self.x + spacing_hz / 2, high_hz) - np.maximum(self.x - spacing_hz / 2, low_hz)
        power_mw = float(self._buckets_mw() @ np.maximum(inside_hz / spacing_hz, 0))
        return 10 * math.log10(max(power_mw, _LEAST_MW))

    def noise_density_dbm_hz(self, x: float, points: int) -> float:
        """From the mean power of this many points round a position."""
        first = max(self.nearest(x) - points // 2, 0)
        mean_mw = float(np.mean(10 ** (self.levels_dbm[first : first + points] / 10)))
        return 10 * math.log10(max(mean_mw, _LEAST_MW) / self.noise_bandwidth_hz)

    @property
    def total_dbm(self) -> float:
        return 10 * math.log10(max(float(self._buckets_mw().sum()), _LEAST_MW))

    def occupied_edges_hz(self, percent: float) -> tuple[float, float]:
        """Half of the remaining power lies beyond each edge."""
        edges_hz, below_mw = self._power_below_mw()
        beyond = (1 - percent / 100) / 2
        low_hz, high_hz = np.interp(np.array([beyond, 1 - beyond]) * below_mw[-1], below_mw, edges_hz)
        return float(low_hz), float(high_hz)

    def edges_below(self, index: int, drop_db: float, *, outermost: bool = False) -> tuple[float, float]:
        """Where the trace is `drop_db` under a point, on either side: the nearest places, or the furthest."""
        wanted_dbm = self.levels_dbm[index] - drop_db
        edges = []
        for side in (slice(index, None, -1), slice(index, None)):
            x, levels_dbm = self.x[side], self.levels_dbm[side]
            above = levels_dbm > wanted_dbm
            under = int(np.flatnonzero(above)[-1]) + 1 if outermost else int(above.argmin()) or x.size
            if under == x.size:
                raise ScpiError(-200, f"the trace does not fall by {drop_db:g} dB on both sides")
            pair = [under, under - 1]
            edges.append(float(np.interp(wanted_dbm, levels_dbm[pair], x[pair])))
        return edges[0], edges[1]
