"""List the commands that a simulated model knows."""

from bench.errors import InputError
from instruments.simulator.devices import build_devices
from instruments.simulator.models import ANALYSERS, GENERATORS, METERS
from instruments.simulator.physics.world import World
from instruments.simulator.scenario import Scenario
from instruments.simulator.scpi.commands import Action, Command, Event
from instruments.simulator.scpi.device import ScpiDevice
from instruments.simulator.scpi.values import Choice, Flag, Kind, Number

_ROLES = {
    model: role
    for role, models in (("analyser", ANALYSERS), ("power_meter", METERS), ("generator", GENERATORS))
    for model in models
}
_UNITS = {"HZ": "Hz", "S": "s", "DB": "dB", "DBM": "dBm", "PCT": "%", "HZ or S": "Hz or s"}


def _values(kind: Kind) -> str:
    if isinstance(kind, Number):
        return f"{kind.low:g} to {kind.high:g} {_UNITS.get(kind.unit, kind.unit)}".rstrip()
    if isinstance(kind, Choice):
        return "|".join(kind.meanings)
    return "ON|OFF" if isinstance(kind, Flag) else "<text>"


def _line(command: Command) -> str | None:
    header = command.pattern.replace("#", "<n>").replace("<1>", "")
    if not isinstance(command, Event | Action):
        return f"{header}[?] {_values(command.kind)}"
    if not (command.do or command.ask):
        return None
    query = "" if not command.ask else "[?]" if command.do else "?"
    return f"{header}{query}{' ...' * isinstance(command, Action)}"


def known_commands(model: str) -> list[str]:
    """One line for each header, written as manuals write it, with the values that it takes."""
    name = next((known for known in _ROLES if known.lower() == model.strip().lower()), None)
    if name is None:
        raise InputError(f"'{model}' is not simulated", remedy=f"Use one of {', '.join(_ROLES)}.")
    role = _ROLES[name]
    device = build_devices(World(Scenario.model_validate({role: {"model": name}})), [])[role]
    assert isinstance(device, ScpiDevice)
    lines = filter(None, map(_line, device.table))
    return sorted(lines, key=lambda line: line.replace("[", "").replace("]", "").upper())
