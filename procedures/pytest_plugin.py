"""A simulated bench for a lab's own tests. Opt in with `pytest -p procedures.pytest_plugin`."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

from procedures.api import Outcome, Session, Verdict, run, simulating, standard_method
from procedures.cli.tables import result_text

if TYPE_CHECKING:
    from instruments.simulator import Simulator

__all__ = ["SimulatedBench", "assert_verdict", "simulated_bench"]

File = str | PathLike[str]


class SimulatedBench:
    def __init__(self, folder: Path, closing: ExitStack):
        self._folder, self._closing, self._runs = folder, closing, 0

    def serve(self, scenario: File) -> "Simulator":
        """Instruments on free loopback ports until the test ends. Their addresses are in `resources`."""
        simulator = self._closing.enter_context(simulating(scenario))
        assert simulator is not None
        return simulator

    def run(
        self,
        plan: File,
        bench: File,
        scenario: File,
        *,
        procedure: Callable[[Session], None] = standard_method,
        certificate: bool = False,
    ) -> Outcome:
        """A whole run, into a folder of the test's own. No address or command of the bench file is used."""
        self._runs += 1
        out = self._folder / f"run-{self._runs}"
        with simulating(scenario) as simulator:
            return run(plan, bench, out, procedure=procedure, simulator=simulator, certificate=certificate)


@pytest.fixture
def simulated_bench(tmp_path: Path) -> Iterator[SimulatedBench]:
    """Run plans on simulated instruments."""
    with ExitStack() as closing:
        yield SimulatedBench(tmp_path, closing)


def assert_verdict(outcome: Outcome, expected: str = "pass") -> None:
    """Fail the test with the table of segments, unless the run has this verdict."""
    __tracebackhide__ = True
    if outcome.verdict != Verdict(expected):
        table = result_text(outcome.result)
        raise AssertionError(
            f"The verdict is {outcome.verdict}, not {expected}.\n{table}Record: {outcome.folder}"
        )
