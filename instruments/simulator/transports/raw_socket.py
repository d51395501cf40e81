"""Lines of text over TCP."""

import re

from instruments.simulator.transports.link import Link, Reply

_LINE_END = re.compile(rb"[\n\0]")


class SocketLink(Link):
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
