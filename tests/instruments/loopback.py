"""Tiny servers on loopback, which stand in for instruments and misbehave on request."""

import contextlib
import socket
import struct
import threading

import numpy as np

from instruments.link import Connection

PATIENT_S = 20.0  # where the test expects an answer
HASTY_S = 0.15  # where it expects none


def block(payload, trailer=b"\n"):
    return b"#%d%d%b%b" % (len(str(len(payload))), len(payload), payload, trailer)


class Server:
    """Calls `answer(line, peer)` for each line, and sends back the bytes that it returns."""

    def __init__(self, answer=None):
        if answer:
            self.answer = answer
        self.lines = []
        self.peers = []
        self.stopped = threading.Event()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    @property
    def resource(self):
        return f"TCPIP::127.0.0.1::{self.port}::SOCKET"

    def connection(self, timeout_s=PATIENT_S, **more):
        return Connection(self.resource, timeout_s=timeout_s, **more)

    def drop_links(self):
        for peer in self.peers:
            with contextlib.suppress(OSError):
                peer.shutdown(socket.SHUT_RDWR)

    def close(self):
        if not self.stopped.is_set():
            self.stopped.set()
            socket.create_connection(("127.0.0.1", self.port)).close()  # wakes `accept`
            self._listener.close()
            self.drop_links()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                peer, _ = self._listener.accept()
                if self.stopped.is_set():
                    peer.close()
                    return
                peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.peers.append(peer)
                threading.Thread(target=self._attend, args=(peer,), daemon=True).start()

    def _attend(self, peer):
        with contextlib.suppress(OSError), peer, peer.makefile("rb") as stream:
            self.serve(stream, peer)

    def serve(self, stream, peer):
        for raw in stream:
            self.lines.append(raw.decode().removesuffix("\n"))
            peer.sendall(self.answer(self.lines[-1], peer) or b"")


class Vxi11Server(Server):
    """The core channel alone. `answer` is called when a read comes, and None leaves that read unanswered."""

    def __init__(self, answer):
        super().__init__(answer)
        self.clears = 0
        self.lock_timeouts_ms = set()

    @property
    def resource(self):
        return f"TCPIP::127.0.0.1,{self.port}::INSTR"

    def serve(self, stream, peer):
        unread = b""
        while mark := stream.read(4):
            call = stream.read(struct.unpack(">I", mark)[0] & 0x7FFFFFFF)
            procedure, words = call[23], struct.unpack_from(f">{min(5, len(call) // 4 - 10)}I", call, 40)
            result = struct.pack(">I", 0)
            if procedure == 10:  # create_link
                result += struct.pack(">3I", 1, 0, 4096)
            elif procedure == 11:  # device_write
                self.lines.append(call[60 : 60 + words[4]].decode().removesuffix("\n"))
                self.lock_timeouts_ms.add(words[2])
                result += struct.pack(">I", words[4])
            elif procedure == 12:  # device_read
                if not (unread := unread or self.answer(self.lines[-1], peer)):
                    continue
                piece, unread = unread[: words[1]], unread[words[1] :]
                result += struct.pack(">2I", 1 if unread else 4, len(piece)) + piece + bytes(-len(piece) % 4)
            elif procedure == 15:
                self.clears += 1
            reply = call[:4] + struct.pack(">5I", 1, 0, 0, 0, 0) + result
            peer.sendall(struct.pack(">I", len(reply) | 1 << 31) + reply)


class Parrot(Server):
    """A SCPI instrument with no mind: it repeats what it was set to, and ignores a query it cannot answer."""

    def __init__(self, identity, **replies):
        self.state = {"FREQ:STOP": "3e9", "CORR:TRAN:ACT": "''"}
        # Answers that no command changes: text, bytes, or a function that gives either.
        self.replies = {"*IDN?": identity, "*OPC?": "1", "*ESR?": "1", "INIT:SWP?": "0"}
        self.replies |= {"SWE:DUR?": "0.01", "SYST:SERR?": '0,"No error"', **replies}
        self.unknown = set()
        self.hooks = {}  # a command, and what happens when it comes
        self.errors = []
        self.commands = []
        self.coupled_time = "0.002"
        super().__init__()

    @property
    def orders(self):
        return [command for command in self.commands if "?" not in command]

    def answer(self, line, peer):
        answers = [self._take(command.lstrip(":")) for command in line.split(";")]
        answers = [each if isinstance(each, bytes) else each.encode() for each in answers if each is not None]
        return b";".join(answers) + b"\n" if answers else None

    def levels_dbm(self):
        return np.linspace(-90, -60, int(self.state.get("SWE:POIN", 751)))

    def _take(self, command):
        self.commands.append(command)
        self.hooks.get(command, lambda: None)()
        header, _, value = command.partition(" ")
        if header.rstrip("?") in self.unknown:
            self.errors.append('-113,"Undefined header"')
        elif header in self.replies:
            reply = self.replies[header]
            return reply() if callable(reply) else reply
        elif header.endswith("?"):
            return self._look_up(header[:-1])
        elif command == "*CLS":
            self.errors.clear()
        elif command == "SWE:TIME:AUTO ON":
            self.state["SWE:TIME"] = self.coupled_time
        else:
            self.state[header] = {"ON": "1", "OFF": "0"}.get(value, value)
        return None

    def _look_up(self, header):
        if header == "SYST:ERR":
            return self.errors.pop(0) if self.errors else '+0,"No error"'
        if header.startswith("STAT:"):
            return "0"
        if header not in ("TRAC", "TRAC:DATA"):
            return self.state.get(header)
        if self.state["FORM"] == "ASC":
            return "".join(f"{level:.6f}," for level in self.levels_dbm()) + "\0"
        return block(self.levels_dbm().astype("<f4").tobytes(), b"")
