"""The findings and the readings of the regulation that go with a result."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from bench.evaluation.over_the_air import range_findings
from bench.evaluation.port import PortEvidence
from bench.evaluation.result import SegmentResult
from bench.messages import Finding, Message, english, message, note, warning
from bench.radiated.sphere import Sphere
from bench.record.entries import Noted, SavedSphere
from bench.record.record import Record, is_over_the_air, paths_used

Item = TypeVar("Item")


def _once(items: Iterable[Item]) -> tuple[Item, ...]:
    return tuple({repr(item): item for item in items}.values())


def is_estimate(record: Record) -> bool:
    terminal_trp = record.setup.mask.table.quantity == "trp" and record.setup.plan.station != "base"
    from_pattern = any(sphere.from_pattern for sphere in record.all(SavedSphere))
    return from_pattern or (terminal_trp and not is_over_the_air(record))


def _of_the_method(record: Record) -> Iterator[Finding]:
    setup, plan = record.setup, record.setup.plan
    if record.header.live and not record.finished:
        yield warning("incomplete")
    if not record.header.live:
        yield note("saved-files")
    if record.header.judged_again_from:
        yield note("judged-again", original=record.header.judged_again_from)
    if is_estimate(record) and not is_over_the_air(record):
        yield warning("trp-estimate", efficiency_percent=100 * (plan.antenna.efficiency or 1.0))
    elif setup.mask.table.quantity == "trp" and not is_over_the_air(record):
        yield note("trp-from-ports", efficiency_percent=100 * (plan.antenna.efficiency or 1.0))
    if setup.port_combination and not is_over_the_air(record):
        yield note(f"ports-{setup.port_combination}", count=setup.port_count)
    has_meter = setup.bench is not None and setup.bench.instruments.power_meter is not None
    if record.header.live and not has_meter and not is_over_the_air(record):
        yield note("no-meter")
    if not record.header.live and plan.rated_power_dbm is None and not record.all(SavedSphere):
        yield note("no-rated-power")


def _of_the_ports(record: Record, ports: Sequence[PortEvidence]) -> Iterator[Finding]:
    for port in ports:
        doubts = [port.doubt] if port.doubt else port.path_doubts.values()
        yield from (Finding("warning", doubt) for doubt in doubts)
        for check in port.checks:
            if check.kind == "rated-power" and not check.agrees and not port.doubt:
                yield warning("power-differs", measured_dbm=check.measured_dbm, rated_dbm=check.expected_dbm)
        if record.header.live and (burst := port.readout.burst[0]) and not record.setup.plan.bursts:
            yield warning("bursts-undeclared", duty_percent=100 * burst.duty)


def findings_of(
    record: Record,
    ports: Sequence[PortEvidence],
    segments: Sequence[SegmentResult],
    spheres: Sequence[Sphere],
) -> tuple[Finding, ...]:
    setup, paths = record.setup, paths_used(record)
    unknown = any(segment.budget and segment.budget.missing for segment in segments)
    return _once(
        [
            *setup.mask.findings,
            *_of_the_ports(record, ports),
            *(entry.finding for entry in record.all(Noted)),
            *setup.antenna_findings,
            *(finding for path in paths for finding in path.findings),
            *range_findings(setup, paths, [sphere.grid for sphere in spheres]),
            *_of_the_method(record),
            *([note("no-uncertainty")] if unknown else []),
        ]
    )


def readings_of(record: Record, ports: Sequence[PortEvidence]) -> tuple[Message, ...]:
    setup = record.setup
    used = list(setup.mask.table.readings)
    if setup.plan.bursts or (record.header.live and any(port.readout.burst[0] for port in ports)):
        used.append("burst-mean")
    if setup.port_combination and not setup.mask.table.ports:
        used.append("ports")
    # A lab's own limits file may word readings of its own.
    return tuple(
        message(f"reading-{name}") if f"reading-{name}" in english() else message("reading-own", text=name)
        for name in (*used, "no-tolerance", "mask-only")
    )
