"""Total radiated power and peak e.i.r.p. from saved spheres."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.errors import InputError
from procedures.api import SavedFile
from tests.support.files import TERMINAL, codes, judged, reason_of

MOBILE = TERMINAL | {"station": "terminal-mobile"}


def cosine_from(axis_theta, axis_phi):
    def cosine(theta, phi):
        return np.cos(theta) * math.cos(axis_theta) + np.sin(theta) * math.sin(axis_theta) * np.cos(
            phi - axis_phi
        )

    return cosine


# Each radiates as much as an isotropic source of gain one.
PATTERNS = {
    "isotropic": lambda theta, phi: np.ones_like(theta),
    "dipole": lambda theta, phi: 1.5 * np.sin(theta) ** 2,
    "tilted both ways": lambda theta, phi: 3 * cosine_from(0.6, 1.0)(theta, phi) ** 2,
    "tilted forwards": lambda theta, phi: 6 * np.maximum(cosine_from(1.2, 4.0)(theta, phi), 0) ** 2,
}


def sphere_rows(pattern, trp_dbm=25, phis=range(0, 360, 15), poles_once=False, step=15):
    directions = [(t, p) for t in range(0, 181, step) for p in ([0] if poles_once and t % 180 == 0 else phis)]
    theta, phi = np.array(directions, dtype=float).T
    gain = np.maximum(pattern(np.radians(theta), np.radians(phi)), 1e-12)
    return np.column_stack([theta, phi, trp_dbm + 10 * np.log10(gain)])


def write_sphere(folder, rows, headings="theta_deg,phi_deg,eirp_dbm"):
    np.savetxt(folder / "sphere.csv", rows, "%.6f", ",", header=headings, comments="")
    return [SavedFile(folder / "sphere.csv")]


@pytest.mark.parametrize("name", PATTERNS)
@pytest.mark.parametrize(
    "layout", [{}, {"poles_once": True}, {"phis": range(0, 361, 15)}, {"phis": range(-180, 181, 15)}]
)
def test_trp_on_a_15_degree_grid_in_any_layout(tmp_path, name, layout):
    rows = np.random.default_rng(0).permutation(sphere_rows(PATTERNS[name], **layout))
    outcome = judged(tmp_path, write_sphere(tmp_path, rows), **MOBILE)
    assert (outcome.verdict, outcome.segments[0].level_dbm) == ("pass", pytest.approx(25, abs=0.02))
    assert not outcome.result.estimate


@settings(max_examples=15)
@given(st.floats(0, math.pi), st.floats(0, 2 * math.pi))
def test_trp_does_not_depend_on_where_the_beam_points(tmp_path_factory, theta, phi):
    folder, cosine = tmp_path_factory.mktemp("sphere"), cosine_from(theta, phi)
    rows = sphere_rows(lambda *direction: 6 * np.maximum(cosine(*direction), 0) ** 2)
    assert judged(folder, write_sphere(folder, rows), **MOBILE).segments[0].level_dbm == pytest.approx(
        25, abs=0.02
    )


def test_the_polarisations_add_in_power(tmp_path):
    rows = sphere_rows(PATTERNS["isotropic"], 29)
    files = write_sphere(
        tmp_path, np.column_stack([rows, rows[:, 2]]), "theta_deg,phi_deg,eirp_theta_dbm,eirp_phi_dbm"
    )
    outcome = judged(tmp_path, files, **MOBILE)
    assert (outcome.verdict, outcome.segments[0].level_dbm) == ("fail", pytest.approx(32.01, abs=0.02))


def test_a_fixed_terminal_is_judged_at_its_peak(tmp_path):
    files = write_sphere(tmp_path, sphere_rows(PATTERNS["dipole"], 34))
    outcome = judged(tmp_path, files, **TERMINAL, station="terminal-fixed")
    ((_, sphere),) = outcome.result.spheres
    assert (outcome.verdict, sphere.peak_direction_deg[0]) == ("fail", 90)
    assert (outcome.segments[0].level_dbm, sphere.directivity_dbi) == pytest.approx((35.76, 1.76), abs=0.01)


@pytest.mark.parametrize(
    "missing",
    [
        lambda theta, phi: (theta == 90) & (phi == 45),
        lambda theta, phi: theta == 75,
        lambda theta, phi: theta > 90,
        lambda theta, phi: theta == 180,
        lambda theta, phi: phi > 180,
        lambda theta, phi: phi % 90 != 0,
    ],
)
@pytest.mark.parametrize("station", ["terminal-mobile", "terminal-fixed"])
def test_a_sphere_with_holes_can_fail_and_cannot_pass(tmp_path, missing, station):
    plan = TERMINAL | {"station": station}
    for trp_dbm, expected in ((25, ("inconclusive", "sphere-holes")), (45, ("fail", "over-limit"))):
        rows = sphere_rows(PATTERNS["isotropic"], trp_dbm)
        outcome = judged(tmp_path, write_sphere(tmp_path, rows[~missing(rows[:, 0], rows[:, 1])]), **plan)
        assert (outcome.verdict, reason_of(outcome.segments[0])) == expected
        assert not outcome.result.gaps  # no sweep would fill a hole


def test_a_sphere_of_noise_does_not_pass(tmp_path):
    files = write_sphere(tmp_path, sphere_rows(PATTERNS["isotropic"], -40))
    assert judged(tmp_path, files, **MOBILE).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("size", "step", "coarse"), [("0.4 m", 15, False), ("0.6 m", 15, True), ("0.1 m", 30, True)]
)
def test_a_grid_too_coarse_for_the_antenna_is_a_finding(tmp_path, size, step, coarse):
    files = write_sphere(tmp_path, sphere_rows(PATTERNS["dipole"], step=step))
    assert ("grid-coarse" in codes(judged(tmp_path, files, **MOBILE, antenna={"size": size}))) == coarse


def test_a_sphere_says_nothing_of_a_base_stations_other_segments(tmp_path):
    outcome = judged(tmp_path, write_sphere(tmp_path, sphere_rows(PATTERNS["dipole"], 50)))
    assert [one.segment.in_block for one in outcome.segments if one.verdict == "pass"] == [True]
    assert outcome.verdict == "inconclusive"
    assert min(gap.start_hz for gap in outcome.result.gaps) <= 2500e6
    assert max(gap.stop_hz for gap in outcome.result.gaps) >= 2695e6


@pytest.mark.parametrize(
    ("name", "stated_gain"), [("cst_10GHz.ffs", 0.4954413 / 0.4977762), ("nec2d_dipole_avg_gain.out", 1.0094)]
)
def test_a_real_pattern_radiates_what_its_file_states(tmp_path, samples, name, stated_gain):
    files = [SavedFile(samples / "spheres" / name)]
    outcome = judged(tmp_path, files, power_dbm=20, **MOBILE)
    assert outcome.segments[0].level_dbm == pytest.approx(20 + 10 * math.log10(stated_gain), abs=0.05)
    assert outcome.result.estimate
    assert "pattern-other-band" in codes(outcome)
    with pytest.raises(InputError, match="--power"):
        judged(tmp_path, files, **MOBILE)
