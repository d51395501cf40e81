"""The RF switch, and the transmitter's control port. Their commands are our own."""

from collections.abc import Sequence

from instruments.simulator.scenario.transmitter import MAX_PORTS
from instruments.simulator.scpi.commands import Action, Command, Event
from instruments.simulator.scpi.device import ScpiDevice
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import FLAG, TEXT, Choice, Number, only

_POLARISATIONS = Choice({"THETa": "theta", "PHI": "phi"})


def _name(parameters: Sequence[str]) -> str:
    text = only(parameters)
    return TEXT.parse(text) if text[:1] in ("'", '"') else text


class Switch(ScpiDevice):
    @property
    def front_panel_commands(self) -> Sequence[str]:  # type: ignore[override]
        others = [name for name in self.world.scenario.paths if name != self.world.path]
        return [f"ROUT:PATH {self.quoted(name)}" for name in others or [self.world.path]]

    def identity(self) -> str:
        return "bembench,RF switch,100004,1.0 SIMULATED"

    def preset(self) -> None:
        super().preset()
        self.world.select_path(next(iter(self.world.scenario.paths)))
        self.world.polarisation = "theta"

    def _select(self, parameters: Sequence[str]) -> None:
        name = _name(parameters)
        if name not in self.world.scenario.paths:
            raise ScpiError(-224, f"no path {name}")
        self.world.select_path(name)

    def _polarise(self, parameters: Sequence[str]) -> None:
        self.world.polarisation = _POLARISATIONS.parse(only(parameters))

    def commands(self) -> list[Command]:
        return [
            Action("ROUTe:PATH", self._select, lambda _: self.quoted(self.world.path)),
            Action(
                "ROUTe:POLarisation|POLarization", self._polarise, lambda _: self.world.polarisation.upper()
            ),
        ]


class TransmitterControl(ScpiDevice):
    front_panel_commands = ("OUTP OFF",)

    def identity(self) -> str:
        return "bembench,Transmitter,100005,1.0 SIMULATED"

    def power_on(self) -> None:
        super().power_on()
        self._reset()

    def _reset(self) -> None:
        """The port stays as it is, because it stands for a cable."""
        self.world.keyed, self.world.condition = False, ""

    def _key(self, parameters: Sequence[str]) -> None:
        self.world.keyed = FLAG.parse(only(parameters))

    def _select_port(self, parameters: Sequence[str]) -> None:
        port = Number(1, MAX_PORTS).parse(only(parameters))
        if port not in range(1, MAX_PORTS + 1):
            raise ScpiError(-222, parameters[0])
        self.world.port = int(port)

    def _select_condition(self, parameters: Sequence[str]) -> None:
        self.world.condition = _name(parameters)

    def commands(self) -> list[Command]:
        return [
            Event("*RST", self._reset),
            Event("SYSTem:PRESet", self._reset),
            Action("OUTPut:[STATe]", self._key, lambda _: self.world.keyed),
            Action("PORT", self._select_port, lambda _: self.world.port),
            Action("CONDition", self._select_condition, lambda _: self.quoted(self.world.condition)),
        ]
