"""Analysers that may fall silent while they sweep, and may answer *OPC? before the end."""

import time

from bench.errors import TransientFault
from instruments.analysers.driver import ScpiAnalyser
from instruments.link.transport import Overdue
from instruments.scpi.setting import parse_number


class UnpolledAnalyser(ScpiAnalyser):
    start_commands = ("INIT:IMM", "*WAI")
    end_queries = ()

    def _run(self, allowed_s: float, sweep_time_s: float) -> bool:
        started_s = time.monotonic()
        self._write("INIT:IMM")
        try:
            reply = self.link.query(self._spelt("*OPC?"), allowed_s - self.link.connection.timeout_s)
        except TransientFault as fault:
            if isinstance(fault.__cause__, Overdue):
                return False
            raise
        if parse_number(reply) not in (0, 1):
            raise self.link.spoil(f"answered *OPC? with '{reply[:40]}'")
        self._write("*WAI")  # holds back the next query on firmware that answers early but does honour this
        if self._takes_real_time and time.monotonic() - started_s < sweep_time_s:
            # The answer came early, so it proves nothing. Wait out the sweep and its overheads.
            self.link.pause(started_s + 1.2 * sweep_time_s + 0.2 - time.monotonic())
        return self.link.poll(
            lambda: (parse_number(reply) == 1 or self._ask_number("*OPC?") == 1) and not self._sweeping(),
            started_s + allowed_s - time.monotonic(),
        )

    def _sweeping(self) -> bool:
        """False too where the instrument cannot say."""
        return False
