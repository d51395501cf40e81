"""When the station sends, and what a sweep owes to that."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from bench.inputs.plan import Plan
from bench.messages import Message, message
from bench.record.entries import Sweep, ZeroSpan
from bench.record.record import Record
from bench.rf.burst import Burst, IrregularBursts, find_burst
from bench.rf.variation import Variation, find_variation
from bench.setup.setup import Setup
from bench.uncertainty import Line, declared_duty, measured_duty

WHOLE_FRAME_ERROR = 0.03
_DECLARED_DUTY_ERROR = 0.1


@dataclass(frozen=True)
class CarrierTiming:
    burst: Burst | None = None
    variation: Variation | None = None  # of its power while it sends
    doubt: Message | None = None  # why no level can be corrected for it

    def watch_s(self, least_dwell_s: float) -> float:
        """How long each frequency is watched: at least one period of the bursts and of any variation."""
        periods_s = [
            self.burst.period_s if self.burst else None,
            self.variation.period_s if self.variation else None,
        ]
        return max([least_dwell_s, *filter(None, periods_s)]) if least_dwell_s else 0.0

    @property
    def wanders(self) -> bool:
        """Its power varies with no period that was found."""
        return self.variation is not None and self.variation.period_s is None


@dataclass(frozen=True)
class DutyCorrection:
    """From the mean over all time to the mean while the station sends. A gated sweep needs none."""

    duty: float = 1.0
    uncertainty: Line | None = None
    frame_s: float | None = None  # None if neither the run nor the plan tells it

    @property
    def decibels(self) -> float:
        return -10 * math.log10(self.duty)


def _differs_from_the_plan(plan: Plan, burst: Burst | None) -> Message | None:
    duty = burst.duty if burst else 1.0
    if plan.duty_cycle and abs(duty / plan.duty_cycle - 1) > _DECLARED_DUTY_ERROR:
        return message("duty-differs", measured_percent=100 * duty, plan_percent=100 * plan.duty_cycle)
    if burst and plan.frame_period_s:
        # A frame may hold the same pattern several times.
        repeats = plan.frame_period_s / burst.period_s
        if abs(repeats / max(1, round(repeats)) - 1) > WHOLE_FRAME_ERROR:
            return message("period-differs", measured_s=burst.period_s, plan_s=plan.frame_period_s)
    return None


def _first_burst(record: Record, looks: Sequence[ZeroSpan]) -> Burst | None:
    """From the shortest look that shows whole frames. A short one may fall inside one long burst or pause."""
    pauses = False
    for look in looks:
        try:
            if burst := find_burst(record.envelope(look), look.triggered):
                return burst
        except IrregularBursts:
            pauses = True
    if pauses:
        raise IrregularBursts
    return None


def measured_timing(record: Record, looks: Sequence[ZeroSpan]) -> CarrierTiming:
    """`looks` are zero-span sweeps of the carrier, each longer than the last."""
    if not looks:
        return CarrierTiming(doubt=message("timing-unmeasured"))
    try:
        burst = _first_burst(record, looks)
    except IrregularBursts:
        return CarrierTiming(doubt=message("timing-irregular"))
    variations = (find_variation(record.envelope(look), burst.period_s if burst else None) for look in looks)
    # A longer look shows a slower period, and may average a fast one away.
    variation = next(filter(None, reversed(list(variations))), None)
    return CarrierTiming(burst, variation, _differs_from_the_plan(record.setup.plan, burst))


def declared_duty_line(setup: Setup, gated: bool) -> Line | None:
    """The duty's term in the budget of a saved trace."""
    return None if gated or (setup.plan.duty_cycle or 1.0) == 1.0 else declared_duty(setup)


def duty_correction(record: Record, timing: CarrierTiming, sweep: Sweep) -> DutyCorrection:
    plan, burst = record.setup.plan, timing.burst
    if sweep.gated or sweep.settings.gate:
        return DutyCorrection()
    if burst:
        return DutyCorrection(burst.duty, measured_duty(burst.duty_uncertainty_db), burst.period_s)
    if record.header.live or plan.duty_cycle is None:
        return DutyCorrection()
    return DutyCorrection(plan.duty_cycle, declared_duty_line(record.setup, False), plan.frame_period_s)
