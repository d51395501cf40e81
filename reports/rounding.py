"""Printed figures lean against the equipment, so that rounding never makes a result look better."""

import math

# As in the decision rules, this much is arithmetic and not a difference.
_EQUAL_DB = 1e-9


def down(value_db: float) -> float:
    """To 0.01 dB, for margins and limits."""
    return math.floor((value_db + _EQUAL_DB) * 100) / 100


def up(value_db: float) -> float:
    """To 0.01 dB, for levels and uncertainties."""
    return math.ceil((value_db - _EQUAL_DB) * 100) / 100
