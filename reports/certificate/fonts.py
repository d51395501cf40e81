"""The fonts of a PDF. Ours come first; the system's are asked only for characters that ours lack."""

import io
import logging
import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.ft2font import FT2Font

from bench.errors import InputError
from reports.integrity.checksums import hash_of
from reports.register.issues import SystemFont

_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
OURS = [_FOLDER / name for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSans-Oblique.ttf")]

_REGULAR_WEIGHT = 400
_NO_EMBEDDING, _EMBEDDING_BITS = 2, 0xF  # of the OS/2 table's fsType
_OUTLINES = ("glyf", "CFF ")
_MOST_NAMED = 5
_CJK = re.compile("CJK|HIRAGANA|KATAKANA|HANGUL|IDEOGRAPHIC|FULLWIDTH|HALFWIDTH|BOPOMOFO")


@dataclass(frozen=True)
class Face:
    """One font of a system's file, which may be a collection."""

    file: Path
    index: int

    @property
    def identity(self) -> SystemFont:
        return SystemFont(self.file.name, self.index, hash_of(self.file))

    def data(self) -> bytes:
        """As a file by itself, so that the typesetter cannot choose another font of the collection."""
        buffer = io.BytesIO()
        with _opened(self) as font:
            font.save(buffer)
        return buffer.getvalue()


@dataclass(frozen=True)
class _Offer:
    face: Face
    characters: frozenset[str]
    demerits: tuple[object, ...]  # of two that have the same characters, the lower is taken


def system_font_files() -> list[Path]:
    from matplotlib.font_manager import findSystemFonts

    # A last-resort font has a box for every character.
    return sorted(Path(name) for name in findSystemFonts() if "lastresort" not in name.lower())


def _opened(face: Face) -> Any:
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").setLevel(logging.CRITICAL)  # it remarks on many a sound font
    return TTFont(face.file, fontNumber=face.index, lazy=True, recalcBBoxes=False, recalcTimestamp=False)


def _shown_by(file: Path, characters: Collection[str]) -> set[str]:
    font = FT2Font(str(file))
    return {character for character in characters if font.get_char_index(ord(character))}


def lacking(characters: Collection[str], own_fonts: Sequence[Path]) -> set[str]:
    """Those that neither our fonts nor the lab's can show."""
    missing = set(characters) - {"\n"} - _shown_by(OURS[0], characters)
    for file in own_fonts:
        try:
            missing -= _shown_by(file, missing)
        except RuntimeError:
            raise InputError("is not a font", file=file, remedy="Remove it, or get a new copy.") from None
    return missing


def is_invisible(character: str) -> bool:
    """Joiners, direction marks and variation selectors, which no reader would miss."""
    return unicodedata.category(character) == "Cf" or "VARIATION SELECTOR" in unicodedata.name(character, "")


def _region(characters: Collection[str]) -> str:
    """Chinese, Japanese and Korean draw some shared characters differently. Their fonts' names say which."""
    names = " ".join(unicodedata.name(character, "") for character in characters)
    return "JP" if "HIRAGANA" in names or "KATAKANA" in names else "KR" if "HANGUL" in names else "SC"


def _faces_in(file: Path) -> list[Face]:
    with file.open("rb") as opened:
        head = opened.read(12)
    return [Face(file, index) for index in range(int.from_bytes(head[8:]) if head[:4] == b"ttcf" else 1)]


def _offers(file: Path, wanted: Collection[str]) -> Iterator[_Offer]:
    # The fonts of a collection are one design, and nearly always have the same characters.
    if not (characters := frozenset(_shown_by(file, wanted))):
        return
    for face in _faces_in(file):
        with _opened(face) as font:
            metrics, family = font["OS/2"], font["name"].getBestFamilyName() or ""
            if metrics.fsType & _EMBEDDING_BITS != _NO_EMBEDDING and any(
                table in font for table in _OUTLINES
            ):
                demerits = (
                    bool(metrics.fsSelection & 1),  # italic
                    abs(metrics.usWeightClass - _REGULAR_WEIGHT),
                    _region(wanted) not in family.split(),
                    "Mono" in family,
                    "Serif" in family,
                )
                yield _Offer(face, characters, demerits)


def _characters_of(face: Face, wanted: Collection[str]) -> set[str]:
    with _opened(face) as font:
        codes = font.getBestCmap() or {}
    return {character for character in wanted if ord(character) in codes}


def _no_font(characters: Collection[str], folder: Path) -> InputError:
    named = ", ".join(
        f"'{character}' (U+{ord(character):04X})" for character in sorted(characters)[:_MOST_NAMED]
    )
    more = f" and {len(characters) - _MOST_NAMED} more" if len(characters) > _MOST_NAMED else ""
    is_cjk = any(_CJK.search(unicodedata.name(character, "")) for character in characters)
    font, package = (
        ("Noto Sans CJK", "fonts-noto-cjk") if is_cjk else ("Noto Sans for that script", "fonts-noto-core")
    )
    return InputError(
        f"no certificate was issued, because no font on this computer can print {named}{more}",
        file=folder,
        remedy=f"The record is kept. Install a font that can, such as {font} "
        f"(on Debian or Ubuntu, the package {package}), and then run 'bembench report' on this folder.",
    )


def fallback_faces(characters: Collection[str], folder: Path) -> list[Face]:
    """Few fonts of the system that together have these characters. `folder` is the record's."""
    wanted = {character for character in characters if not is_invisible(character)}
    offers: list[_Offer] = []
    for file in system_font_files() if wanted else ():
        try:
            offers += _offers(file, wanted)
        except Exception:  # a damaged font can fail in any way, and another may serve
            continue
    chosen = []
    while wanted:
        offers = [offer for offer in offers if offer.characters & wanted]
        if not offers:
            raise _no_font(wanted, folder)
        best = min(offers, key=lambda offer: (-len(offer.characters & wanted), offer.demerits))
        offers.remove(best)
        if shown := _characters_of(best.face, wanted):
            chosen.append(best.face)
            wanted -= shown
    return chosen


def require_shown(characters: Collection[str], faces: Sequence[Face]) -> None:
    """The faces may be those that a register names, and a register can be wrong."""
    shown = {character for face in faces for character in _characters_of(face, characters)}
    for character in sorted(set(characters) - shown):
        if not is_invisible(character):
            raise InputError(f"none of the certificate's fonts has U+{ord(character):04X}", remedy="")


def installed(fonts: Sequence[SystemFont]) -> list[Face] | None:
    """The very fonts that a certificate was set with, or None if this computer lacks any of them."""
    files, faces = system_font_files() if fonts else [], []
    for font in fonts:
        named = (face for file in files if file.name == font.file for face in _faces_in(file))
        face = next(
            (
                character
                for character in named
                if character.index == font.index and character.identity == font
            ),
            None,
        )
        if face is None:
            return None
        faces.append(face)
    return faces
