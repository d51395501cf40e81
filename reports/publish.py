"""Everything that is written from a finished evaluation."""

from pathlib import Path

from bench.evaluation.result import Result
from bench.evaluation.summary import RESULT, summarise, to_json
from bench.inputs.setup import Setup
from bench.record.record import Record
from reports.exports.junit import JUNIT, junit_xml
from reports.exports.table import SEGMENTS, segments_csv
from reports.files import write_atomically
from reports.integrity.checksums import SCPI_LOG, evidence_files, hashes_of, write_checksums


def check_plan(setup: Setup) -> None:
    """Refuse, before anything is measured, a plan whose certificate could not be printed."""
    for path in setup.pictures.values():
        path.stat()


def publish(record: Record, result: Result, *, certificate: bool = True) -> list[Path]:
    folder, summary = record.folder, summarise(record, result)
    written = write_atomically(folder / RESULT, to_json(summary).encode())
    write_atomically(folder / JUNIT, junit_xml(record, result))
    write_atomically(folder / SEGMENTS, segments_csv(summary))
    log = [SCPI_LOG] if (folder / SCPI_LOG).is_file() else []
    write_checksums(folder, hashes_of(folder, [*evidence_files(record), *log, RESULT, JUNIT, SEGMENTS]))
    return [written]
