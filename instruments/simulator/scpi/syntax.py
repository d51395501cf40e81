"""Split a program message into commands with whole headers."""

import re
from dataclasses import dataclass
from functools import lru_cache

from instruments.simulator.scpi.errors import ScpiError

_UNIT = re.compile(r"(\*[A-Za-z]+|:?[A-Za-z]\w*(?::[A-Za-z]\w*)*)(\??)(?:\s+(.*))?", re.ASCII | re.DOTALL)
_LONGEST_REMEMBERED = 2000
_WHITE_SPACE = "".join(map(chr, range(33)))


@dataclass(frozen=True, slots=True)
class Unit:
    header: str  # upper case, from the root, with no leading colon
    query: bool
    parameters: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.header}{'?' * self.query} {','.join(self.parameters)}".rstrip()


def split_outside_quotes(text: str, separator: str) -> list[str]:
    if '"' not in text and "'" not in text:
        return text.split(separator)
    parts, start, quote = [], 0, ""
    for index, character in enumerate(text):
        if quote:
            quote = "" if character == quote else quote
        elif character in "\"'":
            quote = character
        elif character == separator:
            parts.append(text[start:index])
            start = index + 1
    return [*parts, text[start:]]


def parse_message(message: str) -> list[Unit | ScpiError]:
    """A client sends the same short messages thousands of times."""
    return list(_remembered(message) if len(message) < _LONGEST_REMEMBERED else _parse(message))


def _parse(message: str) -> list[Unit | ScpiError]:
    """A header with no leading colon goes on from the previous one's branch; common commands keep it."""
    units: list[Unit | ScpiError] = []
    branch = ""
    for part in split_outside_quotes(message, ";"):
        text = part.strip(_WHITE_SPACE)
        if not text:
            continue
        match = _UNIT.fullmatch(text)
        if not match:
            units.append(ScpiError(-102, text))
            continue
        header = match[1].upper()
        if not header.startswith("*"):
            header = header[1:] if header.startswith(":") else branch + header
            branch = header[: header.rfind(":") + 1]
        parameters = split_outside_quotes(match[3], ",") if match[3] else []
        units.append(
            Unit(header, bool(match[2]), tuple(parameter.strip(_WHITE_SPACE) for parameter in parameters))
        )
    return units


_remembered = lru_cache(maxsize=1024)(_parse)
