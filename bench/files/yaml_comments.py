"""Text that YAML cuts at a '#', as in the address '5 Long Street #12'."""

import re

import yaml

# People set a comment off with a space after the sign, or with several before it. A number needs neither.
_PART_OF_TEXT = re.compile(r" #[^\s#].*| +#\w?-?\d.*| # \w?-?\d[\w/.-]*(?:,.*| *)")


def source_lines(text: str) -> list[str]:
    """The lines as YAML counts them."""
    return re.split("[\n\x85\u2028\u2029]", text)


def text_lost_after(node: yaml.Node, lines: list[str]) -> str | None:
    """The comment that follows an unquoted value and looks like the rest of it."""
    if not isinstance(node, yaml.ScalarNode) or node.style or node.end_mark.line >= len(lines):
        return None
    rest = lines[node.end_mark.line][node.end_mark.column :]
    return rest.strip() if _PART_OF_TEXT.fullmatch(rest) else None
