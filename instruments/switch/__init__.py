"""Devices that take the bench file's own commands: RF switches, and a transmitter's control port."""

from instruments.switch.positions import ReadBack
from instruments.switch.program import ProgramSwitch
from instruments.switch.scpi import ScpiSwitch, TransmitterControl
from instruments.switch.text import TextSwitch

__all__ = ["ProgramSwitch", "ReadBack", "ScpiSwitch", "TextSwitch", "TransmitterControl"]
