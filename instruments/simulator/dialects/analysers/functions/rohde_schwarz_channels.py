"""R&S measurement channels: named spectrum analysers in one instrument, each with settings and traces."""

from collections.abc import Sequence
from typing import Any

from instruments.simulator.dialects.analysers.analyser import Analyser
from instruments.simulator.dialects.analysers.trace_memory import TraceMemory
from instruments.simulator.scpi.commands import Action, Command, Event
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.values import TEXT, exactly, is_keyword, only

_FIRST = "Spectrum"
_MOST = 10

Shelved = tuple[dict[str, Any], dict[int, TraceMemory]]


def _require_spectrum_type(text: str) -> None:
    if not is_keyword(text.strip("'\""), "SANalyzer"):
        raise ScpiError(-224, f"{text}: only SANALYZER is simulated")


class Channels:
    def __init__(self, analyser: Analyser) -> None:
        self._analyser = analyser

    @property
    def _all(self) -> dict[str, Shelved | None]:
        """The selected one has nothing shelved. They are among the settings, so that preset removes them."""
        return self._analyser.settings.setdefault("channels", {_FIRST: None})  # type: ignore[no-any-return]

    @property
    def _selected(self) -> str:
        return next(name for name, shelved in self._all.items() if shelved is None)

    def _find(self, name: str) -> str | None:
        return next((known for known in self._all if known.lower() == name.lower()), None)

    def _existing(self, text: str) -> str:
        if (name := self._find(TEXT.parse(text))) is None:
            raise ScpiError(-224, f"no channel {text}")
        return name

    def _unused(self, text: str) -> str:
        name = TEXT.parse(text)
        if not name or self._find(name):
            raise ScpiError(-224, f"the name {text} is empty or taken")
        return name

    def _switch_to(self, name: str) -> None:
        """A new channel starts from preset."""
        analyser, channels = self._analyser, self._all
        if name == self._selected:
            return
        analyser.abort()
        lasting, data_format = analyser.lasting_settings, analyser.data_format
        wanted = channels.get(name)
        channels[self._selected] = (analyser.settings, dict(analyser.traces))
        channels[name] = None
        analyser.preset()
        if wanted:
            analyser.settings = wanted[0] | lasting
            analyser.traces.update(wanted[1])
        analyser.settings["channels"], analyser.data_format = channels, data_format
        analyser.couple()

    def _select(self, parameters: Sequence[str]) -> None:
        text = only(parameters)
        if name := self._find(TEXT.parse(text) if text.startswith(("'", '"')) else text):
            self._switch_to(name)
        else:
            _require_spectrum_type(text)

    def _create(self, parameters: Sequence[str]) -> None:
        channel_type, text = exactly(2, parameters)
        _require_spectrum_type(channel_type)
        if len(self._all) == _MOST:
            raise ScpiError(-221, f"there are {_MOST} channels already")
        self._switch_to(self._unused(text))

    def _rename(self, parameters: Sequence[str]) -> None:
        old_text, new_text = exactly(2, parameters)
        old, new = self._existing(old_text), self._unused(new_text)
        self._analyser.settings["channels"] = {
            new if name == old else name: held for name, held in self._all.items()
        }

    def _delete(self, parameters: Sequence[str]) -> None:
        name = self._existing(only(parameters))
        others = [other for other in self._all if other != name]
        if not others:
            self._analyser.preset()
            return
        if name == self._selected:
            self._switch_to(others[0])
        del self._all[name]

    def _list(self) -> list[str]:
        return [self._analyser.quoted(text) for name in self._all for text in ("SANALYZER", name)]

    def commands(self) -> list[Command]:
        return [
            Action("INSTrument:[SELect]", self._select, lambda _: "SAN"),
            Event("INSTrument:LIST", ask=self._list),
            Action("INSTrument:CREate:[NEW]", self._create),
            Action("INSTrument:REName", self._rename),
            Action("INSTrument:DELete", self._delete),
        ]
