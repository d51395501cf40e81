"""An IQ recording as one of the saved files of a record."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from bench.errors import InputError
from bench.files.recordings import RecordingSettings
from bench.inputs.setup import Setup
from bench.iq.traces import RecordedTrace, floor_of_recording, trace_of_recording
from bench.messages import Finding, note, warning
from bench.record.entries import FromRecording
from bench.rf.path import RfPath
from reports.integrity.checksums import hash_of

ORIGINS = ("digital", "captured")


def _narrowest_window_hz(setup: Setup) -> float:
    return min(segment.bandwidth_hz for segment in (*setup.mask.segments, *setup.mask.unrelaxed))


def read_emission(
    setup: Setup, file: Path, given: RecordingSettings, path: RfPath | None, power_dbm: float | None
) -> RecordedTrace:
    if power_dbm is not None and path and path.radiated:
        problem = "--power is the power at a connector, so it cannot scale a radiated recording"
        raise InputError(
            problem, file=file, remedy="Give a recording with an absolute level, and no --power."
        )
    return trace_of_recording(
        file,
        given,
        narrowest_window_hz=_narrowest_window_hz(setup),
        power_dbm=power_dbm,
        block_hz=setup.mask.block_hz,
        loss_db=path.loss_at if path else None,
    )


def read_floor(
    setup: Setup, file: Path, given: RecordingSettings, scales_mw: Sequence[float]
) -> RecordedTrace:
    """`scales_mw` has the full scale of each recording that was scaled to a stated power."""
    if len(scales_mw) > 1:
        problem = "several recordings are scaled, so the scale of this floor is not known"
        raise InputError(problem, file=file, remedy="Judge each recording with its own floor.")
    return floor_of_recording(
        file,
        given,
        narrowest_window_hz=_narrowest_window_hz(setup),
        full_scale_mw=next(iter(scales_mw), None),
    )


def entry_for(found: RecordedTrace, origin: str | None, path: RfPath | None) -> FromRecording:
    """A receiver shows itself by its name, an absolute level, or an RF path that leads to it."""
    shows_receiver = bool(found.instrument or path or not found.scaled)
    return FromRecording(
        found.observed_s,
        found.active_s,
        found.scaled,
        digital=origin == "digital" if origin else not shows_receiver,
        instrument=found.instrument,
        sha256=tuple((file.name, hash_of(file)) for file in found.files),
    )


def findings_of(setup: Setup, file: Path, found: RecordedTrace, entry: FromRecording) -> Iterator[Finding]:
    yield from found.findings
    if setup.plan.bursts and not found.gated:
        yield warning("iq-no-pauses", file=file.name)
    if entry.digital:
        yield note("assumed-digital", file=file.name)
