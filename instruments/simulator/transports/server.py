"""One thread serves every instrument, so messages take effect in the order that they came."""

import contextlib
import os
import selectors
import socket
import struct
import threading
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

HOST = "127.0.0.1"
MAX_MESSAGE_BYTES = 1 << 20
_RESET_ON_CLOSE = struct.pack("hh" if os.name == "nt" else "ii", 1, 0)

Result = TypeVar("Result")


class Connection(ABC):
    def __init__(self, server: "Server", peer: socket.socket) -> None:
        self.server = server
        self.peer = peer
        self.closed = False
        self.inbox = bytearray()
        self._outbox: deque[tuple[float, memoryview | None]] = deque()
        self._blocked = False

    @abstractmethod
    def received(self) -> None:
        """Consume whatever whole messages `inbox` holds."""

    def wake(self) -> None:
        """Called when `due_s` may have come."""
        self.flush()

    def send(self, data: bytes, after_s: float = 0.0) -> None:
        """Queue data, to go out `after_s` later than whatever is ahead of it."""
        self._queue(memoryview(data), after_s)

    def close_when_sent(self) -> None:
        self._queue(None, 0.0)

    def _queue(self, data: memoryview | None, after_s: float) -> None:
        ahead_s = self._outbox[-1][0] if self._outbox else 0.0
        self._outbox.append((max(ahead_s, time.monotonic()) + after_s if after_s else ahead_s, data))
        self.flush()

    @property
    def due_s(self) -> float | None:
        return self._outbox[0][0] if self._outbox and not self._blocked else None

    def flush(self) -> None:
        blocked = False
        while self._outbox and not self.closed and not blocked and self._outbox[0][0] <= time.monotonic():
            due_s, data = self._outbox.popleft()
            if data is None:
                self.close()
                return
            try:
                sent = self.peer.send(data)
            except BlockingIOError:
                sent = 0
            except OSError:
                self.close()
                return
            if blocked := sent < len(data):
                self._outbox.appendleft((due_s, data[sent:]))
        if blocked != self._blocked and not self.closed:
            self._blocked = blocked
            self.server.watch_for_room(self, blocked)

    def read(self) -> None:
        try:
            data = self.peer.recv(1 << 16)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        self.inbox += data
        if not data or len(self.inbox) > 2 * MAX_MESSAGE_BYTES:
            self.close()
        else:
            self.received()

    def close(self, *, reset: bool = False) -> None:
        if not self.closed:
            self.closed = True
            self.server.forget(self)
            close_socket(self.peer, reset=reset)


def close_socket(peer: socket.socket, *, reset: bool) -> None:
    if reset:
        with contextlib.suppress(OSError):
            peer.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _RESET_ON_CLOSE)
    peer.close()


class Server:
    def __init__(self) -> None:
        self._selector = selectors.DefaultSelector()
        self._wake_reader, self._wake_writer = socket.socketpair()
        self._selector.register(self._wake_reader, selectors.EVENT_READ)
        self._sockets = [self._wake_reader, self._wake_writer]
        self._connections: list[Connection] = []
        self._calls: deque[tuple[Callable[[], Any], Future[Any]]] = deque()
        self._thread = threading.Thread(target=self._serve, name="simulator", daemon=True)
        self._stopping = False
        self._failure: Exception | None = None

    def listen(self, port: int, accept: Callable[[socket.socket], Connection | None] | None) -> int:
        """Take a port and return its number. With nothing to accept them, connections are refused."""
        listener = socket.socket()
        self._sockets.append(listener)
        if port and os.name != "nt":  # on Windows this would let two servers share the port
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((HOST, port))
        if accept:
            listener.listen()
            listener.setblocking(False)
            self._selector.register(listener, selectors.EVENT_READ, lambda: self._accept(listener, accept))
        return int(listener.getsockname()[1])

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Also raises any fault of the simulator's own, which a client saw only as a closed link."""
        if self._thread.is_alive():
            self.call(lambda: setattr(self, "_stopping", True))
            self._thread.join()
        for connection in list(self._connections):
            connection.close(reset=True)
        self._selector.close()
        for connected in self._sockets:
            connected.close()
        if self._failure:
            raise self._failure

    def call(self, function: Callable[[], Result]) -> Result:
        """Run it in the serving thread, after everything that clients have already sent."""
        if not self._thread.is_alive():
            return function()
        future: Future[Result] = Future()
        self._calls.append((function, future))
        self._wake_writer.send(b"\0")
        return future.result()

    def watch_for_room(self, connection: Connection, wanted: bool) -> None:
        self._selector.modify(
            connection.peer, selectors.EVENT_READ | selectors.EVENT_WRITE * wanted, connection
        )

    def forget(self, connection: Connection) -> None:
        self._connections.remove(connection)
        self._selector.unregister(connection.peer)

    def _accept(self, listener: socket.socket, accept: Callable[[socket.socket], Connection | None]) -> None:
        try:
            peer, _ = listener.accept()
            peer.setblocking(False)
            peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        except OSError:
            return  # the client gave up first
        connection = accept(peer)
        if connection is None:
            close_socket(peer, reset=True)
            return
        self._connections.append(connection)
        self._selector.register(peer, selectors.EVENT_READ, connection)

    def _serve(self) -> None:
        while not self._stopping:
            due_s = [due for connection in self._connections if (due := connection.due_s) is not None]
            self._turn(max(min(due_s) - time.monotonic(), 0) if due_s else None)
            if due_s:
                for connection in list(self._connections):
                    self._guarded(connection, connection.wake)
            while self._calls:
                function, future = self._calls.popleft()
                for _ in range(8):  # bounded, so that a chattering client cannot starve the caller
                    if not self._turn(0):
                        break
                try:
                    future.set_result(function())
                except Exception as error:
                    future.set_exception(error)

    def _turn(self, timeout_s: float | None) -> bool:
        ready = self._selector.select(timeout_s)
        for key, events in ready:
            if key.data is None:
                self._wake_reader.recv(256)
            elif isinstance(key.data, Connection):
                self._attend(key.data, events)
            else:
                key.data()
        return bool(ready)

    def _attend(self, connection: Connection, events: int) -> None:
        if events & selectors.EVENT_WRITE:
            self._guarded(connection, connection.flush)
        if events & selectors.EVENT_READ and not connection.closed:
            self._guarded(connection, connection.read)

    def _guarded(self, connection: Connection, step: Callable[[], None]) -> None:
        try:
            step()
        except Exception as error:
            self._failure = self._failure or error
            connection.close(reset=True)
