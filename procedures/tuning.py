"""Watch a part of the mask while a radio is tuned: a run's safety checks, a time limit, and no record."""

import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from bench.errors import BenchFault, InputError
from bench.masks.mask import Mask, Segment
from bench.record.entries import Situation
from instruments.link.stopping import Stopped
from procedures.control.dialogue import Dialogue
from procedures.events import Listener
from procedures.measuring.repeating import repeat
from procedures.operator import Operator
from procedures.run import RunOptions, measure
from procedures.session import Session

if TYPE_CHECKING:
    from instruments.simulator import Simulator

LONGEST_S = 3600.0
_EDGE_HZ = 5e6
_TUNING_SCATTER_DB = 0.3
_GRACE_S = 3.0  # in which to unkey in the usual way


def block_edges(mask: Mask) -> list[Segment]:
    """The block, and the segments that lie within 5 MHz of it."""
    lower_hz, upper_hz = mask.block_hz
    near = [
        segment
        for segment in mask.segments
        if segment.start_hz >= lower_hz - _EDGE_HZ and segment.stop_hz <= upper_hz + _EDGE_HZ
    ]
    touching = [
        segment for segment in mask.segments if lower_hz == segment.stop_hz or upper_hz == segment.start_hz
    ]
    return [segment for segment in mask.segments if segment in near or segment in touching]


@dataclass(frozen=True)
class Watch:
    segments: Sequence[Segment]
    limit_s: float  # from when the path has passed its check
    condition: str | None = None
    port: int | None = None

    def __post_init__(self) -> None:
        if not 0 < self.limit_s <= LONGEST_S:
            raise InputError("A watch needs a time limit", remedy=f"Give up to {LONGEST_S / 60:g} minutes.")


class _TuningSession(Session):
    def watch(self, segments: Sequence[Segment], station: Situation, deadline_s: Callable[[], float]) -> bool:
        """`deadline_s` is called as the watch begins. False if a path fails its check."""
        self._turn_to(station.condition or self._station.condition, station.port or self._station.port)
        self._steps.expect([])
        self.connect(self._paths[0].name)
        own = {
            path: [share for share in self._share_of(path) if share.windows.segment in segments]
            for path in self._paths
        }
        path = max(
            self._paths,
            key=lambda path: sum(share.centres_hz[1] - share.centres_hz[0] for share in own[path]),
        )
        if path is not self._paths[0]:  # it is checked against the carrier's path
            self._steps.expect([replace(self._station, path=path.name)])
            with self.transmitting():
                if not (self.find_carrier() and self._here.carrier.is_sound):
                    return False
            self.connect(path.name)
        with self.transmitting():
            if not (self.find_carrier() and self._here.carrier.is_sound):
                return False
            spans = self._planner.merged(
                span
                for share in own[path]
                for span in self._planner.spans(share.windows, share.centres_hz, _TUNING_SCATTER_DB)
            )
            repeat(self._recorder, self._planner, self._here, spans, deadline_s())
        return True


def watch(
    plan: Path,
    bench: Path,
    wanted: Watch,
    *,
    operator: Operator,
    stop: threading.Event,
    listeners: Iterable[Listener] = (),
    simulator: "Simulator | None" = None,
    scratch: Path | None = None,
) -> None:
    """Returns at the time limit. It sets `stop` itself if a prompt or an instrument holds it past that."""
    overdue, dialogue = threading.Event(), Dialogue(operator, listeners)

    def cut_off() -> None:
        overdue.set()
        stop.set()

    timer = threading.Timer(wanted.limit_s + _GRACE_S, cut_off)
    timer.daemon = True

    def start_the_clock() -> float:
        timer.start()
        return time.monotonic() + wanted.limit_s

    def procedure(session: Session) -> None:
        station = Situation(condition=wanted.condition, port=wanted.port)
        assert isinstance(session, _TuningSession)
        if not session.watch(wanted.segments, station, start_the_clock):
            raise BenchFault("The carrier is not as the plan and the bench file say, so nothing was watched.")

    with tempfile.TemporaryDirectory(prefix=".watch-", dir=scratch, ignore_cleanup_errors=True) as folder:
        try:
            options = RunOptions(
                plan, bench, Path(folder), procedure, simulator, rehearse=True, stop=stop, whole_mask=False
            )
            measure(options, dialogue, _TuningSession)
        except Stopped:
            if not overdue.is_set():
                raise
        finally:
            timer.cancel()
