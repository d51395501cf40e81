"""A simulated bench whose every level follows from its scenario by plain arithmetic."""

import contextlib

import yaml

from instruments.connect import Connection
from instruments.simulator import Simulator, load_scenario
from tests.instruments.loopback import PATIENT_S

CARRIER_DBM = 46 - 60
SPUR_HZ, SPUR_DBM = 2_662_300_000, 36 - 60
TRANSMITTER = {
    "power": "46 dBm",
    "carriers": [{"centre": "2650 MHz", "bandwidth": "10 MHz"}],
    "spurs": [{"frequency": "2662.3 MHz", "level": "36 dBm"}],
}
BURSTING = {**TRANSMITTER, "burst": {"period": "5 ms", "duty": "40 %", "delay": "1 ms"}}


@contextlib.contextmanager
def simulated(tmp_path, **sections):
    path = tmp_path / "scenario.yaml"
    scenario = {
        "transmitter": TRANSMITTER,
        "paths": {"direct": {"elements": [{"loss": "60 dB"}]}},
        **sections,
    }
    path.write_text(yaml.safe_dump(scenario))
    with Simulator(load_scenario(path), path) as simulator:
        yield simulator
        assert not simulator.damaged


def connection(simulator, role, timeout_s=PATIENT_S):
    return Connection(simulator.resources[role], timeout_s=timeout_s)
