"""A file's model as a JSON Schema, with which an editor completes keys and marks mistakes.

The schema describes what is written, not what it becomes: a frequency is text with a unit.
"""

import re
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from bench.files.fields import TextParser, as_list, lower_case
from bench.units import Dimension

# An editor's YAML parser turns 0042 into a number and 'true' into a boolean, though we keep them as text.
_TEXT = ["string", "number", "boolean"]
_NUMBER = r"[+\-−–‐‑‒]?\s*[0-9.,][0-9.,'’\s]*([eE][+-]?[0-9]+)?"
_LOOKALIKES = {"u": "[uUµμ]", "°": "[°º]", " ": r"\s*"}
_YES_OR_NO = ("true", "false", "yes", "no", "on", "off", "y", "n", "t", "f", "1", "0")


def _in_any_case(words: Iterable[str]) -> str:
    """JSON Schema has no flag for that."""

    def either(letter: str) -> str:
        if letter.isalpha():
            return _LOOKALIKES.get(letter.lower(), f"[{letter.lower()}{letter.upper()}]")
        return _LOOKALIKES.get(letter, letter if letter in "-%" else re.escape(letter))

    return "|".join("".join(map(either, word)) for word in words)


def _described(hint: str) -> dict[str, str]:
    return {"description": f"{hint[0].upper()}{hint[1:]}."}


def _quantity(dimension: Dimension) -> JsonSchemaValue:
    hint = f"{dimension.name}, like {dimension.example}"
    return {
        **_described(hint),
        "type": "string",
        "pattern": rf"^\s*{_NUMBER}\s*({_in_any_case(dimension.units)})\s*$",
        "patternErrorMessage": f"Write {hint}. The units are {', '.join(dimension.units)}.",
    }


def _one_of(choices: Iterable[str]) -> JsonSchemaValue:
    """The editor offers the list, and accepts its words in any case."""
    words = list(choices)
    in_any_case = {
        "type": "string",
        "pattern": f"^({_in_any_case(words)})$",
        "patternErrorMessage": f"Write one of: {', '.join(words)}.",
    }
    return {"anyOf": [{"enum": words}, in_any_case]}


class _AsWritten(GenerateJsonSchema):
    def _parsed(self, parser: TextParser, result: core_schema.CoreSchema) -> JsonSchemaValue:
        if parser.dimension:
            return _quantity(parser.dimension)
        if parser.choices:
            return _one_of(parser.choices)
        if parser.parse is lower_case:
            inner = self.generate_inner(result)
            if "$ref" in inner:
                inner = self.get_schema_from_definitions(inner["$ref"]) or inner
            choices = inner.get("enum") or ([inner["const"]] if "const" in inner else None)
            return _one_of(choices) if choices else inner
        return {**(_described(parser.hint) if parser.hint else {}), "not": {"type": ["array", "object"]}}

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        function: object = schema["function"]["function"]
        if isinstance(function, TextParser):
            return self._parsed(function, schema["schema"])
        inner = super().function_before_schema(schema)
        return {"anyOf": [inner["items"], inner]} if function is as_list else inner

    def function_plain_schema(self, schema: core_schema.PlainValidatorFunctionSchema) -> JsonSchemaValue:
        return {"type": _TEXT}

    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        return {"type": _TEXT}

    def int_schema(self, schema: core_schema.IntSchema) -> JsonSchemaValue:
        return {"anyOf": [super().int_schema(schema), {"type": "string", "pattern": "^[+-]?[0-9]+$"}]}

    def bool_schema(self, schema: core_schema.BoolSchema) -> JsonSchemaValue:
        words = {"type": "string", "pattern": f"^({_in_any_case(_YES_OR_NO)})$"}
        return {"anyOf": [{"type": "boolean"}, words]}

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        """An optional key may be left empty. Its default is in base units, so it is not shown."""
        return {"anyOf": [self.generate_inner(schema["schema"]), {"type": "null"}]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _without_stray_bounds(schema: Any) -> Any:
    """Bounds on a quantity are in base units, and mean nothing beside text."""
    if isinstance(schema, list):
        return [_without_stray_bounds(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    stray = {"gt", "ge", "lt", "le"}
    return {key: _without_stray_bounds(value) for key, value in schema.items() if key not in stray}


def json_schema(model: type[BaseModel], title: str) -> dict[str, Any]:
    schema = _without_stray_bounds(model.model_json_schema(schema_generator=_AsWritten))
    return {"$schema": _AsWritten.schema_dialect, **schema, "title": title}
