"""An IQ recording as its file states it. The samples stay on the disk and are read in pieces."""

from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from bench.errors import InputError
from bench.messages import Finding

Samples = NDArray[np.complex64]

COPY_AGAIN = "Copy or record it again."


@dataclass(frozen=True)
class Layout:
    """Where the numbers are. Integers are read as parts of their full scale."""

    stream: IO[bytes]
    number_type: np.dtype[Any]  # of I or of Q
    count: int  # of samples, each a pair of numbers
    offset_bytes: int = 0
    polar: bool = False  # magnitude and phase, not I and Q
    q_after_i: bool = False  # all of I comes first, then all of Q

    @property
    def full_scale(self) -> float:
        return 1.0 if self.number_type.kind == "f" else 2.0 ** (8 * self.number_type.itemsize - 1)

    def numbers(self, first: int, count: int) -> NDArray[np.float32]:
        size = self.number_type.itemsize
        self.stream.seek(self.offset_bytes + first * size)
        stored = np.frombuffer(self.stream.read(count * size), self.number_type)
        if self.number_type.kind == "f":
            with np.errstate(over="ignore", invalid="ignore"):
                return stored.astype(np.float32, copy=False)
        numbers = stored.astype(np.float32)
        if self.number_type.kind == "u":
            numbers -= (2 * self.full_scale - 1) / 2
        numbers /= self.full_scale
        return numbers


@dataclass(frozen=True, eq=False)
class Recording:
    """None is 'not stated'."""

    path: Path
    format: str
    layout: Layout
    files: tuple[Path, ...]  # all that it is made of
    sample_rate_hz: float | None = None
    centre_hz: float | None = None
    bandwidth_hz: float | None = None  # over which the recorder is flat
    full_scale_mw: float | None = None  # the power of a sample whose magnitude is read as 1
    restarts: tuple[int, ...] = ()  # samples that need not follow the one before in time
    instrument: str | None = None
    findings: tuple[Finding, ...] = ()

    def __len__(self) -> int:
        return self.layout.count

    def read(self, start: int, stop: int) -> Samples:
        layout, count = self.layout, min(stop, len(self)) - start
        if layout.q_after_i:
            parts = [layout.numbers(first, count) for first in (start, len(self) + start)]
            numbers = np.column_stack(parts).ravel()
        else:
            numbers = layout.numbers(2 * start, 2 * count)
        if len(numbers) != 2 * count:
            raise self.error("the file became shorter while it was read", "Wait for the recorder to finish.")
        if layout.polar:
            with np.errstate(invalid="ignore"):
                return np.asarray(numbers[0::2] * np.exp(1j * numbers[1::2]), np.complex64)
        return numbers.view(np.complex64)

    def error(self, problem: str, remedy: str) -> InputError:
        return InputError(problem, remedy=remedy, file=self.path)


def require_bytes(path: Path, stated: int, found: int) -> None:
    if stated != found:
        raise InputError(
            f"the header calls for {stated} bytes of samples, but there are {found}, so the file is "
            + ("cut short" if found < stated else "damaged"),
            file=path,
            remedy=COPY_AGAIN,
        )


def require_one_complex_channel(path: Path, channels: float, is_complex: bool) -> None:
    if channels != 1:
        problem = f"the recording has {channels:g} channels"
        raise InputError(problem, file=path, remedy="Save each channel as a recording of its own.")
    if not is_complex:
        raise InputError("the samples are real, not I and Q", file=path, remedy="Save complex samples.")
