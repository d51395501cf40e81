"""MSI/Planet patterns. Only the peak gain is used; the cuts show whether the file is whole."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bench.files.tables.data_file import EXPORT_AGAIN, DataFile
from bench.files.tables.dialect import starts_as_number
from bench.files.tables.points import ascending
from bench.messages import Finding, warning
from bench.rf.curve import AntennaData, Curve
from bench.units import FREQUENCY, GAIN, Dimension, parse_number

_MAX_LENGTH = 2_000_000
_CUTS = ("horizontal", "vertical")
_KEYWORD = re.compile(r"([a-z_]+)\s*(?:[(\[](\w+)[)\]])?[\s:=;,]*(.*)", re.IGNORECASE)
_BAND = re.compile(r"([\d.,]+)\s*(?:[a-z]*hz)?\s*-\s*([\d.,]+)\s*([a-z]*)", re.IGNORECASE)
_EVERYWHERE_HZ = Curve.constant(0).range_hz
_GREATEST_DBI = 70.0


@dataclass(frozen=True)
class _Pattern:
    frequency_hz: float
    gain_dbi: float
    findings: tuple[Finding, ...]


def is_msi(data_file: DataFile) -> bool:
    return data_file.starts_a_line(r'(horizontal|vertical)[ \t;,"]+\d+[ \t;,"]*$') or (
        data_file.path.suffix.lower() in (".msi", ".pln") and data_file.starts_a_line(r"gain\b")
    )


def read_patterns(documents: Sequence[DataFile]) -> AntennaData:
    """The gain is held flat outside the patterns' frequencies. Of several at one, the greatest counts."""
    patterns = [_pattern(data_file) for data_file in documents]
    frequency_hz, gain_dbi = ascending(
        *np.array([(pattern.frequency_hz, pattern.gain_dbi) for pattern in patterns]).T
    )
    gain = Curve(
        np.concatenate([_EVERYWHERE_HZ[:1], frequency_hz, _EVERYWHERE_HZ[1:]]),
        np.pad(gain_dbi, 1, mode="edge"),
        str(documents[0].path),
    )
    findings = tuple(finding for pattern in patterns for finding in pattern.findings)
    return AntennaData(gain, tuple(frequency_hz.tolist()), findings)


def _pattern(data_file: DataFile) -> _Pattern:
    keywords, cuts = _scan(data_file)
    for keyword, example in (("frequency", "FREQUENCY 2600"), ("gain", "GAIN 17 dBi")):
        if keyword not in keywords:
            raise data_file.error(f"there is no {keyword.upper()} line", f"Add one like '{example}'.")
    line, text = keywords["frequency"]
    band = _BAND.fullmatch(text)
    ends = [f"{band[1]} {band[3]}", f"{band[2]} {band[3]}"] if band else [text]
    frequency_hz = sum(_quantity(data_file, FREQUENCY, end, "MHz", line) for end in ends) / len(ends)
    if not 0 < frequency_hz < 1e12:
        raise data_file.error(f"'{text}' is not a frequency in MHz", "Write it like 'FREQUENCY 2600'.", line)
    line, text = keywords["gain"]
    in_plain_db = re.sub(r"\s*db$", "", text, flags=re.IGNORECASE)
    gain_dbi = _quantity(data_file, GAIN, in_plain_db, "dBd", line)
    if abs(gain_dbi) > _GREATEST_DBI:
        raise data_file.error(f"'{text}' is not the gain of an antenna", "Write it like 'GAIN 17 dBi'.", line)
    findings = []
    if not in_plain_db[-1].isalpha():
        findings.append(warning("file-gain-taken-as-dbd", file=data_file.path.name, gain=text))
    # Rows are decibels below the peak. Some tools negate them all, which is harmless.
    rows_db = [value for cut in cuts.values() for value in cut]
    if rows_db and min(rows_db) < -0.1 and max(rows_db) > 0.1:
        findings.append(warning("file-pattern-above-gain", file=data_file.path.name))
    return _Pattern(frequency_hz, gain_dbi, tuple(findings))


def _quantity(data_file: DataFile, dimension: Dimension, text: str, bare_unit: str, line: int) -> float:
    try:
        return dimension.parse(text if text.rstrip()[-1:].isalpha() else f"{text} {bare_unit}")
    except ValueError as error:
        raise data_file.error(str(error), "Correct the line.", line) from None


def _scan(data_file: DataFile) -> tuple[dict[str, tuple[int, str]], dict[str, list[float]]]:
    if len(data_file.text) > _MAX_LENGTH:
        raise data_file.error(
            f"the file has over {_MAX_LENGTH / 1e6:g} MB, the limit for its kind", EXPORT_AGAIN
        )
    keywords: dict[str, tuple[int, str]] = {}
    cuts: dict[str, list[float]] = {}
    cut = None
    for number, raw in enumerate(data_file.text.split("\n"), start=1):
        line = raw.replace('"', "").strip(" \t;,")[:500]
        if cut is not None and starts_as_number(line):
            cut.append(_attenuation_db(data_file, line, number))
        elif (found := _KEYWORD.fullmatch(line)) and found[3]:
            keyword = found[1].lower()
            if keyword in keywords and keyword in (*_CUTS, "gain", "frequency"):
                raise data_file.error(
                    f"{keyword.upper()} is given twice", "Keep one pattern in a file.", number
                )
            keywords[keyword] = number, f"{found[3]} {found[2] or ''}".strip()
            cut = cuts.setdefault(keyword, []) if keyword in _CUTS else None
    for name in _CUTS:
        if name not in cuts:
            raise data_file.error(f"there is no {name.upper()} cut, so the file is cut short", EXPORT_AGAIN)
        number, stated = keywords[name]
        if stated != str(len(cuts[name])):
            raise data_file.error(
                f"{name.upper()} states {stated} rows, but {len(cuts[name])} follow, "
                "so the file is cut short or damaged",
                EXPORT_AGAIN,
                number,
            )
    return keywords, cuts


def _attenuation_db(data_file: DataFile, line: str, number: int) -> float:
    cells = re.split(r",?[\s;]+", line)
    cells = line.split(",") if len(cells) == 1 else cells
    try:
        _, attenuation_db = (parse_number(cell.replace(",", ".")) for cell in cells)
    except ValueError:
        raise data_file.error(
            f"'{line[:60]}' is not an angle and an attenuation", EXPORT_AGAIN, number
        ) from None
    return attenuation_db
