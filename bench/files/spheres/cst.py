"""CST far-field source files (.ffs)."""

from dataclasses import replace

import numpy as np

from bench.files.spheres.sphere_file import SphereFile, power_sum_db, sphere_from
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, spelling
from bench.files.tables.dialect import SPACES, Dialect
from bench.files.tables.rows import Rows
from bench.messages import warning
from bench.rf.trace import Floats

_FREE_SPACE_OHM = 376.730313
_MAX_LABELS = 10_000


def is_cst(data_file: DataFile) -> bool:
    return data_file.starts_a_line(r"//\s*(cst farfield source|radiated/accepted/stimulated)")


def read_cst(data_file: DataFile, near_hz: float) -> SphereFile:
    """The fields become gain relative to the accepted power."""
    sections = _sections(data_file)
    powers, counts, grids = (
        [rows for label, rows in sections if sign in label]
        for sign in ("radiatedaccepted", "phisamples", "phithetare")
    )
    figures = powers[0].numbers([0], 1)[0] if powers else np.empty(0)
    if not grids or not len(figures) / 4 == len(counts) == len(grids):
        raise data_file.error(
            "the powers, the sample counts and the fields are not all there for each frequency, "
            "so the file is cut short or of an old version",
            "Export it again as a farfield source, version 3.",
        )
    figures = figures.reshape(-1, 4)
    chosen = int(np.abs(figures[:, 3] - near_hz).argmin())
    radiated_w, accepted_w, stimulated_w, frequency_hz = map(float, figures[chosen])
    if not (0 < accepted_w < 1e12 and 0 < frequency_hz < 1e13 and np.isfinite(figures[chosen]).all()):
        raise data_file.error(
            "the accepted power or the frequency is not stated, so the fields give no gain",
            "Export the far field of a simulation with a port.",
            powers[0].first_line,
        )
    fields = grids[chosen].numbers(range(6), 6)
    phi_count, theta_count = map(float, counts[chosen].numbers([0, 1], 2)[:, 0])
    if phi_count * theta_count != fields.shape[1] or not np.isfinite(fields).all():
        raise data_file.error(
            f"the header states {phi_count:g} by {theta_count:g} samples, but {fields.shape[1]} follow "
            "or some have no value, so the file is cut short or damaged",
            EXPORT_AGAIN,
            grids[chosen].first_line,
        )
    parts_db = (_gain_dbi(fields[2], fields[3], accepted_w), _gain_dbi(fields[4], fields[5], accepted_w))
    sphere = sphere_from(
        data_file,
        "CST farfield source",
        "gain_dbi",
        (fields[1], fields[0]),
        power_sum_db(*parts_db),
        parts_db,
    )
    several = warning("file-several-patterns", patterns=len(grids), frequency_hz=frequency_hz)
    return replace(
        sphere,
        frequency_hz=frequency_hz,
        radiated_power_w=radiated_w if radiated_w > 0 else None,
        accepted_power_w=accepted_w,
        stimulated_power_w=stimulated_w if stimulated_w > 0 else None,
        findings=(several,) if len(grids) > 1 else (),
    )


def _gain_dbi(real_v: Floats, imaginary_v: Floats, accepted_w: float) -> Floats:
    """The fields are peak values at one metre."""
    with np.errstate(divide="ignore", over="ignore"):
        intensity_w_sr = (real_v**2 + imaginary_v**2) / (2 * _FREE_SPACE_OHM)
        return 10 * np.log10(4 * np.pi * intensity_w_sr / accepted_w)


def _sections(data_file: DataFile) -> list[tuple[str, Rows]]:
    """Each '//' label that has something under it."""
    text = data_file.text
    sections = []
    start, line = text.find("//"), data_file.line_at(max(0, text.find("//")))
    for _ in range(_MAX_LABELS):
        if start < 0 or (body := text.find("\n", start)) < 0:
            break
        following = text.find("//", body)
        stop = len(text) if following < 0 else following
        if text[body:stop].strip(' \n\t,;"|'):
            dialect = Dialect(SPACES, decimal_comma="," in text[body:stop])
            sections.append(
                (spelling(text[start:body]), Rows(data_file.path, dialect, text, body + 1, stop, line + 1))
            )
        start, line = following, line + text.count("\n", start, stop)
    return sections
