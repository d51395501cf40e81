"""What a PDF holds, as far as checking it needs."""

import hashlib
import io
import logging
from dataclasses import dataclass
from typing import Any

import pypdf

from bench.errors import InputError
from reports.integrity.archive import ARCHIVE, MOST_BYTES
from reports.view.blocks import View


def _squeezed(text: str) -> str:
    """Spaces and line ends do not survive typesetting."""
    return "".join(text.split())


def _marks_page(annotation: Any) -> bool:
    left, bottom, right, top = annotation.get_object()["/Rect"]
    return bool(left != right and bottom != top)


@dataclass(frozen=True)
class PdfFile:
    data: bytes
    archives: list[bytes]
    pages: list[str]  # their text, squeezed
    drawing: str  # a hash of what the pages draw
    annotated: bool
    signed: bool

    @classmethod
    def of(cls, data: bytes) -> "PdfFile":
        logging.getLogger("pypdf").setLevel(logging.CRITICAL)
        try:
            with pypdf.apply_configuration(maximum_declared_stream_length=MOST_BYTES):
                reader = pypdf.PdfReader(io.BytesIO(data))
                contents = [page.get_contents() for page in reader.pages]
                return cls(
                    data,
                    list(reader.attachments.get(ARCHIVE, ())),
                    [_squeezed(page.extract_text()) for page in reader.pages],
                    hashlib.sha256(
                        b"".join(one.get_data() for one in contents if one is not None)
                    ).hexdigest(),
                    any(_marks_page(one) for page in reader.pages for one in page.annotations or ()),
                    any(
                        field.get("/FT") == "/Sig" and "/V" in field
                        for field in (reader.get_fields() or {}).values()
                    ),
                )
        except Exception as error:  # a damaged PDF can fail in any way
            raise InputError(f"the PDF cannot be read ({error})", remedy="") from None

    def unstamped(self, view: View) -> list[int]:
        """The pages that lack the view's stamp."""
        return [number for number, text in enumerate(self.pages, 1) if _squeezed(view.stamp) not in text]
