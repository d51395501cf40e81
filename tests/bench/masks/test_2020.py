"""Each row of the amended annex, on both sides of its boundaries."""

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
BESIDE = {"block": block(2595, 2610), "duplex": "downlink-only"}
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
        (TDD | {"neighbours": [BESIDE]}, 2595, UNJUDGED, (4, 1)),
        (TDD | AAS | {"neighbours": [BESIDE]}, 2595, UNJUDGED, (5, 1)),
        (TDD | {"neighbours": [BESIDE | {"synchronised": True}]}, 2600, (16, 5), (4, 1)),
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
        TERMINAL | {"station": "terminal-fixed", "ports": {"count": 2, "combine": "per-antenna"}},
    ],
)
def test_what_the_amendment_does_not_allow_is_refused(tmp_path, plan):
    with pytest.raises(InputError, match=r"plan\.yaml, line"):
        amended(tmp_path, **plan)


def findings(mask):
    return {finding.message.key: str(finding) for finding in mask.findings}


@pytest.mark.parametrize("checked", [None, "Record 12"])
def test_the_limits_are_not_provisional(tmp_path, checked):
    mask = amended(tmp_path, limits_checked=checked)
    assert (mask.regulation.provisional, mask.findings) == (False, ())


@pytest.mark.parametrize(
    ("plan", "tables"),
    [
        ({}, [3, 3, 4, 2, 4, 3]),
        (AAS | {"radio_astronomy": True}, [3, 3, 4, 2, 4, 3, 7]),
        ({"mask": "restricted"}, [3, 3, 5, 3]),
        ({"mask": "restricted-placement"}, [6, 6, 5, 6, 6]),
        (TERMINAL | {"station": "terminal-mobile"}, [8]),
    ],
)
def test_each_segment_cites_its_table(tmp_path, plan, tables):
    assert [segment.source for segment in amended(tmp_path, **plan).segments] == [
        f"Table {n}" for n in tables
    ]


@pytest.mark.parametrize("station", ["terminal-fixed", "terminal-mobile"])
def test_a_terminals_antennas_are_summed(tmp_path, station):
    assert amended(tmp_path, **TERMINAL, station=station, ports={"count": 2}).table.ports == "sum"


def test_extra_tdd_is_a_finding_only_under_the_amendment(tmp_path):
    plan = {"band_plan": {"extra_tdd": "20 MHz"}}
    assert "transitional period" in findings(amended(tmp_path, **plan))["extra-tdd-withdrawn"]
    assert findings(mask_for(tmp_path, **plan)) == {}


@pytest.mark.parametrize(
    ("start_mhz", "mask", "warned"),
    [(2570, "unrestricted", True), (2575, "unrestricted", False), (2570, "restricted", False)],
)
def test_the_first_unpaired_block_may_have_to_be_restricted(tmp_path, start_mhz, mask, warned):
    found = findings(amended(tmp_path, duplex="tdd", block=block(start_mhz, 2590), mask=mask))
    assert ("restricted-if-mixed" in found) == warned
    assert ("Annex C" in found.get("guard-uplink", "")) == warned


def test_the_evaluator_names_no_edition():
    sources = [file.read_text("utf-8") for file in (Path(bench.__file__).parent / "evaluation").glob("*.py")]
    assert sources
    assert not any(name in source for source in sources for name in ("2008", "2020", "regulation.name =="))
