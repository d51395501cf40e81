"""Put together ports whose powers add, or directions of which the worst counts."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from bench.evaluation.step4_combine.windows import NO_TRACE, Combined, Sourced
from bench.rf.trace import Floats


def _led_by_the_highest(
    parts: Sequence[Combined], values: Sequence[Sourced], total: Callable[[Floats], Floats]
) -> Sourced:
    """The total of the parts' values, each window with the trace of the part that is highest there."""
    powers_mw = np.array([value.mw for value in values])
    offsets = np.cumsum([0, *(len(part.traces) for part in parts[:-1])])
    sources = np.array([value.source for value in values])
    sources = np.where(sources == NO_TRACE, NO_TRACE, sources + offsets[:, None])
    highest = np.argmax(np.nan_to_num(powers_mw, nan=-1.0), axis=0)
    return Sourced(total(powers_mw), sources[highest, np.arange(powers_mw.shape[1])])


def _put_together(parts: Sequence[Combined], total: Callable[[Floats], Floats]) -> Combined:
    first = parts[0]
    return replace(
        first,
        limit_dbm=first.windows.segment.limit_at(first.centre_hz),
        traces=[bounds for part in parts for bounds in part.traces],
        level=_led_by_the_highest(parts, [part.level for part in parts], total),
        at_least=_led_by_the_highest(parts, [part.at_least for part in parts], total),
        at_most=_led_by_the_highest(parts, [part.at_most for part in parts], total),
        seen=_led_by_the_highest(parts, [part.seen for part in parts], total),
        floor_mw=total(np.array([part.floor_mw for part in parts])),
        parts=list(parts),
    )


def _sum(powers_mw: Floats) -> Floats:
    return np.where(np.isnan(powers_mw).all(axis=0), np.nan, np.nansum(powers_mw, axis=0))


def sum_of_ports(ports: Sequence[Combined]) -> Combined:
    """The ports share one bench, so their errors are alike and do not average out."""
    return _put_together(ports, _sum)


def highest_of(directions: Sequence[Combined]) -> Combined:
    return _put_together(directions, lambda powers_mw: np.fmax.reduce(powers_mw, axis=0))
