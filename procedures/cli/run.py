"""The `check` and `run` commands."""

from pathlib import Path
from typing import Annotated

import typer

from procedures.cli import status
from procedures.cli.status import Bench, Deviation, NoCertificate, Out, Plan, Simulate, Unattended


def run(
    plan: Plan,
    bench: Bench,
    out: Out,
    unattended: Unattended = False,
    resume: Annotated[bool, typer.Option("--resume", help="Continue the run that stopped in --out.")] = False,
    no_certificate: NoCertificate = False,
    deviation: Deviation = None,
    simulate: Simulate = None,
) -> None:
    """Measure, judge and certify."""
    from bench.record.folder import has_begun
    from procedures.cli.tables import show_outcome
    from procedures.cli.terminal import at_the_terminal
    from procedures.control.simulation import simulating
    from procedures.run import run as run_procedure

    try:
        with simulating(simulate) as simulator, at_the_terminal(not unattended) as operator:
            outcome = run_procedure(
                plan,
                bench,
                out,
                operator=operator,
                simulator=simulator,
                resume=resume,
                deviation=deviation,
                certificate=not no_certificate,
            )
    except BaseException as error:
        if has_begun(out):
            error.add_note(
                f"What was measured is safe in {out}. Add --resume to the same command to continue."
            )
        raise
    show_outcome(outcome)
    raise typer.Exit(status.OF_VERDICT[outcome.verdict])


def check(
    plan: Plan,
    bench: Bench,
    transcript: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Where to write the traffic. By default, a new check-*.log."),
    ] = None,
    simulate: Simulate = None,
) -> None:
    """Try the files and every command of every instrument, with the transmitter off."""
    import datetime
    import sys

    from procedures.check import NotReady
    from procedures.check import check as try_bench
    from procedures.cli.checked import show_checked, show_not_ready
    from procedures.cli.terminal import at_the_terminal
    from procedures.control.simulation import simulating

    transcript = transcript or Path(f"check-{datetime.datetime.now():%Y%m%d-%H%M%S}.log")
    try:
        with simulating(simulate) as simulator, at_the_terminal(sys.stdin.isatty()) as operator:
            checked = try_bench(plan, bench, transcript, operator, simulator)
    except NotReady as found:
        show_not_ready(found, transcript)
        raise typer.Exit(status.FAULT) from None
    except BaseException as error:
        if transcript.exists():
            error.add_note(f"The instruments' traffic is in {transcript}.")
        raise
    show_checked(checked, transcript)
    raise typer.Exit(
        status.BAD_INPUT if checked.needs_deviation else status.INCONCLUSIVE if checked.too_noisy else 0
    )
