"""Any SCPI device that takes the bench file's own commands: an RF switch, or a transmitter's control."""

from collections.abc import Sequence

from bench.errors import BenchFault
from instruments.link import Link
from instruments.link.session import check_command
from instruments.roles import Identity
from instruments.scpi.instrument import POWER_ON, ScpiInstrument
from instruments.scpi.setting import split_outside_quotes
from instruments.switch.positions import Expectation, Positions, ReadBack, Words, scpi_expectation

_RELAY_S = 0.1  # allowed to a switch that cannot say when it has finished


class ScpiSwitch(ScpiInstrument):
    def __init__(
        self, link: Link, identity: Identity, read_back: Sequence[ReadBack] = (), settle_s: float = 0.0
    ) -> None:
        super().__init__(link, identity)
        self._settle_s = settle_s
        self._positions = Positions(self._ask_position, read_back, self._expectation, self.refused)

    def _expectation(self, command: str) -> Expectation | None:
        return scpi_expectation(command)

    def _ask_position(self, query: Words) -> str | None:
        return self._ask_if_there(query[0])

    def _prepare(self) -> None:
        # No reset: it could key a transmitter, or move a relay under power.
        # No *CLS either: it would clear the only sign of a restart.
        if self._ask_optional("SYST:ERR?") is None:
            self.has_error_queue = False
        self._ask_optional("*OPC?")
        self._errors()
        self._carry_out(self.overrides.after_preset)

    def restarted(self) -> bool:
        self.link.note_call("restarted")
        signs: list[bool] = []
        self._insist(lambda: signs.append(self._has_powered_on()))
        self._insist(lambda: signs.append(self._positions.have_moved()))
        return any(signs)

    def _has_powered_on(self) -> bool:
        return bool((self._ask_register("*ESR?") or 0) & POWER_ON)

    def send(self, commands: Sequence[str]) -> None:
        """Stops at the first refusal. A command may be sent more than once, so none may be a toggle."""
        commands = [commands] if isinstance(commands, str) else list(commands)
        for command in commands:
            check_command(command)
        self.link.note_call("send", commands)
        self._insist(lambda: self._carry_out(commands))

    def _carry_out(self, commands: Sequence[str]) -> None:
        self._positions.before_moving()
        for command in commands:
            # A passing error must not leave a transmitter on, so only a second one is a refusal.
            if self._complaints(command) and (complaints := self._complaints(command)):
                raise BenchFault(
                    f"{self.link.name} refused '{command}': {'; '.join(complaints[:4])}. "
                    "Correct the command in the bench file."
                )
        self._positions.after_moving()

    def _complaints(self, command: str) -> list[str]:
        if errors := self._errors_from(command):
            return errors
        self.link.pause(self._settle_s)
        elsewhere = self._positions.complaint((command,))
        return [f"afterwards {elsewhere}"] if elsewhere else []

    def _errors_from(self, command: str) -> list[str]:
        if len(split_outside_quotes(command, "?")) > 1:
            self.link.query(command)  # an answer left unread would be taken for the confirmation
        else:
            self.link.write(command)
        if self._skips("*OPC?") or not self._answers.get("*OPC?", True):
            self._allow_for_relay()
        elif not self.link.poll(self._has_finished, self.link.connection.timeout_s):
            raise self.link.spoil(f"is still busy with '{command}'")
        return self._errors()

    def _allow_for_relay(self) -> None:
        self.link.pause(_RELAY_S if self._takes_real_time else 0.0)

    def _has_finished(self) -> bool:
        """Most devices hold the reply back until they have. Some answer 0 at once."""
        finished = self._ask_number("*OPC?")
        if finished not in (0, 1):
            raise self.link.spoil(f"answered *OPC? with '{finished:g}'")
        return finished == 1


class TransmitterControl(ScpiSwitch):
    def _complaints(self, command: str) -> list[str]:
        """It has no relays to ask about: the analyser shows whether it has obeyed."""
        return self._errors_from(command)
