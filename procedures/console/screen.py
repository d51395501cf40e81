"""All that the page shows of the bench, in named parts. The page keeps nothing, so a reload loses nothing."""

import asyncio
import json
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from typing import Any

_HEARTBEAT_S = 2.0  # by which the page knows that the server is still there
_LEAST_INTERVAL_S = 0.04


class Screen:
    """Any thread may change it."""

    def __init__(self, **parts: Any):
        self._lock = threading.RLock()
        self._parts = dict(parts)
        self._wakers: set[Callable[[], object]] = set()
        self._closed = False

    def __getitem__(self, name: str) -> Any:
        return self._parts[name]

    def show(self, **parts: Any) -> None:
        """A part is replaced whole, and never changed in place."""
        with self._lock:
            self._parts = self._parts | parts
            for wake in self._wakers:
                with suppress(RuntimeError):  # its loop has ended
                    wake()

    def add(self, name: str, text: str, most: int) -> None:
        with self._lock:
            self.show(**{name: [*(shown for shown in self[name] if shown != text), text][-most:]})

    def close(self) -> None:
        self._closed = True
        self.show()

    async def changes(self) -> AsyncIterator[str]:
        """As server-sent events: first every part, and then those that have changed."""
        loop, changed = asyncio.get_running_loop(), asyncio.Event()
        sent: dict[str, Any] = {}

        def wake() -> None:
            loop.call_soon_threadsafe(changed.set)

        with self._lock:
            self._wakers.add(wake)
        try:
            while True:
                changed.clear()
                is_last, parts = self._closed, self._parts
                news = {
                    name: part for name, part in parts.items() if name not in sent or sent[name] is not part
                }
                sent = parts
                yield f"retry: 1000\ndata: {json.dumps(news, allow_nan=False)}\n\n"
                if is_last:
                    return
                await asyncio.sleep(_LEAST_INTERVAL_S)
                with suppress(TimeoutError):
                    await asyncio.wait_for(changed.wait(), _HEARTBEAT_S)
        finally:
            with self._lock:
                self._wakers.discard(wake)
