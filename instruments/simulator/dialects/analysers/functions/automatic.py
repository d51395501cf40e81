"""Automatic settings: the analyser looks at its input, and sets its level or its frequency to suit."""

import math

import numpy as np

from bench.rf.trace import GAUSSIAN_NOISE_BANDWIDTH, Detector
from instruments.simulator.dialects.analysers.analyser import Analyser
from instruments.simulator.dialects.analysers.shown_trace import ShownTrace
from instruments.simulator.physics.detection import Detection
from instruments.simulator.physics.sweep import Sweep
from instruments.simulator.physics.timing import SweepTiming
from instruments.simulator.scpi.errors import ScpiError

_CREST_DB = 10.0  # left above the mean power, for the peaks of a noise-like signal
_MIXER_DBM = -20.0
_PREAMP_DB = 20.0
_WEAKEST_DBM = -60.0
_LOWEST_TUNED_HZ = 10e6
_SURVEY_POINTS, _SURVEY_S = 1001, 1000.0  # each point is watched for long enough to hold any burst
_RBWS_IN_SURVEY = 200
_NARROWEST_SURVEY_HZ = 100e3
_RESOLVED_RBWS = 10
_EDGE_DB = 6.0
_SPAN_IN_WIDTHS = 5


def _input_dbm(analyser: Analyser) -> float:
    """The whole input, in view or not."""
    total_mw = sum(feed.total_mw for feed in analyser.feeds)
    return max(10 * math.log10(total_mw), _WEAKEST_DBM) if total_mw else _WEAKEST_DBM


def adjust_attenuation(analyser: Analyser) -> None:
    """The least that keeps the mixer linear, but never less than protects the input."""
    needed_db = _input_dbm(analyser) + _PREAMP_DB * analyser.settings["preamp"] - _MIXER_DBM
    analyser.set_attenuation(max(needed_db, analyser.model.protective_attenuation_db))


def adjust_level(analyser: Analyser) -> None:
    adjust_attenuation(analyser)
    analyser.set_reference(math.ceil(_input_dbm(analyser) + _CREST_DB) + analyser.reference_offset_db)


def _survey(analyser: Analyser, low_hz: float, high_hz: float) -> ShownTrace:
    rbw_hz, offset_hz = (high_hz - low_hz) / _RBWS_IN_SURVEY, analyser.frequency_offset_hz
    noise_bandwidth_hz = GAUSSIAN_NOISE_BANDWIDTH * rbw_hz
    timing = SweepTiming(analyser.world.clock_s, _SURVEY_S, _SURVEY_POINTS, None)
    detection = Detection(Detector.RMS, rbw_hz, timing.dwell_s)
    sweep = Sweep(
        low_hz - offset_hz, high_hz - offset_hz, noise_bandwidth_hz, analyser.front_end, detection, timing
    )
    levels_dbm = 10 * np.log10(sweep.read_mw(analyser.feeds, None))
    return ShownTrace(np.linspace(low_hz, high_hz, _SURVEY_POINTS), levels_dbm, noise_bandwidth_hz)


def _strongest_signal_hz(analyser: Analyser, low_hz: float, high_hz: float) -> tuple[float, float]:
    """Its centre and its width, from ever narrower sweeps round the highest point."""
    while True:
        survey = _survey(analyser, low_hz, high_hz)
        try:
            lower_hz, upper_hz = survey.edges_below(int(survey.levels_dbm.argmax()), _EDGE_DB)
        except ScpiError:
            raise ScpiError(-200, "no signal found") from None
        centre_hz, width_hz = (lower_hz + upper_hz) / 2, upper_hz - lower_hz
        if width_hz > _RESOLVED_RBWS * survey.noise_bandwidth_hz or high_hz - low_hz < _NARROWEST_SURVEY_HZ:
            return centre_hz, width_hz
        reach_hz = _SPAN_IN_WIDTHS * width_hz / 2
        low_hz, high_hz = max(centre_hz - reach_hz, 0), centre_hz + reach_hz


def adjust_frequency(analyser: Analyser) -> None:
    """Centre the strongest signal of the present range, or of the whole range in zero span."""
    settings = analyser.settings
    whole = (_LOWEST_TUNED_HZ, analyser.model.max_frequency_hz)
    low_hz, high_hz = (settings["start_hz"], settings["stop_hz"]) if analyser.span_hz else whole
    analyser.set_centre(_strongest_signal_hz(analyser, low_hz, high_hz)[0])


def auto_tune(analyser: Analyser) -> None:
    """Find the strongest signal anywhere, and fit the span and the level to it."""
    centre_hz, width_hz = _strongest_signal_hz(analyser, _LOWEST_TUNED_HZ, analyser.model.max_frequency_hz)
    analyser.set_span(max(_SPAN_IN_WIDTHS * width_hz, _NARROWEST_SURVEY_HZ))
    analyser.set_centre(centre_hz)
    adjust_level(analyser)
