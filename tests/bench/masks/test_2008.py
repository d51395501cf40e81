"""Expected limits are those of the annex to Decision 2008/477/EC."""

import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.errors import InputError
from tests.support.files import TERMINAL, block, boundaries_mhz, limit_at, mask_for

HAIR = 1e-4  # MHz
TDD = {"duplex": "tdd", "block": block(2580, 2600)}


def test_the_boundaries_of_an_fdd_block(tmp_path):
    expected = [2500, 2615, 2635, 2639, 2639.8, 2640, 2660, 2660.2, 2661, 2665, 2695]
    assert boundaries_mhz(mask_for(tmp_path)) == expected


@pytest.mark.parametrize(
    ("plan", "boundary_mhz", "below", "above"),
    [
        ({}, 2500, None, (-45, 1)),
        ({}, 2615, (-45, 1), (4, 1)),
        ({}, 2639, (4, 1), (-9, 0.03)),
        ({}, 2640, (3, 0.03), (61, 5)),
        ({}, 2660, (61, 5), (3, 0.03)),
        ({}, 2660.6, (-3, 0.03), (-3, 0.03)),
        ({}, 2661, (-9, 0.03), (4, 1)),
        ({}, 2695, (4, 1), None),
        (TDD, 2575, (-45, 1), (4, 1)),
        (TDD, 2605, (4, 1), (-45, 1)),
        (TDD, 2615, (-45, 1), (4, 1)),
        ({"block": block(2670, 2690)}, 2690, (61, 5), (3, 0.03)),
        ({"block": block(2670, 2690)}, 2695, (4, 1), None),
        ({"mask": "restricted"}, 2640, (4, 1), (25, 5)),
        ({"mask": "restricted"} | TDD, 2580, (-45, 1), (25, 5)),
        ({"mask": "restricted"} | TDD, 2600, (25, 5), (-45, 1)),
        ({"mask": "restricted-placement"}, 2635, (-22, 1), (-18, 1)),
        ({"mask": "restricted-placement"}, 2639, (-18, 1), (-31, 0.03)),
        ({"mask": "restricted-placement"}, 2640, (-19, 0.03), (25, 5)),
        ({"mask": "restricted-placement"}, 2500, None, (-22, 1)),
        ({"mask": "restricted-placement"}, 2690, (-22, 1), None),
        ({"mask": "restricted-placement", "raise_to_baseline": True}, 2615, (-22, 1), (4, 1)),
        ({"band_plan": {"extra_tdd": "20 MHz"}}, 2675, (4, 1), (-45, 1)),
        ({"band_plan": {"extra_tdd": "20 MHz"}}, 2690, (-45, 1), None),
        ({"in_block_limit": "68 dBm"}, 2660, (68, 5), (3, 0.03)),
        ({"duplex": "downlink-only", "block": block(2600, 2620)}, 2595, (-45, 1), (4, 1)),
        (TERMINAL | {"station": "terminal-fixed"}, 2520, None, (35, 5)),
        (TERMINAL | {"station": "terminal-mobile"}, 2540, (31, 5), None),
    ],
)
def test_both_sides_of_a_boundary(tmp_path, plan, boundary_mhz, below, above):
    mask = mask_for(tmp_path, **plan)
    for side, expected in ((-HAIR, below), (HAIR, above)):
        assert limit_at(mask, boundary_mhz + side) == (expected and pytest.approx(expected, abs=0.01))


def annex_dbm_per_mhz(name, lower, upper, frequency):
    """The annex written out as a function, for an FDD plan with no extra TDD."""
    per_30_khz = -10 * math.log10(0.03)
    d = max(lower - frequency, frequency - upper)
    if d < 0:
        return (61 if name == "unrestricted" else 25) - 10 * math.log10(5)
    baseline = 4 if frequency > 2615 else -45
    edge = 3 - 15 * max(0, d - 0.2) + per_30_khz if d < 1 else 4
    if name == "restricted-placement":
        return edge - 22 if d < 5 else -22
    return max(edge, baseline) if name == "unrestricted" and d < 5 else baseline


@given(
    name=st.sampled_from(["unrestricted", "restricted", "restricted-placement"]),
    zone=st.sampled_from([("fdd", 2620, 2690), ("tdd", 2570, 2620), ("downlink-only", 2570, 2620)]),
    data=st.data(),
)
def test_any_lawful_block_has_the_annexs_limits_and_no_gap(tmp_path_factory, name, zone, data):
    duplex, first, last = zone
    lower = data.draw(st.sampled_from(range(first, last, 5)))
    upper = data.draw(st.sampled_from(range(lower + 5, last + 1, 5)))
    mask = mask_for(tmp_path_factory.mktemp("plan"), mask=name, duplex=duplex, block=block(lower, upper))
    assert all(one.stop_hz == other.start_hz for one, other in pairwise(mask.segments))
    assert mask.reach_hz[0] == 2500e6
    offsets = (-7.3, -4.9, -1.1, -0.9, -0.5, -0.1, 0.1, 0.5, 0.9, 1.1, 4.9, 7.3)
    for frequency in (
        2500.1,
        2614.9,
        2615.1,
        2689.9,
        *(edge + d for edge in (lower, upper) for d in offsets),
    ):
        if frequency < 2690:
            limit_dbm, bandwidth_mhz = limit_at(mask, frequency)
            expected = annex_dbm_per_mhz(name, lower, upper, frequency)
            assert limit_dbm - 10 * math.log10(bandwidth_mhz) == pytest.approx(expected, abs=1e-5)


def test_each_limit_cites_its_table(tmp_path):
    sources = [segment.source for segment in mask_for(tmp_path).segments]
    assert sources == [f"Table {number}" for number in (1, 1, 3, 3, 3, 2, 3, 3, 3, 1)]


@pytest.mark.parametrize(
    ("plan", "complaint"),
    [
        ({"block": block(2640, 2658)}, "not a multiple of 5 MHz"),
        ({"block": block(2610, 2630)}, "outside the range"),
        ({"block": block(2520, 2540)}, "outside the range"),
        ({"duplex": "tdd"}, "outside the range"),
        ({"block": block(2665, 2685), "band_plan": {"extra_tdd": "10 MHz"}}, "outside the range"),
        ({"station": "terminal-fixed", "mask": None}, "outside the range"),
        (TERMINAL | {"station": "terminal-fixed", "duplex": "downlink-only"}, "does not transmit"),
        ({"band_plan": {"extra_tdd": "75 MHz"}}, "only 70 MHz"),
        ({"in_block_limit": "68.1 dBm"}, "61 to 68"),
        ({"in_block_limit": "60 dBm"}, "61 to 68"),
        ({"in_block_limit": "65 dBm/MHz"}, "61 to 68"),
        ({"in_block_limit": "65 dBm", "mask": "restricted"}, "cannot set"),
        ({"mask": None}, "'mask' is missing"),
        ({"mask": "relaxed"}, "unrestricted, restricted"),
        ({"antenna_system": "aas"}, "has no antenna_system"),
        ({"regulation": "2008/478/EC"}, "is not known"),
        ({"ports": {"count": 2}}, "how several ports combine"),
        ({"carriers": [{"centre": "2658 MHz", "bandwidth": "9 MHz"}]}, "not inside the block"),
        ({"neighbours": [{"block": block(2650, 2670), "duplex": "fdd"}]}, "overlaps"),
    ],
)
def test_an_unlawful_plan_is_refused_with_its_place(tmp_path, plan, complaint):
    with pytest.raises(InputError, match=complaint) as refusal:
        mask_for(tmp_path, **plan)
    assert refusal.value.file.name == "plan.yaml"
    assert refusal.value.remedy


@pytest.mark.parametrize("edges", [(2560, 2570), (2560, 2620), (2680, 2690)])
def test_extra_tdd_spectrum_comes_from_both_tops(tmp_path, edges):
    mask = mask_for(tmp_path, duplex="tdd", block=block(*edges), band_plan={"extra_tdd": "10 MHz"})
    assert limit_at(mask, edges[0] + 1) == (61, 5)


NEXT_DOOR = {"block": block(2600, 2610)}


@pytest.mark.parametrize(
    ("plan", "expected"),
    [
        (TDD, set()),
        (TDD | {"block": block(2570, 2590)}, {"guard-uplink"}),
        (TDD | {"block": block(2570, 2590), "mask": "restricted"}, set()),
        (TDD | {"block": block(2575, 2615)}, set()),
        (TDD | {"block": block(2600, 2620)}, {"guard-downlink"}),
        (TDD | {"neighbours": [NEXT_DOOR]}, {"guard-neighbour"}),
        (TDD | {"neighbours": [NEXT_DOOR | {"synchronised": True}]}, set()),
        (TDD | {"neighbours": [NEXT_DOOR | {"mask": "restricted"}]}, set()),
        (TDD | {"neighbours": [{"block": block(2605, 2615)}]}, set()),
        ({"block": block(2642.5, 2662.5)}, {"off-raster"}),
        ({"mask": "restricted-placement"}, {"placement-undeclared"}),
    ],
)
def test_findings_on_the_band_plan(tmp_path, plan, expected):
    assert {finding.message.key for finding in mask_for(tmp_path, **plan).findings} == expected


@pytest.mark.parametrize("mask", ["unrestricted", "restricted"])
@pytest.mark.parametrize(
    ("limit", "warned"),
    [("68 dBm/5 MHz", False), ("68.1 dBm/5 MHz", True), ("62 dBm/MHz", True), ("74 dBm/20 MHz", True)],
)
def test_a_relaxation_beyond_what_a_state_may_allow_in_the_block_is_pointed_out(
    tmp_path, mask, limit, warned
):
    agreed = {"range": block(2640, 2660), "limit": limit, "basis": "agreement", "reference": "Clause 3"}
    findings = mask_for(tmp_path, mask=mask, relaxations=[agreed]).findings
    assert ("relaxed-beyond-national" in {finding.message.key for finding in findings}) == warned
