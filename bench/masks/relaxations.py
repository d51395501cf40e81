"""Looser limits, by agreement between operators or by a mitigation technique."""

from collections.abc import Sequence

from bench.inputs.plan import Plan
from bench.inputs.sources import Sources
from bench.masks.mask import Segment
from bench.ranges import format_range, overlap, without


def relax(segments: Sequence[Segment], plan: Plan, sources: Sources) -> tuple[Segment, ...]:
    current = list(segments)
    for index, relaxation in enumerate(plan.relaxations):
        keys, place = ("relaxations", index), relaxation.range_hz
        level_dbm, bandwidth_hz = relaxation.limit
        touched = [(segment, part) for segment in current if (part := overlap(segment.range_hz, place))]
        if bare := without(place, (part for segment, part in touched if segment.judged)):
            problem = f"there is no limit to relax in {format_range(bare[0])}"
            raise sources.error("plan", (*keys, "range"), problem, "Keep the range inside the mask.")
        for segment, part in touched:
            looser = Segment(
                *part, bandwidth_hz, level_dbm, level_dbm, relaxation.reference, segment.in_block, True
            )
            if segment.relaxed:
                problem = f"this relaxation overlaps an earlier one in {format_range(part)}"
                raise sources.error("plan", (*keys, "range"), problem, "Give each frequency one relaxation.")
            if any(looser.density_at(end) < segment.density_at(end) - 1e-9 for end in part):
                problem = f"this limit is stricter than the mask's own in {format_range(part)}"
                remedy = "Narrow the range, or put a stricter limit in a limits file of your own."
                raise sources.error("plan", (*keys, "limit"), problem, remedy)
            current.remove(segment)
            current += [looser, *(segment.cut(*rest) for rest in without(segment.range_hz, [part]))]
    return tuple(sorted(current, key=lambda segment: segment.start_hz))
