"""The operator at a terminal: prompts, progress and alarms."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from rich.console import Console
from rich.panel import Panel
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn
from rich.text import Text

from bench.errors import BenchFault
from procedures.cli.status import printable
from procedures.operator import Operator

_QUIET_STEPS = 5  # how many progress lines a log gets


def format_duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 90 else str(datetime.timedelta(seconds=round(seconds)))


class TerminalOperator(Operator):
    def __init__(self, attended: bool):
        self.attended = attended
        self._console = Console(stderr=True, markup=False, highlight=False)
        self._bar = Progress(
            SpinnerColumn(),
            BarColumn(20),
            TextColumn("{task.fields[left]}", markup=False),
            TextColumn("{task.description}", markup=False),
            console=self._console,
            transient=True,
            disable=not self._console.is_terminal,
        )
        self._task = self._bar.add_task("", left="")
        self._logged = -1

    def _prompt(self, text: str, hint: str) -> str:
        self.pause()
        self._console.print(Panel(Text(printable(text), "bold"), border_style="cyan", expand=False))
        return self._console.input(Text(hint))

    def pause(self) -> None:
        if self._bar.live.is_started:
            self._bar.stop()

    def ask(self, instruction: str) -> None:
        if not self.attended:
            super().ask(instruction)
        try:
            self._prompt(instruction, "Press Enter when that is done, or Ctrl-C to stop. ")
        except EOFError:
            raise BenchFault(f"Nobody answered the prompt: {instruction}") from None

    def justify(self, problem: str) -> str | None:
        with suppress(EOFError):
            if self.attended:
                return self._prompt(
                    problem, "Give a reason to go on, for the certificate, or Enter to stop: "
                )
        return None

    def notify(self, text: str) -> None:
        self._console.print(Text(printable(text), "yellow"), soft_wrap=not self._console.is_terminal)

    def alarm(self, text: str) -> None:
        with suppress(OSError):  # the terminal may have gone, and there is more to make safe
            self.pause()
            self._console.bell()
            self._console.print(Panel(Text(printable(text)), title="DANGER", style="bold white on red"))

    def progress(self, activity: str, done_s: float, expected_s: float) -> None:
        left = f"{format_duration(expected_s - done_s)} left"
        if self._console.is_terminal:
            self._bar.start()
            self._bar.update(
                self._task, description=printable(activity), completed=done_s, total=expected_s, left=left
            )
        elif (step := int(_QUIET_STEPS * done_s / expected_s)) > self._logged:
            self._logged = step
            self._console.print(f"[{done_s / expected_s:4.0%}, {left}] {printable(activity)}", soft_wrap=True)


@contextmanager
def at_the_terminal(attended: bool) -> Iterator[TerminalOperator]:
    operator = TerminalOperator(attended)
    try:
        yield operator
    finally:
        operator.pause()
