"""Rohde & Schwarz FSW, FSV, FSVA, FSV(A)3000, FPL1000 and FPS."""

import re
from dataclasses import dataclass, replace

from bench.errors import BenchFault
from bench.rf.trace import Gate
from instruments.analysers.commands import Commands, Flags, attenuator_db, gate_time, steps
from instruments.analysers.driver import ScpiAnalyser
from instruments.link import Link
from instruments.roles import AnalyserLimits, Identity
from instruments.scpi.setting import Setting, action, split_outside_quotes

_OVERLOADED = 0b0101  # RF and IF; between them the older FSV has 'underload'
_INPUT_DISCONNECTED = 0b1000
_TOO_FAST = 0b10
_MOST_TRANSDUCERS = 8

_EXTERNAL_TRIGGER = (
    Setting("TRIG:SOUR", "EXTernal"),
    Setting("TRIG:SLOP", "POSitive", optional=True),
)


def _gated(gate: Gate) -> tuple[Setting, ...]:
    return (
        Setting("TRIG:SOUR", "EXTernal"),  # by default the gate follows the trigger's source
        Setting("SWE:EGAT:SOUR", "EXTernal"),
        Setting("SWE:EGAT", True),
        Setting("SWE:EGAT:TYPE", "EDGE"),
        Setting("SWE:EGAT:POL", "POSitive"),
        gate_time("SWE:EGAT:HOLD", gate.delay_s),
        gate_time("SWE:EGAT:LENG", gate.length_s),
    )


COMMANDS = Commands(
    select=(Setting("INST", "SANalyzer"),),
    fixed=(
        action("SYST:DISP:UPD ON", optional=True),
        action("INP:ATT:PROT:RES", optional=True),
        Setting("INIT:CONT", False),
        Setting("SWE:MODE", "AUTO"),
        Setting("INP:SEL", "RF", optional=True),
        Setting("INP:IMP", 50, optional=True),
        Setting("INP:EATT:STAT", False, optional=True),
        Setting("INP:EGA", False, optional=True),
        Setting("DISP:TRAC:Y:RLEV:OFFS", 0),
        Setting("FREQ:OFFS", 0),
        Setting("CORR:TRAN:ACT", "", write=False),
        Setting("CORR:FRES:USER:STAT", False, optional=True),
        Setting("POW:NCOR", False, optional=True),
        Setting("CALC:MATH:STAT", False, optional=True),
        Setting("DISP:TRAC1:SMO", False, optional=True),
        Setting("CALC:UNIT:POW", "DBM"),
        Setting("BAND:TYPE", "NORMal"),
        Setting("DISP:TRAC1:MODE", "WRITe"),
        Setting("SWE:COUN", 1, also=("0",)),
        Setting("DET", "RMS"),
        Setting("FORM:DEXP:XDIS", "STARtstop", optional=True),
        action("FORM REAL,32"),  # always little-endian; there is no FORM:BORD
    ),
    # An FFT takes in a whole sub-span at once, so its points would not each span whole frames.
    swept=(Setting("SWE:TYPE", "SWEep"),),
    attenuation="INP:ATT",
    preamp="INP:GAIN:STAT",
    reference_level="DISP:TRAC:Y:RLEV",
    max_vbw_hz=10e6,
    free_run=(Setting("SWE:EGAT", False), Setting("TRIG:SOUR", "IMMediate")),
    triggered=(Setting("SWE:EGAT", False), *_EXTERNAL_TRIGGER, Setting("TRIG:HOLD", 0, optional=True)),
    gated=_gated,
)


@dataclass(frozen=True)
class Family:
    most_points: int = 100_001
    most_attenuation_db: int = 75
    flags_fast_sweeps: bool = True
    always_sweeps: bool = True  # the others may know only AUTO and FFT

    def build(self, link: Link, identity: Identity) -> "RohdeSchwarzAnalyser":
        return RohdeSchwarzAnalyser(link, identity, self)


FSW = Family()
FSV = Family(most_points=32_001, flags_fast_sweeps=False)
FSV3000 = Family(always_sweeps=False)
FPL = Family(most_attenuation_db=45, always_sweeps=False)
FPS = Family(most_points=32_001, always_sweeps=False)


def _max_frequency_hz(model: str) -> float:
    """FSW-26, FSVA3044 and FPL1003 all end with their range in whole gigahertz."""
    match = re.search(r"^F[A-Z]+[- ]?(?:[13]0(?=\d\d))?(\d{1,2})\b", model.upper())
    return 1e9 * max(3, int(match[1]) if match else 0)


class RohdeSchwarzAnalyser(ScpiAnalyser):
    compound = True

    def __init__(self, link: Link, identity: Identity, family: Family) -> None:
        limits = AnalyserLimits(
            max_frequency_hz=_max_frequency_hz(identity.model),
            point_counts=range(101, family.most_points + 1),
            rbws_hz=steps((1, 2, 3, 5), 100, 3e6),
            attenuations_db=attenuator_db(family.most_attenuation_db, 5),
            min_sweep_time_s=1e-3,
            max_sweep_time_s=8000.0,
            max_input_dbm=30.0,
            protective_attenuation_db=10.0,
            can_gate=True,
            has_overload_flag=True,
            reference_headroom_db=0.0,
            preamp_gain_db=30.0,
        )
        swept = tuple(replace(setting, optional=not family.always_sweeps) for setting in COMMANDS.swept)
        super().__init__(link, identity, replace(COMMANDS, swept=swept), limits)
        self._family = family

    def _clear_left_overs(self) -> None:
        # Transducers go off one at a time, by name. Selecting a name that is not there would create it.
        for _ in range(_MOST_TRANSDUCERS):
            listed = split_outside_quotes(self._ask("CORR:TRAN:ACT?")[0], ",")
            names = [name for each in listed for name in each.strip("\"'").split(",") if name.strip()]
            if not names:
                return
            for name in names:
                if not (name.isascii() and name.isprintable()) or "'" in name:
                    raise BenchFault(
                        f"{self.link.name} has the transducer {name!r} on. Switch it off by hand."
                    )
                self._write(f"CORR:TRAN:SEL '{name.strip()}'", "CORR:TRAN OFF")

    def _flags(self) -> Flags:
        timing = ["STAT:QUES:TIME:COND?"] if self._family.flags_fast_sweeps else []
        # The latch misses an overload that began before the sweep, and the condition one that has passed.
        latched, present, *too_fast = self._registers("STAT:QUES:POW?", "STAT:QUES:POW:COND?", *timing)
        if (latched | present) & _INPUT_DISCONNECTED:
            raise BenchFault(
                f"{self.link.name} has disconnected its input to protect it. "
                "Switch the transmitter off, and add attenuation to the path."
            )
        return Flags(bool((latched | present) & _OVERLOADED), any(bits & _TOO_FAST for bits in too_fast))
