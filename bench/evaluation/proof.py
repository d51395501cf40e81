"""What a trace can prove. One that can read low cannot pass, and one that can read high cannot fail."""

from dataclasses import dataclass

from bench.messages import Message, message
from bench.rf.trace import Averaging, Detector, TraceSettings

_LEAST_AVERAGES = 10
_LEAST_SAMPLES_PER_WINDOW = 100
_SAME = 1.001

_READS_LOW = (Detector.NEGATIVE_PEAK, Detector.VOLTAGE_AVERAGE, Detector.LOG_AVERAGE)
_AVERAGES_LOW = (Averaging.LOG, Averaging.VOLTAGE, Averaging.MIN_HOLD, Averaging.UNKNOWN)


@dataclass(frozen=True)
class Proof:
    """Each field is the reason why the trace cannot give that verdict, or None if it can."""

    no_pass: Message | None = None
    no_fail: Message | None = None

    @classmethod
    def nothing(cls, reason: Message) -> "Proof":
        return cls(reason, reason)

    def __and__(self, other: "Proof") -> "Proof":
        return Proof(self.no_pass or other.no_pass, self.no_fail or other.no_fail)


def _of_detection(settings: TraceSettings, window_hz: float) -> Proof:
    detector, averaging = settings.detector, settings.averaging
    if detector == Detector.UNKNOWN:
        return Proof.nothing(message("detector-unknown"))
    proof = Proof()
    if detector in _READS_LOW:
        proof &= Proof(no_pass=message("reads-low", setting=detector.value))
    if averaging in _AVERAGES_LOW:
        proof &= Proof(no_pass=message("reads-low", setting=averaging.value))
    if settings.vbw_hz and settings.vbw_hz * _SAME < settings.rbw_hz:
        proof &= Proof(no_pass=message("video-narrow", vbw_hz=settings.vbw_hz, rbw_hz=settings.rbw_hz))
    if detector == Detector.PEAK or averaging == Averaging.MAX_HOLD:
        proof &= Proof(no_fail=message("reads-high"))
    if detector == Detector.SAMPLE and averaging in (Averaging.NONE, Averaging.POWER):
        count = (settings.average_count or 0) if averaging == Averaging.POWER else 1
        needed = max(_LEAST_AVERAGES, _LEAST_SAMPLES_PER_WINDOW * min(1.0, settings.rbw_hz / window_hz))
        if count < needed:
            proof &= Proof.nothing(message("too-few-averages", count=round(needed)))
    return proof


def proof_of(settings: TraceSettings, window_hz: float) -> Proof:
    proof = _of_detection(settings, window_hz)
    if settings.rbw_hz > _SAME * window_hz:
        proof &= Proof(no_fail=message("rbw-wide", rbw_hz=settings.rbw_hz, most_hz=window_hz / 3))
    return proof
