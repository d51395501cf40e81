"""A live run from its files to its certificate."""

import threading
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from bench.errors import InputError
from bench.inputs.setup import load_bench, load_setup
from bench.inputs.sources import Sources
from bench.messages import Finding, note, warning
from bench.record.entries import InstrumentUsed, Noted
from bench.record.folder import LOG, claimed, has_begun
from bench.record.writer import RecordWriter
from instruments.connect import TrafficLog
from instruments.link.stopping import stopped_by
from procedures.control.differences import blind_spots, refusal_findings
from procedures.control.health import health_findings, read_health
from procedures.control.rig import Rig, open_rig
from procedures.control.staffing import require_nobody
from procedures.control.traceability import deviations
from procedures.measuring.recorder import Recorder
from procedures.operator import Operator
from procedures.outcome import Outcome, conclude
from procedures.preflight import Preflight
from procedures.session import Session
from procedures.standard import standard_method

if TYPE_CHECKING:
    from instruments.simulator import Simulator

File = str | PathLike[str]


def run(
    plan: File,
    bench: File,
    out: File,
    *,
    procedure: Callable[[Session], None] = standard_method,
    operator: Operator | None = None,
    simulator: "Simulator | None" = None,
    resume: bool = False,
    deviation: str | None = None,
    certificate: bool = True,
    stop: threading.Event | None = None,
) -> Outcome:
    """Measure, judge and certify into the folder `out`. With no operator, the run is unattended.

    Once another thread sets `stop`, the bench is made safe and `Stopped` is raised.
    """
    folder, operator = Path(out), operator or Operator()
    if resume and not folder.is_dir():
        raise InputError(
            "there is no run to resume", file=folder, remedy="Check --out, or leave --resume out."
        )
    with claimed(folder, resume):
        if resume:
            _unkey_first(Path(bench), operator, simulator)
        preflight = Preflight.of(load_setup(Path(plan), Path(bench)), simulator)
        if not operator.attended:
            require_nobody(preflight.setup, preflight.bench, preflight.paths)
        writer = RecordWriter.resume(folder, preflight.setup) if resume and has_begun(folder) else None
        if writer and not writer.record.header.live:
            raise InputError("holds saved files, not a live run", file=folder, remedy="Leave --resume out.")
        if not (writer and writer.record.finished):
            with (
                TrafficLog(folder / LOG) as log,
                open_rig(preflight.bench, Path(bench).parent, operator, log) as rig,
                stopped_by(stop),
            ):
                if not simulator:  # a simulated transmitter ends with this process
                    rig.transmitter.start_watchdog()
                writer = _begin(preflight, rig, folder, writer, deviation)
                procedure(
                    Session(
                        Recorder(rig, writer, len(preflight.paths) > 1, deviation),
                        preflight.paths,
                        preflight.planner(rig),
                    )
                )
                rig.transmitter.unkey()
                _end(rig)
                if log.failure:
                    writer.note(warning("log-incomplete"))
        return conclude(writer, certificate)


def _unkey_first(bench: Path, operator: Operator, simulator: "Simulator | None") -> None:
    """A run that was killed may have left it on, whatever else has since gone wrong with the files."""
    if simulator:
        simulator.unkey()
        return
    entries = load_bench(Sources(None, bench))
    with open_rig(entries, bench.parent, operator, None) as rig:
        rig.transmitter.unkey()


def _begin(
    preflight: Preflight, rig: Rig, folder: Path, resumed: RecordWriter | None, deviation: str | None
) -> RecordWriter:
    early: list[Finding] = []
    rig.report, rig.deviation = early.append, deviation
    rig.transmitter.may_be_on = True
    rig.transmitter.unkey()
    rig.open(preflight.roles)
    rig.restarted()  # whatever came before the run does not count
    preflight.planner(rig)
    preflight.headroom_db(rig)
    used = [
        InstrumentUsed(role, **asdict(instrument.identity), simulated=instrument.identity.simulated)
        for role, instrument in rig.instruments.items()
    ]
    before = {one.role: one for one in resumed.record.all(InstrumentUsed)} if resumed else {}
    for one in used:
        if (old := before.get(one.role, one)) != one:
            raise InputError(
                f"the {one.role} was {old.model} {old.serial} with firmware {old.firmware}, "
                f"and is now {one.model} {one.serial} with firmware {one.firmware}",
                file=folder,
                remedy="Put the same instrument back, or start again in a new folder.",
            )
    recorded = [entry.finding for entry in resumed.record.all(Noted)] if resumed else []
    early += deviations(
        preflight.setup.sources, preflight.calibration_problems(rig), rig.operator, deviation, recorded
    )

    health = health_findings(read_health(rig), "before")

    writer = resumed or RecordWriter.start(folder, preflight.setup, live=True)
    for one in used:
        if one.role not in before:
            writer.add(one)
    rig.report = partial(_record, writer)
    for finding in [*early, *health, *blind_spots(rig.analyser), *([note("resumed")] if resumed else [])]:
        rig.report(finding)
    for doubt in (finding for finding in health if finding.severity == "warning"):
        rig.operator.notify(f"{doubt} This run cannot pass.")
    return writer


def _record(writer: RecordWriter, finding: Finding) -> None:
    """An event is recorded each time. A fact about the bench, which a resumed run finds again, only once."""
    is_event = finding.message.key in ("fault-overcome", "resumed")
    if is_event or Noted(finding) not in writer.record.all(Noted):
        writer.note(finding)


def _end(rig: Rig) -> None:
    findings = [*health_findings(read_health(rig), "after"), *blind_spots(rig.analyser)]
    for role, instrument in rig.devices.items():
        findings += refusal_findings(role, instrument)
    for finding in findings:
        rig.report(finding)
