"""Cells that carry their own unit, such as '2640 MHz' and '-61.2dBm'."""

import re
from functools import lru_cache

from bench.files.tables.columns import FREQUENCY_UNITS_HZ, Column

FREQUENCY_UNIT = r"(?i:[kmg]?hz)"
ANGLE_UNIT = r"(?i:deg|°)"
UNIT = rf"(?:{FREQUENCY_UNIT}|{ANGLE_UNIT}|(?i:db[a-z]{{0,3}}(?:/\w{{1,5}})?|[munp]?[wv]))"

_WITH_UNIT = re.compile(rf"([-+]?[.,]?\d[\d.,'’ ]*?(?:[eE][-+]?\d+)?) ?({UNIT})")


def split_unit(cell: str) -> tuple[str, str]:
    """The number and its unit as written, or else the whole cell and no unit."""
    found = _WITH_UNIT.fullmatch(cell) if cell[-1:] > "9" and len(cell) < 60 else None
    return (found[1], found[2]) if found else (cell, "")


def scale_to(column: Column | None, written: str) -> float:
    """What brings a cell in the unit `written` to its column's. Raises ValueError with the cause."""
    if not written:
        if column and column.unit_in_cells:
            raise ValueError(f"a cell under '{column.heading}' has no unit, but others have")
        return 1.0
    unit, wanted = _unit(written), column.unit if column else None
    if unit in FREQUENCY_UNITS_HZ and wanted in FREQUENCY_UNITS_HZ:
        return FREQUENCY_UNITS_HZ[unit] / FREQUENCY_UNITS_HZ[wanted]
    if unit is None or unit != wanted:
        raise ValueError(f"a cell is in {written}, which is not the unit of its column")
    return 1.0


@lru_cache(maxsize=64)
def _unit(written: str) -> str | None:
    return Column.headed(0, f"value ({written})").unit
