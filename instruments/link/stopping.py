"""Let another thread end any wait for an instrument."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)


class Stopped(KeyboardInterrupt):
    """Another thread has asked for a stop. It is handled everywhere as Ctrl-C is."""


@contextmanager
def stopped_by(stop: threading.Event | None) -> Iterator[None]:
    """Within the block, this thread's waits end once `stop` is set. With None, nothing ends them."""
    token = _stop.set(stop)
    try:
        yield
    finally:
        _stop.reset(token)


def raise_if_stopped() -> None:
    stop = _stop.get()
    if stop is not None and stop.is_set():
        raise Stopped


def sleep(time_s: float) -> None:
    stop = _stop.get()
    if stop is None:
        time.sleep(time_s)
    elif stop.wait(time_s):
        raise Stopped
