"""An axis that a person turns."""

from collections.abc import Callable

from instruments.positioners.travel import Travel


class ManualAxis:
    """`ask` shows an instruction, and returns once the operator has confirmed it."""

    def __init__(
        self,
        ask: Callable[[str], None],
        name: str = "turntable",
        limits_deg: tuple[float, float] = (-360.0, 360.0),
    ) -> None:
        self._ask = ask
        self._name = name
        self._travel = Travel(*limits_deg)
        self._angle_deg: float | None = None

    def position_deg(self) -> float:
        """Where it was last put. If that is not known, the operator is asked to put it at its origin."""
        if self._angle_deg is None:
            return self.move_to(min(max(0.0, self._travel.lowest_deg), self._travel.highest_deg))
        return self._angle_deg

    def move_to(self, angle_deg: float) -> float:
        self._travel.require(angle_deg, f"The {self._name}")
        if angle_deg != self._angle_deg:
            self._angle_deg = None
            self._ask(f"Turn the {self._name} to {angle_deg:g}°.")
            self._angle_deg = angle_deg
        return angle_deg

    def stop(self) -> None:
        """Nothing moves by itself."""
