"""An analyser's own phase noise, which spreads a carrier into the windows beside it."""

import re

import numpy as np

from bench.rf.trace import Floats

# Typical figures in dBc/Hz, 10 kHz from a 1 GHz carrier, by the start of the model's name.
_CLOSE_IN_DBC_PER_HZ = {
    r"FSW": -137,
    r"FSVA30": -120,
    r"FSV|FPS": -110,
    r"FPL": -108,
    r"N9000A": -102,
    r"N9010A": -105,
    r"N90[01]0": -109,
    r"N902": -114,
    r"N90[34]": -132,
    r"MS2[68]": -115,
    r"RSA5": -108,
    r"RSA3": -102,
    r"SSA|SVA|DSA": -98,
}
_STATED_AT_HZ = 1e9  # it rises by 20 dB a decade with the carrier's frequency
_CORNER_HZ = 60e3  # a synthesiser's loop bandwidth; beyond it the noise falls by 20 dB a decade


def typical_phase_noise_dbc_per_hz(model: str) -> float | None:
    name = model.strip().upper()
    return next((figure for start, figure in _CLOSE_IN_DBC_PER_HZ.items() if re.match(start, name)), None)


def phase_noise_mw_per_hz(
    close_in_dbc_per_hz: float, edges_hz: Floats, carrier_mw: Floats, frequency_hz: Floats
) -> Floats:
    """At each frequency, from a carrier that has `carrier_mw` between each pair of neighbouring edges."""
    per_hz = 10 ** (close_in_dbc_per_hz / 10) * (edges_hz.mean() / _STATED_AT_HZ) ** 2
    angles = np.arctan((frequency_hz[:, None] - edges_hz) / _CORNER_HZ)
    spread = _CORNER_HZ * -np.diff(angles, axis=1) / np.diff(edges_hz)
    return np.asarray(per_hz * spread @ carrier_mw)
