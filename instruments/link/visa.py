"""Any VISA session, through pyvisa's public calls, each held to our own deadline."""

import contextlib
import socket
from collections.abc import Callable, Sequence
from typing import TypeVar

from pyvisa.constants import InterfaceType, ResourceAttribute, StatusCode
from pyvisa.errors import VisaIOError
from pyvisa.resources import MessageBasedResource

from instruments.link.stopping import stopped_by
from instruments.link.transport import Deadline, Overdue, TransportError, call_within

T = TypeVar("T")

# Asking for more than the reply holds keeps the END mark, which is lost on an exact fit.
_SPARE_BYTES = 1 << 16


def describe(error: BaseException) -> str:
    text = getattr(error, "strerror", None) or getattr(error, "description", None) or str(error)
    return " ".join(text.split()).rstrip(".") or type(error).__name__


class VisaTransport:
    def __init__(
        self,
        session: MessageBasedResource,
        sockets: Sequence[socket.socket],
        terminator: bytes,
        timeout_s: float,
        transfer_patience: int = 1,
    ) -> None:
        self.sockets = sockets
        self._session = session
        self._timeout_s = timeout_s
        self._transfer_patience = transfer_patience
        # A byte stream has no END mark, so there a read has to stop at the terminator.
        self._stream = session.resource_class == "SOCKET" or session.interface_type == InterfaceType.asrl
        session.read_termination = terminator.decode() if self._stream else None

    def send(self, message: bytes, deadline: Deadline) -> None:
        self._call(deadline, lambda: self._session.write_raw(message))

    def receive(self, missing: int | None, deadline: Deadline) -> tuple[bytes, bool]:
        session = self._session

        def read() -> tuple[bytes, bool]:
            count = (missing or 0) + _SPARE_BYTES
            if self._stream:
                session.set_visa_attribute(ResourceAttribute.termchar_enabled, missing is None)
                count = missing or _SPARE_BYTES
            with session.ignore_warning(StatusCode.success_max_count_read):
                received, status = session.visalib.read(session.session, count)
            return bytes(received), not self._stream and status != StatusCode.success_max_count_read

        return self._call(deadline, read, patience=self._transfer_patience if missing else 1)

    def clear(self, deadline: Deadline) -> None:
        def clear_device() -> None:
            try:
                self._session.clear()
            except VisaIOError as error:
                if error.error_code != StatusCode.error_nonsupported_operation:
                    raise

        if not self._stream:  # on a closed socket, pyvisa-py's clear never returns
            self._call(deadline, clear_device)

    def close(self, *, spoilt: bool) -> None:
        if spoilt:
            self._cut()
        with contextlib.suppress(Exception), stopped_by(None):
            call_within(Deadline(self._timeout_s), self._session.close)
        self._cut()
        for connected in self.sockets:
            connected.close()

    def _cut(self) -> None:
        """Wake a call that is still waiting for the instrument."""
        for connected in self.sockets:
            with contextlib.suppress(OSError):
                connected.shutdown(socket.SHUT_RDWR)

    def _call(self, deadline: Deadline, call: Callable[[], T], patience: int = 1) -> T:
        timeout_ms = max(1, round(deadline.remaining_s() * patience * 1e3))

        def timed() -> T:
            self._session.timeout = timeout_ms
            return call()

        try:
            return call_within(deadline, timed)
        except TransportError:
            raise
        except Exception as error:  # the back ends share no base class
            if isinstance(error, VisaIOError) and error.error_code == StatusCode.error_timeout:
                raise Overdue(f"timed out after {deadline.allowed_s:.3g} s") from error
            raise TransportError(describe(error)) from error
