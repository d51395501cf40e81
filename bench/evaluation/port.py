"""Everything that a record shows about one port under one condition."""

from dataclasses import dataclass, replace

from bench.evaluation.carrier import check_carrier, whole_block
from bench.evaluation.correction import Readout
from bench.evaluation.evidence import Evidence, evidence_of
from bench.evaluation.over_the_air import saved_evidence, scan_grid, scanned_views
from bench.evaluation.proof import Proof
from bench.evaluation.result import CrossCheck
from bench.evaluation.witness import hear_witnesses
from bench.messages import Message
from bench.record.entries import SavedSphere, Sweep
from bench.record.record import Record


@dataclass(frozen=True, eq=False)
class PortEvidence:
    readout: Readout
    views: list[list[Evidence]]  # each is judged by itself: one for each direction, or else just one
    required_views: int  # how many of them, from the first, must cover the whole mask
    carrier_checked: bool
    checks: tuple[CrossCheck, ...]
    doubt: Message | None  # why no level of this port can be trusted
    path_doubts: dict[str | None, Message]


def gather(record: Record, condition: str | None, port: int | None) -> PortEvidence:
    readout = Readout(record, condition, port)
    witnesses = hear_witnesses(readout) if record.header.live else None

    def proof(sweep: Sweep) -> Proof:
        return witnesses.proof(sweep) if witnesses else Proof()

    scanned = any(sweep.situation.direction_deg for sweep in readout.sweeps)
    if scanned:
        views = scanned_views(readout, proof)
    else:
        judged = [sweep for sweep in readout.sweeps if sweep.role in ("emission", "step")]
        views = [[evidence_of(readout, sweep, proof(sweep)) for sweep in judged]]
    spheres = [entry for entry in record.all(SavedSphere) if readout.is_of(entry.situation)]
    views[0] += [saved_evidence(readout, entry) for entry in spheres]
    views = [[one for one in view if len(one.spectrum)] for view in views]

    if witnesses and witnesses.reference and not scanned:
        carrier: Evidence | None = evidence_of(readout, witnesses.reference, Proof())
    else:
        carrier = whole_block(readout, views)
    check, doubt = check_carrier(readout, carrier, views[0]) if carrier else (None, Proof())
    if witnesses and witnesses.station_doubt:
        doubt = Proof.nothing(witnesses.station_doubt)
    elif witnesses and readout.sweeps:
        doubt = readout.burst[1] & doubt
    return PortEvidence(
        readout,
        [[replace(one, doubt=doubt & one.doubt) for one in view] for view in views],
        len(scan_grid(record.setup).weights()) if scanned else 1,
        carrier is not None,
        (*filter(None, [check]), *(witnesses.checks if witnesses else ())),
        doubt.no_pass,
        witnesses.path_doubts if witnesses else {},
    )
