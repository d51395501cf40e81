import numpy as np
import pytest

from bench.record.storage import encode_table, read_table


@pytest.mark.parametrize("suffix", [".csv", ".npy"])
@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_a_table_comes_back_exactly(tmp_path, suffix, precision):
    level_dbm = np.random.default_rng(1).normal(-60, 20, 101).astype(precision)
    columns = np.array([np.linspace(2500e6, 2690e6 + 1, 101), level_dbm], dtype=float)
    (path := tmp_path / f"table{suffix}").write_bytes(encode_table(suffix, columns, "", ("Hz", "dBm")))
    assert np.array_equal(read_table(path, 2), columns)
