"""How often the cause of a failure is named rightly, over simulated stations with one known cause.

python -m tests.benchmarks.causes [COUNT]
"""

import math
from collections import Counter
from dataclasses import dataclass
from unittest import mock

import numpy as np

from tests.benchmarks.harness import count_from_command_line, over_seeds
from tests.support.files import MHZ, block, read_result
from tests.support.stations import Station, true_margins_db

MODELS = ("FSW-26", "FSVA3007", "N9020B", "N9030B")
GAIN_DB = 10.0


def _edges_mhz(station):
    return [float(str(edge).split()[0]) for edge in station.plan["block"]]


def _too_much_power(rng, station, excess_db):
    station.transmitter["regrowth"] = {"aclr": "68 dB"}
    raise_db = true_margins_db(station, GAIN_DB)[5] + min(excess_db, 8)
    station.plan["antenna"]["gain"] = f"{GAIN_DB + raise_db:.3f} dBi"


def _third_order(rng, station, excess_db):
    station.transmitter["regrowth"] = {"aclr": "50 dB"}
    margins = true_margins_db(station, GAIN_DB)
    aclr_db = 50 - excess_db - min(margins[1:5] + margins[6:])
    station.transmitter["regrowth"] = {"aclr": f"{aclr_db:.3f} dB"}
    return aclr_db


def _fifth_order(rng, station, excess_db):
    aclr_db = _third_order(rng, station, excess_db)
    station.transmitter["regrowth"]["alternate"] = f"{aclr_db + rng.uniform(10, 20):.3f} dB"


def _shoulder(rng, station, excess_db):
    depth, width = f"{30 - excess_db:.2f} dB", f"{rng.uniform(1.5, 4):.2f} MHz"
    station.transmitter["regrowth"]["shoulder"] = {"depth": depth, "width": width}


def _add_spur(rng, station, frequency_mhz, eirp_dbm):
    modulated = {"bandwidth": f"{rng.uniform(5, 25):.1f} kHz"} if rng.random() < 0.3 else {}
    station.add_spur(round(frequency_mhz, 4), round(eirp_dbm - GAIN_DB, 3), **modulated)


def _uplink_spur(rng, station, excess_db):
    _add_spur(rng, station, rng.uniform(2501, 2613), -45 + excess_db)


def _edge_spur(rng, station, excess_db):
    offset_mhz, (lower_mhz, upper_mhz) = rng.uniform(0.05, 0.95), _edges_mhz(station)
    frequency_mhz = lower_mhz - offset_mhz if rng.random() < 0.5 else upper_mhz + offset_mhz
    _add_spur(rng, station, frequency_mhz, 3 - 15 * max(offset_mhz - 0.2, 0) + excess_db)


def _downlink_spur(rng, station, excess_db):
    _add_spur(rng, station, rng.uniform(2617, _edges_mhz(station)[0] - 1.2), 4 + excess_db)


def _uplink_floor(rng, station, excess_db):
    """The duplex filter rejects too little of the transmitter's noise."""
    station.transmitter["duplex_filter"]["rejection"] = "30 dB"
    station.transmitter["noise"] = f"{-45 - 60 - GAIN_DB + 30 + min(excess_db, 10):.2f} dBm/Hz"
    station.transmitter["regrowth"] = {"aclr": "70 dB"}


def _downlink_floor(rng, station, excess_db):
    station.transmitter["duplex_filter"]["rejection"] = "75 dB"
    station.transmitter["noise"] = f"{4 - 60 - GAIN_DB + excess_db:.2f} dBm/Hz"


def _noise_hump(rng, station, excess_db):
    width_mhz = round(rng.uniform(5, 25), 2)
    level_dbm = -45 + excess_db - GAIN_DB + 10 * math.log10(width_mhz)
    station.add_spur(round(rng.uniform(2505, 2595), 3), round(level_dbm, 3), bandwidth=f"{width_mhz} MHz")


FAULTS = (
    ("power", _too_much_power),
    ("regrowth", _third_order),
    ("spur", _uplink_spur),
    ("noise", _uplink_floor),
    ("regrowth", _fifth_order),
    ("spur", _edge_spur),
    ("noise", _downlink_floor),
    ("regrowth", _shoulder),
    ("spur", _downlink_spur),
    ("noise", _noise_hump),
)


def failing_station(seed):
    """A station that is 2 dB to 15 dB over a limit, and the cause."""
    rng, station = np.random.default_rng(seed), Station()
    station.scenario |= {"seed": seed, "analyser": {"model": str(rng.choice(MODELS))}}
    station.plan["antenna"]["gain"] = f"{GAIN_DB} dBi"
    station.transmitter["regrowth"] = {"aclr": f"{rng.uniform(56, 62):.2f} dB"}
    if rng.random() < 0.2:
        station.bursting(gated=bool(rng.random() < 0.5), duty=f"{rng.integers(40, 80)} %")
    else:
        width = int(rng.choice([5, 10, 15, 20]))
        lower = 5 * int(rng.integers(2635 // 5, (2685 - width) // 5 + 1))
        station.plan["block"] = block(lower, lower + width)
        carrier = {"centre": f"{lower + width / 2} MHz", "bandwidth": f"{0.9 * width:g} MHz"}
        station.transmitter["carriers"] = [carrier]
    cause, add_fault = FAULTS[seed % len(FAULTS)]
    add_fault(rng, station, rng.uniform(2, 15))
    return station, cause


@dataclass
class Trial:
    cause: str
    named: list[str]  # for each failing segment
    spur_error_hz: float | None

    @property
    def ending(self):
        if not self.named:
            return "did not fail"
        if set(self.named) - {self.cause, "unknown"}:
            return "wrong"
        return "unknown" if "unknown" in self.named else "right"


def trial(seed, folder):
    station, cause = failing_station(seed)
    with mock.patch("bench.evaluation.evaluate.gain_limit", return_value=None):  # a sixth of the time
        segments = read_result(station.run(folder).folder)["segments"]
    failing = [one for one in segments if one["verdict"] == "fail"]
    errors_hz = [
        abs(
            one["spur"]["frequency_hz"] - float(station.transmitter["spurs"][0]["frequency"].split()[0]) * MHZ
        )
        for one in failing
        if cause == one["cause"] == "spur"
    ]
    return Trial(cause, [one["cause"] for one in failing], max(errors_hz, default=None))


if __name__ == "__main__":
    trials = over_seeds(trial, count_from_command_line(__doc__, 500), pinned=True)
    print("A station is named rightly when every one of its failing segments is.")
    for cause in dict.fromkeys(one.cause for one in trials):
        print(f"{cause:9}", dict(Counter(one.ending for one in trials if one.cause == cause)))
    print(f"{'all':9}", dict(Counter(one.ending for one in trials)))
    print("not right:", {seed: one.ending for seed, one in enumerate(trials) if one.ending != "right"})
    errors_hz = [one.spur_error_hz for one in trials if one.spur_error_hz is not None]
    print(f"a spur's frequency: median error {np.median(errors_hz):.0f} Hz, worst {max(errors_hz):.0f} Hz")
