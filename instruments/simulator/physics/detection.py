"""What a detector reads from a tone in Gaussian noise: its bias and its scatter."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from bench.rf.trace import Detector, Floats

# The power out of a Gaussian filter holds this many independent values a second, per hertz of RBW.
STATISTICAL_BANDWIDTH = 1.505
_FEW_VALUES = 3.0  # with fewer in a point, neighbouring points share their noise
_VALUES_PER_STEP = 0.6
# Variance of a long average of ln(power), or of 2 ln(voltage), over that of a power average.
_RELATIVE_VARIANCE = {Detector.LOG_AVERAGE: 1.34, Detector.VOLTAGE_AVERAGE: 1.06}


@dataclass(frozen=True)
class Detection:
    detector: Detector
    rbw_hz: float
    dwell_s: float
    vbw_hz: float = math.inf
    video_scale: Detector = Detector.LOG_AVERAGE  # what the video filter averages

    @property
    def values_per_point(self) -> float:
        return STATISTICAL_BANDWIDTH * self.rbw_hz * self.dwell_s

    @property
    def video_smoothing(self) -> float:
        """From zero, with a VBW of three RBWs or more, to one with a very narrow VBW."""
        passed, passed_at_three = (1 / math.hypot(1, x / 2) for x in (self.rbw_hz / self.vbw_hz, 1 / 3))
        return max(1 - passed / passed_at_three, 0.0)


def mean_on_scale(scale: Detector, power_mw: Floats, weights: Floats | None = None) -> Floats:
    """Combine along the first axis as this detector would."""
    present = True if weights is None else weights > 0
    match scale:
        case Detector.PEAK:
            return np.asarray(np.max(power_mw, axis=0, where=present, initial=0))
        case Detector.NEGATIVE_PEAK:
            return np.asarray(np.min(power_mw, axis=0, where=present, initial=np.inf))
        case Detector.LOG_AVERAGE:
            return np.asarray(np.exp(np.average(np.log(power_mw), axis=0, weights=weights)))
        case Detector.VOLTAGE_AVERAGE:
            return np.asarray(np.average(np.sqrt(power_mw), axis=0, weights=weights) ** 2)
    return np.asarray(np.average(power_mw, axis=0, weights=weights))


def long_average_mw(scale: Detector, noise_mw: Floats, tone_mw: Floats) -> Floats:
    """The mean of a Rice distribution on a power, voltage or log scale."""
    if scale not in _RELATIVE_VARIANCE:
        return noise_mw + tone_mw
    from scipy.special import exp1, i0e, i1e

    ratio = np.maximum(tone_mw / noise_mw, 1e-12)
    if scale == Detector.LOG_AVERAGE:
        return np.asarray(noise_mw * ratio * np.exp(exp1(ratio)))
    return np.asarray(noise_mw * np.pi / 4 * ((1 + ratio) * i0e(ratio / 2) + ratio * i1e(ratio / 2)) ** 2)


def detect(
    detection: Detection, noise_mw: Floats, tone_mw: Floats, share: Floats, rng: Generator | None
) -> Floats:
    """Readings over `share` of each point's dwell. Without a generator, they are free of scatter."""
    detector, smoothing = detection.detector, detection.video_smoothing
    values = np.maximum(detection.values_per_point * share, 1.0)
    if rng is not None and (detector == Detector.SAMPLE or detection.values_per_point < _FEW_VALUES):
        reading_mw = _from_envelope(detection, noise_mw, tone_mw, rng)
    elif detector in (Detector.PEAK, Detector.NEGATIVE_PEAK):
        reading_mw = _extreme(detector, noise_mw, tone_mw, detection.values_per_point * share, rng)
    else:
        reading_mw = _average(detector, noise_mw, tone_mw, values, rng)
    if smoothing == 0 or detector in _RELATIVE_VARIANCE:
        return reading_mw
    video_values = STATISTICAL_BANDWIDTH * detection.rbw_hz / (math.pi * detection.vbw_hz)
    if detector == Detector.RMS:
        bias = long_average_mw(detection.video_scale, noise_mw, tone_mw) / (noise_mw + tone_mw)
        return np.asarray(reading_mw * bias**smoothing)
    smooth_mw = _average(detection.video_scale, noise_mw, tone_mw, np.array(1 + video_values), rng)
    return np.asarray(reading_mw ** (1 - smoothing) * smooth_mw**smoothing)


def _average(
    scale: Detector, noise_mw: Floats, tone_mw: Floats, values: Floats, rng: Generator | None
) -> Floats:
    mean_mw = long_average_mw(scale, noise_mw, tone_mw)
    if rng is None:
        return mean_mw
    if scale in _RELATIVE_VARIANCE:
        unsteady = 1 - (tone_mw / (tone_mw + noise_mw)) ** 2
        spread = np.sqrt(_RELATIVE_VARIANCE[scale] * unsteady / values)
        return np.asarray(mean_mw * np.exp(spread * rng.standard_normal(mean_mw.size)))
    chi_square = rng.noncentral_chisquare(2 * values, 2 * values * tone_mw / noise_mw)
    return np.asarray(noise_mw * chi_square / (2 * values))


def _extreme(
    detector: Detector, noise_mw: Floats, tone_mw: Floats, values: Floats, rng: Generator | None
) -> Floats:
    """By Rice, noise crosses x times its mean `values` √x exp(-x) times. Without scatter: the median."""
    chance = np.full(noise_mw.size, 0.5) if rng is None else rng.uniform(1e-12, 1 - 1e-12, noise_mw.size)
    highest = np.ones(noise_mw.size)
    for _ in range(3):
        highest = -np.log(-np.expm1(np.log(chance) / (1 + values * np.sqrt(highest))))
    highest_mw = noise_mw * highest
    if detector == Detector.PEAK:
        # The largest noise vector is seldom quite in phase with the tone.
        return np.asarray(tone_mw + highest_mw + 1.6 * np.sqrt(tone_mw * highest_mw))
    lowest_mw = noise_mw * (2 * np.log(chance) / (values + np.sqrt(values**2 - 4 * np.log(chance)))) ** 2
    return np.asarray(lowest_mw + np.maximum(np.sqrt(tone_mw) - 0.8 * np.sqrt(highest_mw), 0) ** 2)


def _from_envelope(detection: Detection, noise_mw: Floats, tone_mw: Floats, rng: Generator) -> Floats:
    """Short dwells: draw the filter's output in time, with its true correlation, and detect that."""
    sampled = detection.detector == Detector.SAMPLE
    steps = 1 if sampled else math.ceil(detection.values_per_point / _VALUES_PER_STEP)
    count = steps * noise_mw.size
    step_in_values = max(detection.values_per_point / steps, 0.25 / count)
    size = 1 << (count + math.ceil(6 / step_in_values)).bit_length()
    lag = np.minimum(np.arange(size), size - np.arange(size)) * step_in_values
    spectrum = np.maximum(np.fft.fft(np.exp(-np.pi / 2 * np.minimum(lag, 10) ** 2)).real, 0)
    white = rng.standard_normal(2 * size).view(complex)
    voltage = np.fft.ifft(white * np.sqrt(spectrum * size / 2))[:count].reshape(-1, steps).T
    return mean_on_scale(detection.detector, np.abs(np.sqrt(tone_mw) + np.sqrt(noise_mw) * voltage) ** 2)
