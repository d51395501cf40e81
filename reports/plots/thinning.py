"""Fewer points for a plot, with every peak, dip and gap kept."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from bench.rf.trace import Floats


def extremes(frequency_hz: Floats, values: Floats, column_hz: float) -> NDArray[np.intp]:
    """The indices of both ends and, in each column of the plot, of the highest, the lowest and a NaN."""
    if not len(values):
        return np.zeros(0, dtype=np.intp)
    columns = (frequency_hz - frequency_hz[0]) // column_hz
    bounds = [0, *(np.flatnonzero(np.diff(columns)) + 1).tolist(), len(values)]
    missing = np.isnan(values)
    highs, lows = np.where(missing, -np.inf, values), np.where(missing, np.inf, values)
    kept = {0, len(values) - 1}
    for first, stop in pairwise(bounds):
        part = slice(first, stop)
        kept.update(
            first + int(at) for at in (highs[part].argmax(), lows[part].argmin(), missing[part].argmax())
        )
    return np.array(sorted(kept), dtype=np.intp)
