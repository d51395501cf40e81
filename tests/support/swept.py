"""What a swept analyser shows of emissions that come and go. No code of the product is used."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from tests.support.files import MHZ, write_trace

_SIGMA_PER_RBW = 1 / math.sqrt(8 * math.log(2))


@dataclass(frozen=True)
class Pulses:
    period_s: float
    duty: float
    delay_s: float = 0.0

    def time_on_s(self, until_s):
        periods, rest_s = np.divmod(until_s - self.delay_s, self.period_s)
        return (periods * self.period_s * self.duty) + np.minimum(rest_s, self.period_s * self.duty)


@dataclass(frozen=True)
class Emission:
    """A tone, or flat noise of a width. `dbm` is its power while it is on."""

    centre_hz: float
    dbm: float
    width_hz: float = 0.0
    pulses: Pulses | None = None

    def reading_mw(self, tuned_hz, rbw_hz):
        sigma_hz, offset_hz = _SIGMA_PER_RBW * rbw_hz, np.abs(tuned_hz - self.centre_hz)
        if not self.width_hz:
            return 10 ** (self.dbm / 10) * np.exp(-0.5 * np.minimum(offset_hz / sigma_hz, 30) ** 2)
        share = ndtr((self.width_hz / 2 - offset_hz) / sigma_hz) - ndtr(
            (-self.width_hz / 2 - offset_hz) / sigma_hz
        )
        return 10 ** (self.dbm / 10) * share * sigma_hz * math.sqrt(2 * math.pi) / self.width_hz


def swept(
    emissions, span_mhz, points, rbw_hz, sweep_s=1.0, *, detector="rms", floor_dbm_per_mhz=-100, rng=None
):
    """Frequencies and levels. Each point covers its bucket, and with `rng` noise scatters."""
    frequency_hz = np.linspace(span_mhz[0] * MHZ, span_mhz[1] * MHZ, points)
    spacing_hz = frequency_hz[1] - frequency_hz[0]
    steps = max(4, math.ceil(12 * spacing_hz / rbw_hz))
    edges = np.arange(points * steps + 1) / steps
    tuned_hz = frequency_hz[0] + spacing_hz * ((edges[1:] + edges[:-1]) / 2 - 0.5)
    edges_s = edges * sweep_s / points + (rng.random() if rng else 0.0)
    noise_mw = np.full(len(tuned_hz), 10 ** (floor_dbm_per_mhz / 10) * 1.0645 * rbw_hz / MHZ)
    tones_mw = np.zeros(len(tuned_hz))
    for emission in emissions:
        on = np.diff(emission.pulses.time_on_s(edges_s)) / np.diff(edges_s) if emission.pulses else 1.0
        on = np.where(on > 1e-6, 1.0 if detector == "peak" else on, 0.0)
        (noise_mw if emission.width_hz else tones_mw)[:] += on * emission.reading_mw(tuned_hz, rbw_hz)
    samples = 1 + 1.5 * rbw_hz * sweep_s / points
    noise_mw, tones_mw = (part.reshape(points, steps) for part in (noise_mw, tones_mw))
    if detector == "peak":
        power_mw = (noise_mw * (math.log(samples) + 1) + tones_mw).max(axis=1)
    else:
        chance = rng.gamma(samples, 1 / samples, points) if rng else 1.0
        power_mw = noise_mw.mean(axis=1) * chance + tones_mw.mean(axis=1)
    return frequency_hz, 10 * np.log10(power_mw)


def save_sweep(file, *arguments, loss_db=0.0, **options):
    frequency_hz, level_dbm = swept(*arguments, **options)
    return write_trace(file, frequency_hz, level_dbm - loss_db)
