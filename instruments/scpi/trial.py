"""Try a driver's commands one at a time, and find the overrides that make a refusal harmless.

Each remedy is put into effect at once, so that the rest of the trial shows whether it works.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from bench.errors import BenchFault, TransientFault
from instruments.link import Link
from instruments.overrides import Overrides
from instruments.roles import Identity
from instruments.scpi.exchange import NO_REPLY, Hung, is_undefined
from instruments.scpi.instrument import ScpiInstrument
from instruments.scpi.setting import Setting, action, parse_number
from instruments.scpi.spelling import may_be_a_spelling, synonyms_of

Value = TypeVar("Value")


@dataclass(frozen=True)
class Refusal:
    """Something that would stop a run. With no `remedy`, none is known."""

    command: str  # empty where the answer itself says what to do
    answer: str
    remedy: Overrides | None = None
    to_confirm: str = ""  # what the remedy takes for granted


@dataclass(frozen=True)
class Response:
    """How the unit took one setting."""

    setting: Setting
    errors: Sequence[str] = ()
    reply: str | None = None
    silent: bool = False
    holds: bool = True  # the reply, if there is one, is the value that was set

    @property
    def taken(self) -> bool:
        return self.holds and not self.errors and not self.silent

    @property
    def lacks_header(self) -> bool:
        return self.silent or is_undefined(self.errors)

    @property
    def command(self) -> str:
        return self.setting.query if self.silent and not self.errors else self.setting.command

    @property
    def answer(self) -> str:
        if self.errors:
            return self.errors[0]
        return NO_REPLY if self.silent else f"reads back {(self.reply or 'nothing')[:40]}"


class TriableInstrument(ScpiInstrument):
    def __init__(self, link: Link, identity: Identity) -> None:
        super().__init__(link, identity)
        self._refusals: list[Refusal] = []
        self._trying = ""

    def _trial(self, steps: Callable[[], None]) -> list[Refusal]:
        self._refusals = []
        try:
            steps()
        except BenchFault as fault:
            self._refusals.append(Refusal("", f"{fault} Nothing after '{self._trying}' was tried."))
        return self._refusals

    def _note(self, refusal: Refusal) -> bool:
        """True if it has been remedied."""
        if refusal not in self._refusals:
            self._refusals.append(refusal)
        if refusal.remedy:
            self.overrides |= refusal.remedy
        return refusal.remedy is not None

    def _try_error_queue(self) -> None:
        self._trying = query = "SYST:ERR?"
        if not self._reads_errors:
            return
        reply = self._ask_if_there(query)
        if reply is None:
            self._note(Refusal(query, NO_REPLY, Overrides(skip=(query,))))
        elif not self._is_no_error(reply, query) and "," not in reply:
            self._write("*CLS")
            if not self._is_no_error(reply := self._ask(query)[0], query):
                remedy = Overrides(accept={query: (reply,)})
                self._note(Refusal(query, f"answers {reply[:40]}", remedy, f"that {reply} means no error"))
        self._errors()

    def _try_common_commands(self) -> None:
        self._try_error_queue()
        self._try_completion_query()
        self._try(action("*CLS"))

    def _try_completion_query(self) -> None:
        self._trying = "*OPC?"
        if self._ask_if_there("*OPC?") is None:
            raise BenchFault(
                f"{self.link.name} cannot do the job: it does not answer *OPC?, "
                "so there is no telling when it has finished."
            )

    def _try_number(self, query: str) -> bool:
        self._trying = query
        reply = self._ask_if_there(query)
        if reply is not None and parse_number(reply) is not None:
            return True
        return self._note(Refusal(query, NO_REPLY if reply is None else f"answers {reply[:40]}"))

    def _respond(self, setting: Setting) -> Response:
        self._trying = setting.command
        try:  # the first failure may have another cause
            if (response := self._respond_once(setting)).taken:
                return response
        except Hung:
            raise
        except TransientFault:
            self._reopen()
        return self._respond_once(setting)

    def _respond_once(self, setting: Setting) -> Response:
        errors: list[str] = []
        if setting.write and setting.header not in self._absent:
            errors = self._offer(setting) if setting.optional else self._carry_out_setting(setting)
        if is_undefined(errors) or not self._is_read(setting):
            return Response(setting, errors)
        reply = self._ask_if_there(setting.query)
        return Response(setting, errors, reply, reply is None, reply is None or self._accepts(setting, reply))

    def _try(self, *settings: Setting) -> bool:
        """True if the unit takes them all, or does so once it is remedied."""
        responses = map(self._respond, settings)
        failed = [
            response
            for response in responses
            if not (response.taken or self._note(self._refusal_of(response)))
        ]
        return not failed

    def _try_values(
        self, setting_for: Callable[[Value], Setting], values: Iterable[Value]
    ) -> tuple[list[Value], list[Response]] | None:
        """The values that the unit takes, and its responses to the rest. None if it lacks the header."""
        taken: list[Value] = []
        refused: list[Response] = []
        for value in values:
            response = self._respond(setting_for(value))
            if response.lacks_header:
                if not self._note(self._refusal_of(response)):
                    return None
                response = self._respond(setting_for(value))
            if response.taken:
                taken.append(value)
            else:
                refused.append(response)
        return taken, refused

    def _note_values(self, refused: Sequence[Response], **limits: object) -> bool:
        """One row for all the values of a setting. `limits` would keep the run away from them."""
        others = f", and {len(refused) - 1} other values are not taken" if len(refused) > 1 else ""
        remedy = Overrides(limits=limits) if limits else None
        return self._note(Refusal(refused[0].command, f"{refused[0].answer}{others}", remedy))

    def _refusal_of(self, response: Response) -> Refusal:
        return Refusal(response.command, response.answer, *self._remedy_for(response))

    def _remedy_for(self, response: Response) -> tuple[Overrides | None, str]:
        setting, reply = response.setting, response.reply
        if is_undefined(response.errors):
            if renamed := self._other_header(setting):
                return renamed, ""
            if setting.neutral:
                skipped = (setting.command, setting.query) if setting.read else (setting.command,)
                return Overrides(skip=skipped), f"that the unit has no such setting as {setting.header}"
        elif response.errors:
            if reply is not None and response.holds and not setting.varies:
                return Overrides(skip=(setting.command,)), ""  # it is so already, and is still read back
        elif response.silent:
            if setting.neutral or (self._reads_errors and not setting.must_be_read):
                return Overrides(skip=(setting.query,)), f"that {setting.command} takes effect"
            return self._other_header(setting) if self._reads_errors else None, ""
        elif reply is not None and may_be_a_spelling(setting, reply):
            return Overrides(accept={setting.command: (reply,)}), f"that {reply} means {setting.text}"
        return None, ""

    def _other_header(self, setting: Setting) -> Overrides | None:
        before = self.overrides
        for header in synonyms_of(setting.header):
            renamed = Overrides(replace={setting.header: header})
            self.overrides = before | renamed
            answered = self._answers.pop(setting.query, None)
            try:
                if not self._respond(setting).lacks_header:
                    return renamed
            finally:
                self.overrides = before
            self._answers.pop(setting.query, None)
            if answered is not None:
                self._answers[setting.query] = answered
        return None
