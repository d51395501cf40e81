"""Find a header among patterns written as the makers' manuals write them.

In `[SENSe]:BANDwidth|BWIDth:[RESolution]` and `TRACe#:MODE`, capitals are the short form, brackets mark an
optional node, a bar separates synonyms and `#` allows a numeric suffix. `<1>` allows only the suffix 1.
"""

import re
from dataclasses import dataclass, field
from functools import cache, lru_cache

from instruments.simulator.scpi.errors import ScpiError

_SUFFIXED = re.compile(r"(.*\D)(\d{1,6})", re.ASCII)


@cache
def forms(mnemonic: str) -> tuple[str, str]:
    """The short and the long form. Nothing in between is valid."""
    return "".join(c for c in mnemonic if not c.islower()), mnemonic.upper()


@dataclass
class _Node:
    children: dict[str, "_Node"] = field(default_factory=dict)
    index: int | None = None


class HeaderTree:
    def __init__(self, patterns: tuple[str, ...]) -> None:
        self._root = _Node()
        self._spellings: dict[int, dict[str, list[tuple[_Node, bool]]]] = {}
        self.find = lru_cache(maxsize=1024)(self._find)
        for index, pattern in enumerate(patterns):
            ends = [self._root]
            for text in pattern.split(":"):
                reached = [self._child(node, text.strip("[]")) for node in ends]
                ends = ends + reached if text.startswith("[") else reached
            for node in ends:
                node.index = index

    def _child(self, parent: _Node, text: str) -> _Node:
        if text not in parent.children:
            child = parent.children[text] = _Node()
            spellings = self._spellings.setdefault(id(parent), {})
            synonyms = text.removesuffix("#").removesuffix("<1>").split("|")
            if text.endswith("<1>"):
                synonyms += [f"{synonym}1" for synonym in synonyms]
            for form in {form for synonym in synonyms for form in forms(synonym)}:
                spellings.setdefault(form, []).append((child, text.endswith("#")))
        return parent.children[text]

    def _find(self, header: str) -> tuple[int, int]:
        """The index of the last pattern that fits, and the header's numeric suffix (1 if it has none)."""
        reached = [(self._root, 1)]
        for word in header.split(":"):
            reached = [step for node, suffix in reached for step in self._steps(node, word, suffix)]
        found = [(node.index, suffix) for node, suffix in reached if node.index is not None]
        if not found:
            raise ScpiError(-113, header)
        return max(found)

    def _steps(self, node: _Node, word: str, suffix: int) -> list[tuple[_Node, int]]:
        spellings = self._spellings.get(id(node), {})
        steps = [(child, suffix) for child, _ in spellings.get(word, ())]
        match = word[-1:].isdigit() and _SUFFIXED.fullmatch(word)
        if not match:
            return steps
        number = suffix if int(match[2]) == 1 else int(match[2])
        return steps + [(child, number) for child, numbered in spellings.get(match[1], ()) if numbered]


@cache
def tree_of(patterns: tuple[str, ...]) -> HeaderTree:
    """Built once for each dialect, because benchmarks start thousands of simulators."""
    return HeaderTree(patterns)
