"""Period and duty of a bursting transmitter, from a zero-span sweep."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bench.rf.trace import Envelope, Gate

_OFF_BELOW_DB = 10.0
_GATE_GUARD = 0.02  # of the burst, at each end, for ramps and trigger jitter
_SETTLING_PER_RBW = 2.0


@dataclass(frozen=True)
class Burst:
    period_s: float
    duty: float
    duty_uncertainty_db: float  # the bound that the sweep's time resolution sets
    on_s: tuple[float, float] | None  # from the frame trigger, when each frame has one burst

    @property
    def gate(self) -> Gate | None:
        if self.on_s is None:
            return None
        length_s = self.on_s[1] - self.on_s[0]
        return Gate(self.on_s[0] + _GATE_GUARD * length_s, (1 - 2 * _GATE_GUARD) * length_s, self.period_s)

    def gate_for(self, rbw_hz: float) -> Gate | None:
        """It opens once the RBW filter has settled. None if too little of the burst would be left."""
        gate = self.gate
        if gate is None or self.on_s is None:
            return None
        late_s = max(0.0, self.on_s[0] + _SETTLING_PER_RBW / rbw_hz - gate.delay_s)
        return (
            Gate(gate.delay_s + late_s, gate.length_s - late_s, gate.period_s)
            if late_s < gate.length_s / 2
            else None
        )

    def admits(self, gate: Gate) -> bool:
        """Whether the gate is open only while the transmitter sends."""
        if self.on_s is None:
            return False
        return self.on_s[0] <= gate.delay_s and gate.delay_s + gate.length_s <= self.on_s[1]


class IrregularBursts(Exception):
    """The transmitter pauses, but with no period that the sweep shows."""


def _crossings(on: NDArray[np.bool_], rising: bool) -> NDArray[np.intp]:
    return np.flatnonzero(on[1:] & ~on[:-1] if rising else on[:-1] & ~on[1:]) + 1


def _bursts_per_frame(starts: NDArray[np.intp], stops: NDArray[np.intp]) -> int:
    """The fewest bursts after which the pattern of starts and of stops repeats."""
    for count in range(1, len(starts) // 2 + 1):
        spans = np.concatenate([edges[count:] - edges[:-count] for edges in (starts, stops)])
        if len(spans) >= 2 and np.ptp(spans) <= max(3, 0.02 * spans.mean()):
            return count
    raise IrregularBursts


def find_burst(envelope: Envelope, triggered: bool) -> Burst | None:
    """None for a transmitter that never pauses."""
    power = 10 ** (envelope.level_dbm / 10)
    typical_on = np.median(power[power >= power.max() / 10 ** (_OFF_BELOW_DB / 10)])
    on = power > typical_on / 10 ** (_OFF_BELOW_DB / 10)
    if on.mean() > 0.995:
        return None
    starts, stops = (_crossings(on, rising) for rising in (True, False))
    count = _bursts_per_frame(starts, stops)
    frames = (len(starts) - 1) // count
    first, last = starts[0], starts[frames * count]
    step_s = float(envelope.time_s[1] - envelope.time_s[0])
    # Points on a burst's edge are only partly lit, so the duty comes from energy and not from a count.
    inner = on & np.roll(on, 1) & np.roll(on, -1)
    if not inner.any():
        raise IrregularBursts
    duty = min(1.0, float(power[first - 1 : last - 1].mean() / power[inner].mean()))
    period_s = float(last - first) * step_s / frames
    on_s = None
    if triggered and count == 1:
        stop = stops[stops > first][0]
        start_s = float(envelope.time_s[first] + step_s) % period_s
        on_s = (start_s, start_s + float(stop - first - 3) * step_s)
        on_s = on_s if on_s[1] - on_s[0] > 0.8 * duty * period_s else None
    resolution_db = 10 * math.log10(1 + 1 / on[first:last].sum())
    return Burst(period_s, duty, resolution_db, on_s)
