"""The `check` and `run` commands."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from procedures.cli import status
from procedures.cli.status import Bench, Deviation, NoCertificate, Out, Plan, Simulate, Unattended

if TYPE_CHECKING:
    from procedures.check import Checked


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
    """Try the files and the bench, with the transmitter off."""
    import datetime
    import sys

    from procedures.check import check as try_bench
    from procedures.cli.terminal import at_the_terminal
    from procedures.control.simulation import simulating

    transcript = transcript or Path(f"check-{datetime.datetime.now():%Y%m%d-%H%M%S}.log")
    try:
        with simulating(simulate) as simulator, at_the_terminal(sys.stdin.isatty()) as operator:
            checked = try_bench(plan, bench, transcript, operator, simulator)
    except BaseException as error:
        if transcript.exists():
            error.add_note(f"The instruments' traffic is in {transcript}.")
        raise
    _show(checked, transcript)
    stopped = any(finding.severity == "deviation" for finding in checked.findings)
    raise typer.Exit(status.BAD_INPUT if stopped else status.INCONCLUSIVE if checked.too_noisy else 0)


def _show(checked: "Checked", transcript: Path) -> None:
    import math

    from bench.evaluation.settings import CLEAR_OF_FLOOR_DB
    from procedures.cli import tables
    from procedures.cli.terminal import format_duration

    out = tables.console()
    rows = (
        (role, one.maker, one.model, one.serial, one.firmware) for role, one in checked.identities.items()
    )
    out.print(tables.table(["Role", "Maker", "Model", "Serial", "Firmware"], rows, left=range(5)))
    spare = ((name, f"{headroom_db:.1f}") for name, headroom_db in checked.headroom_db.items())
    out.print(tables.table(["Path", "Peaks under the safe level, dB"], spare, left=[0]))
    floors = (
        (
            tables.span(*one.windows.segment.range_hz),
            one.path.name,
            "no limit" if one.headroom_db == math.inf else f"{one.headroom_db:.1f}",
        )
        for one in checked.shares
    )
    out.print(tables.table(["Segment, MHz", "Path", "Floor under the limit, dB"], floors, left=[0, 1]))
    for share in (*checked.too_noisy, *checked.marginal):
        outlook = "would be inconclusive" if share.headroom_db <= 0 else "would read high"
        lacks = (
            f"needs {math.ceil(CLEAR_OF_FLOOR_DB - share.headroom_db)} dB more sensitivity"
            if math.isfinite(share.headroom_db)
            else "no path covers it"
        )
        tables.say(out, f"{tables.span(*share.windows.segment.range_hz)} MHz {outlook}: {lacks}.", "yellow")
    tables.show_findings(out, checked.findings)
    least, most = map(format_duration, checked.duration_s)
    tables.say(
        out,
        f"A run should take {least} of instrument time, or up to {most} if segments are near their limits.",
    )
    if checked.tasks:
        tables.say(out, f"It needs a person to {', '.join(checked.tasks)}.")
    tables.say(out, f"Not tried with the transmitter off: {'; '.join(checked.untried)}.")
    tables.say(out, f"Transcript: {transcript}")
