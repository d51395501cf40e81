"""Put a record's certificate in its folder, and keep whatever stood there before."""

from dataclasses import replace
from pathlib import Path

from bench.errors import InputError
from bench.evaluation.result import Result
from bench.evaluation.summary import RESULT, summarise, to_json
from bench.record.record import Record
from reports.certificate.earlier import keep_earlier
from reports.certificate.html import render_html
from reports.certificate.pdf import render_pdf
from reports.certificate.register import REGISTER, Replacement, encode_register, next_issues
from reports.certificate.sources import HTML, PDF, TYPST, own_templates, renderer
from reports.files import write_atomically
from reports.integrity.archive import pack
from reports.integrity.checksums import CHECKSUMS, digest, update_checksums
from reports.integrity.signing import Signer
from reports.rollback import rolled_back_on_failure
from reports.view.blocks import View
from reports.view.document import document_of
from reports.wording import Wording


def _require_stamp(pdf: bytes, view: View, template: Path) -> None:
    from reports.integrity.pdf_file import PdfFile

    for number in PdfFile.of(pdf).unstamped(view):
        problem = f"it takes the verdict's stamp off page {number}"
        raise InputError(
            problem, file=template, remedy="Leave the page's foreground alone, or put 'stamp' in it."
        )


def issue_certificate(
    record: Record,
    result: Result,
    *,
    language: str | None = None,
    templates: Path | None = None,
    replacement: Replacement | None = None,
    signer: Signer | None = None,
) -> list[Path]:
    folder, issues = record.folder, next_issues(record, replacement)
    issues[-1] = replace(
        issues[-1],
        language=Wording.of(language or record.setup.plan.report.language).language,
        own_templates=own_templates(templates),
        renderer=renderer(),
    )
    document, register = document_of(record, result, issues[-1]), encode_register(issues)
    archive = pack(record, {RESULT: to_json(summarise(record, result)).encode(), REGISTER: register})
    pdf = render_pdf(document, archive, templates)
    if templates and TYPST in issues[-1].own_templates:
        _require_stamp(pdf, document.view, templates / TYPST)
    files = {PDF: signer(pdf) if signer else pdf, HTML: render_html(document, templates)}
    with rolled_back_on_failure(folder, [*files, REGISTER, CHECKSUMS]):
        keep_earlier(folder, files)
        # The PDF goes first, since a viewer that holds it open is the likeliest thing to stop this.
        paths = [write_atomically(folder / name, data) for name, data in files.items()]
        if record.finished:
            write_atomically(folder / REGISTER, register)
            update_checksums(
                folder, {name: digest(data) for name, data in (files | {REGISTER: register}).items()}
            )
    return paths
