"""Open one axis of a positioner."""

import math
import re
from typing import Literal

from bench.errors import InputError
from instruments.link import Connection, TrafficLog
from instruments.positioners.axis import MotorisedAxis
from instruments.positioners.controller import Controller
from instruments.positioners.ets_lindgren import EmCenter, Ets2090
from instruments.positioners.innco_maturo import Innco, Maturo
from instruments.positioners.travel import Travel

ControllerName = Literal["ets-2090", "emcenter", "innco", "maturo"]

_CONTROLLERS: dict[str, type[Controller]] = {
    "ets-2090": Ets2090,
    "emcenter": EmCenter,
    "innco": Innco,
    "maturo": Maturo,
}
_in_use: dict[tuple[str, str], Controller] = {}


def open_axis(
    connection: Connection,
    *,
    controller: ControllerName,
    device: str | None,
    limits_deg: tuple[float, float],
    tolerance_deg: float = 0.5,
    log: TrafficLog | None = None,
) -> MotorisedAxis:
    """The axis comes back stopped and ready. Axes at one resource share the first one's link and log."""
    if controller not in _CONTROLLERS:
        raise InputError(f"'{controller}' is not a controller", remedy=f"Use {', '.join(_CONTROLLERS)}.")
    if not 0.05 <= tolerance_deg < math.inf:
        raise InputError(f"An axis cannot be held to {tolerance_deg:g}°", remedy="Allow 0.05° or more.")
    travel = Travel(*limits_deg)
    kind = _CONTROLLERS[controller]
    address = kind.default_device if device is None else device.strip().upper()
    if address is None or (device is not None and not re.fullmatch(kind.device_pattern, address, re.ASCII)):
        raise InputError(
            f"{device!r} is not a device of the {controller} controller", remedy=kind.device_advice
        )

    key = (controller, connection.resource.upper())
    if key not in _in_use:
        _in_use[key] = kind(connection, log, address)
    shared = _in_use[key]
    shared.axis_count += 1

    def release() -> None:
        shared.axis_count -= 1
        if not shared.axis_count:
            del _in_use[key]
            shared.link.close()

    axis = MotorisedAxis(shared, address, travel, tolerance_deg, release)
    try:
        if not shared.link.usable:
            shared.reopen()
        axis.prepare()
    except BaseException:
        axis.close()
        raise
    return axis
