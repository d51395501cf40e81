"""A simulated bench for a lab's own tests. Opt in with `pytest -p procedures.pytest_plugin`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from procedures.api import Outcome, Session, Verdict, run, simulating, standard_method
from procedures.cli.tables import result_text

if TYPE_CHECKING:
    from instruments.simulator import Simulator
    from instruments.simulator.lone_analyser import LoneAnalyser

__all__ = ["SimulatedBench", "assert_verdict", "simulated_analyser", "simulated_bench"]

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


@pytest.fixture
def simulated_analyser() -> Iterator[Callable[..., "LoneAnalyser"]]:
    """Start an analyser with a signal on it: `simulated_analyser("N9030B", level="-30 dBm").resource`.

    The commands that it refuses are shown with a failed test.
    """
    from instruments.simulator.lone_analyser import LoneAnalyser

    with ExitStack() as closing:

        def start(*arguments: Any, **keys: Any) -> LoneAnalyser:
            keys.setdefault("on_refusal", partial(print, file=sys.stderr))
            return closing.enter_context(LoneAnalyser(*arguments, **keys))

        yield start


def assert_verdict(outcome: Outcome, expected: str = "pass") -> None:
    """Fail the test with the table of segments, unless the run has this verdict."""
    __tracebackhide__ = True
    if outcome.verdict != Verdict(expected):
        table = result_text(outcome.result)
        raise AssertionError(
            f"The verdict is {outcome.verdict}, not {expected}.\n{table}Record: {outcome.folder}"
        )
