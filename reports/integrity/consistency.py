"""Does a record's folder agree with itself? Each function gives what does not."""

import json
import math
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import yaml

from bench.errors import InputError
from bench.evaluation.result import Result
from bench.evaluation.summary import RESULT, summarise, to_json
from bench.masks.regulation import built_in
from bench.record.record import Record
from bench.record.storage import DAMAGED, inside
from reports.integrity.checksums import CHECKSUMS, digest, evidence_files, hash_of, read_checksums
from reports.integrity.issued import earlier_result, stored_summary

# Every version of a built-in limits file that a release has had.
RELEASED_LIMITS = Path(__file__).with_name("released-limits.yaml")

_ARITHMETIC = 1e-6  # two machines may differ by this much
_PROSE = ("reason", "text")  # a later release may word these anew; their codes are compared
_OF_THE_RECORD = ("record", "simulated", "complete", "equipment", "regulation", "quantity", "decision_rule")


def changed_files(folder: Path, only: Collection[str] | None = None) -> Iterator[str]:
    """With `only`, each of those names must be listed, and no other is looked at."""
    listed = read_checksums(folder)
    for name in listed if only is None else only:
        path = inside(folder, name)
        if name not in listed:
            yield f"{name} is not listed in {CHECKSUMS}"
        elif not path.is_file():
            yield f"{name} is missing"
        elif hash_of(path) != listed[name]:
            yield f"{name} does not match its hash"


def limits_hash(file: Path) -> str:
    return digest(file.read_bytes().replace(b"\r\n", b"\n"))


def changed_limits(record: Record) -> Iterator[str]:
    """A record that names a built-in edition must hold that edition."""
    name = record.setup.plan.regulation
    if ours := built_in(name):
        released = yaml.load(RELEASED_LIMITS.read_bytes(), yaml.BaseLoader)[ours.name]
        if limits_hash(record.setup.sources.used[f"plan:{name}"]) not in released:
            yield f"the record's copy of the limits of {name} is not one that this or an earlier bembench had"


def _differences(stored: Any, fresh: Any, place: str) -> Iterator[str]:
    if isinstance(stored, dict) and isinstance(fresh, dict):
        for key in stored | fresh:
            if key not in _PROSE:
                yield from _differences(stored.get(key), fresh.get(key), f"{place} {key}")
    elif isinstance(stored, list) and isinstance(fresh, list):
        if len(stored) != len(fresh):
            yield f"{place} has {len(stored)} entries, and the traces give {len(fresh)}"
        else:
            for number, pair in enumerate(zip(stored, fresh, strict=True), 1):
                yield from _differences(*pair, f"{place} {number}")
    elif stored != fresh:
        numbers = isinstance(stored, float) and isinstance(fresh, float)
        if not (numbers and math.isclose(stored, fresh, rel_tol=1e-12, abs_tol=_ARITHMETIC)):
            yield f"{place} is {json.dumps(stored):.60}, and the traces give {json.dumps(fresh):.60}"


def changed_results(record: Record, result: Result) -> Iterator[str]:
    """Of a result from an earlier method, only what no method can change is compared."""
    stored, fresh = stored_summary(record), json.loads(to_json(summarise(record, result)))
    if stored is None:
        yield f"{RESULT} cannot be read"
        return
    if earlier := earlier_result(record):
        stored, fresh = ({key: summary.get(key) for key in _OF_THE_RECORD} for summary in (stored, fresh))
        if not earlier.follows_from_its_segments:
            yield f"{RESULT}: its verdict is not that of its worst segment"
    yield from _differences(stored, fresh, f"{RESULT}:")


def require_unaltered(record: Record) -> None:
    """Nothing is made from changed evidence, since that would give it new hashes."""
    # The hashes are written before the result, so a result without them has lost them.
    hashed = any(inside(record.folder, name).exists() for name in (CHECKSUMS, RESULT))
    for change in (
        *(changed_files(record.folder, evidence_files(record)) if hashed else ()),
        *changed_limits(record),
    ):
        raise InputError(f"the record has been altered: {change}", file=record.folder, remedy=DAMAGED)
