"""A thinned grid against the closed form for the power of an array of short dipoles."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.radiated.sampling import grid_for_size
from bench.radiated.sphere import Sphere

WAVELENGTH_M = 0.1114


def total_power(places_rad, currents, axis):
    """The sum of the mutual resistances of parallel short dipoles. One alone radiates 1."""
    apart = places_rad[:, None] - places_rad[None]
    x = np.maximum(np.linalg.norm(apart, axis=2), 1e-3)
    along = (apart @ axis / x) ** 2
    mutual = 1.5 * ((1 - along) * np.sin(x) / x + (1 - 3 * along) * (np.cos(x) / x**2 - np.sin(x) / x**3))
    return float((currents @ mutual @ currents.conj()).real)


@given(st.sampled_from([0.15, 0.22, 0.4]), st.integers(2, 9), st.integers(0, 1 << 30))
def test_any_sources_that_fit_the_size_sum_to_their_power(size_m, count, seed):
    rng = np.random.default_rng(seed)
    axis, *places = (one / np.linalg.norm(one) for one in rng.normal(size=(count + 1, 3)))
    places[1] = -places[0]  # as far apart as the size allows
    places_rad = np.array(places) * math.pi * size_m / WAVELENGTH_M
    currents = np.exp(2j * math.pi * rng.random(count))

    grid = grid_for_size(size_m, WAVELENGTH_M)
    theta, phi = np.radians(list(grid.weights())).T
    towards = np.column_stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    eirp_mw = 1.5 * (1 - (towards @ axis) ** 2) * np.abs(np.exp(1j * towards @ places_rad.T) @ currents) ** 2

    expected_dbm = pytest.approx(10 * math.log10(total_power(places_rad, currents, axis)), abs=0.06)
    assert 10 * math.log10(eirp_mw @ list(grid.weights().values())) == expected_dbm
    assert (
        Sphere.of(grid, dict(zip(grid.weights(), 10 * np.log10(eirp_mw), strict=True))).trp_dbm
        == expected_dbm
    )
