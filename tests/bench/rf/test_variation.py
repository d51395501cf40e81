"""Zero span of a noise-like carrier, whose every point is the mean of a few independent samples."""

import numpy as np
import pytest

from bench.rf.trace import Envelope
from bench.rf.variation import find_variation


def zero_span(seed, sweep_s, swing_db=0.0, period_s=0.01):
    time_s, samples = np.linspace(0, sweep_s, 4001), 1.5e6 * sweep_s / 4000
    power = np.random.default_rng(seed).gamma(samples, 1 / samples, len(time_s))
    return Envelope(time_s, 10 * np.log10(power) + swing_db * (time_s % period_s < period_s / 2))


@pytest.mark.parametrize("sweep_s", [0.04, 0.4])
def test_chance_is_not_taken_for_a_variation(sweep_s):
    assert sum(find_variation(zero_span(seed, sweep_s)) is not None for seed in range(200)) <= 1


@pytest.mark.parametrize("swing_db", [0.5, 2, 10])
def test_a_real_swing_is_found_with_its_period(swing_db):
    periods_s = [find_variation(zero_span(seed, 0.4, swing_db)).period_s for seed in range(20)]
    assert periods_s == pytest.approx([0.01] * 20, rel=0.06)
