"""Anritsu MS2830A, MS2840A, MS2850A and MS269xA."""

from bench.rf.trace import Gate
from instruments.analysers.commands import Commands, Flags, attenuator_db, gate_time, steps
from instruments.analysers.driver import ScpiAnalyser
from instruments.link import Link
from instruments.roles import AnalyserLimits, Identity
from instruments.scpi.setting import Setting, action

_NOT_MEASURED, _LEVEL_OVER = 1, 2
_POINT_COUNTS = (101, 201, 251, 401, 501, 1001, 2001, 5001, 10_001)


def _gated(gate: Gate) -> tuple[Setting, ...]:
    return (
        Setting("TRIG:SOUR", "IMMediate"),
        Setting("SWE:EGAT:SOUR", "EXTernal", also=("EXT1",)),
        Setting("SWE:EGAT:SLOP", "POSitive"),
        gate_time("SWE:EGAT:DEL", gate.delay_s),
        gate_time("SWE:EGAT:LENG", gate.length_s),
        Setting("SWE:EGAT", True),
    )


COMMANDS = Commands(
    # The unit may have been left in its native language.
    select=(action("INST CONFIG"), action("SYST:LANG SCPI"), Setting("INST", "SPECT")),
    preset=("SYST:PRES",),
    fixed=(
        Setting("INIT:CONT", False),
        Setting("DISP:WIND:TRAC:Y:RLEV:OFFS:STAT", False),
        Setting("FREQ:OFFS:STAT", False, optional=True),
        Setting("CORR", False),
        Setting("DISP:WIND:TRAC:Y:SPAC", "LOGarithmic"),  # on a linear scale the trace is not in dBm
        Setting("UNIT:POW", "DBM"),
        Setting("BAND:MODE", "NORMal", optional=True),
        Setting("BAND:VID:MODE", "POWer"),
        Setting("TRAC1:TYPE", "WRITe", read=False),  # a real unit left the query unanswered
        Setting("TRAC1:STOR:MODE", False),
        Setting("DET", "RMS"),
        action("FORM REAL,32"),
        Setting("FORM:BORD", "SWAPped"),
    ),
    swept=(Setting("SWE:RUL", "OSWeep", optional=True),),  # no FFT sweeps; an MS269xA has none
    rbw="BAND",
    max_vbw_hz=10e6,
    free_run=(Setting("SWE:EGAT", False), Setting("TRIG:SOUR", "IMMediate")),
    triggered=(Setting("SWE:EGAT", False), Setting("TRIG:SOUR", "EXTernal", also=("EXT1",))),
    gated=_gated,
    trace_query="TRAC? TRAC1",
)


class AnritsuAnalyser(ScpiAnalyser):
    def __init__(self, link: Link, identity: Identity) -> None:
        ms269x = identity.model.upper().startswith("MS269")
        limits = AnalyserLimits(
            max_frequency_hz=43e9,  # with the highest option; a unit that falls short refuses the setting
            point_counts=tuple(count for count in _POINT_COUNTS if count >= 1001 or not ms269x),
            rbws_hz=steps((1, 3), 100, 3e6),
            attenuations_db=attenuator_db(60, 2),
            min_sweep_time_s=2e-3 if ms269x else 1e-3,
            max_sweep_time_s=1000.0,
            max_input_dbm=30.0,
            protective_attenuation_db=10.0,
            can_gate=True,
            has_overload_flag=True,
        )
        super().__init__(link, identity, COMMANDS, limits)

    def _run(self, allowed_s: float, sweep_time_s: float) -> bool:
        def ended() -> bool:
            return self._ask_number("INIT:SWP?") == 0

        self._write("INIT:MODE:SING")
        # *WAI comes last, because without a trigger it would block even the command to abort.
        if not self.link.poll(ended, allowed_s):
            return False
        self._write("*WAI")
        return self._number(self.link.query(":INIT:SWP?", allowed_s), "INIT:SWP?") == 0

    def _flags(self) -> Flags:
        (status,) = self._registers("STAT:ERR?")
        if status & _NOT_MEASURED:
            raise self.link.spoil("marks its trace as not measured")
        return Flags(overloaded=bool(status & _LEVEL_OVER))
