"""What a transport needs of an instrument, whatever language it speaks."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from instruments.simulator.faults import Faults
from instruments.simulator.physics.world import World

COMMAND_S = 0.001
TRANSFER_S_PER_BYTE = 1e-7


@dataclass
class Conversation:
    """One link's unfinished input. It waits here while *WAI or *OPC? holds the parser."""

    waiting: deque[Any] = field(default_factory=deque)
    answers: list[bytes] = field(default_factory=list)


@dataclass(frozen=True)
class Refusal:
    """A command that an instrument did not carry out as it was sent."""

    instrument: str
    command: str
    reason: str

    def __str__(self) -> str:
        line = f"{self.instrument} refused {self.command[:200]}  ({self.reason})"
        return "".join(character if character.isprintable() else "?" for character in line)


class Device(ABC):
    terminator = b"\n"
    greeting = b""  # sent to whoever connects to the raw socket
    needs_carriage_return = False  # a line that ends in a bare line feed is ignored
    socket_hung = False
    real_time = False  # its operations end by the wall clock
    on_refusal: Callable[[str, str], None] | None = None

    def __init__(self, world: World, faults: Faults) -> None:
        self.world = world
        self.faults = faults

    @abstractmethod
    def respond(self, message: str, conversation: Conversation) -> list[bytes]:
        """Carry out a message, and return the replies that are ready, without terminators."""

    def resume(self, conversation: Conversation) -> list[bytes]:
        """Go on with input that was held, if its operation has now ended."""
        return []

    def note_refusal(self, command: str, reason: str) -> None:
        if self.on_refusal:
            self.on_refusal(command, reason)

    @abstractmethod
    def power_on(self) -> None: ...

    def status_byte(self) -> int:
        return 0

    def check_exposure(self) -> None:  # noqa: B027 - only some devices have an RF input
        """Called whenever anything on the bench may have changed."""

    def note_unread_reply(self) -> None:  # noqa: B027 - only SCPI devices keep an error queue
        """A new message came before the last reply was read."""

    def note_unanswered_on_socket(self) -> None:  # noqa: B027 - only one family minds
        """A query on the raw socket got no reply."""
