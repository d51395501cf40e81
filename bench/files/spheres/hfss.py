"""HFSS far-field data (.ffd): a grid of fields, in which phi changes fastest."""

import re
from dataclasses import replace

import numpy as np

from bench.files.spheres.sphere_file import SphereFile, power_sum_db, sphere_from
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, Line
from bench.files.tables.rows import Rows
from bench.messages import warning
from bench.rf.trace import Floats
from bench.units import parse_number

_NUMBER = r"([-+]?\d{1,3}(?:\.\d*)?(?:e[-+]?0*\d)?)"
_AXIS = rf"[\s,;]*+{_NUMBER}[ \t,;]++{_NUMBER}[ \t,;]++(\d{{1,5}})[ \t,;]*+\n"
_FIELDS = r"(?:[-+.\de]++(?:[ \t,;]++|(?=\n))){4}\n"
_GRID = re.compile(rf"{_AXIS}{_AXIS}(?=[\s,;]*+(?:frequenc|{_FIELDS}))", re.IGNORECASE)
_FREQUENCY = re.compile(r"(frequency|frequencies)[\s,;]+([-+.,\de]+?)[\s,;]*", re.IGNORECASE)


def is_hfss(data_file: DataFile) -> bool:
    return bool(_GRID.match(data_file.text))


def read_hfss(data_file: DataFile, near_hz: float) -> SphereFile:
    """The file does not state the power that was fed in, so the fields give directivity."""
    grid = _GRID.match(data_file.text)
    assert grid is not None
    theta_deg, phi_deg = (
        np.linspace(float(grid[at]), float(grid[at + 1]), int(grid[at + 2])) for at in (1, 4)
    )
    patterns = _patterns(data_file, grid.end())
    frequency_hz, rows = min(patterns, key=lambda pattern: abs((pattern[0] or near_hz) - near_hz))
    fields = rows.numbers(range(4), 4)
    if fields.shape[1] != len(theta_deg) * len(phi_deg) or not (np.abs(fields) < 1e100).all():
        raise data_file.error(
            f"the header states {len(theta_deg)} by {len(phi_deg)} samples, but {fields.shape[1]} follow "
            "or some have no value, so the file is cut short or damaged",
            EXPORT_AGAIN,
            rows.first_line,
        )
    parts = fields[0] ** 2 + fields[1] ** 2, fields[2] ** 2 + fields[3] ** 2
    mean = _mean_over_sphere(data_file, theta_deg, phi_deg, parts[0] + parts[1])
    with np.errstate(divide="ignore"):
        parts_db = 10 * np.log10(parts[0] / mean), 10 * np.log10(parts[1] / mean)
    angles_deg = np.repeat(theta_deg, len(phi_deg)), np.tile(phi_deg, len(theta_deg))
    sphere = sphere_from(
        data_file, "HFSS far field", "gain_dbi", angles_deg, power_sum_db(*parts_db), parts_db
    )
    findings = [warning("file-directive-gain")]
    if len(patterns) > 1:
        findings.append(
            warning("file-several-patterns", patterns=len(patterns), frequency_hz=frequency_hz or 0.0)
        )
    return replace(sphere, frequency_hz=frequency_hz, findings=tuple(findings))


def _patterns(data_file: DataFile, start: int) -> list[tuple[float | None, Rows]]:
    patterns: list[tuple[float | None, Rows]] = []
    stated: dict[str, float] = {}
    for part in data_file.parts:
        if isinstance(part, Line):
            found = _FREQUENCY.fullmatch(part.text)
            try:
                stated[found[1].lower() if found else ""] = parse_number(found[2] if found else "")
            except ValueError:
                problem = f"'{part.text[:60]}' is neither a frequency nor a row of fields"
                raise data_file.error(problem, EXPORT_AGAIN, part.number) from None
        elif part.start >= start:
            patterns.append((stated.get("frequency"), part))
        elif data_file.text[start : part.stop].strip("\n\t ,;"):  # the fields follow the grid directly
            patterns.append((None, replace(part, start=start, first_line=data_file.line_at(start))))
    if not patterns or len(patterns) != stated.get("frequencies", 1):
        raise data_file.error("some frequencies have no fields, so the file is cut short", EXPORT_AGAIN)
    return patterns


def _mean_over_sphere(data_file: DataFile, theta_deg: Floats, phi_deg: Floats, intensity: Floats) -> float:
    from scipy.integrate import simpson

    whole, turn_deg = False, 360.0
    if min(len(theta_deg), len(phi_deg)) > 2:
        through_both_poles = bool(np.isclose(np.ptp(theta_deg), 360))
        turn_deg = 180.0 if through_both_poles and np.ptp(phi_deg) < 181 else 360.0
        whole = through_both_poles or bool(np.isclose(np.ptp(theta_deg), 180) and theta_deg[0] % 180 == 0)
        whole = whole and bool(np.ptp(phi_deg) + abs(phi_deg[1] - phi_deg[0]) > turn_deg - 0.01)
    if not whole or not intensity.any():
        raise data_file.error(
            "the fields do not fill the whole sphere, so they give no directivity",
            "Export theta from 0 to 180 deg and phi from 0 to 360 deg, or export a table of gain.",
        )
    once = np.abs(phi_deg - phi_deg[0]) < turn_deg - 0.01  # the last column may repeat the first
    rings = intensity.reshape(len(theta_deg), -1)[:, once].mean(axis=1)
    sines = np.abs(np.sin(np.radians(theta_deg)))
    mean = float(simpson(rings * sines) / simpson(sines))
    if mean < 1e-12 * intensity.max():
        raise data_file.error("the grid is too coarse for this beam", "Export it with finer steps.")
    return mean
