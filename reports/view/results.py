"""The sections that give levels and verdicts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bench.evaluation.result import SegmentResult
from bench.evaluation.verdict import Verdict, worst_of
from reports import rounding
from reports.plots.spectrum import band_plot, edges_plot
from reports.view.blocks import Block, Cell, Column, Fact, Facts, Figure, Table, Words, chunks
from reports.view.subject import Subject, joined
from reports.wording import UNKNOWN

_CONDITIONS_ACROSS = 5


def _segment_table(subject: Subject, results: Sequence[SegmentResult]) -> Iterator[Block]:
    words, column, text_column = subject.words, subject.column, subject.text_column
    columns = [
        text_column("number", 7),
        text_column("range", 24, "MHz"),
        text_column("source", 25),
        column("bandwidth", 17),
        column("worst", 18, "MHz"),
        *(column(key, 14, "dBm") for key in ("level", "limit")),
        column("margin", 14, "dB"),
        column("uncertainty", 11, "dB"),
        text_column("verdict", 33),
    ]
    rows: list[list[Cell | str]] = [
        [
            str(number),
            words.megahertz(one.segment.range_hz),
            subject.source(one.segment),
            words.frequency(one.segment.bandwidth_hz),
            words.number(None if one.worst_hz is None else one.worst_hz / 1e6, 3),
            subject.level(one.level_dbm),
            words.number(_limit_dbm(one)),
            Cell(subject.margin(one.margin_db), strong=True),
            subject.level(one.uncertainty_db),
            subject.verdict(one.verdict),
        ]
        for number, one in enumerate(results, 1)
    ]
    yield Table.of(columns, rows)
    reasons = defaultdict(list)
    for number, one in enumerate(results, 1):
        if one.reason:
            reasons[subject.message(one.reason)].append(number)
    if reasons:
        yield Facts([Fact(words.segments(numbers), reason) for reason, numbers in reasons.items()])


def _limit_dbm(result: SegmentResult) -> float | None:
    """A flat limit is known even where no level is."""
    segment, limit_dbm = result.segment, result.limit_dbm
    if limit_dbm is None and segment.limit_start_dbm == segment.limit_stop_dbm:
        limit_dbm = segment.limit_start_dbm
    return None if limit_dbm is None else rounding.down(limit_dbm)


def _has_spectrum(subject: Subject) -> bool:
    """A saved sphere states its worst window and not where that lies."""
    return any(one.worst_hz is not None for one in subject.result.segments) or not subject.result.spheres


def _sphere_figure(subject: Subject, number: int) -> Figure:
    from reports.plots.sphere import sphere_plot

    words, (situation, sphere) = subject.words, subject.result.spheres[number]
    bandwidth = words.frequency(subject.mask.table.in_block.bandwidth_hz)
    caption = joined([subject.situation(situation), words("plot.sphere-caption", bandwidth=bandwidth)], ": ")
    return subject.figure(f"sphere-{number}.svg", sphere_plot(f"sphere-{number}", sphere, words), caption)


def front_figure(subject: Subject) -> Figure | None:
    if not _has_spectrum(subject):
        return _sphere_figure(subject, 0) if len(subject.result.spheres) == 1 else None
    plot = band_plot(subject.mask, subject.result.segments, subject.words)
    return subject.figure("band.svg", plot, subject.words("plot.band-caption"))


def results(subject: Subject) -> Iterator[Block]:
    words, result, mask = subject.words, subject.result, subject.mask
    yield from _segment_table(subject, result.segments)
    worst_case = words("results.worst-case") if result.by_condition else None
    yield Words(joined([words("results.legend"), worst_case], " "), "legend")
    if mask.reach_hz != mask.block_hz and _has_spectrum(subject):
        yield subject.figure(
            "edges.svg", edges_plot(mask, result.segments, words), words("plot.edges-caption")
        )


def unrelaxed(subject: Subject) -> Iterator[Block]:
    if subject.result.unrelaxed_segments:
        yield from _segment_table(subject, subject.result.unrelaxed_segments)


def conditions(subject: Subject) -> Iterator[Block]:
    words, plan, by_condition = subject.words, subject.plan, subject.result.by_condition
    if not by_condition:
        return
    shares = {"condition": 30, "temperature": 22, "supply": 22, "carriers": 42}
    columns = [subject.text_column(key, share) for key, share in shares.items()]
    yield Table.of(
        [*columns, subject.column("rated-power", 22, "dBm"), subject.text_column("verdict", 33)],
        (
            [
                one.name,
                one.temperature or UNKNOWN,
                one.supply or UNKNOWN,
                subject.carriers(plan.carriers_in(one.name)) or UNKNOWN,
                words.short(plan.rated_power_in(one.name), places=2),
                subject.verdict(worst_of(result.verdict for result in by_condition[one.name])),
            ]
            for one in plan.conditions
        ),
    )

    def margin(result: SegmentResult) -> Cell:
        if result.verdict == Verdict.PASS:
            return Cell(subject.margin(result.margin_db))
        return Cell(subject.margin(result.margin_db), subject.verdict(result.verdict).text, strong=True)

    for names in chunks(list(by_condition), _CONDITIONS_ACROSS):
        columns = [subject.text_column("number", 7), subject.text_column("range", 27, "MHz")]
        yield Table.of(
            [*columns, *(Column(name, 140 / len(names), "dB") for name in names)],
            (
                [
                    str(n + 1),
                    words.megahertz(segment.range_hz),
                    *(margin(by_condition[name][n]) for name in names),
                ]
                for n, segment in enumerate(subject.mask.segments)
            ),
        )
    yield Words(words("results.by-condition"), "legend")


def spheres(subject: Subject) -> Iterator[Block]:
    words, found, column = subject.words, subject.result.spheres, subject.column
    if not found:
        return
    bandwidth = words.frequency(subject.mask.table.in_block.bandwidth_hz)
    named = bool(subject.result.by_condition)
    columns = [
        subject.text_column("condition", 26),
        *(column(key, 22, f"dBm/{bandwidth}") for key in ("trp", "peak")),
        column("direction", 30),
        column("directivity", 24, "dBi"),
        column("step", 18),
        column("holes", 20),
    ]
    rows = (
        [
            subject.situation(situation),
            ("≥\u00a0" if sphere.holes else "") + subject.level(sphere.trp_dbm),
            subject.level(sphere.peak_dbm),
            subject.direction(sphere.peak_direction_deg),
            words.number(None if sphere.holes else sphere.directivity_dbi),
            f"{words.short(sphere.grid.step_deg, places=2)}°",
            str(sphere.holes),
        ][not named :]
        for situation, sphere in found
    )
    yield Table.of(columns[not named :], rows)
    if _has_spectrum(subject) or len(found) > 1:
        yield from (_sphere_figure(subject, number) for number in range(len(found)))


def gaps(subject: Subject) -> Iterator[Block]:
    words = subject.words
    if not subject.result.gaps:
        return
    yield Words(words("results.gaps"))
    yield Table.of(
        [
            subject.text_column("range", 1, "MHz"),
            *(subject.column(key, 1) for key in ("rbw", "points", "sweep-time")),
        ],
        (
            [
                words.megahertz((gap.start_hz, gap.stop_hz)),
                words.frequency(gap.rbw_hz),
                str(gap.points),
                words.short(gap.sweep_time_s, "s"),
            ]
            for gap in subject.result.gaps
        ),
    )
