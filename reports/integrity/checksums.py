"""The list of a folder's SHA-256 hashes, in the form that `sha256sum --check` reads."""

import hashlib
import re
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from bench.errors import InputError
from bench.record.record import JOURNAL, Record
from bench.record.storage import DAMAGED, inside
from reports.files import write_atomically

CHECKSUMS = "checksums.sha256"

_LINE = re.compile(r"([0-9a-f]{64}) [ *](.+)")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def hash_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def hashes_of(folder: Path, names: Iterable[str]) -> dict[str, str]:
    return {name: hash_of(inside(folder, name)) for name in names}


def evidence_files(record: Record) -> list[str]:
    """Every file that the result is computed from."""
    return sorted({JOURNAL, *record.header.inputs.values(), *record.tables})


def listing(hashes: Mapping[str, str]) -> bytes:
    return "".join(f"{hashes[name]}  {name}\n" for name in sorted(hashes)).encode()


def fingerprint(record: Record) -> str:
    """One hash for all the evidence. A certificate prints it, which ties paper to its record."""
    return digest(listing(hashes_of(record.folder, evidence_files(record))))


def read_checksums(folder: Path) -> dict[str, str]:
    """Empty for a folder that has no list."""
    file = inside(folder, CHECKSUMS)
    if not file.is_file():
        return {}
    hashes: dict[str, str] = {}
    for number, line in enumerate(file.read_bytes().decode(errors="replace").splitlines(), 1):
        found = _LINE.fullmatch(line)
        if not found or found[2] in hashes:
            raise InputError("is not understood", file=file, place=f"line {number}", remedy=DAMAGED)
        hashes[found[2]] = found[1]
    return hashes


def update_checksums(folder: Path, hashes: Mapping[str, str], removed: Collection[str] = ()) -> None:
    if hashes or removed:
        kept = {name: sha256 for name, sha256 in read_checksums(folder).items() if name not in removed}
        write_atomically(folder / CHECKSUMS, listing({**kept, **hashes}))
