"""Evaluation is a pure function of the record, so live runs, saved files and re-checks share it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bench.evaluation.judgement import judge, worst_case
from bench.evaluation.over_the_air import saved_sphere, scanned_sphere
from bench.evaluation.port import PortEvidence, gather
from bench.evaluation.profile import Profile, centres_for, profile_of
from bench.evaluation.remarks import findings_of, is_estimate, readings_of
from bench.evaluation.result import Result, SegmentResult
from bench.evaluation.settings import settings_for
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


def _profiles(
    record: Record, ports: Sequence[PortEvidence], windows: Windows
) -> Iterator[tuple[Situation, list[Profile]]]:
    """Each set of profiles that is judged as one."""
    if share_db := port_share_db(record):
        centre_hz = centres_for([one for port in ports for one in port.views[0]], windows)
        situation = replace(ports[0].readout.situation, port=None)
        yield situation, [profile_of(record, port.views[0], windows, centre_hz, share_db) for port in ports]
        return
    for port in ports:
        for number, view in enumerate(port.views):
            # A peak search adds directions between the grid's, and measures only the block there.
            if number < port.required_views or windows.segment.in_block:
                yield port.readout.situation, [profile_of(record, view, windows, centres_for(view, windows))]


def _judge_condition(
    record: Record, ports: Sequence[PortEvidence], segments: Sequence[Segment], gaps: list[Range]
) -> tuple[SegmentResult, ...]:
    results = []
    doubt = next(filter(None, (port.doubt for port in ports)), None)
    path_doubt = next((one for port in ports for one in port.path_doubts.values()), None)
    for windows in windows_of(segments):
        judged = []
        for situation, profiles in _profiles(record, ports, windows):
            judged.append(judge(record.setup, profiles, situation))
            if not record.header.live:
                gaps += [gap for profile in profiles if profile.is_swept for gap in profile.uncovered()]
        result = worst_case(judged)
        passes = result.verdict is None or result.verdict.passes
        if result.verdict == Verdict.INCONCLUSIVE and doubt:
            result = replace(result, reason=doubt)
        elif path_doubt and result.reason and result.reason.key == "uncovered":
            # Nothing is swept on a path that has failed its check.
            result = replace(result, reason=path_doubt)
        elif passes and not record.finished:
            result = replace(result, verdict=Verdict.INCONCLUSIVE, reason=message("incomplete"))
        elif passes and windows.segment.in_block and not all(port.carrier_checked for port in ports):
            result = replace(result, verdict=Verdict.INCONCLUSIVE, reason=message("carrier-unmeasured"))
        results.append(result)
    return tuple(results)


def _spheres(
    record: Record, ports: Sequence[PortEvidence], segments: Sequence[SegmentResult]
) -> Iterator[tuple[Situation, Sphere]]:
    in_block = next(result for result in segments if result.segment.in_block)
    for port in ports:
        readout = port.readout
        for entry in record.all(SavedSphere):
            if readout.is_of(entry.situation):
                yield entry.situation, saved_sphere(readout, entry)
        if in_block.worst_hz and (sphere := scanned_sphere(readout, in_block.segment, in_block.worst_hz)):
            yield readout.situation, sphere


def evaluate(record: Record) -> Result:
    setup, mask = record.setup, record.setup.mask
    numbers = setup.measured_ports(is_over_the_air(record))
    ports = {name: [gather(record, name, port) for port in numbers] for name in setup.plan.condition_names}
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
    bursts = [(port.readout.situation, port.readout.burst[0]) for port in every_port if record.header.live]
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
    )
