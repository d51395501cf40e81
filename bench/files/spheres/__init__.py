"""Patterns over the whole sphere. The format is told from the content."""

from pathlib import Path

from bench.files.spheres.cst import is_cst, read_cst
from bench.files.spheres.cst_text import is_cst_text, read_cst_text
from bench.files.spheres.feko import is_feko, read_feko
from bench.files.spheres.hfss import is_hfss, read_hfss
from bench.files.spheres.nec import is_nec, read_nec
from bench.files.spheres.plain import read_plain
from bench.files.spheres.sphere_file import NULL_DB, SphereFile
from bench.files.tables.data_file import DataFile

__all__ = ["NULL_DB", "SphereFile", "read_sphere"]


def is_simulated_pattern(data_file: DataFile) -> bool:
    return any(recognise(data_file) for recognise in (is_cst, is_nec, is_feko, is_hfss, is_cst_text))


def read_sphere(path: Path, *, near_hz: float = 2600e6) -> SphereFile:
    """Of a simulation at several frequencies, the pattern nearest to `near_hz` is read."""
    data_file = DataFile.load(path)
    if is_cst(data_file):
        return read_cst(data_file, near_hz)
    if is_nec(data_file):
        return read_nec(data_file, near_hz)
    if is_feko(data_file):
        return read_feko(data_file, near_hz)
    if is_hfss(data_file):
        return read_hfss(data_file, near_hz)
    if is_cst_text(data_file):
        return read_cst_text(data_file)
    return read_plain(data_file)
