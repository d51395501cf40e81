"""The rows of a dialect's command table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from instruments.simulator.scpi.values import Kind


@dataclass(slots=True)
class Setting:
    """A value that can be written and read back."""

    pattern: str
    name: str
    kind: Kind
    default: Any
    also: Mapping[str, Any] | None = None  # what writing it does to other settings
    then: Callable[[], None] | None = None
    check: Callable[[Any], None] | None = None  # raises ScpiError to refuse a value
    survives_preset: bool = False


@dataclass(slots=True)
class Event:
    """A command or a query with no parameters."""

    pattern: str
    do: Callable[[], object] | None = None
    ask: Callable[[], object] | None = None


@dataclass(slots=True)
class Action:
    """A command or a query that reads its own parameters."""

    pattern: str
    do: Callable[[Sequence[str]], object] | None = None
    ask: Callable[[Sequence[str]], object] | None = None


Command = Setting | Event | Action
