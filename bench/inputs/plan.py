"""The plan file: what is tested."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bench import units
from bench.files.fields import (
    ANY_CASE,
    Angle,
    Decibels,
    Density,
    Duration,
    FileModel,
    Fraction,
    Frequency,
    FrequencyRange,
    Length,
    Power,
    from_text,
)
from bench.inputs.details import Customer, Equipment, Lab, Report
from bench.inputs.figures import GainOrFiles, LossOrFile, NotNegative, Positive, Uncertainty

Station = Annotated[Literal["base", "terminal-fixed", "terminal-mobile"], ANY_CASE]
Duplex = Annotated[Literal["fdd", "tdd", "downlink-only"], ANY_CASE]
AntennaSystem = Annotated[Literal["non-aas", "aas"], ANY_CASE]
Combination = Annotated[Literal["sum", "add-10logn", "per-antenna"], ANY_CASE]
DecisionRule = Literal["simple", "guarded", "non-binary"]
Name = Annotated[str, ANY_CASE]


def _parse_in_block_limit(text: str) -> tuple[float, float | None]:
    return units.parse_density(text) if "/" in text else (units.POWER.parse(text), None)


InBlockLimit = Annotated[
    tuple[float, float | None], from_text(_parse_in_block_limit, "a power, like 65 dBm or 65 dBm/5 MHz")
]


class Antenna(FileModel):
    gain: GainOrFiles | None = None
    feeder_loss: LossOrFile = 0.0
    efficiency: Fraction | None = None
    size_m: Length | None = Field(None, alias="size")
    uncertainty: Uncertainty | None = None


class NationalPlan(FileModel):
    extra_tdd_hz: Annotated[Frequency, NotNegative] = Field(0.0, alias="extra_tdd")


class Neighbour(FileModel):
    block_hz: FrequencyRange = Field(alias="block")
    duplex: Duplex = "tdd"
    synchronised: bool = False
    mask: Name = "unrestricted"


class Carrier(FileModel):
    centre_hz: Frequency = Field(alias="centre")
    bandwidth_hz: Annotated[Frequency, Positive] = Field(alias="bandwidth")

    @property
    def range_hz(self) -> tuple[float, float]:
        return self.centre_hz - self.bandwidth_hz / 2, self.centre_hz + self.bandwidth_hz / 2


class Ports(FileModel):
    count: int = Field(ge=1, le=1024)
    combine: Combination | None = None


class Condition(FileModel):
    name: str = Field(min_length=1)
    temperature: str | None = None
    supply: str | None = None
    carriers: tuple[Carrier, ...] = ()
    rated_power_dbm: Power | None = Field(None, alias="rated_power")


class Relaxation(FileModel):
    range_hz: FrequencyRange = Field(alias="range")
    limit: Density
    basis: Annotated[Literal["agreement", "mitigation"], ANY_CASE]
    reference: str = Field(pattern=r"\S")


class Sweeping(FileModel):
    mode: Annotated[Literal["adaptive", "fixed"], ANY_CASE] = "adaptive"
    scatter_db: Annotated[Decibels, Field(ge=0.01, le=1)] = Field(0.1, alias="scatter")
    least_dwell_s: Duration = Field(20e-3, alias="least_dwell")
    sphere_step_deg: Annotated[Angle, Field(ge=1, le=45)] = Field(15.0, alias="sphere_step")

    @model_validator(mode="after")
    def _step_reaches_both_poles(self) -> Self:
        steps = 180 / self.sphere_step_deg
        if abs(steps - round(steps)) > 1e-9:
            raise ValueError("sphere_step must divide 180 deg: use 5, 10, 15 or 30 deg, for example")
        return self


class Plan(FileModel):
    equipment: Equipment
    regulation: str
    station: Station
    duplex: Duplex
    block_hz: FrequencyRange = Field(alias="block")
    mask: Name | None = None
    antenna: Antenna = Field(default_factory=Antenna)
    antenna_system: AntennaSystem = "non-aas"

    band_plan: NationalPlan = Field(default_factory=NationalPlan)
    neighbours: tuple[Neighbour, ...] = ()
    in_block_limit: InBlockLimit | None = None
    radio_astronomy: bool = False
    raise_to_baseline: bool = False
    placement: str | None = None
    relaxations: tuple[Relaxation, ...] = ()
    limits_checked: str | None = Field(None, pattern=r"\S")

    rated_power_dbm: Power | None = Field(None, alias="rated_power")
    power_tolerance_db: Annotated[Decibels, Positive] = Field(2.0, alias="power_tolerance")
    carriers: tuple[Carrier, ...] = ()
    ports: Ports | None = None
    conditions: tuple[Condition, ...] = ()
    duty_cycle: Fraction | None = None
    duty_uncertainty: Uncertainty | None = None
    frame_period_s: Annotated[Duration, Positive] | None = Field(None, alias="frame_period")

    scope_hz: FrequencyRange | None = Field(None, alias="scope")
    decision_rule: Annotated[DecisionRule, ANY_CASE] = "simple"
    uncertainty_db: Annotated[Decibels, Positive] | None = Field(None, alias="uncertainty")
    method: Annotated[Literal["conducted", "radiated"], ANY_CASE] | None = None
    sweep: Sweeping = Field(default_factory=Sweeping)

    lab: Lab | None = None
    customer: Customer | None = None
    report: Report = Field(default_factory=Report)

    @property
    def bursts(self) -> bool:
        return self.duplex == "tdd" or (self.duty_cycle or 1.0) < 1.0

    @property
    def condition_names(self) -> tuple[str | None, ...]:
        """None stands for the one unnamed condition of a plan that lists none."""
        return tuple(condition.name for condition in self.conditions) or (None,)

    def condition(self, name: str | None) -> Condition | None:
        return next((condition for condition in self.conditions if condition.name == name), None)

    def carriers_in(self, name: str | None) -> tuple[Carrier, ...]:
        condition = self.condition(name)
        return condition.carriers if condition and condition.carriers else self.carriers

    def rated_power_in(self, name: str | None) -> float | None:
        condition = self.condition(name)
        if condition and condition.rated_power_dbm is not None:
            return condition.rated_power_dbm
        return self.rated_power_dbm
