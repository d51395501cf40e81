"""A sphere of directions, and the integral over it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bench.record.entries import Direction
from bench.rf.trace import Floats

# Below this many directions a lobe can hide between them, so a sparser grid counts as holes.
_COARSEST_STEP_DEG = 45.0
_ON_GRID_DEG = 0.06


def clenshaw_curtis_weights(intervals: int) -> Floats:
    """Weights, summing to one, of rings equally spaced in θ from pole to pole."""
    theta = np.linspace(0, np.pi, intervals + 1)
    orders = np.arange(1, intervals // 2 + 1)
    factors = np.where(2 * orders == intervals, 1.0, 2.0) / (4 * orders**2 - 1)
    weights = (1 - factors @ np.cos(2 * np.outer(orders, theta))) / intervals
    weights[[0, -1]] /= 2
    return np.asarray(weights)


@dataclass(frozen=True)
class Grid:
    theta_intervals: int
    phi_count: int
    phi_origin_deg: float = 0.0
    ring_counts: tuple[int, ...] = ()  # from pole to pole, if the rings have fewer directions towards them

    @classmethod
    def thinned(cls, ring_counts: Sequence[int]) -> "Grid":
        return cls(len(ring_counts) - 1, max(ring_counts), ring_counts=tuple(ring_counts))

    @classmethod
    def with_step(cls, step_deg: float) -> "Grid":
        return cls(round(180 / step_deg), round(360 / step_deg))

    @classmethod
    def fitting(cls, theta_deg: Floats, phi_deg: Floats) -> "Grid":
        """The grid with the smallest steps that the directions show."""
        off_pole = (theta_deg > _ON_GRID_DEG) & (theta_deg < 180 - _ON_GRID_DEG)
        ring_deg = phi_deg[off_pole] % 360 if off_pole.any() else np.zeros(1)
        counts = []
        for angles_deg, span_deg in ((theta_deg, 180), (ring_deg, 360)):
            steps_deg = np.diff(np.unique(angles_deg))
            step_deg = steps_deg[steps_deg > 2 * _ON_GRID_DEG].min(initial=_COARSEST_STEP_DEG)
            counts.append(round(span_deg / step_deg))
        return cls(counts[0], counts[1], float(ring_deg.min() % (360 / counts[1])))

    @property
    def theta_deg(self) -> Floats:
        return np.linspace(0.0, 180.0, self.theta_intervals + 1)

    @property
    def phi_deg(self) -> Floats:
        return self.phi_origin_deg + np.arange(self.phi_count) * 360.0 / self.phi_count

    @property
    def step_deg(self) -> float:
        return max(180 / self.theta_intervals, 360 / self.phi_count)

    def rings(self) -> list[list[Direction]]:
        """From pole to pole. A pole is one direction."""
        counts = self.ring_counts or (1, *[self.phi_count] * (self.theta_intervals - 1), 1)
        return [
            [(theta, self.phi_origin_deg * (count > 1) + n * 360.0 / count) for n in range(count)]
            for theta, count in zip(self.theta_deg.tolist(), counts, strict=True)
        ]

    def weights(self) -> dict[Direction, float]:
        """Each direction's share of the sphere."""
        shares = zip(self.rings(), clenshaw_curtis_weights(self.theta_intervals).tolist(), strict=True)
        return {direction: share / len(ring) for ring, share in shares for direction in ring}

    def cell(self, direction: Direction) -> tuple[int, int | slice] | None:
        """Row and column, or None for a direction that is off the grid. A pole fills its row."""
        row = direction[0] * self.theta_intervals / 180
        column = (direction[1] - self.phi_origin_deg) * self.phi_count / 360
        if abs(row - round(row)) * 180 / self.theta_intervals > _ON_GRID_DEG:
            return None
        if round(row) in (0, self.theta_intervals):
            return round(row), slice(None)
        if abs(column - round(column)) * 360 / self.phi_count > _ON_GRID_DEG:
            return None
        return round(row), round(column) % self.phi_count


def _spread_over(phi_deg: Floats, ring: Sequence[Direction], levels_dbm: Mapping[Direction, float]) -> Floats:
    """A ring's levels at other angles, with the same mean power."""
    power_mw = 10 ** (np.array([levels_dbm.get(direction, np.nan) for direction in ring]) / 10)
    spread_mw = np.interp(phi_deg, [phi for _, phi in ring], power_mw, period=360)
    return np.asarray(10 * np.log10(spread_mw * np.nan_to_num(power_mw.mean() / spread_mw.mean(), nan=1.0)))


@dataclass(frozen=True, eq=False)
class Sphere:
    grid: Grid
    eirp_dbm: Floats  # a row for each θ and a column for each φ; NaN is a hole
    peak_dbm: float
    peak_direction_deg: Direction  # a peak search can find it between grid points

    @classmethod
    def of(cls, grid: Grid, levels_dbm: Mapping[Direction, float]) -> "Sphere":
        """Of two readings in one direction, the higher counts."""
        eirp_dbm = np.full((grid.theta_intervals + 1, grid.phi_count), np.nan)
        if grid.ring_counts:
            eirp_dbm[:] = [_spread_over(grid.phi_deg, ring, levels_dbm) for ring in grid.rings()]
        else:
            for direction, level_dbm in levels_dbm.items():
                if cell := grid.cell(direction):
                    eirp_dbm[cell] = np.fmax(eirp_dbm[cell], level_dbm)
        peak = max(levels_dbm, key=levels_dbm.__getitem__)
        return cls(grid, eirp_dbm, levels_dbm[peak], peak)

    @property
    def holes(self) -> int:
        missing = np.isnan(self.eirp_dbm)
        return int(missing[1:-1].sum() + missing[[0, -1], 0].sum())

    @property
    def trp_dbm(self) -> float:
        """With holes, this is the least that it can be."""
        rings_mw = np.nan_to_num(10 ** (self.eirp_dbm / 10)).mean(axis=1)
        total_mw = clenshaw_curtis_weights(self.grid.theta_intervals) @ rings_mw
        return float(10 * np.log10(max(total_mw, 1e-40)))

    @property
    def directivity_dbi(self) -> float:
        return self.peak_dbm - self.trp_dbm
