import numpy as np
import pytest

from instruments.simulator import FaultKind, kinds_for

CARRIER = {"carriers": [{"centre": "2650 MHz", "bandwidth": "18 MHz"}], "keyed": "true"}
SET_UP = "INIT:CONT OFF;:FREQ:STAR 2645MHZ;STOP 2655MHZ;:SWE:POIN 101;TIME 1000;:FORM REAL,32;:INIT;*OPC?"


@pytest.fixture
def faulty(bench):
    """An analyser that holds a trace, and has a fault from its next message on."""

    def build(kind, **details):
        fault = {"instrument": "analyser", "kind": kind, "after": "1", **details}
        setup = bench(transmitter=CARRIER | {"burst": {"period": "5 ms", "duty": "50 %"}}, faults=[fault])
        client = setup.connect()
        assert client.query(SET_UP) == "1"
        return setup, client

    return build


def is_dropped(connect, message="*OPC?"):
    try:
        return connect().query(message) == ""
    except ConnectionError:
        return True


def test_every_kind_belongs_to_some_instrument():
    assert {*kinds_for("analyser"), *kinds_for("phi")} == set(FaultKind)


def test_a_fault_strikes_after_its_count_as_often_as_asked_and_is_recorded(faulty):
    setup, client = faulty("crlf", after="2", times="2")
    assert [client.query("*OPC?") for _ in range(4)] == ["1", "1\r", "1\r", "1"]
    assert [(fault.instrument, fault.kind, fault.message_number) for fault in setup.sim.fired] == [
        ("analyser", "crlf", 3),
        ("analyser", "crlf", 4),
    ]
    assert setup.sim.messages["analyser"] == 5


def test_a_dropped_link_loses_the_message_but_not_the_state(faulty):
    setup, client = faulty("drop-link")
    assert is_dropped(lambda: client, "SWE:POIN 201;*OPC?")
    assert setup.connect().query("SWE:POIN?") == "101"


def test_a_reboot_loses_the_state(faulty):
    setup, client = faulty("reboot")
    assert is_dropped(lambda: client)
    assert setup.connect().query("SWE:POIN?;*ESR?") == "1001;128"


def test_a_rebooted_transmitter_is_off_and_a_rebooted_switch_is_on_its_first_path(bench):
    setup = bench(transmitter=CARRIER, paths={"first": {"open": "true"}, "second": {"open": "true"}})
    setup.sim.select_path("second")
    for name in ("transmitter", "switch"):
        setup.sim.inject(name, FaultKind.REBOOT)
        setup.connect(name).write("*CLS")
    assert (setup.sim.transmitter_on, setup.sim.path) == (False, "first")


def test_connections_are_refused_for_a_while(faulty):
    setup, client = faulty("refused-connection", times="2")
    assert is_dropped(lambda: client)
    assert [is_dropped(setup.connect) for _ in range(3)] == [True, True, False]


def test_an_absent_instrument_refuses_at_once(bench):
    setup = bench(faults=[{"instrument": "analyser", "kind": "refused-connection", "times": "always"}])
    with pytest.raises(ConnectionRefusedError):
        setup.connect()


def test_a_silent_link_stays_silent_and_a_new_one_works(faulty):
    setup, client = faulty("silent")
    client.write("INP:ATT 30", "INP:ATT 40")
    assert setup.sim.attenuation_db == 10
    assert setup.connect().query("*OPC?") == "1"


def test_a_late_reply_answers_the_next_question(faulty):
    _, client = faulty("late-reply")
    client.write("*OPC?")
    assert client.query("*IDN?") == "1"


@pytest.mark.parametrize("kind", ["late-reply", "trickle"])
def test_a_slow_reply_is_whole_and_keeps_its_place(faulty, kind):
    _, client = faulty(kind, delay="20 ms")
    client.write("*IDN?", "*OPC?")
    assert client.reader.readline().endswith(b"SIMULATED\n")
    assert client.reader.readline() == b"1\n"


@pytest.mark.parametrize(
    ("kind", "received"),
    [
        ("no-terminator", b"101101\n"),
        ("non-ascii", b"101\xb5\n"),
        ("chunk-multiple", b"101".ljust(20479) + b"\n"),
    ],
    ids=lambda value: str(value)[:14],
)
def test_a_reply_ends_wrongly(faulty, kind, received):
    _, client = faulty(kind)
    client.write("SWE:POIN?", "SWE:POIN?")
    assert client.reader.readline() == received


def test_the_peer_closes_half_way_through_a_block(faulty):
    _, client = faulty("closed-peer")
    client.write("TRAC? TRACE1")
    assert len(client.reader.read()) == len(b"#3404\n" + bytes(404)) // 2


@pytest.mark.parametrize(
    ("kind", "header", "payload_bytes"),
    [("short-block", b"#3404", 303), ("short-trace", b"#3300", 300), ("indefinite-block", b"#0", 404)],
)
def test_a_block_is_misshapen(faulty, kind, header, payload_bytes):
    _, client = faulty(kind)
    client.write("TRAC? TRACE1", "*OPC?")
    received = client.reader.read(len(header) + payload_bytes + 3)
    assert received.startswith(header)
    assert received.endswith(b"\n1\n")


def test_line_feeds_in_the_payload_leave_the_levels_alone(faulty):
    _, client = faulty("line-feed-payload")
    changed, clean = client.block("TRAC? TRACE1"), client.block("TRAC? TRACE1")
    assert changed[::4] == b"\n" * 101
    assert np.frombuffer(changed, "<f4") == pytest.approx(np.frombuffer(clean, "<f4"), abs=0.001)


def test_not_a_number_in_a_trace_and_a_reading(faulty, bench):
    _, client = faulty("nan-values", times="2")
    assert np.isnan(np.frombuffer(client.block("TRAC? TRACE1"), "<f4")).any()
    assert client.levels("FORM ASC;:TRAC? TRACE1").max() == 9.91e37
    setup = bench(power_meter={}, faults=[{"instrument": "power_meter", "kind": "nan-values"}])
    assert setup.connect("power_meter").number("INIT;FETC?") == 9.91e37


def test_an_early_opc_leaves_half_the_trace_stale_until_the_client_waits(faulty):
    setup, client = faulty("early-opc")
    setup.sim.unkey()
    assert client.query("INIT;*OPC?") == "1"
    early, late = (np.frombuffer(client.block(each), "<f4") for each in ("TRAC? TRACE1", "*WAI;TRAC? TRACE1"))
    assert max(early[:50].max(), late.max()) < -70 < early[50:].min()


def test_a_missing_trigger_blocks_one_sweep(faulty):
    _, client = faulty("missing-trigger")
    assert client.query("TRIG:SOUR EXT;:INIT;*OPC;*ESR?") == "0"
    assert client.query("ABOR;*CLS;INIT;*OPC;*ESR?") == "1"


def test_a_rejected_command_queues_an_error(faulty):
    _, client = faulty("rejected-command")
    assert client.query("SWE:POIN 201;POIN?") == "101"
    assert client.error_code() == -240


def test_the_front_panel_changes_a_setting_and_leaves_no_error(faulty):
    _, client = faulty("front-panel", command="BAND 1KHZ")
    assert client.query("BAND?;*ESR?") == "1000;0"


@pytest.mark.parametrize(
    "keys",
    [
        {"analyser": {"model": model}}
        for model in ("FSW-26", "FSV-7", "N9020A", "SSA3032X", "DSA832", "RSA3030", "MS2830A")
    ]
    + [{"power_meter": {"model": model}} for model in ("NRP18S", "N1913A")]
    + [{"generator": {"model": model}} for model in ("SMB100A", "N5182B")],
    ids=str,
)
def test_what_a_hand_on_the_panel_would_do_is_valid_in_its_dialect(bench, keys):
    (name,) = keys
    setup = bench(**keys)
    device, client = setup.sim._devices[name], setup.connect(name)
    for command in (*device.front_panel_commands, *device.left_on_commands):
        assert client.query(f"{command};*ESR?") == "0", command
