"""ETS-Lindgren 2090, and EMControl cards in an EMCenter.

'CP' with a value would relabel the position without moving, so it is only ever sent as a query.
"""

from bench.errors import BenchFault
from instruments.positioners.controller import Controller

_FAULTS = {
    1: "its settings were lost",
    2: "the motor does not move",
    3: "the motor does not stop",
    4: "the motor turns the wrong way",
    5: "a hard limit was hit",
}


class Ets2090(Controller):
    def prepare(self, device: str) -> None:
        self._order(device, "N2")  # keep the decimals
        self._clear_faults(device)

    def position_deg(self, device: str) -> float:
        return self._ask_number(f"{device}CP?")

    def start_move(self, device: str, angle: str) -> None:
        self._order(device, f"SK {angle}")

    def is_moving(self, device: str) -> bool:
        return not self._ask_flag(f"{device}*OPC?")  # answers at once, with 0 while it moves

    def stop(self, device: str) -> None:
        self._order(device, "ST")

    def _clear_faults(self, device: str) -> None:
        # Reading clears old faults, which would bar all motion. Lost settings make every angle doubtful.
        self._raise_for(int(self._ask_number(f"{device}ERR?")) & 1 << 1)

    def check_faults(self, device: str) -> None:
        self._raise_for(int(self._ask_number(f"{device}ERR?")))

    def _raise_for(self, bits: int) -> None:
        if bits:
            faults = [text for bit, text in _FAULTS.items() if bits >> bit & 1] or [f"fault {bits} occurred"]
            raise BenchFault(
                f"{self.link.name} reports that {' and '.join(faults)}. Inspect it, and check its origin."
            )

    def _order(self, device: str, command: str) -> None:
        self.link.write(command)


class EmCenter(Ets2090):
    device_pattern = "[1-7][AB]"
    device_advice = "Give the card's slot and the device's letter, like '6A'."
    default_device = None

    def identity_query(self, device: str) -> str:
        return f"{device}*IDN?"

    def prepare(self, device: str) -> None:
        self._clear_faults(device)

    def _order(self, device: str, command: str) -> None:
        reply = self.link.query(f"{device}{command}")
        if reply.upper() != "OK":
            raise self._unexpected(f"{device}{command}", reply)
