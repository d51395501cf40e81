"""The simulator works in frequency. These checks do the same measurements on sampled waveforms."""

import numpy as np
import pytest

RATE_HZ = 30.72e6


def filtered(samples, rate_hz, offset_hz, rbw_hz):
    """Convolve the looped samples with a Gaussian impulse response whose power halves at rbw / 2."""
    sigma_s = np.sqrt(np.log(2)) / (np.pi * rbw_hz)
    time_s = np.arange(-int(6 * sigma_s * rate_hz), int(6 * sigma_s * rate_hz) + 1) / rate_hz
    taps = np.exp(-0.5 * (time_s / sigma_s) ** 2)
    tuned = taps / taps.sum() * np.exp(2j * np.pi * offset_hz * time_s)
    return np.fft.ifft(np.fft.fft(samples) * np.fft.fft(tuned, samples.size))


def decibels(power):
    return 10 * np.log10(power)


def unit_power(samples):
    return samples / np.sqrt(np.mean(np.abs(samples) ** 2))


def ofdm(symbols, prefix=0):
    """600 QPSK subcarriers, 15 kHz apart, with softened joins between the symbols."""
    rng = np.random.default_rng(5)
    grid = np.zeros((symbols, 2048), complex)
    grid[:, np.arange(-300, 300)] = np.exp(0.5j * np.pi * rng.integers(4, size=(symbols, 600)))
    bodies = np.fft.ifft(grid) * np.sqrt(2048**2 / 600)
    if prefix:
        return np.concatenate([bodies[:, -prefix:], bodies], axis=1).ravel()
    rising = np.sin(np.pi / 2 * (np.arange(2048) + 0.5) / 2048)
    return unit_power((bodies * rising + np.roll(bodies, 1, axis=0) * rising[::-1]).ravel())


def time_domain_dbm(samples, rate_hz, offsets_mhz, rbw_hz, total_dbm=-4):
    powers = [np.mean(np.abs(filtered(samples, rate_hz, mhz * 1e6, rbw_hz)) ** 2) for mhz in offsets_mhz]
    return total_dbm + decibels(powers)


def simulated_dbm(analyser, offsets_mhz, rbw_hz):
    levels_dbm = analyser.sweep(2636, 2664, rbw_hz=rbw_hz, points=2801)
    return levels_dbm[np.round((np.array(offsets_mhz) + 14) * 100).astype(int)]


@pytest.mark.parametrize("rbw_hz", [300e3, 1e6])
def test_a_flat_carrier_reads_as_ofdm_does(fsw, rbw_hz):
    offsets_mhz = [-4.7, -4.5, -4.3, -2, 0, 3, 4.4, 4.5, 4.6]
    analyser = fsw({"carriers": [{"centre": "2649.9925 MHz", "bandwidth": "9 MHz"}]})
    expected_dbm = time_domain_dbm(ofdm(128), RATE_HZ, offsets_mhz, rbw_hz)
    assert simulated_dbm(analyser, offsets_mhz, rbw_hz) == pytest.approx(expected_dbm, abs=0.2)


def test_regrowth_has_the_shape_that_a_cubic_amplifier_gives(fsw):
    clean = ofdm(256)
    distortion = clean * (np.abs(clean) ** 2 - 2)
    amplified = clean - 0.01 * distortion
    # For a Gaussian signal this distortion has twice the cube of its power, a sixth of it on each side.
    aclr_db = -decibels(0.01**2 * 2 / 6)
    carrier = {"centre": "2649.9925 MHz", "bandwidth": "9 MHz"}
    analyser = fsw({"carriers": [carrier], "regrowth": {"aclr": f"{aclr_db} dB"}})
    offsets_mhz = [-10, -7, 7, 8.5, 10]
    expected_dbm = time_domain_dbm(amplified, RATE_HZ, offsets_mhz, 1e6)
    assert simulated_dbm(analyser, offsets_mhz, 1e6) == pytest.approx(expected_dbm, abs=0.2)


@pytest.mark.parametrize("sample_format", ["cf32", "cs8"])
def test_a_recorded_carrier_keeps_its_own_shoulders(fsw, tmp_path, sample_format):
    samples = ofdm(64, prefix=144)[: 1 << 17]
    interleaved = samples.view(float)
    stored = interleaved.astype("<f4") if sample_format == "cf32" else np.round(interleaved * 25).astype("i1")
    stored.tofile(path := tmp_path / "carrier.iq")
    carrier = {"centre": "2650 MHz", "iq": str(path), "sample_rate": "30.72 MHz", "format": sample_format}
    offsets_mhz = [-9, -4.7, -4.5, 0, 4.4, 4.6, 5, 6, 12]
    expected_dbm = time_domain_dbm(
        unit_power(stored.astype(float).view(complex)), RATE_HZ, offsets_mhz, 100e3
    )
    levels_dbm = simulated_dbm(fsw({"carriers": [carrier]}), offsets_mhz, 100e3)
    assert levels_dbm == pytest.approx(expected_dbm, abs=0.2)


def test_the_nr_recording_as_the_carrier(fsw, samples):
    path = samples / "iq" / "nr_52prb_15.36Msps_cf32.dat"
    analyser = fsw({"carriers": [{"centre": "2650 MHz", "iq": str(path), "sample_rate": "15.36 MHz"}]})
    offsets_mhz = [-6, -4.7, -4, -1, 0, 2, 4.5, 5, 6.5]
    expected_dbm = time_domain_dbm(unit_power(np.fromfile(path, "<c8")), 15.36e6, offsets_mhz, 100e3)
    assert simulated_dbm(analyser, offsets_mhz, 100e3) == pytest.approx(expected_dbm, abs=0.2)
    assert analyser.band_dbm(2640, 2660) == pytest.approx(-4, abs=0.01)


@pytest.fixture(scope="module")
def envelope():
    """White noise of unit power after a 100 kHz filter, sampled at 1 MHz."""
    white = np.random.default_rng(9).standard_normal(1 << 20).view(complex)
    return unit_power(filtered(white, 1e6, 0, 100e3))


IN_RBW_DBM = -4 + decibels(106.45e3 / 18e6)
SCALES = {
    "RMS": lambda power: power.mean(axis=1),
    "AVER": lambda power: np.sqrt(power).mean(axis=1) ** 2,
    "POS": lambda power: power.max(axis=1),
    "SAMP": lambda power: power[:, 0],
}


@pytest.mark.parametrize(
    ("detector", "dwell_us"),
    [
        ("RMS", 1),
        ("RMS", 4),
        ("RMS", 16),
        ("RMS", 128),
        ("AVER", 16),
        ("AVER", 128),
        ("POS", 128),
        ("SAMP", 16),
    ],
)
def test_each_point_has_the_bias_and_scatter_of_a_real_envelope(fsw, envelope, detector, dwell_us):
    expected_db = decibels(SCALES[detector](np.abs(envelope.reshape(-1, dwell_us)) ** 2))
    analyser = fsw(analyser={"scatter": "true"})
    levels_dbm = analyser.sweep(2650, 2650, f"DET {detector}", points=50_000, time_s=dwell_us * 0.05)
    assert levels_dbm.mean() - IN_RBW_DBM == pytest.approx(expected_db.mean(), abs=0.2)
    assert levels_dbm.std() == pytest.approx(expected_db.std(), rel=0.08)


def test_close_points_share_their_noise_as_a_real_envelope_does(fsw, envelope):
    def neighbours(power):
        return np.corrcoef(power[1:], power[:-1])[0, 1]

    levels_dbm = fsw(analyser={"scatter": "true"}).sweep(2650, 2650, points=50_000, time_s=0.1)
    expected = neighbours(np.mean(np.abs(envelope.reshape(-1, 2)) ** 2, axis=1))
    assert neighbours(10 ** (levels_dbm / 10)) == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize("tone_to_noise_db", [-40, 0, 6])
def test_log_and_voltage_bias_on_a_tone_in_noise(fsw, envelope, tone_to_noise_db):
    voltage = np.abs(envelope + 10 ** (tone_to_noise_db / 20))
    analyser = fsw(
        {"spurs": [{"frequency": "2650 MHz", "level": f"{IN_RBW_DBM + 50 + tone_to_noise_db} dBm"}]}
    )
    voltage_dbm = analyser.sweep(2650, 2650, "DET AVER")[0]
    log_dbm = analyser.sweep(2650, 2650, "DET SAMP;:DISP:TRAC:MODE AVER;:SWE:COUN 10;:AVER:TYPE VID")[0]
    assert voltage_dbm - IN_RBW_DBM == pytest.approx(20 * np.log10(voltage.mean()), abs=0.05)
    assert log_dbm - IN_RBW_DBM == pytest.approx(20 * np.log10(voltage).mean(), abs=0.07)
