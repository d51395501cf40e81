"""Users' text, made harmless to print."""

import re
import unicodedata
from collections.abc import Callable

# Overrides of the writing direction can make one text read as another.
_REORDERING = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")

# Composing would put the common form of a character in the place of the one that a Japanese name has.
_COMPOSABLE = re.compile("[^\uf900-\ufaff\U0002f800-\U0002fa1f]+")
# Unicode adds ideographs here, so a font may have one that this Python takes for unassigned.
_IDEOGRAPHS = re.compile("[\U00020000-\U0002fffd\U00030000-\U0003fffd]")


def _is_unfit(character: str) -> bool:
    if _IDEOGRAPHS.match(character):
        return False
    return unicodedata.category(character) in ("Cc", "Cs", "Co", "Cn") or character in _REORDERING


def printable(text: str, has_glyph: Callable[[str], bool] = lambda _: True) -> str:
    """A character that cannot be shown is spelt as its code point, so that nothing is lost unseen."""

    def shown(character: str) -> str:
        if character == "\n":
            return character
        return f"[U+{ord(character):04X}]" if _is_unfit(character) or not has_glyph(character) else character

    if text.isascii() and text.isprintable():
        return text
    composed = _COMPOSABLE.sub(lambda run: unicodedata.normalize("NFC", run[0]), text)
    return "".join(map(shown, composed.replace("\r\n", "\n").replace("\t", " ")))


def shortened(text: str, most: int) -> str:
    """On one line, for places that cannot grow. The whole text is always printed elsewhere."""
    line = " ".join(text.split())
    return line if len(line) <= most else f"{line[: most - 1]}…"
