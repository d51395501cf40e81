"""The carrier's power against time, from a zero-span sweep."""

import numpy as np

from bench.rf.burst import Burst
from bench.rf.trace import Envelope
from reports.plots import canvas
from reports.plots.canvas import Plot
from reports.plots.thinning import extremes
from reports.wording import Wording

_PERIODS_SHOWN = 3
_COLUMNS = 600


def burst_plot(envelope: Envelope, burst: Burst | None, words: Wording) -> Plot:
    """A few periods, or the whole sweep if it showed none."""
    time_ms = (envelope.time_s - envelope.time_s[0]) * 1e3
    stop_ms = min(time_ms[-1], _PERIODS_SHOWN * burst.period_s * 1e3) if burst else time_ms[-1]
    shown = time_ms <= stop_ms
    time_ms, level_dbm = time_ms[shown], envelope.level_dbm[shown]
    kept = extremes(time_ms, level_dbm, stop_ms / _COLUMNS)
    with canvas.canvas("burst", 32) as figure:
        axes = canvas.axes_at(figure, 13, 9, 157.5, 22)
        axes.plot(time_ms[kept], level_dbm[kept], color=canvas.LEVEL, linewidth=0.7)
        axes.set(xlim=(0, stop_ms), xlabel=words("plot.time"), ylabel=words("plot.reading"))
        axes.margins(y=0.12)
        canvas.graduate(axes, words)
        for frame_ms in np.arange(1, _PERIODS_SHOWN) * burst.period_s * 1e3 if burst else ():
            axes.axvline(frame_ms, color=canvas.INK, linewidth=0.5, linestyle=(0, (3, 2)))
        return Plot(canvas.inline_svg(figure))
