"""Show that transmitter and path were alive around each live sweep.

An open cable, or a transmitter that has tripped, looks like a perfect one. So the carrier, or its
residue behind a filter, is measured before and after the sweeps and must be what the path predicts.
"""

from dataclasses import dataclass, field

from bench.evaluation.correction import Readout
from bench.evaluation.proof import Proof
from bench.evaluation.result import CrossCheck
from bench.evaluation.spectrum import to_dbm, to_mw
from bench.messages import Message, message
from bench.record.entries import MeterReading, Sweep
from bench.rf.path import RfPath

_COMPRESSION_DB = 0.5


@dataclass
class Witnesses:
    reference: Sweep | None = None  # the first sight of the carrier, on a path that covers the block
    checks: list[CrossCheck] = field(default_factory=list)
    station_doubt: Message | None = None
    path_doubts: dict[str | None, Message] = field(default_factory=dict)
    bracketed: set[str] = field(default_factory=set)

    def proof(self, sweep: Sweep) -> Proof:
        doubt = self.path_doubts.get(sweep.situation.path)
        if not doubt and sweep.file not in self.bracketed:
            doubt = message("path-unwitnessed", path=sweep.situation.path or "")
        return Proof.nothing(doubt) if doubt else Proof()


def _block_mw(readout: Readout, sweep: Sweep, seen_through: RfPath | None = None) -> tuple[float, float]:
    """The block's net power and floor at the analyser, or as another path would show them."""
    totals = []
    for one in (sweep, readout.block_floor(sweep)):
        if one is None:
            totals.append(0.0)
            continue
        spectrum, path = readout.raw(one).within(readout.setup.mask.block_hz), readout.path(sweep)
        if seen_through and path:
            spectrum = spectrum.raised(
                path.loss_at(spectrum.inside_hz) - seen_through.loss_at(spectrum.inside_hz)
            )
        totals.append(spectrum.total_mw / readout.timing(sweep).duty)
    return totals[0] - totals[1], totals[1]


def _check_path(readout: Readout, reference: Sweep, witness: Sweep) -> tuple[CrossCheck, Message | None]:
    path = readout.path(witness)
    assert path is not None
    measured_mw, floor_mw = _block_mw(readout, witness)
    expected_mw, _ = _block_mw(readout, reference, path)
    # Under the floor there is no level to state.
    measured_dbm = float(to_dbm(max(measured_mw, floor_mw / 20)))
    check = CrossCheck(
        "path", witness.situation, measured_dbm, float(to_dbm(expected_mw)), path.entry.proof_tolerance_db
    )
    provable = 0 < floor_mw <= expected_mw
    if not check.agrees and (provable or 0 < floor_mw < measured_mw):
        return check, message("path-differs", path=path.name, difference_db=check.difference_db)
    return check, None if provable else message("path-unprovable", path=path.name)


def _compression(readout: Readout, witness: Sweep) -> Message | None:
    """A carrier that reads higher with more attenuation was being compressed."""
    net_mw, floor_mw = _block_mw(readout, witness)
    for step in readout.sweeps:
        extra_db = (step.settings.attenuation_db or 0) - (witness.settings.attenuation_db or 0)
        comparable = step.role == "look" and step.situation == witness.situation and not step.overloaded
        comparable = comparable and not readout.timing(step).proof.no_pass
        if comparable and extra_db > 0 and readout.raw(step).covers(*readout.setup.mask.block_hz):
            step_mw = sum(_block_mw(readout, step))
            step_floor_mw = floor_mw * float(to_mw(extra_db))
            # Only a carrier well clear of the raised floor can show it.
            moved_db = float(to_dbm(step_mw - step_floor_mw) - to_dbm(net_mw))
            if net_mw > 3 * step_floor_mw and not witness.settings.preamp and moved_db > _COMPRESSION_DB:
                return message("compressed", path=witness.situation.path or "", moved_db=moved_db)
    return None


def _check_meter(readout: Readout, reference: Sweep, found: Witnesses) -> None:
    setup, path = readout.setup, readout.path(reference)
    meter = setup.bench.instruments.power_meter if setup.bench else None
    if meter is None or path is None or path.radiated:
        return
    readings = [one for one in readout.record.all(MeterReading) if readout.is_of(one.situation)]
    if not readings or readings[-1].overloaded:
        found.station_doubt = message("meter-unread")
        return
    burst, _ = readout.burst
    at_meter_mw, _ = _block_mw(readout, reference, setup.paths[meter.path])
    in_block = readout.raw(reference).within(setup.mask.block_hz)
    analyser_dbm = float(to_dbm(in_block.raised(path.loss_at(in_block.inside_hz)).total_mw))
    analyser_dbm += readout.timing(reference).duty_db
    difference_db = readings[-1].level_dbm - float(to_dbm(at_meter_mw * (burst.duty if burst else 1.0)))
    meter_dbm = analyser_dbm + difference_db
    check = CrossCheck("power-meter", readings[-1].situation, meter_dbm, analyser_dbm, meter.tolerance_db)
    found.checks.append(check)
    if not check.agrees:
        found.station_doubt = message("meter-disagrees", meter_dbm=meter_dbm, analyser_dbm=analyser_dbm)


def _bracketed(sweeps: list[Sweep], witnesses: list[Sweep]) -> set[str]:
    order = {sweep.file: number for number, sweep in enumerate(sweeps)}
    first, last = order[witnesses[0].file], order[witnesses[-1].file]
    path = witnesses[0].situation.path
    return {sweep.file for sweep in sweeps[first : last + 1] if sweep.situation.path == path}


def hear_witnesses(readout: Readout) -> Witnesses:
    block_hz, found = readout.setup.mask.block_hz, Witnesses()
    carriers = [sweep for sweep in readout.sweeps if sweep.role == "carrier"]
    clean = [sweep for sweep in carriers if not sweep.overloaded]
    found.reference = next(
        (one for one in clean if (its := readout.path(one)) and its.covers(block_hz)), None
    )
    if found.reference is None:
        if readout.sweeps:
            overloaded = any(sweep.overloaded for sweep in readout.sweeps)
            found.station_doubt = message("overloaded" if overloaded else "carrier-unmeasured")
        return found
    net_mw, floor_mw = _block_mw(readout, found.reference)
    if net_mw <= floor_mw:
        found.station_doubt = message("no-carrier")
        return found
    _check_meter(readout, found.reference, found)
    for path in dict.fromkeys(sweep.situation.path for sweep in carriers):
        witnesses = [sweep for sweep in carriers if sweep.situation.path == path]
        if any(witness.overloaded for witness in witnesses):
            found.path_doubts[path] = message("overloaded")
            continue
        heard = [_check_path(readout, found.reference, witness) for witness in witnesses]
        check, doubt = max(heard, key=lambda one: (one[1] is not None, abs(one[0].difference_db)))
        found.checks.append(check)
        if doubt := doubt or _compression(readout, witnesses[0]):
            found.path_doubts[path] = doubt
        found.bracketed |= _bracketed(readout.sweeps, witnesses)
    return found
