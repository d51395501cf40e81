"""Makers' words for detectors and trace modes. A word that is not here is never guessed at."""

from bench.files.tables.data_file import spelling
from bench.rf.trace import Averaging, Detector

AVERAGING_DETECTORS = {
    Averaging.POWER: Detector.RMS,
    Averaging.VOLTAGE: Detector.VOLTAGE_AVERAGE,
    Averaging.LOG: Detector.LOG_AVERAGE,
}

_AVERAGE = "average avg aver traceaverage averagelogrmsv"
_POWER_AVERAGE = "poweraverage poweravg averagevrms avgvrms vrms rms"
_LOG_AVERAGE = "logaverage averagelog avglog avgoflogs averageoflogs videoaverage videoavg"
_VOLTAGE_AVERAGE = "voltageaverage voltageavg"
_DETECTORS = {
    Detector.RMS: _POWER_AVERAGE,
    Detector.SAMPLE: "sample samp smp",
    Detector.PEAK: "peak pk pos positive pospeak positivepeak pluspeak maxpeak autopeak cisprpk cisprpeak",
    Detector.NEGATIVE_PEAK: "neg negative negpeak npeak negativepeak minuspeak minpeak",
    Detector.VOLTAGE_AVERAGE: _VOLTAGE_AVERAGE,
    Detector.LOG_AVERAGE: _LOG_AVERAGE,
    # 'RMS average' is a CISPR weighting, and not the RMS detector.
    Detector.UNKNOWN: "normal norm rosenfell plusminuspeak quasipeak qpeak qpk qpd qp cisprqpk emiaverage "
    "eaverage cispraverage cispravg cisprav caverage rmsaverage raverage crms",
}
_MODES = {
    Averaging.NONE: "clrwrite clearwrite write writ normal none off",
    Averaging.MAX_HOLD: "maxhold maxh maximumhold",
    Averaging.MIN_HOLD: "minhold minh minimumhold",
    Averaging.POWER: _POWER_AVERAGE,
    Averaging.VOLTAGE: _VOLTAGE_AVERAGE,
    Averaging.LOG: _LOG_AVERAGE,
}
_AVERAGE_TYPES = {
    Averaging.POWER: "power pwr powerrms pwrrms rms",
    Averaging.VOLTAGE: "voltage volt linear lin",
    Averaging.LOG: "log logarithmic logpower logpwr logpowervideo logpwrvideo video",
}


def is_plain_average(word: str) -> bool:
    return spelling(word) in _AVERAGE.split()


def average_type(word: str) -> Averaging:
    return next(
        (kind for kind, words in _AVERAGE_TYPES.items() if spelling(word) in words.split()), Averaging.UNKNOWN
    )


def detector_for(word: str, averages: Averaging) -> Detector | None:
    """`averages` is the scale on which a detector that is only called 'Average' works."""
    if is_plain_average(word):
        return AVERAGING_DETECTORS.get(averages, Detector.UNKNOWN)
    signs = word[: len(word) - len(word.lstrip("+-/ "))]  # '+Peak', '-Peak' and '+/-Peak' differ only here
    key = "plus" * ("+" in signs) + "minus" * ("-" in signs) + spelling(word)
    return next((detector for detector, words in _DETECTORS.items() if key in words.split()), None)


def averaging_for(mode: str, averages: Averaging) -> Averaging | None:
    """A frozen ('View') trace is unknown, because it may have been made in any mode."""
    if not spelling(mode):
        return None
    if is_plain_average(mode):
        return averages
    return next(
        (kind for kind, words in _MODES.items() if spelling(mode) in words.split()), Averaging.UNKNOWN
    )
