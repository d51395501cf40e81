"""Touchstone 1 and 2, which scikit-rf reads."""

import io
import warnings

import numpy as np

from bench.files.losses.touchstone_repairs import ENDING, header_and_rows, port_count, repaired
from bench.files.tables.data_file import EXPORT_AGAIN, DataFile
from bench.files.tables.points import curve_from
from bench.files.tables.table import in_hertz
from bench.messages import warning
from bench.rf.curve import Curve, LossData
from bench.rf.trace import Floats

_NOT_MEASURED = 1e-10  # analysers fill the parameters that they skip with 0 or -200 dB


def is_touchstone(data_file: DataFile) -> bool:
    option = r"[ \t]+(?:[kmg]?hz|[syzgh]|db|ma|ri|r[ \t]+[\d.,]+)(?![^\s!])"
    return bool(ENDING.fullmatch(data_file.path.suffix)) or data_file.starts_a_line(
        rf"\[version\][ \t]+2|#(?=.*\b(?:s|ma|ri|r)\b)(?:[ \t]*[kmg]?hz)?(?:{option})+[ \t]*(?:!|$)"
    )


def read_touchstone(data_file: DataFile, ports: tuple[int, int] | None) -> LossData:
    header, rows = header_and_rows(data_file)
    count = port_count(data_file, header, rows)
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
    text, ohms = repaired(data_file, header, rows, count)
    frequency_hz, magnitudes = _magnitudes(data_file, text)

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


def _magnitudes(data_file: DataFile, text: str) -> tuple[Floats, Floats]:
    from skrf.io.touchstone import Touchstone  # never skrf.Network, which unpickles a file first

    stream = io.StringIO(text)
    stream.name = "network.ts"
    try:
        with warnings.catch_warnings(action="ignore"):
            network = Touchstone(stream)
            frequency_hz, parameters = network.get_sparameter_arrays()
            magnitudes = np.abs(parameters)
    except (ValueError, IndexError, ArithmeticError) as error:
        raise data_file.error(f"the network data cannot be read ({error})", EXPORT_AGAIN) from None
    if network.frequency_nb not in (None, len(frequency_hz)):
        raise data_file.error(
            f"the header states {network.frequency_nb} frequencies, but {len(frequency_hz)} follow, "
            "so the file is cut short or edited",
            EXPORT_AGAIN,
        )
    if not np.isfinite(magnitudes).all():
        raise data_file.error("the network data holds values that are not finite", EXPORT_AGAIN)
    return in_hertz(frequency_hz / 1e6, 1e6), magnitudes
