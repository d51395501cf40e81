"""The logo and photographs, in forms that a browser and a PDF/A file both take."""

import io
import tempfile
import warnings
from pathlib import Path

from bench.errors import InputError
from bench.files.text import read_bytes

_MOST_BYTES = 50_000_000
_MOST_PIXELS_ACROSS = 1600
_KINDS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")  # Pillow would hand some others to a program
_REMEDY = "Save it as PNG or JPEG."


def _drawing(path: Path, data: bytes) -> bytes:
    import typst

    try:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "drawing.svg").write_bytes(data)
            Path(folder, "trial.typ").write_bytes(b'#image("drawing.svg")')
            typst.compile(Path(folder, "trial.typ"), ignore_system_fonts=True)
    except typst.TypstError as error:
        raise InputError(f"cannot be drawn ({error.message})", file=path, remedy=_REMEDY) from None
    return data


def load_picture(path: Path) -> tuple[str, bytes]:
    """The suffix and the content, upright and no larger than print needs."""
    data = read_bytes(path, _MOST_BYTES)
    if path.suffix.lower() == ".svg":
        return ".svg", _drawing(path, data)
    from PIL import Image, ImageOps

    out = io.BytesIO()
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=_KINDS) as opened:
            photograph = opened.format in ("JPEG", "MPO")
            picture = ImageOps.exif_transpose(opened).convert("RGB" if photograph else "RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError("is not a picture that can be read", file=path, remedy=_REMEDY) from None
    picture.thumbnail((_MOST_PIXELS_ACROSS, _MOST_PIXELS_ACROSS))
    picture.info.clear()
    picture.save(out, "JPEG" if photograph else "PNG", quality=88)
    return ".jpg" if photograph else ".png", out.getvalue()
