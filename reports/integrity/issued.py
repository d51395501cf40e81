"""The result that a record was given on its day, which may have come from an earlier method."""

import json
from dataclasses import dataclass, replace
from typing import Any

from bench.errors import InputError
from bench.evaluation.result import Result
from bench.evaluation.summary import METHOD, RESULT
from bench.evaluation.verdict import Verdict, worst_of
from bench.record.record import Record
from bench.record.storage import DAMAGED, inside

# A record of each format was judged by this method or a later one. Method 1 did not write its number.
_FIRST_METHOD = {1: 1, 2: 2}


@dataclass(frozen=True)
class EarlierResult:
    """Today's method cannot give its figures again, so they are not held against the record."""

    verdict: Verdict
    unrelaxed_verdict: Verdict | None
    segment_verdicts: tuple[Verdict | None, ...]

    @property
    def follows_from_its_segments(self) -> bool:
        return self.verdict == worst_of(self.segment_verdicts)

    def as_issued(self, result: Result) -> Result:
        """Today's result under the verdicts that the earlier certificate bears."""
        return replace(result, verdict=self.verdict, unrelaxed_verdict=self.unrelaxed_verdict)


def stored_summary(record: Record) -> Any:
    """None if it cannot be read."""
    try:
        return json.loads(inside(record.folder, RESULT).read_bytes())
    except (OSError, ValueError, RecursionError):
        return None


def earlier_result(record: Record) -> EarlierResult | None:
    """None if the record has no result, or has one from today's method."""
    stored = stored_summary(record)
    if not isinstance(stored, dict):
        return None
    if stored.get("method", 1) not in range(_FIRST_METHOD.get(record.header.format, METHOD), METHOD):
        return None
    try:
        unrelaxed = stored["without_relaxations"]
        return EarlierResult(
            Verdict(stored["verdict"]),
            Verdict(unrelaxed["verdict"]) if unrelaxed else None,
            tuple(segment["verdict"] and Verdict(segment["verdict"]) for segment in stored["segments"]),
        )
    except (KeyError, TypeError, ValueError):
        raise InputError("is not understood", file=record.folder / RESULT, remedy=DAMAGED) from None
