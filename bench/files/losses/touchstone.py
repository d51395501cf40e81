"""Touchstone 1 and 2. scikit-rf does the arithmetic, on text that has been checked and made regular.

Left to itself it takes the port count from the file's name, needs the options in one order, and
takes the rows of a descending sweep for noise data.
"""

import io
import math
import re
import warnings
from dataclasses import dataclass, field

import numpy as np

from bench.files.tables.data_file import EXPORT_AGAIN, DataFile, spelling
from bench.files.tables.dialect import Dialect, starts_as_number
from bench.files.tables.points import curve_from
from bench.files.tables.rows import check_size
from bench.files.tables.table import in_hertz
from bench.messages import warning
from bench.rf.curve import Curve, LossData
from bench.rf.trace import Floats

_MAX_LENGTH = 100_000_000
_MAX_PORTS = 64
_OPTIONS = {
    "unit": ("ghz", "hz", "khz", "mhz"),
    "parameter": ("s", "y", "z", "g", "h"),
    "form": ("ma", "db", "ri"),
}
_ENDING = re.compile(r"\.[syzgh](\d{1,2})p", re.IGNORECASE)
_NOISE_ROW = 5
_NOT_MEASURED = 1e-10  # analysers fill the parameters that they skip with 0 or -200 dB


@dataclass
class _Network:
    options: list[str] | None = None
    keywords: dict[str, list[str]] = field(default_factory=dict)
    rows: list[tuple[int, list[float]]] = field(default_factory=list)


def is_touchstone(data_file: DataFile) -> bool:
    option = r"[ \t]+(?:[kmg]?hz|[syzgh]|db|ma|ri|r[ \t]+[\d.,]+)(?![^\s!])"
    return bool(_ENDING.fullmatch(data_file.path.suffix)) or data_file.starts_a_line(
        rf"\[version\][ \t]+2|#(?=.*\b(?:s|ma|ri|r)\b)(?:[ \t]*[kmg]?hz)?(?:{option})+[ \t]*(?:!|$)"
    )


def read_touchstone(data_file: DataFile, ports: tuple[int, int] | None) -> LossData:
    network = _scan(data_file)
    count = _port_count(data_file, network)
    if count == 1:
        raise data_file.error(
            "a one-port file holds a reflection and no loss", "Measure and save both ports."
        )
    if (ports is None and count > 2) or max(ports or (1, 2)) > count:
        raise data_file.error(
            f"the network has {count} ports" + (f", and no port {max(ports)}" if ports else ""),
            "Say which are the input and the output: 'ports: [1, 3]' in the bench file, or --ports 1,3.",
        )
    inlet, outlet = ports or (1, 2)
    ohms = _reference_ohms(data_file, network, count)
    frequency_hz, magnitudes = _magnitudes(data_file, _regular_text(data_file, network, ohms))

    def curve(to: int, source: int, sign: int) -> Curve | None:
        magnitude = magnitudes[:, to - 1, source - 1]
        if magnitude.max() <= _NOT_MEASURED * 1.001 or (to == source and (magnitude == 1).all()):
            return None
        return curve_from(data_file, frequency_hz, sign * 20 * np.log10(np.maximum(magnitude, _NOT_MEASURED)))

    loss = curve(outlet, inlet, -1)
    if loss is None:
        raise data_file.error(
            f"S{outlet}{inlet} is zero throughout, so it was not measured",
            "Measure it, or choose the direction that was measured with 'ports'.",
        )
    findings = [
        warning("file-impedance", ohms=port_ohms)
        for port_ohms in {ohms[inlet - 1], ohms[outlet - 1]}
        if port_ohms != 50
    ]
    return LossData(loss, curve(inlet, inlet, 1), curve(outlet, outlet, 1), tuple(findings))


def _scan(data_file: DataFile) -> _Network:
    if len(data_file.text) > _MAX_LENGTH:
        raise data_file.error(
            f"the file has over {_MAX_LENGTH / 1e6:g} MB, the limit for its kind", "Save fewer points."
        )
    network = _Network()
    keyword = "networkdata"
    for number, raw in enumerate(data_file.text.split("\n"), start=1):
        line = raw.partition("!")[0].strip()
        if line.startswith("["):
            name, _, rest = line.partition("]")
            keyword = spelling(name)
            network.keywords[keyword] = rest.split()
        elif line.startswith("#"):
            network.options = network.options or line[1:].lower().split() or ["s"]
        elif line and keyword == "reference":
            network.keywords[keyword] += line.split()
        elif keyword in ("begininformation", "noisedata", "end"):
            continue
        elif line and (network.options or starts_as_number(line)):  # a title may stand above the options
            network.rows.append((number, _numbers(data_file, line, number)))
    if network.options is None:
        raise data_file.error(
            "there is no option line, so the units are unknown", "Add one like '# MHz S DB R 50'."
        )
    if not network.rows:
        raise data_file.error("the file has no data", EXPORT_AGAIN)
    check_size(data_file.path, len(network.rows))
    return network


def _numbers(data_file: DataFile, line: str, number: int) -> list[float]:
    cells = line.replace(";", " ").replace(", ", " ").split()
    if len(cells) == 1 and line.count(",") > 1:
        cells = Dialect().split(line)
    try:
        # The format has no thousands separators, so a comma within a number is its decimal mark.
        values = [float(cell.replace(",", ".")) for cell in cells]
    except ValueError:
        values = []
    if not values or any(map(math.isnan, values)) or "_" in line:
        raise data_file.error(f"'{line[:60]}' is not a row of numbers", "Start a comment with '!'.", number)
    return values


def _stated(data_file: DataFile, network: _Network, keyword: str) -> int | None:
    if keyword not in network.keywords:
        return None
    value = "".join(network.keywords[keyword])
    if not re.fullmatch(r"[0-9]{1,9}", value):
        raise data_file.error(f"'{value[:20]}' after a keyword is not a count", EXPORT_AGAIN)
    return int(value)


def _port_count(data_file: DataFile, network: _Network) -> int:
    count = _stated(data_file, network, "numberofports")
    if count is None and (ending := _ENDING.fullmatch(data_file.path.suffix)):
        count = int(ending[1])
    if count is None:
        # A frequency and whole pairs make an odd count, and a line that carries on has an even one.
        lengths = [len(values) for _, values in network.rows]
        end = next((at for at, length in enumerate(lengths) if at and length % 2), len(lengths))
        count = math.isqrt(sum(lengths[:end]) // 2)
    if not 1 <= count <= _MAX_PORTS:
        raise data_file.error(f"a network of {count} ports cannot be read", f"Save 2 to {_MAX_PORTS} ports.")
    return count


def _records(data_file: DataFile, network: _Network, count: int, length: int) -> list[list[float]]:
    """All the numbers of each frequency, lowest frequency first."""
    records: list[list[float]] = []
    for at, (number, values) in enumerate(network.rows):
        carries_on = bool(records) and len(records[-1]) < length
        # Version 1 never splits a pair. Without this, three rows of one port would pass for one of two.
        split_pair = carries_on and len(values) % 2 == 1 and "version" not in network.keywords
        if carries_on:
            records[-1] += values
        elif count == 2 and records and values[0] <= records[-1][0] and _only_noise(network, at):
            break
        else:
            records.append(list(values))
        unfinished = at == len(network.rows) - 1 and len(records[-1]) < length
        if split_pair or unfinished or len(records[-1]) > length:
            raise data_file.error(
                f"a network of {count} ports has {length} numbers for each frequency, and these rows do not, "
                "so the file is cut short or misnamed",
                EXPORT_AGAIN,
                number,
            )
    stated = _stated(data_file, network, "numberoffrequencies")
    if stated not in (None, len(records)):
        raise data_file.error(
            f"the header states {stated} frequencies, but {len(records)} follow, "
            "so the file is cut short or edited",
            EXPORT_AGAIN,
        )
    return sorted(records)


def _only_noise(network: _Network, start: int) -> bool:
    return all(len(network.rows[at][1]) == _NOISE_ROW for at in range(start, len(network.rows)))


def _options(data_file: DataFile, words: list[str]) -> tuple[str, str, str, list[str]]:
    ohms = [word.replace(",", ".") for word in words if starts_as_number(word)]
    chosen = [[word for word in words if word in choices] for choices in _OPTIONS.values()]
    if any(len(given) > 1 for given in chosen) or sum(map(len, chosen)) + len(ohms) + words.count("r") < len(
        words
    ):
        raise data_file.error(
            f"the option line '# {' '.join(words)[:60]}' is not understood",
            "Write it like '# MHz S DB R 50'.",
        )
    unit, parameter, form = (
        given[0] if given else choices[0] for given, choices in zip(chosen, _OPTIONS.values(), strict=True)
    )
    return unit, parameter, form, ohms or ["50"]


def _reference_ohms(data_file: DataFile, network: _Network, count: int) -> list[float]:
    written = network.keywords.get("reference") or _options(data_file, network.options or [])[3]
    if len(written) not in (1, count) or not all(
        re.fullmatch(r"[0-9]+\.?[0-9]*(e[-+]?[0-9]+)?", word, re.IGNORECASE) for word in written
    ):
        raise data_file.error(
            "the reference impedances are not understood", "Give one, or one for each port."
        )
    return [float(word) for word in written] * (count // len(written))


def _regular_text(data_file: DataFile, network: _Network, ohms: list[float]) -> str:
    keywords, count = network.keywords, len(ohms)
    if "mixedmodeorder" in keywords:
        raise data_file.error("the parameters are mixed-mode", "Save single-ended S-parameters.")
    unit, parameter, form, _ = _options(data_file, network.options or [])
    matrix = "".join(keywords.get("matrixformat", ["full"])).lower()
    if matrix not in ("full", "upper", "lower"):
        raise data_file.error("[Matrix Format] is not Full, Upper or Lower", EXPORT_AGAIN)
    order = "".join(keywords.get("twoportdataorder", ["21_12"]))
    if order not in ("12_21", "21_12"):
        raise data_file.error("[Two-Port Data Order] is neither 12_21 nor 21_12", EXPORT_AGAIN)
    records = _records(
        data_file, network, count, 1 + (2 * count**2 if matrix == "full" else count * (count + 1))
    )
    if parameter != "s" and not "".join(keywords.get("version", [])).startswith("2"):
        # Version 1 has these divided by the reference already, as if that were one ohm.
        ohms = [1.0] * count
    return "\n".join(
        [
            "[Version] 2.0",
            f"# {unit} {parameter} {form} R 50",
            f"[Number of Ports] {count}",
            f"[Two-Port Data Order] {order if matrix == 'full' else '12_21'}",
            f"[Reference] {' '.join(map(repr, ohms))}",
            f"[Matrix Format] {matrix}",
            "[Network Data]",
            *(" ".join(map(repr, record)) for record in records),
        ]
    )


def _magnitudes(data_file: DataFile, text: str) -> tuple[Floats, Floats]:
    from skrf.io.touchstone import Touchstone  # never skrf.Network, which unpickles a file first

    stream = io.StringIO(text)
    stream.name = "network.ts"
    try:
        with warnings.catch_warnings(action="ignore"):
            frequency_hz, parameters = Touchstone(stream).get_sparameter_arrays()
            magnitudes = np.abs(parameters)
    except (ValueError, IndexError, ArithmeticError) as error:
        raise data_file.error(f"the network data cannot be read ({error})", EXPORT_AGAIN) from None
    if not np.isfinite(magnitudes).all():
        raise data_file.error("the network data holds values that are not finite", EXPORT_AGAIN)
    return in_hertz(frequency_hz / 1e6, 1e6), magnitudes
