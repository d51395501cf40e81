"""Any SCPI device that takes the bench file's own commands: an RF switch, or a transmitter's control."""

from collections.abc import Sequence

from bench.errors import BenchFault
from instruments.link.session import check_command
from instruments.scpi.instrument import POWER_ON, ScpiInstrument
from instruments.scpi.setting import split_outside_quotes


class ScpiSwitch(ScpiInstrument):
    def _prepare(self) -> None:
        # No reset: it could key a transmitter, or move a relay under power.
        # No *CLS either: it would clear the only sign of a restart.
        self._await_completion()
        self._errors()

    def restarted(self) -> bool:
        self.link.note_call("restarted")
        events: list[float] = []
        self._insist(lambda: events.append(self._ask_number("*ESR?")))
        return bool(int(events[0]) & POWER_ON)

    def send(self, commands: Sequence[str]) -> None:
        """Stops at the first refusal. A command may be sent more than once, so none may be a toggle."""
        commands = [commands] if isinstance(commands, str) else list(commands)
        for command in commands:
            check_command(command)
        self.link.note_call("send", commands)
        self._insist(lambda: self._carry_out(commands))

    def _carry_out(self, commands: Sequence[str]) -> None:
        for command in commands:
            # A passing error must not leave a transmitter on, so only a second one is a refusal.
            if self._errors_from(command) and (errors := self._errors_from(command)):
                raise BenchFault(
                    f"{self.link.name} refused '{command}': {'; '.join(errors[:4])}. "
                    "Correct the command in the bench file."
                )

    def _errors_from(self, command: str) -> list[str]:
        if len(split_outside_quotes(command, "?")) > 1:
            self.link.query(command)  # an answer left unread would be taken for the confirmation
        else:
            self.link.write(command)
        self._await_completion()
        return self._errors()
