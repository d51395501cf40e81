"""One analyser with a signal at its input, for tests that want no scenario file."""

from collections.abc import Callable
from typing import Any

from pydantic import ValidationError

from instruments.simulator.device import Refusal
from instruments.simulator.scenario import Scenario
from instruments.simulator.simulator import Simulator

_ARGUMENTS = {"centre": "frequency", "power": "level"}  # by the scenario key that each becomes


def _with_unit(value: str | float, unit: str) -> str:
    return value if isinstance(value, str) else f"{value} {unit}"


class LoneAnalyser(Simulator):
    """The signal is a tone or, with a `bandwidth`, a flat carrier. `level` is its power at the input.

    Numbers are in hertz and dBm. Other keywords are keys of a scenario's `transmitter`, such as `spurs`.
    """

    def __init__(
        self,
        model: str = "FSW-26",
        *,
        frequency: str | float = "2650 MHz",
        level: str | float = "-20 dBm",
        bandwidth: str | float | None = None,
        scatter: bool = True,
        transport: str = "socket",
        real_time: bool = False,
        on_refusal: Callable[[Refusal], object] | None = None,
        **transmitter: Any,
    ) -> None:
        frequency, level = _with_unit(frequency, "Hz"), _with_unit(level, "dBm")
        signal: dict[str, Any]
        if bandwidth is None:
            signal = {"spurs": [{"frequency": frequency, "level": level}, *transmitter.pop("spurs", ())]}
        else:
            signal = {
                "power": level,
                "carriers": [{"centre": frequency, "bandwidth": _with_unit(bandwidth, "Hz")}],
            }
        keys = {
            "analyser": {"model": model, "scatter": scatter, "transport": transport},
            "transmitter": {"keyed": True, **signal, **transmitter},
            "paths": {"direct": {"elements": [{"loss": "0 dB"}]}},
        }
        try:
            scenario = Scenario.model_validate(keys)
        except ValidationError as error:
            first = error.errors()[0]
            key = next(part for part in reversed(first["loc"]) if isinstance(part, str))
            raise ValueError(
                f"{_ARGUMENTS.get(key, key)}: {first['msg'].removeprefix('Value error, ')}"
            ) from None
        super().__init__(scenario, real_time=real_time, on_refusal=on_refusal)

    @property
    def resource(self) -> str:
        """The analyser's VISA address."""
        return self.resources["analyser"]
