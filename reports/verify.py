"""Is a record, or a certificate by itself, as it was issued? Nothing in either is run."""

import os
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from bench.errors import InputError
from bench.evaluation.evaluate import evaluate
from bench.evaluation.result import Result
from bench.evaluation.summary import RESULT
from bench.files.text import read_bytes
from bench.record.reader import open_record
from bench.record.record import JOURNAL, Record
from bench.record.storage import inside
from bench.units import format_frequency
from reports.certificate import signing
from reports.certificate.pdf_file import PdfFile
from reports.certificate.renderings import translations
from reports.certificate.sources import FONTS, HTML, PDF, TYPST, renderer
from reports.integrity import consistency
from reports.integrity.archive import MOST_BYTES, unpack
from reports.integrity.checksums import CHECKSUMS, evidence_files, fingerprint, read_checksums
from reports.integrity.issued import EarlierResult, earlier_result
from reports.marks import caveats_of
from reports.register.issues import REGISTER, Issue, read_register
from reports.view.blocks import Document

_MOST_PROBLEMS = 10  # of one kind
_UNSIGNED = "Without a signature that is checked against --trust, this shows consistency and not origin."


@dataclass
class Verification:
    confirmed: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    worse_today: list[str] = field(default_factory=list)  # why today's method gives a worse verdict

    @property
    def intact(self) -> bool:
        return not self.problems

    def check(self, problems: Iterable[str], otherwise: str) -> None:
        found = list(problems)
        self.problems += [f"{problem}." for problem in found[:_MOST_PROBLEMS]]
        if len(found) > _MOST_PROBLEMS:
            self.problems.append(f"And {len(found) - _MOST_PROBLEMS} more like these.")
        if not found:
            self.confirmed.append(otherwise)

    @contextmanager
    def reading(self, folder: Path) -> Iterator[None]:
        """What was issued could be read, so what cannot be read has been altered."""
        try:
            yield
        except InputError as error:
            self.problems.append(str(error).replace(f"{folder}{os.sep}", "").replace(f"{folder}: ", ""))
        except (ArithmeticError, AssertionError, LookupError, StopIteration, TypeError, ValueError) as error:
            self.problems.append(f"The record holds something that no run writes ({error!r}).")


def _stated(result: Result) -> str:
    caveats = (f"({mark})" for mark in caveats_of(result))
    return " ".join([result.verdict.replace("_", " "), *caveats]).upper()


def _compare_methods(found: Verification, earlier: EarlierResult, result: Result) -> None:
    found.notes.append(
        f"The verdict as issued is {_stated(earlier.as_issued(result))}. It came from an earlier method, "
        "so its levels were not compared with today's."
    )
    found.notes += [f"Today's method assumes: {assumed}" for assumed in result.assumptions]
    if result.verdict.rank > earlier.verdict.rank:
        found.worse_today += [
            f"{format_frequency(judged.segment.start_hz)} to {format_frequency(judged.segment.stop_hz)} is "
            f"{judged.verdict.replace('_', ' ').upper()}. {judged.reason}"
            for judged in result.segments
            if judged.verdict and judged.verdict.rank > earlier.verdict.rank
        ] or ["No segment could be judged."]


def _check_record(found: Verification, folder: Path) -> tuple[Record, Result]:
    listed = read_checksums(folder)
    found.check(consistency.changed_files(folder), f"{len(listed)} files match their hashes.")
    record = open_record(folder)
    present = [name for name in (REGISTER, HTML, PDF, *translations(folder)) if inside(folder, name).exists()]
    if unlisted := [name for name in (*evidence_files(record), RESULT, *present) if name not in listed]:
        found.check(consistency.changed_files(folder, unlisted), "")
    own = record.setup.mask.own_file
    limits = f"the laboratory's own, from {own}" if own else f"those of {record.setup.mask.regulation.name}"
    found.check(consistency.changed_limits(record), f"The limits are {limits}.")
    result = evaluate(record)
    item = record.setup.plan.equipment
    found.check(
        consistency.changed_results(record, result),
        f"Every segment was recomputed from the raw traces. The verdict is {_stated(result)}.",
    )
    if earlier := earlier_result(record):
        _compare_methods(found, earlier, result)
    found.notes.append(f"Record {record.header.id} is of {item.model}, serial {item.serial}.")
    return record, result


def _document(record: Record, result: Result) -> tuple[Document, Issue]:
    from reports.view.document import document_of

    if not (issues := read_register(record.folder)):
        raise InputError(f"{REGISTER} is missing", remedy="")
    return document_of(record, result, issues[-1]), issues[-1]


def _why_not_compared(issue: Issue, *templates: str) -> str | None:
    if set(templates) & set(issue.own_templates):
        return "with the laboratory's own template"
    return None if issue.renderer == renderer() else "by another version of the software"


def _changed_pages(pdf: PdfFile, fresh: bytes) -> Iterator[str]:
    if pdf.data == fresh:
        return
    # A signature is appended, and leaves all before it as it was.
    if not (pdf.signed and pdf.data.startswith(fresh)):
        yield "The PDF is not the one that its record gives"
        return
    original = PdfFile.of(fresh)
    if (pdf.drawing, pdf.archives) != (original.drawing, original.archives):
        yield "The pages were changed after they were issued"


def _check_pages(found: Verification, pdf: PdfFile, record: Record, result: Result) -> None:
    from reports.certificate.fonts import installed
    from reports.certificate.pdf import render_pdf

    earlier = earlier_result(record)
    document, issue = _document(record, earlier.as_issued(result) if earlier else result)
    found.problems += signing.false_claims(pdf, issue)
    faces = installed(issue.system_fonts)
    lacking = "with a font that this computer lacks" if faces is None else None
    if how := _why_not_compared(issue, TYPST, FONTS) or lacking:
        found.check(
            (
                f"Page {number} does not bear its record's verdict and hash"
                for number in pdf.unstamped(document.view)
            ),
            "Every page of the PDF bears the record's verdict and hash.",
        )
        found.notes.append(
            f"The PDF was made {how}, so its pages were not compared with the record in full. "
            "Go by the recomputed verdict above."
        )
    else:
        fresh = render_pdf(document, pdf.archives[0], faces=faces)
        found.check(_changed_pages(pdf, fresh), "The PDF's pages are those that the record gives.")
    if pdf.annotated:
        found.notes.append("A comment or a visible signature lies over the pages, and was not checked.")


def _check_signature(found: Verification, pdf: PdfFile | None, roots: Sequence[Any]) -> None:
    if not (pdf and pdf.signed):
        if roots:
            found.problems.append("There is no signature to check against the trusted root.")
    elif not signing.is_available():
        found.notes.append("The PDF is signed. Install bembench with its extra [sign] to check that.")
    elif not (signature := signing.last_signature(pdf.data, roots)).sound:
        found.problems.append("The signature is broken, or the PDF was changed after it was signed.")
    elif signature.trusted:
        found.confirmed.append(f"The signature is under the trusted root. Signer: {signature.signer}")
    elif roots:
        found.problems.append(
            f"The signature is not under a trusted root, or has expired. It names: {signature.signer}"
        )
    else:
        found.notes.append(
            f"The PDF is signed with a key that anyone could have made. It names: {signature.signer}"
        )
    if not roots:
        found.notes.append(_UNSIGNED)


def _check_pdf(found: Verification, data: bytes, beside: Record | None = None) -> PdfFile | None:
    """`beside` is the record in whose folder the PDF lies."""
    pdf = None
    with tempfile.TemporaryDirectory() as name, found.reading(folder := Path(name)):
        pdf = PdfFile.of(data)
        if len(pdf.archives) != 1:
            raise InputError("The PDF has no record attached: bembench did not make it so", remedy="")
        unpack(pdf.archives[0], folder)
        # A folder's own record has been reported on, so of its copy only the problems are news.
        news = replace(found, confirmed=[], notes=[], worse_today=[]) if beside else found
        record, result = _check_record(news, folder)
        if beside and (fingerprint(record), read_register(folder)) != (
            fingerprint(beside),
            read_register(beside.folder),
        ):
            found.problems.append(f"{PDF} holds another record than its folder does.")
        _check_pages(found, pdf, record, result)
    return pdf


def _check_html(found: Verification, record: Record, result: Result) -> None:
    from reports.certificate.html import render_html

    document, issue = _document(record, result)
    if how := _why_not_compared(issue, HTML):
        found.notes.append(f"The HTML was made {how}, so it was checked by its hash alone.")
    else:
        same = inside(record.folder, HTML).read_bytes() == render_html(document)
        found.check(
            [] if same else ["The HTML is not the one that the record gives"],
            "The HTML is the one that the record gives.",
        )


def _check_folder(found: Verification, folder: Path) -> PdfFile | None:
    if not any((folder / name).exists() for name in (CHECKSUMS, RESULT)):
        begun = (folder / JOURNAL).exists()
        remedy = "Continue it with 'run --resume'." if begun else "Give a run's folder, or its PDF."
        raise InputError(
            "holds a run that has not finished" if begun else "is not a run's folder",
            file=folder,
            remedy=remedy,
        )
    with found.reading(folder):
        record, result = _check_record(found, folder)
        if beside := ", ".join(translations(folder)):
            found.notes.append(f"Checked by hash alone: {beside}. Give such a PDF to 'verify' by itself.")
        if inside(folder, HTML).is_file():
            _check_html(found, record, result)
        if inside(folder, PDF).is_file():
            return _check_pdf(found, read_bytes(folder / PDF, MOST_BYTES), record)
    return None


def verify(target: Path, trust: Sequence[Path] = ()) -> Verification:
    found, roots = Verification(), signing.load_roots(trust)
    if target.is_dir():
        pdf = _check_folder(found, target)
    else:
        data = read_bytes(target, MOST_BYTES)
        if b"%PDF-" not in data[:1024]:
            raise InputError("is not a PDF", file=target, remedy=f"Give a run's folder, or its {PDF}.")
        pdf = _check_pdf(found, data)
    _check_signature(found, pdf, roots)
    return found
