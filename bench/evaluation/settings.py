"""The analyser settings that prove a range, for a procedure or for someone who measures by hand."""

import math
from collections.abc import Iterable, Iterator, Sequence

from bench.evaluation.result import Gap
from bench.masks.mask import Mask, Windows, stretches
from bench.ranges import Range, merged, overlap, without
from bench.setup.setup import Setup
from bench.uncertainty import dwell_for

NEAR_STEP_HZ = 5e6
FINEST_NEAR_STEP_HZ = 100e3
_COMMON_RBWS_HZ = [digit * 10.0**power for power in range(8) for digit in (1, 3)]
USUAL_FRAME_S = 10e-3
USUAL_WATCH_S = 20e-3  # two LTE or NR frames, and the usual period of NR's synchronisation signal
CLEAR_OF_FLOOR_DB = 6.0  # a floor this far under the limit adds 1 dB to a level at the limit


def widest_rbw_hz(mask: Mask, window_hz: float, range_hz: Range) -> float:
    """A third of the window, and at most 100 kHz within 5 MHz of a block edge or a step in the limit."""
    near = any(overlap(range_hz, (step - NEAR_STEP_HZ, step + NEAR_STEP_HZ)) for step in mask.steps_hz)
    return min(window_hz / 3, FINEST_NEAR_STEP_HZ if near else math.inf)


def split_by_rbw(mask: Mask, windows: Windows, centres_hz: Range) -> list[Range]:
    """Split a run of window centres where the RBW rule changes."""
    margin_hz = NEAR_STEP_HZ + windows.width_hz / 2
    far = without(centres_hz, ((step - margin_hz, step + margin_hz) for step in mask.steps_hz))
    return sorted([*far, *without(centres_hz, far)]) or [centres_hz]


def largest_up_to(choices: Sequence[float], most: float) -> float:
    return max((choice for choice in choices if choice <= most * (1 + 1e-9)), default=choices[0])


def settings_for(setup: Setup, ranges: Iterable[Range]) -> Iterator[Gap]:
    """Sweeps with an RMS detector that would prove `ranges`."""
    plan, wanted = setup.plan, merged(ranges)
    for run in stretches(setup.mask.segments):
        window_hz, whole_hz = run[0].bandwidth_hz, (run[0].start_hz, run[-1].stop_hz)
        for start_hz, stop_hz in filter(None, (overlap(whole_hz, option) for option in wanted)):
            rbw_hz = largest_up_to(_COMMON_RBWS_HZ, widest_rbw_hz(setup.mask, window_hz, (start_hz, stop_hz)))
            points = max(101, 100 * math.ceil((stop_hz - start_hz) / (rbw_hz / 2) / 100) + 1)
            time_s = dwell_for(rbw_hz, plan.sweep.scatter_db) * (stop_hz - start_hz) / window_hz
            if plan.bursts:
                frames_s = points * (plan.frame_period_s or USUAL_FRAME_S)
                time_s = frames_s * math.ceil(time_s / (plan.duty_cycle or 1.0) / frames_s)
            else:
                time_s = max(time_s, plan.sweep.least_dwell_s * (stop_hz - start_hz) / rbw_hz)
                time_s = math.ceil(time_s * 100) / 100
            yield Gap(start_hz, stop_hz, rbw_hz, points, time_s)
