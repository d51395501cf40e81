"""Positioners: each axis is held to its travel limits, and every position is confirmed."""

from instruments.positioners.axis import MotorisedAxis
from instruments.positioners.manual import ManualAxis
from instruments.positioners.opening import ControllerName, open_axis

__all__ = ["ControllerName", "ManualAxis", "MotorisedAxis", "open_axis"]
