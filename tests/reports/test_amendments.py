"""Correcting a printed detail without measuring again."""

import json

import pytest

from bench.record.reader import open_record
from bench.setup.setup import load_setup
from reports.register.amendments import AMENDABLE, amended, combined, printed
from reports.register.issues import Replacement, next_issues
from tests.support.certificates import issued, missing, pdf_pages, recorded, rehash, report
from tests.support.files import bembench, write_plan


def test_a_misspelt_manufacturer_is_corrected_in_a_replacement(passed):
    kept = {
        name: (passed / name).read_bytes() for name in ("inputs/plan.yaml", "journal.jsonl", "result.json")
    }
    report(passed, "--reason", "Misspelt", "--amend", "equipment.manufacturer = Exemple <Radio> = Co")
    notice = "Manufacturer: 'Exemple <Radio> = Co'. The record has 'Example Radio'."
    assert not missing(passed, "No. T-17-R1", "replaces no. T-17", "Exemple <Radio> = Co RRU-26", notice)
    assert "Therecordhas'ExampleRadio'" in pdf_pages(passed)[0]
    assert {name: (passed / name).read_bytes() for name in kept} == kept

    report(passed, "--reason", "No tester", "--amend", "report.tester=Test engineer", "--lang", "pl")
    assert not missing(
        passed, "Nr T-17-R2", "Exemple <Radio> = Co RRU-26", "„Test engineer”. W zapisie badania: brak"
    )
    assert [len(issue["amendments"]) for issue in issued(passed)] == [0, 1, 2]
    assert bembench("verify", passed).exit_code == 0


def test_an_amendment_before_the_first_certificate_replaces_nothing(tmp_path):
    amendments = {"equipment.manufacturer": "Exemple"}
    record = open_record(recorded(tmp_path, report={"number": "T-17"}))
    [issue] = next_issues(record, Replacement("Misspelt", amendments=amendments))
    assert (issue.number, issue.replaces, issue.amendments) == ("T-17", None, amendments)


@pytest.mark.parametrize(
    ("amendments", "complaint"),
    [
        *(
            ([f"{key}=7"], f"'{key}' cannot be amended")
            for key in (
                "equipment.serial",
                "equipment.model",
                "equipment.firmware",
                "antenna.gain",
                "report.tested",
            )
        ),
        (["equipment.manufacturer"], "is not a key and its text"),
        (["equipment.manufacturer= "], "cannot be empty"),
        (["equipment.manufacturer=Example Radio"], "already"),
        (["equipment.received=soon"], "equipment.received"),
        (["report.site=A", "report.site=B"], "given twice"),
    ],
)
def test_what_is_no_correction_of_a_printed_detail_is_refused(passed, amendments, complaint):
    done = bembench("report", passed, "--reason", "Typo", *(f"--amend={text}" for text in amendments))
    assert (done.exit_code, complaint in done.output, len(issued(passed))) == (2, True, 1)


def test_an_amendment_needs_its_reason(passed):
    assert "must give its reason" in bembench("report", passed, "--amend", "report.site=Hall 2").output


def test_every_amendable_key_reaches_a_plan_that_lacks_its_section(tmp_path):
    plan, texts = load_setup(write_plan(tmp_path)).plan, dict.fromkeys(AMENDABLE, "2026-01-05")
    assert {key: printed(amended(plan, texts), key) for key in AMENDABLE} == texts
    assert combined(plan, {"equipment.manufacturer": "X"}, {"equipment.manufacturer": "Example Radio"}) == {}


def test_a_register_cannot_amend_the_serial(passed):
    register = issued(passed)
    register[0]["amendments"] = {"equipment.serial": "0043"}
    (passed / "certificates.json").write_text(json.dumps(register))
    rehash(passed)
    for command, status in (("verify", 1), ("report", 2)):
        done = bembench(command, passed)
        assert (done.exit_code, "cannot be amended" in done.output) == (status, True)
