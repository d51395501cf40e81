"""Sets of saved traces, with the spans, point counts and mistakes that people have."""

import math

from procedures.api import SavedFile
from tests.benchmarks.untidy.trial import Trial
from tests.support.files import MHZ, judged
from tests.support.stations import unrestricted_rows
from tests.support.swept import Emission, Pulses, save_sweep

KINDS = ("saved tone", "saved TDD", "saved pulsed spur", "saved mistake")
MISTAKES = ("transmitter off", "forgotten pad", "too few points", "peak detector", "a clean repeat")
_POINTS = (401, 501, 601, 691, 751, 1001, 2001, 4001, 10001, 20001)
_GAIN_DB, _RATED_DBM, _IN_BLOCK = 10.0, 46.0, 5
_FRAME_S = 5e-3


def _db(ratio):
    return 10 * math.log10(ratio)


class Radio:
    """A carrier of 18 MHz and one spur. Nothing else comes within 15 dB of a limit."""

    def __init__(self, rng, kind):
        self.bursts = Pulses(_FRAME_S, rng.uniform(0.2, 0.8)) if kind == "saved TDD" else None
        self.lower_mhz = 2670 if self.bursts else 2640
        self.rows = unrestricted_rows(self.lower_mhz, self.lower_mhz + 20, 2670 if self.bursts else 2690)
        self.margins_db = [15.0] * len(self.rows)
        self.margins_db[_IN_BLOCK] = 61 - (_RATED_DBM + _GAIN_DB - _db(18 / 5))
        carrier = Emission((self.lower_mhz + 10) * MHZ, _RATED_DBM, 18 * MHZ, self.bursts)
        self.emissions = [carrier, self._spur(rng, kind)]

    def _spur(self, rng, kind):
        offset_mhz, margin_db = rng.uniform(0.25, 0.95), rng.uniform(-6, 8)
        segment, frequency_mhz, limit_dbm = [
            (0, rng.uniform(2501, 2613), -45),
            (0, rng.uniform(2501, 2613), -45),
            (1, rng.uniform(2617, self.lower_mhz - 6), 4),
            (3, self.lower_mhz - offset_mhz, 3 - 15 * (offset_mhz + 0.015 - 0.2)),
        ][rng.integers(4)]
        self.margins_db[segment] = margin_db
        dbm, pulses = limit_dbm - margin_db - _GAIN_DB, self.bursts if rng.random() < 0.7 else None
        if kind == "saved pulsed spur":
            pulses = Pulses(rng.uniform(1e-3, 20e-3), math.exp(rng.uniform(math.log(0.02), math.log(0.6))))
            dbm -= _db(pulses.duty)
        width_hz = rng.uniform(0.1, 1) * MHZ if segment < 3 and rng.random() < 0.3 else 0.0
        return Emission(frequency_mhz * MHZ, dbm, width_hz, pulses)

    def plan(self, rng):
        plan = {"antenna": {"gain": f"{_GAIN_DB} dBi"}, "uncertainty": "1 dB"}
        plan |= {"decision_rule": str(rng.choice(["simple", "guarded"]))}
        plan |= {"rated_power": f"{_RATED_DBM} dBm"} if rng.random() < 0.7 else {}
        if self.bursts:
            plan |= {"duplex": "tdd", "duty_cycle": f"{100 * self.bursts.duty:.3f} %"}
            plan |= {"band_plan": {"extra_tdd": "20 MHz"}, "block": ["2670 MHz", "2690 MHz"]}
            plan |= {"frame_period": "5 ms"} if rng.random() < 0.7 else {}
        return plan


def _layout(rng, lower_mhz):
    """Each trace's span and RBW: one close to the block, and the rest of the band in one piece or two."""
    near_mhz, wide_rbw_hz = float(rng.choice([2, 5, 6, 10])), float(rng.choice([100e3, 100e3, 300e3, 1e6]))
    if wide_rbw_hz > 100e3:
        near_mhz = max(near_mhz, 6)
    near = (lower_mhz - near_mhz, lower_mhz + 20 + near_mhz), float(rng.choice([10e3, 30e3]))
    if rng.random() < 0.5:
        return [near, ((2496, 2702), wide_rbw_hz)]
    return [near, ((2496, lower_mhz - 1), wide_rbw_hz), ((lower_mhz + 21, 2702), wide_rbw_hz)]


def _save(rng, radio, file, span_mhz, rbw_hz, dwell_s, mistake=None):
    rbws = (span_mhz[1] - span_mhz[0]) * MHZ / rbw_hz
    enough = [count for count in _POINTS if count > rbws]
    points = int(rng.choice(_POINTS[:3] if mistake == "too few points" else enough[:2]))
    emissions = {"transmitter off": [], "a clean repeat": radio.emissions[:1]}.get(mistake, radio.emissions)
    detector, loss_db = "peak" if mistake == "peak detector" else "rms", 0.0
    if mistake == "forgotten pad":
        loss_db = float(rng.choice([2, 3, 6, 10, 20]))
    options = {
        "detector": detector,
        "floor_dbm_per_mhz": rng.uniform(-85, -72),
        "rng": rng,
        "loss_db": loss_db,
    }
    save_sweep(file, emissions, span_mhz, points, rbw_hz, dwell_s * rbws, **options)
    stated_s = dwell_s * rbws if rng.random() < 0.7 else None
    return SavedFile(file, rbw_hz, detector, sweep_time_s=stated_s)


def trial(rng, kind, folder):
    radio = Radio(rng, kind)
    layout, slow = _layout(rng, radio.lower_mhz), rng.random() < 0.6
    dwell_s = rng.uniform(20e-3, 60e-3) if slow else 10 ** rng.uniform(-4, -2)
    mistake = str(rng.choice(MISTAKES)) if kind == "saved mistake" else None
    spoilt = int(rng.integers(len(layout)))
    if mistake == "a clean repeat":  # of a trace, after someone has changed the radio
        layout, spoilt = [*layout, layout[spoilt]], len(layout)
    files = [
        _save(rng, radio, folder / f"{n}.csv", *one, dwell_s, mistake if n == spoilt else None)
        for n, one in enumerate(layout)
    ]
    outcome = judged(folder, [files[n] for n in rng.permutation(len(files))], **radio.plan(rng))
    stated = {assumed.key for assumed in outcome.result.assumptions}
    # No file can show that a trace without the carrier was taken as its neighbours were.
    blind = mistake in ("transmitter off", "forgotten pad") and len(layout) == 3 and spoilt > 0
    glanced = kind == "saved pulsed spur" and not slow
    assumed = (blind and "assumed-on-in-files" in stated) or (glanced and "assumed-steady-in-files" in stated)
    return Trial.of(kind, outcome, radio.margins_db, sound=mistake is None, assumed=assumed)
