"""Corrections to what a certificate only prints. The record, its plan and its result stay as they are."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from pydantic import BaseModel

from bench.errors import InputError
from bench.files.dates import parse_date
from bench.inputs.details import Customer, Lab, Signatory
from bench.inputs.plan import Plan

Model = TypeVar("Model", bound=BaseModel)

# The plan's keys, and their wording. None of them is judged, or tells one unit from another.
AMENDABLE = {
    "equipment.manufacturer": "item.manufacturer",
    "equipment.description": "item.description",
    "equipment.condition": "item.condition",
    "equipment.received": "item.received",
    "customer.name": "label.customer",
    "customer.address": "amendment.customer-address",
    "lab.name": "in-full.lab",
    "lab.address": "amendment.lab-address",
    "lab.accreditation": "in-full.accreditation",
    "lab.footer": "in-full.footer",
    "report.site": "label.site",
    "report.environment": "item.environment",
    "report.test_signal": "item.test-signal",
    "report.tester": "label.tester",
    "report.signatory.name": "label.authorised",
    "report.signatory.role": "amendment.role",
}
_OPTIONAL_SECTIONS = {"customer": Customer, "lab": Lab, "signatory": Signatory}
_FLAG = "--amend"


def parse_amendments(texts: Iterable[str]) -> dict[str, str]:
    """From texts like 'equipment.manufacturer=Example Radio'."""
    amendments: dict[str, str] = {}
    for text in texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals:
            remedy = f'Write it like {_FLAG} "equipment.manufacturer=Example Radio".'
            raise InputError(f"'{text}' is not a key and its text", place=_FLAG, remedy=remedy)
        if key in amendments:
            raise InputError(f"'{key}' is given twice", place=_FLAG, remedy="Give it once.")
        amendments[key] = value
    return amendments


def printed(plan: Plan, key: str) -> str:
    """The plan's text for a key, and nothing if it has none."""
    value: object = plan
    for name in key.split("."):
        value = getattr(value, name, None)
    return "" if value is None else str(value)


def _with_value(section: Model, names: list[str], value: object) -> Model:
    name, *inner_names = names
    if inner_names:
        inner = getattr(section, name) or _OPTIONAL_SECTIONS[name](name="")
        value = _with_value(inner, inner_names, value)
    return section.model_copy(update={name: value})


def _value_of(key: str, text: str) -> object:
    if key not in AMENDABLE:
        remedy = (
            f"Amend one of: {', '.join(AMENDABLE)}. What is judged needs 'evaluate PLAN DIR', "
            "and another model, serial or firmware needs a new measurement."
        )
        raise InputError(f"'{key}' cannot be amended", place=_FLAG, remedy=remedy)
    if not text.strip() and key.endswith((".name", ".manufacturer")):
        raise InputError(f"'{key}' cannot be empty", place=_FLAG, remedy="Give its text after the '='.")
    try:
        return parse_date(text) if text and key == "equipment.received" else text or None
    except ValueError as error:
        raise InputError(f"'{key}': {error}", place=_FLAG, remedy="") from None


def amended(plan: Plan, amendments: Mapping[str, str]) -> Plan:
    for key, text in amendments.items():
        plan = _with_value(plan, key.split("."), _value_of(key, text))
    for section in {key.rpartition(".")[0] for key in amendments}:
        if f"{section}.name" in AMENDABLE and not printed(plan, f"{section}.name"):
            raise InputError(
                f"the plan has no '{section}'", place=_FLAG, remedy=f"Amend '{section}.name' too."
            )
    return plan


def combined(plan: Plan, earlier: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    """All that the next certificate prints in place of the plan's texts. A new one must change something."""
    before, after = amended(plan, earlier), amended(plan, {**earlier, **new})
    for key in new:
        if printed(before, key) == printed(after, key):
            problem = f"'{key}' is '{printed(before, key)}' already"
            raise InputError(problem, place=_FLAG, remedy="Correct the text, or leave this amendment out.")
    return {key: printed(after, key) for key in AMENDABLE if printed(after, key) != printed(plan, key)}
