"""Real files, held to the values that their manifest states."""

import csv
import re

import numpy as np
import pytest

from bench.errors import InputError
from bench.files.antennas import read_antenna
from bench.files.detect import kind_of
from bench.files.losses import read_loss
from bench.files.spheres import read_sphere
from bench.files.traces import read_all_traces, read_trace

DETECTORS = {
    "AUTOPEAK": "peak",
    "RMS": "rms",
    "Average": "rms",
    "Peak": "peak",
    "Pos Peak": "peak",
    "CISPRPk": "peak",
}


def listed(samples, folder):
    with (samples / "MANIFEST.tsv").open(encoding="utf-8") as manifest:
        rows = [row for row in csv.DictReader(manifest, delimiter="\t") if row["file"].startswith(folder)]
    assert rows
    return [(samples / row["file"], row["known_facts"]) for row in rows]


def fact(facts, pattern):
    return [
        float(number) for number in re.search(pattern.replace("#", r"(-?[\d.]+(?:E\+\d+)?)"), facts).groups()
    ]


def test_traces(samples):
    for path, facts in listed(samples, "traces"):
        if facts.startswith("S11"):
            continue
        trace = read_trace(path)
        stated = dict(re.findall(r"(\w+)=([^;]+)", facts))
        peak = trace.levels.argmax()
        assert kind_of(path) == "trace"
        assert [len(trace.levels)] == fact(facts, "points=#"), path
        assert trace.frequency_hz[[0, -1]] == pytest.approx(fact(facts, "first=# Hz; last=#"), abs=1e-3), path
        assert [trace.levels[peak], trace.frequency_hz[peak]] == pytest.approx(
            fact(facts, "peak=# at #"), abs=1e-3
        )
        assert trace.unit == stated["unit"].replace("PerMeter", "/m"), path
        assert trace.rbw_hz == (None if "not" in stated["RBW_Hz"] else float(stated["RBW_Hz"])), path
        assert trace.detector == DETECTORS.get(stated["detector"]), path


def test_fillers_are_not_traces(samples):
    assert len(read_all_traces(samples / "traces/n9038a_mxe_alltraces_dBuV.csv")) == 4
    assert len(read_all_traces(samples / "traces/fieldfox_n9914a_sa_maxhold.csv")) == 1


def test_a_six_decibel_filter_has_the_noise_bandwidth_that_another_maker_states(samples):
    settings = read_trace(samples / "traces/n9038a_mxe_alltraces_dBuV.csv").to_trace().settings
    assert settings.noise_bandwidth_hz == pytest.approx(90053.9, rel=0.005)
    assert read_trace(samples / "traces/tek_rsa_spectrum.csv").noise_bandwidth_hz == pytest.approx(90053.9)


def test_network_data_is_a_loss_and_no_trace(samples):
    [(path, facts)] = listed(samples, "traces/fieldfox_n9918a")
    data = read_loss(path)
    found = [data.input_reflection.at(2600e6), -data.loss.at(2600e6)]
    assert found == pytest.approx(fact(facts, "MHz # dB.*MHz # dB"), abs=1e-4)
    assert kind_of(path) == "loss"
    with pytest.raises(InputError, match="no spectrum"):
        read_trace(path)


def test_losses(samples):
    for path, facts in listed(samples, "losses"):
        loss = read_loss(path).loss
        assert kind_of(path) == "loss"
        assert [len(loss.value_db)] == fact(facts, "points=#"), path
        if path.suffix == ".s2p":
            assert -loss.at([2500e6, 2600e6, 2690e6]) == pytest.approx(fact(facts, r"\)=#/#/#"), abs=1e-4), (
                path
            )
            backwards_db = read_loss(path, ports=(2, 1)).loss.at([2600e6])
            assert -backwards_db == pytest.approx(fact(facts, "S12 at 2600=#"), abs=1e-4), path
        else:
            assert loss.at([2600e6]) == pytest.approx(fact(facts, r"(?:\]=|2600 MHz )#"), abs=1e-3), path


def test_antennas(samples):
    for path, facts in listed(samples, "antennas"):
        data = read_antenna([path])
        assert kind_of(path) == "antenna"
        assert data.gain.at([2600e6]) == pytest.approx(fact(facts, r"(?:\]=| = )#"), abs=1e-3), path
        stated_mhz = fact(facts, "frequency=#") if "frequency=" in facts else []
        assert [hz / 1e6 for hz in data.pattern_frequencies_hz] == stated_mhz, path


def mean_gain(sphere):
    """By the trapezoid rule on the samples' even grids."""
    thetas = np.unique(sphere.theta_deg)
    rings = []
    for theta in thetas:
        on_ring = sphere.theta_deg == theta
        _, once = np.unique(sphere.phi_deg[on_ring], return_index=True)
        rings.append(np.mean(10 ** (sphere.total_db[on_ring][once] / 10)))
    return np.trapezoid(rings * np.sin(np.radians(thetas)), np.radians(thetas)) / 2


def test_spheres(samples):
    [(cst_path, cst_facts), (nec_path, nec_facts)] = listed(samples, "spheres")
    cst, nec = read_sphere(cst_path), read_sphere(nec_path)
    assert kind_of(cst_path) == kind_of(nec_path) == "sphere"
    powers_w = [cst.radiated_power_w, cst.accepted_power_w, cst.stimulated_power_w]
    assert powers_w == fact(cst_facts, "stimulated #/#/#")
    assert [mean_gain(cst) * cst.accepted_power_w] == pytest.approx(
        fact(cst_facts, r"trapezoid\)=#"), rel=1e-4
    )
    assert [mean_gain(nec)] == pytest.approx(fact(nec_facts, r"trapezoid\)=#"), rel=1e-4)
    assert [nec.average_gain, nec.total_db.max()] == fact(nec_facts, "power gain #.*total gain=#")
    assert (cst.frequency_hz, nec.frequency_hz) == (10e9, 600e6)
