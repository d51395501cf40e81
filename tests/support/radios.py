"""Programs that stand in for a maker's control software, and pass a command to a simulated device."""

import sys

_RELAY = """
import socket, sys, time
port, command, *delay_s = sys.argv[1:]
if delay_s:
    open("waiting", "w").close()
    time.sleep(float(delay_s[0]))
link = socket.create_connection(("127.0.0.1", int(port)))
link.sendall(command.encode() + (b"\\n" if "?" in command else b";*OPC?\\n"))
print(link.recv(99).decode().strip())
"""


def relay(simulator, folder, device, *arguments):
    """The arguments are a command, and optionally the seconds to wait before it is sent."""
    (folder / "relay.py").write_text(_RELAY)
    return [sys.executable, "-S", "relay.py", simulator.resources[device].split("::")[2], *arguments]


def radioctl(simulator, folder, *start_delay_s):
    """A bench file's `transmitter` section."""
    return {
        "start": relay(simulator, folder, "transmitter", "OUTP ON", *start_delay_s),
        "stop": relay(simulator, folder, "transmitter", "OUTP OFF"),
    }
