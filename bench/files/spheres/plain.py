"""A sphere as a table of theta, phi and level."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bench.files.spheres.sphere_file import Quantity, SphereFile, power_sum_db, sphere_from
from bench.files.tables.columns import Column
from bench.files.tables.data_file import DataFile
from bench.files.tables.points import check_frequencies
from bench.files.tables.table import Table, find_table
from bench.messages import note, warning
from bench.rf.trace import Floats

_HEADINGS = "Head the columns theta_deg, phi_deg, and eirp_dbm or both eirp_theta_dbm and eirp_phi_dbm."
_QUANTITIES: dict[str, Quantity] = {"dbm": "eirp_dbm", "dbi": "gain_dbi", "db": "gain_dbi"}
_FILLER_DB = -900.0
_AGREEMENT_DB = 0.5
_WORTH_COMPARING_DB = 40.0  # below the peak


def has_angles(columns: Sequence[Column]) -> bool:
    return bool(angle_columns(columns, "theta") and angle_columns(columns, "phi"))


def read_plain(data_file: DataFile) -> SphereFile:
    table = find_table(data_file, has_angles)
    if table is None:
        raise data_file.error(
            "this is no NEC, CST, HFSS or Feko pattern, and no table headed with theta and phi", _HEADINGS
        )
    angles = angle_columns(table.columns, "theta") + angle_columns(table.columns, "phi")
    quantity, totals, parts = _level_columns(table)
    if len(angles) > 2:
        raise data_file.error("several columns hold the same angle", _HEADINGS, table.heading_line)
    wanted = angles + totals + parts + [column for column in table.columns if column.is_frequency][:1]
    values = dict(zip(wanted, table.numbers(wanted), strict=True))
    theta_deg, phi_deg = (
        np.degrees(values[column]) if column.unit == "rad" else values[column] for column in angles
    )
    parts_db = (values[parts[0]], values[parts[1]]) if parts else None
    total_db = _total_db(table, [values[column] for column in totals], parts_db)
    # -999 is a null to a simulator and 'not measured' to a chamber. Only at a pole can it do no harm.
    with np.errstate(invalid="ignore"):
        filler = np.isfinite(total_db) & (total_db < _FILLER_DB) & (theta_deg % 180 != 0)
    total_db = np.where(filler, np.nan, total_db)
    sphere = sphere_from(data_file, "plain table", quantity, (theta_deg, phi_deg), total_db, parts_db)
    holes = int(np.isnan(total_db).sum())
    findings = [warning("file-filler", points=holes)] if holes else []
    if (level := (totals + parts)[0]).unit == "db":
        findings.append(note("file-gain-taken-as-dbi", heading=level.heading))
    return replace(
        sphere,
        frequency_hz=_one_frequency_hz(table, values[wanted[-1]]) if wanted[-1].is_frequency else None,
        findings=tuple(findings),
    )


def angle_columns(columns: Sequence[Column], name: str) -> list[Column]:
    names = {name, "deg", "degree", "degrees", "rad", "angle", "in", "/"}
    return [column for column in columns if name in column.words and column.words <= names]


def _level_columns(table: Table) -> tuple[Quantity, list[Column], list[Column]]:
    """The column of the total, if any, and those of the two polarisations, if both."""
    for unit, quantity in _QUANTITIES.items():
        levels = [
            column
            for column in table.columns
            if column.unit == unit and not column.says("limit", "erp", "directivity")
        ]
        levels = [column for column in levels if unit != "db" or column.says("gain")]
        theta, phi = ([column for column in levels if column.says(name)] for name in ("theta", "phi"))
        totals = [column for column in levels if column not in theta + phi]
        parts = theta + phi if len(theta) == len(phi) == 1 and theta != phi else []
        # A lone column under another name may be one polarisation, or a reading before correction.
        names = {"eirp", "gain", "total", "realized", "realised", "abs", "in", "/", unit}
        totals = [column for column in totals if column.words <= names]
        if len(totals) == 1 or (parts and not totals):
            return quantity, totals, parts
    raise table.data_file.error(
        f"the headings {table.headings} give neither one total nor both polarisations",
        _HEADINGS,
        table.heading_line,
    )


def _total_db(table: Table, totals_db: list[Floats], parts_db: tuple[Floats, Floats] | None) -> Floats:
    if parts_db is None:
        return totals_db[0]
    sum_db = power_sum_db(*parts_db)
    if not totals_db:
        return sum_db
    greater_db = np.maximum(sum_db, totals_db[0])
    strong = np.isfinite(greater_db) & (greater_db > np.fmax.reduce(greater_db) - _WORTH_COMPARING_DB)
    if (np.abs(sum_db[strong] - totals_db[0][strong]) > _AGREEMENT_DB).any():
        raise table.data_file.error(
            "the total is not the sum of the two polarisations",
            "Correct the table, or keep only the columns that are right.",
            table.heading_line,
        )
    return np.where(np.isnan(sum_db), np.nan, totals_db[0])


def _one_frequency_hz(table: Table, frequency_hz: Floats) -> float | None:
    stated_hz = np.unique(frequency_hz[~np.isnan(frequency_hz)])
    check_frequencies(table.data_file, stated_hz)
    if len(stated_hz) > 1:
        raise table.data_file.error(
            "the table holds several frequencies",
            "Keep the rows of one frequency in a file.",
            table.heading_line,
        )
    return float(stated_hz[0]) if len(stated_hz) else None
