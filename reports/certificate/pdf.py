"""The certificate as PDF/A-3, with the record attached. Its text reaches typst only as data."""

import datetime
import json
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

import typst

from bench.errors import InputError
from bench.files.text import read_bytes, read_text
from reports.certificate import fonts
from reports.certificate.fonts import Face
from reports.certificate.sources import BUILT_IN, TYPST, own_fonts, own_templates, template_data
from reports.integrity.archive import ARCHIVE
from reports.text import printable
from reports.view.blocks import Document

_OWN_KINDS = (".typ", ".png", ".jpg", ".jpeg", ".svg")


def _characters_lacking(document: Document, templates: Path | None) -> set[str]:
    characters = {character for name in document.plots for character in set(document.files[name].decode())}

    def collected(text: str) -> str:
        characters.update(printable(text))
        return text

    template_data(document.view, collected)
    return fonts.lacking(characters, own_fonts(templates))


def faces_for(document: Document, templates: Path | None = None, folder: Path = Path()) -> list[Face]:
    """The system's fonts that the document needs, which is mostly none. `folder` is the record's."""
    return fonts.fallback_faces(_characters_lacking(document, templates), folder)


def _own_files(folder: Path) -> dict[str, bytes]:
    found = {}
    for file in sorted(folder.iterdir()):
        if file.suffix.lower() in _OWN_KINDS and file.is_file():
            is_text = file.suffix.lower() == ".typ"
            found[file.name] = read_text(file, exact_letters=True).encode() if is_text else read_bytes(file)
    return found


def _blame(error: typst.TypstError, folder: Path) -> InputError:
    places = re.findall(r"([^\s/\\]+\.typ):(\d+):", error.diagnostic)
    name, line = next((step for step in places if (folder / step[0]).is_file()), (TYPST, None))
    return InputError(
        error.message, file=folder / name, place=line and f"line {line}", remedy="Correct the template."
    )


def render_pdf(
    document: Document, archive: bytes, templates: Path | None = None, faces: Sequence[Face] | None = None
) -> bytes:
    """Typst sees only the fonts that are given to it, so every computer that has them sets the same pages."""
    faces = faces_for(document, templates) if faces is None else faces
    own = templates if TYPST in own_templates(templates) else None
    lacking = _characters_lacking(document, templates)
    fonts.require_shown(lacking, faces)
    # PDF/A forbids a character that no font can show, even one that has nothing to show.
    unseen = dict.fromkeys(map(ord, filter(fonts.is_invisible, lacking)))
    view = template_data(document.view, lambda text: printable(text).translate(unseen))
    files = {ARCHIVE: archive}
    files |= {f"bembench/{file.name}": file.read_bytes() for file in BUILT_IN.glob("*.typ")}
    files |= {f"bembench/{name}": data for name, data in document.files.items()}
    files |= {
        f"bembench/{name}": document.files[name].decode().translate(unseen).encode()
        for name in document.plots
    }
    files |= {f"bembench/fonts/{file.name}": file.read_bytes() for file in fonts.OURS}
    files |= {f"bembench/fonts/system-{number}.otf": face.data() for number, face in enumerate(faces)}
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
