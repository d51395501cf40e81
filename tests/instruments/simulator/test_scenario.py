import re
import socket
from pathlib import Path

import numpy as np
import pytest

from bench.errors import InputError
from instruments.simulator import FaultKind, Simulator, load_scenario

DOCS = Path(__file__).resolve().parents[3] / "docs" / "simulator.md"


@pytest.fixture
def load(tmp_path):
    def write_and_load(text):
        (tmp_path / "scenario.yaml").write_text(text, encoding="utf-8")
        return load_scenario(tmp_path / "scenario.yaml")

    return write_and_load


def test_the_documented_examples_load_and_every_fault_is_documented(load):
    page = DOCS.read_text(encoding="utf-8")
    served = []
    for example in re.findall(r"```yaml\n(.*?)```", page, re.DOTALL):
        with Simulator(load(example)) as sim:
            served.append(list(sim.resources))
    assert served[0] == ["analyser", "power_meter", "switch", "transmitter"]
    assert [kind for kind in FaultKind if f"`{kind}`" not in page] == []


def test_a_loss_file_is_found_beside_the_scenario(load, tmp_path):
    rows = "2400 -30 0 -1 0 -1 0 -30 0\n2800 -30 0 -3 0 -3 0 -30 0\n"
    (tmp_path / "cable.s2p").write_text(f"# MHz S DB R 50\n{rows}")
    scenario = load("paths: {direct: {elements: [{loss: cable.s2p}, {loss: 0.5 dB}]}}")
    assert [float(each.loss.at(2600e6)) for each in scenario.paths["direct"].elements] == pytest.approx(
        [2, 0.5]
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("transmitter: {powr: 46 dBm}", ["powr", "power"]),
        ("transmitter: {power: 46}", ["transmitter.power", "no unit"]),
        ("transmitter: {carriers: [{centre: 2650 MHz}]}", ["carriers", "'bandwidth' or 'iq'"]),
        ("transmitter: {carriers: [{centre: 1 GHz, iq: gone.iq, sample_rate: 1 MHz}]}", ["iq", "no file"]),
        ("transmitter: {ports: {first: {offset: 1 dB}}}", ["ports"]),
        (
            "transmitter: {antenna: {pattern: dipole, gain: 2 dBi, efficiency: 50 %}}",
            ["antenna", "fixed shape"],
        ),
        ("analyser: {model: HP8566}", ["analyser.model", "FSW-26"]),
        ("analyser: {port: 70000}", ["analyser.port"]),
        ("paths: {a: {elements: [{loss: 40}]}}", ["loss", "no unit"]),
        ("paths: {a: {elements: [{loss: gone.s2p}]}}", ["loss", "no file"]),
        ("paths: {a: {elements: [{notch: [1 GHz, 2 GHz]}]}}", ["elements", "'rejection'"]),
        ("power_meter: {path: coupled}", ["power_meter.path", "direct"]),
        ("positioner: {phi: {start: 500 deg}}", ["positioner.phi", "'limits'"]),
        ("faults: [{instrument: generator, kind: silent}]", ["generator", "lacks"]),
        ("faults: [{instrument: switch, kind: short-block}]", ["faults", "drop-link"]),
        ("faults: [{instrument: switch, kind: silent, times: 0}]", ["times", "always"]),
    ],
)
def test_bad_input_names_the_file_the_place_and_the_remedy(load, text, words):
    with pytest.raises(InputError) as caught:
        load(text)
    assert [word for word in ["scenario.yaml", *words] if word not in str(caught.value)] == []


@pytest.mark.parametrize("data", [b"abc", bytes(8000), np.full(2000, np.nan, "<f4").tobytes()], ids=len)
def test_a_bad_recording_is_refused_before_anything_is_served(load, tmp_path, data):
    (tmp_path / "bad.iq").write_bytes(data)
    scenario = load(
        "transmitter: {conditions: {top: {carriers: [{centre: 1 GHz, iq: bad.iq, sample_rate: 1 MHz}]}}}"
    )
    with pytest.raises(InputError, match=r"bad\.iq.*interleaved"):
        Simulator(scenario)


def test_a_port_in_use_is_the_users_to_change(load, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        simulator = Simulator(load(f"switch: {{port: {taken.getsockname()[1]}}}"), tmp_path / "scenario.yaml")
        with pytest.raises(InputError, match=r"scenario\.yaml, .*switch\.port: cannot listen"), simulator:
            pass
