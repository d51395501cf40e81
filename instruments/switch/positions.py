"""Ask a switch where its relays are: after each command, and again later to see that they have stayed."""

import re
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from instruments.overrides import plain
from instruments.scpi.setting import parse_number

Words = tuple[str, ...]  # one message, or a program and its arguments

NOT_READ_BACK = "its position is not read back"
_STATES = {"ON": "1", "OFF": "0"}


@dataclass(frozen=True)
class ReadBack:
    """As the bench file states it."""

    after: Words
    ask: Words
    expect: str


@dataclass(frozen=True)
class Expectation:
    ask: Words
    is_met_by: Callable[[str], bool | None]  # None if the reply is not of the kind that was expected


def _value(text: str) -> float | str:
    word = text.strip("\"' \r\n").upper()
    number = parse_number(_STATES.get(word, word))
    return word if number is None else number


def _echo(query: str, sent: str) -> Expectation:
    def is_met_by(reply: str) -> bool | None:
        found, wanted = _value(reply), _value(sent)
        if isinstance(found, str) != isinstance(wanted, str):
            return None
        if isinstance(found, str) and isinstance(wanted, str) and (found + wanted).isalpha():
            short, long = sorted((found, wanted), key=len)
            is_keyword = sent[0] not in "\"'"  # which has a short form, as a name in quotes has not
            return short == long or (is_keyword and len(short) in (3, 4) and long.startswith(short))
        return found == wanted

    return Expectation((query,), is_met_by)


def _every_channel(query: str) -> Expectation:
    def is_met_by(reply: str) -> bool | None:
        states = set(map(_value, reply.split(",")))
        return states == {1} if states <= {0, 1} else None

    return Expectation((query,), is_met_by)


def _bit(query: str, number: int, state: int) -> Expectation:
    return Expectation(
        (query,), lambda reply: int(reply) >> number & 1 == state if reply.isdecimal() else None
    )


def scpi_expectation(command: str) -> Expectation | None:
    """For a command of the ROUTe subsystem, which has a query of the same name."""
    header, _, value = command.strip().partition(" ")
    if ";" in command or "?" in header or not value.strip():
        return None
    if re.fullmatch(r"(ROUTE?:)?(CLOSE?|OPEN)", plain(header)):
        return _every_channel(f"{header}? {value}") if "(@" in value else None
    if re.match(r"ROUTE?:|SWIT(CH)?\d", plain(header)) and "(@" not in value:
        return _echo(f"{header}?", value.strip())
    return None


def mini_circuits_expectation(command: str) -> Expectation | None:
    command = command.strip().upper()
    if one_relay := re.fullmatch(r"SET([A-H])=([01])", command):
        return _bit("SWPORT?", ord(one_relay[1]) - ord("A"), int(one_relay[2]))
    if all_relays := re.fullmatch(r"SETP=(\d+)", command):
        return _echo("SWPORT?", all_relays[1])
    if state := re.fullmatch(r"(.+:STATE):(\d+)", command):
        return _echo(f"{state[1]}?", state[2])
    return None


class Positions:
    """`ask` returns None for a query that gets no reply. `usual` knows the make's own queries."""

    def __init__(
        self,
        ask: Callable[[Words], str | None],
        stated: Sequence[ReadBack],
        usual: Callable[[str], Expectation | None],
        unconfirmed: dict[str, str],
    ) -> None:
        self._ask, self._usual, self._unconfirmed = ask, usual, unconfirmed
        self._stated = {tuple(map(plain, query.after)): query for query in stated}
        self._queries: dict[Words, None] = {}
        self._last_seen: dict[Words, str | None] = {}
        self._moved = False

    def complaint(self, command: Words) -> str | None:
        """Call when the command has been carried out. None unless the switch is shown to be elsewhere."""
        if stated := self._stated.get(tuple(map(plain, command))):
            query, reply = stated.ask, self._ask(stated.ask)
            is_there: bool | None = reply is not None and _value(reply) == _value(stated.expect)
        elif usual := self._usual(command[0]):
            query, reply = usual.ask, self._ask(usual.ask)
            is_there = None if reply is None else usual.is_met_by(reply)
        else:
            is_there = None
        if is_there is None:
            if not command[0].startswith("*"):
                self._unconfirmed[shown(command)] = NOT_READ_BACK
            return None
        self._queries[query] = None
        return None if is_there else f"'{shown(query)}' gives '{(reply or '')[:40]}'"

    def before_moving(self) -> None:
        self._moved = self.have_moved()
        self._last_seen = {}

    def after_moving(self) -> None:
        self._last_seen = {query: self._ask(query) for query in self._queries}

    def have_moved(self) -> bool:
        """With no command from us, since this was last asked."""
        seen = {query: self._ask(query) for query in self._last_seen}
        moved = self._moved or seen != self._last_seen
        self._moved, self._last_seen = False, seen
        return moved


def shown(words: Words) -> str:
    return words[0] if len(words) == 1 else shlex.join(words)
