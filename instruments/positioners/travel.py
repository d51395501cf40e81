"""How far an axis may go before it winds up a cable or hits something."""

import math
from dataclasses import dataclass

from bench.errors import BenchFault, InputError


@dataclass(frozen=True)
class Travel:
    lowest_deg: float
    highest_deg: float

    def __post_init__(self) -> None:
        if not -math.inf < self.lowest_deg < self.highest_deg < math.inf:
            raise InputError(
                f"The travel limits {self.lowest_deg:g}° and {self.highest_deg:g}° leave no room",
                remedy="Give the lower limit first.",
            )

    def require(self, angle_deg: float, name: str) -> None:
        if not self.lowest_deg <= angle_deg <= self.highest_deg:
            raise BenchFault(
                f"{name} may not go to {angle_deg:g}°, outside its limits of {self.lowest_deg:g}° to "
                f"{self.highest_deg:g}°. Change the scan, or the limits in the bench file."
            )
