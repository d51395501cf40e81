"""Each row of the amended annex, as far as it is known, on both sides of its boundaries."""

import math
from pathlib import Path

import pytest

import bench
from bench.errors import InputError
from tests.support.files import TERMINAL, block, limit_at, mask_for

AAS = {"antenna_system": "aas"}
TDD = {"duplex": "tdd", "block": block(2580, 2595)}
SYNCHRONISED = TDD | {"neighbours": [{"block": block(2595, 2610), "synchronised": True}]}
UNSYNCHRONISED = TDD | {"neighbours": [{"block": block(2595, 2610)}]}
DOWNLINK_ONLY = TDD | {"neighbours": [{"block": block(2605, 2610), "duplex": "downlink-only"}]}
UNJUDGED = (math.inf, 5)


def amended(folder, **plan):
    return mask_for(folder, regulation="2020/636", **plan)


@pytest.mark.parametrize(
    ("plan", "boundary_mhz", "below", "above"),
    [
        ({}, 2500, None, (-45, 1)),
        ({}, 2615, (-45, 1), (4, 1)),
        ({}, 2635, (4, 1), (16, 5)),
        ({}, 2640, (16, 5), UNJUDGED),
        ({}, 2660, UNJUDGED, (16, 5)),
        ({}, 2665, (16, 5), (4, 1)),
        ({}, 2690, (4, 1), None),
        ({"in_block_limit": "61 dBm"}, 2640, (16, 5), (61, 5)),
        ({"in_block_limit": "68 dBm"}, 2660, (68, 5), (16, 5)),
        ({"block": block(2670, 2690)}, 2690, UNJUDGED, None),
        (AAS, 2500, None, (-52, 1)),
        (AAS, 2615, (-52, 1), (5, 1)),
        (AAS, 2635, (5, 1), (16, 5)),
        (AAS | {"in_block_limit": "53 dBm"}, 2640, (16, 5), (53, 5)),
        (AAS | {"in_block_limit": "60 dBm"}, 2660, (60, 5), (16, 5)),
        (AAS, 2665, (16, 5), (5, 1)),
        (AAS, 2690, (5, 1), None),
        (AAS | {"radio_astronomy": True}, 2690, (5, 1), (3, 10)),
        (AAS | {"radio_astronomy": True}, 2700, (3, 10), None),
        (AAS | TDD | {"radio_astronomy": True}, 2690, (5, 1), None),
        ({"radio_astronomy": True}, 2690, (4, 1), None),
        (TDD, 2575, (-45, 1), (16, 5)),
        (TDD, 2600, (16, 5), (-45, 1)),
        (SYNCHRONISED, 2600, (16, 5), (4, 1)),
        (SYNCHRONISED, 2610, (4, 1), (-45, 1)),
        (SYNCHRONISED | AAS, 2610, (5, 1), (-52, 1)),
        (UNSYNCHRONISED, 2595, UNJUDGED, (-45, 1)),
        (UNSYNCHRONISED | AAS, 2595, UNJUDGED, (-52, 1)),
        (DOWNLINK_ONLY, 2605, (-45, 1), (4, 1)),
        (DOWNLINK_ONLY, 2610, (4, 1), (-45, 1)),
        (TDD | {"mask": "restricted"}, 2580, (-45, 1), (25, 5)),
        (TDD | AAS | {"mask": "restricted"}, 2595, (22, 5), (-52, 1)),
        (TDD | {"mask": "restricted-placement"}, 2575, (-22, 1), (-6, 5)),
        (TDD | {"mask": "restricted-placement"}, 2595, (25, 5), (-6, 5)),
        (TDD | {"mask": "restricted-placement"}, 2690, (-22, 1), None),
        (TERMINAL | {"station": "terminal-fixed"}, 2520, None, (35, 5)),
        (TERMINAL | {"station": "terminal-mobile"}, 2540, (31, 5), None),
    ],
)
def test_both_sides_of_a_boundary(tmp_path, plan, boundary_mhz, below, above):
    mask = amended(tmp_path, **plan)
    assert (limit_at(mask, boundary_mhz - 1e-4), limit_at(mask, boundary_mhz + 1e-4)) == (below, above)


def test_an_active_antenna_is_held_to_total_radiated_power_per_cell(tmp_path):
    tables = [amended(tmp_path, **plan).table for plan in ({}, AAS)]
    assert [(table.quantity, table.ports) for table in tables] == [("eirp", "per-antenna"), ("trp", "sum")]


@pytest.mark.parametrize(
    "plan",
    [
        AAS | {"in_block_limit": "61 dBm"},
        AAS | {"in_block_limit": "52 dBm"},
        {"in_block_limit": "60 dBm"},
        AAS | {"mask": "restricted-placement"},
        AAS | {"ports": {"count": 4, "combine": "per-antenna"}},
    ],
)
def test_what_the_amendment_does_not_allow_is_refused(tmp_path, plan):
    with pytest.raises(InputError, match=r"plan\.yaml, line"):
        amended(tmp_path, **plan)


def test_the_limits_are_provisional_until_the_lab_has_checked_them(tmp_path):
    findings = [amended(tmp_path, limits_checked=record).findings[0] for record in (None, "Record 12")]
    assert [finding.message.key for finding in findings] == ["limits-provisional", "limits-checked"]


def test_the_evaluator_names_no_edition():
    sources = [file.read_text("utf-8") for file in (Path(bench.__file__).parent / "evaluation").glob("*.py")]
    assert sources
    assert not any(name in source for source in sources for name in ("2008", "2020", "regulation.name =="))
