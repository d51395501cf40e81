"""A switch that speaks plain text, as Mini-Circuits' do: every setting is answered, with 1 for success."""

import re

from bench.errors import BenchFault, TransientFault
from instruments.link import Link
from instruments.roles import Identity
from instruments.scpi.identity import describe
from instruments.switch.positions import Expectation, mini_circuits_expectation
from instruments.switch.scpi import ScpiSwitch

LINE_END = b"\r\n"
_SUCCESS = re.compile(r"1( .*)?")  # the modular systems add ' - Success'


def text_identity(link: Link) -> Identity:
    """Open the link, and ask for the model and the serial number."""
    overrides = link.connection.overrides
    link.open()
    model, serial = (
        "" if overrides.skips(query) else link.query(overrides.rewritten(query)).removeprefix(f"{query[:2]}=")
        for query in ("MN?", "SN?")
    )
    return Identity("", model, serial, "")


def identify_text_switch(link: Link) -> Identity:
    try:
        return text_identity(link)
    except TransientFault as fault:
        raise BenchFault(
            f"{fault} Check that it is switched on and connected, that its port is the Telnet one (23), "
            "and that it asks for no password."
        ) from fault


class TextSwitch(ScpiSwitch):
    leading_colon = False
    has_error_queue = False

    def _expectation(self, command: str) -> Expectation | None:
        return mini_circuits_expectation(command)

    def _prepare(self) -> None:
        self.names_met.update(("MN?", "SN?"))
        self._carry_out(self.overrides.after_preset)

    def _reopen(self) -> None:
        found = text_identity(self.link)
        if found != self.identity:
            raise self.link.spoil(f"was {describe(self.identity)}, but now answers as {describe(found)}")

    def _has_powered_on(self) -> bool:
        """It does not say. Its relays fall back, and that shows in their positions."""
        return False

    def _errors_from(self, command: str) -> list[str]:
        reply = self.link.query(command)
        self.names_met.add(command.upper())
        self._allow_for_relay()
        taken = command.endswith("?") or _SUCCESS.fullmatch(reply) or self.overrides.accepts(command, reply)
        return [] if taken else [f"it answers '{reply[:40]}'"]
