"""Signal generators, as a source of one unmodulated tone: R&S SMB and SMW, Keysight N5182."""

import contextlib
import math
from collections.abc import Sequence

from bench.errors import BenchFault
from instruments.link import Link
from instruments.roles import Identity
from instruments.scpi.instrument import ScpiInstrument
from instruments.scpi.setting import Setting

_PRESET_S = 5.0
_OFF = Setting("OUTP:STAT", False)
_ON = Setting("OUTP:STAT", True)

ROHDE_SCHWARZ_SETTINGS = (
    Setting("SOUR:FREQ:MODE", "CW", also=("FIX", "FIXED")),
    Setting("SOUR:FREQ:OFFS", 0, optional=True),
    Setting("SOUR:POW:OFFS", 0),
    Setting("SOUR:CORR", False),
    Setting("SOUR:PULM:STAT", False, optional=True),
    Setting("SOUR:MOD:ALL:STAT", False, read=False),
    Setting("UNIT:POW", "DBM", optional=True),
)
KEYSIGHT_SETTINGS = (
    Setting("FREQ:MODE", "CW", also=("FIX", "FIXED")),
    Setting("FREQ:OFFS", 0, optional=True),
    Setting("POW:OFFS", 0),
    Setting("CORR", False),
    Setting("OUTP:MOD", False),
    Setting("UNIT:POW", "DBM", optional=True),
)


class ScpiGenerator(ScpiInstrument):
    def __init__(self, link: Link, identity: Identity, fixed: Sequence[Setting]) -> None:
        super().__init__(link, identity)
        self._fixed = fixed

    def _prepare(self) -> None:
        self._absent.clear()
        self._write(_OFF.command, "*RST", "*CLS")
        self._await_completion(_PRESET_S)
        self._apply([_OFF, *self._fixed])

    def emit(self, frequency_hz: float, level_dbm: float) -> None:
        self.link.note_call("emit", frequency_hz, level_dbm)
        tone = [
            Setting("SOUR:FREQ", frequency_hz, tolerance=1.0),
            Setting("SOUR:POW", level_dbm, tolerance=0.011),
        ]
        try:
            if not (math.isfinite(frequency_hz) and math.isfinite(level_dbm)):
                raise self._refusal([f"{level_dbm} dBm at {frequency_hz} Hz"])
            # Nothing goes out until the level is known to be the one asked for, with no offset behind it.
            self._apply([_OFF, *tone])
            self._confirm(self._fixed)
            self._apply([_ON])
            self._await_completion()
        except BaseException:
            with contextlib.suppress(BenchFault):
                self._insist(self._switch_off)
            raise

    def output_off(self) -> None:
        self.link.note_call("output_off")
        self._insist(self._switch_off)

    def _switch_off(self) -> None:
        self._write("*CLS")
        self._apply([_OFF])


def rohde_schwarz_generator(link: Link, identity: Identity) -> ScpiGenerator:
    return ScpiGenerator(link, identity, ROHDE_SCHWARZ_SETTINGS)


def keysight_generator(link: Link, identity: Identity) -> ScpiGenerator:
    return ScpiGenerator(link, identity, KEYSIGHT_SETTINGS)
