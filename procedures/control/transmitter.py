"""Key and unkey the equipment: by a program, over SCPI, or by asking the operator."""

import os
import shlex
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from bench.errors import BenchFault, InputError
from bench.inputs.bench_file import Bench
from instruments.connect import Connection, TrafficLog, open_switch
from instruments.link.log import Mark
from instruments.roles import Switch
from procedures.operator import Operator

_STOP_ATTEMPTS = 3


class Transmitter:
    def __init__(self, bench: Bench, folder: Path, operator: Operator, log: TrafficLog | None):
        self._entry, self._visa = bench.transmitter, bench.visa
        self._folder, self._operator, self._log = folder, operator, log
        self._control: Switch | None = None
        self.may_be_on = True  # until it has been stopped

    def key(self) -> None:
        self.may_be_on = True
        self._do(self._entry.start if self._entry else (), "Switch the transmitter ON.")
        time.sleep(self._entry.settle_s if self._entry else 0)

    def unkey(self) -> None:
        if not self.may_be_on:
            return
        for attempts_left in reversed(range(_STOP_ATTEMPTS)):
            try:
                self._stop()
                break
            except BenchFault:
                if not (attempts_left and self._entry):
                    raise
        self.may_be_on = False

    def _stop(self) -> None:
        entry, instruction = self._entry, "Make sure that the transmitter is OFF."
        if entry is None or entry.resource is None:
            self._do(entry.stop if entry else (), instruction)
            return
        # One message that is refused must not hold back the others.
        refusals = []
        for command in entry.stop:
            try:
                self._do([command], instruction)
            except BenchFault as refusal:
                refusals.append(refusal)
        if refusals:
            raise refusals[0]

    def unkey_or_alarm(self) -> None:
        """For the way out: it neither raises nor waits for a person."""
        if self.may_be_on and self._entry is None:
            self._operator.alarm("Switch the transmitter OFF now.")
            return
        try:
            self.unkey()
        except (BenchFault, InputError) as failure:
            self._operator.alarm(f"THE TRANSMITTER MAY STILL BE ON. Switch it off by hand now. {failure}")

    def set_condition(self, name: str, description: str) -> None:
        commands = self._entry.conditions.get(name, ()) if self._entry else ()
        self._do(commands, f"Set up the condition '{name}'{description}.")

    def select_port(self, port: int) -> bool:
        """False if the bench file has no command for it."""
        commands = self._entry.ports.get(port) if self._entry else None
        if commands:
            self._do(commands, "")
        return bool(commands)

    def set_full_power(self) -> str:
        """Returns the key of the finding that records how it was done."""
        commands = self._entry.full_power if self._entry else ()
        self._do(commands, "Put the terminal at the top of its power-control range.")
        return "full-power-by-command" if commands else "full-power-by-operator"

    def restarted(self) -> bool:
        entry = self._entry
        holds_settings = entry is not None and (entry.conditions or entry.ports or entry.full_power)
        return bool(holds_settings and self._control and self._control.restarted())

    def close(self) -> None:
        if self._control:
            self._control.close()

    def _do(self, commands: Sequence[str], instruction: str) -> None:
        if not (commands and self._entry):
            self._operator.ask(instruction)
        elif self._entry.resource:
            if self._control is None:
                connection = Connection(self._entry.resource, self._visa.library, self._visa.timeout_s)
                self._control = open_switch(connection, self._log, "transmitter")
            self._control.send(commands)
        else:
            self._run(commands, self._entry.timeout_s)

    def _run(self, arguments: Sequence[str], timeout_s: float) -> None:
        shown = shlex.join(arguments)
        if self._log:
            self._log.record("transmitter", Mark.SENT, shown)
        # A file and not a pipe, which a program that leaves a daemon behind would hold open.
        with _scratch_file() as output:
            try:
                status = subprocess.run(
                    list(arguments),
                    cwd=self._folder,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    timeout=timeout_s,
                    start_new_session=True,  # out of reach of the terminal's Ctrl-C
                    creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
                ).returncode
            except subprocess.TimeoutExpired:
                problem = f"did not end in {timeout_s:g} s. It must return once the transmitter has obeyed"
            except (OSError, ValueError) as error:
                problem = f"could not be run ({getattr(error, 'strerror', error)})"
            else:
                if status == 0:
                    return
                output.seek(0)
                problem = (
                    f"ended with status {status} {output.read()[-300:].decode(errors='replace')}".strip()
                )
        raise BenchFault(
            f"The transmitter's command `{shown}` {problem}. Check 'transmitter' in the bench file."
        )


def _scratch_file() -> IO[bytes]:
    try:
        return tempfile.TemporaryFile()
    except OSError:  # a full disk must not stop the transmitter from being unkeyed
        return Path(os.devnull).open("r+b")
