"""What kind of data a file holds, told from its content."""

from pathlib import Path
from typing import Literal

from bench.files.antennas.msi import is_msi
from bench.files.antennas.tables import is_factor, is_gain
from bench.files.losses.tables import is_cable_file, names_a_loss, s_parameter
from bench.files.losses.touchstone import is_touchstone
from bench.files.recordings import is_recording
from bench.files.spheres.cst import is_cst
from bench.files.spheres.nec import is_nec
from bench.files.spheres.plain import has_angles
from bench.files.tables.document import Document
from bench.files.tables.fieldfox import fieldfox_tables, is_fieldfox
from bench.files.tables.table import Table, find_table
from bench.files.traces.formats import maker_format
from bench.files.traces.levels import is_power, unit_name
from bench.files.traces.plain import has_axis, level_columns

Kind = Literal["trace", "loss", "antenna", "sphere", "recording"]


def kind_of(path: Path) -> Kind:
    if is_recording(path):
        return "recording"
    document = Document.load(path)
    if is_touchstone(document) or is_cable_file(document):
        return "loss"
    if is_fieldfox(document):
        columns = [column for table in fieldfox_tables(document) for column in table.columns]
        return "loss" if any(map(s_parameter, columns)) else "trace"
    if maker_format(document):
        return "trace"
    if is_msi(document):
        return "antenna"
    if is_cst(document) or is_nec(document):
        return "sphere"
    table = find_table(document, lambda columns: has_angles(columns) or has_axis(columns))
    if table is None:
        raise document.error(
            "this is no export that is known, and no table of numbers under headings with units",
            "Head a table's columns like 'Frequency (Hz)' and 'Level (dBm)', 'Loss (dB)' or 'Gain (dBi)'; "
            "or theta_deg, phi_deg and eirp_dbm; or I and Q.",
        )
    return _kind_of_table(table)


def _kind_of_table(table: Table) -> Kind:
    if has_angles(table.columns):
        return "sphere"
    units = [unit_name(column.unit or "") for column in level_columns(table)]
    if any(map(is_power, units)):
        return "trace"
    if any(is_gain(column) or is_factor(column) for column in table.columns):
        return "antenna"
    if any(map(names_a_loss, table.columns)):
        return "loss"
    if any(unit != "dB" for unit in units):
        return "trace"
    raise table.document.error(
        f"the headings {table.headings} do not say whether this is a trace, a loss or a gain",
        "Head the values 'Level (dBm)', 'Loss (dB)' or 'Gain (dBi)'. With inspect, --as says which it is.",
        table.heading_line,
    )
