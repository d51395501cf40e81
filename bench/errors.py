"""The failures and doubts that a user is told about without a traceback."""

from os import PathLike


class InputError(Exception):
    """Something the user gave is wrong. It names the file, the place and the remedy."""

    def __init__(
        self, problem: str, *, remedy: str, file: str | PathLike[str] | None = None, place: str | None = None
    ) -> None:
        super().__init__(problem)
        self.problem = problem
        self.remedy = remedy
        self.file = file
        self.place = place

    def __str__(self) -> str:
        where = ", ".join(str(part) for part in (self.file, self.place) if part)
        text = f"{self.problem.rstrip('.')}. {self.remedy}".strip()
        return f"{where}: {text}" if where else text


class InputWarning(UserWarning):
    """Something the user gave can be used, but may not say what was meant."""

    def __init__(self, problem: str, *, remedy: str, file: str | PathLike[str], place: str) -> None:
        super().__init__(str(InputError(problem, remedy=remedy, file=file, place=place)))
        self.problem = problem
        self.place = place


class BenchFault(Exception):
    """An instrument or the set-up let the run down. It says nothing about the equipment under test."""


class TransientFault(BenchFault):
    """A fault that reconnecting and repeating the step may cure. The step's data is void."""
