"""The RF paths as they really are."""

from typing import Annotated, Self

from pydantic import Field, PlainValidator, ValidationInfo, model_validator

from bench import units
from bench.files.fields import FileModel, FrequencyRange, Gain, Length, Power
from bench.rf.curve import Curve
from instruments.simulator.scenario.fields import Attenuation, Width, beside_scenario


def _loss(value: object, info: ValidationInfo) -> Curve:
    text = str(value).strip()
    names_a_file = text.rpartition(".")[2][:1].isalpha() and "." in text
    if not names_a_file:
        return Curve.constant(units.RATIO.parse(text))
    from bench.files.losses import read_loss

    return read_loss(beside_scenario(text, info)).loss


class Element(FileModel):
    name: str | None = None
    loss: Annotated[Curve, PlainValidator(_loss)] = Field(default_factory=lambda: Curve.constant(0.0))
    notch: FrequencyRange | None = None
    rejection: Attenuation | None = None
    transition: Width = 5e6
    rating: Power | None = None

    @model_validator(mode="after")
    def _notch_has_depth(self) -> Self:
        if (self.notch is None) != (self.rejection is None):
            raise ValueError("give 'notch' and 'rejection' together")
        return self


class Radiated(FileModel):
    distance: Length
    gain: Gain


class RfPath(FileModel):
    elements: tuple[Element, ...] = ()
    radiated: Radiated | None = None
    open: bool = False
