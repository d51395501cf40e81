"""The logic under every SCPI driver: send a table of settings, read it back, and recover a lost link."""

import re
from collections.abc import Iterable, Sequence

from bench.errors import BenchFault
from instruments.link import Link
from instruments.overrides import names_of, plain
from instruments.roles import Identity
from instruments.scpi.exchange import SAFETY_ATTEMPTS, ScpiExchange
from instruments.scpi.setting import Setting, action

__all__ = ["OPERATION_COMPLETE", "POWER_ON", "SAFETY_ATTEMPTS", "ScpiInstrument"]

OPERATION_COMPLETE, POWER_ON = 1, 128  # bits of *ESR?
_CONFLICT = re.compile(r"-221(?!.*(option|install|avail|support|licen))", re.IGNORECASE)
# The source of the frequency reference, the display and the beeper.
_NO_LEVEL_DEPENDS_ON = re.compile(r"(SENSE?:|SOUR(CE)?:)?ROSC|SYST(EM)?:(DISP|BEEP)|DISP(LAY)?:(ENAB|BACK)")


class ScpiInstrument(ScpiExchange):
    def __init__(self, link: Link, identity: Identity) -> None:
        super().__init__(link, identity)
        self._absent: set[str] = set()  # optional headers that this unit refused

    def prepare(self) -> None:
        self.link.note_call("prepare")
        self._prepare()

    def reconnect(self) -> None:
        self.link.note_call("reconnect")
        self._reopen()
        self._prepare()

    def close(self) -> None:
        self.link.close()

    def is_essential(self, command: str) -> bool:
        """Whether a level may depend on it. That is assumed of whatever the driver does not know."""
        harmless = {name for setting in self._table() if not setting.essential for name in setting.names}
        return not (names_of(command)[2] in harmless or _NO_LEVEL_DEPENDS_ON.match(plain(command)))

    def _table(self) -> Iterable[Setting]:
        """The driver's settings, as far as they do not change from one reading to the next."""
        return ()

    def _prepare(self) -> None:
        raise NotImplementedError

    @property
    def _after_preset(self) -> list[Setting]:
        return [action(command) for command in self.overrides.after_preset]

    def _require_kept(self, *commands: str) -> None:
        """For what keeps an instrument from harm."""
        for command in commands:
            self._spelt(command)

    def _carry_out_setting(self, setting: Setting) -> list[str]:
        """Send one setting alone, and return the instrument's complaints."""
        self._write(setting.command)
        if setting.takes_s:
            self._await_completion(setting.takes_s)
        return self._errors()

    def _send(self, settings: Iterable[Setting]) -> list[str]:
        """Send in order, and return the instrument's complaints."""
        complaints: list[str] = []
        batch: list[str] = []

        def flush() -> None:
            if batch:
                self._write(*batch)
                named = f"{batch[0]}: " if len(batch) == 1 else ""
                complaints.extend(f"{named}{error}" for error in self._errors())
                batch.clear()

        for setting in settings:
            if not setting.write or setting.header in self._absent:
                continue
            if setting.optional or setting.takes_s:
                flush()
                errors = self._offer(setting) if setting.optional else self._carry_out_setting(setting)
                complaints += [f"{setting.command}: {error}" for error in errors]
            else:
                batch.append(setting.command)
        flush()
        return complaints

    def _offer(self, setting: Setting) -> list[str]:
        """Find out by the error queue whether the unit has a setting: a query would get only silence.

        Returns errors only if the unit has it, keeps it wrong, and a level depends on it.
        """
        # The first error may have another cause.
        errors = self._carry_out_setting(setting) and self._carry_out_setting(setting)
        in_conflict = any(_CONFLICT.match(error) for error in errors)  # it is there, and may be left on
        if errors and not (in_conflict and setting.read and setting.essential):
            self._do_without(setting, errors[0])
            return []
        if not setting.read or (setting.essential and not self._reads_errors):
            return []
        reply = self._ask_optional(setting.query)
        holds = reply is not None and self._accepts(setting, reply)
        if errors and not holds:
            return errors
        if errors:
            self.refused[setting.command] = f"{errors[0]}, but it is so already"
        elif reply is not None and not holds and not setting.essential:
            self._do_without(setting, f"reads back {reply[:40]}")
        else:
            self.refused.pop(setting.command, None)
        return []

    def _do_without(self, setting: Setting, answer: str) -> None:
        self._absent.add(setting.header)
        self.refused[setting.command] = answer

    def _is_read(self, setting: Setting) -> bool:
        if not setting.read or setting.header in self._absent or self._skips(setting.query):
            return False
        return not setting.optional or self._answers.get(setting.query, False)

    def _read(self, settings: Iterable[Setting]) -> dict[str, str]:
        headers = [setting.header for setting in settings if self._is_read(setting)]
        return dict(zip(headers, self._ask(*(f"{header}?" for header in headers)), strict=True))

    def _accepts(self, setting: Setting, reply: str) -> bool:
        # No bench file can make one attenuation or frequency stand for another.
        return setting.accepts(reply) or (
            not setting.varies and self.overrides.accepts(setting.command, reply)
        )

    def _differences(self, settings: Iterable[Setting], replies: dict[str, str]) -> list[str]:
        return [
            f"{setting.header} is {replies[setting.header][:40] or 'empty'} "
            f"instead of {setting.text or 'empty'}"
            for setting in settings
            if setting.header in replies and not self._accepts(setting, replies[setting.header])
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
            f"{self.link.name} refused a setting: {'; '.join(problems[:4])}. Run 'bembench check', which "
            f"lists all that this {self._identity.model or 'model'} refuses, and what to do about it."
        )
