"""The traces of one port under one condition, each with the imperfections that hold at every frequency."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bench.evaluation.imperfection import Imperfection, cannot_pass, proves_nothing
from bench.evaluation.result import CrossCheck
from bench.evaluation.step1_correct.port_sweeps import PortSweeps
from bench.evaluation.step1_correct.spheres import Scan, as_trace, saved_sphere, scan_grid, scans_of
from bench.evaluation.step1_correct.sums import summed
from bench.evaluation.step1_correct.traces import CorrectedTrace, corrected_trace
from bench.evaluation.step2_integrate.joining import joined
from bench.evaluation.step3_bound import carrier as carrier_rules
from bench.evaluation.step3_bound import direction
from bench.evaluation.step3_bound.detector import detection, holds_peaks
from bench.evaluation.step3_bound.floor import PhaseNoise, phase_noise_source, with_own_floor
from bench.evaluation.step3_bound.leaks import TimedEmission, timed_emissions
from bench.evaluation.step3_bound.live_bench import LiveChecks, check_live_bench
from bench.evaluation.step3_bound.polarisation import both_polarisations
from bench.evaluation.step3_bound.saved_bursts import broken_carrier, unseen_pauses
from bench.evaluation.step3_bound.saved_carrier import against_the_carrier, low_for_a_peak
from bench.evaluation.step3_bound.time import bursts
from bench.messages import Message, message
from bench.ranges import Range, overlap
from bench.record.entries import Direction, Noted, SavedSphere, Sweep
from bench.record.record import Record

_POLARISATIONS = 2
_FAR_OVER_RATING_DB = 10.0
_DOUBT = "doubt-"  # a finding whose key starts so is a fault of the instruments, which no level escapes

# Each is judged by itself. There is one for each direction of a scan for e.i.r.p., and otherwise just one.
Views = dict[Direction | None, list[CorrectedTrace]]


@dataclass(frozen=True, eq=False)
class CheckedPort:
    sweeps: PortSweeps
    views: Views
    carrier: CorrectedTrace | None  # shows the whole block best
    checks: tuple[CrossCheck, ...]
    doubts: tuple[Imperfection, ...]  # about the station, and so about every trace
    live: LiveChecks | None

    @property
    def station_doubt(self) -> Message | None:
        """Why no level of this port can pass."""
        return next((doubt.reason for doubt in self.doubts if doubt.bars_a_pass), None)

    @property
    def path_doubts(self) -> dict[str | None, Message]:
        proofs = self.live.paths if self.live else {}
        return {
            name: doubt.reason
            for name, proof in proofs.items()
            for doubt in reversed(proof.imperfections)
            if doubt.bars_a_pass
        }

    @cached_property
    def timed_emissions(self) -> list[TimedEmission]:
        return timed_emissions(self.sweeps)

    @cached_property
    def phase_noise(self) -> dict[str | None, PhaseNoise | None]:
        first_checks = {check.situation.path: check for check in reversed(self.sweeps.with_role("carrier"))}
        return {path: phase_noise_source(self.sweeps, check) for path, check in first_checks.items()}


def _trace_of(port: PortSweeps, sweep: Sweep, live: LiveChecks | None) -> CorrectedTrace:
    trace = corrected_trace(port, sweep)
    overloaded = (
        proves_nothing(message("overloaded" if live else "overloaded-saved")) if sweep.overloaded else None
    )
    return trace.with_imperfections(overloaded, *(live.of_sweep(sweep) if live else ()), *bursts(port, trace))


def _sum_of(
    port: PortSweeps, scan: Scan, weights: Mapping[Direction, float], live: LiveChecks | None
) -> CorrectedTrace | None:
    """What is missing or overloaded adds nothing, and bars a pass."""
    found = [(sweep, weight) for place, weight in weights.items() for sweep in scan.get(place, {}).values()]
    clean = [(sweep, weight) for sweep, weight in found if not sweep.overloaded]
    if not found:
        return None
    sweeps, shares = zip(*(clean or found), strict=True)
    traces = [corrected_trace(port, sweep) for sweep in sweeps]
    key = "sum", traces[0].duty.duty, len(traces[0].floors), *(sweep.file for sweep in sweeps)
    whole = port.record.derived(key, lambda: summed(traces, shares))
    of_paths = {
        doubt.reason.key: doubt for sweep in sweeps for doubt in (live.of_sweep(sweep) if live else ())
    }
    overloaded = (cannot_pass if clean else proves_nothing)(message("overloaded"))
    missing = -((len(found) - _POLARISATIONS * len(weights)) // _POLARISATIONS)
    return whole.with_imperfections(
        overloaded if len(clean) < len(found) else None,
        *of_paths.values(),
        *bursts(port, whole),
        direction.holes(missing),
    )


def _scanned_views(port: PortSweeps, live: LiveChecks | None) -> Views:
    scans, grid = scans_of(port), scan_grid(port.record)
    weights = grid.weights()
    if port.setup.mask.table.quantity == "trp":
        beam = direction.beam_in_the_sum(direction.beam_sharpness(port.setup, None), grid)
        sums = filter(None, (_sum_of(port, scan, weights, live) for scan in scans))
        return {None: [trace.with_imperfections(beam) for trace in sums]}
    return {
        place: list(filter(None, (_sum_of(port, scan, {place: 1.0}, live) for scan in scans)))
        for place in dict.fromkeys([*weights, *(place for scan in scans for place in scan)])
    }


def _saved_traces(port: PortSweeps) -> list[CorrectedTrace]:
    """In an order of their own, so that the order in which the files were given changes nothing."""
    traces = [with_own_floor(port, _trace_of(port, sweep, None)) for sweep in port.with_role("emission")]
    traces = [
        trace.with_imperfections(broken_carrier(port, trace)) for trace in traces if len(trace.spectrum)
    ]
    traces.sort(
        key=lambda trace: (trace.names, repr((trace.situation, trace.settings)), trace.spectrum.total_mw)
    )
    radiated = [trace for trace in traces if port.is_radiated(trace.situation)]
    return [*(trace for trace in traces if trace not in radiated), *both_polarisations(radiated)]


def _saved_spheres(port: PortSweeps) -> Iterator[CorrectedTrace]:
    for entry in sorted(port.record.all(SavedSphere), key=lambda entry: entry.source):
        if port.holds(entry.situation):
            sphere = saved_sphere(port, entry)
            yield as_trace(port.setup, entry, sphere).with_imperfections(
                *direction.of_a_saved_sphere(port.setup, sphere)
            )


def _showing_the_block(port: PortSweeps, views: Views, part_hz: Range | None = None) -> CorrectedTrace | None:
    """The trace that shows the whole block best: true in level, not through a filter, and strongest."""
    block_hz, window_hz = part_hz or port.setup.mask.block_hz, port.setup.mask.table.in_block.bandwidth_hz
    candidates = []
    for view in views.values():
        able = [
            trace
            for trace in view
            if trace.role == "emission"
            and not any(
                doubt.bars_a_pass for doubt in (*trace.imperfections, *detection(trace.settings, window_hz))
            )
        ]
        whole = [trace for trace in able if trace.spectrum.covers(*block_hz)]
        if not whole and (pieced := joined(able, block_hz)) and pieced[0].spectrum.covers(*block_hz):
            whole = [pieced[0]]
        candidates += whole
    return max(
        candidates,
        key=lambda trace: (
            not (holds_peaks(trace.settings) or trace.settings.rbw_hz > window_hz),
            not port.rejects_carrier(trace.situation),
            trace.spectrum.within(block_hz).total_mw,
        ),
        default=None,
    )


def _of_the_carrier(
    port: PortSweeps, carrier: CorrectedTrace, rating: CrossCheck | None, live: LiveChecks | None
) -> Iterator[Imperfection | None]:
    meter_agrees = live is not None and live.meter_agrees
    if rating:
        yield carrier_rules.power_off_its_rating(rating, port.live, meter_agrees)
        if not (meter_agrees or port.is_radiated(carrier.situation) or not carrier.has_frequencies):
            # A meter that differs from the analyser has measured the same loss already.
            yield None if live and live.meter_doubt else carrier_rules.undeclared_loss(port.setup, rating)
    yield from carrier_rules.missing_carriers(port, carrier)
    yield carrier_rules.undeclared_carrier(port, carrier)


def _why_no_carrier(
    port: PortSweeps, carrier: CorrectedTrace, traces: Sequence[CorrectedTrace]
) -> Message | None:
    spectra = [trace.spectrum for trace in traces]
    if carrier_rules.stands_out(port.setup.mask, carrier.spectrum, spectra):
        in_block_dbm = carrier_rules.top_density_dbm(carrier.spectrum, port.setup.mask.block_hz)
        # What stands out may be only the skirt of a carrier beside the block.
        stronger = [
            spectrum
            for spectrum in spectra
            if carrier_rules.top_density_dbm(spectrum, spectrum.extent_hz) > in_block_dbm + 20
        ]
        return carrier_rules.carrier_outside(port.setup.mask, stronger)
    return carrier_rules.carrier_outside(port.setup.mask, spectra) or message("no-carrier")


def _undeclared_bursts(port: PortSweeps, traces: Sequence[CorrectedTrace]) -> list[Imperfection]:
    """One trace can show that the station bursts. Then none is right without a duty cycle."""
    found = (
        doubt for trace in traces for doubt in trace.imperfections if doubt.reason.key == "carrier-broken"
    )
    return [] if port.setup.plan.bursts else list(found)[:1]


def _check_saved_port(port: PortSweeps) -> CheckedPort:
    traces = [*_saved_traces(port), *_saved_spheres(port)]
    carrier, doubts = _showing_the_block(port, {None: traces}), _undeclared_bursts(port, traces)
    if carrier is None and (scope_hz := port.setup.plan.scope_hz):
        carrier = _showing_the_block(port, {None: traces}, overlap(port.setup.mask.block_hz, scope_hz))
    rating = carrier_rules.rated_power_check(port, carrier) if carrier else None
    # A recording that was scaled to a stated power agrees with it, whatever it holds.
    scaled = carrier and any(sweep.recording and sweep.recording.scaled for sweep in carrier.sweeps)
    rating_agrees = rating is not None and rating.agrees
    if carrier is None:
        traces = [trace.with_imperfections(unseen_pauses(port.setup.plan, trace)) for trace in traces]
        return CheckedPort(port, {None: traces}, None, (), tuple(doubts), None)
    if (scaled or not rating_agrees) and (no_carrier := _why_no_carrier(port, carrier, traces)):
        doubts = [proves_nothing(no_carrier)]
    else:
        doubts += filter(None, _of_the_carrier(port, carrier, rating, None))
        doubts += filter(None, [low_for_a_peak(carrier, rating.difference_db) if rating else None])
        traces = list(against_the_carrier(port, traces, carrier, rating_agrees))
    if not rating_agrees:
        traces = [trace.with_imperfections(unseen_pauses(port.setup.plan, trace)) for trace in traces]
    if not carrier.has_frequencies or holds_peaks(carrier.settings):
        # These give only an upper bound of the total power, which says nothing when it is high.
        doubts = [doubt for doubt in doubts if doubt.reason.key != "power-high"]
        rating = rating if rating and not rating.agrees and rating.difference_db < 0 else None
    return CheckedPort(port, {None: traces}, carrier, tuple(filter(None, [rating])), tuple(doubts), None)


def _too_strong_to_sweep(port: PortSweeps, live: LiveChecks) -> Imperfection | None:
    """Why a finished run over the air has no sphere, if one direction was far stronger than planned."""
    if not (live.reference and port.record.finished) or port.with_role("emission"):
        return None
    rating = carrier_rules.rated_power_check(port, corrected_trace(port, live.reference))
    is_high = rating is not None and rating.difference_db > _FAR_OVER_RATING_DB
    return carrier_rules.power_off_its_rating(rating, True, False) if rating and is_high else None


def _check_live_port(port: PortSweeps) -> CheckedPort:
    live = check_live_bench(port)
    carrier = corrected_trace(port, live.reference) if live.reference else None
    if any(sweep.situation.direction_deg for sweep in port.sweeps):
        views = _scanned_views(port, live)
        carrier = _showing_the_block(port, views)
    else:
        views = {None: [_trace_of(port, sweep, live) for sweep in port.with_role("emission", "step")]}
    rating = carrier_rules.rated_power_check(port, carrier) if carrier else None
    of_instruments = [noted.finding.message for noted in port.record.all(Noted)]
    reasons = [reason for reason in of_instruments if reason.key.startswith(_DOUBT)]
    doubts: list[Imperfection | None] = [proves_nothing(reason) for reason in reasons]
    if port.sweeps and live.no_carrier:
        doubts.append(proves_nothing(live.no_carrier))
    elif port.sweeps:
        doubts += [live.meter_doubt, proves_nothing(port.timing.doubt) if port.timing.doubt else None]
        doubts += (
            _of_the_carrier(port, carrier, rating, live) if carrier else [_too_strong_to_sweep(port, live)]
        )
    checks = [rating, live.meter_check, *(check for proof in live.paths.values() for check in proof.checks)]
    return CheckedPort(port, views, carrier, tuple(filter(None, checks)), tuple(filter(None, doubts)), live)


def check_port(record: Record, condition: str | None, number: int | None) -> CheckedPort:
    sweeps = PortSweeps(record, condition, number)
    port = _check_live_port(sweeps) if sweeps.live else _check_saved_port(sweeps)
    views = {
        place: [
            replace(trace, imperfections=(*port.doubts, *trace.imperfections))
            for trace in view
            if len(trace.spectrum)
        ]
        for place, view in port.views.items()
    }
    return replace(port, views=views)
