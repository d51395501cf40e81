"""A YAML file as a tree of text that knows its lines, within limits of size and nesting."""

import re
from pathlib import Path

import yaml

from bench.errors import InputError
from bench.files.text import read_text

MAX_BYTES = 1_000_000
MAX_DEPTH = 40
MAX_VALUES = 100_000  # with every alias written out

Pair = tuple[yaml.Node, yaml.Node]

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_WHOLE_NUMBER = re.compile(r"[+\-−–]?\s?\d[\d ]*")
_QUOTE_IT = "If the value holds a colon or starts with a sign, put it in single quotes."
_HINTS = {
    "escape": "Put a path with backslashes in single quotes, or write it with forward slashes.",
    "hexdecimal": "Put a path with backslashes in single quotes, or write it with forward slashes.",
    "quoted scalar": "Close the quotation mark.",
    "flow sequence": "Close the list with ']' and put commas between its values.",
    "flow mapping": "Close the section with '}' and put commas between its keys.",
    "single document": "Keep one document in the file: remove the '---' line and what follows it.",
    "alias": "Define the name with '&' above its first use, or put the value in single quotes.",
    "nesting": "The file is nested too deeply: check that it is the right file.",
    "simple key": "Write 'key: value', with a space after the colon.",
}


def read_source(path: Path) -> str:
    # Text pasted from a document brings no-break spaces, which YAML does not take for spaces.
    return read_text(path, max_bytes=MAX_BYTES, exact_letters=True).replace("\u00a0", " ")


def read_tree(path: Path) -> yaml.Node:
    return tree_of(read_source(path), path)


def tree_of(text: str, path: Path) -> yaml.Node:
    try:
        _check_limits(text, path)
        root: yaml.Node | None = yaml.compose(text, _LOADER)
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, path) from None
    if root is None or is_empty(root):
        raise InputError(
            "the file is empty", file=path, remedy="Fill it in: 'bembench init' writes examples."
        )
    return root


def line_of(node: yaml.Node) -> int:
    return int(node.start_mark.line) + 1


def is_empty(node: yaml.Node) -> bool:
    return isinstance(node, yaml.ScalarNode) and not node.style and node.value.lower() in ("", "~", "null")


def own_and_merged(node: yaml.MappingNode, path: Path) -> tuple[list[Pair], list[Pair]]:
    """A mapping's own pairs, and those that '<<' brings in, the strongest first."""
    own: list[Pair] = []
    merged: list[Pair] = []
    for key, value in node.value:
        place = f"line {line_of(key)}"
        if not isinstance(key, yaml.ScalarNode):
            raise InputError("a key must be a plain name", file=path, place=place, remedy=_QUOTE_IT)
        if key.value == "<<" and not key.style:
            for source in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                if not isinstance(source, yaml.MappingNode):
                    raise InputError(
                        "'<<' merges only sections", file=path, place=place, remedy="Write '<<: *name'."
                    )
                merged += [pair for pairs in own_and_merged(source, path) for pair in pairs]
        elif own and is_empty(value) and _split_at_decimal_comma(own[-1][1], key):
            own[-1] = (own[-1][0], _joined(own[-1][1], key))
        else:
            own.append((key, value))
    return own, merged


def quantities(node: yaml.SequenceNode) -> list[yaml.Node]:
    """A list's items, with '2,64 GHz' put together again where YAML split it at the comma."""
    items: list[yaml.Node] = []
    for item in node.value:
        if items and _split_at_decimal_comma(items[-1], item) and not item.value.isdigit():
            items[-1] = _joined(items[-1], item)
        else:
            items.append(item)
    return items


def _split_at_decimal_comma(before: yaml.Node, after: yaml.Node) -> bool:
    return (
        all(isinstance(node, yaml.ScalarNode) and not node.style for node in (before, after))
        and after.start_mark.index == before.end_mark.index + 1
        and line_of(after) == line_of(before)
        and bool(_WHOLE_NUMBER.fullmatch(before.value.rpartition("/")[2]))
        and after.value[:1].isdigit()
    )


def _joined(before: yaml.Node, after: yaml.Node) -> yaml.Node:
    return yaml.ScalarNode(before.tag, f"{before.value},{after.value}", before.start_mark, after.end_mark)


def _check_limits(text: str, path: Path) -> None:
    """Measure the tree from the parser's events, before anything recursive touches it."""
    values = 0
    anchored: dict[str | None, tuple[int, int]] = {}  # how many values, and how many levels
    parents: list[tuple[str | None, int]] = []
    deepest = [0]
    for event in yaml.parse(text, _LOADER):
        if isinstance(event, yaml.CollectionStartEvent):
            parents.append((event.anchor, values))
            deepest.append(len(parents))
            values += 1
            if event.anchor:
                anchored[event.anchor] = (MAX_VALUES, 0)  # an alias inside its own anchor never ends
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, values_before = parents.pop()
            reached = deepest.pop()
            anchored[anchor] = (values - values_before, reached - len(parents))
            deepest[-1] = max(deepest[-1], reached)
        elif isinstance(event, yaml.AliasEvent):
            size, levels = anchored.get(event.anchor, (1, 0))
            values += size
            deepest[-1] = max(deepest[-1], len(parents) + levels)
        elif isinstance(event, yaml.ScalarEvent):
            values += 1
        if values > MAX_VALUES or deepest[-1] > MAX_DEPTH:
            raise InputError(
                f"with its aliases written out, the file has more than {MAX_VALUES} values"
                if values > MAX_VALUES
                else f"the file is nested more than {MAX_DEPTH} levels deep",
                file=path,
                place=f"line {event.start_mark.line + 1}" if event.start_mark else None,
                remedy="Check that it is the right file, and simplify it.",
            )


def _syntax_error(error: yaml.YAMLError, text: str, path: Path) -> InputError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        found = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, found.start() if found else 0) + 1
        return InputError(
            "there is an invisible control character",
            file=path,
            place=f"line {line}",
            remedy="Retype the line.",
        )
    said = f"{error.context or ''} {error.problem}"
    hint = next((hint for sign, hint in _HINTS.items() if sign in said), None)
    # An unclosed bracket or quote is noticed lines after it was opened.
    opened = error.context_mark if hint and "document" not in said else None
    line = (opened or error.problem_mark).line + 1
    written = "".join(text.split("\n")[line - 1 : line])
    if re.match(r" *\t", written):
        hint = "Indent with spaces, not tabs."
    elif "flow" in said and re.match(r"[^\]}#]* #[^#]*[\]}]", written):
        hint = "A '#' after a space starts a comment. Put the value that holds it in single quotes."
    return InputError(
        f"this is not valid YAML ({error.problem})",
        file=path,
        place=f"line {line}",
        remedy=hint or f"Line up the keys of a section, and put a space after each colon. {_QUOTE_IT}",
    )
