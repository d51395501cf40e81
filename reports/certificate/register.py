"""The certificates that were issued from one record. The file's keys are a stored format."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from bench.errors import InputError
from bench.record.record import Record
from bench.record.storage import DAMAGED, inside

REGISTER = "certificates.json"


@dataclass(frozen=True)
class Issue:
    number: str
    date: datetime.date
    replaces: str | None = None
    reason: str | None = None
    # These three describe the latest rendering.
    language: str = "en"
    own_templates: tuple[str, ...] = ()
    renderer: str = ""


@dataclass(frozen=True)
class Replacement:
    reason: str
    replaces: str | None = None
    number: str | None = None


def encode_register(issues: Sequence[Issue]) -> bytes:
    return TypeAdapter(list[Issue]).dump_json(list(issues), indent=2) + b"\n"


def read_register(folder: Path) -> list[Issue]:
    """Oldest first, and empty if none was issued."""
    file = inside(folder, REGISTER)
    try:
        return TypeAdapter(list[Issue]).validate_json(file.read_bytes()) if file.is_file() else []
    except ValidationError:
        raise InputError("is not understood", file=file, remedy=DAMAGED) from None


def _replacing(issues: Sequence[Issue], first: Issue, wanted: Replacement) -> Issue:
    replaces = (wanted.replaces or "").strip() or (issues[-1].number if issues else None)
    if replaces is None:
        problem = "no certificate was issued from this folder"
        raise InputError(problem, place="--reason", remedy="Name the one to replace with --replaces.")
    taken = {replaces, *(one.number for one in issues)}
    unused = (number for n in range(1, len(taken) + 2) if (number := f"{first.number}-R{n}") not in taken)
    number = (wanted.number or "").strip() or next(unused)
    if number in taken:
        problem = f"'{number}' is the number of an earlier certificate"
        raise InputError(problem, place="--number", remedy="Give the replacement a number of its own.")
    return replace(first, number=number, replaces=replaces, reason=wanted.reason.strip())


def next_issues(record: Record, replacement: Replacement | None) -> list[Issue]:
    """The register as it is to be, with the certificate to render last."""
    first = Issue(record.setup.plan.report.number or record.header.id, datetime.date.today())
    if not record.finished:
        if replacement:
            remedy = "Continue it with 'run --resume' first."
            raise InputError(
                "an unfinished run can replace no certificate", file=record.folder, remedy=remedy
            )
        return [replace(first, number=f"{first.number}-DRAFT")]
    issues = read_register(record.folder)
    return [*issues, _replacing(issues, first, replacement)] if replacement else issues or [first]
