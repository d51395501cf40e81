"""Simulated instruments on loopback, wired to one simulated transmitter."""

from instruments.simulator.command_list import known_commands
from instruments.simulator.device import Refusal
from instruments.simulator.scenario import Scenario, load_scenario
from instruments.simulator.scenario.faults import FaultKind, kinds_for
from instruments.simulator.simulator import Simulator

__all__ = ["FaultKind", "Refusal", "Scenario", "Simulator", "kinds_for", "known_commands", "load_scenario"]
