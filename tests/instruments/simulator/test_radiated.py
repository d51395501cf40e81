import numpy as np
import pytest

from instruments.simulator.physics.antenna import gain
from instruments.simulator.scenario.transmitter import Antenna

CHAMBER = {"chamber": {"radiated": {"distance": "3 m", "gain": "10 dBi"}, "elements": [{"loss": "20 dB"}]}}


@pytest.mark.parametrize(
    ("keys", "peak_at", "peak_dbi", "efficiency"),
    [
        ({"pattern": "isotropic"}, (10, 20), 0, 1),
        ({"pattern": "dipole", "efficiency": "50 %"}, (90, 0), 1.761 - 3.010, 0.5),
        ({"pattern": "dipole", "tilt": "90 deg", "polarisation": "slant"}, (0, 0), 1.761, 1),
        (
            {"pattern": "patch", "tilt": "30 deg", "azimuth": "45 deg", "gain": "4.771 dBi"},
            (30, 45),
            4.771,
            0.5,
        ),
        ({"pattern": "panel", "tilt": "6 deg", "gain": "14 dBi", "efficiency": "80 %"}, (96, 0), 14, 0.8),
    ],
)
def test_patterns_have_their_stated_peak_and_total(keys, peak_at, peak_dbi, efficiency):
    antenna = Antenna.model_validate(keys)

    def total(theta_deg, phi_deg):
        return gain(antenna, theta_deg, phi_deg, "theta") + gain(antenna, theta_deg, phi_deg, "phi")

    cosines, weights = np.polynomial.legendre.leggauss(40)
    rings = [np.mean([total(np.degrees(np.arccos(c)), phi) for phi in range(0, 360, 5)]) for c in cosines]
    assert weights @ rings / 2 == pytest.approx(efficiency, rel=1e-3)
    assert 10 * np.log10(total(*peak_at)) == pytest.approx(peak_dbi, abs=0.001)


def test_a_radiated_path_follows_distance_direction_and_polarisation(fsw):
    transmitter = {
        "carriers": [{"centre": "2600 MHz", "bandwidth": "5 MHz"}],
        "antenna": {"pattern": "dipole"},
    }
    analyser = fsw(transmitter, paths=CHAMBER)
    broadside_dbm = 46 + 1.761 - 50.29 + 10 - 20
    assert analyser.band_dbm(2595, 2605) == pytest.approx(broadside_dbm, abs=0.01)
    analyser.sim.turn("theta", 30)
    assert analyser.band_dbm(2595, 2605) == pytest.approx(broadside_dbm - 6.02, abs=0.01)
    assert analyser.bench.connect("switch").query("ROUT:POL PHI;POL?") == "PHI"
    assert analyser.band_dbm(2595, 2605) < -80


@pytest.fixture
def axis(bench):
    def build(controller, **keys):
        setup = bench(positioner={"controller": controller, "phi": {"limits": ["0 deg", "360 deg"], **keys}})
        return setup.sim, setup.connect("phi")

    return build


def test_ets_2090_moves_as_it_is_polled(axis):
    sim, client = axis("ets-2090")
    client.write("SK 120.4")
    assert sim.moving
    assert [client.query(each) for each in ("*OPC?", "*OPC?", "CP?", "N2;CP?")] == ["0", "1", "120", "120.4"]
    assert sim.angles_deg == {"theta": 90, "phi": 120.4}
    assert sim.clock_s == pytest.approx(120.4 / 12 + 0.5, abs=0.01)


def test_ets_2090_stops_relabels_and_keeps_to_its_limits(axis):
    sim, client = axis("ets-2090")
    assert client.query("SK 361;*ESR?") == "16"
    assert client.query("SK 100;*OPC?;ST") == "0"
    assert (sim.moving, sim.angles_deg["phi"]) == (False, 50)
    assert client.query("CP 0;CP?") == "0"
    assert sim.angles_deg["phi"] == 50


def test_emcenter_answers_commands_and_refuses_to_move_until_a_fault_is_read(axis):
    sim, client = axis("emcenter", address="6a")
    sim.inject("phi", "stuck-axis")
    exchanges = [
        ("6BSK 90", "ERROR 1"),
        ("6ASK 90", "OK"),
        ("6A*OPC?", "0"),
        ("6A*OPC?", "1"),
        ("6ACP?", "45.0"),
        ("6ASK 90", "ERROR 2"),
        ("6AERR?", "4"),
        ("6ASK 90", "OK"),
    ]
    assert [(command, client.query(command)) for command, _ in exchanges] == exchanges


def test_innco_answers_everything(axis):
    _, client = axis("innco")
    exchanges = [
        ("CP", "E - D"),
        ("LD 0 DV", "E - D"),
        ("LD DS1 DV", "1"),
        ("LD 400 DG NP GO", "E - V"),
        ("LD 90.0 DG NP GO", "1"),
        ("BU", "1"),
        ("BU", "0"),
        ("CP", "90.0"),
        ("CP?", "E - S"),
    ]
    assert [(command, client.query(command)) for command, _ in exchanges] == exchanges


def test_maturo_answers_only_queries_and_is_slow_to_say_busy(axis):
    _, client = axis("maturo")
    client.write("LD 1 DV", "LD 90 DG NP GO", "BU", "BU", "BU", "RP")
    assert client.reader.read(11).split(b"\0") == [b"0", b"1", b"0", b"90.0", b""]
