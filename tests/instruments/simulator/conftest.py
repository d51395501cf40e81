import re
import socket
from contextlib import ExitStack

import numpy as np
import pytest

from instruments.simulator import Scenario, Simulator
from instruments.simulator.device import Conversation
from instruments.simulator.devices import build_devices
from instruments.simulator.physics.world import World

PATIENCE_S = 20


class Client:
    """A bare socket, so that nothing stands between a test and the bytes."""

    def __init__(self, resource):
        self.socket = socket.create_connection(("127.0.0.1", int(resource.split("::")[2])), PATIENCE_S)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.reader = self.socket.makefile("rb")

    def close(self):
        self.reader.close()
        self.socket.close()

    def write(self, *messages):
        self.socket.sendall("".join(f"{message}\n" for message in messages).encode("latin-1"))

    def query(self, message):
        self.write(message)
        return self.reader.readline().decode("latin-1").removesuffix("\n")

    def number(self, message):
        return float(self.query(message))

    def error_code(self):
        return int(self.query("SYST:ERR?").split(",")[0])

    def is_unanswered(self, message):
        self.write(message)
        return "SIMULATED" in self.query("*IDN?")

    def block(self, message):
        self.write(message)
        assert self.reader.read(1) == b"#"
        payload = self.reader.read(int(self.reader.read(int(self.reader.read(1)))))
        assert self.reader.read(1) == b"\n"
        return payload

    def levels(self, message="TRAC? TRACE1"):
        return np.array(self.query(message).split(","), dtype=float)


class Bench:
    def __init__(self, stack, keys):
        self.stack = stack
        self.sim = stack.enter_context(Simulator(Scenario.model_validate(keys)))

    def connect(self, name="analyser"):
        client = Client(self.sim.resources[name])
        self.stack.callback(client.close)
        return client


class Fsw:
    """A simulated FSW, set up for true RMS sweeps."""

    def __init__(self, bench):
        self.bench, self.sim, self.client = bench, bench.sim, bench.connect()
        self.client.write(
            "INIT:CONT OFF;:FORM REAL,64;:DET RMS;:BAND:VID 40MHZ;:INP:ATT 20;:DISP:TRAC:Y:RLEV 10"
        )

    def sweep(self, start_mhz, stop_mhz, *commands, rbw_hz=100e3, points=401, time_s=1.0):
        self.client.write(
            f"FREQ:STAR {start_mhz}MHZ;STOP {stop_mhz}MHZ" + (";SPAN 0" if start_mhz == stop_mhz else ""),
            f"BAND {rbw_hz};:SWE:POIN {points};TIME {time_s}",
            *commands,
        )
        assert self.client.query("SYST:ERR?") == '0,"No error"'
        return np.frombuffer(self.client.block("INIT;*WAI;:TRAC? TRACE1"), "<f8")

    def band_dbm(self, start_mhz, stop_mhz, *commands, rbw_hz=100e3, **settings):
        power_mw = 10 ** (self.sweep(start_mhz, stop_mhz, *commands, rbw_hz=rbw_hz, **settings) / 10)
        area = np.trapezoid(power_mw, np.linspace(start_mhz * 1e6, stop_mhz * 1e6, power_mw.size))
        return 10 * np.log10(area / (1.0645 * rbw_hz))


@pytest.fixture
def bench():
    with ExitStack() as stack:
        yield lambda **keys: Bench(stack, keys)


@pytest.fixture
def fsw(bench):
    """A keyed 46 dBm, 18 MHz carrier at 2650 MHz, behind 50 dB, and a nearly perfect analyser."""

    def build(transmitter=None, analyser=None, **keys):
        carrier = {"carriers": [{"centre": "2650 MHz", "bandwidth": "18 MHz"}], "keyed": "true"}
        perfect = {"scatter": "false", "phase_noise": "-250 dB", "toi": "100 dBm", "noise_figure": "0 dB"}
        keys.setdefault("paths", {"direct": {"elements": [{"loss": "50 dB"}]}})
        analyser = {key: value for key, value in (perfect | (analyser or {})).items() if value is not None}
        return Fsw(bench(transmitter=carrier | (transmitter or {}), analyser=analyser, **keys))

    return build


class Direct:
    """An analyser with no link in between, for tests that send many commands."""

    def __init__(self, model, transmitter, **analyser):
        keys = {
            "analyser": {"model": model, "scatter": False, **analyser},
            "transmitter": {"keyed": True, **transmitter},
            "paths": {"direct": {"elements": [{"loss": "0 dB"}]}},
        }
        self.world = World(Scenario.model_validate(keys))
        self.device = build_devices(self.world, [])["analyser"]
        self.refused = []
        self.device.on_refusal = lambda command, reason: self.refused.append((command, reason))

    def raw(self, message):
        return b"".join(self.device.respond(message, Conversation()))

    def __call__(self, *messages):
        """The last reply. Nothing may be refused."""
        replies = [self.raw(message) for message in messages]
        assert self.refused == []
        return replies[-1].decode("latin-1")

    def numbers(self, *messages):
        return [float(text) for text in re.split("[,;]", self(*messages).strip(",\0"))]

    def refusal(self, message):
        """The error code of a message that gets no reply."""
        assert self.raw(message) == b""
        ((_, reason),) = self.refused
        self.refused.clear()
        return int(reason.split(",")[0])


@pytest.fixture(scope="session")
def direct():
    return Direct
