"""The standing reading of every window of a segment, from all the traces that reach it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from bench.evaluation.evidence import Evidence, stitched
from bench.evaluation.readings import ALLOWED_SIGMAS, Readings, Source, Why, read_windows
from bench.evaluation.spectrum import SLACK_HZ, to_mw
from bench.masks.mask import Windows
from bench.ranges import Range, merged, overlap, without
from bench.record.record import Record
from bench.rf.trace import Floats


@dataclass(frozen=True, eq=False)
class Profile:
    windows: Windows
    centre_hz: Floats
    limit_dbm: Floats
    readings: Readings
    sources: list[Source]

    def source(self, index: int) -> Source | None:
        number = self.readings.source[index]
        return self.sources[number] if number >= 0 else None

    @property
    def is_swept(self) -> bool:
        """False for a saved sphere, whose holes no sweep would fill."""
        return all(source.evidence.has_frequencies for source in self.sources)

    def uncovered(self) -> list[Range]:
        """The parts of the segment that no trace able to pass covers."""
        width_hz = self.windows.width_hz
        covered = [
            run
            for source in self.sources
            if not source.evidence.proof(width_hz).no_pass
            for run in source.evidence.spectrum.covered_ranges(2 * source.evidence.spectrum.rbw_hz)
        ]
        left = without(self.windows.segment.range_hz, merged(covered, SLACK_HZ))
        return [part for part in left if part[1] - part[0] > SLACK_HZ]


def _reaching(evidence: Iterable[Evidence], windows: Windows) -> list[Evidence]:
    return [one for one in evidence if overlap(one.spectrum.extent_hz, windows.reach_hz)]


def centres_for(evidence: Iterable[Evidence], windows: Windows) -> Floats:
    """The window slides from point to point of every trace, and to both ends of its travel."""
    first_hz, last_hz = windows.centres_hz
    parts = [np.array([first_hz, last_hz])]
    for one in _reaching(evidence, windows):
        points_hz = one.spectrum.frequency_hz
        inside = slice(*np.searchsorted(points_hz, [first_hz, last_hz]))
        parts.append(points_hz[inside])
    centre_hz = np.sort(np.concatenate(parts), kind="stable")
    return np.asarray(centre_hz[np.concatenate([[True], np.diff(centre_hz) > 0])])


def profile_of(
    record: Record, evidence: Sequence[Evidence], windows: Windows, centre_hz: Floats, share_db: float = 0.0
) -> Profile:
    """`share_db` lowers the limit to one port's share of it, when ports are summed."""
    limit_dbm = windows.segment.limit_at(centre_hz) - share_db - windows.shortfall_db
    reaching = _reaching(evidence, windows)
    steps = [one for one in reaching if one.role == "step"] if record.header.live else None
    standing, sources = Readings.none(len(centre_hz)), list[Source]()
    seen_over_mw = np.zeros(len(centre_hz))

    def take(one: Evidence, last_resort: bool = False) -> None:
        if source := read_windows(record.setup, one, steps, windows, (centre_hz, limit_dbm)):
            source.readings.source[:] = len(sources)
            if last_resort:
                source.readings.merit[standing.can_pass[source.place]] = -1
            else:
                seen_over_mw[source.place] = np.fmax(seen_over_mw[source.place], source.seen_over_mw)
            standing.absorb(source.readings, source.place)
            sources.append(source)

    for one in reaching:
        if one.role == "emission":
            take(one)
    if not standing.can_pass.all() and (joined := stitched(reaching, windows.reach_hz, windows.width_hz)):
        take(joined, last_resort=True)

    # What one trace saw over the limit is not undone by another that did not see it.
    unsteady = standing.can_pass & (
        seen_over_mw > standing.level_mw * to_mw(ALLOWED_SIGMAS * standing.scatter_db)
    )
    standing.can_pass[unsteady], standing.why[unsteady] = False, Why.UNSTEADY
    return Profile(windows, centre_hz, limit_dbm, standing, sources)
