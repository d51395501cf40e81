"""A SCPI instrument: the parser, the settings, the error queue and the status registers."""

from abc import abstractmethod
from collections import deque
from collections.abc import Sequence
from typing import Any

from instruments.simulator.device import COMMAND_S, Conversation, Device
from instruments.simulator.faults import Faults
from instruments.simulator.physics.world import World
from instruments.simulator.scenario.faults import FaultKind
from instruments.simulator.scenario.quirks import Quirk
from instruments.simulator.scpi.commands import Action, Command, Event, Property, Setting, suffixed
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.quirks import Quirks
from instruments.simulator.scpi.syntax import Unit, parse_message
from instruments.simulator.scpi.tree import forms, tree_of
from instruments.simulator.scpi.values import Choice, Kind, Number, Text, is_keyword, only

_QUEUE_LENGTH = 32
_OPERATION_COMPLETE, _POWER_ON = 1, 128
_BYTE = Number(0, 255, step=1)


class Blocked(Exception):
    """The command has to wait for an operation that has not finished. `rest` is what is left of it."""

    def __init__(self, rest: Unit | None = None) -> None:
        self.rest = rest


class ScpiDevice(Device):
    no_error = '0,"No error"'
    clips_to_range = False  # otherwise a value out of range is refused
    max_suffix = 1
    preset_s = 0.1
    left_on_commands: Sequence[str] = ()
    front_panel_commands: Sequence[str] = ()

    def __init__(self, world: World, faults: Faults, left_on: bool = False) -> None:
        super().__init__(world, faults)
        self._commands = [*self._common_commands(), *self.commands()]
        self._tree = tree_of(tuple(command.pattern for command in self._commands))
        self._quirks = Quirks(self._tree)
        self._settings = [command for command in self._commands if isinstance(command, Setting)]
        self.settings: dict[str, Any] = {setting.name: setting.default for setting in self._settings}
        self._other_defaults = {
            setting.name: setting.default if setting.others is None else setting.others
            for setting in self._settings
        }
        self.errors: deque[ScpiError] = deque()
        self._events = 0
        self._awaiting_completion = False
        self.preset()
        if left_on:
            self.by_hand(";:".join(self.left_on_commands))
            self.report(ScpiError(-113, "LEFT:OVER"))

    @abstractmethod
    def identity(self) -> str: ...

    @abstractmethod
    def commands(self) -> list[Command]:
        """The dialect's table. A later row replaces an earlier one with the same header."""

    @property
    def table(self) -> list[Command]:
        """The rows that no later row replaces."""
        return list({command.pattern: command for command in self._commands}.values())

    def setting(self, name: str, suffix: int) -> Any:
        """The value for one trace or window."""
        if suffix == 1:
            return self.settings[name]
        return self.settings.get(suffixed(name, suffix), self._other_defaults[name])

    def take_on(self, quirks: Sequence[Quirk]) -> None:
        self._quirks = Quirks(self._tree, quirks)

    def in_order(self, units: list[Unit | ScpiError]) -> list[Unit | ScpiError]:
        """The commands of one message, as they are carried out."""
        return units

    def couple(self) -> None:
        """Bring dependent settings into line after any change."""

    def busy(self) -> bool:
        return False

    def completion_query_waits(self) -> bool:
        return self.busy()

    def format_number(self, value: float) -> str:
        return f"{value:.13g}"

    def format_choice(self, mnemonic: str) -> str:
        return forms(mnemonic)[0]

    @property
    def lasting_settings(self) -> dict[str, Any]:
        """Those that survive preset."""
        return {
            setting.name: self.settings[setting.name] for setting in self._settings if setting.survives_preset
        }

    def preset(self) -> None:
        self.settings = {setting.name: setting.default for setting in self._settings} | self.lasting_settings
        self._awaiting_completion = False
        self.couple()

    def power_on(self) -> None:
        self.preset()
        self.clear_status()
        self._events = _POWER_ON
        self.socket_hung = False

    def clear_status(self) -> None:
        self.errors.clear()
        self._events = 0
        self._awaiting_completion = False

    def report(self, error: ScpiError) -> None:
        self._events |= error.event_bit
        if len(self.errors) < _QUEUE_LENGTH:
            self.errors.append(error)
        else:
            self.errors[-1] = ScpiError(-350)

    def note_unread_reply(self) -> None:
        self.report(ScpiError(-410))

    def by_hand(self, message: str) -> None:
        """Change settings as a person at the front panel would: at no cost, and leaving no error."""
        clock_s = self.world.clock_s
        for unit in parse_message(message):
            try:
                if isinstance(unit, Unit):
                    self.execute(unit)
            except (ScpiError, Blocked):
                continue
        self.world.clock_s = clock_s

    def respond(self, message: str, conversation: Conversation) -> list[bytes]:
        if fault := self.faults.strikes(FaultKind.FRONT_PANEL):
            choices = [fault.command] if fault.command else self.front_panel_commands
            drawn = self.world.random(f"panel {self.faults.messages}").integers(len(choices))
            self.by_hand(choices[int(drawn)])
        conversation.waiting.extend([*self.in_order(parse_message(message)), None])
        return self._carry_on(conversation)

    def resume(self, conversation: Conversation) -> list[bytes]:
        return [] if self.busy() else self._carry_on(conversation)

    def _carry_on(self, conversation: Conversation) -> list[bytes]:
        waiting, replies = conversation.waiting, []
        while waiting:
            if waiting[0] is not None:
                try:
                    self._carry_out(waiting[0], conversation.answers)
                except Blocked as blocked:
                    waiting[0] = blocked.rest or waiting[0]
                    break
            elif conversation.answers:
                replies.append(b";".join(conversation.answers))
                conversation.answers.clear()
            waiting.popleft()
        return replies

    def _carry_out(self, unit: Unit | ScpiError, answers: list[bytes]) -> None:
        self.world.clock_s += COMMAND_S
        try:
            if isinstance(unit, ScpiError):
                raise unit
            if unit.parameters and not unit.query and self.faults.strikes(FaultKind.REJECTED_COMMAND):
                raise ScpiError(-240, unit.header)
            unit = self._quirks.heard(unit)
            if self._quirks.withholds_reply(unit):
                return
            answer = self.execute(unit)
        except ScpiError as error:
            self._refuse(unit, error)
            return
        if unit.query:
            answers.append(self._quirks.reply(unit, self._encode(answer)))
        else:
            self.check_exposure()

    def _refuse(self, unit: Unit | ScpiError, error: ScpiError) -> None:
        self.report(error)
        self.note_refusal(str(unit) if isinstance(unit, Unit) else unit.detail, str(error))

    def _encode(self, answer: object) -> bytes:
        if isinstance(answer, bytes):
            return answer
        if isinstance(answer, float):
            return self.format_number(answer).encode()
        if isinstance(answer, list):
            return b",".join(map(self._encode, answer))
        return str(int(answer) if isinstance(answer, bool) else answer).encode("latin-1", "replace")

    def execute(self, unit: Unit) -> object:
        index, suffix = self._tree.find(unit.header)
        command = self._commands[index]
        if isinstance(command, Setting) and command.shared:
            suffix = 1
        if not 1 <= suffix <= (self.max_suffix if isinstance(command, Setting) else command.count or 1):
            raise ScpiError(-114, unit.header)
        if isinstance(command, Setting):
            if unit.query:
                return self._read(command.kind, self.setting(command.name, suffix), unit.parameters)
            self._write(command, suffix, unit)
            return None
        if isinstance(command, Property):
            if unit.query:
                return self._read(command.kind, command.get(suffix), unit.parameters)
            return command.set(suffix, self.accepted(command.kind, only(unit.parameters), unit))
        function = command.ask if unit.query else command.do
        if function is None:
            raise ScpiError(-113, unit.header + "?" * unit.query)
        number = (suffix,) if command.count else ()
        if isinstance(command, Action):
            return function(*number, unit.parameters)
        if unit.parameters:
            raise ScpiError(-108, unit.header)
        return function(*number)

    def _read(self, kind: Kind, value: Any, parameters: Sequence[str]) -> object:
        if parameters:
            limit = only(parameters)
            if not isinstance(kind, Number) or not (
                is_keyword(limit, "MINimum") or is_keyword(limit, "MAXimum")
            ):
                raise ScpiError(-108, limit)
            value = kind.parse(limit)
        if isinstance(kind, Number):
            is_count = not kind.unit and (kind.step == 1 or kind.allowed)
            return int(value) if is_count or kind.reads_back_whole else float(value)
        if isinstance(kind, Choice):
            return self.format_choice(kind.mnemonic(value))
        return self.quoted(value) if isinstance(kind, Text) else value

    def quoted(self, text: str) -> str:
        return '"' + text.replace('"', '""') + '"'

    def accepted(self, kind: Kind, text: str, unit: Unit | None = None) -> Any:
        """The value that a parameter sets. Without its command, a number out of range is never clipped."""
        if not isinstance(kind, Number):
            return kind.parse(text)
        value = kind.parse(text)
        if not kind.low <= value <= kind.high:
            if not (self.clips_to_range and unit):
                raise ScpiError(-222, text)
            self._refuse(unit, ScpiError(-222, "value clipped to its limit"))
        return kind.fit(self._quirks.value(unit, value) if unit else value)

    def _write(self, setting: Setting, suffix: int, unit: Unit) -> None:
        text = only(unit.parameters)
        if isinstance(setting.kind, Number) and is_keyword(text, "DEFault"):
            text = str(setting.default)
        value = self.accepted(setting.kind, text, unit)
        if setting.check:
            setting.check(value)
        self.settings[suffixed(setting.name, suffix)] = value
        for name, implied in (setting.also or {}).items():
            self.settings[suffixed(name, suffix)] = implied
        if setting.then_for:
            setting.then_for(suffix)
        if suffix == 1:
            if setting.then:
                setting.then()
            self.couple()

    def _common_commands(self) -> list[Command]:
        return [
            Event("*IDN", ask=self.identity),
            Event("*RST", self.timed_preset),
            Event("*CLS", self.clear_status),
            Event("*OPC", self._flag_completion, self._confirm_completion),
            Event("*WAI", self.wait),
            Event("*ESR", ask=self._take_events),
            Event("*STB", ask=self.status_byte),
            Event("*TST", ask=lambda: 0),
            Event("*OPT", ask=self.options),
            Setting("*ESE", "event_enable", _BYTE, 0, survives_preset=True),
            Setting("*SRE", "service_enable", _BYTE, 0, survives_preset=True),
            Event("SYSTem:PRESet", self.timed_preset),
            Event("SYSTem:ERRor:[NEXT]", ask=self.next_error),
            Event("SYSTem:VERSion", ask=lambda: "1999.0"),
            Event("STATus:PRESet", lambda: None),
        ]

    def options(self) -> str:
        return "0"

    def timed_preset(self) -> None:
        self.world.clock_s += self.preset_s
        self.preset()

    def next_error(self) -> str:
        if not self.errors:
            return self.no_error
        error = self.errors.popleft()
        return f'{error.code},"{error.text}"'

    def all_errors(self) -> str:
        return ",".join([self.next_error() for _ in range(max(len(self.errors), 1))])

    def _flag_completion(self) -> None:
        self._awaiting_completion = True

    def wait(self) -> None:
        if self.busy():
            raise Blocked

    def _confirm_completion(self) -> int:
        if self.completion_query_waits():
            raise Blocked
        return 1

    def _present_events(self) -> int:
        if self._awaiting_completion and not self.busy():
            self._awaiting_completion = False
            self._events |= _OPERATION_COMPLETE
        return self._events

    def _take_events(self) -> int:
        events, self._events = self._present_events(), 0
        return events

    def status_byte(self) -> int:
        summary = 4 * bool(self.errors) + 32 * bool(
            self._present_events() & int(self.settings["event_enable"])
        )
        return summary + 64 * bool(summary & int(self.settings["service_enable"]))
