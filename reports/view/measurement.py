"""The sections that show how the levels were got: corrections, cross-checks, equipment and settings."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from bench.inputs.bench_file import Calibrated
from bench.record.entries import InstrumentUsed, Sweep
from bench.record.record import paths_used
from bench.rf.trace import Averaging
from reports.text import shortened
from reports.view.blocks import Block, Cell, Table, Words
from reports.view.subject import Subject, capitalised, joined
from reports.wording import UNKNOWN

_MOST_SWEEP_ROWS = 40


def corrections(subject: Subject) -> Iterator[Block]:
    words, column = subject.words, subject.column
    rows: list[list[Cell | str]] = []
    for number, one in enumerate(subject.result.segments, 1):
        if added := one.corrections:
            where = Cell(one.situation.path or words("label.connector"), subject.situation(one.situation))
            figures = (
                added.path_loss_db,
                added.feeder_loss_db,
                added.antenna_db,
                added.duty_db,
                added.ports_db,
            )
            rbw = words.frequency(one.settings.rbw_hz if one.settings else None)
            rows.append([str(number), where, rbw, *map(words.number, figures), subject.level(one.floor_dbm)])
    if not rows:
        return
    columns = [
        subject.text_column("number", 7),
        subject.text_column("measured-on", 40),
        column("rbw", 16),
        *(column(key, 19, "dB") for key in ("path-loss", "feeder")),
        column("gain", 18, "dBi")
        if subject.mask.table.quantity == "eirp"
        else column("efficiency", 18, "dB"),
        column("duty", 20, "dB"),
        column("ports", 14, "dB"),
        column("floor", 20, "dBm"),
    ]
    yield Table.of(columns, rows)
    yield Words(words("corrections.legend"), "legend")


def checks(subject: Subject) -> Iterator[Block]:
    words, column, result = subject.words, subject.column, subject.result
    if result.checks:
        columns = [
            subject.text_column("check", 44),
            subject.text_column("measured-on", 30),
            *(column(key, 19, "dBm") for key in ("measured", "expected")),
            *(column(key, 17, "dB") for key in ("difference", "tolerance")),
            subject.text_column("outcome", 29),
        ]
        rows: list[list[Cell | str]] = [
            [
                words(f"checks.{one.kind}"),
                Cell(one.situation.path or words("label.connector"), subject.situation(one.situation)),
                *map(words.number, (one.measured_dbm, one.expected_dbm)),
                words.number(one.difference_db, signed=True),
                f"±{words.number(one.tolerance_db)}",
                words("checks.agrees") if one.agrees else Cell(words("checks.differs"), strong=True),
            ]
            for one in result.checks
        ]
        yield Table.of(columns, rows)
    if result.bursts:
        yield Words(words("checks.bursts"), "subheading")
        yield Table.of(
            [subject.text_column("condition", 2), column("period", 1), column("duty", 1, "%")],
            (
                [
                    subject.situation(situation) or UNKNOWN,
                    words.duration(one.period_s),
                    words.number(100 * one.duty, 1),
                ]
                for situation, one in result.bursts
            ),
        )


def _calibration(entry: object, serial: str | None = None) -> list[str]:
    listed = entry if isinstance(entry, Calibrated) else Calibrated()
    due = listed.due.isoformat() if listed.due else None
    return [one or UNKNOWN for one in (serial or listed.serial, listed.certificate, due)]


def equipment(subject: Subject) -> Iterator[Block]:
    words, record = subject.words, subject.record
    listed = record.setup.bench.instruments if record.setup.bench else None
    entries = dict(listed) if listed else {}
    rows: list[list[Cell | str]] = []
    for one in record.all(InstrumentUsed):
        firmware = one.firmware and words("label.firmware", firmware=one.firmware)
        name = Cell(f"{one.maker} {one.model}", firmware)
        rows.append(
            [name, capitalised(words.term(one.role)), *_calibration(entries.get(one.role), one.serial)]
        )
    if listed and listed.analyser and all(one.role != "analyser" for one in record.all(InstrumentUsed)):
        use = capitalised(words.term("analyser"))
        rows.append([words("equipment.unidentified"), use, *_calibration(listed.analyser)])
    uses = defaultdict(list)
    for path in paths_used(record):
        antenna = path.entry.radiated.antenna if path.entry.radiated else None
        if antenna:
            uses[words.term(antenna.name), *_calibration(antenna)].append(path.name)
        for element in path.entry.elements:
            uses[element.name, *_calibration(element)].append(path.name)
    for (part, *calibration), paths in uses.items():
        rows.append([part, words("equipment.path", names=", ".join(dict.fromkeys(paths))), *calibration])
    shares = {"equipment": 52, "use": 42, "serial": 30, "certificate": 30, "due": 22}
    columns = [subject.text_column(key, share) for key, share in shares.items()]
    yield Table.of(columns, rows) if rows else Words(words("equipment.none"))


def _settings(subject: Subject, sweep: Sweep) -> tuple[Cell, ...]:
    words, settings = subject.words, sweep.settings
    averaging = None if settings.averaging == Averaging.NONE else words.term(settings.averaging)
    gated = words("label.gated") if settings.gate or sweep.gated else None
    count = f"×{settings.average_count}" if averaging and settings.average_count else None
    where = shortened(sweep.source, 80) if sweep.source else sweep.situation.path
    return (
        Cell(where or UNKNOWN, "" if sweep.role == "emission" else words(f"purpose.{sweep.role}")),
        Cell(words.frequency(settings.rbw_hz)),
        Cell(words.frequency(settings.vbw_hz)),
        Cell(words.term(settings.detector), joined([joined([averaging, count], " "), gated])),
        Cell(words.short(settings.attenuation_db), words("label.preamp") if settings.preamp else ""),
    )


def sweeps(subject: Subject) -> Iterator[Block]:
    """One row for all the sweeps with the same settings, since a sphere has thousands."""
    words, record, column = subject.words, subject.record, subject.column
    groups: dict[tuple[Cell, ...], list[Sweep]] = defaultdict(list)
    others = Counter[str]()
    for sweep in record.all(Sweep):
        if sweep.role in ("emission", "step"):
            groups[_settings(subject, sweep)].append(sweep)
        else:
            others[words(f"purpose.{sweep.role}")] += 1
    rows: list[list[Cell | str]] = []
    for (where, *settings), alike in list(groups.items())[:_MOST_SWEEP_ROWS]:
        axes_hz = [record.trace(sweep).frequency_hz for sweep in alike]
        extent_hz = min(float(one[0]) for one in axes_hz), max(float(one[-1]) for one in axes_hz)
        times_s = [sweep.settings.sweep_time_s for sweep in alike]
        total = words.duration(sum(filter(None, times_s)) if all(times_s) else None)
        rows.append(
            [
                where,
                words.megahertz(extent_hz),
                *settings,
                str(len(alike)),
                str(sum(map(len, axes_hz))),
                total,
            ]
        )
    if rows:
        columns = [
            subject.text_column("measured-on", 30),
            subject.text_column("range", 30, "MHz"),
            *(column(key, 15) for key in ("rbw", "vbw")),
            subject.text_column("detector", 22),
            column("attenuation", 18, "dB"),
            *(column(key, 15) for key in ("sweeps", "points", "time")),
        ]
        yield Table.of(columns, rows)
    if len(groups) > len(rows):
        yield Words(words("sweeps.more", count=len(groups) - len(rows)), "legend")
    if others:
        counts = ", ".join(f"{purpose} ({count})" for purpose, count in others.items())
        yield Words(words("sweeps.others", counts=counts), "legend")
