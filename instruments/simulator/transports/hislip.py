"""HiSLIP 1.0 in synchronised mode. A client opens two connections: one for data and one for control."""

import socket
import struct

from instruments.simulator.transports.link import Endpoint, Link, Reply
from instruments.simulator.transports.server import MAX_MESSAGE_BYTES, Server

_HEADER = struct.Struct(">2sBBIQ")
_INITIALIZE, _FATAL_ERROR, _ERROR, _LOCK, _DATA, _DATA_END = 0, 2, 3, 4, 6, 7
_CLEAR_COMPLETE, _REMOTE_LOCAL, _TRIGGER, _MAXIMUM_SIZE = 8, 10, 12, 15
_ASYNC_INITIALIZE, _ASYNC_CLEAR, _STATUS_QUERY, _ASYNC_CLEAR_ACKNOWLEDGE, _LOCK_INFO = 17, 19, 21, 23, 24
_VERSION = 0x0100
_BAD_HEADER, _BAD_INITIALISATION, _UNKNOWN_TYPE = 1, 3, 1


def _packet(kind: int, control: int = 0, parameter: int = 0, payload: bytes = b"") -> bytes:
    return _HEADER.pack(b"HS", kind, control, parameter, len(payload)) + payload


class HislipLink(Link):
    def __init__(self, server: Server, peer: socket.socket, endpoint: Endpoint) -> None:
        super().__init__(server, peer, endpoint)
        self._pair_id: int | None = None
        self._partner: HislipLink | None = None
        self._message = b""
        self._message_id = self._earlier_id = 0
        self._largest_packet = MAX_MESSAGE_BYTES

    def close(self, *, reset: bool = False) -> None:
        super().close(reset=reset)
        if self._partner and not self._partner.closed:
            self._partner.close(reset=reset)

    def deliver(self, reply: Reply) -> None:
        size = self._largest_packet - _HEADER.size
        *early, last = (reply.data[start : start + size] for start in range(0, len(reply.data) or 1, size))
        packets = [_packet(_DATA, 0, self._message_id, piece) for piece in early]
        self.put(b"".join([*packets, _packet(_DATA_END, 0, self._message_id, last)]), reply)

    def deliver_late(self, data: bytes) -> None:
        self.send(_packet(_DATA_END, 0, self._earlier_id, data))

    def received(self) -> None:
        while len(self.inbox) >= _HEADER.size and not self.closed:
            prologue, kind, _, parameter, length = _HEADER.unpack_from(self.inbox)
            if prologue != b"HS" or length > MAX_MESSAGE_BYTES:
                self._fail(_BAD_HEADER)
                return
            if len(self.inbox) < _HEADER.size + length:
                return
            payload = bytes(self.inbox[_HEADER.size : _HEADER.size + length])
            del self.inbox[: _HEADER.size + length]
            if kind in (_DATA, _DATA_END):
                self._data(kind, parameter, payload)
            else:
                self._control(kind, parameter, payload)

    def _fail(self, code: int) -> None:
        self.send(_packet(_FATAL_ERROR, code))
        self.close_when_sent()

    def _data(self, kind: int, message_id: int, payload: bytes) -> None:
        self._message += payload
        if kind == _DATA_END:
            self._earlier_id, self._message_id = self._message_id, message_id
            message, self._message = self._message, b""
            self.handle(message)

    def _control(self, kind: int, parameter: int, payload: bytes) -> None:
        """Each response's type is its request's plus one, but for the asynchronous clear."""
        if kind == _INITIALIZE:
            taken = {link._pair_id for link in self.endpoint.links if isinstance(link, HislipLink)}
            self._pair_id = next(number for number in range(1, 1 << 16) if number not in taken)
            self.send(_packet(kind + 1, 0, _VERSION << 16 | self._pair_id))
        elif kind == _ASYNC_INITIALIZE:
            self._pair_with(parameter)
        elif self._partner is None:
            self._fail(_BAD_INITIALISATION)
        elif kind == _MAXIMUM_SIZE:
            self._partner._largest_packet = max(int.from_bytes(payload), 2 * _HEADER.size)
            self.send(_packet(kind + 1, payload=MAX_MESSAGE_BYTES.to_bytes(8)))
        elif kind == _ASYNC_CLEAR:
            self._partner.clear()
            self.send(_packet(_ASYNC_CLEAR_ACKNOWLEDGE))
        elif kind == _STATUS_QUERY:
            self.send(_packet(kind + 1, self.device.status_byte()))
        elif kind in (_LOCK, _LOCK_INFO, _REMOTE_LOCAL, _CLEAR_COMPLETE):
            self.send(_packet(kind + 1, int(kind == _LOCK)))
        elif kind != _TRIGGER:
            self.send(_packet(_ERROR, _UNKNOWN_TYPE))

    def _pair_with(self, pair_id: int) -> None:
        for link in self.endpoint.links:
            if isinstance(link, HislipLink) and link._pair_id == pair_id and link._partner is None:
                self._partner, link._partner = link, self
                self.send(_packet(_ASYNC_INITIALIZE + 1, 0, int.from_bytes(b"bb")))
                return
        self._fail(_BAD_INITIALISATION)
