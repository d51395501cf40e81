"""Names in scripts that the built-in fonts lack. The system's fonts are ones that the tests make."""

import pytest
from fontTools.ttLib import TTCollection, TTFont

from bench.errors import InputError
from reports.certificate import fonts
from reports.text import printable
from tests.support.certificates import issued, missing, pdf_pages, recorded, report, write_font
from tests.support.files import bembench


@pytest.fixture
def system(monkeypatch):
    files = []
    monkeypatch.setattr(fonts, "system_font_files", lambda: files)
    return files


def test_without_a_font_nothing_is_issued_and_with_one_the_name_is_printed(tmp_path, system):
    bench = {"paths": {"direct": {"elements": [{"name": "pad 器", "loss": "0 dB"}]}}}
    folder = recorded(tmp_path, customer={"name": "华为\U000e0100 삼성"}, bench=bench, uncertainty="1 dB")
    before = sorted(folder.rglob("*"))
    refused = bembench("report", folder)
    assert refused.exit_code == 2
    assert all(text in refused.output for text in ("U+534E", "fonts-noto-cjk", "record is kept"))
    assert sorted(folder.rglob("*")) == before

    (tmp_path / "broken.ttf").write_bytes(b"no font")
    system += [tmp_path / "broken.ttf", write_font(tmp_path / "han.ttf", "华为器", "Han")]
    system.append(write_font(tmp_path / "hangul.ttf", "삼성", "Hangul"))
    assert not missing(report(folder), "华为", "삼성")
    assert "".join(pdf_pages(folder)).count("pad器") == 2  # in the diagram, and in the list of equipment
    assert [font["file"] for font in issued(folder)[0]["system_fonts"]] == ["han.ttf", "hangul.ttf"]
    assert "pages are those that the record gives" in bembench("verify", folder).output

    system.clear()
    elsewhere = bembench("verify", folder)
    assert (elsewhere.exit_code, "a font that this computer lacks" in elsewhere.output) == (0, True)


def test_a_name_keeps_its_own_form_of_an_ideograph():
    variant, recent = "\ufa10", "\U00031350"  # composing gives U+585A; added in Unicode 15
    assert printable(f"e\u0301{variant}{recent}") == f"é{variant}{recent}"


@pytest.mark.parametrize(("text", "index"), [("骨", 2), ("骨の", 0), ("骨삼", 1)])
def test_a_collection_gives_the_font_of_the_names_own_script(tmp_path, system, text, index):
    collection = TTCollection()
    for region in ("JP", "KR", "SC"):
        collection.fonts.append(TTFont(write_font(tmp_path / f"{region}.ttf", "骨の삼", f"Tiny {region}")))
    collection.save(tmp_path / "tiny.ttc")
    system.append(tmp_path / "tiny.ttc")
    assert [face.index for face in fonts.fallback_faces(text, tmp_path)] == [index]


def test_a_font_whose_licence_forbids_embedding_is_not_used(tmp_path, system):
    system.append(write_font(tmp_path / "locked.ttf", "华", embeddable=False))
    with pytest.raises(InputError, match="U\\+534E"):
        fonts.fallback_faces("华", tmp_path)


def test_another_version_of_a_font_is_not_taken_for_it(tmp_path, system):
    system.append(write_font(tmp_path / "han.ttf", "华"))
    [face] = fonts.fallback_faces("华", tmp_path)
    identity = face.identity
    assert fonts.installed([identity]) == [face]
    write_font(tmp_path / "han.ttf", "华为")
    assert fonts.installed([identity]) is None
