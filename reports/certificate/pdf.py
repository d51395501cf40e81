"""The certificate as PDF/A-3, with the record attached. Its text reaches typst only as data."""

import datetime
import json
import re
import tempfile
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from bench.errors import InputError
from bench.files.text import read_bytes, read_text
from reports.certificate.sources import BUILT_IN, TYPST, own_fonts, own_templates, template_data
from reports.integrity.archive import ARCHIVE
from reports.text import printable
from reports.view.blocks import Document

# No system font is used, so that every machine sets the same pages.
_FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_SANS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSans-Oblique.ttf")
_OWN_KINDS = (".typ", ".png", ".jpg", ".jpeg", ".svg")


def _glyph_test(fonts: Sequence[Path]) -> Callable[[str], bool]:
    """PDF/A forbids a character that no font can show."""
    faces = [FT2Font(str(_FONTS / _SANS[0]))]
    for file in fonts:
        try:
            faces.append(FT2Font(str(file)))
        except RuntimeError:
            raise InputError("is not a font", file=file, remedy="Remove it, or get a new copy.") from None
    return cache(lambda character: any(face.get_char_index(ord(character)) for face in faces))


def _own_files(folder: Path) -> dict[str, bytes]:
    found = {}
    for file in sorted(folder.iterdir()):
        if file.suffix.lower() in _OWN_KINDS and file.is_file():
            is_text = file.suffix.lower() == ".typ"
            found[file.name] = read_text(file, exact_letters=True).encode() if is_text else read_bytes(file)
    return found


def _blame(error: typst.TypstError, folder: Path) -> InputError:
    places = re.findall(r"([^\s/\\]+\.typ):(\d+):", error.diagnostic)
    name, line = next((one for one in places if (folder / one[0]).is_file()), (TYPST, None))
    return InputError(
        error.message, file=folder / name, place=line and f"line {line}", remedy="Correct the template."
    )


def render_pdf(document: Document, archive: bytes, templates: Path | None = None) -> bytes:
    own = templates if TYPST in own_templates(templates) else None
    has_glyph = _glyph_test(own_fonts(templates))
    view = template_data(document.view, lambda text: printable(text, has_glyph))
    files = {ARCHIVE: archive}
    files |= {f"bembench/{file.name}": file.read_bytes() for file in BUILT_IN.glob("*.typ")}
    files |= {f"bembench/{name}": data for name, data in document.files.items()}
    files |= {f"bembench/fonts/{name}": (_FONTS / name).read_bytes() for name in _SANS}
    files |= {f"bembench/fonts/own-{file.name}": file.read_bytes() for file in own_fonts(templates)}
    files |= _own_files(own) if own else {TYPST: files["bembench/default.typ"]}
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for name, data in files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_bytes(data)
        try:
            return typst.compile(
                root / "bembench" / "main.typ",
                root=root,
                font_paths=[root / "bembench" / "fonts"],
                ignore_system_fonts=True,
                format="pdf",
                sys_inputs={"view": json.dumps(view)},
                pdf_standards=["a-3b"],
                timestamp=datetime.datetime.fromisoformat(document.view.issued).replace(tzinfo=datetime.UTC),
            )
        except typst.TypstError as error:
            if own is None:
                raise
            raise _blame(error, own) from None
