"""What a link needs from whatever carries its bytes."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Protocol, TypeVar

from instruments.link.stopping import raise_if_stopped

T = TypeVar("T")

# Windows delivers Ctrl-C only between blocking calls, so long waits are made of short ones.
WAIT_SLICE_S = 0.2


class TransportError(Exception):
    """The bytes did not get through. The transport must not be used again."""


class Overdue(TransportError):
    """A deadline passed."""


class Deadline:
    """One time limit shared by all the reads and writes of an exchange."""

    def __init__(self, allowed_s: float) -> None:
        self.allowed_s = allowed_s
        self._end_s = time.monotonic() + allowed_s

    def remaining_s(self) -> float:
        remaining_s = self._end_s - time.monotonic()
        if remaining_s <= 0:
            raise Overdue(f"timed out after {self.allowed_s:.3g} s")
        return remaining_s

    def slice_s(self) -> float:
        raise_if_stopped()
        return min(self.remaining_s(), WAIT_SLICE_S)


class Transport(Protocol):
    def send(self, message: bytes, deadline: Deadline) -> None: ...

    def receive(self, missing: int | None, deadline: Deadline) -> tuple[bytes, bool]:
        """More of the reply, and whether the bus marked its end. `missing` is what a block still lacks."""

    def clear(self, deadline: Deadline) -> None:
        """Make the instrument drop what an earlier session left pending, if the bus can."""

    def close(self, *, spoilt: bool) -> None:
        """Never raises, and does not wait for the instrument if the session is spoilt."""


def call_within(deadline: Deadline, call: Callable[[], T], discard: Callable[[T], None] | None = None) -> T:
    """Run a call that may ignore its own timeout. `discard` receives a result that comes too late."""
    outcome: Future[T] = Future()

    def work() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    # A daemon, so that a call stuck in a vendor's library cannot keep the program from ending.
    worker = threading.Thread(target=work, name="visa-call", daemon=True)
    worker.start()
    try:
        while not outcome.done():
            worker.join(deadline.slice_s())
    except BaseException:
        if discard is not None:
            outcome.add_done_callback(lambda late: None if late.exception() else discard(late.result()))
        raise
    return outcome.result()
