"""Signals whose levels are known exactly, and the files that recorders keep them in."""

import io
import json
import tarfile

import numpy as np

RATE_HZ = 7.68e6
CENTRE_HZ = 2650e6
VOLTS_OF_1_MW = (50 / 1000) ** 0.5


def noise(count, start_hz, stop_hz, dbm, seed=0, rate_hz=RATE_HZ):
    """Equal lines with random phases, so that every part of the band has exactly its share. 1 is 0 dBm."""
    offset_hz = np.fft.fftfreq(count, 1 / rate_hz)
    inside = (offset_hz >= start_hz) & (offset_hz < stop_hz)
    lines = inside * np.exp(2j * np.pi * np.random.default_rng(seed).random(count))
    return np.fft.ifft(lines) * count * np.sqrt(10 ** (dbm / 10) / inside.sum())


def tone(count, offset_hz, dbm, rate_hz=RATE_HZ):
    return 10 ** (dbm / 20) * np.exp(2j * np.pi * offset_hz / rate_hz * np.arange(count))


def gate(count, period_s, on_s, delay_s=0.0, rate_hz=RATE_HZ):
    return (np.arange(count) / rate_hz - delay_s) % period_s < on_s


def pairs(samples, number_type="<f4"):
    numbers = np.column_stack([samples.real, samples.imag])
    return (numbers if "f" in number_type else numbers.round()).astype(number_type)


def write_iq_tar(path, numbers, keys=(), **changes):
    """A change of None leaves the element out."""
    elements = {
        "Name": "FSW-26",
        "Samples": len(numbers),
        "Clock": RATE_HZ,
        "Format": "complex",
        "DataType": numbers.dtype.name,
        "ScalingFactor": VOLTS_OF_1_MW,
        "NumberOfChannels": 1,
        "DataFilename": "capture.complex.1ch",
    } | changes
    header = (
        '<?xml version="1.0" encoding="UTF-8"?><RS_IQ_TAR_FileFormat fileFormatVersion="2">'
        + "".join(f"<{name}>{value}</{name}>" for name, value in elements.items() if value is not None)
        + "<UserData><RohdeSchwarz><SpectrumAnalyzer>"
        + f'<CenterFrequency unit="Hz">{CENTRE_HZ}</CenterFrequency>'
        + "".join(f'<Key name="{name}">{value}</Key>' for name, value in keys)
        + "</SpectrumAnalyzer></RohdeSchwarz></UserData></RS_IQ_TAR_FileFormat>"
    )
    with tarfile.open(path, "w") as archive:
        for name, content in (("capture.xml", header.encode()), ("capture.complex.1ch", numbers.tobytes())):
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return path


def write_sigmf(path, numbers, datatype="cf32_le", captures=((0, CENTRE_HZ),), **more):
    path.with_suffix(".sigmf-data").write_bytes(numbers.tobytes())
    stated = {"datatype": datatype, "sample_rate": RATE_HZ, "version": "1.2.0"} | more
    metadata = {
        "global": {f"core:{name}": value for name, value in stated.items()},
        "captures": [{"core:sample_start": start, "core:frequency": hz} for start, hz in captures],
        "annotations": [],
    }
    path.with_suffix(".sigmf-meta").write_text(json.dumps(metadata))
    return path.with_suffix(".sigmf-meta")


def band_dbm(trace, start_hz, stop_hz, centre_hz=CENTRE_HZ):
    """The power between two offsets, with the end points counted by their overlap."""
    offset_hz, step_hz = trace.frequency_hz - centre_hz, trace.frequency_hz[1] - trace.frequency_hz[0]
    inside_hz = np.minimum(offset_hz + step_hz / 2, stop_hz) - np.maximum(offset_hz - step_hz / 2, start_hz)
    power_mw = 10 ** (trace.level_dbm / 10) @ np.maximum(inside_hz, 0) / trace.settings.noise_bandwidth_hz
    return 10 * np.log10(power_mw)
