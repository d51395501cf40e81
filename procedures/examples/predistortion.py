"""Stands in for a predistortion build: it computes an amplifier's output, and saves it as SigMF.

python predistortion.py output [--without-predistortion]
"""

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.complex128]

SAMPLE_RATE_HZ = 122.88e6
CENTRE_HZ = 2650e6
BANDWIDTH_HZ = 18e6
FRAME_SAMPLES = 245_760  # 2 ms
FRAMES = 10  # the same each time; 20 ms is long enough to show what comes once in an LTE frame
CREST_DB = 7.5
BACK_OFF_DB = 10.0  # of the mean power, from the amplifier's saturation
ORDERS = (1, 3, 5, 7)


def band_limited(samples: Samples) -> Samples:
    inside = np.abs(np.fft.fftfreq(len(samples), 1 / SAMPLE_RATE_HZ)) < BANDWIDTH_HZ / 2
    filtered = np.fft.ifft(np.fft.fft(samples) * inside)
    return np.asarray(filtered / np.sqrt(np.mean(np.abs(filtered) ** 2)))


def carrier() -> Samples:
    """Like OFDM, with its crest factor reduced by clipping and filtering."""
    phases = np.random.default_rng(1).random(FRAME_SAMPLES)
    samples = band_limited(np.fft.ifft(np.exp(2j * np.pi * phases)))
    for _ in range(4):
        samples = band_limited(samples / np.maximum(1, np.abs(samples) / 10 ** (CREST_DB / 20)))
    return np.asarray(samples * 10 ** (-BACK_OFF_DB / 20))


def amplifier(samples: Samples) -> Samples:
    """Rapp's model of compression, and a phase shift that grows with the power. It saturates at 1."""
    power = np.abs(samples) ** 2
    return np.asarray(samples / (1 + power**2) ** 0.25 * np.exp(0.3j * power / (1 + power)))


def terms(samples: Samples) -> Samples:
    return np.column_stack([samples * np.abs(samples) ** (order - 1) for order in ORDERS])


def predistorted(samples: Samples) -> Samples:
    """Indirect learning: fit the polynomial that undoes the amplifier, and put it in front."""
    drive = samples
    for _ in range(3):
        weights = np.linalg.lstsq(terms(amplifier(drive)), drive, rcond=None)[0]
        drive = terms(samples) @ weights
    return drive


def build(name: Path, predistort: bool = True) -> Path:
    """Returns the recording's metadata file."""
    from sigmf import SigMFFile

    data, metadata = (name.with_name(f"{name.name}.sigmf-{part}") for part in ("data", "meta"))
    frame = amplifier(predistorted(carrier()) if predistort else carrier())
    np.tile(frame.astype("<c8"), FRAMES).tofile(data)
    stated = {"core:datatype": "cf32_le", "core:sample_rate": SAMPLE_RATE_HZ}
    recording = SigMFFile(data_file=data, global_info=stated)
    recording.add_capture(0, {"core:frequency": CENTRE_HZ})
    metadata.write_text(recording.dumps(), encoding="utf-8")
    return metadata


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Compute an amplifier's output, and save it as SigMF.")
    parser.add_argument("name", type=Path, help="Of the recording, with no suffix.")
    parser.add_argument("--without-predistortion", action="store_true")
    arguments = parser.parse_args()
    print(build(arguments.name, predistort=not arguments.without_predistortion))
