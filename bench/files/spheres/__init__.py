"""Patterns over the whole sphere. The format is told from the content."""

from pathlib import Path

from bench.files.spheres.cst import is_cst, read_cst
from bench.files.spheres.cst_text import is_cst_text, read_cst_text
from bench.files.spheres.feko import is_feko, read_feko
from bench.files.spheres.hfss import is_hfss, read_hfss
from bench.files.spheres.nec import is_nec, read_nec
from bench.files.spheres.plain import read_plain
from bench.files.spheres.sphere_file import NULL_DB, SphereFile
from bench.files.tables.document import Document

__all__ = ["NULL_DB", "SphereFile", "read_sphere"]


def is_simulated_pattern(document: Document) -> bool:
    return any(recognise(document) for recognise in (is_cst, is_nec, is_feko, is_hfss, is_cst_text))


def read_sphere(path: Path, *, near_hz: float = 2600e6) -> SphereFile:
    """Of a simulation at several frequencies, the pattern nearest to `near_hz` is read."""
    document = Document.load(path)
    if is_cst(document):
        return read_cst(document, near_hz)
    if is_nec(document):
        return read_nec(document, near_hz)
    if is_feko(document):
        return read_feko(document, near_hz)
    if is_hfss(document):
        return read_hfss(document, near_hz)
    if is_cst_text(document):
        return read_cst_text(document)
    return read_plain(document)
