"""IQ recordings: SigMF, R&S iq.tar, NumPy, I,Q text and raw samples."""

import math
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from bench.errors import InputError
from bench.files.recordings.arrays import format_in_name, is_numpy, looks_like_floats, open_numpy, open_raw
from bench.files.recordings.iq_tar import is_tar, open_iq_tar
from bench.files.recordings.recording import COPY_AGAIN, Recording
from bench.files.recordings.sigmf_files import is_sigmf, open_sigmf
from bench.files.recordings.text_samples import has_iq_headings, open_text
from bench.files.text import is_text, read_head
from bench.units import FREQUENCY, format_frequency

__all__ = ["Recording", "RecordingSettings", "is_recording", "open_recording", "parse_sample_rate"]

_HEAD_BYTES = 65_536
_HIGHEST_HZ = 1e12
_SAME = 1e-6  # headers round, and so do people


@dataclass(frozen=True)
class RecordingSettings:
    """What a file does not say about itself. It may not contradict the file."""

    sample_rate_hz: float | None = None
    centre_hz: float | None = None
    bandwidth_hz: float | None = None  # over which the recorder is flat
    sample_format: str | None = None  # of a raw file


def parse_sample_rate(text: str) -> float:
    """Read '122.88 MHz', '122.88 Msps' or '122.88 MS/s'. Raises ValueError with the remedy."""
    return FREQUENCY.parse(re.sub(r"(sps|sa?/s)\s*$", "Hz", text, flags=re.IGNORECASE))


def is_recording(path: Path) -> bool:
    """Raw integers under a plain name, and text with no headings, cannot be recognised."""
    head = read_head(path, _HEAD_BYTES)
    if is_sigmf(path) or is_tar(head) or is_numpy(head):
        return True
    if is_text(head):
        return has_iq_headings(head)
    return not head.startswith(b"PK\x03\x04") and bool(format_in_name(path) or looks_like_floats(head))


@contextmanager
def open_recording(path: Path, given: RecordingSettings) -> Iterator[Recording]:
    with ExitStack() as open_files:
        try:
            recording = _open(path, given.sample_format, open_files)
        except OSError as error:
            problem = f"cannot be read ({error.strerror})"
            raise InputError(problem, file=path, remedy="Check the file, and the free disk space.") from None
        if not len(recording):
            raise recording.error("the recording has no samples", COPY_AGAIN)
        yield _completed(recording, given)


def _open(path: Path, sample_format: str | None, open_files: ExitStack) -> Recording:
    head = read_head(path, _HEAD_BYTES)
    if is_sigmf(path):
        return open_sigmf(path, open_files)
    stream = open_files.enter_context(path.open("rb"))
    if is_tar(head):
        return open_iq_tar(path, stream)
    if is_numpy(head):
        return open_numpy(path, stream)
    # Quiet unsigned bytes can pass for text, so a stated format counts unless there are headings.
    if is_text(head) and (has_iq_headings(head) or not (sample_format or format_in_name(path))):
        return open_text(path, stream, head, open_files)
    return open_raw(path, stream, head, sample_format)


def _completed(recording: Recording, given: RecordingSettings) -> Recording:
    def either(flag: str, stated_hz: float | None, given_hz: float | None) -> float | None:
        if any(hz is not None and not 1 <= hz < _HIGHEST_HZ for hz in (stated_hz, given_hz)):
            problem = f"the {flag[2:].replace('-', ' ')} is out of range"
            raise recording.error(problem, f"Correct it in the file, or in {flag}.")
        if stated_hz and given_hz and not math.isclose(stated_hz, given_hz, rel_tol=_SAME):
            raise recording.error(
                f"{flag} says {format_frequency(given_hz)}, but the file says {format_frequency(stated_hz)}",
                f"Leave out {flag}: it is only for files that do not state this.",
            )
        return stated_hz or given_hz

    return replace(
        recording,
        sample_rate_hz=either("--sample-rate", recording.sample_rate_hz, given.sample_rate_hz),
        centre_hz=either("--centre", recording.centre_hz, given.centre_hz),
        bandwidth_hz=either("--bandwidth", recording.bandwidth_hz, given.bandwidth_hz),
    )
