"""What every part of the view is made from, and the phrases that several of them share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from bench.evaluation.result import Result
from bench.evaluation.verdict import Verdict
from bench.inputs.plan import Carrier, Plan
from bench.masks.mask import Mask, Segment
from bench.messages import Message
from bench.ranges import contains
from bench.record.entries import Direction, Situation
from bench.record.record import Record
from reports import rounding
from reports.integrity.checksums import fingerprint
from reports.plots.canvas import Plot
from reports.view.blocks import Cell, Column, Figure
from reports.wording import Wording


def joined(parts: Iterable[str | None], between: str = ", ") -> str:
    return between.join(filter(None, parts))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


@dataclass(frozen=True)
class Subject:
    record: Record
    result: Result
    words: Wording
    files: dict[str, bytes] = field(default_factory=dict)
    figures: list[Figure] = field(default_factory=list)
    plots: list[str] = field(default_factory=list)

    @property
    def plan(self) -> Plan:
        return self.record.setup.plan

    @property
    def mask(self) -> Mask:
        return self.record.setup.mask

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.record)

    def figure(self, file: str, content: Plot | bytes, caption: str) -> Figure:
        """Numbered in the order of asking."""
        plot = content if isinstance(content, Plot) else None
        self.files[file] = content if isinstance(content, bytes) else content.svg.encode()
        if plot:
            self.plots.append(file)
        label = self.words("label.figure", number=len(self.figures) + 1)
        self.figures.append(Figure(file, label, caption, plot.readouts if plot else ()))
        return self.figures[-1]

    def column(
        self, key: str, share: float, unit: str = "", align: Literal["left", "right"] = "right"
    ) -> Column:
        return Column(self.words(f"column.{key}"), share, unit, align)

    def text_column(self, key: str, share: float, unit: str = "") -> Column:
        return self.column(key, share, unit, "left")

    def message(self, message: Message) -> str:
        """With whatever it quotes from the built-in limits translated too."""
        quoted = {
            name: self.words.from_limits(self.mask, value)
            for name, value in message.values.items()
            if name in ("source", "regulation") and isinstance(value, str)
        }
        return self.words.message(replace(message, values={**message.values, **quoted}))

    def source(self, segment: Segment) -> str:
        for number, relaxation in enumerate(self.plan.relaxations, 1):
            if segment.relaxed and contains(relaxation.range_hz, segment.range_hz):
                return self.words("notice.relaxation", number=number)
        return self.words.from_limits(self.mask, segment.source)

    def verdict(self, verdict: Verdict | None) -> Cell:
        return Cell(self.words(f"verdict.{verdict or 'none'}"), verdict=verdict or "none")

    def level(self, level_db: float | None, unit: str = "") -> str:
        return self.words.number(None if level_db is None else rounding.up(level_db), unit=unit)

    def margin(self, margin_db: float | None, unit: str = "") -> str:
        return self.words.number(
            None if margin_db is None else rounding.down(margin_db), 2, unit, signed=True
        )

    def direction(self, direction_deg: Direction) -> str:
        theta, phi = (self.words.short(angle, places=1) for angle in direction_deg)
        return f"θ\u00a0{theta}°, φ\u00a0{phi}°"

    def situation(self, situation: Situation) -> str:
        """The condition, port and direction, as far as there is a choice of them."""
        port = None if situation.port is None else self.words("label.port", number=situation.port)
        return joined(
            [situation.condition, port, situation.direction_deg and self.direction(situation.direction_deg)]
        )

    def carriers(self, carriers: Sequence[Carrier]) -> str:
        hertz = self.words.frequency
        return "\n".join(
            self.words("item.carrier", bandwidth=hertz(one.bandwidth_hz), centre=hertz(one.centre_hz))
            for one in carriers
        )
