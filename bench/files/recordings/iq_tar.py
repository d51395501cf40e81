"""Rohde & Schwarz iq.tar: an archive of an XML header and the samples, which are in volts."""

import math
import tarfile
from pathlib import Path, PurePosixPath
from typing import BinaryIO
from xml.etree import ElementTree

import numpy as np

from bench.errors import InputError
from bench.files.recordings.recording import (
    COPY_AGAIN,
    Layout,
    Recording,
    require_bytes,
    require_one_complex_channel,
)
from bench.messages import warning

_NUMBER_TYPES = {"int8": "i1", "int16": "<i2", "int32": "<i4", "float32": "<f4", "float64": "<f8"}
_MAX_HEADER_BYTES = 20_000_000
_MW_PER_SQUARE_VOLT = 1000 / 50  # a sample's magnitude is the r.m.s. voltage of the radio signal


def is_tar(head: bytes) -> bool:
    return head[257:262] == b"ustar"


class _Header:
    def __init__(self, path: Path, root: ElementTree.Element) -> None:
        self._path = path
        # The instrument's own settings are written as <Key name="...">.
        self.texts = {
            element.get("name", "") if _tag(element) == "Key" else _tag(element): (element.text or "").strip()
            for element in reversed(list(root.iter()))
        }

    def number(self, name: str) -> float | None:
        if name not in self.texts:
            return None
        try:
            number = float(self.texts[name])
        except ValueError:
            number = math.nan
        if not abs(number) < 1e15:
            raise self.error(name, f"'{self.texts[name][:40]}' is not a usable number")
        return number

    def error(self, name: str, problem: str) -> InputError:
        return InputError(problem, file=self._path, place=name, remedy="Export the recording again.")


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def open_iq_tar(path: Path, stream: BinaryIO) -> Recording:
    header, members = _contents(path, stream)
    form = header.texts.get("Format", "").lower()
    if form not in ("complex", "polar", "real"):
        raise header.error("Format", "the format is missing or not known")
    require_one_complex_channel(path, header.number("NumberOfChannels") or 1, form != "real")
    type_name = header.texts.get("DataType", "").lower()
    if type_name not in _NUMBER_TYPES or (form == "polar" and "int" in type_name):
        raise header.error("DataType", "the type of number is missing or not known")
    if (data := members.get(header.texts.get("DataFilename", ""))) is None:
        raise header.error("DataFilename", "the archive does not hold the file of samples")
    count, number_type = int(header.number("Samples") or 0), np.dtype(_NUMBER_TYPES[type_name])
    require_bytes(path, 2 * count * number_type.itemsize, data.size)
    layout = Layout(stream, number_type, count, data.offset_data, polar=form == "polar")
    volts = header.number("ScalingFactor")
    if volts is not None and volts < 1e-30:
        raise header.error("ScalingFactor", "the scaling factor is not above zero")
    offsets_db = {
        name: header.number(name) for name in header.texts if "Offset" in name and name.endswith("[dB]")
    }
    return Recording(
        path,
        f"R&S iq.tar, {form} {type_name}",
        layout,
        (path,),
        sample_rate_hz=header.number("Clock"),
        centre_hz=header.number("CenterFrequency") or None,
        bandwidth_hz=header.number("Ch1_MeasBandwidth[Hz]") or None,
        full_scale_mw=(volts * layout.full_scale) ** 2 * _MW_PER_SQUARE_VOLT if volts else None,
        instrument=header.texts.get("Name") or None,
        findings=tuple(
            warning("iq-level-offset", setting=name, offset_db=offset_db)
            for name, offset_db in offsets_db.items()
            if offset_db
        ),
    )


def _contents(path: Path, stream: BinaryIO) -> tuple[_Header, dict[str, tarfile.TarInfo]]:
    """Nothing is unpacked: the samples are read where they lie in the archive."""
    try:
        stream.seek(0)
        with tarfile.open(fileobj=stream, mode="r:") as archive:
            members = {PurePosixPath(member.name).name: member for member in archive if member.isfile()}
        headers = [
            member for name, member in members.items() if name.lower().endswith(".xml") and name[0] != "."
        ]
        if len(headers) != 1 or headers[0].size > _MAX_HEADER_BYTES:
            remedy = "Unpack it, and name the file that is meant. A SigMF archive must end in .sigmf."
            raise InputError("this archive is not an R&S iq.tar recording", file=path, remedy=remedy)
        stream.seek(headers[0].offset_data)
        return _Header(path, ElementTree.fromstring(stream.read(headers[0].size))), members
    except (tarfile.TarError, ElementTree.ParseError, ValueError, LookupError) as error:
        problem = f"the archive is cut short or damaged ({error})"
        raise InputError(problem, file=path, remedy=COPY_AGAIN) from None
