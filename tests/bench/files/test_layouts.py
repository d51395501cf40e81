"""Layouts that are easy to misread, or to call damaged when they are not."""

import math

import numpy as np
import pytest

from bench.errors import InputError
from bench.files.antennas import read_antenna
from bench.files.detect import kind_of
from bench.files.losses import read_loss
from bench.files.spheres import read_sphere
from bench.files.traces import read_all_traces, read_trace
from tests.bench.files import layouts
from tests.bench.files.test_tables import book, points
from tests.bench.files.writers import POINTS, siglent

TWO_POINTS = [(900e6, -50.5), (2640e6, -7.0)]


def keys(found):
    return [finding.message.key for finding in found.findings]


@pytest.mark.parametrize(
    "content",
    [
        "Frequency,Level\n900 MHz,-50.5 dBm\n2.64 GHz,-7 dBm\n",
        "Frequency (MHz);Level (dBm)\n900MHz;-50,5dBm\n2640;-7\n",
        'Freq,Level\n"900 MHz","-50.5 dBm"\n"2640 MHz","-7 dBm"\n',
        "Frequency Level\n900 MHz  -50.5 dBm\n2640 MHz  -7 dBm\n",
        "Frequency\tLimit\tLevel\n9e8 Hz\t4 dBm\t-50.5 dBm\n2.64e9 Hz\t4 dBm\t-7 dBm\n",
        book(data=[["Frequency", "Level"], ["900 MHz", "-50.5 dBm"], ["2640 MHz", "−7 dBm"]]),
        "Level,Frequency\n-50.5 dBm,900 MHz\n-7 dBm,2640 MHz\n",
    ],
    ids=range(7),
)
def test_units_in_cells(saved, content):
    assert points(saved(content)) == TWO_POINTS
    assert read_trace(saved(content)).unit == "dBm"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("900 MHz,-50 dBm\n2.7,-7 dBm\n", "has no unit"),
        ("900 MHz,-50 dBm\n2640 MHz,-7 dBW\n", "in dBW"),
        ("900 MHz,1 mW\n2640 MHz,1 MW\n", "in MW"),
        ("900 MHz,-50 dBm\n2640 MHz,-7 dBm\n#REF!,-3 dBm\n", "not a row"),
        ("first,-50 dBm\n2640 MHz,-7 dBm\n", "not a row"),
        ("about 900 MHz,-50 dBm\n2640 MHz,-7 dBm\n", "not a row"),
    ],
)
def test_units_in_cells_that_leave_a_doubt(saved, rows, cause):
    with pytest.raises(InputError, match=cause):
        read_trace(saved(f"Frequency,Level\n{rows}"))


@pytest.mark.parametrize("margin", [[], [None]])
@pytest.mark.parametrize("empty_at", range(3))
def test_an_empty_cell_in_a_workbook_is_a_gap(saved, empty_at, margin):
    rows = [list(point) for point in TWO_POINTS]
    rows.insert(empty_at, [1e9, None])
    path = saved(book(data=[margin + row for row in [["Frequency (Hz)", "Level (dBm)"], *rows]]))
    assert points(path) == TWO_POINTS
    assert keys(read_trace(path)) == ["file-filler"]


@pytest.mark.parametrize("as_workbook", [False, True])
def test_the_limit_on_columns_is_named(saved, as_workbook):
    def table(width):
        rows = [["f (MHz)", *(f"T{at} (dBm)" for at in range(1, width))], [1] * width, [2] * width]
        return saved(book(a=rows) if as_workbook else "\n".join(",".join(map(str, row)) for row in rows))

    assert len(read_all_traces(table(256))) == 255
    with pytest.raises(InputError, match="257 columns, and the limit is 256"):
        kind_of(table(257))


def test_an_emi_scan_has_settings_after_its_data_mark(saved):
    peak, average = read_all_traces(saved(layouts.emi_scan(detectors=("Peak", "EMI Average"))))
    assert list(zip(peak.frequency_hz, peak.levels, strict=True)) == POINTS
    assert (peak.name, peak.rbw_hz, peak.detector, peak.unit) == ("Trace2", 120e3, "peak", "dBuV")
    assert (average.name, average.detector) == ("Trace3", "unknown")
    with pytest.raises(InputError, match="several resolution bandwidths"):
        read_trace(saved(layouts.emi_scan(ranges=((9e3, 2), (120e3, 2))))).to_trace()
    with pytest.raises(InputError, match="cut short"):
        read_trace(saved(layouts.emi_scan(ranges=((9e3, 5),))))


def test_a_file_that_a_query_fetched_keeps_its_block_header(saved):
    text = siglent(POINTS).replace("Manual", "MAN")
    trace = read_trace(saved(f"#5{len(text):05}{text}"))
    assert (trace.rbw_hz, trace.levels.max()) == (1e4, -12.5)


def test_every_sweep_of_a_spectrogram_is_a_trace(saved):
    frames = read_all_traces(saved(layouts.spectrogram()))
    assert [(one.levels.max(), one.detector) for one in frames] == [
        (dbm, "rms") for dbm in (-12.5, -3.5, -8.5)
    ]
    assert "-3.5 dBm, in Frame -1" in str(frames[0].findings[0])
    with pytest.raises(InputError, match="4 frames, but 3 follow"):
        read_trace(saved(layouts.spectrogram(stated=4)))


@pytest.mark.parametrize(
    "text",
    [
        "MeasResult\nSA:ACP\nA.25.08,N9020B\nMeasResult1,MeasResult2\n-12.5,-60\n",
        "PeakTable\nSwept SA\nA.25.08,N9020B\nDATA\nPeak,Frequency,Amplitude\n1,2640000000,-12\n",
        "SignalList\nEMI:FSCAN\nA.25.08,N9038A\nDATA\nSIG,FREQ\n1,2640000000\n",
        "Type;FSV;\nMode;ANALYZER;SPURIOUS;\nx-Unit;Hz;\ny-Unit;dBm;\nValues;1;\n0;9000;150000;1000;-70;PASS;\n",
        "Type;FSV;\nMode;ANALYZER;SEM;\nx-Unit;Hz;\ny-Unit;dBm;\nValues;0;\n",
    ],
)
def test_another_measurement_is_not_called_damaged(saved, text):
    with pytest.raises(InputError, match=r"results of another measurement.*swept trace"):
        read_trace(saved(text))


@pytest.mark.parametrize(
    "heading",
    [
        "Loss per metre (dB)",
        "Attenuation (dB/100m)",
        "Loss (dB per 100 ft)",
        "Loss/m (dB)",
        "loss_per_100m_db",
        "Tłumienie na 100 m (dB)",
        "dB/100 ft",
    ],
)
def test_a_loss_per_length_is_no_path_loss(saved, heading):
    path = saved(f"Frequency (MHz),{heading}\n2500,20\n2700,22\n")
    assert kind_of(path) == "loss"
    with pytest.raises(InputError, match="loss per length"):
        read_loss(path)


def test_the_loss_of_a_stated_length_is_one(saved):
    found = read_loss(saved("f (MHz),Loss per 100 m (dB),Loss of 5 m (dB)\n2500,20,1\n2700,40,2\n"))
    assert (found.loss.at(2600e6), keys(found)) == (1.5, [])
    titled = read_loss(saved("Attenuation per 100 m\nf (MHz),Loss (dB)\n2500,20\n2700,40\n"))
    assert keys(titled) == ["file-per-length"]


@pytest.mark.parametrize(
    ("interpolation", "loss_db"), [("Linear", 21.6), ("Logarithmic", 20 + 9 * math.log10(2.6))]
)
def test_an_amplitude_correction_is_a_loss(saved, interpolation, loss_db):
    path = saved(layouts.correction(interpolation=interpolation))
    assert kind_of(path) == "loss"
    assert read_loss(path).loss.at(2.6e9) == pytest.approx(loss_db, abs=1e-3)


def test_a_correction_with_an_antenna_unit_is_an_antenna_factor(saved):
    path = saved(layouts.correction(antenna="dBuV/m"))
    assert kind_of(path) == "antenna"
    assert read_antenna([path]).gain.at(1e9) == pytest.approx(60 - 29.78 - 20)
    with pytest.raises(InputError, match="antenna factor, and no loss"):
        read_loss(path)


def test_the_header_says_which_s_parameter_a_magnitude_is(saved):
    path = saved(layouts.handheld_network())
    assert (kind_of(path), read_loss(path).loss.at(2.6e9)) == ("loss", 2.5)
    with pytest.raises(InputError, match="gives the loss or S21"):
        read_loss(saved(layouts.handheld_network("S11")))


@pytest.mark.parametrize(
    ("text", "gain_dbi", "key"),
    [
        (layouts.HFSS_GAIN, 8, "file-gain-directions"),
        ("f (MHz),Gain (dBiC)\n2500,3\n2700,4\n", 3.5, "file-gain-circular"),
        ("Freq [GHz],dB(GainPhi) [],dB(GainTheta) []\n2.5,2,2\n2.7,2,2\n", 5.01, "file-gain-taken-as-dbi"),
    ],
)
def test_tables_of_gain(saved, text, gain_dbi, key):
    found = read_antenna([path := saved(text)])
    assert (kind_of(path), keys(found)[0]) == ("antenna", key)
    assert found.gain.at(2.6e9) == pytest.approx(gain_dbi, abs=0.001)


PATTERNS = {
    "hfss": layouts.hfss(),
    "hfss with commas": layouts.hfss(separator=",", frequencies=(1e9, 2.5e9, 5e9)),
    "hfss with no frequency": layouts.hfss(separator=";", frequencies=()),
    "hfss through both poles": layouts.hfss(theta=(-180, 180), phi=(0, 180)),
    "hfss from -180": layouts.hfss(phi=(-180, 165)),
    "feko": layouts.feko(frequencies=(1e9, 2.5e9)),
    "feko directivity": layouts.feko(result="Directivity"),
    "cst": layouts.cst_text(),
    "cst linear": layouts.cst_text(result="Dir.", unit=""),
}


@pytest.mark.parametrize("name", PATTERNS)
def test_each_row_of_a_simulated_pattern_has_its_direction(saved, name):
    sphere = read_sphere(path := saved(PATTERNS[name]))
    expected = list(map(layouts.directivity, sphere.theta_deg, sphere.phi_deg))
    assert kind_of(path) == "sphere"
    assert len(expected) >= 13 * 24
    np.testing.assert_allclose(10 ** (sphere.total_db / 10), expected, rtol=2e-3, atol=1e-9)
    assert ("file-directive-gain" in keys(sphere)) == (name not in ("feko", "cst"))
    assert sphere.frequency_hz in (None, 2.5e9, 2.6e9)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (layouts.hfss().rsplit("\n", 2)[0], "cut short"),
        (layouts.hfss().replace("Frequencies 1", "Frequencies 2"), "cut short"),
        (layouts.hfss(theta=(0, 90)), "whole sphere"),
        (layouts.feko().rsplit("\n", 3)[0], "cut short"),
        (layouts.feko(result="RCS"), "not a gain"),
        (layouts.cst_text(result="E", unit="dBV/m"), "not of gain"),
    ],
    ids=range(6),
)
def test_patterns_that_give_no_gain(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_sphere(saved(text))
