"""Commands that were copied and not changed would measure one thing twice, under two names."""

from collections.abc import Mapping
from typing import Any

from bench.inputs.bench_file import Bench
from bench.inputs.sources import Keys
from bench.setup.setup import Setup


def _require_distinct(setup: Setup, keys: Keys, kind: str, commands: Mapping[Any, object]) -> None:
    first_with: dict[str, object] = {}
    for name, sent in commands.items():
        if (first := first_with.setdefault(repr(sent), name)) != name:
            problem = f"{kind} '{first}' and '{name}' have the same commands, so only one would be measured"
            remedy = "Correct the commands, or remove them so that the operator is asked."
            raise setup.sources.error("bench", keys, problem, remedy)


def require_distinct_commands(setup: Setup, bench: Bench, radiated: bool) -> None:
    control, switch = bench.transmitter, bench.instruments.switch
    of_transmitter, of_switch = (control.ports if control else {}), (switch.ports if switch else {})
    ports = {
        port: (of_transmitter.get(port) or None, of_switch.get(port) or None)
        for port in filter(None, setup.measured_ports(radiated))
    }
    keys: Keys = ("transmitter", "ports") if of_transmitter else ("instruments", "switch", "ports")
    _require_distinct(setup, keys, "ports", {port: sent for port, sent in ports.items() if any(sent)})
    if control:
        conditions = {
            condition.name: sent
            for condition in setup.plan.conditions
            if (sent := control.conditions.get(condition.name))
        }
        _require_distinct(setup, ("transmitter", "conditions"), "conditions", conditions)
    if switch and radiated:
        keys = ("instruments", "switch", "polarisations")
        _require_distinct(setup, keys, "polarisations", switch.polarisations)
