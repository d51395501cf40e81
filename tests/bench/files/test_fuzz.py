"""Damaged files are either read to sane numbers or refused with our own error."""

import contextlib
import random
import re

import numpy as np
import pytest

from bench.errors import InputError
from bench.files import summary
from bench.files.detect import kind_of
from bench.files.yaml_model import load_model
from bench.inputs.plan import Plan
from tests.bench.files import layouts
from tests.bench.files import writers as write
from tests.bench.files.test_tables import SHEET, book

ROUNDS = 100
NETWORKS = [(hz, [[0.1, 0.5j], [0.4, 0.2]]) for hz in (2.5e9, 2.7e9)]
DIRECTIONS = [(0, 0, 1.0), (90, 0, 2.0), (180, 0, 3.0)]
PLAN = """equipment: &e {manufacturer: A, model: B, serial: "1", received: 2024-01-02}
regulation: 2008/477/EC
station: base
duplex: fdd
block: [2,64 GHz, 2660 MHz]
antenna:
  gain: 17 dBi
carriers:
  - {centre: 2650 MHz, bandwidth: 20 MHz}
in_block_limit: 61 dBm/5 MHz
"""
SEEDS = [
    *(("trace", writer(write.POINTS)) for writer in write.TRACES),
    ("trace", book(data=SHEET)),
    ("loss", write.touchstone(NETWORKS)),
    ("loss", write.touchstone(NETWORKS, "RI", version=2)),
    ("loss", write.cable_file([(2500, 1), (2700, 2)], [(2500, 1), (2700, 2)])),
    ("loss", write.fieldfox(write.POINTS, names="S21", unit="dB")),
    ("loss", "f (MHz);Loss (dB)\n2500;1,5\n2700;2\n"),
    ("antenna", write.msi()),
    ("antenna", "f (MHz) Gain (dBi) AF\n2500 10 28\n2700 10 29\n"),
    ("sphere", "theta_deg,phi_deg,eirp_theta_dbm,eirp_phi_dbm,eirp_dbm\n0,0,1,1,4\n90,0,2,2,5\n"),
    ("sphere", write.nec(DIRECTIONS)),
    ("sphere", write.cst({2.6e9: DIRECTIONS})),
    ("plan", PLAN),
    *(("trace", text) for text in (layouts.emi_scan(), layouts.spectrogram(), layouts.UNITS_IN_CELLS)),
    ("loss", layouts.correction(interpolation="Logarithmic")),
    ("loss", layouts.handheld_network()),
    ("antenna", layouts.correction(antenna="dBuV/m")),
    ("antenna", layouts.HFSS_GAIN),
    *(("sphere", writer(step=90)) for writer in (layouts.hfss, layouts.feko, layouts.cst_text)),
]
READERS = {
    "trace": lambda path: summary.of_trace(path, None),
    "loss": lambda path: summary.of_loss(path, None, None),
    "antenna": lambda path: summary.of_antenna(path, None),
    "sphere": lambda path: summary.of_sphere(path, None),
}
SCRAPS = [
    *(bytes([byte]) for byte in b'\n\t ,;"#![]{}:*&-.0\x00\xff'),
    *(
        b"",
        b"nan",
        b"inf",
        b"-inf",
        b"1e999",
        b"1e308",
        b"-1e308",
        b"1e-320",
        b"9" * 400,
        b"*e",
        b"<<",
        "²٣".encode(),
    ),
]


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        pieces = re.split(chance.choice([rb"(\n)", rb"([\s,;=]+)", rb"([\s,;=]+)", rb"(\W)"]), data)
        at, other = chance.randrange(len(pieces)), chance.choice(pieces)
        change = chance.randrange(8)
        if change == 0:
            del pieces[at:]
        else:
            pieces[at] = (
                other,
                pieces[at] + other,
                pieces[at] + chance.choice(SCRAPS),
                *chance.sample(SCRAPS, 4),
            )[change - 1]
        data = b"".join(pieces)
    return data


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(len(SEEDS)))
def test_only_our_own_error_is_raised(tmp_path, seed):
    kind, content = SEEDS[seed]
    chance, path, refused = random.Random(seed), tmp_path / "file", 0
    for _ in range(ROUNDS):
        path.write_bytes(damaged(content if isinstance(content, bytes) else content.encode(), chance))
        with contextlib.suppress(InputError):
            kind_of(path)
        try:
            found = load_model(path, Plan) if kind == "plan" else READERS[kind](path)
        except InputError:
            refused += 1
            continue
        if kind != "plan":
            assert found.as_text()
            assert np.isfinite([value for value in found.facts.values() if isinstance(value, float)]).all()
    assert refused
