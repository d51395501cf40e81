"""The spectrum of a raw IQ recording."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bench.errors import InputError
from bench.rf.trace import Floats

_MAX_SAMPLES = 1 << 22
_MIN_SAMPLES = 256
_MAX_SEGMENT = 8192
_DTYPES = {"cf32": "<f4", "cs8": "i1"}


@dataclass(frozen=True, eq=False)
class Recording:
    """The share of the power below each frequency, which is given in sample rates from the centre."""

    edges: Floats
    share_below: Floats

    @property
    def occupied_fraction(self) -> float:
        """The width that holds 99 % of the power, in sample rates."""
        low, high = np.interp([0.005, 0.995], self.share_below, self.edges)
        return float(high - low)


def read_recording(path: Path, sample_format: str) -> Recording:
    try:
        status = path.stat()
        return _analyse(path, sample_format, status.st_size, status.st_mtime_ns)
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror})", file=path, remedy="Check the name and the folder."
        ) from None


@lru_cache(maxsize=8)
def _analyse(path: Path, sample_format: str, size: int, _modified_ns: int) -> Recording:
    dtype = np.dtype(_DTYPES[sample_format])
    remedy = "Give a headerless file of interleaved I and Q, and its 'format' (cf32 or cs8)."
    if size % (2 * dtype.itemsize) or size < 2 * dtype.itemsize * _MIN_SAMPLES:
        raise InputError(
            f"its {size} bytes are not {_MIN_SAMPLES} or more whole {sample_format} samples",
            file=path,
            remedy=remedy,
        )
    values = np.fromfile(path, dtype, count=min(size // dtype.itemsize, 2 * _MAX_SAMPLES))
    if not np.isfinite(values).all() or not values.any() or values.max() > 1e12:
        raise InputError(f"it holds no usable {sample_format} signal", file=path, remedy=remedy)
    power = _welch(values.astype(float).view(complex))
    edges = (np.arange(power.size + 1) - 0.5) / power.size - 0.5
    return Recording(edges, np.concatenate([[0.0], np.cumsum(power) / power.sum()]))


def _welch(samples: NDArray[np.complex128]) -> Floats:
    """The recording is looped, as a generator would play it, so that every sample counts equally."""
    length = min(_MAX_SEGMENT, 1 << (samples.size // 4).bit_length() - 1)
    looped = np.concatenate([samples, samples[:length]])
    window = np.hanning(length + 1)[:-1]
    power = np.zeros(length)
    for start in range(0, samples.size, length // 4):
        power += np.abs(np.fft.fft(looped[start : start + length] * window)) ** 2
    return np.fft.fftshift(power)
