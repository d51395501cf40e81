"""A run's record in memory."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar, cast

from bench.inputs.setup import Setup
from bench.record.entries import (
    Entry,
    Finished,
    FromRecording,
    Header,
    InstrumentUsed,
    MeterReading,
    SavedSphere,
    SetAside,
    Sweep,
    ZeroSpan,
)
from bench.rf.path import RfPath
from bench.rf.trace import Envelope, Floats, Trace

JOURNAL = "journal.jsonl"

Kind = TypeVar("Kind", bound=Entry)
Derived = TypeVar("Derived")


@dataclass(frozen=True, eq=False)
class Record:
    folder: Path
    setup: Setup
    entries: Sequence[Entry]  # in the order in which they happened
    tables: Mapping[str, Floats]  # the raw numbers, by file; one row for each column of the file
    _derived: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    def derived(self, key: Hashable, work_out: Callable[[], Derived]) -> Derived:
        """Work something out only once. A live run judges its growing record many times.

        `key` must name every entry that the result depends on.
        """
        if key not in self._derived:
            self._derived[key] = work_out()
        return cast(Derived, self._derived[key])

    def all(self, kind: type[Kind]) -> list[Kind]:
        """Readings that were set aside are left out."""
        found: list[Kind] = [entry for entry in self.entries if isinstance(entry, kind)]
        if kind not in (Sweep, ZeroSpan):
            return found
        void = {file for entry in self.all(SetAside) for file in entry.files}
        return [entry for entry in found if getattr(entry, "file", None) not in void]

    @property
    def header(self) -> Header:
        return next(entry for entry in self.entries if isinstance(entry, Header))

    @property
    def finished(self) -> Finished | None:
        return next(iter(self.all(Finished)), None)

    @property
    def simulated(self) -> bool:
        return any(instrument.simulated for instrument in self.all(InstrumentUsed))

    def trace(self, sweep: Sweep) -> Trace:
        frequency_hz, level_dbm = self.tables[sweep.file]
        return Trace(frequency_hz, level_dbm, sweep.settings, sweep.overloaded)

    def envelope(self, zero_span: ZeroSpan) -> Envelope:
        time_s, level_dbm = self.tables[zero_span.file]
        return Envelope(time_s, level_dbm, zero_span.overloaded)


def paths_used(record: Record) -> list[RfPath]:
    names = {entry.situation.path for entry in record.entries if isinstance(entry, Sweep | MeterReading)}
    return [path for name, path in record.setup.paths.items() if name in names]


def recordings_in(record: Record) -> list[FromRecording]:
    return [sweep.recording for sweep in record.all(Sweep) if sweep.recording]


def is_over_the_air(record: Record) -> bool:
    return bool(record.all(SavedSphere)) or any(path.radiated for path in paths_used(record))
