"""Feko far fields (.ffe). Each row has its own angles, and gains are in dBi."""

import re
from dataclasses import replace

import numpy as np

from bench.files.spheres.sphere_file import SphereFile, sphere_from
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, Line, spelling
from bench.files.tables.header import FileHeader, entries
from bench.messages import warning

_TOTAL = re.compile(r"(gain|reali[sz]edgain|directivity)total")


def is_feko(data_file: DataFile) -> bool:
    return data_file.starts_a_line(r"##\s*file type:")


def read_feko(data_file: DataFile, near_hz: float) -> SphereFile:
    blocks = [
        (FileHeader(data_file, entries(data_file, lines)), lines, rows) for lines, rows in data_file.blocks()
    ]
    if not blocks or (
        isinstance(data_file.parts[-1], Line) and not data_file.parts[-1].text.startswith("**")
    ):
        raise data_file.error("the last pattern has no rows, or is cut short", EXPORT_AGAIN)
    # A run often saves single cuts beside the sphere.
    header, lines, rows = min(
        blocks, key=lambda block: (abs((block[0].number("frequency") or 0.0) - near_hz), -block[2].line_count)
    )
    names = [spelling(name) for name in re.findall(r"[A-Za-z][\w ]*\(\w+\)|\w+", lines[-1].text)]
    total = next(filter(None, map(_TOTAL.fullmatch, names)), None)
    if names[:2] != ["theta", "phi"] or total is None:
        raise data_file.error(
            "this Feko result is not a gain or a directivity over theta and phi",
            "Export a far field in spherical coordinates, as gain.",
            lines[-1].number,
        )
    partial = [f"{total[1]}theta", f"{total[1]}phi"]
    wanted = ["theta", "phi", total[0], *(partial if set(partial) <= set(names) else ())]
    theta_deg, phi_deg, total_db, *parts = rows.numbers([names.index(name) for name in wanted], len(names))
    count = (header.number("noofthetasamples") or 0) * (header.number("noofphisamples") or 0)
    if count != len(total_db) or np.isnan(total_db).any():
        raise data_file.error(
            f"the header states {count:g} samples, but {len(total_db)} follow or some have no value, "
            "so the file is cut short or damaged",
            EXPORT_AGAIN,
            rows.first_line,
        )
    parts_db = (parts[0], parts[1]) if parts else None
    sphere = sphere_from(data_file, "Feko far field", "gain_dbi", (theta_deg, phi_deg), total_db, parts_db)
    frequency_hz = header.number("frequency")
    findings = [warning("file-directive-gain")] if total[1] == "directivity" else []
    if len(blocks) > 1:
        findings.append(
            warning("file-several-patterns", patterns=len(blocks), frequency_hz=frequency_hz or 0.0)
        )
    return replace(sphere, frequency_hz=frequency_hz, findings=tuple(findings))
