"""The highest antenna gain, and the figures of the carrier."""

from collections.abc import Iterator

from bench.evaluation.result import GainLimit, MeasuredCarrier
from reports.view.blocks import Block, Fact, Facts, Words
from reports.view.subject import Subject, joined


def _gain(subject: Subject, gain: GainLimit) -> Fact:
    words = subject.words
    number = subject.mask.segments.index(gain.segment) + 1
    note = words(
        "diagnosis.gain-note", segment=number, headroom=words.number(gain.headroom_db, 2, "dB", signed=True)
    )
    return Fact(words("diagnosis.max-gain"), words.number(gain.max_gain_dbi, 2, "dBi"), note)


def _carrier(subject: Subject, carrier: MeasuredCarrier) -> Iterator[Fact]:
    words, figures = subject.words, carrier.figures
    if figures.power_dbm is not None:
        plane = "label.connector" if carrier.measured_as == "connector" else f"quantity.{carrier.measured_as}"
        where = joined([words(plane), subject.situation(carrier.situation)])
        yield Fact(words("diagnosis.power"), f"{words.number(figures.power_dbm, 2, 'dBm')} ({where})")
    if figures.occupied_bandwidth_hz is not None:
        yield Fact(words("diagnosis.occupied"), words.number(figures.occupied_bandwidth_hz / 1e6, 2, "MHz"))
    if figures.aclr_lower_db is not None or figures.aclr_upper_db is not None:
        lower, upper = (
            words("diagnosis.unknown") if aclr_db is None else words.number(aclr_db, 1, "dB")
            for aclr_db in (figures.aclr_lower_db, figures.aclr_upper_db)
        )
        widths = dict.fromkeys(map(words.frequency, (figures.filter_lower_hz, figures.filter_upper_hz)))
        note = words(f"diagnosis.filter-of-{figures.filter_from}", width=" / ".join(widths))
        yield Fact(words("diagnosis.aclr"), words("diagnosis.sides", lower=lower, upper=upper), note)


def diagnosis(subject: Subject) -> Iterator[Block]:
    if (found := subject.result.diagnosis) is None:
        return
    facts = [*([_gain(subject, found.gain)] if found.gain else []), *_carrier(subject, found.carrier)]
    if facts:
        yield Facts(facts)
        yield Words(subject.words("diagnosis.legend"), "legend")
