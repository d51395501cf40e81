"""The printed output of NEC."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from bench.files.spheres.sphere_file import SphereFile, sphere_from
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile
from bench.files.tables.rows import check_size
from bench.messages import warning

_TITLE = re.compile(r"- *radiation patterns *-", re.IGNORECASE)
_FREQUENCY = re.compile(r"frequency *[=:] *([0-9]+\.[0-9]*(?:e[-+]?[0-9]{1,2})?) *mhz")
_AVERAGE = re.compile(
    r"average power gain *[=:] *([0-9]\.[0-9]+e[-+][0-9]{2}).*\( *([-+]?[0-9]+\.[0-9]+) *\)"
)
# Theta, phi, two partial gains and the total. Wide numbers may touch.
_ROW = re.compile(r"\s*(-?[0-9]*\.[0-9]+)(?![0-9])" * 5 + r"\s*\S")
_STARTS_AS_ROW = re.compile(r"\s*-?\.?[0-9]")


@dataclass
class _Pattern:
    frequency_hz: float | None
    headings: str = ""
    rows: list[tuple[float, ...]] = field(default_factory=list)
    average_gain: float | None = None


def is_nec(data_file: DataFile) -> bool:
    return data_file.starts_a_line(r".*numerical electromagnetics code") or (
        ("RADIATION PATTERNS" in data_file.text or "radiation patterns" in data_file.text)
        and bool(_TITLE.search(data_file.text))
    )


def read_nec(data_file: DataFile, near_hz: float) -> SphereFile:
    patterns = [pattern for pattern in _patterns(data_file) if pattern.rows]
    if not patterns:
        raise data_file.error("there are no rows under RADIATION PATTERNS", "Run the model with an RP card.")
    # A run often prints single cuts beside the sphere.
    pattern = min(
        patterns, key=lambda pattern: (abs((pattern.frequency_hz or near_hz) - near_hz), -len(pattern.rows))
    )
    theta_deg, phi_deg, first_db, second_db, total_db = np.array(pattern.rows).T
    parts_db = (first_db, second_db) if "vert" in pattern.headings else None  # or the ellipse's axes
    sphere = sphere_from(data_file, "NEC output", "gain_dbi", (theta_deg, phi_deg), total_db, parts_db)
    findings = [warning("file-directive-gain")] if "directive" in pattern.headings else []
    if len(patterns) > 1:
        findings.append(
            warning("file-several-patterns", patterns=len(patterns), frequency_hz=pattern.frequency_hz or 0.0)
        )
    return replace(
        sphere, frequency_hz=pattern.frequency_hz, average_gain=pattern.average_gain, findings=tuple(findings)
    )


def _patterns(data_file: DataFile) -> list[_Pattern]:
    check_size(data_file.path, data_file.text.count("\n"))
    patterns: list[_Pattern] = []
    frequency_hz = None
    current = None
    for number, line in enumerate(data_file.text.lower().split("\n"), start=1):
        if current and _STARTS_AS_ROW.match(line):
            if not (row := _ROW.match(line)):
                raise data_file.error("this row of the pattern is cut short or damaged", EXPORT_AGAIN, number)
            current.rows.append(tuple(map(float, row.groups())))
        elif _TITLE.search(line):
            patterns.append(current := _Pattern(frequency_hz))
        elif found := _FREQUENCY.search(line):
            frequency_hz, current = round(float(found[1]) * 1e6, 3), None
        elif patterns and (found := _AVERAGE.search(line[:200])):
            whole_sphere = abs(abs(float(found[2])) - 4) < 0.01  # in units of pi steradians
            patterns[-1].average_gain, current = float(found[1]) if whole_sphere else None, None
        elif current and not current.rows:
            current.headings = (current.headings + line)[:2000]
        elif line.strip():
            current = None
    return patterns
