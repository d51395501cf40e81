"""The VXI-11 core channel: ONC RPC over TCP, on a stated port with no port mapper."""

import socket
import struct
import time
from collections import deque
from dataclasses import replace

from instruments.simulator.transports.link import Endpoint, Link, Reply
from instruments.simulator.transports.server import MAX_MESSAGE_BYTES, Server

_CORE_PROGRAM = 0x0607AF
_LAST_FRAGMENT = 1 << 31
_CREATE_LINK, _WRITE, _READ, _READ_STATUS, _CLEAR, _DESTROY_LINK = 10, 11, 12, 13, 15, 23
_NOTHING_TO_DO = (14, 16, 17, 18, 19, _DESTROY_LINK)  # trigger, remote, local, lock and unlock
_PROGRAM_UNAVAILABLE, _PROCEDURE_UNAVAILABLE, _GARBAGE_ARGUMENTS = 1, 3, 4
_IO_TIMEOUT = 15
_END_FLAG, _TERMINATOR_FLAG = 8, 128
_COUNT_REACHED, _TERMINATOR_SEEN, _END_SEEN = 1, 2, 4


def _words(*numbers: int) -> bytes:
    return struct.pack(f">{len(numbers)}I", *numbers)


def _opaque(data: bytes) -> bytes:
    return _words(len(data)) + data + bytes(-len(data) % 4)


class Vxi11Link(Link):
    def __init__(self, server: Server, peer: socket.socket, endpoint: Endpoint) -> None:
        super().__init__(server, peer, endpoint)
        self._record = b""
        self._message = b""
        self._output: deque[Reply] = deque()
        self._open_read: tuple[bytes, float] | None = None  # the call, and when it times out

    def deliver(self, reply: Reply) -> None:
        self._output.append(reply)

    def wake(self) -> None:
        super().wake()
        if self._open_read and (self._output or not self.held or time.monotonic() >= self._open_read[1]):
            (record, _), self._open_read = self._open_read, None
            self._call(record, has_waited=True)

    def received(self) -> None:
        while len(self.inbox) >= 4 and not self.closed:
            (mark,) = struct.unpack_from(">I", self.inbox)
            end = 4 + (mark & ~_LAST_FRAGMENT)
            if len(self.inbox) < end:
                return
            self._record += self.inbox[4:end]
            del self.inbox[:end]
            if mark & _LAST_FRAGMENT:
                record, self._record = self._record, b""
                self._call(record)

    def _call(self, record: bytes, has_waited: bool = False) -> None:
        try:
            call_id, _, _, program, _, procedure = struct.unpack_from(">6I", record)
            offset = 24
            for _ in ("credentials", "verifier"):
                (length,) = struct.unpack_from(">I", record, offset + 4)
                offset += 8 + length + -length % 4
        except struct.error:
            self.close(reset=True)
            return
        status, result, manner = 0, b"", Reply(b"")
        try:
            if program != _CORE_PROGRAM:
                status = _PROGRAM_UNAVAILABLE
            elif procedure == _READ:
                timeout_s = 0 if has_waited else struct.unpack_from(">3I", record, offset)[2] / 1000
                if timeout_s and self.held and not self._output:
                    self._open_read = (record, time.monotonic() + timeout_s)
                    return
                result, manner = self._read(record[offset:], timeout_s)
            elif (simple := self._simple_call(procedure, record[offset:])) is None:
                status = _PROCEDURE_UNAVAILABLE
            else:
                result = simple
        except struct.error:
            status = _GARBAGE_ARGUMENTS
        body = _words(call_id, 1, 0, 0, 0, status) + result
        # A silent instrument still lets go of the link, so that closing it does not take seconds.
        if not self.closed and (not self.silent or procedure == _DESTROY_LINK):
            self.put(_words(_LAST_FRAGMENT | len(body)) + body, manner)

    def _simple_call(self, procedure: int, arguments: bytes) -> bytes | None:
        if procedure == _CREATE_LINK:
            return _words(0, 1, 0, MAX_MESSAGE_BYTES)
        if procedure == _WRITE:
            return self._write(arguments)
        if procedure == _READ_STATUS:
            return _words(0, self.device.status_byte() | 16 * bool(self._output))
        if procedure == _CLEAR:
            self.clear()
            self._output.clear()
            self._message = b""
            return _words(0)
        return _words(0) if procedure in _NOTHING_TO_DO else b"" if procedure == 0 else None

    def _write(self, arguments: bytes) -> bytes:
        _, _, _, flags, length = struct.unpack_from(">5I", arguments)
        self._message += arguments[20 : 20 + length]
        if flags & _END_FLAG or self._message.endswith(b"\n"):
            if self._output:
                self._output.clear()
                self.device.note_unread_reply()
            message, self._message = self._message, b""
            self.handle(message)
        return _words(0, length)

    def _read(self, arguments: bytes, timeout_s: float) -> tuple[bytes, Reply]:
        _, wanted, _, _, flags, terminator = struct.unpack_from(">6I", arguments)
        if not self._output or self._output[0].delay_s > timeout_s:
            if self._output:
                self._output[0] = replace(self._output[0], delay_s=self._output[0].delay_s - timeout_s)
            return _words(_IO_TIMEOUT, 0, 0), Reply(b"", delay_s=timeout_s)
        reply = self._output.popleft()
        data, reason = reply.data[:wanted], 0
        if flags & _TERMINATOR_FLAG and (position := data.find(terminator & 0xFF)) >= 0:
            data, reason = data[: position + 1], _TERMINATOR_SEEN
        if len(data) < len(reply.data):
            self._output.appendleft(Reply(reply.data[len(data) :]))
        else:
            reason |= _END_SEEN
        return _words(0, reason | _COUNT_REACHED * (len(data) == wanted)) + _opaque(data), reply
