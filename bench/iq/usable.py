"""The part of a recording that can be judged. Beyond it the recorder's filter makes emissions read low."""

import numpy as np

from bench.files.recordings import Recording
from bench.messages import Finding, note, warning
from bench.rf.trace import Floats
from bench.units import format_frequency

_USUAL_SHARE = 0.8  # of the sample rate
_BANDS = 32  # on each side of the centre
_FLAT_BANDS = 5
_FLAT_DB = 1.0
_FALL_DB = 3.0
_UNDER_CARRIER_DB = 20.0
_ABOVE_LEAKAGE_DB = 115.0  # under the carrier; a floor that is lower is the arithmetic's own


def usable_bandwidth(
    recording: Recording, sample_rate_hz: float, offset_hz: Floats, power: Floats
) -> tuple[float, Finding]:
    if stated_hz := recording.bandwidth_hz:
        if not sample_rate_hz / 100 <= stated_hz <= sample_rate_hz:
            raise recording.error(
                f"a bandwidth of {format_frequency(stated_hz)} does not suit a sample rate of "
                f"{format_frequency(sample_rate_hz)}",
                "Give the width over which the recorder is flat. It is at most the sample rate.",
            )
        return stated_hz, note("iq-bandwidth-stated", bandwidth_hz=stated_hz)
    usual_hz = _USUAL_SHARE * sample_rate_hz
    edges_hz = np.linspace(-usual_hz / 2, usual_hz / 2, 2 * _BANDS + 1)
    bands = np.split(power, np.searchsorted(offset_hz, edges_hz))[1:-1]
    level_db = 10 * np.log10(np.maximum([np.median(band) for band in bands], 1e-300) / power.max())
    sides = level_db[_BANDS:], level_db[:_BANDS][::-1]
    knees = [knee for side in sides if (knee := _knee(side, float(level_db.max())))]
    # A transmitter's filter has no reason to be symmetrical about the recorder's centre.
    if len(knees) == 2 and abs(knees[0] - knees[1]) <= 2:
        flat_hz = usual_hz * min(knees) / _BANDS
        return flat_hz, warning("iq-roll-off", bandwidth_hz=flat_hz)
    return usual_hz, note("iq-bandwidth-assumed", bandwidth_hz=usual_hz)


def _knee(outwards_db: Floats, carrier_db: float) -> int | None:
    """How many bands there are up to the end of a flat floor that then falls away."""
    for stop in range(_BANDS - 1, _FLAT_BANDS - 1, -1):
        flat_db = outwards_db[stop - _FLAT_BANDS : stop]
        is_floor = -_ABOVE_LEAKAGE_DB < flat_db.max() < carrier_db - _UNDER_CARRIER_DB
        if is_floor and np.ptp(flat_db) < _FLAT_DB and outwards_db[-1] < flat_db.min() - _FALL_DB:
            return stop - 2  # the last of them have begun to fall
    return None
