"""Users' text, made harmless to print."""

import unicodedata
from collections.abc import Callable

# Overrides of the writing direction can make one text read as another.
_REORDERING = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def printable(text: str, has_glyph: Callable[[str], bool] = lambda _: True) -> str:
    """A character that cannot be shown is spelt as its code point, so that nothing is lost unseen."""

    def shown(character: str) -> str:
        if character == "\n":
            return character
        unfit = unicodedata.category(character) in ("Cc", "Cs", "Co", "Cn") or character in _REORDERING
        return f"[U+{ord(character):04X}]" if unfit or not has_glyph(character) else character

    if text.isascii() and text.isprintable():
        return text
    return "".join(map(shown, unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\t", " "))))


def shortened(text: str, most: int) -> str:
    """On one line, for places that cannot grow. The whole text is always printed elsewhere."""
    line = " ".join(text.split())
    return line if len(line) <= most else f"{line[: most - 1]}…"
