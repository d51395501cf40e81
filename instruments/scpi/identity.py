"""Connect, and find out who answers."""

import re

from bench.errors import BenchFault, TransientFault
from instruments.link import Link
from instruments.roles import Identity

_TELNET_PORT = re.compile(r"::502[34]::SOCKET", re.IGNORECASE)
_USE_RAW_SOCKET = "Ports 5023 and 5024 are Telnet, with a prompt that is meant for people. Use port 5025."


def parse_identity(reply: str) -> Identity:
    fields = [field.strip() for field in reply.strip("\"'").split("," if "," in reply else "/", 3)]
    if len(fields) == 3:  # ETS-Lindgren gives no serial number
        fields.insert(2, "")
    return Identity(*fields, *[""] * (4 - len(fields)))


def describe(identity: Identity) -> str:
    name = f"{identity.maker} {identity.model}".strip()
    return f"{name}, serial {identity.serial}" if identity.serial else name


def identify(link: Link, query: str = "*IDN?") -> Identity:
    """Open the link for the first time. It counts as up only once the instrument has answered."""
    telnet_port = _TELNET_PORT.search(link.connection.resource)
    try:
        link.open()
        reply = link.query(query)
    except TransientFault as fault:
        raise BenchFault(
            f"{fault} Check that it is switched on and connected, that the resource is right, "
            f"and that no other program holds it. {_USE_RAW_SOCKET if telnet_port else ''}".strip()
        ) from fault
    identity = parse_identity(reply)
    if "SCPI>" in reply or reply.startswith(">>") or (telnet_port and not identity.firmware):
        link.close()
        raise BenchFault(f"{link.name} greets us with '{reply[:60]}'. {_USE_RAW_SOCKET}")
    return identity


def reopen(link: Link, expected: Identity, query: str = "*IDN?") -> None:
    link.open()
    reply = link.query(query)
    found = parse_identity(reply)
    if found == expected:
        return
    if not found.model:
        raise link.spoil(f"answered {query} with '{reply[:40]}', which is left from an earlier query")
    link.close()
    raise BenchFault(
        f"{link.name} was {describe(expected)} (firmware {expected.firmware}), but is now {describe(found)} "
        f"(firmware {found.firmware}). Put the first unit back, or start a new run."
    )
