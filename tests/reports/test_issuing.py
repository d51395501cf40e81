"""Rendering again, replacements, and a lab's own templates."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest

from reports.certificate import fonts
from tests.support.certificates import Page, issued, missing, pdf_pages, provisional_limits, recorded, report
from tests.support.files import bembench


def contents(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_rendering_again_gives_the_same_bytes_anywhere(passed, tmp_path):
    before = contents(passed)
    for file in passed.glob("certificate.*"):
        file.unlink()
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\nfont.size: 30\n")
    elsewhere = os.environ | {"TZ": "Pacific/Kiritimati", "PYTHONHASHSEED": "7", "LC_ALL": "C"}
    subprocess.run(
        [sys.executable, "-m", "procedures.cli", "report", passed], cwd=tmp_path, env=elsewhere, check=True
    )
    assert contents(passed) == before


def test_no_rendering_is_ever_lost(passed):
    english = (passed / "certificate.pdf").read_bytes()
    polish = (report(passed, "--lang", "pl") / "certificate.pdf").read_bytes()
    assert (report(passed) / "certificate.pdf").read_bytes() == english
    report(passed, "--lang", "pl")
    assert [file.read_bytes() for file in sorted(passed.glob("earlier/*.pdf"))] == [english, polish]
    assert bembench("verify", passed).exit_code == 0


def test_a_replacement_has_its_own_number_and_names_the_original_and_the_reason(passed):
    report(passed, "--reason", "Wrong <address>")
    assert not missing(passed, "No. T-17-R1", "replaces no. T-17. Reason: Wrong <address>")
    report(passed, "--reason", "Again", "--number", "T-99")
    assert not missing(report(passed), "No. T-99", "replaces no. T-17-R1. Reason: Again")
    assert [one["number"] for one in issued(passed)] == ["T-17", "T-17-R1", "T-99"]
    assert bembench("verify", passed / "earlier" / "001-certificate.pdf").exit_code == 0


def test_a_new_record_can_replace_another_folders_certificate(tmp_path):
    folder = recorded(tmp_path, report={"number": "T-17"})
    assert "--replaces" in bembench("report", folder, "--reason", "New gain").output
    assert not missing(
        report(folder, "--reason", "New gain", "--replaces", "T-17"), "T-17-R1", "replaces no. T-17."
    )


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--number", "T-18"], "must give its reason"),
        (["--reason", " "], "must give its reason"),
        (["--reason", "Typo", "--number", "T-17"], "number of an earlier certificate"),
        (["--lang", "de"], "Use one of: en, pl"),
        (["--template", "nowhere"], "holds no template"),
    ],
)
def test_a_refusal_changes_nothing(passed, options, complaint):
    before, done = contents(passed), bembench("report", passed, *options)
    assert (done.exit_code, complaint in done.output, contents(passed)) == (2, True, before)


def with_templates(tmp_path, **texts):
    (tmp_path / "ours").mkdir()
    for suffix, text in texts.items():
        (tmp_path / "ours" / f"certificate.{suffix}").write_text(text, "utf-16")
    return "--template", tmp_path / "ours"


def test_a_lab_can_replace_one_block(failed, tmp_path):
    html = (
        '{% extends "bembench/certificate.html" %}{% block letterhead %}Łódź {{ view.number }}{% endblock %}'
    )
    typ = '#import "/bembench/certificate.typ": certificate\n'
    typ += "#certificate(letterhead: view => [Łódź #view.number])"
    report(failed, *with_templates(tmp_path, html=html, typ=typ))
    assert missing(failed, "Łódź T-17", "Table 3", "1 Example Street") == ["1 Example Street"]
    done = bembench("verify", failed)
    assert (done.exit_code, "laboratory's own template" in done.output) == (0, True)


def test_a_whole_template_cannot_leave_out_the_verdict_or_the_marks(tmp_path):
    folder = recorded(tmp_path, [(2535e6, -30)], regulation=provisional_limits(tmp_path))
    report(folder, *with_templates(tmp_path, html="<p>All is well", typ="All is well #pagebreak() Truly"))
    shown = [Page(folder).text, *pdf_pages(folder)]
    assert ["FAIL·PROVISIONAL" in text for text in shown] == [True] * 3
    assert not missing(folder, "All is well")


@pytest.mark.parametrize(
    ("suffix", "text", "complaint"),
    [
        ("html", "\n{{ view.nothing }}", "certificate.html, line 2: UndefinedError"),
        ("html", "\n\n{% block %}", "certificate.html, line 3: TemplateSyntaxError"),
        ("html", "{{ view.__class__.__mro__ }}", "certificate.html, line 1: SecurityError"),
        ("html", '{% include "../passed/result.json" %}', "certificate.html, line 1: TemplateNotFound"),
        ("html", '{% extends "certificate.html" %}', "extends itself"),
        ("typ", "\n#nothing", "certificate.typ, line 2: unknown variable: nothing"),
        ("typ", '#read("../passed/result.json")', "certificate.typ, line 1"),
        ("typ", "#set page(foreground: none)\nAll is well", "takes the verdict's stamp off page 1"),
    ],
)
def test_a_bad_template_is_named_with_its_line(passed, tmp_path, suffix, text, complaint):
    before, done = contents(passed), bembench("report", passed, *with_templates(tmp_path, **{suffix: text}))
    assert (done.exit_code, contents(passed)) == (2, before)
    assert complaint in done.output


def test_a_labs_font_supplies_a_letter_that_ours_lacks(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "system_font_files", list)
    folder = recorded(tmp_path, customer={"name": "\U0001d49c Radio"})
    assert "U+1D49C" in bembench("report", folder).output
    (tmp_path / "ours" / "fonts").mkdir(parents=True)
    shutil.copy(
        Path(matplotlib.get_data_path(), "fonts", "ttf", "STIXGeneralItalic.ttf"), tmp_path / "ours" / "fonts"
    )
    assert not missing(report(folder, "--template", tmp_path / "ours"), "\U0001d49c")
    assert bembench("verify", folder).exit_code == 0
