"""What all the transports share: messages in, replies out, and the faults of the link between."""

import socket
import time
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field

from instruments.simulator.device import TRANSFER_S_PER_BYTE, Conversation, Device
from instruments.simulator.scenario.faults import FaultKind
from instruments.simulator.transports.server import Connection, Server

_CHUNK_BYTES = 20 * 1024  # pyvisa's default
_TRICKLE_S = 0.05
_TRICKLE_PIECES = 8
_LOOK_AGAIN_S = 0.005


@dataclass
class Endpoint:
    """An instrument's network port."""

    device: Device
    bench_changed: Callable[[], None]
    links: list["Link"] = field(default_factory=list)


@dataclass(frozen=True)
class Reply:
    data: bytes
    delay_s: float = 0.0
    trickle_s: float = 0.0
    cut_off: bool = False


class Link(Connection):
    def __init__(self, server: Server, peer: socket.socket, endpoint: Endpoint) -> None:
        super().__init__(server, peer)
        self.endpoint = endpoint
        self.device = endpoint.device
        self.silent = False
        self._conversation = Conversation()
        self._withheld: list[bytes] = []
        endpoint.links.append(self)

    @abstractmethod
    def deliver(self, reply: Reply) -> None: ...

    def deliver_late(self, data: bytes) -> None:
        """A withheld reply, now that the client has moved on to its next message."""
        self.deliver(Reply(data))

    def unanswered(self) -> None:
        """A query got no reply."""

    def close(self, *, reset: bool = False) -> None:
        if not self.closed:
            self.endpoint.links.remove(self)
        super().close(reset=reset)

    @property
    def held(self) -> bool:
        """Whether its input waits for an operation that ends in real time."""
        return self.device.real_time and bool(self._conversation.waiting)

    @property
    def due_s(self) -> float | None:
        return time.monotonic() + _LOOK_AGAIN_S if self.held else super().due_s

    def wake(self) -> None:
        if self.held and not self.closed:
            self._send_replies(self.device.resume(self._conversation))
        super().wake()

    def clear(self) -> None:
        self._conversation = Conversation()
        self._withheld.clear()

    def put(self, wire: bytes, reply: Reply) -> None:
        """Send a reply that the transport has wrapped, in the manner that its faults ask for."""
        if reply.cut_off:
            self.send(wire[: len(wire) // 2])
            self.close_when_sent()
        elif reply.trickle_s:
            size = -(-len(wire) // _TRICKLE_PIECES)
            for start in range(0, len(wire), size):
                self.send(wire[start : start + size], reply.trickle_s * size / len(wire))
        else:
            self.send(wire, reply.delay_s)

    def handle(self, data: bytes) -> None:
        for line in data.decode("latin-1").split("\n"):
            complete = line.endswith("\r") or not self.device.needs_carriage_return
            if line.strip() and complete and not self.closed and not self.silent:
                self._handle_message(line.strip())

    def _handle_message(self, message: str) -> None:
        device, faults = self.device, self.device.faults
        faults.count(message)
        if self._link_fails():
            return
        while self._withheld:
            self.deliver_late(self._withheld.pop(0))
        replies = device.respond(message, self._conversation)
        self.endpoint.bench_changed()
        if "?" in message and not replies and not self._conversation.waiting:
            self.unanswered()
        self._send_replies(replies)

    def _send_replies(self, replies: list[bytes]) -> None:
        for data in replies:
            self.device.world.clock_s += TRANSFER_S_PER_BYTE * len(data)
            self._reply(self._terminated(data))

    def _link_fails(self) -> bool:
        strikes = self.device.faults.strikes
        if strikes(FaultKind.REBOOT):
            self.device.power_on()
            self.endpoint.bench_changed()
            for link in list(self.endpoint.links):
                link.close(reset=True)
        elif self.device.faults.armed(FaultKind.REFUSED_CONNECTION) is not None or strikes(
            FaultKind.DROP_LINK
        ):
            self.close(reset=True)
        elif strikes(FaultKind.SILENT):
            self.silent = True
        return self.closed or self.silent

    def _terminated(self, data: bytes) -> bytes:
        strikes, terminator = self.device.faults.strikes, self.device.terminator
        is_text = not data.startswith(b"#") and data.isascii()
        if is_text and strikes(FaultKind.NON_ASCII):
            data += b"\xb5"
        if strikes(FaultKind.NO_TERMINATOR):
            terminator = b""
        elif strikes(FaultKind.CRLF):
            terminator = b"\r" + terminator
        if is_text and strikes(FaultKind.CHUNK_MULTIPLE):
            data += b" " * (-(len(data) + len(terminator)) % _CHUNK_BYTES)
        return data + terminator

    def _reply(self, data: bytes) -> None:
        strikes = self.device.faults.strikes
        if late := strikes(FaultKind.LATE_REPLY):
            if late.delay is None:
                self._withheld.append(data)
            else:
                self.deliver(Reply(data, delay_s=late.delay))
        elif trickle := strikes(FaultKind.TRICKLE):
            self.deliver(Reply(data, trickle_s=trickle.delay or _TRICKLE_S))
        else:
            self.deliver(Reply(data, cut_off=bool(strikes(FaultKind.CLOSED_PEER))))
