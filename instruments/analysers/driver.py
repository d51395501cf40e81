"""Take one sweep, and hand it over only if nothing casts doubt on it."""

import time
from dataclasses import dataclass

import numpy as np

from bench.errors import BenchFault
from bench.rf.trace import Detector, Envelope, Floats, Trace, TraceSettings
from instruments.analysers import checks
from instruments.analysers.commands import Flags
from instruments.analysers.setup import AnalyserSetup, Request
from instruments.roles import SweepRequest, ZeroSpanRequest
from instruments.scpi.instrument import OPERATION_COMPLETE, POWER_ON
from instruments.scpi.setting import parse_number

_ATTEMPTS_WHEN_TOO_FAST = 4


@dataclass(frozen=True)
class _Capture:
    level_dbm: Floats
    replies: dict[str, str]  # read back after the sweep
    overloaded: bool


class ScpiAnalyser(AnalyserSetup):
    """A maker's class gives its table, and overrides `_run` and `_flags` where it differs."""

    def sweep(self, request: SweepRequest) -> Trace:
        self.link.note_call("sweep", request)
        capture = self._capture(request)
        commands, replies = self._commands, capture.replies
        rbw_hz = float(replies[commands.rbw])
        settings = TraceSettings(
            rbw_hz=rbw_hz,
            detector=Detector.RMS,
            stated_noise_bandwidth_hz=commands.noise_bandwidth_ratio * rbw_hz,
            vbw_hz=parse_number(replies[commands.vbw]),
            sweep_time_s=float(replies["SWE:TIME"]),
            attenuation_db=float(replies[commands.attenuation]),
            preamp=bool(request.preamp and self._has_preamp),
            reference_level_dbm=float(replies[commands.reference_level]),
            gate=request.gate,
        )
        frequency_hz = np.linspace(float(replies["FREQ:STAR"]), float(replies["FREQ:STOP"]), request.points)
        return Trace(frequency_hz, capture.level_dbm, settings, capture.overloaded)

    def zero_span(self, request: ZeroSpanRequest) -> Envelope:
        self.link.note_call("zero_span", request)
        capture = self._capture(request)
        time_s = np.linspace(0.0, float(capture.replies["SWE:TIME"]), request.points)
        return Envelope(time_s, capture.level_dbm, capture.overloaded)

    def rehearse(self, request: Request) -> None:
        self.link.note_call("rehearse", request)
        self._confirm(self._set_up(request, request.sweep_time_s))

    def _run(self, allowed_s: float, sweep_time_s: float) -> bool:
        """Start one sweep and wait. False if it had not ended in the time allowed."""
        self._write("*CLS", "INIT:IMM", "*OPC")

        def ended() -> bool:
            events = int(self._ask_number("*ESR?"))
            if events & POWER_ON:
                raise self.link.spoil("was restarted during a sweep")
            return bool(events & OPERATION_COMPLETE)

        return self.link.poll(ended, allowed_s)

    def _flags(self) -> Flags:
        return Flags()

    def _registers(self, *queries: str) -> list[int]:
        replies = self._ask(*queries)
        return [int(self._number(reply, query)) for reply, query in zip(replies, queries, strict=True)]

    def _capture(self, request: Request) -> _Capture:
        if wish := checks.unmet_by(self._limits, request):
            raise BenchFault(
                f"{self.link.name} ({self.identity.model}) cannot {wish}. "
                "Change the plan, or use another analyser."
            )
        least_time_s = request.sweep_time_s
        for _ in range(_ATTEMPTS_WHEN_TOO_FAST):
            settings = self._set_up(request, least_time_s)
            sweep_time_s = float(self._groups["time"][0].value)
            self._sweep_once(request, sweep_time_s)
            flags = self._flags()
            if flags.too_fast:
                self._confirm(settings)
                least_time_s = 2 * sweep_time_s
                continue
            level_dbm = self._fetch(request.points)
            replies = self._confirm(settings)  # after the fetch, so that it vouches for the data
            errors = self._errors()
            if errors and not flags.overloaded:  # some makes queue an overload as an error too
                raise self.link.spoil(f"reported {'; '.join(errors[:4])} during a sweep")
            return _Capture(level_dbm, replies, flags.overloaded)
        raise BenchFault(
            f"{self.link.name} calls even a sweep of {sweep_time_s:g} s too fast. "
            "Align it, or have it serviced."
        )

    def _sweep_once(self, request: Request, sweep_time_s: float) -> None:
        gate = request.gate if isinstance(request, SweepRequest) else None
        needs_trigger = request.triggered if isinstance(request, ZeroSpanRequest) else gate is not None
        # After each gate the oscillator settles, and may miss the next trigger.
        expected_s = 2 * sweep_time_s * gate.period_s / gate.length_s if gate else sweep_time_s
        allowed_s = self._allow_s(expected_s) + 2 * self.link.connection.timeout_s  # it may align itself
        started_s = time.monotonic()
        if not self._run(allowed_s, sweep_time_s):
            cause = (
                "no external trigger seems to arrive. Connect the frame trigger, and check its level"
                if needs_trigger
                else f"it should have taken {sweep_time_s:.3g} s, unless it was set to await a trigger"
            )
            raise self.link.spoil(f"did not end a sweep in {allowed_s:.3g} s: {cause}")
        if self._takes_real_time and time.monotonic() - started_s < 0.8 * sweep_time_s - 0.05:
            raise self.link.spoil(f"ended a sweep of {sweep_time_s:.3g} s early, so part of the trace is old")

    def _fetch(self, points: int) -> Floats:
        query, trace_format = f":{self._commands.trace_query}", self._commands.trace_format
        try:
            if trace_format == "text":
                level_dbm = checks.levels_from_text(self.link.query(query))
            else:
                level_dbm = checks.levels_from_block(self.link.query_block(query, 4 * points), trace_format)
            checks.check_levels(level_dbm, points)
        except ValueError as error:
            raise self.link.spoil(f"sent a trace that cannot be right: {error}") from error
        return level_dbm
