"""How much of a reading is the analyser's own noise, or chance?"""

import math
from dataclasses import dataclass, replace

import numpy as np

from bench.evaluation.imperfection import Imperfection
from bench.evaluation.spectrum import Bools, Spectrum, means_by_slice, to_dbm, to_mw
from bench.evaluation.step1_correct.corrections import corrected
from bench.evaluation.step1_correct.port_sweeps import PortSweeps, sensitivity
from bench.evaluation.step1_correct.timing import duty_correction
from bench.evaluation.step1_correct.traces import CorrectedTrace, Floor
from bench.evaluation.step2_integrate.windows import WindowLevels
from bench.messages import message
from bench.ranges import Range, overlap
from bench.record.entries import InstrumentUsed, Sweep
from bench.rf.phase_noise import phase_noise_mw_per_hz, typical_phase_noise_dbc_per_hz
from bench.rf.trace import Floats
from bench.uncertainty import DB_PER_RELATIVE_POWER

ALLOWED_SIGMAS = 3.0  # of scatter, before a reading is held against the equipment
_BEYOND_CHANCE_SIGMAS = 5.0
_FLOOR_REPEATS_WITHIN = 1.02
_TILES = 200
_FLAT_DB = 1.0
_FLAT_SHARE, _FLAT_HZ = 0.25, 10e6  # of the trace outside the block; either is enough
_CLEAR_OF_FLAT_FLOOR = 2.0  # an analyser's floor is flat only to within this
_ANOTHER_FLOOR = 100.0  # a preamplifier, which a file may not state, changes a floor by less
_PHASE_NOISE_SPREAD = 1.5  # units of one model differ
_CARRIER_PARTS = 20
_NEIGHBOURS = 9


def _tiles_mw(spectrum: Spectrum, width_hz: float) -> tuple[Floats, Floats]:
    """The centres and the powers of windows laid side by side, where the trace covers them."""
    first_hz, last_hz = spectrum.extent_hz
    centre_hz = np.arange(first_hz + width_hz / 2, last_hz - width_hz / 2 + 1, width_hz)
    centre_hz = centre_hz[spectrum.covers(centre_hz - width_hz / 2, centre_hz + width_hz / 2)]
    return centre_hz, spectrum.integrals_mw(centre_hz, width_hz) if len(centre_hz) else centre_hz


def _roughness_db(power_mw: Floats) -> float:
    """The standard deviation of levels that lie side by side. A slope or a few spurs do not count."""
    if len(power_mw) < 6:
        return 0.0
    return float(np.median(np.abs(np.diff(to_dbm(power_mw), 2)))) / (0.6745 * math.sqrt(6))


def scatter_shown_db(spectrum: Spectrum, width_hz: float) -> float:
    """A window's scatter as the trace itself shows it, for a saved trace whose averaging is not known."""
    first_hz, last_hz = spectrum.extent_hz
    tile_hz = max(min(width_hz, (last_hz - first_hz) / 30), 2 * spectrum.rbw_hz)
    return _roughness_db(_tiles_mw(spectrum, tile_hz)[1]) * math.sqrt(
        tile_hz / max(width_hz, spectrum.rbw_hz)
    )


def flat_floor_mw_per_hz(raw: Spectrum, block_hz: Range) -> float | None:
    """The lowest level of a trace, if it lies flat there, as an analyser's own noise does."""
    first_hz, last_hz = raw.extent_hz
    tile_hz = max((last_hz - first_hz) / _TILES, 4 * raw.rbw_hz, 2 * raw.spacing_hz)
    outside = (raw.frequency_hz < block_hz[0]) | (raw.frequency_hz > block_hz[1])
    densities = means_by_slice(raw.frequency_hz[outside], raw.density_mw_per_hz[outside], first_hz, tile_hz)
    if len(densities) < 3:
        return None
    levels_db = to_dbm(densities)
    lowest = levels_db <= np.percentile(levels_db, 5) + _FLAT_DB + 3 * _roughness_db(densities)
    flat = lowest.mean() >= _FLAT_SHARE or lowest.sum() * tile_hz >= _FLAT_HZ
    return float(densities[lowest].mean()) if flat else None


def _taken_alike(port: PortSweeps, sweep: Sweep) -> list[Spectrum]:
    """The other traces of its frequencies that are known to have its sensitivity."""
    settings, extent_hz = sweep.settings, port.raw(sweep).extent_hz
    if settings.attenuation_db is None or sweep.spectrogram:
        return []
    wanted = sensitivity(sweep.situation.path, settings), settings.vbw_hz, settings.average_count
    return [
        port.raw(other)
        for other in port.with_role("emission")
        if other is not sweep and overlap(port.raw(other).extent_hz, extent_hz)
        if (
            sensitivity(other.situation.path, other.settings),
            other.settings.vbw_hz,
            other.settings.average_count,
        )
        == wanted
    ]


def with_own_floor(port: PortSweeps, trace: CorrectedTrace) -> CorrectedTrace:
    """A saved trace's flat floor stands in wherever no trace with the transmitter off was given."""
    sweep = trace.sweeps[0]
    if sweep.recording and sweep.recording.digital:
        return trace  # no analyser was there to add a floor
    raw = port.raw(sweep)
    density = flat_floor_mw_per_hz(raw, port.setup.mask.block_hz)
    if density is None:
        return trace
    # The analyser's noise is the same in traces with the same settings. Any more is the station's.
    others = (flat_floor_mw_per_hz(other, port.setup.mask.block_hz) for other in _taken_alike(port, sweep))
    density = min([density, *(other for other in others if other and other < density / _ANOTHER_FLOOR)])
    edges_hz = np.linspace(*raw.extent_hz, 10 * _TILES + 1)
    densities, centre_hz = np.full(len(edges_hz) - 1, density), (edges_hz[1:] + edges_hz[:-1]) / 2
    reading_dbm = to_dbm(densities * sweep.settings.noise_bandwidth_hz)
    flat = Spectrum(centre_hz, reading_dbm, edges_hz[:-1], edges_hz[1:], densities, raw.rbw_hz)
    own = Floor(corrected(port.setup, port.path(sweep), flat), None, measured=False)
    return replace(trace, floors=(*trace.floors, own.raised(trace.duty.decibels)))


@dataclass(frozen=True, eq=False)
class WindowFloors:
    level_mw: Floats  # NaN where none is known
    scatter_db: Floats
    measured: Bools  # with the transmitter off


def floors_under(levels: WindowLevels) -> WindowFloors:
    """Each from the newest sweep that covers the window."""
    centre_hz, width_hz = levels.centre_hz, levels.width_hz
    found = WindowFloors(
        np.full(len(centre_hz), np.nan), np.zeros(len(centre_hz)), np.zeros(len(centre_hz), bool)
    )
    for floor in levels.trace.floors:
        fill = np.isnan(found.level_mw)
        if floor.measured:
            fill &= floor.spectrum.covers(centre_hz - width_hz / 2, centre_hz + width_hz / 2)
        if not (fill.any() and len(floor.spectrum)):
            continue
        if floor.measured:
            found.level_mw[fill] = floor.spectrum.levels_mw(centre_hz[fill], width_hz)
            found.scatter_db[fill] = floor.scatter_db(width_hz) or scatter_shown_db(floor.spectrum, width_hz)
        else:
            density = np.interp(
                centre_hz[fill], floor.spectrum.frequency_hz, floor.spectrum.density_mw_per_hz
            )
            found.level_mw[fill] = density * max(width_hz, levels.trace.settings.noise_bandwidth_hz)
        found.measured[fill] = floor.measured
    return found


def measured_floor(levels: WindowLevels, floors: WindowFloors, live: bool) -> Imperfection:
    """Noise only adds. So it comes off 'at least', and nothing comes off 'at most'."""
    key = "noise-limited-with-preamp" if levels.trace.settings.preamp else "noise-limited"
    foreign_mw = np.where(floors.measured, _FLOOR_REPEATS_WITHIN * floors.level_mw, 0)
    return Imperfection(message(key if live else "noise-limited"), foreign_mw=foreign_mw)


def floor_over_its_trace(level_mw: Floats, floors: WindowFloors, chance_mw: Floats) -> Imperfection:
    """Switching a transmitter on lowers no level. If the two files were swapped, the floor is the level."""
    floor_mw = np.where(floors.measured, floors.level_mw, 0)
    over = floor_mw > _CLEAR_OF_FLAT_FLOOR * level_mw + chance_mw
    return Imperfection(message("floor-higher"), np.where(over, to_dbm(floor_mw) - to_dbm(level_mw), 0))


def unmeasured_floor(floors: WindowFloors) -> Imperfection:
    return Imperfection(message("floor-unmeasured"), reads_high_db=np.where(floors.measured, 0, np.inf))


def own_flat_floor(level_mw: Floats, floors: WindowFloors, chance_mw: Floats) -> Imperfection:
    """A level at a saved trace's own flat floor has no 'at least': it may all be the analyser's noise."""
    floor_mw = np.where(floors.measured, 0, np.nan_to_num(floors.level_mw))
    at_floor = (floor_mw > 0) & (level_mw < _CLEAR_OF_FLAT_FLOOR * floor_mw + chance_mw)
    return Imperfection(message("own-floor"), foreign_mw=np.where(at_floor, 2 * level_mw, floor_mw))


def spread_mw(levels: WindowLevels, floors: WindowFloors, scatter_db: float, live: bool) -> Floats:
    """The standard deviation of each level, once its floor is taken off."""
    scattering_mw = levels.level_mw
    if not live and scatter_db:
        # A saved sweep can be very rough, but a tone scatters only as far as it beats with the noise.
        centre_hz, tiles_mw = _tiles_mw(levels.spectrum.within(levels.windows.reach_hz), levels.width_hz)
        if len(tiles_mw) >= _NEIGHBOURS:
            near_mw = np.lib.stride_tricks.sliding_window_view(
                np.pad(tiles_mw, _NEIGHBOURS // 2, "reflect"), _NEIGHBOURS
            )
            noise_mw = np.minimum(
                np.interp(levels.centre_hz, centre_hz, np.median(near_mw, axis=1)), scattering_mw
            )
            scattering_mw = np.sqrt(noise_mw * (2 * scattering_mw - noise_mw))
    floor_db_mw = np.nan_to_num(floors.level_mw) * floors.scatter_db
    return np.asarray(np.hypot(scattering_mw * scatter_db, floor_db_mw) / DB_PER_RELATIVE_POWER)


def scatter(net_mw: Floats, spread: Floats, scatter_db: float, live: bool) -> Imperfection:
    """Of thousands of windows, some stand three standard deviations over the floor. So five are needed."""
    reason = message("within-scatter" if live else "within-scatter-saved", scatter_db=max(scatter_db, 0.05))
    present = net_mw > _BEYOND_CHANCE_SIGMAS * spread
    return Imperfection(reason, foreign_mw=np.where(present, ALLOWED_SIGMAS, _BEYOND_CHANCE_SIGMAS) * spread)


@dataclass(frozen=True, eq=False)
class PhaseNoise:
    """The analyser's typical figure, and the carrier that reaches it through one path."""

    close_in_dbc_per_hz: float
    edges_hz: Floats
    carrier_mw: Floats  # between each pair of edges, at the analyser's input


def phase_noise_source(port: PortSweeps, check: Sweep) -> PhaseNoise | None:
    """From a check of the carrier. None for an analyser whose figure is not known."""
    models = [used.model for used in port.record.all(InstrumentUsed) if used.role == "analyser"]
    close_in_dbc_per_hz = typical_phase_noise_dbc_per_hz(models[0]) if models else None
    if close_in_dbc_per_hz is None:
        return None
    edges_hz = np.linspace(*port.setup.mask.block_hz, _CARRIER_PARTS + 1)
    carrier_mw = port.raw(check).integrals_mw(
        (edges_hz[1:] + edges_hz[:-1]) / 2, float(edges_hz[1] - edges_hz[0])
    )
    duty = duty_correction(port.record, port.timing, check).duty
    return PhaseNoise(close_in_dbc_per_hz, edges_hz, carrier_mw / duty)


def phase_noise(levels: WindowLevels, source: PhaseNoise, correction_db: Floats) -> Imperfection:
    """It looks like regrowth, and does not move with the attenuation. `correction_db` is each window's."""
    width_hz, centre_hz = levels.width_hz, levels.centre_hz
    density = sum(
        phase_noise_mw_per_hz(
            source.close_in_dbc_per_hz, source.edges_hz, source.carrier_mw, centre_hz + offset_hz
        )
        for offset_hz in (-width_hz / 3, 0, width_hz / 3)
    )
    foreign_mw = _PHASE_NOISE_SPREAD * density / 3 * width_hz * to_mw(correction_db)
    return Imperfection(message("phase-noise"), foreign_mw=foreign_mw)
