"""Commands and queries to one SCPI unit, with the bench file's overrides applied to each."""

import re
from collections.abc import Callable, Sequence

from bench.errors import BenchFault, TransientFault
from instruments.link import Link
from instruments.link.transport import Overdue
from instruments.overrides import names_of
from instruments.roles import Identity
from instruments.scpi.identity import reopen
from instruments.scpi.setting import parse_number, split_outside_quotes

SAFETY_ATTEMPTS = 3
NO_REPLY = "no reply"
_LONGEST_ERROR_QUEUE = 100
_IDLE_REPLY_S = 1.5  # a unit that is not busy answers in milliseconds
_ERROR = re.compile(r"([+-]?\d+)\s*(?:,.*)?")
_UNDEFINED_HEADER = re.compile(r"-(100|11[0-4])\b")


class Hung(TransientFault):
    """An unanswered query has left the unit answering nothing."""


def is_undefined(errors: Sequence[str]) -> bool:
    return any(_UNDEFINED_HEADER.match(error) for error in errors)


class ScpiExchange:
    compound = False  # takes several commands or queries in one message
    keeps_order = True  # False if the commands of one message may be carried out in any order
    leading_colon = True
    has_error_queue = True

    def __init__(self, link: Link, identity: Identity) -> None:
        self.link = link
        self.overrides = link.connection.overrides
        self.refused: dict[str, str] = {}  # what the driver does without, and how the unit answered it
        self.names_met: set[str] = set()  # an override that is not among these has had no effect
        self._identity = identity
        self._answers: dict[str, bool] = {}  # for each query that has been tried alone

    @property
    def identity(self) -> Identity:
        return self._identity

    @property
    def _reads_errors(self) -> bool:
        return self.has_error_queue and not self._skips("SYST:ERR?")

    @property
    def _takes_real_time(self) -> bool:
        return self.link.connection.live and not self._identity.simulated

    def _allow_s(self, expected_s: float) -> float:
        """Time to grant for work that should take `expected_s`. A simulated clock does not make us wait."""
        allowed_s = 2 * expected_s
        return allowed_s if self._takes_real_time else min(allowed_s, 2 * self.link.connection.timeout_s)

    def _reopen(self) -> None:
        reopen(self.link, self._identity)

    def _insist(self, step: Callable[[], None]) -> None:
        """Carry out a step that must happen whatever state the link is in. It must be safe to repeat."""
        for attempts_left in reversed(range(SAFETY_ATTEMPTS)):
            try:
                if not self.link.usable:
                    self._reopen()
                step()
                return
            except TransientFault:
                if not attempts_left:
                    raise

    def _skips(self, command: str) -> bool:
        self.names_met.update(names_of(command))
        return self.overrides.skips(command)

    def _spelt(self, command: str) -> str:
        """The command as it goes to this unit."""
        if self._skips(command):
            raise BenchFault(
                f"{self.link.name} cannot be driven without '{command}', which the bench file skips. "
                "Take it out of 'skip', or put the unit's own command under 'replace'."
            )
        command = self.overrides.rewritten(command)
        # The colon matters in a compound message, where a header otherwise continues the one before.
        return command if command[0] in "*:" or not self.leading_colon else f":{command}"

    def _write(self, *commands: str) -> None:
        spelt = [self._spelt(command) for command in commands if not self._skips(command)]
        for message in [";".join(spelt)] if self.compound and self.keeps_order and spelt else spelt:
            self.link.write(message)

    def _ask(self, *queries: str) -> list[str]:
        spelt = [self._spelt(query) for query in queries]
        if not (self.compound and spelt):
            return [self.link.query(query) for query in spelt]
        replies = split_outside_quotes(self.link.query(";".join(spelt)), ";")
        if len(replies) != len(queries):
            raise self.link.spoil(
                f"gave {len(replies)} answers to {len(queries)} queries ('bembench check' tries each alone)"
            )
        return replies

    def _ask_if_there(self, query: str) -> str | None:
        """None if the unit does not answer it. Finding that out costs a short wait, and only once."""
        if self._skips(query) or self._answers.get(query) is False:
            return None
        if query in self._answers:
            return self._ask(query)[0]
        for _ in range(2):  # one silence may be the link's fault
            try:
                reply = self.link.query(self._spelt(query), within_s=_IDLE_REPLY_S)
            except TransientFault as fault:
                if not isinstance(fault.__cause__, Overdue):
                    raise
                self._reopen_after_silence(query)
                if query != "SYST:ERR?" and is_undefined(self._errors()):
                    break
            else:
                self._answers[query] = True
                return reply
        self._answers[query] = False
        return None

    def _ask_optional(self, query: str) -> str | None:
        """For a query that the driver can do without."""
        reply = self._ask_if_there(query)
        if reply is None and not self._skips(query):
            self.refused[query] = NO_REPLY
        return reply

    def _ask_register(self, query: str) -> int | None:
        reply = self._ask_optional(query)
        return None if reply is None else int(self._number(reply, query))

    def _reopen_after_silence(self, query: str) -> None:
        try:
            self._reopen()
        except TransientFault as fault:
            raise Hung(
                f"{self.link.name} did not answer '{query}', and has answered nothing since. Switch it off "
                "and on. If it happens again, use VXI-11 in place of a socket, or skip that query."
            ) from fault

    def _number(self, reply: str, query: str) -> float:
        number = parse_number(reply)
        if number is None:
            raise self.link.spoil(f"answered {query} with '{reply[:40]}', which is not a number")
        return number

    def _ask_number(self, query: str) -> float:
        return self._number(self._ask(query)[0], query)

    def _await_completion(self, expected_s: float = 0.0) -> None:
        reply = self.link.query(self._spelt("*OPC?"), self._allow_s(expected_s))
        if parse_number(reply) != 1:
            raise self.link.spoil(f"answered *OPC? with '{reply[:40]}'")

    def _errors(self) -> list[str]:
        """Empty the error queue."""
        errors: list[str] = []
        while self._reads_errors and len(errors) < _LONGEST_ERROR_QUEUE:
            reply = self.link.query(self._spelt("SYST:ERR?"))
            if self._is_no_error(reply, "SYST:ERR?"):
                break
            if not _ERROR.fullmatch(reply) or "," not in reply:
                raise self.link.spoil(f"answered SYST:ERR? with '{reply[:40]}'")
            errors.append(reply)
        return errors

    def _is_no_error(self, reply: str, query: str) -> bool:
        match = _ERROR.fullmatch(reply)
        if match and int(match[1]) == 0:
            return True
        return reply.strip('"').lower() in ("no error", "no errors") or self.overrides.accepts(query, reply)
