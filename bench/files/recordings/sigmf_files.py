"""SigMF: a pair of .sigmf-meta and .sigmf-data, or a .sigmf archive. It has no absolute level."""

import hashlib
import json
import os
import warnings
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from bench.errors import InputError
from bench.files.recordings.recording import COPY_AGAIN, Layout, Recording, require_one_complex_channel
from bench.files.text import read_text

_MAX_METADATA_BYTES = 50_000_000


def is_sigmf(path: Path) -> bool:
    """The standard fixes these endings."""
    return any(suffix.lower().startswith(".sigmf") for suffix in path.suffixes[-2:])


def open_sigmf(path: Path, open_files: ExitStack) -> Recording:
    if path.suffix.lower() not in (".sigmf", ".sigmf-meta", ".sigmf-data"):
        remedy = "Unpack it if it is compressed, and name one .sigmf or .sigmf-meta file."
        raise InputError("this is not a single, uncompressed SigMF recording", file=path, remedy=remedy)
    try:
        with warnings.catch_warnings(record=True) as raised:
            warnings.simplefilter("always")
            recording = _recording(path, open_files)
    except InputError:
        raise
    except Exception as error:  # the library raises whatever a malformed field leads to
        problem = f"this is not a readable SigMF recording ({str(error).partition(chr(10))[0][:200]})"
        raise InputError(problem, file=path, remedy=COPY_AGAIN) from None
    if any(str(caught.message).startswith("Data source") for caught in raised):
        raise recording.error("the samples end before the metadata says, so they are cut short", COPY_AGAIN)
    return recording


def _load(path: Path) -> tuple[Any, tuple[Path, ...]]:
    from sigmf import sigmffile

    if path.suffix.lower() == ".sigmf":
        return sigmffile.fromarchive(path, skip_checksum=True), (path,)
    described = path if path.suffix.lower() == ".sigmf-meta" else path.with_suffix(".sigmf-meta")
    metadata = json.loads(read_text(described, max_bytes=_MAX_METADATA_BYTES))
    data = sigmffile.get_dataset_filename_from_metadata(described.with_suffix(".sigmf-meta"), metadata)
    if data is None:
        remedy = f"Put {described.stem}.sigmf-data in the same folder."
        raise InputError("the file of samples is missing", file=path, remedy=remedy)
    return sigmffile.SigMFFile(metadata, data, skip_checksum=True), (described, Path(data))


def _recording(path: Path, open_files: ExitStack) -> Recording:
    from sigmf.sigmffile import dtype_info

    loaded, files = _load(path)
    stated, captures = loaded.get_global_info(), loaded.get_captures()
    numbers = dtype_info(stated["core:datatype"])
    require_one_complex_channel(path, stated.get("core:num_channels", 1), numbers["is_complex"])
    centres_hz = {float(capture["core:frequency"]) for capture in captures if "core:frequency" in capture}
    if len(centres_hz) > 1 or any(capture.get("core:header_bytes") for capture in captures[1:]):
        problem = "the captures have different centre frequencies, or headers between them"
        raise InputError(problem, file=path, remedy="Save each capture as a recording of its own.")
    starts = sorted({int(capture["core:sample_start"]) for capture in captures})
    if starts and starts[0] >= (offset := int(stated.get("core:offset", 0))):
        starts = [start - offset for start in starts]
    stream = open_files.enter_context(files[-1].open("rb"))
    layout = Layout(stream, numbers["component_dtype"], loaded.sample_count, loaded.data_offset)
    if starts and starts[-1] > layout.count:
        raise InputError("the samples end before the last capture starts", file=path, remedy=COPY_AGAIN)
    if (checksum := stated.get("core:sha512")) and checksum.lower() != _sha512(layout, len(files) == 1):
        raise InputError("the samples do not match their checksum", file=path, remedy=COPY_AGAIN)
    return Recording(
        path,
        f"SigMF, {stated['core:datatype']}",
        layout,
        files,
        sample_rate_hz=float(stated["core:sample_rate"]) if "core:sample_rate" in stated else None,
        centre_hz=next(iter(centres_hz), 0.0) or None,  # baseband files write zero
        restarts=tuple(start for start in starts if 0 < start < layout.count),
        instrument=str(stated.get("core:hw", "")) or None,
    )


def _sha512(layout: Layout, in_archive: bool) -> str:
    """Of the whole file of samples, which in an archive is only a part."""
    digest = hashlib.sha512()
    left = (
        2 * layout.count * layout.number_type.itemsize if in_archive else layout.stream.seek(0, os.SEEK_END)
    )
    layout.stream.seek(layout.offset_bytes if in_archive else 0)
    while piece := layout.stream.read(min(left, 1 << 22)):
        digest.update(piece)
        left -= len(piece)
    return digest.hexdigest()
