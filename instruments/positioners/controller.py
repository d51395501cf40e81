"""One link to a controller, shared by its axes, since many controllers take only one."""

from bench.errors import BenchFault
from instruments.link import Connection, Link, TrafficLog
from instruments.scpi.identity import identify, reopen
from instruments.scpi.setting import parse_number


class Controller:
    """A maker's class supplies the verbs. Each names the device, as another axis may have spoken last."""

    terminator = b"\n"  # of replies, and on a socket of commands too
    device_pattern = ""
    device_advice = "Leave it out: each device of this controller has its own address."
    default_device: str | None = ""

    def __init__(self, connection: Connection, log: TrafficLog | None, device: str) -> None:
        on_socket = connection.resource.upper().endswith("::SOCKET")
        self.link = Link(
            connection, "positioner", log, self.terminator, self.terminator if on_socket else b"\n"
        )
        self.axis_count = 0
        self._identity_query = self.identity_query(device)
        self.identity = identify(self.link, self._identity_query)

    def reopen(self) -> None:
        reopen(self.link, self.identity, self._identity_query)

    def identity_query(self, device: str) -> str:
        return "*IDN?"

    def prepare(self, device: str) -> None:
        """Must not move anything."""

    def position_deg(self, device: str) -> float:
        raise NotImplementedError

    def start_move(self, device: str, angle: str) -> None:
        raise NotImplementedError

    def is_moving(self, device: str) -> bool:
        raise NotImplementedError

    def stop(self, device: str) -> None:
        raise NotImplementedError

    def check_faults(self, device: str) -> None:
        """Raise if the controller reports that the last move went wrong."""

    def _ask_number(self, query: str) -> float:
        reply = self.link.query(query)
        number = parse_number(reply.split()[0] if reply else "")  # some add the unit
        if number is None:
            raise self._unexpected(query, reply)
        return number

    def _ask_flag(self, query: str) -> bool:
        number = self._ask_number(query)
        if number not in (0, 1):
            raise self.link.spoil(f"answered '{query}' with {number:g}")
        return bool(number)

    def _unexpected(self, command: str, reply: str) -> BenchFault:
        if reply.upper().startswith("E"):  # 'ERROR 6' from ETS-Lindgren, 'E - V' from the others
            return BenchFault(
                f"{self.link.name} refused '{command}' with '{reply[:60]}'. "
                "Check the device in the bench file, and the limits set at the controller."
            )
        return self.link.spoil(f"answered '{command}' with '{reply[:40]}'")
