"""The sweeps on one path for one port and condition, each with its floor and between two carrier checks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bench.errors import BenchFault
from bench.evaluation.correction import Readout
from bench.evaluation.port import gather
from bench.evaluation.spectrum import Spectrum, to_dbm
from bench.inputs.bench_file import Polarisation
from bench.ranges import contains
from bench.record.entries import Direction, Role, Situation, Sweep, ZeroSpan
from bench.rf.burst import Burst
from instruments.roles import SweepRequest
from procedures.planning.follow_up import Order
from procedures.planning.gain import Gain
from procedures.planning.paths import analyser_entry, input_dbm, require_silence
from procedures.planning.sphere_route import route
from procedures.planning.survey import for_the_floor
from procedures.planning.sweeps import Piece, SweepPlanner, request_duration_s
from procedures.recorder import Recorder

_POLARISATIONS: tuple[Polarisation, ...] = ("theta", "phi")
_PROBES: tuple[Direction, ...] = (
    (0.0, 0.0),
    (90.0, 0.0),
    (90.0, 90.0),
    (90.0, 180.0),
    (90.0, 270.0),
    (180.0, 0.0),
)
_LOOK_DB = 10.0  # more attenuation than the work needs, and at least the protective amount
_OVERDRIVE_DB = 6.0
_OVERLOAD_STEPS = 2
_CHECK_EVERY_S, _CHECK_EVERY_OVER_THE_AIR_S = 2.0, 60.0


class PathWork:
    def __init__(self, recorder: Recorder, planner: SweepPlanner, situation: Situation, gain: Gain):
        self._recorder, self._planner, self._record = recorder, planner, recorder.record
        self.situation, self.gain = situation, gain
        self.path = self._record.setup.paths[situation.path or ""]
        self.usable = False
        self._carrier = planner.carrier_piece()
        self._post: Situation | None = None  # where the carrier is checked; over the air, a strong direction
        self._checked_at_keying = -1

    def readout(self) -> Readout:
        return Readout(self._record, self.situation.condition, self.situation.port)

    def _sweeps(self) -> list[Sweep]:
        return [sweep for sweep in self.readout().sweeps if sweep.situation.path == self.path.name]

    def burst(self) -> Burst | None:
        return self.readout().burst[0]

    def measured_s(self) -> float:
        return sum(sweep.settings.sweep_time_s or 0 for sweep in self._sweeps() if sweep.role == "emission")

    def _in_block(self, sweep: Sweep) -> Spectrum:
        return Spectrum.of(self._record.trace(sweep)).within(self._record.setup.mask.block_hz)

    def _once(self, role: Role, situation: Situation, request: SweepRequest) -> Sweep:
        return self._recorder.known(role, situation, request) or self._recorder.sweep(
            role, situation, request
        )

    def _carrier_request(self, gain: Gain, burst: Burst | None) -> SweepRequest:
        return next(self._planner.requests(self._carrier, gain, burst))

    def _floor_covers(self, request: SweepRequest) -> bool:
        for sweep in self._record.all(Sweep):
            settings = sweep.settings
            alike = sweep.role == "floor" and sweep.situation.path == self.path.name
            gain = Gain(request.attenuation_db, request.preamp)
            if alike and Gain.of(settings) == gain and math.isclose(settings.rbw_hz, request.rbw_hz):
                first_hz, last_hz = self._record.trace(sweep).frequency_hz[[0, -1]]
                if contains((first_hz - 1, last_hz + 1), (request.start_hz, request.stop_hz)):
                    return True
        return False

    def measure_floors(self, gain: Gain, pieces: Sequence[Piece], afresh: bool = False) -> bool:
        requests = [request for piece in pieces for request in self._planner.requests(piece, gain, None)]
        fresh = [one for one in requests if not self._recorder.known("floor", self.situation, one)]
        fresh = [one for one in fresh if afresh or not self._floor_covers(one)]
        for request in fresh:
            self._recorder.sweep("floor", self.situation, request)
        return bool(fresh)

    def _carrier_floor(self, gain: Gain) -> Sweep:
        return self._once("floor", self.situation, self._carrier_request(gain, None))

    def noise_dbm_per_hz(self) -> float:
        """The analyser's own, with no attenuation."""
        floor = self._in_block(self._carrier_floor(self.gain))
        expected_dbm = input_dbm(self._record.setup, self.path, self.situation.condition)
        require_silence(float(to_dbm(floor.total_mw)), expected_dbm, self.gain.attenuation_db)
        return float(to_dbm(np.median(floor.density_mw_per_hz))) - self.gain.noise_db

    @property
    def _look_gain(self) -> Gain:
        limits = self._planner.limits
        return Gain.at_least(
            max(self.gain.attenuation_db + _LOOK_DB, limits.protective_attenuation_db), limits
        )

    def _overdrives(self, look: Sweep) -> bool:
        most_dbm = analyser_entry(self._record.setup).mixer_level_dbm + _OVERDRIVE_DB
        return (
            look.overloaded
            or float(to_dbm(self._in_block(look).total_mw)) - self.gain.attenuation_db > most_dbm
        )

    def _first_look(self) -> Sweep:
        request = self._carrier_request(self._look_gain, self.burst())
        if self._record.setup.plan.bursts:
            request = replace(request, sweep_time_s=max(request.sweep_time_s, 0.2))
        places = [self.situation]
        if self.path.radiated:
            places = [
                replace(self.situation, direction_deg=d, polarisation=p)
                for p in _POLARISATIONS
                for d in _PROBES
            ]
        looks = [self._once("look", place, request) for place in places]
        return max(looks, key=lambda look: (look.overloaded, self._in_block(look).total_mw))

    def carrier_hz(self) -> float:
        """The middle of the carrier's strongest megahertz."""
        spectrum = self._in_block(self._first_look())
        centre_hz = spectrum.inside_hz
        power_mw = spectrum.integrals_mw(centre_hz, 2e6)
        strong_hz = centre_hz[power_mw > 0.7 * power_mw.max()]
        return float(strong_hz[len(strong_hz) // 2])

    def find_carrier(self) -> bool:
        if self._post is not None:
            return self.usable
        self._carrier_floor(self.gain)
        look = self._first_look()
        self._post, overdriven = look.situation, self._overdrives(look)
        if overdriven:
            # One guarded reading lets the evaluation say what is wrong.
            self.gain = Gain(float(self._planner.limits.attenuations_db[-1]))
            self._carrier_floor(self.gain)
        elif self._recorder.is_live_on(self.situation):
            self._recorder.mark_safe()
        if not any(self.readout().is_of(one.situation) for one in self._record.all(ZeroSpan)):
            carrier_hz = self.carrier_hz() if not overdriven else sum(self._record.setup.mask.block_hz) / 2
            self._guard()
            self._recorder.zero_span(self._post, self._planner.zero_span(carrier_hz, self.gain))
        if not overdriven:
            # The same carrier behind more attenuation shows whether the analyser compresses.
            self._once("look", self._post, self._carrier_request(self._look_gain, self.burst()))
        checks = [sweep for sweep in self._sweeps() if sweep.role == "carrier"]
        check = checks[0] if checks else self._check_carrier()
        floor_mw = self._in_block(self._carrier_floor(self.gain)).total_mw
        self.usable = not (overdriven or check.overloaded) and self._in_block(check).total_mw > 1.5 * floor_mw
        return self.usable

    def _guard(self) -> None:
        """After a reconnection, see the carrier behind attenuation before the analyser is opened up."""
        assert self._post is not None
        self._recorder.arrange(self._post, keyed=True)
        if not self._recorder.proven_safe:
            look = self._recorder.sweep(
                "look", self._post, self._carrier_request(self._look_gain, self.burst())
            )
            if self._overdrives(look) and self.gain.attenuation_db < self._planner.limits.attenuations_db[-1]:
                raise BenchFault(
                    f"Path '{self.path.name}' brings far more power than before. Check its connections."
                )
            self._recorder.mark_safe()

    def _check_carrier(self) -> Sweep:
        assert self._post is not None
        self._guard()
        self._checked_at_keying = self._recorder.keyings
        return self._recorder.sweep("carrier", self._post, self._carrier_request(self.gain, self.burst()))

    def _unchecked_s(self) -> float:
        """Measuring time since the carrier was last checked."""
        total_s = 0.0
        for sweep in reversed(self._record.entries):
            if (
                isinstance(sweep, Sweep)
                and replace(sweep.situation, direction_deg=None, polarisation=None) == self.situation
            ):
                if sweep.role == "carrier":
                    break
                total_s += (sweep.settings.sweep_time_s or 0) * (sweep.role in ("emission", "step"))
        return total_s

    def _places(self, orders: Sequence[Order]) -> Iterator[tuple[Situation, Order]]:
        """Each direction is visited once, or once for each polarisation if a person changes that."""
        if not self.path.radiated:
            yield from ((self.situation, order) for order in orders)
            return
        switch = self._recorder.rig.bench.instruments.switch
        switched = switch is not None and len(switch.polarisations) == len(_POLARISATIONS)
        sphere = route(self._record.setup) if any(order.direction_deg is None for order in orders) else []
        directions = list(
            dict.fromkeys([*sphere, *sorted(filter(None, (one.direction_deg for one in orders)))])
        )
        if switched:
            stops = [(d, p) for n, d in enumerate(directions) for p in _POLARISATIONS[:: (-1) ** n]]
        else:
            stops = [(d, p) for n, p in enumerate(_POLARISATIONS) for d in directions[:: (-1) ** n]]
        on_grid = set(sphere)
        for direction, polarisation in stops:
            place = replace(self.situation, direction_deg=direction, polarisation=polarisation)
            for order in orders:
                if order.direction_deg == direction or (order.direction_deg is None and direction in on_grid):
                    yield place, order

    def carry_out(self, orders: Sequence[Order], stage: int, unforeseen: bool = False) -> bool:
        """Take whichever of these sweeps the record lacks. False if it lacks none."""
        if not self.find_carrier():
            return False
        worked = False
        for _ in range(_OVERLOAD_STEPS + 1):
            for order in orders:
                own = order.task != "emission"
                pieces = order.pieces if own else [for_the_floor(one) for one in order.pieces]
                worked |= self.measure_floors(order.gain, pieces, afresh=order.task == "floor")
            count = len(self._record.entries)
            overloaded = self._sweep_all(
                [order for order in orders if order.task != "floor"], stage, unforeseen
            )
            worked |= len(self._record.entries) > count
            orders = [
                replace(one, gain=one.gain.more_attenuated(10, self._planner.limits)) for one in overloaded
            ]
        return worked

    def _sweep_all(self, orders: Sequence[Order], stage: int, unforeseen: bool) -> list[Order]:
        """Returns the orders of which a sweep overloaded the analyser."""
        burst, recorder = self.burst(), self._recorder
        requests = {
            order: [one for piece in order.pieces for one in self._planner.requests(piece, order.gain, burst)]
            for order in orders
        }
        work = [
            (place, order, request) for place, order in self._places(orders) for request in requests[order]
        ]
        recorder.expected_s += unforeseen * sum(request_duration_s(request) for *_, request in work)
        interval_s = _CHECK_EVERY_OVER_THE_AIR_S if self.path.radiated else _CHECK_EVERY_S
        overloaded, unchecked_s = {}, self._unchecked_s()
        for place, order, request in work:
            sweep = recorder.known(order.task, place, request)
            if sweep is None:
                rekeyed = not recorder.is_live_on(place) or self._checked_at_keying != recorder.keyings
                if rekeyed or unchecked_s >= interval_s:
                    self._check_carrier()
                    unchecked_s = 0.0
                sweep = recorder.sweep(order.task, place, request, stage)
                unchecked_s += request.sweep_time_s
            if sweep.overloaded:
                overloaded[order] = True
        if unchecked_s:
            self._check_carrier()
        return list(overloaded)

    def strongest_direction(self) -> Direction | None:
        block_hz = self._record.setup.mask.block_hz
        views = gather(self._record, self.situation.condition, self.situation.port).views
        whole = [
            one for view in views for one in view if one.spectrum.covers(*block_hz) and one.role == "emission"
        ]
        best = max(whole, key=lambda one: one.spectrum.within(block_hz).total_mw, default=None)
        return best.situation.direction_deg if best else None
