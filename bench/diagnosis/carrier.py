"""The carrier's power, its occupied bandwidth and its adjacent channel leakage ratio (ACLR)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bench.diagnosis.density import SKIRT_RBWS, DensityTrace, decibels, stitch
from bench.ranges import Range

_OUTSIDE_SHARE = 0.005  # of the power, on each side of the occupied bandwidth
_END_SHARE = 0.01  # of the carrier's density: above it, the carrier goes on beyond the trace
_LEAST_RBWS = 25  # in a bandwidth that is measured


@dataclass(frozen=True)
class CarrierFigures:
    """None is what the traces cannot give. The ACLR filter is square, and as wide as the channel."""

    power_dbm: float | None  # of all the carriers
    occupied_bandwidth_hz: float | None
    aclr_lower_db: float | None  # against the lowest carrier
    aclr_upper_db: float | None  # against the highest
    filter_lower_hz: float
    filter_upper_hz: float
    filter_from: Literal["carrier", "block"]


def carrier_figures(
    traces: Sequence[DensityTrace], block_hz: Range, channels_hz: Sequence[Range] = ()
) -> CarrierFigures:
    """`channels_hz` are the plan's carriers. With none, the block is the channel."""
    channels = channels_hz or [block_hz]
    lowest_hz, highest_hz = min(channels), max(channels, key=lambda channel: channel[1])
    all_hz = lowest_hz[0], highest_hz[1]
    power_mw = stitch(traces, all_hz).emitted_mw
    occupied_hz = occupied_range(traces, all_hz)
    return CarrierFigures(
        power_dbm=decibels(power_mw) if power_mw else None,
        occupied_bandwidth_hz=occupied_hz[1] - occupied_hz[0] if occupied_hz else None,
        aclr_lower_db=aclr_db(traces, lowest_hz, side=-1),
        aclr_upper_db=aclr_db(traces, highest_hz, side=1),
        filter_lower_hz=lowest_hz[1] - lowest_hz[0],
        filter_upper_hz=highest_hz[1] - highest_hz[0],
        filter_from="carrier" if channels_hz else "block",
    )


def occupied_range(traces: Sequence[DensityTrace], channel_hz: Range) -> Range | None:
    """What holds 99 % of the power in the channel and its two neighbours, as far as those are measured."""
    width_hz = channel_hz[1] - channel_hz[0]
    if not stitch(traces, channel_hz).emitted_mw:
        return None
    span = stitch(traces, (channel_hz[0] - width_hz, channel_hz[1] + width_hz))
    power_mw = np.maximum(np.nan_to_num(span.power_mw), 0)
    below = np.concatenate([[0.0], np.cumsum(power_mw)]) / power_mw.sum()
    start_hz, stop_hz = map(float, np.interp([_OUTSIDE_SHARE, 1 - _OUTSIDE_SHARE], below, span.edges_hz))
    occupied = stitch(traces, (start_hz, stop_hz))
    if not occupied.is_whole or _LEAST_RBWS * np.nanmax(occupied.rbw_hz) > stop_hz - start_hz:
        return None
    measured = np.flatnonzero(~np.isnan(span.power_mw))
    end_hz = (stop_hz - start_hz) / 100
    first_hz, last_hz = span.edges_hz[measured[0]], span.edges_hz[measured[-1] + 1]
    at_ends = np.interp([first_hz + end_hz, last_hz - end_hz], span.edges_hz, below)
    return (start_hz, stop_hz) if max(at_ends[0], 1 - at_ends[1]) < _END_SHARE / 100 else None


def aclr_db(traces: Sequence[DensityTrace], channel_hz: Range, side: Literal[-1, 1]) -> float | None:
    """How far the power in the next channel, below or above, is under that in this one."""
    width_hz, edge_hz = channel_hz[1] - channel_hz[0], channel_hz[side > 0]
    fine = [trace for trace in traces if _LEAST_RBWS * SKIRT_RBWS * trace.rbw_hz <= width_hz]

    def beside(from_hz: float, to_hz: float) -> Range:
        ends_hz = edge_hz + side * from_hz, edge_hz + side * to_hz
        return min(ends_hz), max(ends_hz)

    carrier_mw = stitch(traces, channel_hz).emitted_mw
    at_edge = stitch(fine, beside(0, width_hz / _LEAST_RBWS))
    if not carrier_mw or not at_edge.is_whole:
        return None
    # The RBW smears a carrier that fills its channel over the edge, so the strip after it counts twice.
    edge_rbw_hz = float(at_edge.rbw_hz[~np.isnan(at_edge.rbw_hz)][0 if side > 0 else -1])
    strip_hz = SKIRT_RBWS * edge_rbw_hz
    clear = [
        trace if trace.rbw_hz <= edge_rbw_hz else _beyond_skirt(trace, edge_hz, side) for trace in traces
    ]
    adjacent_mw = stitch(clear, beside(strip_hz, width_hz)).emitted_mw
    if not adjacent_mw:
        return None
    strip_mw = max(0.0, float(np.nansum(stitch(clear, beside(strip_hz, 2 * strip_hz)).power_mw)))
    return decibels(carrier_mw / (adjacent_mw + strip_mw))


def _beyond_skirt(trace: DensityTrace, edge_hz: float, side: int) -> DensityTrace:
    kept = side * (trace.frequency_hz - edge_hz) > (SKIRT_RBWS + 0.5) * trace.rbw_hz
    return DensityTrace(
        trace.frequency_hz[kept], trace.mw_per_hz[kept], trace.rbw_hz, trace.floor[kept], trace.dwell_s
    )
