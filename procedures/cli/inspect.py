"""The `inspect` command: how a file is understood."""

import json
import re
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from bench.errors import InputError
from bench.units import FREQUENCY


class Kind(StrEnum):
    TRACE = "trace"
    LOSS = "loss"
    ANTENNA = "antenna"
    SPHERE = "sphere"


def inspect(
    file: Annotated[Path, typer.Argument(help="A saved trace, or a loss, antenna or sphere file.")],
    kind: Annotated[
        Kind | None,
        typer.Option("--as", case_sensitive=False, help="Read it as this, whatever it looks like."),
    ] = None,
    at: Annotated[
        str | None,
        typer.Option(metavar="FREQUENCY", help="Where to give a loss or a gain. 2600MHz if not given."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    trace: Annotated[str | None, typer.Option(metavar="NAME", help="Which trace of several.")] = None,
    ports: Annotated[
        str | None, typer.Option(metavar="IN,OUT", help="The input and output ports of a network, like 1,3.")
    ] = None,
) -> None:
    """Show how a file is understood."""
    from bench.files import summary
    from bench.files.detect import kind_of

    at_hz = None if at is None else _frequency_hz(at)
    kind = kind or Kind(kind_of(file))
    for flag, value, owner in (("--trace", trace, Kind.TRACE), ("--ports", ports, Kind.LOSS)):
        if value is not None and kind is not owner:
            raise InputError(f"{flag} is only for {owner} files", file=file, remedy=f"Leave out {flag}.")
    if kind is Kind.TRACE:
        found = summary.of_trace(file, trace)
    elif kind is Kind.LOSS:
        found = summary.of_loss(file, at_hz, None if ports is None else _ports(ports))
    elif kind is Kind.ANTENNA:
        found = summary.of_antenna(file, at_hz)
    else:
        found = summary.of_sphere(file, at_hz)
    # Plain output, so that nothing in a user's file is taken for markup.
    typer.echo(json.dumps(found.as_data(), indent=2) if as_json else found.as_text())


def _frequency_hz(text: str) -> float:
    try:
        return FREQUENCY.parse(text)
    except ValueError as error:
        problem = str(error).rpartition(": ")[0]
        raise InputError(problem, place="--at", remedy="Write it like --at 2600MHz.") from None


def _ports(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\W*([0-9]{1,3})\W+([0-9]{1,3})\W*", text)
    if not found:
        raise InputError(f"'{text}' is not two ports", place="--ports", remedy="Write it like --ports 1,3.")
    return int(found[1]), int(found[2])
