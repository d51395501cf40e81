"""Put an analyser into the state that a request asks for, sending only what has changed."""

import math
from dataclasses import replace

from bench.errors import BenchFault, TransientFault
from instruments.analysers.checks import require_reach
from instruments.analysers.commands import Commands
from instruments.link import Link
from instruments.roles import AnalyserLimits, Identity, SweepRequest, ZeroSpanRequest
from instruments.scpi.instrument import ScpiInstrument
from instruments.scpi.setting import Setting

Request = SweepRequest | ZeroSpanRequest

_PRESET_S = 10.0
_FREQUENCY_TOLERANCE_HZ = 2.0
_SWEEP_TIME_ROUNDING = 0.99
_SHORTEST_FRAME_S = 1e-3


class AnalyserSetup(ScpiInstrument):
    def __init__(self, link: Link, identity: Identity, commands: Commands, limits: AnalyserLimits) -> None:
        super().__init__(link, identity)
        require_reach(link.name, identity, limits.max_frequency_hz)
        self._commands = commands
        self._limits = limits
        self._was_preset = False
        self._prepared = False
        self._has_preamp: bool | None = None  # known once it has been asked for
        self._forget()

    @property
    def limits(self) -> AnalyserLimits:
        lacks_preamp = self._has_preamp is False or self._commands.preamp in self._absent
        return replace(self._limits, has_preamp=not lacks_preamp)

    def make_safe(self) -> None:
        self.link.note_call("make_safe")
        self._insist(self._protect)

    def _forget(self) -> None:
        self._groups: dict[str, tuple[Setting, ...]] = {}  # as last sent and read back
        self._coupled_time_s: dict[tuple[object, ...], float] = {}

    def _protect_unchecked(self) -> None:
        """With no query that could go unanswered, and no compound message that one error would void."""
        commands = self._commands
        if commands.abort:
            self._write(commands.abort)
        # With no way to abort, a sweep that awaits a trigger is ended by letting it run.
        for setting in (
            self._most_attenuation,
            self._preamp(False),
            *(() if commands.abort else commands.free_run),
        ):
            self._write(setting.command)

    def _protect(self) -> None:
        self._groups = {}
        self._protect_unchecked()
        self._write("*CLS")
        self._apply([self._preamp(False), self._most_attenuation, Setting("INIT:CONT", False)])

    def _prepare(self) -> None:
        commands = self._commands
        self._prepared = False
        self._absent.clear()
        self._forget()
        self._protect_unchecked()  # a mode that was left on may not know these commands
        for setting in commands.select:
            self._write(setting.command)
            self._await_completion(_PRESET_S)
        if not self._was_preset:
            # A preset briefly takes attenuation out. On a reconnection the transmitter may be on.
            self._write(*commands.preset, self._most_attenuation.command)
            self._await_completion(_PRESET_S)
            self._was_preset = True
        self._protect()
        self._clear_left_overs()
        self._apply(commands.fixed)
        self._apply(commands.free_run)
        self._confirm([*commands.select, self._preamp(False), self._most_attenuation])
        self._prepared = True

    def _clear_left_overs(self) -> None:
        """For what a table of settings cannot express."""

    @property
    def _most_attenuation(self) -> Setting:
        return Setting(self._commands.attenuation, self._limits.attenuations_db[-1], tolerance=0.01)

    def _preamp(self, on: bool) -> Setting:
        return Setting(self._commands.preamp, on, optional=self.has_error_queue and not self._has_preamp)

    def _set_up(self, request: Request, least_time_s: float) -> list[Setting]:
        """Returns everything that must still hold when the sweep has ended."""
        if not self._prepared:
            raise BenchFault(f"{self.link.name} has not been prepared. Call prepare() first.")
        commands = self._commands
        if request.preamp and self._has_preamp is None:
            self._try_preamp(request.attenuation_db)
        known, self._groups = self._groups, {}  # nothing is known if this is cut short
        wanted = self._wanted_groups(request)
        if known.get("mode") != wanted["mode"]:
            known = {}
        changed = [name for name, group in wanted.items() if known.get(name) != group]
        unchanged = [setting for name in wanted if name not in changed for setting in wanted[name]]
        try:
            if changed:
                self._apply(self._in_safe_order(request, wanted, known))
            time_holds = set(changed) <= {"preamp", "level"}
            wanted["time"] = self._set_time(request, least_time_s, known.get("time") if time_holds else None)
        except BenchFault:
            if self.link.usable:  # a refusal that follows from someone else's change can be cured
                self._confirm([*commands.select, *commands.fixed, *unchanged])
            raise
        self._groups = wanted
        return [*commands.select, *commands.fixed, *(each for group in wanted.values() for each in group)]

    def _try_preamp(self, attenuation_db: float) -> None:
        """A unit without the option may well take the order to switch it off, and balk only at this one."""
        self._groups = {}
        self._apply([Setting(self._commands.attenuation, attenuation_db, tolerance=0.01)])
        if self._commands.preamp in self._absent:
            self._has_preamp = False
            return
        try:
            self._apply([Setting(self._commands.preamp, True)])
            self._has_preamp = True
        except TransientFault:
            raise
        except BenchFault:
            self._has_preamp = False

    def _wanted_groups(self, request: Request) -> dict[str, tuple[Setting, ...]]:
        """The settings of a group move each other, so they are sent together."""
        commands = self._commands
        mode: tuple[Setting, ...]
        frequency: tuple[Setting, ...]
        if isinstance(request, SweepRequest):
            mode = commands.swept
            frequency = (_frequency("FREQ:STAR", request.start_hz), _frequency("FREQ:STOP", request.stop_hz))
            trigger = commands.gated(request.gate) if commands.gated and request.gate else commands.free_run
        else:
            mode = (Setting("FREQ:SPAN", 0),)
            frequency = (_frequency("FREQ:CENT", request.centre_hz),)
            trigger = commands.triggered if request.triggered else commands.free_run
        return {
            "preamp": (self._preamp(bool(request.preamp and self._has_preamp)),),
            "level": (
                Setting(commands.attenuation, request.attenuation_db, tolerance=0.01),
                Setting(commands.reference_level, round(request.reference_level_dbm, 2), tolerance=0.051),
            ),
            "mode": mode,
            "frequency": frequency,
            "bandwidth": (
                Setting(commands.rbw, request.rbw_hz, tolerance=request.rbw_hz * 1e-3),
                # A narrow video filter averages the logarithm, and reads noise low.
                Setting(
                    commands.vbw,
                    min(10 * request.rbw_hz, commands.max_vbw_hz),
                    at_least=2.99 * request.rbw_hz,
                ),
            ),
            "points": (Setting(commands.points, request.points),) if commands.points else (),
            "trigger": trigger,
        }

    def _in_safe_order(
        self, request: Request, wanted: dict[str, tuple[Setting, ...]], known: dict[str, tuple[Setting, ...]]
    ) -> list[Setting]:
        changed = {name: group for name, group in wanted.items() if known.get(name) != group}
        ordered: list[Setting] = []
        preamp = changed.pop("preamp", ())
        if changed.pop("level", None) or preamp:
            attenuation, reference_level = wanted["level"]
            # The preamplifier goes off before the attenuator moves, and on after it.
            ordered = [attenuation, *preamp] if preamp and preamp[0].value else [*preamp, attenuation]
            ordered.append(reference_level)
        if "frequency" in changed and isinstance(request, SweepRequest):
            if request.stop_hz > self._present_stop_hz(known):  # start must never pass stop
                changed["frequency"] = changed["frequency"][::-1]
            if "mode" in changed:  # these are refused until zero span has been left
                changed["mode"] = changed.pop("mode")
        return ordered + [setting for group in changed.values() for setting in group]

    def _present_stop_hz(self, known: dict[str, tuple[Setting, ...]]) -> float:
        if "frequency" in known:
            return float(known["frequency"][1].value)
        self._write("FREQ:SPAN 1000000")  # not every make leaves zero span for a start or a stop
        return self._ask_number("FREQ:STOP?")

    def _set_time(
        self, request: Request, least_s: float, known: tuple[Setting, ...] | None
    ) -> tuple[Setting, ...]:
        time_s = _lengthened(
            least_s, max(self._needed_time_s(request), self._limits.min_sweep_time_s), request
        )
        if time_s > self._limits.max_sweep_time_s:
            raise self._refusal([f"this span and RBW need a sweep of {time_s:g} s"])
        if known and known[0].value == time_s:
            return known
        setting = Setting("SWE:TIME", time_s, at_least=_SWEEP_TIME_ROUNDING * time_s)
        taken_s = float(self._apply([setting])["SWE:TIME"])
        return (replace(setting, at_least=None, tolerance=0.0, value=taken_s),)

    def _needed_time_s(self, request: Request) -> float:
        """The instrument's own coupled time, in which its filters settle. A faster sweep reads low."""
        if isinstance(request, ZeroSpanRequest):
            return 0.0
        key = (round(request.stop_hz - request.start_hz), request.rbw_hz, request.points, request.gate)
        if key not in self._coupled_time_s:
            self._write("SWE:TIME:AUTO ON")
            self._coupled_time_s[key] = self._ask_number("SWE:TIME?")
        return self._coupled_time_s[key]


def _frequency(header: str, frequency_hz: float) -> Setting:
    return Setting(header, frequency_hz, tolerance=_FREQUENCY_TOLERANCE_HZ)


def _lengthened(asked_s: float, needed_s: float, request: Request) -> float:
    if asked_s >= needed_s or asked_s / request.points < _SHORTEST_FRAME_S:
        return max(asked_s, needed_s)
    return asked_s * math.ceil(needed_s / asked_s)  # points that spanned whole frames still do
