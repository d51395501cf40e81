"""Bring the bench to a situation, take one reading, and put it on disk.

Nothing is connected, moved or keyed until a reading needs it. So a resumed run walks through its
procedure from the top, and the readings that the record already holds cost nothing.
"""

from dataclasses import astuple, replace

from bench.inputs.plan import Condition
from bench.messages import note
from bench.record.entries import MeterReading, Role, SetAside, Situation, Sweep, ZeroSpan
from bench.record.writer import RecordWriter, now
from bench.units import format_frequency
from instruments.roles import SweepRequest, ZeroSpanRequest
from procedures.control.rig import Rig
from procedures.planning.sphere_route import phi_angle_deg
from procedures.planning.sweeps import request_duration_s

_ACTIVITIES = {
    "floor": "Measuring the floor",
    "emission": "Sweeping",
    "carrier": "Checking the carrier",
    "step": "Repeating with more attenuation",
    "look": "Finding the carrier",
}


def _describe(condition: Condition) -> str:
    carriers = (f"a carrier at {format_frequency(one.centre_hz)}" for one in condition.carriers)
    parts = [*filter(None, (condition.temperature, condition.supply)), *carriers]
    return f": {', '.join(parts)}" if parts else ""


class Recorder:
    def __init__(self, rig: Rig, writer: RecordWriter, changes_path: bool):
        self.rig, self.writer, self.record = rig, writer, writer.record
        self.spent_s = self.expected_s = 0.0
        self.keyings = 0  # not counting the pause in which someone turns the receive antenna
        self._changes_path = changes_path
        self._now = Situation()
        self._proven_safe = False
        self._known = self._steps_done()

    def _steps_done(self) -> dict[str, Sweep]:
        return {sweep.step: sweep for sweep in self.record.all(Sweep) if sweep.step}

    @staticmethod
    def _step(role: Role, situation: Situation, request: SweepRequest) -> str:
        return repr((role, *astuple(situation), *astuple(request)))

    def known(self, role: Role, situation: Situation, request: SweepRequest) -> Sweep | None:
        return self._known.get(self._step(role, situation, request))

    def once(self, role: Role, situation: Situation, request: SweepRequest) -> Sweep:
        return self.known(role, situation, request) or self.sweep(role, situation, request)

    def forget_arrangement(self) -> None:
        """The next reading unkeys the transmitter and sets everything up again."""
        self._now = Situation()

    def void(self, *files: str) -> None:
        self.writer.add(SetAside(files))
        self._known = self._steps_done()

    def set_aside(self, situation: Situation, after: Sweep | None) -> None:
        """Void the keyed readings on a path, or those that followed one sweep, so that they are repeated."""
        taken = [one for one in self.record.entries if isinstance(one, Sweep | ZeroSpan)]
        files = tuple(
            one.file
            for one in taken[taken.index(after) + 1 if after else 0 :]
            if replace(one.situation, direction_deg=None, polarisation=None) == situation
            and not (isinstance(one, Sweep) and one.role == "floor")
        )
        self.writer.note(note("set-aside", path=situation.path or ""))
        self.void(*files)
        self.forget_arrangement()

    def is_live_on(self, situation: Situation) -> bool:
        """Whether the transmitter is keyed on this path, port and condition right now."""
        place = replace(situation, direction_deg=self._now.direction_deg, polarisation=self._now.polarisation)
        return self.rig.transmitter.may_be_on and place == self._now

    def tell(self, activity: str, spent_s: float = 0.0) -> None:
        self.rig.operator.progress(activity, self.spent_s, max(self.expected_s, self.spent_s + spent_s))
        self.spent_s += spent_s

    def _rewire(self, wanted: Situation) -> None:
        rig, setup = self.rig, self.record.setup
        rig.transmitter.unkey()
        self._proven_safe = False
        if wanted.condition != self._now.condition and (condition := setup.plan.condition(wanted.condition)):
            rig.transmitter.set_condition(condition.name, _describe(condition))
        if setup.plan.station != "base" and (
            self._now.path is None or wanted.condition != self._now.condition
        ):
            self.writer.note(note(rig.transmitter.set_full_power()))
        if wanted.port is not None and wanted.port != self._now.port:
            rig.select_port(wanted.port)
        if wanted.path is not None and wanted.path != self._now.path:
            parts = ", ".join(element.name for element in rig.bench.paths[wanted.path].elements)
            instruction = f"Connect the path '{wanted.path}' to the analyser: {parts or 'no elements'}."
            rig.connect(wanted.path, instruction if self._changes_path else None)
        self._now = replace(self._now, path=wanted.path, condition=wanted.condition, port=wanted.port)

    def arrange(self, wanted: Situation, keyed: bool) -> None:
        rig = self.rig
        if (wanted.path, wanted.condition, wanted.port) != astuple(self._now)[:3]:
            self._rewire(wanted)
        if not keyed:
            rig.transmitter.unkey()
        was_off = not rig.transmitter.may_be_on
        if wanted.polarisation not in (None, self._now.polarisation):
            rig.select_polarisation(wanted.polarisation)
            self._now = replace(self._now, polarisation=wanted.polarisation)
        if wanted.direction_deg not in (None, self._now.direction_deg):
            self._point(*wanted.direction_deg)
        if keyed and not rig.transmitter.may_be_on:
            if not self._proven_safe:
                # Until the carrier has been seen through it, the path may not be what the bench file says.
                rig.attempt("analyser", rig.analyser.make_safe)
            rig.transmitter.key()
            self.keyings += was_off

    def _point(self, theta_deg: float, phi_deg: float) -> None:
        positioner, before = self.rig.bench.instruments.positioner, self._now.direction_deg
        assert positioner is not None
        if not before or before[0] != theta_deg:
            self.rig.move("theta", theta_deg)
        if not before or before[1] != phi_deg:
            self.rig.move("phi", phi_angle_deg(phi_deg, positioner.phi.travel_deg) or 0.0)
        self._now = replace(self._now, direction_deg=(theta_deg, phi_deg))

    @property
    def proven_safe(self) -> bool:
        """Whether the power at the analyser has been seen since the path was last connected."""
        return self._proven_safe

    def mark_safe(self) -> None:
        self._proven_safe = True

    def sweep(self, role: Role, situation: Situation, request: SweepRequest, stage: int = 0) -> Sweep:
        self.arrange(situation, keyed=role != "floor")
        where = f"{format_frequency(request.start_hz)} to {format_frequency(request.stop_hz)}"
        self.tell(f"{_ACTIVITIES[role]}, {where}, path '{situation.path}'", request_duration_s(request))
        trace = self.rig.attempt("analyser", lambda: self.rig.analyser.sweep(request))
        title = f"{role} sweep at the analyser's input; its settings are in the journal"
        file = self.writer.store(
            role, [trace.frequency_hz, trace.level_dbm], ["Frequency (Hz)", "Level (dBm)"], title
        )
        step = self._step(role, situation, request)
        sweep = Sweep(file, role, situation, trace.settings, trace.overloaded, now(), stage, step)
        self.writer.add(sweep)
        self._known[step] = sweep
        return sweep

    def zero_span(self, situation: Situation, request: ZeroSpanRequest) -> None:
        self.arrange(situation, keyed=True)
        self.tell("Measuring period and duty", request.sweep_time_s)
        envelope = self.rig.attempt("analyser", lambda: self.rig.analyser.zero_span(request))
        title = f"zero span at {format_frequency(request.centre_hz)}"
        file = self.writer.store(
            "zero-span", [envelope.time_s, envelope.level_dbm], ["Time (s)", "Level (dBm)"], title
        )
        self.writer.add(ZeroSpan(file, situation, request.triggered, envelope.overloaded, now()))

    def read_meter(
        self, situation: Situation, path: str, frequency_hz: float, period_s: float | None
    ) -> None:
        """A meter on a path of its own is read where it stands, unless that path has to be connected."""
        meter, entry = self.rig.meter, self.rig.bench.paths[path]
        assert meter is not None
        self.arrange(replace(situation, path=path) if entry.select or entry.prompt else situation, keyed=True)
        self.tell("Reading the power meter")
        reading = self.rig.attempt("power_meter", lambda: meter.measure(frequency_hz, period_s))
        self.writer.add(
            MeterReading(replace(situation, path=path), reading.level_dbm, reading.overloaded, now())
        )
