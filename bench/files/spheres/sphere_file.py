"""A sphere's rows as its file has them, with the angles brought into one range."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from bench.files.tables.data_file import DataFile
from bench.messages import Finding
from bench.rf.trace import Floats

NULL_DB = -300.0  # stands for no radiation at all

_HIGHEST_DB = 200.0
_ANGLE_DIGITS = 6

Quantity = Literal["eirp_dbm", "gain_dbi"]


@dataclass(frozen=True, eq=False)
class SphereFile:
    """Flat arrays in the file's order. A direction may come more than once, or not at all."""

    path: Path
    format: str
    quantity: Quantity
    theta_deg: Floats  # 0 to 180
    phi_deg: Floats  # from 0 to below 360
    total_db: Floats
    theta_db: Floats | None = None
    phi_db: Floats | None = None
    frequency_hz: float | None = None
    average_gain: float | None = None  # as NEC states it: linear, and only if over the whole sphere
    radiated_power_w: float | None = None
    accepted_power_w: float | None = None
    stimulated_power_w: float | None = None
    findings: tuple[Finding, ...] = ()


def power_sum_db(first_db: Floats, second_db: Floats) -> Floats:
    nepers = np.log(10) / 10
    with np.errstate(invalid="ignore"):
        return np.asarray(np.logaddexp(first_db * nepers, second_db * nepers) / nepers)


def sphere_from(
    data_file: DataFile,
    format_name: str,
    quantity: Quantity,
    angles_deg: tuple[Floats, Floats],
    total_db: Floats,
    parts_db: tuple[Floats, Floats] | None,
) -> SphereFile:
    """Rows whose total is NaN are holes, and are left out."""
    filled = ~np.isnan(total_db)
    if not filled.any():
        raise data_file.error("the pattern has no values", "Fill in a level for each direction.")
    theta_deg, phi_deg = (angles[filled] for angles in angles_deg)
    if not ((np.abs(theta_deg) <= 360.001) & (np.abs(phi_deg) <= 720.001)).all():
        raise data_file.error(
            "an angle is missing or far out of range", "Give theta and phi in degrees on every row."
        )
    if total_db[filled].max() > _HIGHEST_DB:
        raise data_file.error(
            f"a level of {total_db[filled].max():g} dB is not a measurement",
            "Check the columns and the decimal mark.",
        )
    # Past a pole, theta comes back on the far side.
    theta_deg = np.round(theta_deg, _ANGLE_DIGITS) % 360
    far_side = theta_deg > 180
    theta_db, phi_db = (np.maximum(part[filled], NULL_DB) for part in parts_db) if parts_db else (None, None)
    return SphereFile(
        path=data_file.path,
        format=format_name,
        quantity=quantity,
        theta_deg=np.where(far_side, 360 - theta_deg, theta_deg).round(_ANGLE_DIGITS),
        phi_deg=np.round((phi_deg + 180 * far_side) % 360, _ANGLE_DIGITS) % 360,
        total_db=np.maximum(total_db[filled], NULL_DB),
        theta_db=theta_db,
        phi_db=phi_db,
    )
