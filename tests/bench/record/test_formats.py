"""Records made by released versions keep opening, whole. The archives are never made again."""

import zipfile
from pathlib import Path

import pytest

from tests.support.files import bembench

ARCHIVE = Path(__file__).with_name("format-1.zip")


@pytest.mark.parametrize(("name", "verdict"), [("tdd", "PASS"), ("agreement", "PASS"), ("sphere", "FAIL")])
def test_a_record_of_format_1_gives_its_result_and_a_certificate(tmp_path, name, verdict):
    with zipfile.ZipFile(ARCHIVE) as archive:
        archive.extractall(tmp_path, [one for one in archive.namelist() if one.startswith(f"{name}/")])
    verified = bembench("verify", tmp_path / name)
    assert (verified.exit_code, f"The verdict is {verdict}" in verified.output) == (0, True), verified.output
    assert bembench("report", tmp_path / name, "--lang", "pl").exit_code == 0
