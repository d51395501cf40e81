"""From an analyser's reading to the mask's quantity."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bench.evaluation.proof import Proof
from bench.evaluation.result import Corrections
from bench.evaluation.spectrum import Spectrum
from bench.inputs.setup import Setup
from bench.messages import message
from bench.ranges import contains, overlap
from bench.record.entries import Situation, Sweep, ZeroSpan
from bench.record.record import Record
from bench.rf.burst import Burst, IrregularBursts, find_burst
from bench.rf.path import RfPath
from bench.rf.trace import Floats
from bench.uncertainty import Line, declared_duty, measured_duty

_SURROUNDINGS_HZ = 5e6  # kept beyond the mask, to tell a carrier from the noise around it
_WHOLE_FRAME_ERROR = 0.03
_MANY_FRAMES = 30  # with this many in a point, a part frame is worth under 0.15 dB
_DECLARED_TIMING_ERROR = 0.1


def ports_db(setup: Setup, path: RfPath | None) -> float:
    radiated = path is not None and path.radiated
    return (
        10 * math.log10(setup.port_count) if setup.port_combination == "add-10logn" and not radiated else 0.0
    )


def correction_db(setup: Setup, path: RfPath | None, frequency_hz: Floats) -> Floats:
    total_db = path.loss_at(frequency_hz) if path else np.zeros(len(frequency_hz))
    if path and path.radiated:
        return total_db
    return total_db + setup.connector_to_air_at(frequency_hz) + ports_db(setup, path)


def corrections_at(setup: Setup, path: RfPath | None, frequency_hz: float, duty_db: float) -> Corrections:
    loss_db = float(path.loss_at(np.clip(frequency_hz, *path.covers_hz))[0]) if path else 0.0
    if path and path.radiated:
        return Corrections(loss_db, 0.0, 0.0, duty_db, 0.0)
    feeder_db, antenna_db = setup.feeder_loss.at(frequency_hz), setup.radiation_at(frequency_hz)
    return Corrections(loss_db, float(feeder_db), float(antenna_db), duty_db, ports_db(setup, path))


def declared_line(setup: Setup, gated: bool) -> Line | None:
    """The duty's term in the budget of a saved trace."""
    return None if gated or (setup.plan.duty_cycle or 1.0) == 1.0 else declared_duty(setup)


@dataclass(frozen=True)
class Timing:
    """What a sweep owes to the transmitter's bursts."""

    duty: float = 1.0
    line: Line | None = None
    proof: Proof = Proof()

    @property
    def duty_db(self) -> float:
        return -10 * math.log10(self.duty)


class Readout:
    """The sweeps of one port under one condition, and what is needed to correct them."""

    def __init__(self, record: Record, condition: str | None, port: int | None):
        self.record, self.setup = record, record.setup
        self.situation = Situation(condition=condition, port=port)
        self.sweeps = [one for one in record.all(Sweep) if one.role != "floor" and self.is_of(one.situation)]
        self._floors = [one for one in record.all(Sweep) if one.role == "floor" and not one.overloaded]
        self._raw: dict[str, Spectrum] = {}
        self._corrected: dict[str, Spectrum] = {}

    def is_of(self, situation: Situation) -> bool:
        return (situation.condition, situation.port) == (self.situation.condition, self.situation.port)

    def path(self, sweep: Sweep) -> RfPath | None:
        return None if sweep.situation.path is None else self.setup.paths[sweep.situation.path]

    def raw(self, sweep: Sweep) -> Spectrum:
        if sweep.file not in self._raw:
            self._raw[sweep.file] = Spectrum.of(self.record.trace(sweep))
        return self._raw[sweep.file]

    def correct(self, raw: Spectrum, path: RfPath | None) -> Spectrum:
        """Each point at its own frequency. Only what the path covers is kept."""
        start_hz, stop_hz = self.setup.mask.reach_hz
        covers_hz = path.covers_hz if path else (0.0, math.inf)
        needed_hz = overlap((start_hz, stop_hz), covers_hz)
        kept_hz = overlap((start_hz - _SURROUNDINGS_HZ, stop_hz + _SURROUNDINGS_HZ), covers_hz)
        if not (needed_hz and kept_hz):
            return raw.within((0.0, 0.0))
        kept = raw.within(kept_hz)
        return kept.raised(correction_db(self.setup, path, np.clip(kept.frequency_hz, *needed_hz)))

    def corrected(self, sweep: Sweep) -> Spectrum:
        if sweep.file not in self._corrected:
            self._corrected[sweep.file] = self.correct(self.raw(sweep), self.path(sweep))
        return self._corrected[sweep.file]

    def floors(self, sweep: Sweep) -> list[Sweep]:
        """Sweeps with the transmitter off and the same settings that overlap this one, the newest first."""

        def sensitivity(one: Sweep) -> tuple[object, ...]:
            settings = one.settings
            gain = settings.attenuation_db, settings.preamp, settings.reference_level_dbm
            return one.situation.path, settings.rbw_hz, *gain

        extent_hz, wanted = self.raw(sweep).extent_hz, sensitivity(sweep)
        alike = (floor for floor in reversed(self._floors) if sensitivity(floor) == wanted)
        return [floor for floor in alike if overlap(self.raw(floor).extent_hz, extent_hz)]

    def block_floor(self, sweep: Sweep) -> Sweep | None:
        block_hz = self.setup.mask.block_hz
        return next((one for one in self.floors(sweep) if contains(self.raw(one).extent_hz, block_hz)), None)

    def dwell_s_per_hz(self, sweep: Sweep) -> float | None:
        """Time spent on each hertz of the sweep, over all its averages."""
        settings, frequency_hz = sweep.settings, self.record.trace(sweep).frequency_hz
        if not settings.sweep_time_s or len(frequency_hz) < 2:
            return None
        sweeps = (settings.average_count or 1) if settings.averaging == "power" else 1
        return settings.sweep_time_s * sweeps / float(frequency_hz[-1] - frequency_hz[0])

    @cached_property
    def burst(self) -> tuple[Burst | None, Proof]:
        """As measured in zero span, and whether that leaves the sweeps in doubt."""
        found = [one for one in self.record.all(ZeroSpan) if self.is_of(one.situation) and not one.overloaded]
        if not found:
            return None, Proof.nothing(message("timing-unmeasured"))
        try:
            burst = find_burst(self.record.envelope(found[0]), found[0].triggered)
        except IrregularBursts:
            return None, Proof.nothing(message("timing-irregular"))
        plan, duty = self.setup.plan, burst.duty if burst else 1.0
        if plan.duty_cycle and abs(duty / plan.duty_cycle - 1) > _DECLARED_TIMING_ERROR:
            reason = message("duty-differs", measured_percent=100 * duty, plan_percent=100 * plan.duty_cycle)
            return burst, Proof.nothing(reason)
        if burst and plan.frame_period_s:
            # A frame may hold the same pattern several times.
            repeats = plan.frame_period_s / burst.period_s
            if abs(repeats / max(1, round(repeats)) - 1) > _WHOLE_FRAME_ERROR:
                reason = message("period-differs", measured_s=burst.period_s, plan_s=plan.frame_period_s)
                return burst, Proof.nothing(reason)
        return burst, Proof()

    def timing(self, sweep: Sweep) -> Timing:
        plan = self.setup.plan
        if not self.record.header.live:
            if not plan.bursts or sweep.gated:
                return Timing()
            if plan.duty_cycle is None:
                return Timing(proof=Proof(no_pass=message("duty-unknown")))
            return Timing(
                plan.duty_cycle,
                declared_line(self.setup, gated=False),
                self._frames(sweep, plan.frame_period_s),
            )
        burst, proof = self.burst
        if burst is None:
            return Timing(proof=proof)
        if sweep.settings.gate is None:
            line = measured_duty(burst.duty_uncertainty_db)
            return Timing(burst.duty, line, proof & self._frames(sweep, burst.period_s))
        return Timing(
            proof=proof if burst.admits(sweep.settings.gate) else Proof.nothing(message("gate-wrong"))
        )

    def _frames(self, sweep: Sweep, period_s: float | None) -> Proof:
        if not (period_s and sweep.settings.sweep_time_s):
            return Proof()
        points = len(self.record.trace(sweep).frequency_hz)
        frames = sweep.settings.sweep_time_s / points / period_s
        if frames >= _MANY_FRAMES or abs(frames / max(1, round(frames)) - 1) <= _WHOLE_FRAME_ERROR:
            return Proof()
        return Proof.nothing(message("part-frames", sweep_s=points * period_s * math.ceil(frames)))
