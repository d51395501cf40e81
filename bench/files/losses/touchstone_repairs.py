"""Mend what scikit-rf would misread or refuse in a Touchstone file. Each function names one such fault.

The result is version 2 text, in which scikit-rf does not take a descending sweep for noise data.
"""

import math
import re
from itertools import accumulate

from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, spelling
from bench.files.tables.dialect import Dialect, starts_as_number
from bench.files.tables.rows import check_size

ENDING = re.compile(r"\.[syzgh](\d{1,2})p", re.IGNORECASE)

_MAX_LENGTH = 100_000_000
_MAX_PORTS = 64
_OPTIONS = (("ghz", "hz", "khz", "mhz"), ("s", "y", "z", "g", "h"), ("ma", "db", "ri"))  # defaults first
_NOISE_ROW = 5
_NUMBER = re.compile(r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf(inity)?)", re.IGNORECASE)

Row = tuple[int, list[str]]  # its line, and its numbers as they are written
Header = dict[str, str]  # what follows each keyword, and '#'


def _with_plain_numbers(data_file: DataFile, line: str, number: int) -> Row:
    """It knows no decimal commas, and no separator but the space."""
    cells = line.replace(";", " ").replace(", ", " ").split()
    if len(cells) == 1 and line.count(",") > 1:
        cells = Dialect().split(line)
    cells = [cell.strip().replace(",", ".") for cell in cells]
    if not (cells and all(map(_NUMBER.fullmatch, cells))):
        raise data_file.error(f"'{line[:60]}' is not a row of numbers", "Start a comment with '!'.", number)
    return number, cells


def header_and_rows(data_file: DataFile) -> tuple[Header, list[Row]]:
    """It takes a title, an information block or an unknown keyword for data."""
    if len(data_file.text) > _MAX_LENGTH:
        problem = f"the file has over {_MAX_LENGTH / 1e6:g} MB, the limit for its kind"
        raise data_file.error(problem, "Save fewer points.")
    header: Header = {}
    rows, keyword = [], ""
    for number, raw in enumerate(data_file.text.split("\n"), start=1):
        line = raw.partition("!")[0].strip()
        if line.startswith("["):
            name, _, rest = line.partition("]")
            header[keyword := spelling(name)] = rest.strip().lower()
        elif line.startswith("#"):
            header.setdefault("#", line[1:].lower())
        elif keyword == "reference":
            header[keyword] += f" {line}"
        elif keyword in ("begininformation", "noisedata", "end"):
            continue
        elif line and ("#" in header or starts_as_number(line)):
            rows.append(_with_plain_numbers(data_file, line, number))
    if "#" not in header:
        remedy = "Add one like '# MHz S DB R 50'."
        raise data_file.error("there is no option line, so the units are unknown", remedy)
    if not rows:
        raise data_file.error("the file has no data", EXPORT_AGAIN)
    check_size(data_file.path, len(rows))
    return header, rows


def _options_in_order(data_file: DataFile, words: list[str]) -> tuple[list[str], list[str]]:
    """It needs the unit, the parameter and the form in that order. Also returns the impedances."""
    ohms = [word.replace(",", ".") for word in words if starts_as_number(word)]
    given = [[word for word in words if word in choices] for choices in _OPTIONS]
    if max(map(len, given)) > 1 or sum(map(len, given)) + len(ohms) + words.count("r") < len(words):
        problem = f"the option line '# {' '.join(words)[:60]}' is not understood"
        raise data_file.error(problem, "Write it like '# MHz S DB R 50'.")
    return [[*found, *choices][0] for found, choices in zip(given, _OPTIONS, strict=True)], ohms or ["50"]


def port_count(data_file: DataFile, header: Header, rows: list[Row]) -> int:
    """It needs an ending like .s2p."""
    # A frequency and whole pairs make an odd count, and a line that carries on has an even one.
    second = next((at for at, (_, cells) in enumerate(rows) if at and len(cells) % 2), len(rows))
    of_the_rows = math.isqrt(sum(len(cells) for _, cells in rows[:second]) // 2)
    ending = ENDING.fullmatch(data_file.path.suffix)
    count = header.get("numberofports") or (ending[1] if ending else str(of_the_rows))
    if not (re.fullmatch("[0-9]{1,9}", count) and 1 <= int(count) <= _MAX_PORTS):
        problem = f"a network of {count[:20]} ports cannot be read"
        raise data_file.error(problem, f"Save 2 to {_MAX_PORTS} ports.")
    return int(count)


def _without_noise(rows: list[Row]) -> list[Row]:
    """In version 1, a two-port's noise data follows with no keyword, and starts at a lower frequency."""
    end = max((at + 1 for at, (_, cells) in enumerate(rows) if len(cells) != _NOISE_ROW), default=0)
    frequencies = [float(cells[0]) for _, cells in rows[:end] if len(cells) % 2]
    return (
        rows[:end] if frequencies and end < len(rows) and float(rows[end][1][0]) <= frequencies[-1] else rows
    )


def _require_whole_frequencies(data_file: DataFile, rows: list[Row], length: int, version_1: bool) -> None:
    """It would read three rows of a one-port as one row of a two-port."""
    for (number, cells), end in zip(rows, accumulate(len(cells) for _, cells in rows), strict=True):
        before = (end - len(cells)) % length
        splits_a_pair = version_1 and before and len(cells) % 2
        if splits_a_pair or before + len(cells) > length or (number == rows[-1][0] and end % length):
            problem = (
                f"each frequency of this network needs {length} numbers, and these rows do not have them"
            )
            raise data_file.error(f"{problem}, so the file is cut short or misnamed", EXPORT_AGAIN, number)


def repaired(data_file: DataFile, header: Header, rows: list[Row], count: int) -> tuple[str, list[float]]:
    """The text for scikit-rf, and the reference impedance of each of `count` ports."""
    options, option_ohms = _options_in_order(data_file, header["#"].split())
    version_1 = not header.get("version", "").startswith("2")
    matrix, order = header.get("matrixformat", "full"), header.get("twoportdataorder", "21_12")
    ohms = header.get("reference", "").split() or option_ohms
    # It goes on, with no word, after each of these.
    if "mixedmodeorder" in header:
        raise data_file.error("the parameters are mixed-mode", "Save single-ended S-parameters.")
    if matrix not in ("full", "upper", "lower") or order not in ("12_21", "21_12"):
        raise data_file.error("[Matrix Format] or [Two-Port Data Order] is not understood", EXPORT_AGAIN)
    if len(ohms) not in (1, count) or not all(_NUMBER.fullmatch(word) and word[0].isdigit() for word in ohms):
        raise data_file.error(
            "the reference impedances are not understood", "Give one, or one for each port."
        )
    ohms *= count // len(ohms)
    rows = _without_noise(rows) if count == 2 else rows
    pairs = count**2 if matrix == "full" else count * (count + 1) // 2
    _require_whole_frequencies(data_file, rows, 1 + 2 * pairs, version_1)
    stated = header.get("numberoffrequencies")
    lines = [
        "[Version] 2.0",
        f"# {' '.join(options)} R 50",
        f"[Number of Ports] {count}",
        *([f"[Number of Frequencies] {stated}"] if stated else []),
        # It transposes a triangular two-port before it has filled the other triangle.
        f"[Two-Port Data Order] {order if matrix == 'full' else '12_21'}",
        # Version 1 has Y, Z, G and H divided by the reference already. It undoes that rightly only for Z.
        f"[Reference] {' '.join(['1'] * count if version_1 and options[1] != 's' else ohms)}",
        f"[Matrix Format] {matrix}",
        "[Network Data]",
        *(" ".join(cells) for _, cells in rows),
    ]
    return "\n".join(lines), [float(word) for word in ohms]
