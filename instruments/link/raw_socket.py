"""A SOCKET session of pyvisa-py, read and written at the socket.

Its own loops spin on a closed peer, outlive their timeout on a trickle, and have none on a write.
"""

import socket
from collections.abc import Callable

from instruments.link.transport import Deadline, TransportError

_CHUNK_BYTES = 1 << 16


class SocketTransport:
    def __init__(self, connected: socket.socket, release: Callable[[], None]) -> None:
        self.socket = connected
        self._release = release

    def _wait_at_most(self, time_s: float) -> None:
        if self.socket.gettimeout() != time_s:  # setting it is a system call
            self.socket.settimeout(time_s)

    def send(self, message: bytes, deadline: Deadline) -> None:
        unsent = memoryview(message)
        while unsent:
            try:
                self._wait_at_most(deadline.slice_s())
                unsent = unsent[self.socket.send(unsent) :]
            except OSError as error:
                _raise_unless_slice_ended(error)

    def receive(self, missing: int | None, deadline: Deadline) -> tuple[bytes, bool]:
        while True:
            try:
                self._wait_at_most(deadline.slice_s())
                received = self.socket.recv(_CHUNK_BYTES)
            except OSError as error:
                _raise_unless_slice_ended(error)
                continue
            if not received:
                raise TransportError("the instrument closed the connection")
            return received, False

    def clear(self, deadline: Deadline) -> None:
        """A raw socket has no device clear; a new connection is all there is."""

    def close(self, *, spoilt: bool) -> None:
        self._release()


def _raise_unless_slice_ended(error: OSError) -> None:
    # The system's own time-out carries an error number; that of `settimeout` has none.
    if not isinstance(error, TimeoutError) or error.errno is not None:
        raise TransportError(error.strerror or str(error)) from error
