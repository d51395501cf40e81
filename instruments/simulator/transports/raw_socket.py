"""Lines of text over TCP."""

import re
import socket

from instruments.simulator.transports.link import Endpoint, Link, Reply
from instruments.simulator.transports.server import Server

_LINE_END = re.compile(rb"[\n\0]")


class SocketLink(Link):
    def __init__(self, server: Server, peer: socket.socket, endpoint: Endpoint) -> None:
        super().__init__(server, peer, endpoint)
        if self.device.greeting:
            peer.send(self.device.greeting)

    def received(self) -> None:
        *lines, rest = _LINE_END.split(self.inbox)
        self.inbox = bytearray(rest)
        for line in lines:
            if not self.device.socket_hung:
                self.handle(line)

    def deliver(self, reply: Reply) -> None:
        self.put(reply.data, reply)

    def unanswered(self) -> None:
        self.device.note_unanswered_on_socket()
