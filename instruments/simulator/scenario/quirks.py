"""Lasting ways in which one unit differs from its family."""

from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bench.files.fields import ANY_CASE, FileModel, Number


class QuirkKind(StrEnum):
    MISSING_HEADER = "missing-header"
    UNANSWERED_QUERY = "unanswered-query"
    OTHER_HEADER = "other-header"
    OTHER_REPLY = "other-reply"
    ROUNDED = "rounded"
    CLAMPED = "clamped"


_DETAILS = {
    QuirkKind.OTHER_HEADER: ("instead",),
    QuirkKind.OTHER_REPLY: ("replies", "suffix"),
    QuirkKind.ROUNDED: ("step", "digits"),
    QuirkKind.CLAMPED: ("lowest", "highest"),
}


class Quirk(FileModel):
    instrument: Annotated[Literal["analyser", "power_meter", "generator", "switch"], ANY_CASE]
    kind: Annotated[QuirkKind, ANY_CASE]
    header: str
    instead: str | None = None
    replies: dict[str, str] | None = None
    suffix: str | None = None
    step: Annotated[Number, Field(gt=0)] | None = None
    digits: Annotated[int, Field(ge=1)] | None = None
    lowest: Number | None = None
    highest: Number | None = None

    @model_validator(mode="after")
    def _has_its_details(self) -> Self:
        own = _DETAILS.get(self.kind, ())
        given = {key for keys in _DETAILS.values() for key in keys if getattr(self, key) is not None}
        if stray := given - set(own):
            raise ValueError(f"{self.kind} has no '{min(stray)}': remove it")
        if own and not given:
            raise ValueError(f"{self.kind} needs more: add {' or '.join(map(repr, own))}")
        return self
