"""Apply a unit's quirks to the commands that it gets."""

import math
from collections.abc import Sequence
from dataclasses import replace

from instruments.simulator.scenario.quirks import Quirk, QuirkKind
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.syntax import Unit
from instruments.simulator.scpi.tree import HeaderTree


def _plain(header: str) -> str:
    return header.upper().strip(":? ")


class Quirks:
    """Raises ScpiError if a quirk names a header that the dialect lacks."""

    def __init__(self, tree: HeaderTree, quirks: Sequence[Quirk] = ()) -> None:
        self._tree = tree
        self._quirks = [(tree.find(_plain(quirk.header))[0], quirk) for quirk in quirks]

    def _of(self, unit: Unit) -> list[Quirk]:
        """A quirk holds for every spelling of its header."""
        return [quirk for index, quirk in self._quirks if index == self._tree.find(unit.header)[0]]

    def heard(self, unit: Unit) -> Unit:
        """The command as the unit takes it."""
        for _, quirk in self._quirks:
            if quirk.instead and unit.header == _plain(quirk.instead):
                return replace(unit, header=_plain(quirk.header))
        for quirk in self._of(unit):
            if quirk.kind in (QuirkKind.MISSING_HEADER, QuirkKind.OTHER_HEADER):
                raise ScpiError(-113, unit.header)
        return unit

    def withholds_reply(self, unit: Unit) -> bool:
        return unit.query and any(quirk.kind == QuirkKind.UNANSWERED_QUERY for quirk in self._of(unit))

    def value(self, unit: Unit, value: float) -> float:
        """Rounded down or clamped, with no error to show for it."""
        for quirk in self._of(unit):
            step = quirk.step
            if quirk.digits and value:
                step = 10.0 ** (math.floor(math.log10(abs(value))) + 1 - quirk.digits)
            if step:
                value = step * math.floor(value / step + 1e-9)
            value = value if quirk.lowest is None else max(value, quirk.lowest)
            value = value if quirk.highest is None else min(value, quirk.highest)
        return value

    def reply(self, unit: Unit, usual: bytes) -> bytes:
        for quirk in self._of(unit):
            if quirk.kind == QuirkKind.OTHER_REPLY:
                text = usual.decode("latin-1")
                text = (quirk.replies or {}).get(text, text) + (f" {quirk.suffix}" if quirk.suffix else "")
                usual = text.encode("latin-1", "replace")
        return usual
