"""A plan with the serial number and the tester's name of one run put in. The rest stays as it was written."""

import json
import secrets
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import yaml

from bench.errors import InputError
from bench.files.yaml_model import load_model
from bench.files.yaml_tree import is_empty, read_source
from bench.inputs.plan import Plan
from bench.record.storage import write_durably

_LONGEST = 100


def one_line(text: str, what: str) -> str:
    line = " ".join(text.split())
    if not line:
        raise InputError(f"The {what} is missing", remedy="Enter it: the certificate prints it.")
    if len(line) > _LONGEST or any(unicodedata.category(letter) in ("Cc", "Cs", "Cn") for letter in line):
        raise InputError(f"The {what} cannot be printed", remedy=f"Type at most {_LONGEST} plain characters.")
    return line


def _nested(keys: Sequence[str], value: str) -> str:
    return f"{{{keys[0]}: {_nested(keys[1:], value)}}}" if keys else json.dumps(value, ensure_ascii=False)


def _with_value(text: str, keys: Sequence[str], value: str) -> str:
    """Only that value changes. Writing the file anew would lose its comments, and split '2,64 GHz'."""
    node, left = yaml.compose(text, yaml.BaseLoader), list(keys)
    assert node is not None
    while left and isinstance(node, yaml.MappingNode):
        pair = next((pair for pair in node.value if str(pair[0].value).strip().lower() == left[0]), None)
        if pair is None:
            break
        node, left = pair[1], left[1:]
    start, end = node.start_mark.index, node.end_mark.index
    if not isinstance(node, yaml.MappingNode):
        line_end = "\n" * (getattr(node, "style", None) in ("|", ">"))
        return f"{text[:start]}{' ' * is_empty(node)}{_nested(left, value)}{line_end}{text[end:]}"
    entry = f"{left[0]}: {_nested(left[1:], value)}"
    if node.flow_style:
        start = text.index("{", start) + 1
        return f"{text[:start]}{entry}, {text[start:]}"
    last = node.value[-1][0].start_mark  # as late as can be, so that errors name the right lines
    return f"{text[: last.index]}{entry}\n{' ' * last.column}{text[last.index :]}"


@contextmanager
def plan_for_unit(plan: Path, serial: str, tester: str) -> Iterator[Path]:
    """A hidden copy beside the plan, where the files that it names are found. The record keeps its own."""
    original, copy = load_model(plan, Plan), plan.with_name(f".{plan.stem[:60]}-{secrets.token_hex(4)}.yaml")
    wanted = original.model_copy(
        update={
            "equipment": original.equipment.model_copy(update={"serial": serial}),
            "report": original.report.model_copy(update={"tester": tester}),
        }
    )
    try:
        try:
            text = _with_value(read_source(plan), ("equipment", "serial"), serial)
            write_durably(copy, _with_value(text, ("report", "tester"), tester).encode(), "xb")
            is_right = dict(load_model(copy, Plan)) == dict(wanted)
        except (yaml.YAMLError, InputError):
            is_right = False
        if not is_right:
            remedy = "Write 'equipment.serial' and 'report.tester' as plain values, with no anchors."
            raise InputError("the serial number and the name cannot be put into it", file=plan, remedy=remedy)
        yield copy
    except InputError as error:
        error.file = plan if error.file == copy else error.file
        raise
    finally:
        copy.unlink(missing_ok=True)
