"""What `check` prints. It ends with 'Ready', or with what to do."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

from rich.console import Console
from rich.text import Text

from bench.evaluation.settings import CLEAR_OF_FLOOR_DB
from instruments.roles import Identity
from procedures.check import Checked, NotReady
from procedures.cli import tables
from procedures.cli.status import printable
from procedures.cli.terminal import format_duration
from procedures.control.commissioning import Effect, Refusals

_WIDEST_COMMAND = 40  # up to this width a command stays whole, for copying
_STYLES = {Effect.STOPS: "bold red", Effect.MENDED: "yellow", Effect.HARMLESS: "dim"}
_OTHERWISE = {
    "analyser": "use another analyser",
    "power_meter": "take it out of the bench file, since a run can do without one",
    "generator": "take it out of the bench file, since a run can do without one",
}


def _show_instruments(out: Console, identities: Mapping[str, Identity], refusals: Refusals) -> None:
    units = [(role, one.maker, one.model, one.serial, one.firmware) for role, one in identities.items()]
    if units:
        out.print(tables.table(["Role", "Maker", "Model", "Serial", "Firmware"], units, left=range(5)))
    commands = [row for row in refusals.rows if row.command]
    if commands:
        rows = (
            (row.role, row.command, row.answer, Text(row.effect.value, _STYLES[row.effect]))
            for row in commands
        )
        table = tables.table(["Role", "Command", "Answer", "Effect"], rows, left=range(4))
        table.columns[1].min_width = min(_WIDEST_COMMAND, max(len(row.command) for row in commands))
        out.print(table)


def _what_stops(found: NotReady) -> Iterator[str]:
    stopping = [row for row in found.refusals.rows if row.effect is Effect.STOPS]
    for role in dict.fromkeys(row.role for row in stopping):
        name = role.replace("_", " ")
        if _is_absent(role, found):
            yield f"Put right the connection to the {name}, as the fault above says."
            continue
        yield from (row.answer for row in stopping if row.role == role and not row.command)
        commands = ", ".join(f"'{row.command}'" for row in stopping if row.role == role and row.command)
        if commands and role in _OTHERWISE:
            yield (
                f"The {name} cannot do the job without {commands}. If its manual has another command for "
                f"that, put it under 'overrides: replace'. If not, {_OTHERWISE[role]}."
            )
        elif commands:
            yield f"Correct {commands} in the bench file, or have the {name} repaired."


def _is_absent(role: str, found: NotReady) -> bool:
    return role in (*_OTHERWISE, "switch") and role not in found.identities


def show_not_ready(found: NotReady, transcript: Path) -> None:
    out, refusals = tables.console(), found.refusals
    for row in refusals.rows:
        if _is_absent(row.role, found):
            tables.say(out, f"Bench fault: {row.answer}", "red")
    _show_instruments(out, found.identities, refusals)
    tables.show_findings(out, found.findings)
    tables.say(out, f"Transcript: {transcript}")
    tables.say(out, "\nNot ready.", "bold red")
    for advice in _what_stops(found):
        tables.say(out, advice)
    for role, lines in refusals.lines.items():
        tables.say(
            out, f"Put these lines under '{role}:' in the bench file, in place of any 'overrides' there:\n"
        )
        out.print(Text(printable(lines) + "\n"), soft_wrap=True)
        for row in refusals.rows:
            if row.role == role and row.to_confirm:
                tables.say(out, f"First confirm, in its manual or at its panel, {row.to_confirm}.")
    tables.say(out, "Then run 'bembench check' again.")


def show_checked(checked: Checked, transcript: Path) -> None:
    out = tables.console()
    _show_instruments(out, checked.identities, checked.refusals)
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
    if checked.needs_deviation:
        tables.say(out, "\nNot ready.", "bold red")
        tables.say(out, 'Put the calibration or the serial right, or give the run --deviation "reason".')
    elif checked.too_noisy:
        tables.say(out, "\nNot ready.", "bold red")
        tables.say(out, "A run could not pass. Use a path with less loss behind a filter, or a preamplifier.")
    else:
        tables.say(out, "\nReady.", "bold green")
