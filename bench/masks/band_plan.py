"""Who may transmit where, and the guard blocks between them."""

from collections.abc import Iterator
from dataclasses import dataclass

from bench.inputs.plan import Plan
from bench.inputs.sources import Sources
from bench.masks.regulation import MaskTable, Regulation
from bench.messages import Finding, note, warning
from bench.ranges import Range, contains, format_range, merged, overlap
from bench.units import format_frequency


@dataclass(frozen=True)
class BandPlan:
    """The regulation's arrangement with the state's extra TDD spectrum and the plan's neighbours."""

    zones: dict[str, list[Range]]

    @classmethod
    def of(cls, plan: Plan, regulation: Regulation, sources: Sources) -> "BandPlan":
        table, extra_hz = regulation.band_plan, plan.band_plan.extra_tdd_hz
        paired = {"uplink": table.uplink_hz, "downlink": table.downlink_hz}
        room_hz = min(side[1] - side[0] if side else 0.0 for side in paired.values())
        if extra_hz > room_hz:
            raise sources.error(
                "plan",
                ("band_plan", "extra_tdd"),
                f"{regulation.name} has only {format_frequency(room_hz)} of paired spectrum to give to TDD",
                "Give the amount taken from each of the uplink and the downlink.",
            )
        zones: dict[str, list[Range]] = {"unpaired": [table.unpaired_hz] if table.unpaired_hz else []}
        for name, side in paired.items():
            zones[name] = [(side[0], side[1] - extra_hz)] if side and side[1] - side[0] > extra_hz else []
            if side and extra_hz:
                zones["unpaired"] = merged([*zones["unpaired"], (side[1] - extra_hz, side[1])])
        if not any(zones.values()):
            zones = {name: [regulation.band_hz] for name in zones}
        tdd = [neighbour for neighbour in plan.neighbours if neighbour.duplex == "tdd"]
        zones["synchronised"] = [neighbour.block_hz for neighbour in tdd if neighbour.synchronised]
        zones["unsynchronised"] = [neighbour.block_hz for neighbour in tdd if not neighbour.synchronised]
        downlink_only = [neighbour for neighbour in plan.neighbours if neighbour.duplex == "downlink-only"]
        zones["downlink-only"] = [neighbour.block_hz for neighbour in downlink_only]
        zones["unsynchronised-downlink-only"] = [
            neighbour.block_hz for neighbour in downlink_only if not neighbour.synchronised
        ]
        zones["rest"] = [regulation.band_hz]
        return cls(zones)

    def lawful(self, duplex: str, station: str) -> list[Range]:
        if duplex == "fdd":
            return self.zones["downlink" if station == "base" else "uplink"]
        return self.zones["unpaired"]


def check_block(plan: Plan, regulation: Regulation, band_plan: BandPlan, sources: Sources) -> None:
    """Refuse a block, or a neighbour, that the band plan does not allow."""
    start_hz, stop_hz = plan.block_hz
    step_hz = regulation.band_plan.block_step_hz
    if step_hz and (stop_hz - start_hz < step_hz - 0.5 or not _is_multiple(stop_hz - start_hz, step_hz)):
        raise sources.error(
            "plan",
            ("block",),
            f"the block is {format_frequency(stop_hz - start_hz)} wide, "
            f"which is not a multiple of {format_frequency(step_hz)}",
            "Give the edges of the licensed block, not of the carrier.",
        )
    if plan.duplex == "downlink-only" and plan.station != "base":
        raise sources.error(
            "plan", ("duplex",), "a terminal does not transmit in a downlink-only block", "Use fdd or tdd."
        )
    lawful = band_plan.lawful(plan.duplex, plan.station)
    if not any(contains(allowed, plan.block_hz) for allowed in lawful):
        raise sources.error(
            "plan",
            ("block",),
            f"the block {format_range(plan.block_hz)} is outside the range for a {plan.station} station "
            f"with duplex {plan.duplex}, which is {' and '.join(map(format_range, lawful)) or 'empty'}",
            "Correct 'block', 'duplex' or 'band_plan'.",
        )
    _check_neighbours(plan, band_plan, sources)


def _check_neighbours(plan: Plan, band_plan: BandPlan, sources: Sources) -> None:
    taken = [plan.block_hz]
    for index, neighbour in enumerate(plan.neighbours):
        keys = ("neighbours", index, "block")
        if any(overlap(neighbour.block_hz, block) for block in taken):
            problem = "this neighbour overlaps the block or another neighbour"
            raise sources.error("plan", keys, problem, "Correct its edges.")
        lawful = [zone for end in ("base", "terminal") for zone in band_plan.lawful(neighbour.duplex, end)]
        if not any(contains(allowed, neighbour.block_hz) for allowed in lawful):
            problem = f"this neighbour is outside the range for duplex {neighbour.duplex}"
            raise sources.error("plan", keys, problem, "Correct its 'block' or 'duplex'.")
        if neighbour.synchronised and plan.duplex != "tdd":
            problem = "only a TDD network can be synchronised with a neighbour"
            raise sources.error("plan", ("neighbours", index, "synchronised"), problem, "Remove the key.")
        taken.append(neighbour.block_hz)


def _is_multiple(length_hz: float, step_hz: float) -> bool:
    return abs(length_hz - round(length_hz / step_hz) * step_hz) < 0.5


def _gap_hz(first: Range, second: Range) -> float:
    return max(first[0] - second[1], second[0] - first[1])


def block_findings(
    plan: Plan, regulation: Regulation, table: MaskTable, band_plan: BandPlan
) -> Iterator[Finding]:
    step_hz = regulation.band_plan.block_step_hz
    if step_hz and not _is_multiple(plan.block_hz[0] - regulation.band_hz[0], step_hz):
        yield note("off-raster", step_hz=step_hz)
    if plan.band_plan.extra_tdd_hz and regulation.band_plan.extra_tdd == "withdrawn":
        yield warning("extra-tdd-withdrawn", regulation=regulation.name, extra_hz=plan.band_plan.extra_tdd_hz)
    if table.needs_guard and plan.duplex != "fdd":
        yield from _guard_findings(plan, regulation, band_plan)


def _guard_findings(plan: Plan, regulation: Regulation, band_plan: BandPlan) -> Iterator[Finding]:
    """For an unrestricted block in unpaired spectrum."""
    guard_hz, source = regulation.band_plan.guard_hz, regulation.band_plan.guard_source
    restricted_hz = regulation.band_plan.restricted_if_mixed_hz
    if restricted_hz and overlap(plan.block_hz, restricted_hz):
        start_hz, stop_hz = restricted_hz
        yield warning("restricted-if-mixed", start_hz=start_hz, stop_hz=stop_hz)
    if not guard_hz:
        return
    if any(_gap_hz(plan.block_hz, zone) < guard_hz for zone in band_plan.zones["uplink"]):
        yield warning("guard-uplink", guard_hz=guard_hz, source=source)
    if any(_gap_hz(plan.block_hz, zone) < guard_hz for zone in band_plan.zones["downlink"]):
        yield note("guard-downlink", guard_hz=guard_hz, source=source)
    guarded = {mask.name for mask in regulation.masks if mask.needs_guard}
    for neighbour in plan.neighbours:
        clashes = neighbour.duplex != "fdd" and "tdd" in (plan.duplex, neighbour.duplex)
        close = _gap_hz(plan.block_hz, neighbour.block_hz) < guard_hz
        if clashes and close and not neighbour.synchronised and neighbour.mask in guarded:
            start_hz, stop_hz = neighbour.block_hz
            yield warning(
                "guard-neighbour", guard_hz=guard_hz, start_hz=start_hz, stop_hz=stop_hz, source=source
            )
