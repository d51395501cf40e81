import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.units import FREQUENCY, GAIN, POWER, TIME, format_frequency, parse_density, parse_number


@pytest.mark.parametrize(
    "text",
    [
        "2640 MHz",
        "2640mhz",
        "2 640 MHz",
        "2\u00a0640\tMHz",
        "2,64 GHz",
        "2.64e9 Hz",
        "2,640,000 kHz",
        "2.640,0 MHz",
    ],
)
def test_one_frequency(text):
    assert FREQUENCY.parse(text) == 2_640_000_000


@pytest.mark.parametrize(
    ("dimension", "text", "value"),
    [
        (POWER, "−3,5 dBm", -3.5),
        (POWER, "10 W", 40),
        (POWER, "100 mw", 20),
        (POWER, "16 dBW", 46),
        (GAIN, "17dBi", 17),
        (GAIN, "15 dBd", 17.15),
        (TIME, "5 µs", 5e-6),
    ],
)
def test_units(dimension, text, value):
    assert dimension.parse(text) == pytest.approx(value)


@pytest.mark.parametrize(
    ("dimension", "text", "cause"),
    [
        (FREQUENCY, "2,640 MHz", "ambiguous"),
        (FREQUENCY, "2640", "no unit"),
        (FREQUENCY, "26 40 MHz", "not a number"),
        (FREQUENCY, "1e308 GHz", "not a number"),
        (POWER, "200 MW", "megawatts"),
        (POWER, "0 W", "more than 0 W"),
        (GAIN, "17 dB", "dBi, dBd"),
    ],
)
def test_refusals(dimension, text, cause):
    with pytest.raises(ValueError, match=cause):
        dimension.parse(text)


@pytest.mark.parametrize("text", ["nan", "inf", "1_0", "1.2.3", "", "1,23,456"])
def test_what_is_no_number(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


def test_density():
    assert parse_density("-45 dBm/MHz") == (-45, 1e6)
    assert parse_density("3 dBm / 30 kHz") == (3, 30e3)


@given(st.integers(0, 10**11))
def test_a_formatted_frequency_reads_back(hertz):
    assert FREQUENCY.parse(format_frequency(hertz)) == hertz
