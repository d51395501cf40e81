"""The person at the bench, who is one more driver."""

import sys

from bench.errors import BenchFault


class Operator:
    """Nobody: a run that needs a person is refused. Subclass it to prompt, or to show progress."""

    attended = False

    def ask(self, instruction: str) -> None:
        """Return once the instruction has been carried out."""
        raise BenchFault(f"The run needs a person to do this: {instruction}")

    def justify(self, problem: str) -> str | None:
        """The reason for going on despite a problem, or None to stop."""
        return None

    def notify(self, text: str) -> None:
        """Something went wrong and is being put right. It needs no answer."""

    def alarm(self, text: str) -> None:
        """Something is unsafe. This must not wait, and must not be missed."""
        print(f"\a\n*** DANGER: {text} ***", file=sys.stderr, flush=True)

    def progress(self, activity: str, done_s: float, expected_s: float) -> None:
        """How much of the expected instrument time has been spent."""
