import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.errors import InputError
from bench.files.antennas import read_antenna
from tests.bench.files import writers as write

gains = st.integers(-1000, 2500).map(lambda hundredths: hundredths / 100)


@given(
    mhz=st.integers(100, 9000),
    gain=gains,
    unit=st.sampled_from(["dBi", "dBd", "DBI", "dB", ""]),
    commas=st.booleans(),
)
def test_pattern_round_trip(saved, mhz, gain, unit, commas):
    text = write.msi(mhz, f"{gain} {unit}")
    data = read_antenna([saved(text.replace(".", ",").replace(" ", "\t") if commas else text, ".txt")])
    assert data.pattern_frequencies_hz == (mhz * 1e6,)
    assert data.gain.at([1e6, 1e11]) == pytest.approx(gain + (0 if unit.lower() == "dbi" else 2.15))
    assert ["taken as dBd" in str(finding) for finding in data.findings] == [True] * (len(unit) < 3)


def test_patterns_are_interpolated_between_and_held_outside(saved):
    stated = [("2.7 GHz", "18 dBi"), ("2490-2510", "16 dBi"), ("2500", "15 dBi")]
    data = read_antenna([saved(write.msi(*one)) for one in stated])
    assert data.pattern_frequencies_hz == (2.5e9, 2.7e9)
    assert list(data.gain.at([1e9, 2.6e9, 3e9])) == [16, 17, 18]


@given(
    gain=gains,
    mhz=st.integers(30, 18000),
    heading=st.sampled_from(["AF", "Antenna factor (dB/m)", "K [dB(1/m)]"]),
)
def test_antenna_factor_round_trip(saved, gain, mhz, heading):
    wavelength_m = 299.792458 / mhz
    factor_db = 20 * math.log10(9.73 / (wavelength_m * 10 ** (gain / 20)))
    data = read_antenna([saved(f"Frequency (MHz),{heading}\n{mhz},{factor_db}\n")])
    assert data.gain.at(mhz * 1e6) == pytest.approx(gain, abs=0.01)


@pytest.mark.parametrize(
    ("headings", "cells", "gain_dbi", "findings"),
    [
        ("Gain (dBd)", "5", 7.15, 0),
        ("Gain (dBi)", "0", 0, 0),
        ("V gain (dBi),H gain (dBi)", "5,6", 6, 0),
        ("V_Gain [dB],H_Gain [dB],AF", "-5,0,0", -5, 1),
        ("Gain (dBi),AF (dB/m)", "0,28.52", 10, 0),
        ("Gain (dBi),AF (dB/m)", "7,28.52", 7, 1),
        ("Gain (dBi),Gain uncertainty (dB)", "-3,1", -3, 0),
    ],
)
def test_columns(saved, headings, cells, gain_dbi, findings):
    data = read_antenna([saved(f"Frequency (MHz),{headings}\n2600,{cells}\n")])
    assert data.gain.at(2.6e9) == pytest.approx(gain_dbi, abs=0.001)
    assert len(list(map(str, data.findings))) == findings
    assert not data.gain.covers(2.6e9, 2.61e9)


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ([write.msi().rsplit("\n", 2)[0]], "states 4 rows, but 3"),
        ([write.msi().partition("VERTICAL")[0]], "no VERTICAL"),
        ([write.msi() * 2], "twice"),
        ([write.msi(gain="")], "no GAIN"),
        (["Frequency (MHz),Gain\n2600,50\n"], "with its unit"),
        ([write.msi(), "Frequency (MHz),Gain (dBi)\n2600,5\n"], "only patterns"),
    ],
)
def test_refusals(saved, texts, cause):
    with pytest.raises(InputError, match=cause):
        read_antenna([saved(text) for text in texts])
