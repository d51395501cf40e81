"""Decide when each of an instrument's faults strikes."""

from collections.abc import Iterable
from dataclasses import dataclass

from instruments.simulator.scenario.faults import Fault, FaultKind


@dataclass(frozen=True)
class FiredFault:
    instrument: str
    kind: FaultKind
    message_number: int
    message: str


class Faults:
    """A fault is armed once `after` messages have passed, and strikes at its next `times` chances."""

    def __init__(self, instrument: str, faults: Iterable[Fault], fired: list[FiredFault]) -> None:
        self._instrument = instrument
        self._faults = [fault for fault in faults if fault.instrument == instrument]
        self._left = [fault.times for fault in self._faults]
        self._fired = fired
        self._message = ""
        self.messages = 0

    def add(self, fault: Fault) -> None:
        self._faults.append(fault.model_copy(update={"after": self.messages + fault.after}))
        self._left.append(fault.times)

    def count(self, message: str) -> None:
        self.messages += 1
        self._message = message

    def armed(self, kind: FaultKind, *, between_messages: bool = False) -> int | None:
        passed = self.messages if between_messages else self.messages - 1
        for index, fault in enumerate(self._faults):
            if fault.kind == kind and passed >= fault.after and self._left[index] > 0:
                return index
        return None

    def strikes(self, kind: FaultKind, *, between_messages: bool = False) -> Fault | None:
        index = self.armed(kind, between_messages=between_messages) if self._faults else None
        if index is None:
            return None
        self._left[index] -= 1
        message = "" if between_messages else self._message
        self._fired.append(FiredFault(self._instrument, kind, self.messages, message))
        return self._faults[index]
