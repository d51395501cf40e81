"""Verdicts, and the decision rules of ILAC-G8:09/2019."""

from collections.abc import Iterable
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from bench.inputs.plan import DecisionRule
from bench.rf.trace import Floats

# Equality goes to the better verdict, even after rounding in the arithmetic.
_EQUAL_DB = 1e-9


class Verdict(StrEnum):
    """From best to worst."""

    PASS = "pass"
    CONDITIONAL_PASS = "conditional_pass"
    INCONCLUSIVE = "inconclusive"
    CONDITIONAL_FAIL = "conditional_fail"
    FAIL = "fail"

    @property
    def rank(self) -> int:
        return list(Verdict).index(self)

    @property
    def passes(self) -> bool:
        return self.rank < Verdict.INCONCLUSIVE.rank

    @property
    def fails(self) -> bool:
        return self.rank > Verdict.INCONCLUSIVE.rank


def worst_of(verdicts: Iterable[Verdict | None]) -> Verdict:
    """Where nothing was judged, nothing has passed."""
    return max(filter(None, verdicts), key=lambda verdict: verdict.rank, default=Verdict.INCONCLUSIVE)


def decide(rule: DecisionRule, margin_db: Floats, uncertainty_db: Floats) -> NDArray[np.int_]:
    """The rank of each margin's verdict. An unknown (NaN) margin or uncertainty is inconclusive."""
    margin_db = margin_db + _EQUAL_DB
    guard_db = 0.0 if rule == "simple" else uncertainty_db
    steps = [(margin_db >= guard_db, Verdict.PASS)]
    if rule == "non-binary":
        known = ~np.isnan(uncertainty_db)
        steps += [
            (known & (margin_db >= 0), Verdict.CONDITIONAL_PASS),
            (margin_db >= -uncertainty_db, Verdict.CONDITIONAL_FAIL),
        ]
    steps.append((margin_db < guard_db, Verdict.FAIL))
    return np.select(
        [met for met, _ in steps], [verdict.rank for _, verdict in steps], Verdict.INCONCLUSIVE.rank
    )
