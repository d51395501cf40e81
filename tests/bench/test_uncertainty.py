"""The budget's arithmetic, against GTC and closed forms."""

import math

import numpy as np
import pytest
from GTC import log10, type_b, uncertainty, ureal
from hypothesis import given
from hypothesis import strategies as st

from bench.setup.setup import load_setup
from bench.uncertainty import bench_budget, dwell_for, scatter_db, scatter_of_highest
from tests.support.files import PLAN, write_plan, write_yaml

BAND_HZ = (2500e6, 2690e6)
figures = st.floats(0.01, 2).map(lambda figure: round(figure, 3))


def budget_of(folder, elements, analyser=None, equipment_vswr=1.0, radiated=None, **plan):
    path = {"elements": elements} | ({"radiated": radiated} if radiated else {})
    entry = {"resource": "x", "uncertainty": "0 dB", "vswr": 1} | (analyser or {})
    bench = write_yaml(folder / "bench.yaml", {"instruments": {"analyser": entry}, "paths": {"p": path}})
    plan = {"antenna": {"gain": "17 dBi", "uncertainty": "0 dB"}} | plan
    setup = load_setup(
        write_plan(folder, equipment=PLAN["equipment"] | {"vswr": equipment_vswr}, **plan), bench
    )
    return bench_budget(setup, setup.paths["p"], BAND_HZ)


def mismatch_db(budget):
    return next(term.standard_db for term in budget.terms if term.name.key == "term-mismatch")


@given(figures, figures, figures, figures)
def test_the_combination_agrees_with_gtc(tmp_path_factory, analyser, pad, cable, antenna):
    elements = [
        {
            "name": "pad",
            "loss": "30 dB",
            "vswr": 1,
            "uncertainty": {"value": f"{pad} dB", "distribution": "rectangular"},
        },
        {
            "name": "cable",
            "loss": "1 dB",
            "vswr": 1,
            "uncertainty": {"value": f"{cable} dB", "distribution": "u-shaped"},
        },
    ]
    budget = budget_of(
        tmp_path_factory.mktemp("budget"),
        elements,
        analyser={"uncertainty": {"value": f"{analyser} dB", "k": 1.96}},
        antenna={"gain": "17 dBi", "uncertainty": f"{antenna} dB"},
    ).with_scatter(0.1)
    standard = (analyser / 1.96, type_b.uniform(pad), type_b.u_shaped(cable), antenna / 2, 0.1)
    assert budget.expanded_db == pytest.approx(2 * uncertainty(sum(ureal(0, one) for one in standard)))


def test_mismatch_between_two_ports(tmp_path):
    assert mismatch_db(budget_of(tmp_path, [], {"vswr": 1.2}, 1.5)) == pytest.approx(0.112, abs=5e-4)


def test_mismatch_of_a_chain_is_that_of_random_phases(tmp_path):
    pad = {"name": "pad", "loss": "3 dB", "vswr": 1.2, "uncertainty": "0 dB"}
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random((4, 100_000)))
    source, s11, s22, load = np.array([[0.2], [1 / 11], [1 / 11], [1 / 6]]) * phases
    exact_db = 20 * np.log10(np.abs((1 - source * s11) * (1 - s22 * load) - source * load * 10**-0.3))
    assert mismatch_db(budget_of(tmp_path, [pad], {"vswr": 1.4}, 1.5)) == pytest.approx(
        exact_db.std(), rel=0.01
    )


def test_mismatch_is_taken_from_a_touchstone_file(tmp_path):
    rows = "".join(f"{ghz} 0.1 0 0.001 0 0.001 0 0.3 0\n" for ghz in (2, 3))
    (tmp_path / "pad.s2p").write_text("# GHz S MA R 50\n" + rows)
    budget = budget_of(
        tmp_path, [{"name": "pad", "loss": "pad.s2p", "uncertainty": "0 dB"}], {"vswr": 1.2}, 1.5
    )
    expected_db = 8.686 * math.hypot(0.2 * 0.1, 0.3 / 11) / math.sqrt(2)
    assert mismatch_db(budget) == pytest.approx(expected_db, rel=1e-3)


def test_a_range_brings_distance_site_and_its_own_antenna(tmp_path):
    antenna = {"gain": "10 dBi", "uncertainty": "0.6 dB", "vswr": 1}
    site = {"distance": "3 m", "distance_uncertainty": "3 cm", "site_uncertainty": "1 dB", "antenna": antenna}
    budget = budget_of(tmp_path, [], radiated=site, antenna={"gain": "17 dBi", "uncertainty": "5 dB"})
    distance = ureal(3, type_b.uniform(0.03))
    expected = 20 * log10(distance) + ureal(0, 0.3) + ureal(0, 0.5)
    assert budget.expanded_db == pytest.approx(2 * uncertainty(expected), abs=1e-3)


def test_no_figure_is_invented(tmp_path):
    elements = [{"name": "pad", "loss": "30 dB"}]
    budget = budget_of(tmp_path, elements)
    assert (budget.expanded_db, list(map(str, budget.missing))) == (None, ["pad", "VSWR of pad"])
    assert budget_of(tmp_path, elements, uncertainty="1.4 dB").expanded_db == pytest.approx(1.4)


def test_scatter_and_dwell():
    assert scatter_db(10e3, 0.1) == pytest.approx(4.343 / math.sqrt(1505), rel=1e-4)
    assert dwell_for(10e3, 0.1) == pytest.approx(43.43**2 / 1.505e4, rel=1e-4)


@pytest.mark.parametrize("windows", [1, 10, 200])
def test_twice_the_scatter_term_bounds_the_highest_window_as_often_as_two_sigma(windows):
    highest = np.random.default_rng(2).normal(0, 0.5, (20_000, windows)).max(axis=1)
    assert np.mean(highest < 2 * scatter_of_highest(0.5, windows)) == pytest.approx(0.977, abs=0.004)
