"""Cut replies out of the bytes that a transport delivers."""

import re

from instruments.link.transport import Deadline, Transport, TransportError

_MAX_LINE_BYTES = 1 << 23


class ReplyReader:
    def __init__(self, transport: Transport, terminator: bytes) -> None:
        self._transport = transport
        self._line_end = re.compile(b"[\n" + re.escape(terminator) + b"]")
        # Controllers that end on NUL may send a line feed as well, which would look like an empty reply.
        self._skips_blanks = terminator != b"\n"
        self._buffer = bytearray()
        self._ended = False
        self._trailer_due = False

    def expect_reply(self) -> None:
        """Call before a query. Bytes still unread would be taken for its answer."""
        if self._buffer.strip(b"\r\n\0"):
            raise TransportError(f"the instrument sent {bytes(self._buffer[:40])!r} unasked")
        self._buffer.clear()
        self._ended = False

    def line(self, deadline: Deadline) -> str:
        searched = 0
        while not (end := self._line_end.search(self._buffer, searched)) and not self._ended:
            searched = len(self._buffer)
            if searched > _MAX_LINE_BYTES:
                raise TransportError("the reply has no end")
            self._receive(None, deadline)
        length = end.end() if end else len(self._buffer)
        # Latin-1 cannot fail, and some Siglent firmware pads its replies with NUL.
        text = self._buffer[:length].replace(b"\0", b"").decode("latin-1").strip()
        del self._buffer[:length]
        return text

    def block(self, length: int, deadline: Deadline) -> memoryview:
        """A definite-length block of exactly `length` bytes, followed by LF, CR LF or nothing."""
        self._fill(2, deadline)
        if not re.fullmatch(rb"#[1-9]", self._buffer[:2]):
            raise TransportError(f"{bytes(self._buffer[:20])!r} is not the start of a definite-length block")
        start = 2 + int(self._buffer[1:2])
        self._fill(start, deadline)
        stated = self._buffer[2:start]
        if not stated.isdigit() or int(stated) != length:
            raise TransportError(f"the block states {stated.decode('latin-1')!r} bytes instead of {length}")
        stop = start + length
        self._fill(stop, deadline)
        if self._buffer[stop - 1 : stop] == b"\n":
            self._fill(stop + 1, deadline)  # or else that byte was the terminator of a short block
        trailer = bytes(self._buffer[stop:])
        if trailer not in (b"", b"\r", b"\n", b"\r\n"):
            raise TransportError("the block is longer than its header states")
        self._trailer_due = not self._ended and not trailer.endswith(b"\n")
        whole, self._buffer = self._buffer, bytearray()
        return memoryview(whole)[start:stop]

    def _fill(self, size: int, deadline: Deadline) -> None:
        while len(self._buffer) < size:
            if self._ended:
                raise TransportError(f"the block was cut short after {len(self._buffer)} bytes")
            self._receive(size - len(self._buffer), deadline)

    def _receive(self, missing: int | None, deadline: Deadline) -> None:
        received, self._ended = self._transport.receive(missing, deadline)
        if not self._buffer and self._skips_blanks:
            received = received.lstrip(b"\r\n\0")
        elif self._trailer_due:
            received = received.removeprefix(b"\r")
            self._trailer_due = not received
            received = received.removeprefix(b"\n")
        self._buffer += received
