"""Was the station really transmitting, as the plan says? One that is off must not pass."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bench.evaluation.correction import Readout, ports_db
from bench.evaluation.evidence import Evidence, stitched
from bench.evaluation.proof import Proof
from bench.evaluation.result import CrossCheck
from bench.evaluation.spectrum import Spectrum, to_dbm
from bench.messages import message
from bench.ranges import Range

_CONTRAST_DB = 10.0
_SLICE_HZ = 250e3
_BESIDE_HZ = 5e6
# With nothing beside the block to compare with, a level this far under the limit is taken for noise.
_FAINTEST_DB = 40.0


def _densities_dbm(spectrum: Spectrum, range_hz: Range) -> list[float]:
    """Mean density in each slice of a range that the spectrum reaches."""
    part = spectrum.within(range_hz)
    if not len(part):
        return []
    slices = ((part.inside_hz - range_hz[0]) // max(_SLICE_HZ, 3 * part.rbw_hz)).astype(int)
    counts = np.bincount(slices)
    return list(to_dbm(np.bincount(slices, part.density_mw_per_hz)[counts > 0] / counts[counts > 0]))


def _stands_out(readout: Readout, carrier: Evidence, evidence: Sequence[Evidence]) -> bool:
    mask, row = readout.setup.mask, readout.setup.mask.table.in_block
    around_hz = mask.block_hz[0] - _BESIDE_HZ, mask.block_hz[1] + _BESIDE_HZ
    top_dbm = max(_densities_dbm(carrier.spectrum, mask.block_hz))
    if top_dbm - float(np.percentile(_densities_dbm(carrier.spectrum, around_hz), 2)) >= _CONTRAST_DB:
        return True
    start_hz, stop_hz = carrier.spectrum.extent_hz
    if start_hz < mask.block_hz[0] - _BESIDE_HZ / 5 or stop_hz > mask.block_hz[1] + _BESIDE_HZ / 5:
        return False
    # Another trace may have had a lower floor, so contrast with it is not enough by itself.
    limit_dbm = row.limit_dbm if row.limit_dbm is not None else min(row.national_dbm or [-math.inf])
    beside_dbm = [one for other in evidence for one in _densities_dbm(other.spectrum, around_hz)]
    alone = all(mask.block_hz[0] - _SLICE_HZ <= one.spectrum.extent_hz[0] for one in evidence)
    strong = top_dbm + 10 * math.log10(row.bandwidth_hz) >= limit_dbm - _FAINTEST_DB
    return strong and (alone or top_dbm - min(beside_dbm) >= _CONTRAST_DB)


def whole_block(readout: Readout, views: Sequence[Sequence[Evidence]]) -> Evidence | None:
    """The evidence that shows the whole block best: able to pass, true in level, and strongest."""
    block_hz, window_hz = readout.setup.mask.block_hz, readout.setup.mask.table.in_block.bandwidth_hz
    candidates = []
    for view in views:
        able = [one for one in view if one.role == "emission" and not one.proof(window_hz).no_pass]
        whole = [one for one in able if one.spectrum.covers(*block_hz)]
        joined = None if whole else stitched(view, block_hz, window_hz)
        candidates += [joined] if joined and joined.spectrum.covers(*block_hz) else whole
    return max(
        candidates,
        key=lambda one: (not one.proof(window_hz).no_fail, one.spectrum.within(block_hz).total_mw),
        default=None,
    )


def _rated_power_check(readout: Readout, carrier: Evidence) -> CrossCheck | None:
    setup, situation = readout.setup, carrier.situation
    rated_dbm = setup.plan.rated_power_in(situation.condition)
    path = setup.paths[situation.path] if situation.path else None
    over_the_air = not carrier.has_frequencies or (path is not None and path.radiated)
    if rated_dbm is None or (setup.antenna_gain is None and setup.mask.table.quantity == "eirp"):
        return None
    in_block = carrier.spectrum.within(setup.mask.block_hz)
    all_ports_db = 10 * math.log10(setup.port_count) if over_the_air else ports_db(setup, path)
    at_connector = in_block.raised(-setup.connector_to_air_at(in_block.inside_hz) - all_ports_db)
    measured_dbm = float(to_dbm(at_connector.total_mw))
    situation = replace(situation, direction_deg=None, polarisation=None)
    return CrossCheck("rated-power", situation, measured_dbm, rated_dbm, setup.plan.power_tolerance_db)


def check_carrier(
    readout: Readout, carrier: Evidence, evidence: Sequence[Evidence]
) -> tuple[CrossCheck | None, Proof]:
    live, mask = readout.record.header.live, readout.setup.mask
    check = _rated_power_check(readout, carrier)
    if not live and not (check and check.agrees) and not _stands_out(readout, carrier, evidence):
        return check, Proof.nothing(message("no-carrier"))
    # A saved trace that reads high can still pass, and one that reads low can still fail.
    if check and not check.agrees and (live or check.difference_db < 0):
        reason = message("power-differs", measured_dbm=check.measured_dbm, rated_dbm=check.expected_dbm)
        return check, Proof(reason, reason if live else None)
    declared = readout.setup.plan.carriers_in(carrier.situation.condition)
    top_dbm = max(_densities_dbm(carrier.spectrum, mask.block_hz))
    for one in declared if carrier.has_frequencies else ():
        if np.percentile(_densities_dbm(carrier.spectrum, one.range_hz), 25) < top_dbm - 2 * _CONTRAST_DB:
            return check, Proof(no_pass=message("carrier-missing", centre_hz=one.centre_hz))
    # A peak trace or a saved sphere gives only an upper bound of the total, which is not worth printing.
    return check if carrier.has_frequencies and not carrier.proof(math.inf).no_fail else None, Proof()
