"""Reasons and findings as a key with values, so that a certificate can word them in any language.

The English wording is in this folder's YAML files, one for each subject. A value's name gives its
unit: `_hz`, `_db`, `_dbm`, `_s`, `_m`, `_deg` and `_percent` are printed with it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal

import yaml

from bench.units import format_frequency

Value = str | float
Severity = Literal["note", "warning", "deviation"]

_FORMATS = {
    "db": "{:.1f} dB",
    "dbm": "{:.1f} dBm",
    "m": "{:.3g} m",
    "deg": "{:.4g}°",
    "percent": "{:.1f} %",
}


@cache
def english() -> Mapping[str, str]:
    """Every message's English template, by key."""
    templates: dict[str, str] = {}
    for file in sorted(Path(__file__).parent.glob("*.yaml")):
        templates |= yaml.load(file.read_bytes(), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return templates


def format_value(name: str, value: Value) -> str:
    if isinstance(value, str):
        return value
    unit = name.rpartition("_")[2]
    if unit == "hz":
        return format_frequency(value)
    if unit == "s":
        return f"{value * 1e3:.4g} ms" if value < 1 else f"{value:.4g} s"
    return _FORMATS.get(unit, "{:.10g}").format(value)


@dataclass(frozen=True)
class Message:
    key: str
    values: Mapping[str, Value] = field(default_factory=dict)

    def render(self, templates: Mapping[str, str]) -> str:
        shown = {name: format_value(name, value) for name, value in self.values.items()}
        return templates[self.key].format_map(shown)

    def __str__(self) -> str:
        return self.render(english())


@dataclass(frozen=True)
class Finding:
    """Something that the signatory should know. It changes no verdict by itself."""

    severity: Severity
    message: Message

    def __str__(self) -> str:
        return str(self.message)


def message(key: str, /, **values: Value) -> Message:
    return Message(key, values)


def note(key: str, /, **values: Value) -> Finding:
    return Finding("note", Message(key, values))


def warning(key: str, /, **values: Value) -> Finding:
    return Finding("warning", Message(key, values))
