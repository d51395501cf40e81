"""One line of a driver's table: a command, its value, and how to recognise that value in a reply."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

_NOT_A_NUMBER_ABOVE = 1e30  # SCPI writes NaN as 9.91e37 and infinity as 9.9e37
_QUOTED = r"""\"[^"]*"|'[^']*'"""


def format_number(value: float) -> str:
    """Twelve figures and no exponent, so that a frequency keeps every hertz."""
    return f"{Decimal(f'{value:.12g}'):f}"


def parse_number(reply: str) -> float | None:
    try:
        number = float(reply)
    except ValueError:
        return None
    return number if abs(number) < _NOT_A_NUMBER_ABOVE else None


def split_outside_quotes(text: str, separator: str) -> list[str]:
    masked = re.sub(_QUOTED, lambda quoted: "_" * len(quoted[0]), text)
    cuts = [-1, *(index for index, character in enumerate(masked) if character == separator), len(text)]
    return [text[cuts[index] + 1 : cuts[index + 1]].strip() for index in range(len(cuts) - 1)]


def _short_form(keyword: str) -> str:
    return re.sub("[a-z]", "", keyword)


@dataclass(frozen=True)
class Setting:
    """Words are written as in the manuals: 'EXTernal1' is sent as EXT1, and recognised in either form."""

    header: str
    value: bool | float | str
    also: tuple[str, ...] = ()  # other words that mean the same in a reply
    tolerance: float = 0.0
    at_least: float | None = None  # any reading from here up will do
    optional: bool = False  # a unit may lack it; it is read back only if the unit took it
    write: bool = True
    read: bool = True

    @property
    def text(self) -> str:
        if isinstance(self.value, bool):
            return "ON" if self.value else "OFF"
        return _short_form(self.value) if isinstance(self.value, str) else format_number(self.value)

    @property
    def command(self) -> str:
        return f"{self.header} {self.text}".strip()

    def accepts(self, reply: str) -> bool:
        word = reply.strip("\"' ").upper()
        if word in self.also:
            return True
        if isinstance(self.value, str):
            return word in (self.value.strip('"').upper(), self.text.strip('"'))
        number = parse_number(word)
        if isinstance(self.value, bool):
            return word == self.text or number == self.value
        if number is None:
            return False
        if self.at_least is not None:
            return number >= self.at_least
        return math.isclose(number, self.value, rel_tol=1e-11, abs_tol=self.tolerance)


def action(command: str, *, optional: bool = False) -> Setting:
    """A command that has no query."""
    return Setting(command, "", optional=optional, read=False)
