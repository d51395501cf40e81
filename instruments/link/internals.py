"""The only code that reaches into pyvisa-py. With any other library or layout it does nothing."""

import contextlib
import socket
from typing import Any


class _EndAwareSocket(socket.socket):
    """Raises at the end of the stream, where pyvisa-py's read loops would spin."""

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        received = super().recv(size, flags)
        if size and not received:
            raise ConnectionResetError("the instrument closed the connection")
        return received

    def recv_into(self, buffer: Any, nbytes: int = 0, flags: int = 0) -> int:
        count = super().recv_into(buffer, nbytes, flags)
        if len(buffer) and not count:
            raise ConnectionResetError("the instrument closed the connection")
        return count


def tune(resource: Any) -> list[socket.socket]:
    """Switch off Nagle's algorithm and VXI-11 lock waits, and return the session's sockets."""
    sessions = getattr(resource.visalib, "sessions", None)
    session: Any = sessions.get(resource.session) if isinstance(sessions, dict) else None
    interface = getattr(session, "interface", None)
    if hasattr(session, "lock_timeout"):
        session.lock_timeout = 0
    sockets = [interface] if isinstance(interface, socket.socket) else []
    for name in ("sock", "_sync", "_async"):  # VXI-11 has the first, HiSLIP the other two
        plain = getattr(interface, name, None)
        if isinstance(plain, socket.socket):
            timeout_s = plain.gettimeout()
            aware = _EndAwareSocket(plain.family, plain.type, plain.proto, plain.detach())
            aware.settimeout(timeout_s)
            setattr(interface, name, aware)
            sockets.append(aware)
    for connected in sockets:
        with contextlib.suppress(OSError):  # a refused connection shows at the first write
            connected.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return sockets
