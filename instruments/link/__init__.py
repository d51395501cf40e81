"""The conversation with one instrument: deadlines, framing, the traffic log and its replay."""

from instruments.link.connection import Connection
from instruments.link.log import TrafficLog
from instruments.link.session import Link

__all__ = ["Connection", "Link", "TrafficLog"]
