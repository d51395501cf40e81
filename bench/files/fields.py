"""Field types for the models of YAML files. Every scalar arrives as text."""

import datetime
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from bench import units
from bench.files.dates import parse_date


class FileModel(BaseModel):
    """A section of a YAML file: frozen, and strict about unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", arbitrary_types_allowed=True, defer_build=True)


def from_text(parse: Callable[[str], Any]) -> BeforeValidator:
    """Type a scalar with `parse`, which raises ValueError with the remedy."""

    def validate(value: object) -> Any:
        if isinstance(value, list | dict):
            raise ValueError("expected one value, not a list or a section: write it alone, with no brackets")
        return parse(str(value))

    return BeforeValidator(validate)


def _ascending(edges: tuple[float, float]) -> tuple[float, float]:
    if edges[0] >= edges[1]:
        raise ValueError("the range is reversed or empty: write the lower end first")
    return edges


def _parse_fraction(text: str) -> float:
    fraction = units.FRACTION.parse(text)
    if not 0 < fraction <= 1:
        raise ValueError(f"'{text}' is out of range: give more than 0 % and at most 100 %")
    return fraction


Frequency = Annotated[float, from_text(units.FREQUENCY.parse)]
FrequencyRange = Annotated[tuple[Frequency, Frequency], AfterValidator(_ascending)]
Power = Annotated[float, from_text(units.POWER.parse)]
Density = Annotated[tuple[float, float], from_text(units.parse_density)]
Decibels = Annotated[float, from_text(units.RATIO.parse)]
Gain = Annotated[float, from_text(units.GAIN.parse)]
Duration = Annotated[float, from_text(units.TIME.parse), Field(ge=0)]
Length = Annotated[float, from_text(units.LENGTH.parse), Field(gt=0)]
Fraction = Annotated[float, from_text(_parse_fraction)]
Angle = Annotated[float, from_text(units.ANGLE.parse)]
Number = Annotated[float, from_text(units.parse_number)]
Date = Annotated[datetime.date, from_text(parse_date)]
# For Literal and enum fields: `Annotated[Literal["fdd", "tdd"], ANY_CASE]`.
ANY_CASE = from_text(lambda text: text.strip().lower())
