"""Evaluation is a pure function of the record, so live runs, saved files and re-checks share it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bench.evaluation.result import Result, SegmentResult
from bench.evaluation.settings import settings_for
from bench.evaluation.step1_correct.spheres import saved_sphere, scanned_sphere
from bench.evaluation.step2_integrate.windows import centres_for
from bench.evaluation.step3_bound.port import CheckedPort, check_port
from bench.evaluation.step4_combine.directions import over_directions
from bench.evaluation.step4_combine.parts import sum_of_ports
from bench.evaluation.step4_combine.traces import combine
from bench.evaluation.step4_combine.windows import Combined
from bench.evaluation.step6_explain.assumptions import assumptions_of
from bench.evaluation.step6_explain.findings import findings_of, is_estimate, readings_of
from bench.evaluation.step6_explain.reasons import uncovered
from bench.evaluation.step6_explain.segment import explain_segment, worst_case
from bench.evaluation.verdict import Verdict, worst_of
from bench.masks.mask import Segment, Windows, windows_of
from bench.messages import message
from bench.radiated.sphere import Sphere
from bench.ranges import Range
from bench.record.entries import SavedSphere, Situation
from bench.record.record import Record, is_over_the_air


def port_share_db(record: Record) -> float:
    """How far under the limit each port must be, if all that are summed were alike."""
    summed = record.setup.port_combination == "sum" and not is_over_the_air(record)
    return 10 * math.log10(record.setup.port_count) if summed else 0.0


def _judged_as_one(
    record: Record, ports: Sequence[CheckedPort], windows: Windows
) -> Iterator[tuple[Situation, Combined]]:
    """The sum of the ports, or else each port by itself."""
    if share_db := port_share_db(record):
        centre_hz = centres_for([trace for port in ports for trace in port.views[None]], windows)
        each = [combine(port, port.views[None], windows, centre_hz, share_db) for port in ports]
        yield replace(ports[0].sweeps.situation, port=None), sum_of_ports(each)
        return
    for port in ports:
        if (view := port.views.get(None)) is None:
            yield port.sweeps.situation, over_directions(port, windows).worst
        else:
            yield port.sweeps.situation, combine(port, view, windows, centres_for(view, windows))


def _gaps(combined: Combined) -> Iterator[Range]:
    """What further sweeps could fill. No sweep fills the holes of a saved sphere."""
    for part in combined.parts or [combined]:
        if all(bounds.trace.has_frequencies for bounds in part.traces):
            yield from uncovered(part)


def _with_the_runs_doubts(
    record: Record, ports: Sequence[CheckedPort], result: SegmentResult
) -> SegmentResult:
    """What no single trace shows: that a whole port, path or run is in doubt."""
    station_doubt = next(filter(None, (port.station_doubt for port in ports)), None)
    path_doubt = next((doubt for port in ports for doubt in port.path_doubts.values()), None)
    passes = result.verdict is None or result.verdict.passes
    if result.verdict == Verdict.INCONCLUSIVE and station_doubt:
        return replace(result, reason=station_doubt)
    if path_doubt and result.reason and result.reason.key == "uncovered":
        # Nothing is swept on a path that has failed its check.
        return replace(result, reason=path_doubt)
    if passes and not record.finished:
        return replace(result, verdict=Verdict.INCONCLUSIVE, reason=message("incomplete"))
    if passes and result.segment.in_block and not all(port.carrier for port in ports):
        return replace(result, verdict=Verdict.INCONCLUSIVE, reason=message("carrier-unmeasured"))
    return result


def _judge_condition(
    record: Record, ports: Sequence[CheckedPort], segments: Sequence[Segment], gaps: list[Range]
) -> tuple[SegmentResult, ...]:
    results = []
    for windows in windows_of(segments):
        judged = []
        for situation, combined in _judged_as_one(record, ports, windows):
            judged.append(explain_segment(record.setup, combined, situation))
            if not record.header.live:
                gaps += _gaps(combined)
        results.append(_with_the_runs_doubts(record, ports, worst_case(judged)))
    return tuple(results)


def _spheres(
    record: Record, ports: Sequence[CheckedPort], segments: Sequence[SegmentResult]
) -> Iterator[tuple[Situation, Sphere]]:
    in_block = next(result for result in segments if result.segment.in_block)
    for port in ports:
        sweeps = port.sweeps
        for entry in record.all(SavedSphere):
            if sweeps.holds(entry.situation):
                yield entry.situation, saved_sphere(sweeps, entry)
        if in_block.worst_hz and (sphere := scanned_sphere(sweeps, in_block.segment, in_block.worst_hz)):
            yield sweeps.situation, sphere


def evaluate(record: Record) -> Result:
    setup, mask = record.setup, record.setup.mask
    numbers = setup.measured_ports(is_over_the_air(record))
    ports = {
        name: [check_port(record, name, port) for port in numbers] for name in setup.plan.condition_names
    }
    every_port = [port for some in ports.values() for port in some]
    gaps: list[Range] = []

    def judge_all(segments: Sequence[Segment]) -> dict[str | None, tuple[SegmentResult, ...]]:
        return {name: _judge_condition(record, some, segments, gaps) for name, some in ports.items()}

    by_condition = judge_all(mask.segments)
    segments = tuple(map(worst_case, zip(*by_condition.values(), strict=True)))
    unrelaxed: tuple[SegmentResult, ...] = ()
    if setup.plan.relaxations:
        unrelaxed = tuple(map(worst_case, zip(*judge_all(mask.unrelaxed).values(), strict=True)))
    spheres = tuple(one for name, some in ports.items() for one in _spheres(record, some, by_condition[name]))
    bursts = [(port.sweeps.situation, port.sweeps.timing.burst) for port in every_port]
    return Result(
        verdict=worst_of(result.verdict for result in segments),
        simulated=record.simulated,
        segments=segments,
        by_condition={name: results for name, results in by_condition.items() if name is not None},
        unrelaxed_verdict=worst_of(result.verdict for result in unrelaxed) if unrelaxed else None,
        unrelaxed_segments=unrelaxed,
        findings=findings_of(record, every_port, segments, [sphere for _, sphere in spheres]),
        readings=readings_of(record, every_port),
        checks=tuple(check for port in every_port for check in port.checks),
        bursts=tuple((situation, burst) for situation, burst in bursts if burst),
        spheres=spheres,
        gaps=tuple(settings_for(setup, gaps)),
        complete=record.finished is not None,
        estimate=is_estimate(record),
        provisional=mask.regulation.provisional and not setup.plan.limits_checked,
        assumptions=assumptions_of(record, every_port),
    )
