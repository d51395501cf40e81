"""The printed output of NEC."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from bench.files.spheres.sphere_file import SphereFile, sphere_from
from bench.files.tables.document import EXPORT_AGAIN, Document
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


def is_nec(document: Document) -> bool:
    return document.starts_a_line(r".*numerical electromagnetics code") or (
        ("RADIATION PATTERNS" in document.text or "radiation patterns" in document.text)
        and bool(_TITLE.search(document.text))
    )


def read_nec(document: Document, near_hz: float) -> SphereFile:
    patterns = [pattern for pattern in _patterns(document) if pattern.rows]
    if not patterns:
        raise document.error("there are no rows under RADIATION PATTERNS", "Run the model with an RP card.")
    # A run often prints single cuts beside the sphere.
    pattern = min(patterns, key=lambda one: (abs((one.frequency_hz or near_hz) - near_hz), -len(one.rows)))
    theta_deg, phi_deg, first_db, second_db, total_db = np.array(pattern.rows).T
    parts_db = (first_db, second_db) if "vert" in pattern.headings else None  # or the ellipse's axes
    sphere = sphere_from(document, "NEC output", "gain_dbi", (theta_deg, phi_deg), total_db, parts_db)
    findings = [warning("file-directive-gain")] if "directive" in pattern.headings else []
    if len(patterns) > 1:
        findings.append(
            warning("file-several-patterns", patterns=len(patterns), frequency_hz=pattern.frequency_hz or 0.0)
        )
    return replace(
        sphere, frequency_hz=pattern.frequency_hz, average_gain=pattern.average_gain, findings=tuple(findings)
    )


def _patterns(document: Document) -> list[_Pattern]:
    check_size(document.path, document.text.count("\n"))
    patterns: list[_Pattern] = []
    frequency_hz = None
    current = None
    for number, line in enumerate(document.text.lower().split("\n"), start=1):
        if current and _STARTS_AS_ROW.match(line):
            if not (row := _ROW.match(line)):
                raise document.error("this row of the pattern is cut short or damaged", EXPORT_AGAIN, number)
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
