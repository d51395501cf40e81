"""Who tested what for whom. These parts of a plan are printed, never judged."""

from bench.files.fields import Date, FileModel
from bench.inputs.figures import Vswr


class Equipment(FileModel):
    manufacturer: str
    model: str
    serial: str
    description: str | None = None
    firmware: str | None = None
    condition: str | None = None
    received: Date | None = None
    vswr: Vswr | None = None


class Customer(FileModel):
    name: str
    address: str | None = None


class Lab(FileModel):
    name: str
    address: str | None = None
    accreditation: str | None = None
    logo: str | None = None
    footer: str | None = None


class Signatory(FileModel):
    name: str
    role: str | None = None


class Photograph(FileModel):
    file: str
    caption: str | None = None


class Report(FileModel):
    number: str | None = None
    language: str = "en"
    site: str | None = None
    tested: Date | None = None  # for saved traces; a live run knows its own date
    environment: str | None = None
    test_signal: str | None = None
    tester: str | None = None
    signatory: Signatory | None = None
    photographs: tuple[Photograph, ...] = ()
