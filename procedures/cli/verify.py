"""The `verify` command: is a record or a certificate as it was issued?"""

from pathlib import Path
from typing import Annotated

import typer


def verify(
    target: Annotated[Path, typer.Argument(metavar="DIR-or-PDF", help="A run's folder, or just its PDF.")],
    trust: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A trusted root certificate. The PDF must be signed under one."),
    ] = None,
) -> None:
    """Check the hashes and any signature, and recompute the verdict. Exits 0 if intact, 1 if altered."""
    from reports.integrity.verify import verify as examine
    from reports.text import printable

    outcome = examine(target, trust or ())
    for label, lines in (("ok", outcome.confirmed), ("ALTERED", outcome.problems), ("note", outcome.notes)):
        for line in lines:
            # One line each, so that text from the record cannot pose as a finding of ours.
            typer.echo(f"{label:<8}{printable(' '.join(line.split()))}")
    typer.echo("\nINTACT" if outcome.intact else "\nALTERED: do not rely on it.")
    if not outcome.intact:
        raise typer.Exit(1)
