"""Load a YAML file into a model, and say where it is wrong."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from bench.errors import InputError
from bench.files.text import read_text

Model = TypeVar("Model", bound=BaseModel)


def load_model(path: Path, model: type[Model], context: Mapping[str, Any] | None = None) -> Model:
    """Scalars stay text until the model types them, so serial 0123 and OFF survive."""
    try:
        return model.model_validate(yaml.load(read_text(path), yaml.BaseLoader), context=context)
    except yaml.YAMLError as error:
        raise InputError(str(error), file=path, remedy="Correct the YAML.") from None
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(
            first["msg"], file=path, place=place_of(path, first["loc"]), remedy="Correct the value."
        ) from None


def place_of(path: Path, keys: Sequence[str | int]) -> str:
    """Where a key stands in a YAML file, for errors found after loading."""
    return ".".join(map(str, keys))
