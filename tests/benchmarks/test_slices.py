"""A few seeds of each seeded benchmark."""

import pytest

from tests.benchmarks import bench_time, causes, verdicts


@pytest.mark.parametrize("seed", range(16))
def test_a_station_near_its_limit_is_judged_within_its_uncertainty(tmp_path, seed):
    trial = verdicts.trial(seed, tmp_path)
    assert trial.verdict != "pass" or trial.true_margin_db > 0
    assert trial.verdict == "fail" or trial.true_margin_db > -trial.uncertainty_db
    assert trial.verdict == "pass" or trial.true_margin_db < 2.5 * trial.uncertainty_db


@pytest.mark.parametrize("seed", range(12))
def test_a_faulty_bench_neither_passes_nor_fails_a_good_station(tmp_path, seed):
    assert verdicts.sabotaged(seed, tmp_path)[1] in ("inconclusive", "bench fault")


@pytest.mark.parametrize(
    ("build", "most"), [(bench_time.clear_station, 0.25), (bench_time.hugging_station, 1.2)]
)
def test_adaptive_sweeps_against_fixed_ones_on_the_simulators_clock(tmp_path, build, most):
    adaptive, fixed = (
        bench_time.instrument_time_s(build(), mode, tmp_path) for mode in ("adaptive", "fixed")
    )
    assert adaptive[0] <= most * fixed[0]


@pytest.mark.parametrize("seed", range(len(causes.FAULTS)))
def test_each_kind_of_failing_station_is_given_its_cause(tmp_path, seed):
    trial = causes.trial(seed, tmp_path)
    assert trial.ending == "right", trial
    assert (trial.spur_error_hz or 0) < 20e3
