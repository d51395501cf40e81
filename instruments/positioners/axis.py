"""One motorised axis: move within limits and in bounded time, confirm, and stop if anything goes wrong."""

import contextlib
import time
from collections.abc import Callable

from bench.errors import BenchFault, TransientFault
from instruments.link.stopping import stopped_by
from instruments.positioners.controller import Controller
from instruments.positioners.travel import Travel
from instruments.roles import Identity
from instruments.scpi.instrument import SAFETY_ATTEMPTS

_SLOWEST_DEG_PER_S = 0.5
_AT_REST_DEG = 0.15  # a reading's last digit may flicker


class MotorisedAxis:
    def __init__(
        self,
        controller: Controller,
        device: str,
        travel: Travel,
        tolerance_deg: float,
        release: Callable[[], None],
    ) -> None:
        self._controller = controller
        self._link = controller.link
        self._device = device
        self._travel = travel
        self._tolerance_deg = tolerance_deg
        self._release: Callable[[], None] | None = release
        self._name = f"{self._link.name}, device {device}," if device else self._link.name

    @property
    def identity(self) -> Identity:
        return self._controller.identity

    def prepare(self) -> None:
        """Stop a move that an earlier run left going, and clear its faults."""
        self._controller.stop(self._device)
        self._controller.prepare(self._device)

    def reconnect(self) -> None:
        self._controller.reopen()
        self.prepare()

    def close(self) -> None:
        release, self._release = self._release, None
        if release is not None:
            release()

    def position_deg(self) -> float:
        return self._controller.position_deg(self._device)

    def move_to(self, angle_deg: float) -> float:
        self._travel.require(angle_deg, self._name)
        try:
            return self._move(angle_deg)
        except BaseException as error:
            try:
                with stopped_by(None):
                    self.stop()
            except BenchFault as failure:
                error.add_note(f"The positioner may still be moving: {failure}")
            raise

    def stop(self) -> None:
        for _ in range(SAFETY_ATTEMPTS - 1):
            with contextlib.suppress(TransientFault):
                self._stop_once()
                return
        self._stop_once()

    def _stop_once(self) -> None:
        if not self._link.usable:
            self._controller.reopen()
        self._controller.stop(self._device)
        self._controller.is_moving(self._device)  # an answer shows that the order arrived

    def _move(self, angle_deg: float) -> float:
        controller, patience_s = self._controller, self._link.connection.timeout_s
        # Rounding must not carry the target past a limit.
        target_deg = round(angle_deg, 1)
        target_deg += 0.1 * ((target_deg < self._travel.lowest_deg) - (target_deg > self._travel.highest_deg))
        now_deg = rest_deg = self.position_deg()
        allowed_s = 2 * patience_s + abs(angle_deg - now_deg) / _SLOWEST_DEG_PER_S
        lowest_deg = min(self._travel.lowest_deg, now_deg) - self._tolerance_deg
        highest_deg = max(self._travel.highest_deg, now_deg) + self._tolerance_deg
        controller.start_move(self._device, f"{target_deg + 0.0:.1f}")
        progress_s = time.monotonic()

        def arrived() -> bool:
            nonlocal now_deg, rest_deg, progress_s
            asked_s, before_deg = time.monotonic(), now_deg
            moving = controller.is_moving(self._device)
            now_deg = self.position_deg()
            if not lowest_deg <= now_deg <= highest_deg:
                raise self._failure(f"has left its travel limits, at {now_deg:g}°")
            # The busy flag can rise late, so being idle proves nothing until the angle is right and steady.
            steady = not moving and abs(now_deg - before_deg) <= _AT_REST_DEG
            if steady and abs(now_deg - angle_deg) <= self._tolerance_deg:
                return True
            if abs(now_deg - rest_deg) > _AT_REST_DEG:
                rest_deg, progress_s = now_deg, time.monotonic()
            elif asked_s - progress_s > 2 * patience_s:
                controller.check_faults(self._device)
                raise self._failure(f"stays at {now_deg:g}° instead of reaching {angle_deg:g}°")
            return False

        if not self._link.poll(arrived, allowed_s):
            raise self._failure(f"did not reach {angle_deg:g}° in {allowed_s:.0f} s")
        controller.check_faults(self._device)
        return now_deg

    def _failure(self, problem: str) -> BenchFault:
        return BenchFault(
            f"{self._name} {problem}. Check that it is free to turn, and the limits set at the controller."
        )
