"""Field types that plan and bench files share."""

import math
import re
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, GetJsonSchemaHandler, TypeAdapter, model_validator
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from bench import units
from bench.files.fields import ANY_CASE, Decibels, FileModel, Number, as_list, from_text

Distribution = Literal["normal", "rectangular", "u-shaped"]

_FILE_ENDING = re.compile(r"\.[a-z]\w*$", re.IGNORECASE)


ONE_OR_MANY = BeforeValidator(as_list)
Vswr = Annotated[Number, Field(ge=1)]
Positive = Field(gt=0)
NotNegative = Field(ge=0)


def value_or_file(dimension: units.Dimension) -> BeforeValidator:
    """A quantity becomes a float. A file's name stays text."""

    def parse(text: str) -> float | str:
        return text.strip() if _FILE_ENDING.search(text.strip()) else dimension.parse(text)

    return from_text(parse, f"{dimension.name}, like {dimension.example}, or the name of a file")


GainOrFiles = Annotated[
    tuple[Annotated[float | str, value_or_file(units.GAIN)], ...], ONE_OR_MANY, Field(min_length=1)
]
LossOrFile = Annotated[float | str, value_or_file(units.RATIO)]


class Uncertainty(FileModel):
    """A lab's figure. A bare '0.3 dB' is expanded, with k = 2, as on a calibration certificate."""

    value_db: Annotated[Decibels, NotNegative] = Field(alias="value")
    distribution: Annotated[Distribution, ANY_CASE] = "normal"
    k: Annotated[Number, Positive] = 2.0

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        return {"anyOf": [handler(TypeAdapter(Decibels).core_schema), handler(schema)]}

    @model_validator(mode="before")
    @classmethod
    def _from_bare_value(cls, value: object) -> object:
        return {"value": value} if isinstance(value, str) else value

    @property
    def divisor(self) -> float:
        return {"normal": self.k, "rectangular": math.sqrt(3), "u-shaped": math.sqrt(2)}[self.distribution]
