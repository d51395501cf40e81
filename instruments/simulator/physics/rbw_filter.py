"""The Gaussian resolution filter, swept across the bucket of frequencies that each point stands for."""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from bench.rf.trace import Detector, Floats
from instruments.simulator.physics.spectrum import Cells, Tone

_REACH = 9.5  # standard deviations; the response there is -196 dB
_MAX_CELLS_PER_POINT = 15


def _area(low: Floats, high: Floats) -> Floats:
    """Of the unit normal curve, worked from the nearer tail so that far skirts keep their precision."""
    from scipy.special import ndtr

    mirrored = low + high > 0
    return np.asarray(ndtr(np.where(mirrored, -low, high)) - ndtr(np.where(mirrored, -high, low)))


@lru_cache(maxsize=64)
def _kernel(cell_in_sigmas: float) -> Floats:
    reach = math.ceil(_REACH / cell_in_sigmas)
    offsets = cell_in_sigmas * np.arange(-reach, reach + 1, dtype=float)
    return _area(offsets - cell_in_sigmas / 2, offsets + cell_in_sigmas / 2)


class RbwFilter:
    def __init__(self, frequency_hz: Floats, noise_bandwidth_hz: float, detector: Detector) -> None:
        self._frequency_hz = frequency_hz
        self._noise_bandwidth_hz = noise_bandwidth_hz
        self._detector = detector
        self._sigma_hz = noise_bandwidth_hz / math.sqrt(2 * math.pi)
        span_hz = float(frequency_hz[-1] - frequency_hz[0])
        self._spacing_hz = span_hz / max(frequency_hz.size - 1, 1)
        # Points that are very close together are interpolated from a coarser grid.
        self._interpolated = self._spacing_hz < self._sigma_hz / 16
        if self._interpolated:
            self._per_point, width_hz = 1, self._sigma_hz / 16
            inner = math.ceil(span_hz / width_hz) + 1
        else:
            wanted = math.ceil(self._spacing_hz / (self._sigma_hz / 2))
            self._per_point = min(wanted | 1, _MAX_CELLS_PER_POINT)
            width_hz = self._spacing_hz / self._per_point
            inner = frequency_hz.size * self._per_point
        self._kernel = _kernel(width_hz / self._sigma_hz)
        self._margin = self._kernel.size // 2
        first_hz = float(frequency_hz[0]) - (self._margin + self._per_point // 2) * width_hz
        self.cells = Cells(first_hz, width_hz, inner + 2 * self._margin)

    def noise_mw(self, in_cells_mw: Floats) -> Floats:
        output_mw = np.convolve(in_cells_mw, self._kernel, "valid")
        output_mw *= self._noise_bandwidth_hz / self.cells.width_hz
        if self._interpolated:
            grid_hz = self.cells.centres_hz[self._margin : -self._margin]
            return np.asarray(np.exp(np.interp(self._frequency_hz, grid_hz, np.log(output_mw + 1e-60))))
        buckets_mw = output_mw.reshape(-1, self._per_point)
        match self._detector:
            case Detector.PEAK:
                return np.asarray(buckets_mw.max(axis=1))
            case Detector.NEGATIVE_PEAK:
                return np.asarray(buckets_mw.min(axis=1))
            case Detector.SAMPLE:
                return np.asarray(buckets_mw[:, self._per_point // 2])
        return np.asarray(buckets_mw @ np.full(self._per_point, 1 / self._per_point))

    def tones_mw(self, tones: Iterable[Tone], smear: float = 1.0) -> Floats:
        """A sweep that is too fast makes a tone `smear` times wider and as many times lower."""
        output_mw = np.zeros(self._frequency_hz.size)
        sigma_hz = self._sigma_hz * smear
        reach_hz = _REACH * sigma_hz + self._spacing_hz
        for tone in tones:
            ends_hz = [tone.frequency_hz - reach_hz, tone.frequency_hz + reach_hz]
            first, last = np.searchsorted(self._frequency_hz, ends_hz)
            if first < last:
                offset = np.abs(self._frequency_hz[first:last] - tone.frequency_hz) / sigma_hz
                response = self._response(offset, self._spacing_hz / 2 / sigma_hz)
                output_mw[first:last] += tone.power_mw / smear * response
        return output_mw

    def _response(self, offset: Floats, half_bucket: float) -> Floats:
        if self._detector == Detector.PEAK:
            offset = np.maximum(offset - half_bucket, 0)
        elif self._detector == Detector.NEGATIVE_PEAK:
            offset = offset + half_bucket
        elif self._detector != Detector.SAMPLE and half_bucket > 1e-3:
            area = _area(offset - half_bucket, offset + half_bucket)
            return area * (math.sqrt(2 * math.pi) / (2 * half_bucket))
        return np.exp(-0.5 * offset**2)
