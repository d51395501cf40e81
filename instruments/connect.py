"""Open an instrument in its role. These only connect and identify; `prepare()` sets the instrument up."""

from collections.abc import Sequence
from typing import cast

from instruments.catalogue import Role, driver_for, driver_named
from instruments.link import Connection, Link, TrafficLog
from instruments.positioners import open_axis
from instruments.roles import Analyser, Generator, Instrument, PowerMeter, Switch
from instruments.scpi.identity import identify
from instruments.switch import ReadBack, ScpiSwitch, TextSwitch, TransmitterControl
from instruments.switch.text import LINE_END, identify_text_switch

__all__ = [
    "Connection",
    "TrafficLog",
    "open_analyser",
    "open_axis",
    "open_generator",
    "open_power_meter",
    "open_switch",
    "open_text_switch",
]


def open_analyser(connection: Connection, log: TrafficLog | None = None) -> Analyser:
    return cast(Analyser, _open(connection, log, "analyser"))


def open_power_meter(connection: Connection, log: TrafficLog | None = None) -> PowerMeter:
    return cast(PowerMeter, _open(connection, log, "power meter"))


def open_generator(connection: Connection, log: TrafficLog | None = None) -> Generator:
    return cast(Generator, _open(connection, log, "generator"))


def open_switch(
    connection: Connection,
    log: TrafficLog | None = None,
    label: str = "switch",
    *,
    read_back: Sequence[ReadBack] = (),
    settle_s: float = 0.0,
) -> Switch:
    link = Link(connection, label, log)
    link.note_call("open")
    kind = TransmitterControl if label == "transmitter" else ScpiSwitch
    return kind(link, identify(link), read_back, settle_s)


def open_text_switch(
    connection: Connection,
    log: TrafficLog | None = None,
    *,
    read_back: Sequence[ReadBack] = (),
    settle_s: float = 0.0,
) -> Switch:
    link = Link(connection, "switch", log, LINE_END, LINE_END)
    link.note_call("open")
    return TextSwitch(link, identify_text_switch(link), read_back, settle_s)


def _open(connection: Connection, log: TrafficLog | None, role: Role) -> Instrument:
    forced = None if connection.driver is None else driver_named(connection.driver, role)
    link = Link(connection, role, log)
    link.note_call("open")
    identity = identify(link)
    try:
        return (forced or driver_for(link, identity, role)).build(link, identity)
    except BaseException:
        link.close()
        raise
