"""Evidence from a sphere of directions: summed for TRP, or direction by direction for e.i.r.p."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bench.evaluation.correction import Readout, Timing
from bench.evaluation.evidence import Evidence, evidence_of
from bench.evaluation.proof import Proof
from bench.evaluation.spectrum import Spectrum, to_dbm, to_mw
from bench.inputs.setup import Setup
from bench.masks.mask import Segment
from bench.messages import Finding, message, warning
from bench.radiated.sphere import Grid, Sphere
from bench.record.entries import Direction, SavedSphere, Sweep
from bench.rf.path import RfPath
from bench.rf.trace import Detector, Trace, TraceSettings
from bench.uncertainty import declared_duty
from bench.units import SPEED_OF_LIGHT_M_S

_USUAL_STEP_DEG = 15.0
_POLARISATIONS = 2

Scan = dict[Direction, dict[str | None, Sweep]]  # sweeps with the same settings, by polarisation


def scan_grid(setup: Setup) -> Grid:
    return Grid.with_step(setup.plan.sweep.sphere_step_deg)


def _scans(readout: Readout) -> list[Scan]:
    scans: dict[object, Scan] = defaultdict(lambda: defaultdict(dict))
    for sweep in readout.sweeps:
        direction = sweep.situation.direction_deg
        if direction is not None and sweep.role in ("emission", "step"):
            axis_hz, settings = readout.record.trace(sweep).frequency_hz, sweep.settings
            key = sweep.role, sweep.situation.path, settings, axis_hz[0], axis_hz[-1], len(axis_hz)
            scans[key][direction][sweep.situation.polarisation] = sweep
    return list(scans.values())


def _summed(
    readout: Readout, scan: Scan, weights: Mapping[Direction, float], proof: Callable[[Sweep], Proof]
) -> Evidence | None:
    """The weighted sum at each frequency. What is missing or overloaded adds nothing, and bars a pass."""
    found = [(sweep, weight) for one, weight in weights.items() for sweep in scan.get(one, {}).values()]
    clean = [(sweep, weight) for sweep, weight in found if not sweep.overloaded]
    if not found:
        return None
    sweeps, shares = zip(*(clean or found), strict=True)
    first = sweeps[0]
    powers_mw = to_mw([readout.record.trace(sweep).level_dbm for sweep in sweeps]) * np.array(shares)[:, None]
    trace = replace(readout.record.trace(first), level_dbm=to_dbm(powers_mw.sum(axis=0)))
    doubt = next((one for one in map(proof, sweeps) if one != Proof()), Proof())
    if len(clean) < len(found):
        doubt &= Proof(no_pass=message("overloaded"))
    if missing := _POLARISATIONS * len(weights) - len(found):
        doubt &= Proof(no_pass=message("sphere-holes", count=math.ceil(missing / _POLARISATIONS)))
    summed = evidence_of(readout, first, doubt, readout.correct(Spectrum.of(trace), readout.path(first)))
    # Many sweeps scatter less than one, as far as the power is shared between them.
    totals_mw = powers_mw.sum(axis=1)
    independent = float(totals_mw.sum() ** 2 / (totals_mw**2).sum())
    floor_db = 10 * math.log10(sum(shares))
    direction = first.situation.direction_deg if len(weights) == 1 else None
    return replace(
        summed,
        situation=replace(first.situation, direction_deg=direction, polarisation=None),
        dwell_s_per_hz=summed.dwell_s_per_hz and summed.dwell_s_per_hz * independent,
        floors=tuple(replace(floor, spectrum=floor.spectrum.raised(floor_db)) for floor in summed.floors),
    )


def scanned_views(readout: Readout, proof: Callable[[Sweep], Proof]) -> list[list[Evidence]]:
    """One view of the whole sphere for TRP. For e.i.r.p., one for each direction."""
    scans, weights = _scans(readout), scan_grid(readout.setup).weights()
    if readout.setup.mask.table.quantity == "trp":
        return [list(filter(None, (_summed(readout, scan, weights, proof) for scan in scans)))]
    directions = dict.fromkeys([*weights, *(direction for scan in scans for direction in scan)])
    return [
        list(filter(None, (_summed(readout, scan, {direction: 1.0}, proof) for scan in scans)))
        for direction in directions
    ]


def scanned_sphere(readout: Readout, segment: Segment, centre_hz: float) -> Sphere | None:
    """The e.i.r.p. in one window, in every direction."""
    window_hz = centre_hz - segment.bandwidth_hz / 2, centre_hz + segment.bandwidth_hz / 2
    levels_dbm: dict[Direction, float] = {}
    for scan in _scans(readout):
        for direction, by_polarisation in scan.items():
            sweeps = list(by_polarisation.values())
            if sweeps[0].role == "emission" and readout.corrected(sweeps[0]).covers(*window_hz):
                power_mw = sum(readout.corrected(one).within(window_hz).total_mw for one in sweeps)
                levels_dbm[direction] = float(to_dbm(power_mw)) + readout.timing(sweeps[0]).duty_db
    return Sphere.of(scan_grid(readout.setup), levels_dbm) if levels_dbm else None


def saved_sphere(readout: Readout, entry: SavedSphere) -> Sphere:
    theta_deg, phi_deg, eirp_dbm = readout.record.tables[entry.file]
    levels_dbm: dict[Direction, float] = {}
    for theta, phi, level_dbm in zip(theta_deg.tolist(), phi_deg.tolist(), eirp_dbm.tolist(), strict=True):
        levels_dbm[theta, phi] = max(level_dbm, levels_dbm.get((theta, phi), -math.inf))
    return Sphere.of(Grid.fitting(theta_deg, phi_deg), levels_dbm)


def saved_evidence(readout: Readout, entry: SavedSphere) -> Evidence:
    """A flat spectrum across the block, with the sphere's level in every window."""
    mask, plan, sphere = readout.setup.mask, readout.setup.plan, saved_sphere(readout, entry)
    for_trp = mask.table.quantity == "trp"
    timing = Timing()
    if plan.duty_cycle and not (entry.from_pattern or entry.gated):
        timing = Timing(plan.duty_cycle, declared_duty(readout.setup))
    level_dbm = (sphere.trp_dbm if for_trp else sphere.peak_dbm) + timing.duty_db
    window_hz = mask.table.in_block.bandwidth_hz
    settings = TraceSettings(window_hz / 4, Detector.RMS, stated_noise_bandwidth_hz=window_hz / 4)
    frequency_hz = np.linspace(*mask.block_hz, math.ceil(8 * np.ptp(mask.block_hz) / window_hz) + 1)
    flat = Trace(frequency_hz, np.full(len(frequency_hz), level_dbm - 10 * math.log10(4)), settings)
    return Evidence(
        Spectrum.of(flat).within(mask.block_hz),
        replace(entry.situation, direction_deg=None if for_trp else sphere.peak_direction_deg),
        settings,
        doubt=Proof(no_pass=message("sphere-holes", count=sphere.holes) if sphere.holes else None),
        timing=timing,
        has_frequencies=False,
    )


def range_findings(setup: Setup, paths: Sequence[RfPath], grids: Sequence[Grid]) -> Iterator[Finding]:
    """Whether the distance and the grid suit an antenna of this size."""
    size_m, wavelength_m = setup.plan.antenna.size_m, SPEED_OF_LIGHT_M_S / setup.mask.reach_hz[1]
    sites = [path.entry.radiated for path in paths if path.entry.radiated]
    if sites and size_m is None:
        yield warning("antenna-size-unknown")
    for site in sites:
        if size_m and site.distance_m < (far_field_m := 2 * size_m**2 / wavelength_m):
            yield warning("near-field", distance_m=site.distance_m, far_field_m=far_field_m)
    finest_deg = min(_USUAL_STEP_DEG, math.degrees(wavelength_m / size_m) if size_m else math.inf)
    for grid in grids:
        if grid.step_deg > finest_deg + 1e-6:
            yield warning("grid-coarse", step_deg=grid.step_deg, needed_deg=finest_deg)
