"""A status register with a condition part and a latched event part."""

from collections.abc import Callable

from instruments.simulator.scpi.commands import Command, Event, Setting
from instruments.simulator.scpi.values import Number

_MASK = Number(0, 65535, step=1)


class Register:
    def __init__(self, pattern: str, condition: Callable[[], int]) -> None:
        self._pattern = pattern
        self._condition = condition
        self._last = 0
        self.latched = 0

    def sample(self) -> int:
        """Only a bit that rises is latched, so one that stays set is reported once."""
        now = self._condition()
        self.latched |= now & ~self._last
        self._last = now
        return now

    def _take(self) -> int:
        self.sample()
        latched, self.latched = self.latched, 0
        return latched

    def commands(self) -> list[Command]:
        return [
            Event(f"{self._pattern}:CONDition", ask=self.sample),
            Event(f"{self._pattern}:[EVENt]", ask=self._take),
            Setting(f"{self._pattern}:ENABle", f"{self._pattern} enable", _MASK, 0, survives_preset=True),
        ]
