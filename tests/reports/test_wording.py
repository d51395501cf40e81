import re
import string
from pathlib import Path

import pytest
import yaml

from bench.masks.regulation import BUILT_IN
from bench.messages import english, message
from reports import wording
from reports.integrity.consistency import RELEASED_LIMITS, limits_hash
from reports.wording import Wording, languages


def fields(phrase):
    return {name for _, name, _, _ in string.Formatter().parse(phrase) if name}


@pytest.mark.parametrize("language", [one for one in languages() if one != "en"])
def test_a_language_has_every_phrase_with_the_same_values(language):
    wanted, own = Wording.of("en").phrases, wording._phrases(language)
    assert {key: fields(own[key]) for key in own if not key.startswith("limits.")} == {
        key: fields(phrase) for key, phrase in wanted.items()
    }
    named = {
        text.strip('"')
        for file in BUILT_IN.values()
        for text in re.findall(r"source: ([^,}\n]+)", file.read_text("utf-8"))
    }
    assert {text for text in named if f"limits.{text}" not in own} == set()


def test_a_new_language_is_one_file_and_falls_back_on_english(tmp_path, monkeypatch):
    (tmp_path / "en.yaml").write_bytes((Path(wording.__file__).parent / "en.yaml").read_bytes())
    (tmp_path / "eo.yaml").write_text('decimal-mark: ","\nverdict: {pass: Konforma}\n')
    monkeypatch.setattr(wording, "_FOLDER", tmp_path)
    words = Wording.of("eo")
    assert (words("verdict.pass"), words("verdict.fail"), words.number(-1.5)) == ("Konforma", "Fail", "−1,50")
    assert words.message(message("over-limit")) == english()["over-limit"]


def test_a_users_text_in_a_finding_keeps_its_points_and_hyphens():
    said = Wording.of("pl").message(message("gain-not-loss", name="a-1.5 {0}", gain_db=2.5))
    assert "„a-1.5 {0}” ma wzmocnienie 2,5\u00a0dB" in said


def test_the_built_in_limits_are_listed_as_released():
    """Records made with an unlisted version would be called altered."""
    released = yaml.safe_load(RELEASED_LIMITS.read_bytes())
    assert [file.name for file in BUILT_IN.values() if limits_hash(file) not in released[file.name]] == []
