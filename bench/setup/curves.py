"""Turn the constants and files that a plan or bench file names into curves."""

from collections.abc import Iterator, Sequence

import numpy as np

from bench.inputs.bench_file import PathEntry
from bench.inputs.sources import Keys, Owner, Sources
from bench.messages import Finding, warning
from bench.ranges import Range
from bench.rf.curve import AntennaData, Curve, LossData
from bench.setup.path import Element, RfPath

# A vector network analyser's ripple can show this much gain on a short adapter.
_RIPPLE_DB = 0.05


def load_loss(
    loss: float | str, sources: Sources, owner: Owner, keys: Keys, ports: tuple[int, int] | None = None
) -> LossData:
    if not isinstance(loss, str):
        return LossData(Curve.constant(loss))
    from bench.files.losses import read_loss

    return read_loss(sources.locate(owner, loss, keys), ports=ports)


def load_gain(gain: Sequence[float | str], sources: Sources, owner: Owner, keys: Keys) -> AntennaData:
    names = [given for given in gain if isinstance(given, str)]
    if len(names) == len(gain):
        from bench.files.antennas import read_antenna

        return read_antenna([sources.locate(owner, name, keys) for name in names])
    if len(gain) > 1:
        raise sources.error(owner, keys, "a list of gains has no frequencies", "Give one gain, or files.")
    return AntennaData(Curve.constant(float(gain[0])))


def antenna_findings(antenna: AntennaData, band_hz: Range) -> Iterator[Finding]:
    yield from antenna.findings
    made_for_hz = antenna.pattern_frequencies_hz
    if made_for_hz and not any(band_hz[0] <= pattern_hz <= band_hz[1] for pattern_hz in made_for_hz):
        nearest_hz = min(made_for_hz, key=lambda pattern_hz: abs(pattern_hz - sum(band_hz) / 2))
        yield warning("pattern-other-band", pattern_hz=nearest_hz, start_hz=band_hz[0], stop_hz=band_hz[1])


def gain_findings(name: str, loss: Curve, band_hz: Range) -> Iterator[Finding]:
    """A warning where a passive part shows gain, which is most often a sign error."""
    knots_hz = np.clip(loss.knots(*band_hz), *loss.range_hz)
    least_db = float(loss.at(knots_hz).min())
    if least_db < -_RIPPLE_DB:
        yield warning("gain-not-loss", name=name, gain_db=-least_db)


def load_path(name: str, entry: PathEntry, sources: Sources, band_hz: Range) -> RfPath:
    elements, findings = [], list[Finding]()
    for index, element in enumerate(entry.elements):
        keys: Keys = ("paths", name, "elements", index, "loss")
        data = load_loss(element.loss, sources, "bench", keys, element.ports)
        elements.append(Element(element, data, RfPath.range_of(entry)))
        findings += data.findings
        if not element.amplifier:
            findings += gain_findings(element.name, data.loss, band_hz)
    range_curve, keys = None, ("paths", name, "radiated")
    if entry.radiated and entry.radiated.antenna:
        antenna = load_gain(entry.radiated.antenna.gain, sources, "bench", (*keys, "antenna", "gain"))
        range_curve = antenna.gain
        findings += antenna_findings(antenna, band_hz)
    elif entry.radiated and entry.radiated.range_loss is not None:
        range_curve = load_loss(entry.radiated.range_loss, sources, "bench", (*keys, "range_loss")).loss
        findings += gain_findings("range_loss", range_curve, band_hz)
    return RfPath(name, entry, tuple(elements), range_curve, tuple(findings))
