"""Doubts about a user's file, shown as plain sentences by whichever command reads it."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from bench.errors import InputWarning
from procedures.cli.status import printable


@contextmanager
def showing_input_warnings() -> Iterator[None]:
    """Each is shown once, although a run also reads its record's copy of the file."""
    shown: set[tuple[str, str]] = set()
    show_other = warnings.showwarning

    def show(message: Warning | str, *arguments: Any, **named: Any) -> None:
        if not isinstance(message, InputWarning):
            show_other(message, *arguments, **named)
        elif (message.place, message.problem) not in shown:
            shown.add((message.place, message.problem))
            print(printable(f"Warning: {message}"), file=sys.stderr)

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show
        yield
