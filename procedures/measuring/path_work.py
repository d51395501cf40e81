"""The sweeps on one path for one port and condition, each with its floor and between two carrier checks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bench.evaluation.port import gather
from bench.evaluation.witness import hear_witnesses
from bench.ranges import contains
from bench.record.entries import Direction, Situation, Sweep
from instruments.roles import SweepRequest
from procedures.measuring.carrier_watch import CarrierWatch
from procedures.measuring.recorder import Recorder
from procedures.planning.follow_up import Order
from procedures.planning.gain import Gain
from procedures.planning.sphere_route import route, stops
from procedures.planning.survey import for_the_floor
from procedures.planning.sweeps import Piece, SweepPlanner, request_duration_s

_OVERLOAD_STEPS = 2
_OVERLOAD_STEP_DB = 10.0
_METER_READINGS = 2


class PathWork:
    def __init__(self, recorder: Recorder, planner: SweepPlanner, situation: Situation, gain: Gain):
        self._recorder, self._planner, self._record = recorder, planner, recorder.record
        self._situation = situation
        self.path = self._record.setup.paths[situation.path or ""]
        self.carrier = CarrierWatch(recorder, planner, situation, gain)

    def measured_s(self) -> float:
        return sum(sweep.settings.sweep_time_s or 0 for sweep in self.carrier.sweeps("emission"))

    def _floor_covers(self, request: SweepRequest) -> bool:
        gain = Gain(request.attenuation_db, request.preamp)
        for sweep in self._record.all(Sweep):
            settings = sweep.settings
            alike = sweep.role == "floor" and sweep.situation.path == self.path.name
            if alike and Gain.of(settings) == gain and math.isclose(settings.rbw_hz, request.rbw_hz):
                first_hz, last_hz = self._record.trace(sweep).frequency_hz[[0, -1]]
                if contains((first_hz - 1, last_hz + 1), (request.start_hz, request.stop_hz)):
                    return True
        return False

    def measure_floor(self, order: Order) -> None:
        pieces: Sequence[Piece] = order.pieces
        if order.task == "emission":
            pieces = [for_the_floor(piece) for piece in pieces]
        for request in (one for piece in pieces for one in self._planner.requests(piece, order.gain, None)):
            if order.task == "floor" or not self._floor_covers(request):
                self._recorder.once("floor", self._situation, request)

    def find_carrier(self) -> bool:
        return bool(self.carrier.persistently(lambda: True))

    def _places(self, orders: Sequence[Order]) -> Iterator[tuple[Situation, Order]]:
        if not self.path.radiated:
            yield from ((self._situation, order) for order in orders)
            return
        sphere = route(self._record.setup) if any(order.direction_deg is None for order in orders) else []
        chosen = sorted(filter(None, (order.direction_deg for order in orders)))
        on_grid = set(sphere)
        for direction, polarisation in stops(self._recorder.rig.bench, [*dict.fromkeys([*sphere, *chosen])]):
            place = replace(self._situation, direction_deg=direction, polarisation=polarisation)
            for order in orders:
                if order.direction_deg == direction or (order.direction_deg is None and direction in on_grid):
                    yield place, order

    def carry_out(self, orders: Sequence[Order], stage: int, unforeseen: bool = False) -> bool:
        """Take whichever of these sweeps the record lacks. False if it lacks none."""

        def work() -> None:
            left = orders
            for _ in range(_OVERLOAD_STEPS + 1):
                for order in left:
                    self.measure_floor(order)
                overloaded = self._sweep_all([one for one in left if one.task != "floor"], stage, unforeseen)
                limits = self._planner.limits
                left = [
                    replace(one, gain=one.gain.more_attenuated(_OVERLOAD_STEP_DB, limits))
                    for one in overloaded
                ]

        count = len(self._record.entries)
        self.carrier.persistently(work)
        return len(self._record.entries) > count

    def _sweep_all(self, orders: Sequence[Order], stage: int, unforeseen: bool) -> list[Order]:
        """Returns the orders of which a sweep overloaded the analyser."""
        burst, recorder = self.carrier.burst(), self._recorder
        requests = {
            order: [one for piece in order.pieces for one in self._planner.requests(piece, order.gain, burst)]
            for order in orders
        }
        work = [
            (place, order, request) for place, order in self._places(orders) for request in requests[order]
        ]
        recorder.expected_s += unforeseen * sum(request_duration_s(request) for *_, request in work)
        overloaded = {}
        for place, order, request in work:
            sweep = recorder.known(order.task, place, request)
            if sweep is None:
                self.carrier.before_sweep(place, request.sweep_time_s)
                sweep = recorder.sweep(order.task, place, request, stage)
            if sweep.overloaded:
                overloaded[order] = True
        self.carrier.after_sweeps()
        return list(overloaded)

    def read_meter(self, path: str) -> None:
        """Unless it agrees with the analyser already. If it does not, once more on a bench set up afresh."""
        for attempt in range(_METER_READINGS):
            checks = hear_witnesses(self.carrier.readout()).checks
            if any(check.kind == "power-meter" and check.agrees for check in checks):
                return
            if attempt:
                self._recorder.forget_arrangement()
            burst = self.carrier.burst()
            period_s = burst.period_s if burst else None
            self._recorder.read_meter(self._situation, path, self.carrier.carrier_hz(), period_s)

    def strongest_direction(self) -> Direction | None:
        block_hz = self._record.setup.mask.block_hz
        views = gather(self._record, self._situation.condition, self._situation.port).views
        whole = [
            one for view in views for one in view if one.spectrum.covers(*block_hz) and one.role == "emission"
        ]
        best = max(whole, key=lambda one: one.spectrum.within(block_hz).total_mw, default=None)
        return best.situation.direction_deg if best else None
