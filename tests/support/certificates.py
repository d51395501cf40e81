"""Make certificates quickly, and read them as their recipients do."""

import hashlib
import html.parser
import io
import json
import zipfile

import pypdf

from procedures.api import SavedFile
from tests.support.files import bembench, judged, saved_trace

DETAILS = {
    "lab": {"name": "Example Labs", "address": "1 Example Street", "accreditation": "AB 000"},
    "customer": {"name": "Example Customer", "address": "2 Sample Road"},
    "report": {"number": "T-17", "signatory": {"name": "Head of laboratory"}},
}


def recorded(folder, tones=(), **plan):
    """A passing record of saved traces, unless its tones fail it. It has no certificate yet."""
    files = [
        saved_trace(folder, "band.csv", rbw_hz=100e3, tones=tones),
        *(saved_trace(folder, f"{edge}.csv", (edge - 2, edge + 2)) for edge in (2640, 2660)),
    ]
    return judged(folder, [SavedFile(files[0], 100e3, "rms"), *files[1:]], **plan).folder


def report(folder, *options):
    done = bembench("report", folder, *options)
    assert done.exit_code == 0, done.output
    return folder


def squeezed(text):
    return "".join(text.split())


def pdf_pages(folder):
    return [squeezed(page.extract_text()) for page in pypdf.PdfReader(folder / "certificate.pdf").pages]


class Page(html.parser.HTMLParser):
    """The tags of a folder's HTML certificate, and the text that a reader sees."""

    def __init__(self, folder):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed((folder / "certificate.html").read_text("utf-8"))
        self.text = squeezed(self.text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.cdata_elem not in ("script", "style"):
            self.text += data


def missing(folder, *texts):
    """Those of the texts that the HTML or the PDF does not show."""
    shown = Page(folder).text, "".join(pdf_pages(folder))
    return [text for text in texts if any(squeezed(text) not in one for one in shown)]


def rehash(folder):
    """What a careful forger does after each change."""
    names = [line.split("  ")[1] for line in (folder / "checksums.sha256").read_text("utf-8").splitlines()]
    lines = (f"{hashlib.sha256((folder / name).read_bytes()).hexdigest()}  {name}\n" for name in names)
    (folder / "checksums.sha256").write_text("".join(lines), "utf-8")


def replace_in(file, old, new):
    assert old in file.read_text("utf-8")
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")


def attached(pdf):
    with zipfile.ZipFile(io.BytesIO(pypdf.PdfReader(pdf).attachments["record.zip"][0])) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def reattach(pdf, files):
    """Put other files in the place of a PDF's record."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    writer = pypdf.PdfWriter(clone_from=pdf)
    del writer.root_object["/Names"]["/EmbeddedFiles"]
    writer.add_attachment("record.zip", buffer.getvalue())
    writer.write(pdf)


def issued(folder):
    return json.loads((folder / "certificates.json").read_text("utf-8"))
