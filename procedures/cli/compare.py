"""The `compare` command: the margins of several runs, side by side."""

from pathlib import Path
from typing import Annotated

import typer

from bench.errors import InputError


def compare(
    folders: Annotated[list[Path], typer.Argument(metavar="DIR...", help="Two or more runs' folders.")],
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the table as CSV.")] = None,
) -> None:
    """Set the margins of several units or firmware builds side by side."""
    from reports.comparison import Comparison

    from reports.files import write_atomically

    if len(folders) < 2:
        raise InputError("there is nothing to compare one run with", remedy="Give two or more folders.")
    comparison = Comparison.of(folders)
    typer.echo(comparison.as_text())
    if csv:
        write_atomically(csv, comparison.as_csv())
