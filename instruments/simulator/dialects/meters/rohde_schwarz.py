"""Rohde & Schwarz NRP sensors, and the NRX."""

from instruments.simulator.dialects.meters.meter import DUTY, OFFSET, Meter
from instruments.simulator.scpi.commands import Action, Command, Event, Setting
from instruments.simulator.scpi.errors import ScpiError
from instruments.simulator.scpi.registers import Register
from instruments.simulator.scpi.values import FLAG, TEXT, Choice, Number

_ZEROING_FAILED = 1 << 1


class Nrp(Meter):
    _zeroing_failed = False
    default_unit = "W"
    left_on_commands = (
        "CORR:OFFS -10;OFFS:STAT ON",
        "CORR:DCYC 25;DCYC:STAT ON",
        "CORR:SPD:STAT ON",
        "UNIT:POW DBUV",
    )
    front_panel_commands = ("CORR:OFFS -10;OFFS:STAT ON", "CORR:DCYC 25;DCYC:STAT ON", "UNIT:POW DBUV")

    @property
    def window_s(self) -> float:
        return 2 * super().window_s  # each result is a chopped pair of apertures

    @property
    def measures_bursts(self) -> bool:
        return "BURS" in self.settings["function"].upper()

    def zero(self) -> None:
        self._zeroing_failed = True
        super().zero()
        self._zeroing_failed = self.setup.zeroing_fails  # with nothing in the error queue

    def _static_error(self) -> str:
        return '-240,"Hardware error"' if self.setup.static_error else self.no_error

    def _check_function(self, name: str) -> None:
        if name.upper().replace("POWER", "POW").replace("BURST", "BURS") not in ("POW:AVG", "POW:BURS:AVG"):
            raise ScpiError(-224, name)

    def commands(self) -> list[Command]:
        correction = "[SENSe#]:CORRection"
        calibration = Register(
            "STATus:QUEStionable:CALibration", lambda: _ZEROING_FAILED * self._zeroing_failed
        )
        return [
            *super().commands(),
            *calibration.commands(),
            Event("SYSTem:SERRor", ask=self._static_error),
            Event("SYSTem:ERRor:ALL", ask=self.all_errors),
            Setting("[SENSe#]:FUNCtion", "function", TEXT, "POW:AVG", check=self._check_function),
            Setting("[SENSe#]:[POWer]:[AVG]:APERture", "aperture_s", Number(8e-6, 2, "S"), 0.02),
            Setting("[SENSe#]:[POWer]:BURSt:DTOLerance", "dropout_s", Number(0, 0.3, "S"), 1e-6),
            Setting("[SENSe#]:[POWer]:[AVG]:SMOothing:STATe", "smoothing", FLAG, False),
            Setting("[SENSe#]:AVERage:TCONtrol", "filter", Choice.of("REPeat MOVing"), "REP"),
            Event("[SENSe#]:AVERage:RESet", lambda: None),
            Setting("TRIGger:LEVel", "trigger_w", Number(1e-7, 0.2), 1e-6),
            Setting(f"{correction}:OFFSet", "offset_db", OFFSET, 0.0),
            Setting(f"{correction}:OFFSet:STATe", "offset_on", FLAG, False),
            Setting(f"{correction}:DCYCle", "duty_percent", DUTY, 1.0),
            Setting(f"{correction}:DCYCle:STATe", "duty_on", FLAG, False),
            Setting(f"{correction}:SPDevice:STATe", "table_on", FLAG, False, survives_preset=True),
            Event("FETCh#:[SCALar]:[POWer]:[AVG|BURSt]", ask=self.fetch),
        ]


class Nrx(Nrp):
    default_unit = "DBM"

    def commands(self) -> list[Command]:
        kind = Setting("CALCulate#:TYPE", "measurement", Choice.of("CONTav"), "CONT")
        return [*super().commands(), kind, Action("CALibration#:ZERO", self.zero_once)]
