"""Positioner controllers, which do not speak SCPI. Each axis has a controller of its own."""

import re
from abc import abstractmethod

from instruments.simulator.device import COMMAND_S, Conversation, Device
from instruments.simulator.faults import Faults
from instruments.simulator.physics.axis import Axis
from instruments.simulator.physics.world import World
from instruments.simulator.scenario.faults import FaultKind

_ANGLE = r"[+-]?\d{1,4}(?:\.\d*)?"
_STUCK, _HARD_LIMIT = 4, 32


class Controller(Device):
    def __init__(self, world: World, faults: Faults, axis: Axis, address: str | None) -> None:
        super().__init__(world, faults)
        self.axis = axis
        self.address = address.upper() if address else None
        self.power_on()

    @abstractmethod
    def answer(self, command: str) -> str | None: ...

    def power_on(self) -> None:
        self.axis.stop()

    def respond(self, message: str, conversation: Conversation) -> list[bytes]:
        commands = [" ".join(part.upper().split()) for part in message.strip("\0").split(";") if part.strip()]
        self.world.clock_s += COMMAND_S * len(commands)
        return [reply.encode() for reply in map(self.answer, commands) if reply is not None]

    def seek(self, position_deg: float) -> bool:
        if not self.axis.allows(position_deg):
            return False
        self.axis.seek(position_deg, jams=bool(self.faults.strikes(FaultKind.STUCK_AXIS)))
        return True


class Ets2090(Controller):
    """Commands get no reply, and one that is refused shows only in *ESR?."""

    identity = "ETS-Lindgren,2090-TT,100006,REV 3.11 SIMULATED"

    def power_on(self) -> None:
        super().power_on()
        self.decimals = 0
        self.events = 0

    def answer(self, command: str) -> str | None:
        if command.endswith("?"):
            reply = self.query(command[:-1])
            self.events |= 32 * (reply is None)
            return reply
        self.events |= 16 * (not self.obey(command))
        return None

    def query(self, name: str) -> str | None:
        axis = self.axis
        angles_deg = {"CP": axis.position_deg, "LL": axis.lower_deg, "UL": axis.upper_deg}
        angles_deg |= {"CL": axis.lower_deg, "WL": axis.upper_deg}
        if name in angles_deg:
            return f"{angles_deg[name]:.{self.decimals}f}"
        match name:
            case "*IDN":
                return self.identity
            case "*OPC":
                return "0" if axis.poll() else "1"
            case "*ESR":
                events, self.events = self.events, 0
                return str(events)
            case "ERR":
                bits = _STUCK * axis.jammed + _HARD_LIMIT * axis.at_hard_limit
                axis.jammed = axis.at_hard_limit = False
                return str(bits)
        return None

    def obey(self, command: str) -> bool:
        if match := re.fullmatch(rf"(SK[NP]?|CP|LL|UL|CL|WL) ?({_ANGLE})", command):
            return self._obey_with_angle(match[1], float(match[2]))
        if command == "ST":
            self.axis.stop()
        elif command in ("N1", "N2"):
            self.decimals = int(command == "N2")
        elif command == "*CLS":
            self.events = 0
        else:
            return bool(re.fullmatch(r"S ?[1-8]", command))
        return True

    def _obey_with_angle(self, verb: str, angle_deg: float) -> bool:
        axis = self.axis
        if verb == "CP":
            axis.relabel(angle_deg)
        elif verb in ("LL", "CL"):
            axis.lower_deg = angle_deg
        elif verb in ("UL", "WL"):
            axis.upper_deg = angle_deg
        else:
            wrong_way = angle_deg > axis.position_deg if verb == "SKN" else angle_deg < axis.position_deg
            refused = axis.jammed or axis.at_hard_limit or (verb != "SK" and wrong_way)
            return not refused and self.seek(angle_deg)
        return True


class EmCenter(Ets2090):
    """The same verbs behind a slot and device prefix, and every command is answered."""

    identity = "ETS-Lindgren, EMControl 7006-001, 1.5.0 SIMULATED"

    def power_on(self) -> None:
        super().power_on()
        self.decimals = 1

    def answer(self, command: str) -> str | None:
        if command == "*IDN?":
            return "ETS-Lindgren, EMCenter 7000-001, 4.3.4 SIMULATED"
        match = re.fullmatch(r"([1-7][AB]):? ?(.+)", command)
        if not match or self.address not in (None, match[1]):
            return "ERROR 1"
        if match[2].endswith("?"):
            return self.query(match[2][:-1]) or "ERROR 1"
        return "OK" if self.obey(match[2]) else "ERROR 2"


class Innco(Controller):
    """A value is loaded, then stored by the word that follows. Every line is answered."""

    identity = "innco systems,CO3000,100006,1.02.62 SIMULATED"

    def power_on(self) -> None:
        super().power_on()
        self._selected = False
        self._loaded: float | None = None
        self._target_deg: float | None = None

    def answer(self, command: str) -> str | None:
        if command == "*IDN?":
            return self.identity
        reply = "E - S"
        for step in re.findall(r"LD \S+ \S+|\S+", command):
            reply = self._load(*step.split()[1:]) if step.startswith("LD ") else self._word(step)
            if reply.startswith("E"):
                break
        return reply

    def _load(self, value: str, unit: str) -> str:
        if unit == "DV":
            is_table = bool(re.fullmatch(r"(D[A-Z])?[1-9]\d?", value))
            self._selected = value == self.address if self.address else is_table
            return "1" if self._selected else "E - D"
        if unit not in ("DG", "SF", "SP") or not re.fullmatch(_ANGLE, value):
            return "E - S"
        if unit == "DG":
            self._loaded = float(value)
        return value if self._selected else "E - D"

    def _word(self, word: str) -> str:
        axis = self.axis
        if word == "ST":
            axis.stop()
            return "1"
        if not self._selected:
            return "E - D"
        angles_deg = {
            "CP": axis.position_deg,
            "RP": axis.position_deg,
            "CL": axis.lower_deg,
            "WL": axis.upper_deg,
        }
        if word in angles_deg:
            return f"{angles_deg[word]:.1f}"
        if word == "BU":
            return str(int(axis.poll()))
        if word == "NP":
            self._target_deg = (
                self._loaded if self._loaded is not None and axis.allows(self._loaded) else None
            )
            return "E - V" if self._target_deg is None else "1"
        if word == "GO":
            return "1" if self._target_deg is not None and self.seek(self._target_deg) else "E - V"
        return "E - S"


class Maturo(Innco):
    """Only queries are answered, with NUL at the end. The busy flag rises a little after a move starts."""

    identity = "maturo,NCD,100006,1.0 SIMULATED"
    terminator = b"\0"
    _starting = False

    def answer(self, command: str) -> str | None:
        reply = super().answer(command)
        return reply if command in ("*IDN?", "BU", "CP", "RP", "CL", "WL") else None

    def seek(self, position_deg: float) -> bool:
        self._starting = super().seek(position_deg)
        return self._starting

    def _word(self, word: str) -> str:
        if word == "BU" and self._starting:
            self._starting = False
            return "0"
        return super()._word(word)
