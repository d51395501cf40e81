import cmath
import math
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.errors import InputError
from bench.files.detect import kind_of
from bench.files.losses import read_loss
from tests.bench.files import writers as write

PAD = "0.01 0 0.1 0 0.2 0 0.001 0"  # S21 is -20 dB, S12 -13.98 dB
ROWS = f"2.5 {PAD}\n2.7 {PAD}\n"
V2 = "[Version] 2.0\n# GHz S MA R 50\n[Number of Ports] 2\n"
parameters = st.builds(cmath.rect, st.floats(1e-6, 0.99), st.floats(-3, 3))


def decibels(value):
    return 20 * math.log10(abs(value))


@given(
    data=st.data(),
    count=st.integers(2, 4),
    form=st.sampled_from(["DB", "MA", "RI"]),
    unit=st.sampled_from(["Hz", "kHz", "MHz", "GHz"]),
    layout=st.sampled_from([(1, "21_12"), (2, "21_12"), (2, "12_21")]),
    named=st.booleans(),
    direction=st.sampled_from([1, -1]),
)
def test_touchstone_round_trip(saved, data, count, form, unit, layout, named, direction):
    row = st.lists(parameters, min_size=count, max_size=count)
    networks = [(hz, data.draw(st.lists(row, min_size=count, max_size=count))) for hz in (2.5e9, 2.64e9)]
    inlet, outlet = data.draw(st.permutations(range(count)))[:2]
    path = saved(
        write.touchstone(networks[::direction], form, unit, *layout), f".s{count}p" if named else ".txt"
    )
    found = read_loss(path, ports=(inlet + 1, outlet + 1))
    assert kind_of(path) == "loss"
    assert list(found.loss.frequency_hz) == [2.5e9, 2.64e9]
    for curve, to, source, sign in (
        (found.loss, outlet, inlet, -1),
        (found.input_reflection, inlet, inlet, 1),
        (found.output_reflection, outlet, outlet, 1),
    ):
        assert curve.value_db == pytest.approx(
            [sign * decibels(matrix[to][source]) for _, matrix in networks]
        )


@pytest.mark.parametrize(
    "text",
    [
        f"#\n{ROWS}",
        f"# r 50 ma s ghz\n{ROWS}",
        f"A pad\n# GHz MA\n{ROWS}".replace(".", ","),
        f"# GHz S MA R 50\n{ROWS}2.5 1 0.5 10 0.3\n2.7 1 0.5 10 0.3\n",
        "# GHz S MA R 50\n2.5 0.01 0 0.1 0\n0.2 0 0.001 0\n2.7 0.01 0 0.1 0\n0.2 0 0.001 0\n",
        f"{V2}[Reference] 50\n50\n[Begin Information]\nx\n[End Information]\n"
        f"[Network Data]\n{ROWS}[Noise Data]\n1 2\n",
        f"{V2}[Matrix Format] Upper\n[Network Data]\n2.5 0.01 0 0.1 0 0.001 0\n2.7 0.01 0 0.1 0 0.001 0\n",
        f"{V2}[Matrix Format] Lower\n[Network Data]\n2.5 0.01 0 0.1 0 0.001 0\n2.7 0.01 0 0.1 0 0.001 0\n",
        # A series resistor R passes 100 / (100 + R), and a shunt one R / (25 + R).
        f"# GHz Y RI R 50\n2.6 {1 / 18} 0 {-1 / 18} 0 {-1 / 18} 0 {1 / 18} 0\n",
        f"# GHz Z RI R 50\n2.6{f' {1 / 18} 0' * 4}\n",
        f"{V2.replace('S MA', 'Z RI')}[Network Data]\n2.6{f' {25 / 9} 0' * 4}\n",
    ],
)
def test_forms_of_a_20_db_pad(saved, text):
    assert read_loss(saved(text, ".S2P")).loss.at(2.6e9) == pytest.approx(20)


@pytest.mark.parametrize(
    ("text", "ending", "cause"),
    [
        (f"# GHz S MA\n{ROWS}2.8 0.01 0 0.1 0", ".s2p", "cut short"),
        (f"{V2}[Number of Frequencies] 3\n[Network Data]\n{ROWS}", ".ts", "states 3 frequencies"),
        (f"# GHz S MA\n{ROWS}", ".s3p", "--ports"),
        ("# GHz S MA\n2.5 0.1 0\n2.6 0.1 0\n2.7 0.1 0\n", ".s2p", "misnamed"),
        ("# GHz S MA\n2.5 0.1 0\n", ".txt", "one-port"),
        (ROWS, ".s2p", "no option line"),
        (f"# THz S MA\n{ROWS}", ".s2p", "not understood"),
        ("# GHz S RI\n2.5 0.1 0 0 0 0.1 0 0 0\n", ".s2p", "S21 is zero"),
        ("f (MHz),Loss (dB/100 m)\n2600,20\n", ".csv", "loss per length"),
        ("f (MHz),S21\n2600,0.1\n", ".csv", "none of the headings"),
        ("f (MHz),Loss A (dB),Loss B (dB)\n2600,1,2\n", ".csv", "several"),
        ("f (MHz),Magnitude (dB)\n2600,-20\n", ".csv", "negative"),
        ("f (MHz),Loss (dB)\n2600,1\n2600,20\n", ".csv", "more than once"),
        ("f (MHz),Loss (dB)\n2600,-999\n", ".csv", "not a measured value"),
    ],
)
def test_refusals(saved, text, ending, cause):
    with pytest.raises(InputError, match=cause):
        read_loss(saved(text, ending))


def test_a_pickle_is_never_loaded(saved, tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "sprung").mkdir, ()

    with pytest.raises(InputError):
        read_loss(saved(pickle.dumps(Trap()), ".s2p"))
    assert not (tmp_path / "sprung").exists()


def test_another_impedance_is_a_finding(saved):
    [finding] = read_loss(saved(f"# GHz S MA R 75\n{ROWS}", ".s2p")).findings
    assert "75 Ω" in str(finding)


@given(
    losses=st.dictionaries(
        st.integers(1, 9000), st.integers(1, 9000).map(lambda n: n / 100), min_size=1, max_size=6
    ),
    layout=st.sampled_from(["Loss (dB)", "S21 (dB)", "Gain [dB]", "S21 loss (dB)", "fieldfox", "cbl"]),
)
def test_table_round_trip(saved, losses, layout):
    if layout == "cbl":
        text = write.cable_file(losses.items(), losses.items())
    elif layout == "fieldfox":
        points = [(mhz * 1e6, -loss) for mhz, loss in losses.items()]
        text = write.fieldfox([(1e9, -30)], names="S11", unit="dB") + write.fieldfox(
            points, names="S21", unit="dB"
        )
    else:
        sign = 1 if "oss" in layout else -1
        body = [f"{mhz},{mhz * 1e6},25,{sign * loss}" for mhz, loss in losses.items()]
        text = write.lines(f"f [MHz],f [Hz],Return loss (dB),{layout}", body)
    loss = read_loss(saved(text)).loss
    assert list(zip(loss.frequency_hz / 1e6, loss.value_db, strict=True)) == sorted(losses.items())


def test_gain_keeps_its_sign(saved):
    assert read_loss(saved("f (MHz),Loss (dB)\n2600,-10\n")).loss.at(2.6e9) == -10
    assert read_loss(saved("f (MHz),S21 (dB)\n2600,10\n")).loss.at(2.6e9) == -10


def test_the_greater_direction_of_a_cable_file_counts(saved):
    data = read_loss(saved(write.cable_file([(2500, 1), (2700, 3)], [(2500, 2), (2700, 2)])))
    assert list(data.loss.value_db) == [2, 3]
    assert "differ by up to 1.0 dB" in str(data.findings[0])
