"""Innco CO2000 and CO3000, and Maturo controllers, which share a language whose queries have no '?'."""

from instruments.positioners.controller import Controller

_MATURO_GAP_S = 0.1


class Innco(Controller):
    device_pattern = r"\d{1,2}|[A-Z]{1,3}\d{1,2}"
    device_advice = "Give its number, like '1', or on a CO3000 its name, like 'DS1'."
    position_query = "CP"

    @property
    def _is_co3000(self) -> bool:
        return "CO3000" in f"{self.identity.maker}{self.identity.model}".upper().replace(" ", "")

    def position_deg(self, device: str) -> float:
        self._select(device)
        return self._ask_number(self.position_query)

    def start_move(self, device: str, angle: str) -> None:
        self._select(device)
        self._order(f"LD {angle} DG NP GO")

    def is_moving(self, device: str) -> bool:
        self._select(device)
        return self._ask_flag("BU")

    def stop(self, device: str) -> None:
        self._select(device)
        self._order("ST")

    def _select(self, device: str) -> None:
        self._order(f"LD {device or ('DS1' if self._is_co3000 else '1')} DV")  # by default the turntable

    def _order(self, command: str) -> None:
        if not self._is_co3000:
            self.link.write(command)
        elif (reply := self.link.query(command)).upper().startswith("E"):  # it answers every command
            raise self._unexpected(command, reply)


class Maturo(Innco):
    terminator = b"\0"
    device_pattern = r"\d{1,2}"
    device_advice = "Give its number, like '1'."
    position_query = "RP"

    def _order(self, command: str) -> None:
        self.link.write(command)
        if not self.identity.simulated:
            self.link.pause(_MATURO_GAP_S)  # it loses a command that follows too closely
