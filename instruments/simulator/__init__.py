"""Simulated instruments on loopback, wired to one simulated transmitter."""

from instruments.simulator.scenario import Scenario, load_scenario
from instruments.simulator.scenario.faults import FaultKind, kinds_for
from instruments.simulator.simulator import Simulator

__all__ = ["FaultKind", "Scenario", "Simulator", "kinds_for", "load_scenario"]
