"""How a carrier's power varies while it is on, and what an emission does between bursts, from zero span."""

import math
from dataclasses import dataclass

import numpy as np

from bench.rf.trace import Envelope, Floats

_SHORTEST_BLOCK_S = 0.5e-3  # a slot: the modulation itself averages out in it
_SETTLING_S = 20e-3  # what has no period must have averaged out in this time
_STEADY = 0.02  # a relative standard deviation, about 0.1 dB
_STEADY_DEPTH_DB = 0.3
_BEYOND_CHANCE = 14.0  # the noise of n blocks is misjudged by less than this over √n, as a variance
_REPEATS = 0.7  # the correlation with itself, one period later, that shows a period
_FOLDED_BINS = 50


@dataclass(frozen=True)
class Variation:
    period_s: float | None  # None if the sweep was too short to show one, or there is none
    depth_db: float  # between the highest and the lowest power


def _running_mean(values: Floats, count: int) -> Floats:
    total = np.concatenate([[0.0], np.cumsum(values)])
    return np.asarray((total[count:] - total[:-count]) / count)


def _block_means(values: Floats, points_per_block: float) -> Floats:
    """Blocks need not hold a whole number of points."""
    edges = np.arange(0, len(values) + 1e-6, points_per_block)
    total = np.interp(edges, np.arange(len(values) + 1), np.concatenate([[0.0], np.cumsum(values)]))
    return np.asarray(np.diff(total) / points_per_block)


def _depth_db(power: Floats, noise: float) -> float:
    """`noise` is the relative standard deviation that a steady signal would show."""
    return max(0.0, 10 * math.log10(power.max() / power.min()) - 10 * math.log10(1 + 4 * noise))


def _period_in_blocks(deviation: Floats, variance: float) -> float | None:
    """The first lag, after the likeness has been lost, at which the sweep is like itself again."""
    count = len(deviation)
    products = np.correlate(deviation, deviation, "full")[count - 1 :][: count // 2 + 1]
    likeness = products / (count - np.arange(len(products))) / variance
    lost = np.flatnonzero(likeness < 0)
    if not len(lost) or likeness[lost[0] :].max() < _REPEATS:
        return None
    later = likeness[lost[0] :]
    first = int(np.argmax(later >= max(_REPEATS, 0.8 * later.max())))
    same_peak = np.cumprod(later[first:] > 0).sum()
    return float(lost[0] + first + np.argmax(later[first : first + same_peak]))


def find_variation(envelope: Envelope, frame_s: float | None = None) -> Variation | None:
    """None for a steady carrier. A bursting one is compared frame by frame."""
    step_s = float(envelope.time_s[1] - envelope.time_s[0])
    block_s = max(frame_s or _SHORTEST_BLOCK_S, step_s)
    power = _block_means(10 ** (envelope.level_dbm / 10), block_s / step_s)
    if frame_s:
        # The frame is not known exactly, so single blocks hold a little more or less than one.
        power = _running_mean(power, max(1, min(len(power) // 8, math.ceil(30 * step_s / block_s))))
    if len(power) < 8:
        return None
    deviation = power / power.mean() - 1
    noise = float(np.median(np.abs(np.diff(deviation)))) / 0.954
    variance = float(deviation.var()) - noise**2
    by_chance = noise**2 * max(0.25, _BEYOND_CHANCE / math.sqrt(len(power)))
    if variance < max(_STEADY**2, by_chance):
        return None
    if blocks := _period_in_blocks(deviation, variance):
        return Variation(blocks * block_s, _depth_db(power, noise))
    count = max(1, min(round(_SETTLING_S / block_s), len(power) // 2))
    slow_db = _depth_db(_running_mean(power, count), noise / math.sqrt(count))
    if slow_db <= _STEADY_DEPTH_DB:
        return Variation(count * block_s, _depth_db(power, noise))
    return Variation(None, slow_db)


def steady_share(
    envelope: Envelope, period_s: float, duty: float, floor_mw: float
) -> tuple[float, float] | None:
    """The least and the most of an emission's mean power that goes on between the bursts.

    The sweep is folded on the frame, and its quietest part stands for the pauses.
    None if it shows only noise.
    """
    power_mw = 10 ** (envelope.level_dbm / 10) - floor_mw
    step_s = float(envelope.time_s[1] - envelope.time_s[0])
    bins = max(2, min(_FOLDED_BINS, int(period_s / step_s)))
    frames = int(len(power_mw) * step_s / period_s)
    if frames < 4:
        return None
    table_mw = _block_means(power_mw, period_s / bins / step_s)[: frames * bins].reshape(-1, bins)
    mean_mw = float(table_mw.mean())
    # Half of the frames find the pauses and the others measure them, so that chance does not pick low bins.
    quiet = np.argsort(table_mw[::2].mean(axis=0))[: max(1, int(0.6 * (1 - duty) * bins))]
    pauses_mw = table_mw[1::2][:, quiet].mean(axis=1)
    chance_mw = 3 * float(pauses_mw.std(ddof=1)) / math.sqrt(len(pauses_mw))
    if mean_mw <= max(chance_mw, 0.2 * floor_mw):
        return None
    least, most = np.clip((pauses_mw.mean() + np.array([-chance_mw, chance_mw])) / mean_mw, 0, 1)
    return float(least), float(most)
