"""Corrected spectra, each with what it can prove."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bench.evaluation.correction import Readout, Timing
from bench.evaluation.proof import Proof, proof_of
from bench.evaluation.spectrum import Spectrum
from bench.messages import message
from bench.ranges import Range, merged, without
from bench.record.entries import Role, Situation, Sweep
from bench.rf.trace import TraceSettings
from bench.uncertainty import scatter_db


@dataclass(frozen=True, eq=False)
class Evidence:
    spectrum: Spectrum
    situation: Situation
    settings: TraceSettings
    role: Role = "emission"
    stage: int = 0
    doubt: Proof = Proof()  # from anything but the analyser's settings
    timing: Timing = Timing()
    dwell_s_per_hz: float | None = None
    floors: tuple["Evidence", ...] = ()  # corrected as this spectrum is, the newest first
    other_paths: tuple[str | None, ...] = ()  # of the further traces that were stitched in
    has_frequencies: bool = True  # False for a saved sphere, which states only its worst window

    def proof(self, window_hz: float) -> Proof:
        return self.doubt & proof_of(self.settings, window_hz)

    def scatter_db(self, window_hz: float) -> float:
        """Zero where the sweep time is not known."""
        return (
            scatter_db(self.settings.rbw_hz, self.dwell_s_per_hz * window_hz) if self.dwell_s_per_hz else 0.0
        )


def evidence_of(readout: Readout, sweep: Sweep, doubt: Proof, spectrum: Spectrum | None = None) -> Evidence:
    """`spectrum` stands in for the sweep's own when several with its settings have been summed."""
    timing, dwell = readout.timing(sweep), readout.dwell_s_per_hz(sweep)
    floors = tuple(
        Evidence(
            readout.corrected(floor).raised(timing.duty_db),
            floor.situation,
            floor.settings,
            "floor",
            dwell_s_per_hz=readout.dwell_s_per_hz(floor),
        )
        for floor in readout.floors(sweep)
    )
    if sweep.overloaded:
        doubt = Proof.nothing(message("overloaded"))
    return Evidence(
        (readout.corrected(sweep) if spectrum is None else spectrum).raised(timing.duty_db),
        sweep.situation,
        sweep.settings,
        sweep.role,
        sweep.stage,
        doubt & timing.proof,
        timing,
        dwell and dwell * timing.duty,
        floors,
    )


def _mosaic(evidence: Sequence[Evidence], range_hz: Range) -> tuple[Spectrum, list[Evidence]] | None:
    """Each frequency from the first trace that covers it."""
    taken: list[Range] = []
    parts: list[tuple[Range, Evidence]] = []
    for one in evidence:
        for covered in one.spectrum.within(range_hz).covered_ranges(2 * one.spectrum.rbw_hz):
            parts += [(part, one) for part in without(covered, taken)]
            taken = merged([*taken, covered])
    parts.sort(key=lambda part: part[0])
    spectra = [one.spectrum.within(part) for part, one in parts]
    return (Spectrum.joined(spectra), [one for _, one in parts]) if parts else None


def stitched(evidence: Sequence[Evidence], range_hz: Range, window_hz: float) -> Evidence | None:
    """The traces that can pass, joined so that a window may straddle their ends. The weakest rules."""
    able = [one for one in evidence if one.role == "emission" and not one.proof(window_hz).no_pass]
    able.sort(key=lambda one: (one.proof(window_hz).no_fail is not None, -one.stage))
    mosaic = _mosaic(able, range_hz)
    if mosaic is None or len(set(mosaic[1])) < 2:
        return None
    spectrum, used = mosaic
    weakest = max(used, key=lambda one: one.scatter_db(window_hz))
    no_fail = next(filter(None, (one.proof(window_hz).no_fail for one in used)), None)
    floor = _mosaic([floor for one in used for floor in one.floors], range_hz)
    return replace(
        weakest,
        spectrum=spectrum,
        stage=0,
        doubt=Proof(no_fail=no_fail),
        floors=(replace(max(floor[1], key=lambda one: one.scatter_db(window_hz)), spectrum=floor[0]),)
        if floor
        else (),
        other_paths=tuple({one.situation.path for one in used} - {weakest.situation.path}),
    )
