import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.errors import InputError
from bench.files.detect import kind_of
from bench.files.spheres import NULL_DB, read_sphere
from tests.bench.files import writers as write

levels = st.integers(-6000, 3000).map(lambda hundredths: hundredths / 100)
directions = st.lists(
    st.tuples(st.integers(-180, 180), st.integers(-180, 360), levels), min_size=1, max_size=6
)
PARTS = "theta_deg,phi_deg,eirp_theta_dbm,eirp_phi_dbm"


def plain(rows):
    return write.lines("phi_deg,eirp_dbm,theta_deg", write.rows(rows, "{1},{2},{0}"))


def vectors(theta_deg, phi_deg):
    theta, phi = np.radians(theta_deg), np.radians(phi_deg)
    return np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])


@pytest.mark.parametrize(
    ("writer", "quantity"),
    [(plain, "eirp_dbm"), (write.nec, "gain_dbi"), (lambda rows: write.cst({2.6e9: rows}), "gain_dbi")],
)
@settings(max_examples=20)
@given(rows=directions)
def test_round_trip(saved, writer, quantity, rows):
    path = saved(writer(rows))
    sphere = read_sphere(path)
    theta_deg, phi_deg, level_db = np.array(rows).T
    assert (kind_of(path), sphere.quantity) == ("sphere", quantity)
    assert sphere.total_db == pytest.approx(level_db, abs=0.005)
    assert vectors(sphere.theta_deg, sphere.phi_deg) == pytest.approx(vectors(theta_deg, phi_deg), abs=1e-9)
    assert (
        (sphere.theta_deg >= 0) & (sphere.theta_deg <= 180) & (sphere.phi_deg >= 0) & (sphere.phi_deg < 360)
    ).all()


def test_polarisations_add_and_holes_are_left_out(saved):
    rows = ["90,0,10,10", "90,15,10,", "90,30,10,-inf", "90,45,-999,-999", "0,0,-999,-999", "90,60,-inf,-inf"]
    sphere = read_sphere(saved(write.lines(PARTS, rows)))
    assert list(sphere.phi_deg) == [0, 30, 0, 60]
    assert sphere.total_db == pytest.approx([13.0103, 10, NULL_DB, NULL_DB])
    assert list(sphere.phi_db) == [10, NULL_DB, NULL_DB, NULL_DB]
    assert str(sphere.findings[0]).endswith(": 2.")


def test_headings_in_greek_and_radians(saved):
    sphere = read_sphere(saved("θ (rad);φ (°);EIRP (dBm)\n1,5707963268;-90;3,5\n"))
    assert (*sphere.theta_deg, *sphere.phi_deg, *sphere.total_db) == (90, 270, 3.5)


@pytest.mark.parametrize(
    "text",
    [
        write.nec([(90, 0, 1)], 900) + write.nec([(90, 0, 2)], 2550) + write.nec([(90, 0, 3)], 3500),
        write.cst({9e8: [(90, 0, 1)], 2.55e9: [(90, 0, 2)], 3.5e9: [(90, 0, 3)]}),
    ],
    ids=["nec", "cst"],
)
def test_the_nearest_of_several_frequencies_is_read(saved, text):
    sphere = read_sphere(saved(text))
    assert (sphere.frequency_hz, *sphere.total_db) == pytest.approx((2.55e9, 2), abs=0.005)
    assert "3 patterns" in str(sphere.findings[0])


def test_a_null_in_nec_output(saved):
    sphere = read_sphere(saved(write.nec([(0, 0, -999.99), (90, 0, 2.15)])))
    assert (list(sphere.total_db), sphere.average_gain) == ([NULL_DB, 2.15], 0.95)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("theta_deg,phi_deg,eirp_theta_dbm\n90,0,1\n", "neither one total nor both"),
        ("theta_deg,phi_deg,eirp_v_dbm\n90,0,1\n", "neither one total nor both"),
        (f"{PARTS},eirp_dbm\n90,0,10,10,10\n", "not the sum"),
        ("theta_deg,phi_deg,eirp_dbm\n90,,1\n90,5,1\n", "angle is missing"),
        ("theta_deg,phi_deg,eirp_dbm,f_mhz\n90,0,1,2500\n90,0,1,2600\n", "several frequencies"),
        (write.cst({2.6e9: [(0, 0, 1), (90, 0, 1)]}).rsplit("\n", 2)[0], "cut short"),
        (write.cst({2.6e9: [(0, 0, 1)]}).replace("0.4\n", "-1\n"), "accepted power"),
        (write.nec([(90, 0, 12.5)]).partition("-999.99")[0], "cut short"),
    ],
    ids=lambda value: value[:16],
)
def test_refusals(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_sphere(saved(text))
