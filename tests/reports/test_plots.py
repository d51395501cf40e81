from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.radiated.sphere import Grid, Sphere
from reports import rounding
from reports.plots.sphere import principal_cuts
from reports.plots.thinning import extremes
from tests.support.files import bembench, write_plan


@given(st.integers(0, 99_999), st.integers(0, 99_999), st.integers(1, 700))
def test_thinning_keeps_a_spur_and_a_gap_of_one_point(spur, gap, columns):
    level_dbm = np.random.default_rng(spur).normal(size=100_000)
    level_dbm[gap], level_dbm[spur] = np.nan, 9
    kept = extremes(np.arange(1e5), level_dbm, 1e5 / columns)
    assert {spur, gap} <= set(kept)
    assert len(kept) <= 3 * columns + 2


@given(st.floats(-200, 200).filter(lambda value: abs(value) > 1e-8))
def test_rounding_never_flatters(value):
    low, high = (Decimal(f"{one(value):.2f}") for one in (rounding.down, rounding.up))
    assert low - Decimal("1e-8") <= Decimal(value) <= high + Decimal("1e-8")
    assert high - low <= Decimal("0.01")
    assert (low < 0) == (value < 0)


def test_the_principal_cuts_pass_through_the_peak():
    grid = Grid(12, 24)
    theta, phi = np.meshgrid(grid.theta_deg, grid.phi_deg, indexing="ij")
    vertical, conical = principal_cuts(
        Sphere(grid, 30 - abs(theta - 60) / 10 - abs(phi - 210) / 100, 30, (60, 210))
    )
    assert (vertical[1], conical[1]) == (210, 60)
    assert [cut[2][cut[3].argmax()] for cut in (vertical, conical)] == [60, 210]
    assert vertical[3][list(vertical[2]).index(300)] == pytest.approx(28.2)  # θ 60°, on the far side


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")])
def test_a_mask_is_drawn_in_the_form_that_its_name_asks_for(tmp_path, name, start):
    assert bembench("mask", write_plan(tmp_path), "--plot", tmp_path / name).exit_code == 0
    assert (tmp_path / name).read_bytes().startswith(start)
    assert bembench("mask", write_plan(tmp_path), "--plot", tmp_path / "a.doc").exit_code == 2
