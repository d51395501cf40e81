"""Instrument time on the simulator's clock: adaptive sweeps against fixed ones at 0.1 dB.

python -m tests.benchmarks.bench_time
"""

from functools import partial

from procedures.api import standard_method
from tests.benchmarks.harness import in_scratch
from tests.support.stations import Station, true_margins_db


def clear_station():
    """At least 10 dB of margin everywhere."""
    station = Station()
    station.plan["antenna"]["gain"] = "10.5 dBi"
    station.transmitter["regrowth"]["aclr"] = "55 dB"
    return station


def marginal_station():
    """The block, both sides of it and the uplink band are all within 1 dB of their limits."""
    station = Station()
    station.plan["antenna"]["gain"] = "20 dBi"
    station.transmitter["regrowth"]["aclr"] = "53.5 dB"
    return station.add_spur(2555, -45.5, bandwidth="100 MHz")


def hugging_station():
    """The worst case: noise that follows the limit all the way down the edges as well."""
    station = marginal_station()
    for edge_mhz, outward in ((2640, -1), (2660, 1)):
        station.add_spur(edge_mhz + outward * 0.1, -9.5, bandwidth="0.2 MHz")
        for step in range(15):
            offset_mhz = 0.225 + 0.05 * step
            level_dbm = -15.9 - 15 * (offset_mhz - 0.2)
            station.add_spur(
                round(edge_mhz + outward * offset_mhz, 3), round(level_dbm - 1, 2), bandwidth="0.05 MHz"
            )
    return station


def instrument_time_s(station, mode, folder):
    """For the measuring, which starts once the instruments are preset and zeroed, and for the whole run."""
    station.plan["sweep"] = {"mode": mode}
    ready_s = []

    def timed(session):
        zero = session.zero_power_meter
        session.zero_power_meter = lambda: (zero(), ready_s.append(station.simulator.clock_s))
        standard_method(session)

    verdict = station.run(folder, out=mode, procedure=timed).verdict
    return station.simulator.clock_s - ready_s[0], station.simulator.clock_s, verdict


def compare(build, model, _seed, folder):
    station = build()
    station.scenario["analyser"]["model"] = model
    margin_db = min(true_margins_db(station, float(station.plan["antenna"]["gain"].split()[0])))
    adaptive, fixed = (instrument_time_s(station, mode, folder) for mode in ("adaptive", "fixed"))
    print(
        f"{build.__name__:17}{model:7} margin {margin_db:4.1f} dB  "
        f"adaptive {adaptive[0]:5.2f} s ({adaptive[2]})  fixed {fixed[0]:5.2f} s ({fixed[2]})  "
        f"ratio {adaptive[0] / fixed[0]:.2f}  with preset and zeroing {adaptive[1] / fixed[1]:.2f}"
    )


if __name__ == "__main__":
    for build in (clear_station, marginal_station, hugging_station):
        for model in ("FSW-26", "N9020B"):
            in_scratch(partial(compare, build, model), 0)
