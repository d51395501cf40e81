"""Time to fetch 100,001 points from one loopback server, by each client in turn.

Run `python -m tests.benchmarks.fetch` with the extras `test` and `benchmarks` installed.
"""

import contextlib
import multiprocessing
import socket
import statistics
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pyvisa

from instruments.connect import Connection, TrafficLog, open_analyser
from instruments.roles import SweepRequest
from tests.instruments.loopback import Parrot, block

POINTS = 100_001
ROUNDS = 60
PAIRS = 20
TARGET_RATIO = 2.0
LEVELS_DBM = np.random.default_rng(1).normal(-80, 5, POINTS).astype("<f4")
BINARY_REPLY = block(LEVELS_DBM.tobytes(), b"")

OURS = "bembench: fetch, checked and as float64"
LIBRARIES = ("RsInstrument", "pyvisa query_binary_values", "PyMeasure FSL.read_trace (text)")


def serve(pipe):
    """Replies are made beforehand, so that only the client's cost differs."""
    text_reply = ",".join(f"{level:.6f}" for level in LEVELS_DBM).encode()
    replies = {
        "TRAC?": BINARY_REPLY,
        "TRAC1?": text_reply,
        "*STB?": "0",
        "*OPT?": "0",
        "FREQ:STAR?": "2500000000",
    }
    pipe.send(Parrot("Rohde&Schwarz,FSW-26,1,6.20 SIMULATED", **replies).port)
    pipe.recv()


def bare_socket(port, stack):
    connected = stack.enter_context(socket.create_connection(("127.0.0.1", port)))
    buffer = memoryview(bytearray(len(BINARY_REPLY) + 1))

    def fetch():
        connected.sendall(b"TRAC? TRACE1\n")
        filled = 0
        while filled < len(buffer):
            filled += connected.recv_into(buffer[filled:])
        return np.frombuffer(buffer[-4 * POINTS - 1 : -1], "<f4")

    return fetch


def open_clients(port, stack):
    from pymeasure.instruments.rohdeschwarz.fsseries import FSL
    from RsInstrument import BinFloatFormat, RsInstrument

    def kept(client):
        return stack.enter_context(contextlib.closing(client))

    resource = f"TCPIP::127.0.0.1::{port}::SOCKET"
    line_ends = {"read_termination": "\n", "write_termination": "\n"}
    plain = kept(pyvisa.ResourceManager("@py").open_resource(resource, **line_ends))
    pymeasure = FSL(resource, visa_library="@py", **line_ends)
    vendor = kept(RsInstrument(resource, id_query=False, options="SelectVisa=socketio"))
    vendor.instrument_status_checking = False
    vendor.bin_float_numbers_format = BinFloatFormat.Single_4bytes

    log = kept(TrafficLog(Path(stack.enter_context(tempfile.TemporaryDirectory())) / "scpi.log"))
    ours, logged = kept(open_analyser(Connection(resource))), kept(open_analyser(Connection(resource), log))
    logged.prepare()
    request = SweepRequest(2500e6, 2690e6, POINTS, 10e3, 1.0, 20, 0)
    fetches = {
        "Bare socket (the floor)": bare_socket(port, stack),
        OURS: lambda: ours._fetch(POINTS),
        "bembench: the same, logged with its hash": lambda: logged._fetch(POINTS),
        "bembench: a whole sweep(), logged": lambda: logged.sweep(request).level_dbm,
        LIBRARIES[0]: lambda: vendor.query_bin_or_ascii_float_list("TRAC? TRACE1"),
        LIBRARIES[1]: lambda: plain.query_binary_values("TRAC? TRACE1", "f", container=np.array),
        LIBRARIES[2]: lambda: pymeasure.read_trace()[1],
    }
    return fetches, {"bembench": ours.link, "pyvisa as installed": plain}


def median_times_ms(fetches):
    """In rounds, so that a change in the machine's load falls on every client alike."""
    times_s = {name: [] for name in fetches}
    order = np.random.default_rng(2)
    for _ in range(ROUNDS):
        for name in order.permutation(list(fetches)):
            started_s = time.perf_counter()
            levels_dbm = fetches[name]()
            times_s[name].append(time.perf_counter() - started_s)
            np.testing.assert_allclose(levels_dbm, LEVELS_DBM, atol=1e-5)
            del levels_dbm  # or the next client would pay for freeing it
    return {name: 1e3 * statistics.median(each) for name, each in times_s.items()}


def write_then_query_ms(client):
    started_s = time.perf_counter()
    for _ in range(PAIRS):
        client.write("INIT:CONT OFF")
        client.query("*OPC?")
    return 1e3 * (time.perf_counter() - started_s)


def main():
    warnings.simplefilter("ignore", FutureWarning)
    pipe, far_end = multiprocessing.Pipe()
    server = multiprocessing.Process(target=serve, args=(far_end,), daemon=True)
    server.start()
    with contextlib.ExitStack() as stack:
        fetches, talkers = open_clients(pipe.recv(), stack)
        times_ms = median_times_ms(fetches)
        stalls_ms = {name: write_then_query_ms(client) for name, client in talkers.items()}
    pipe.send("stop")
    server.join()

    print(f"Median of {ROUNDS} fetches of {POINTS:,} points")
    for name, time_ms in times_ms.items():
        print(f"  {name:44}{time_ms:8.2f} ms")
    print(f"{PAIRS} writes, each followed by a query")
    for name, time_ms in stalls_ms.items():
        print(f"  {name:44}{time_ms:8.2f} ms")
    fastest = min(LIBRARIES, key=times_ms.get)
    ratio = times_ms[fastest] / times_ms[OURS]
    print(f"bembench fetches {ratio:.1f} times as fast as {fastest}; the target is {TARGET_RATIO:g}.")
    return 0 if ratio >= TARGET_RATIO else 1


if __name__ == "__main__":
    sys.exit(main())
