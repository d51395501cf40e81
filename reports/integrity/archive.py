"""The record as one ZIP file, for a PDF to carry."""

import io
import shutil
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from bench.errors import InputError
from bench.record.record import Record
from bench.record.storage import inside
from reports.integrity.checksums import CHECKSUMS, digest, evidence_files, listing

ARCHIVE = "record.zip"
MOST_BYTES = 2_000_000_000
_MOST_FILES = 200_000


def pack(record: Record, derived: Mapping[str, bytes]) -> bytes:
    """The same bytes every time. Unpacked, it is a record's folder that `verify` and `report` take."""
    buffer, hashes = io.BytesIO(), {}
    with zipfile.ZipFile(buffer, "w") as archive:

        def add(name: str, data: bytes) -> None:
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED, compresslevel=1)
            hashes[name] = digest(data)

        for name in evidence_files(record):
            add(name, inside(record.folder, name).read_bytes())
        for name, data in derived.items():
            add(name, data)
        add(CHECKSUMS, listing(hashes))
    return buffer.getvalue()


def unpack(data: bytes, folder: Path) -> None:
    """Only plain files are made, and only inside the folder."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            if len(entries) > _MOST_FILES or sum(entry.file_size for entry in entries) > MOST_BYTES:
                raise InputError(f"{ARCHIVE} is larger than any record", remedy="")
            for entry in entries:
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise zipfile.BadZipFile("unknown compression")  # the others can swell without bound
                path = inside(folder, entry.filename)
                if not entry.is_dir():
                    path.parent.mkdir(parents=True, exist_ok=True)
                    with archive.open(entry) as source, path.open("xb") as target:
                        shutil.copyfileobj(source, target)
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        ValueError,
        FileExistsError,
        NotADirectoryError,
    ) as error:
        raise InputError(f"{ARCHIVE} cannot be unpacked ({error})", remedy="") from None
