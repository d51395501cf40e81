"""Find the carrier on one path without risk to the analyser, and keep checking that it is still there."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from bench.errors import BenchFault
from bench.evaluation.carrier import check_carrier
from bench.evaluation.correction import Readout
from bench.evaluation.evidence import evidence_of
from bench.evaluation.proof import Proof
from bench.evaluation.spectrum import Spectrum, to_dbm
from bench.evaluation.witness import hear_witnesses
from bench.messages import Message, message
from bench.record.entries import Direction, Role, Situation, Sweep, ZeroSpan
from bench.rf.burst import Burst
from instruments.roles import SweepRequest
from procedures.measuring.band_power import compare_band_power
from procedures.measuring.recorder import Recorder
from procedures.planning.gain import Gain
from procedures.planning.paths import STILL_ON, analyser_entry, input_dbm, require_silence
from procedures.planning.sphere_route import POLARISATIONS
from procedures.planning.sweeps import SweepPlanner

Done = TypeVar("Done")

_PROBES: tuple[Direction, ...] = ((0.0, 0.0), *((90.0, 90.0 * turn) for turn in range(4)), (180.0, 0.0))
_LOOK_DB = 10.0  # more attenuation than the work needs, and at least the protective amount
_OVERDRIVE_DB = 6.0
_BURSTS_LOOK_S = 0.2
_CHECK_EVERY_S, _CHECK_EVERY_OVER_THE_AIR_S = 2.0, 60.0
_FRESH_STARTS = 2
_UNKEYINGS, _RAMP_DOWN_S = 3, 0.5
_MAY_BE_CURED = ("no-carrier", "overloaded", "path-differs", "power-differs")


class _StartAgain(Exception):
    """The readings since the last sound check have been set aside."""


class CarrierWatch:
    def __init__(self, recorder: Recorder, planner: SweepPlanner, situation: Situation, gain: Gain):
        self._recorder, self._planner, self._record = recorder, planner, recorder.record
        self._situation, self._usual_gain, self.gain = situation, gain, gain
        self._path = self._record.setup.paths[situation.path or ""]
        self.usable = self._overdriven = False
        self._post: Situation | None = None  # where the carrier is checked; over the air, a strong direction
        self._sound: Sweep | None = None  # the last check that gave no doubt
        self._checked_at_keying, self._fresh_starts, self._unchecked_s = -1, _FRESH_STARTS, 0.0

    def readout(self) -> Readout:
        return Readout(self._record, self._situation.condition, self._situation.port)

    def burst(self) -> Burst | None:
        return self.readout().burst[0]

    def sweeps(self, *roles: Role) -> list[Sweep]:
        here = (one for one in self.readout().sweeps if one.situation.path == self._path.name)
        return [one for one in here if one.role in roles]

    def _in_block(self, sweep: Sweep) -> Spectrum:
        return Spectrum.of(self._record.trace(sweep)).within(self._record.setup.mask.block_hz)

    def _request(self, gain: Gain, burst: Burst | None) -> SweepRequest:
        return next(self._planner.requests(self._planner.carrier_piece(), gain, burst))

    def _floor(self) -> Spectrum:
        request = self._request(self.gain, None)
        return self._in_block(self._recorder.once("floor", self._situation, request))

    def noise_dbm_per_hz(self) -> float:
        """The analyser's own, with no attenuation."""
        floor = self._floor()
        expected_dbm = input_dbm(self._record.setup, self._path, self._situation.condition)
        try:
            require_silence(float(to_dbm(floor.total_mw)), expected_dbm, self.gain.attenuation_db)
        except BenchFault:
            self._recorder.void(
                self._recorder.once("floor", self._situation, self._request(self.gain, None)).file
            )
            raise
        return float(to_dbm(np.median(floor.density_mw_per_hz))) - self.gain.noise_db

    def _look_request(self) -> SweepRequest:
        limits = self._planner.limits
        attenuation_db = max(self.gain.attenuation_db + _LOOK_DB, limits.protective_attenuation_db)
        return self._request(Gain.at_least(attenuation_db, limits), self.burst())

    def _overdrives(self, look: Sweep) -> bool:
        most_dbm = analyser_entry(self._record.setup).mixer_level_dbm + _OVERDRIVE_DB
        at_mixer_dbm = float(to_dbm(self._in_block(look).total_mw)) - self.gain.attenuation_db
        return look.overloaded or at_mixer_dbm > most_dbm

    def _first_look(self) -> Sweep:
        request, places = self._look_request(), [self._situation]
        if self._record.setup.plan.bursts:
            request = replace(request, sweep_time_s=max(request.sweep_time_s, _BURSTS_LOOK_S))
        if self._path.radiated:
            places = [
                replace(self._situation, direction_deg=direction, polarisation=polarisation)
                for polarisation in POLARISATIONS
                for direction in _PROBES
            ]
        looks = [self._recorder.once("look", place, request) for place in places]
        return max(looks, key=lambda look: (look.overloaded, self._in_block(look).total_mw))

    def carrier_hz(self, sweep: Sweep | None = None) -> float:
        """The middle of the carrier's strongest part."""
        spectrum = self._in_block(sweep or self.sweeps("carrier")[0])
        centre_hz = spectrum.inside_hz
        power_mw = spectrum.integrals_mw(centre_hz, 2e6)
        strong_hz = centre_hz[power_mw > 0.7 * power_mw.max()]
        return float(strong_hz[len(strong_hz) // 2])

    def persistently(self, work: Callable[[], Done]) -> Done | None:
        """Do keyed work, and again if a check of the carrier fails. None if sweeping is unsafe or futile."""
        while True:
            try:
                if self._post is None:
                    self._find()
                return work() if self.usable else None
            except _StartAgain:
                continue

    def _find(self) -> None:
        recorder, self.gain, self._overdriven = self._recorder, self._usual_gain, False
        if self.sweeps("carrier"):  # the run was resumed, or the procedure has come back to this path
            self._weigh_check()
        self._floor()
        look = self._first_look()
        self._post, self._overdriven = look.situation, self._overdrives(look)
        if self._overdriven:
            # One guarded reading lets the evaluation say what is wrong.
            most = Gain(float(self._planner.limits.attenuations_db[-1]))
            self.gain = most if look.overloaded else Gain.of(look.settings)
            self._floor()
        elif recorder.is_live_on(self._situation) and not self.sweeps("carrier"):
            recorder.mark_safe()
        if not any(self.readout().is_of(one.situation) for one in self._record.all(ZeroSpan)):
            self._guard()
            recorder.zero_span(self._post, self._planner.zero_span(self.carrier_hz(look), self.gain))
        if not self._overdriven:
            # The same carrier behind more attenuation shows whether the analyser compresses.
            recorder.once("look", self._post, self._look_request())
        if not self.sweeps("carrier"):
            self._check()
        first, since = self.sweeps("carrier")[0], self.sweeps("carrier", "emission", "step")
        self._unchecked_s = sum(one.settings.sweep_time_s or 0 for one in _after_last_check(since))
        clear_of_floor = self._in_block(first).total_mw > 1.5 * self._floor().total_mw
        self.usable = clear_of_floor and not (self._overdriven or first.overloaded)

    def _guard(self) -> None:
        """After a reconnection, see the carrier behind attenuation before the analyser is opened up."""
        assert self._post is not None
        self._recorder.arrange(self._post, keyed=True)
        if not self._recorder.proven_safe:
            look = self._recorder.sweep("look", self._post, self._look_request())
            if self._overdrives(look) and not self._overdriven:
                raise BenchFault(
                    f"Path '{self._path.name}' brings far more power than before. Check its connections."
                )
            self._recorder.mark_safe()

    def before_sweep(self, place: Situation, sweep_time_s: float) -> None:
        recorder = self._recorder
        interval_s = _CHECK_EVERY_OVER_THE_AIR_S if self._path.radiated else _CHECK_EVERY_S
        rekeyed = not recorder.is_live_on(place) or self._checked_at_keying != recorder.keyings
        if rekeyed or self._unchecked_s >= interval_s:
            self._check()
        self._unchecked_s += sweep_time_s

    def after_sweeps(self) -> None:
        if self._unchecked_s:
            self._check()

    def unkey(self) -> None:
        """A stop command can report success and do nothing, so the analyser must see the carrier go."""
        rig, checks = self._recorder.rig, self.sweeps("carrier")
        if not (rig.transmitter.may_be_on and self._post and self.usable):
            rig.transmitter.unkey()
            return
        request, burst = self._request(self.gain, None), self.burst()
        if burst:  # with no trigger to gate on, the sweep must last long enough to meet a burst
            request = replace(request, sweep_time_s=max(request.sweep_time_s, 10 * burst.period_s))
        keyed_mw, floor_mw = self._in_block(checks[0]).total_mw, self._floor().total_mw
        for attempt in range(_UNKEYINGS):
            self._recorder.arrange(self._post, keyed=False)
            time.sleep(attempt * _RAMP_DOWN_S)
            trace = rig.attempt("analyser", lambda: rig.analyser.sweep(request))
            found_mw = Spectrum.of(trace).within(self._record.setup.mask.block_hz).total_mw
            if found_mw < 1.3 * floor_mw + keyed_mw / 100:
                return
            rig.transmitter.may_be_on = True
        rig.operator.alarm("THE TRANSMITTER IS STILL ON. Switch it off by hand now.")
        raise BenchFault(STILL_ON)

    def _check(self) -> None:
        assert self._post is not None
        self._guard()
        self._checked_at_keying, self._unchecked_s = self._recorder.keyings, 0.0
        self._recorder.sweep("carrier", self._post, self._request(self.gain, self.burst()))
        compare_band_power(self._recorder, self._request(self.gain, self.burst()))
        self._weigh_check()

    def _weigh_check(self) -> None:
        """Once the fresh starts are used up, a doubt stays in the record and makes the run inconclusive."""
        restarted = self._recorder.rig.restarted()
        doubt = f"The {restarted} has restarted." if restarted else self._fresh_starts and self._doubt()
        if not doubt:
            self._sound = self.sweeps("carrier")[-1]
            return
        self._recorder.set_aside(self._situation, after=self._sound)
        if not self._fresh_starts:
            raise BenchFault(f"{doubt} It keeps doing so: check its supply.")
        self._recorder.rig.operator.notify(f"{doubt} The bench is set up again for another try.")
        self._fresh_starts -= 1
        self._unchecked_s, self._post = 0.0, self._post if self._sound else None
        raise _StartAgain

    def _doubt(self) -> Message | None:
        """What the checks show that setting the bench up again might cure."""
        witnesses = hear_witnesses(self.readout())
        reference, doubts = witnesses.reference, [witnesses.path_doubts.get(self._path.name)]
        if reference is None or reference.situation.path == self._path.name:
            doubts.insert(0, witnesses.station_doubt)
            if reference and self._sound is None and not self._path.radiated:
                carrier = evidence_of(self.readout(), reference, Proof())
                doubts.append(check_carrier(self.readout(), carrier, [])[1].no_pass)
        found = next((doubt for doubt in doubts if doubt and doubt.key in _MAY_BE_CURED), None)
        return found or (message("overloaded") if self._overdriven else None)


def _after_last_check(sweeps: list[Sweep]) -> list[Sweep]:
    last = max(number for number, sweep in enumerate(sweeps) if sweep.role == "carrier")
    return sweeps[last + 1 :]
