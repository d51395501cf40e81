"""CST's plain-text export of a far-field plot. Each row has its own angles."""

import re
from dataclasses import replace

import numpy as np

from bench.files.spheres.sphere_file import SphereFile, sphere_from
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, Line, spelling
from bench.messages import warning

_HEADING = re.compile(r"([^\[\]]{1,40})\[([^\[\]]{0,20})\]")
_TOTALS = ("absdir", "absgain", "absgrlz")  # the last is realised gain


def is_cst_text(data_file: DataFile) -> bool:
    return data_file.starts_a_line(r"theta\s*\[deg\.\].*phi\s*\[deg\.\].*abs\(")


def read_cst_text(data_file: DataFile) -> SphereFile:
    blocks = list(data_file.blocks())
    if len(blocks) != 1 or isinstance(data_file.parts[-1], Line):
        raise data_file.error("the rows of numbers are missing, interrupted or cut short", EXPORT_AGAIN)
    lines, rows = blocks[0]
    headings = next((found for line in reversed(lines) if (found := _HEADING.findall(line.text))), [])
    names, units = ([spelling(heading[at]) for heading in headings] for at in (0, 1))
    if len(names) < 3 or names[2] not in _TOTALS or units[2] not in ("db", "dbi", ""):
        raise data_file.error(
            "this CST plot is not of gain or directivity", "Set the plot mode to gain, and export it again."
        )
    partial = [at for at, name in enumerate(names) if name in ("abstheta", "absphi")]
    theta_deg, phi_deg, *levels = rows.numbers([0, 1, 2, *partial], len(names))
    if not units[2]:
        with np.errstate(divide="ignore", invalid="ignore"):
            levels = [10 * np.log10(level) for level in levels]
    parts_db = (levels[1], levels[2]) if len(partial) == 2 else None
    sphere = sphere_from(data_file, "CST text export", "gain_dbi", (theta_deg, phi_deg), levels[0], parts_db)
    return replace(sphere, findings=(warning("file-directive-gain"),) if names[2] == "absdir" else ())
