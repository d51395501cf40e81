"""The frames of a spectrogram are moments of one measurement, so they may differ without contradiction."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bench.evaluation.step3_bound.bounds import Bounds
from bench.rf.trace import Floats


def held_to_the_highest_frame(traces: Sequence[Bounds], count: int) -> list[Bounds]:
    """A window passes only if it does in every frame. `count` is the number of the segment's windows."""

    def is_frame(bounds: Bounds) -> bool:
        return any(sweep.spectrogram for sweep in bounds.trace.sweeps)

    highest_mw = defaultdict[tuple[str, ...], Floats](lambda: np.zeros(count))
    for bounds in filter(is_frame, traces):
        # A frame that has no upper bound, such as one with the transmitter off, still shows its level.
        shown_mw = np.where(np.isfinite(bounds.at_most_mw), bounds.at_most_mw, bounds.seen_mw)
        so_far_mw = highest_mw[bounds.trace.names][bounds.place]
        np.maximum(so_far_mw, shown_mw, out=so_far_mw)
    return [
        replace(
            bounds, at_most_mw=np.maximum(bounds.at_most_mw, highest_mw[bounds.trace.names][bounds.place])
        )
        if is_frame(bounds)
        else bounds
        for bounds in traces
    ]
