"""The schema of a limits file. The built-in editions and a lab's own masks share it."""

from itertools import pairwise
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from bench import units
from bench.files.fields import ANY_CASE, DENSITY_HINT, FileModel, Frequency, FrequencyRange, Power, from_text
from bench.inputs.figures import ONE_OR_MANY, NotNegative, Positive
from bench.inputs.plan import AntennaSystem, Combination, Duplex, Name, Station
from bench.units import format_frequency

_LIMITS = Path(__file__).parent / "limits"
BUILT_IN = {"2008/477/EC": _LIMITS / "2008-477.yaml", "2020/636": _LIMITS / "2020-636.yaml"}

Quantity = Literal["eirp", "trp"]
Zone = Annotated[
    Literal[
        "uplink",
        "downlink",
        "downlink-only",
        "synchronised",
        "unsynchronised",
        "unsynchronised-downlink-only",
        "rest",
    ],
    ANY_CASE,
]


def built_in(name: str) -> Path | None:
    """The file of a built-in edition, with or without its 'EC' or 'EU'."""
    wanted = name.upper().replace("(EU)", "").strip().removesuffix("/EU").removesuffix("/EC")
    return next((path for known, path in BUILT_IN.items() if known.removesuffix("/EC") == wanted), None)


def _parse_limit(text: str) -> tuple[float, float] | None:
    return None if text.strip().lower() == "unlimited" else units.parse_density(text)


def _parse_slope(text: str) -> float:
    change, slash, width = text.partition("/")
    if not slash:
        raise ValueError(f"'{text}' is not a slope: write it like '-15 dB/MHz'")
    return units.RATIO.parse(change) / units.parse_density(f"0 dBm/{width}")[1]


Limit = Annotated[tuple[float, float] | None, from_text(_parse_limit, f"{DENSITY_HINT}, or unlimited")]


class Row(FileModel):
    limit: Limit
    source: str
    slope_db_per_hz: Annotated[float, from_text(_parse_slope, "a slope, like -15 dB/MHz")] = Field(
        0.0, alias="slope"
    )


class EdgeRow(Row):
    """A limit at an offset from the nearer block edge. With no `to`, it runs to the band's end."""

    from_hz: Annotated[Frequency, NotNegative] = Field(alias="from")
    to_hz: Frequency | None = Field(None, alias="to")
    not_over: Annotated[tuple[Zone, ...], ONE_OR_MANY] = ()

    @model_validator(mode="after")
    def _ascends(self) -> Self:
        if self.to_hz is not None and self.to_hz <= self.from_hz:
            raise ValueError("'to' is not beyond 'from': write the offset nearer to the block first")
        return self


class BaselineRow(Row):
    """A limit over an absolute range, or over zones of the band plan."""

    range_hz: FrequencyRange | None = Field(None, alias="range")
    over: Annotated[tuple[Zone, ...], ONE_OR_MANY] = ()
    widen_hz: Annotated[Frequency, NotNegative] = Field(0.0, alias="widen")
    duplex: Duplex | None = None
    only_if: Annotated[Literal["radio_astronomy"], ANY_CASE] | None = None

    @model_validator(mode="after")
    def _has_a_place(self) -> Self:
        if not (self.range_hz or self.over):
            raise ValueError("the row applies nowhere: give it 'range' or 'over'")
        if self.slope_db_per_hz and self.over:
            raise ValueError("a slope needs a start: give the row 'range' and not 'over'")
        return self


class InBlockRow(FileModel):
    bandwidth_hz: Annotated[Frequency, Positive] = Field(alias="bandwidth")
    limit_dbm: Power | None = Field(None, alias="limit")
    national_dbm: tuple[Power, Power] | None = Field(None, alias="national")
    source: str


class MaskTable(FileModel):
    station: Station = "base"
    name: Name | None = None
    antenna_system: AntennaSystem = "non-aas"
    quantity: Annotated[Quantity, ANY_CASE]
    ports: Combination | None = None
    all_antennas: bool = False  # the limit is for their sum, whatever the plan says
    needs_guard: bool = False
    needs_placement: bool = False
    in_block: InBlockRow
    edge: tuple[EdgeRow, ...] = ()
    edge_range_hz: FrequencyRange | None = Field(None, alias="edge_range")
    baseline: tuple[BaselineRow, ...] = ()
    combine: Annotated[Literal["higher", "edge", "higher-on-request"], ANY_CASE] = "edge"
    readings: tuple[str, ...] = ()

    @field_validator("edge")
    @classmethod
    def _offsets_join(cls, rows: tuple[EdgeRow, ...]) -> tuple[EdgeRow, ...]:
        reached_hz: float | None = 0.0
        for number, row in enumerate(rows, 1):
            start = format_frequency(row.from_hz)
            if reached_hz is None or row.from_hz < reached_hz:
                raise ValueError(f"row {number} overlaps the row before it at {start}: end that row there")
            if row.from_hz > reached_hz:
                gap = f"{format_frequency(reached_hz)} to {start}"
                raise ValueError(f"there is a gap from {gap} before row {number}: add a row for it")
            reached_hz = row.to_hz
        return rows

    @field_validator("baseline")
    @classmethod
    def _ranges_are_apart(cls, rows: tuple[BaselineRow, ...]) -> tuple[BaselineRow, ...]:
        ranges = sorted((row.range_hz, number) for number, row in enumerate(rows, 1) if row.range_hz)
        for ((_, stop_hz), first), ((start_hz, _), second) in pairwise(ranges):
            if start_hz < stop_hz:
                raise ValueError(
                    f"rows {first} and {second} overlap from {format_frequency(start_hz)}: "
                    "give each frequency one row"
                )
        return rows


class BandPlanTable(FileModel):
    block_step_hz: Annotated[Frequency, Positive] | None = Field(None, alias="block_step")
    uplink_hz: FrequencyRange | None = Field(None, alias="uplink")
    downlink_hz: FrequencyRange | None = Field(None, alias="downlink")
    unpaired_hz: FrequencyRange | None = Field(None, alias="unpaired")
    guard_hz: Annotated[Frequency, NotNegative] = Field(0.0, alias="guard")
    guard_source: str = "Recital 8"
    extra_tdd: Annotated[Literal["allowed", "withdrawn"], ANY_CASE] = "allowed"
    restricted_if_mixed_hz: FrequencyRange | None = Field(None, alias="restricted_if_mixed")


class Regulation(FileModel):
    name: str
    title: str
    citation: str | None = None
    provisional: bool = False
    amended_by: str | None = None
    settled: tuple[str, ...] = ()  # readings that this text does not need, since it decides them
    band_hz: FrequencyRange = Field(alias="band")
    band_plan: BandPlanTable = Field(default_factory=BandPlanTable)
    masks: tuple[MaskTable, ...] = Field(min_length=1)

    @field_validator("masks")
    @classmethod
    def _masks_differ(cls, masks: tuple[MaskTable, ...]) -> tuple[MaskTable, ...]:
        kinds = [(mask.station, mask.name, mask.antenna_system) for mask in masks]
        for number, kind in enumerate(kinds, 1):
            if kind in kinds[: number - 1]:
                raise ValueError(
                    f"mask {number} is for the same case as an earlier one: give it its own name"
                )
        return masks
