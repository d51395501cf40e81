"""Whatever a user writes stays text, in every output."""

import csv
from xml.etree import ElementTree

import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reports.exports.table import csv_of
from reports.text import printable
from tests.support.certificates import Page, missing, pdf_pages, recorded, report
from tests.support.files import bembench

HOSTILE = "=1+1 <i>&amp;</script></style>{{7*7}}{%x%}{0} #panic() $x$ *b* @r \\n [red]\"' Żółć"


def every_field(text):
    """Each field's text ends in a name of its own."""
    equipment = ("manufacturer", "model", "serial", "description", "firmware", "condition")
    parts = {
        "equipment": equipment,
        "lab": ("name", "address", "accreditation", "footer"),
        "customer": ("name", "address"),
        "report": ("number", "site", "environment", "tester", "test_signal"),
    }
    plan = {part: {key: f"{text}{part}-{key}" for key in keys} for part, keys in parts.items()}
    texts = [value for part in plan.values() for value in part.values()]
    plan["report"]["signatory"] = {"name": f"{text}signatory", "role": f"{text}role"}
    terms = {"range": ["2530 MHz", "2540 MHz"], "limit": "-30 dBm/MHz", "basis": "agreement"}
    plan["relaxations"] = [terms | {"reference": f"{text}reference"}]
    return plan, [*texts, f"{text}signatory", f"{text}role", f"{text}reference"]


def test_markup_templates_and_formulas_are_printed_as_typed(tmp_path, certified):
    plan, texts = every_field(HOSTILE)
    folder = report(recorded(tmp_path, **plan))
    assert not missing(folder, *texts)
    assert {tag for tag, _ in Page(folder).tags} <= {tag for tag, _ in Page(certified["pass"]).tags}
    suite = ElementTree.parse(folder / "junit.xml").find("testsuite")
    assert suite.get("name").startswith(f"{HOSTILE}equipment-manufacturer")
    assert bembench("verify", folder).exit_code == 0
    assert bembench("compare", folder, certified["pass"], "--csv", tmp_path / "both.csv").exit_code == 0
    with (tmp_path / "both.csv").open(encoding="utf-8-sig", newline="") as file:
        assert f"'{HOSTILE}equipment-model" in [cell for row in csv.reader(file) for cell in row]


@pytest.mark.parametrize("text", ["Ż" * 400, "Żółć gęślą " * 150], ids=["one word", "many words"])
def test_very_long_names_stay_whole_and_on_the_paper(tmp_path, text):
    plan, texts = every_field(text)
    folder = report(recorded(tmp_path, **plan))
    assert all("".join(one.split()) in Page(folder).text for one in texts)
    pages = pdf_pages(folder)
    assert "VERDICT✔PASS" in pages[0]
    assert "".join(pages).count("Ż") >= len(texts) * text.count("Ż")
    starts = []
    for page in pypdf.PdfReader(folder / "certificate.pdf").pages:
        page.extract_text(visitor_text=lambda shown, cm, *_: shown.strip() and starts.append(cm[4:]))
    assert all(0 <= x < 560 and 0 <= y < 842 for x, y in starts)
    assert max(x for x, _ in starts) > 400


def test_a_control_character_is_spelt_out(tmp_path):
    folder = report(recorded(tmp_path, customer={"name": "a\u202eb\x07"}))
    assert not missing(folder, "a[U+202E]b[U+0007]")


@given(st.text())
def test_any_text_makes_sound_xml_and_no_formula(text):
    element = ElementTree.Element("case", name=printable(text))
    assert ElementTree.fromstring(ElementTree.tostring(element)).get("name") == printable(text)
    cell = next(csv.reader(csv_of([[text, -1.5]]).decode("utf-8-sig").splitlines(keepends=True)))[0]
    assert not cell.lstrip().startswith(("=", "+", "-", "@"))
