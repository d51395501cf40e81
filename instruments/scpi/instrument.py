"""The logic under every SCPI driver: send a table of settings, read it back, and recover a lost link."""

import re
from collections.abc import Callable, Iterable, Sequence

from bench.errors import BenchFault, TransientFault
from instruments.link import Link
from instruments.roles import Identity
from instruments.scpi.identity import reopen
from instruments.scpi.setting import Setting, parse_number, split_outside_quotes

SAFETY_ATTEMPTS = 3
OPERATION_COMPLETE, POWER_ON = 1, 128  # bits of *ESR?
_LONGEST_ERROR_QUEUE = 100
_ERROR = re.compile(r"([+-]?\d+)\s*(?:,.*)?")
_CONFLICT = re.compile(r"-221(?!.*(option|install|avail|support|licen))", re.IGNORECASE)


class ScpiInstrument:
    compound = False  # takes several commands or queries in one message
    has_error_queue = True

    def __init__(self, link: Link, identity: Identity) -> None:
        self.link = link
        self._identity = identity
        self._absent: set[str] = set()  # optional headers that this unit refused

    @property
    def identity(self) -> Identity:
        return self._identity

    def prepare(self) -> None:
        self.link.note_call("prepare")
        self._prepare()

    def reconnect(self) -> None:
        self.link.note_call("reconnect")
        reopen(self.link, self._identity)
        self._prepare()

    def close(self) -> None:
        self.link.close()

    def _prepare(self) -> None:
        raise NotImplementedError

    @property
    def _takes_real_time(self) -> bool:
        return self.link.connection.live and not self._identity.simulated

    def _allow_s(self, expected_s: float) -> float:
        """Time to grant for work that should take `expected_s`. A simulated clock does not make us wait."""
        allowed_s = 2 * expected_s
        return allowed_s if self._takes_real_time else min(allowed_s, 2 * self.link.connection.timeout_s)

    def _insist(self, step: Callable[[], None]) -> None:
        """Carry out a step that must happen whatever state the link is in. It must be safe to repeat."""
        for attempts_left in reversed(range(SAFETY_ATTEMPTS)):
            try:
                if not self.link.usable:
                    reopen(self.link, self._identity)
                step()
                return
            except TransientFault:
                if not attempts_left:
                    raise

    def _write(self, *commands: str) -> None:
        for message in self._messages(commands):
            self.link.write(message)

    def _ask(self, *queries: str) -> list[str]:
        replies = [self.link.query(message) for message in self._messages(queries)]
        if self.compound and replies:
            replies = split_outside_quotes(replies[0], ";")
        if len(replies) != len(queries):
            raise self.link.spoil(f"gave {len(replies)} answers to {len(queries)} queries")
        return replies

    def _messages(self, commands: Sequence[str]) -> list[str]:
        # The colon matters in a compound message, where a header otherwise continues the one before.
        rooted = [command if command[0] in "*:" else f":{command}" for command in commands]
        return [";".join(rooted)] if self.compound and rooted else rooted

    def _number(self, reply: str, query: str) -> float:
        number = parse_number(reply)
        if number is None:
            raise self.link.spoil(f"answered {query} with '{reply[:40]}', which is not a number")
        return number

    def _ask_number(self, query: str) -> float:
        return self._number(self._ask(query)[0], query)

    def _await_completion(self, expected_s: float = 0.0) -> None:
        reply = self.link.query("*OPC?", self._allow_s(expected_s))
        if parse_number(reply) != 1:
            raise self.link.spoil(f"answered *OPC? with '{reply[:40]}'")

    def _errors(self) -> list[str]:
        """Empty the error queue."""
        errors: list[str] = []
        while self.has_error_queue and len(errors) < _LONGEST_ERROR_QUEUE:
            reply = self.link.query(":SYST:ERR?")
            match = _ERROR.fullmatch(reply)
            if reply.strip('"').lower() == "no error" or (match and int(match[1]) == 0):
                break
            if not match or "," not in reply:
                raise self.link.spoil(f"answered SYST:ERR? with '{reply[:40]}'")
            errors.append(reply)
        return errors

    def _send(self, settings: Iterable[Setting]) -> list[str]:
        """Send in order, and return the instrument's complaints."""
        complaints: list[str] = []
        batch: list[str] = []

        def flush() -> None:
            if batch:
                self._write(*batch)
                complaints.extend(self._errors())
                batch.clear()

        for setting in settings:
            if not setting.write or setting.header in self._absent:
                continue
            if setting.optional:
                flush()
                complaints += self._offer(setting)
            else:
                batch.append(setting.command)
        flush()
        return complaints

    def _offer(self, setting: Setting) -> list[str]:
        """Find out by the error queue whether the unit has a setting: a query would get only silence."""
        for _ in range(2):  # the first error may have another cause
            self._write(setting.command)
            if not (errors := self._errors()):
                return []
        if any(_CONFLICT.match(error) for error in errors) and setting.read:
            return [f"{setting.command}: {error}" for error in errors]  # it is there, and may be left on
        self._absent.add(setting.header)
        return []

    def _read(self, settings: Iterable[Setting]) -> dict[str, str]:
        headers = [
            setting.header
            for setting in settings
            if setting.read
            and setting.header not in self._absent
            and (self.has_error_queue or not setting.optional)
        ]
        return dict(zip(headers, self._ask(*(f"{header}?" for header in headers)), strict=True))

    @staticmethod
    def _differences(settings: Iterable[Setting], replies: dict[str, str]) -> list[str]:
        return [
            f"{setting.header} is {replies[setting.header][:40] or 'empty'} "
            f"instead of {setting.text or 'empty'}"
            for setting in settings
            if setting.header in replies and not setting.accepts(replies[setting.header])
        ]

    def _apply(self, settings: Sequence[Setting]) -> dict[str, str]:
        """Send and read back. Only a second failure is a refusal: the first may be a hand on the panel."""
        for _ in range(2):
            problems = self._send(settings)
            replies = {} if problems else self._read(settings)
            problems += self._differences(settings, replies)
            if not problems:
                return replies
        raise self._refusal(problems)

    def _confirm(self, settings: Sequence[Setting]) -> dict[str, str]:
        """Check that settings made earlier still hold."""
        replies = self._read(settings)
        if differences := self._differences(settings, replies):
            raise self.link.spoil(
                f"was restarted, or changed at its panel or by another program: {'; '.join(differences[:4])}"
            )
        return replies

    def _refusal(self, problems: Sequence[str]) -> BenchFault:
        return BenchFault(
            f"{self.link.name} refused a setting: {'; '.join(problems[:4])}. Check that this "
            f"{self._identity.model or 'model'} has the range and the options needed."
        )
