"""A simulated terminal in a chamber, and spheres from closed forms."""

import numpy as np

from tests.support.files import TERMINAL
from tests.support.stations import Station

LIMITS = {"theta": ["0 deg", "180 deg"], "phi": ["-180 deg", "180 deg"]}


def in_chamber(station, kind, antenna, step="30 deg", controller="ets-2090", power_dbm=24, **plan):
    station.without_meter()
    sweep = step and {"sphere_step": step}
    station.plan |= TERMINAL | {"station": kind, "rated_power": f"{power_dbm} dBm", "sweep": sweep} | plan
    axes = {
        name: {"controller": controller, "resource": "simulated", "limits": LIMITS[name]} for name in LIMITS
    }
    if controller == "emcenter":
        axes = {name: axis | {"device": "1A"} for name, axis in axes.items()}
    station.bench["instruments"]["positioner"] = axes
    site = {"distance": "3 m", "antenna": {"gain": "10 dBi"}}
    station.bench["paths"] = {"chamber": {"radiated": site, "elements": [{"name": "cable", "loss": "3 dB"}]}}
    station.scenario = {
        "transmitter": {
            "power": f"{power_dbm} dBm",
            "carriers": [{"centre": "2530 MHz", "bandwidth": "4 MHz"}],
            "antenna": antenna,
        },
        "paths": {
            "chamber": {"radiated": {"distance": "3 m", "gain": "10 dBi"}, "elements": [{"loss": "3 dB"}]}
        },
        "analyser": {"model": "FSW-26", "scatter": False},
        "positioner": {"controller": controller},
    }
    return station


def mobile(station, **options):
    station.plan["antenna"] = {"gain": "2 dBi", "efficiency": "50 %", "size": "10 cm"}
    antenna = {"pattern": "dipole", "efficiency": "50 %", "tilt": "35 deg", "polarisation": "slant"}
    return in_chamber(station, "terminal-mobile", antenna, **options)


def base_station_with_a_spur(gain_dbi=17, size="30 cm", step_deg=15):
    """The beam points between the directions of the grid, and there its spur is 0.5 dB over the limit."""
    station, gain, between = Station(), f"{gain_dbi} dBi", f"{step_deg / 2} deg"
    antenna = {"pattern": "panel", "gain": gain, "tilt": between, "azimuth": between, "polarisation": "slant"}
    plan = {"block": ["2640 MHz", "2645 MHz"], "mask": "restricted-placement", "placement": "indoors"}
    in_chamber(station, "base", antenna, f"{step_deg} deg", power_dbm=5, **plan)
    station.plan["antenna"] = {"gain": gain, "size": size}
    station.scenario["analyser"]["scatter"] = True
    station.transmitter["carriers"] = [{"centre": "2642.5 MHz", "bandwidth": "4.5 MHz"}]
    return station.add_spur(2535, -21.5 - gain_dbi)


def beam_rows(gain_dbi, peak_dbm, direction_deg, step_deg):
    """θ, φ and the e.i.r.p. of a cosⁿ beam, whose directivity is 2 (n + 1), over sidelobes 40 dB down."""
    grid = np.array([(t, p) for t in range(0, 181, step_deg) for p in range(0, 360, step_deg)], dtype=float)
    (theta, phi), (axis_theta, axis_phi) = np.radians(grid.T), np.radians(direction_deg)
    cosine = np.cos(theta) * np.cos(axis_theta) + np.sin(theta) * np.sin(axis_theta) * np.cos(phi - axis_phi)
    shape = np.maximum(np.maximum(cosine, 0) ** (10 ** (gain_dbi / 10) / 2 - 1), 1e-4)
    return np.column_stack([grid, peak_dbm + 10 * np.log10(shape)])
