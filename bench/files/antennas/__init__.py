"""An antenna's gain, from pattern files or from a table. The format is told from the content."""

from collections.abc import Sequence
from pathlib import Path

from bench.errors import InputError
from bench.files.antennas.msi import is_msi, read_patterns
from bench.files.antennas.tables import read_gain_table
from bench.files.tables.data_file import DataFile
from bench.rf.curve import AntennaData

__all__ = ["read_antenna"]


def read_antenna(paths: Sequence[Path]) -> AntennaData:
    """One table, or a pattern file for each frequency."""
    if not paths:
        raise InputError("no antenna file is named", remedy="Give a gain or a file.")
    documents = [DataFile.load(path) for path in paths]
    table = next((data_file for data_file in documents if not is_msi(data_file)), None)
    if table is None:
        return read_patterns(documents)
    if len(documents) > 1:
        raise table.error(
            "this is not an MSI/Planet pattern, and only patterns can be listed together",
            "Give one table, or a pattern file for each frequency.",
        )
    return read_gain_table(table)
