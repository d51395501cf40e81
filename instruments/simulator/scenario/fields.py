"""Field types that the sections of a scenario share."""

from collections.abc import Collection
from math import log10
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, ValidationInfo

from bench import units
from bench.files.fields import ANY_CASE, Decibels, FileModel, Frequency, TextParser, from_text


def beside_scenario(name: object, info: ValidationInfo) -> Path:
    path = Path((info.context or {}).get("folder", "")) / str(name)
    if not path.is_file():
        raise ValueError(f"there is no file '{path}': name one relative to the scenario")
    return path


def one_of(names: Collection[str]) -> BeforeValidator:
    """A name from a table, in any case."""

    def find(text: str) -> str:
        for name in names:
            if name.lower() == text.strip().lower():
                return name
        raise ValueError(f"'{text}' is not simulated: use {', '.join(names)}")

    return BeforeValidator(TextParser(find, choices=tuple(names)))


def _dbm_per_hz(text: str) -> float:
    level_dbm, bandwidth_hz = units.parse_density(text)
    return level_dbm - 10 * log10(bandwidth_hz)


NoiseDensity = Annotated[float, from_text(_dbm_per_hz, "a power in a bandwidth, like -92 dBm/Hz")]
Width = Annotated[Frequency, Field(gt=0)]
Attenuation = Annotated[Decibels, Field(ge=0)]


class Served(FileModel):
    """How an instrument is reached. Port 0 is any free one."""

    port: Annotated[int, Field(ge=0, le=65535)] = 0
    transport: Annotated[Literal["socket", "vxi11", "hislip"], ANY_CASE] = "socket"
