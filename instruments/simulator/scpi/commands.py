"""The rows of a dialect's command table."""

from collections.abc import Callable, Mapping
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
    shared: bool = False  # every suffix names the same value
    others: Any = None  # the default for suffixes above 1, where that differs
    then_for: Callable[[int], None] | None = None  # like `then`, but for every suffix, which it is given


@dataclass(slots=True)
class Property:
    """A value that functions keep, for each of `count` numbered things such as markers."""

    pattern: str
    kind: Kind
    get: Callable[[int], Any]
    set: Callable[[int, Any], object]
    count: int = 1


@dataclass(slots=True)
class Event:
    """A command or a query with no parameters. With a `count`, it is given the header's suffix."""

    pattern: str
    do: Callable[..., object] | None = None
    ask: Callable[..., object] | None = None
    count: int = 0


@dataclass(slots=True)
class Action:
    """A command or a query that reads its own parameters. With a `count`, it is given the suffix first."""

    pattern: str
    do: Callable[..., object] | None = None
    ask: Callable[..., object] | None = None
    count: int = 0


Command = Setting | Property | Event | Action


def suffixed(name: str, suffix: int) -> str:
    """Where a setting keeps its value for this trace or window."""
    return name if suffix == 1 else f"{name} {suffix}"
