"""Connect, and find out who answers."""

from bench.errors import BenchFault, TransientFault
from instruments.link import Link
from instruments.roles import Identity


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
    try:
        link.open()
        return parse_identity(link.query(query))
    except TransientFault as fault:
        raise BenchFault(
            f"{fault} Check that it is switched on and connected, that the resource is right, "
            "and that no other program holds it."
        ) from fault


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
