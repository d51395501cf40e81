"""What a user of `bembench simulate` and of the pytest fixture is told."""

import re
import socket
import subprocess
import sys
import time
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

from instruments.simulator import Refusal, known_commands
from instruments.simulator.lone_analyser import LoneAnalyser
from instruments.simulator.models import ANALYSERS
from procedures.cli import app
from procedures.pytest_plugin import simulated_analyser  # noqa: F401 - a fixture

ONE_OF_EACH_DIALECT = list({model.dialect: name for name, model in ANALYSERS.items()}.values())
VALUES = [
    *(
        "",
        "0",
        "1",
        "2",
        "-1",
        "ON",
        "OFF",
        "MAX",
        "1e999",
        "1GHZ",
        "30MHZ",
        "1MS",
        "'a'",
        "1,'a'",
        "SAN,'a'",
    ),
    *(
        "TRACE1",
        "TRACE2,TRACE1",
        "ALL,'a'",
        "ACP",
        "OBW",
        "AOBW",
        "DELT",
        "FIX",
        "NOIS",
        "BPOW",
        "MAXH",
        "-90,3",
    ),
]


@cache
def messages(model):
    """Every listed header in its short form, as a command and as a query, with the words that it takes."""
    found = []
    for line in known_commands(model):
        header, _, values = line.partition(" ")
        forms = ["", "?"] if header.endswith("[?]") else ["?" * header.endswith("?")]
        short = re.sub(r"\|[^:]*|[a-z\[\]?]", "", header.replace("<n>", "{}"))
        found += [(short + form, values.split("|") if "|" in values and not form else []) for form in forms]
    return found


@pytest.mark.parametrize("model", ONE_OF_EACH_DIALECT)
def test_every_listed_command_is_known(direct, model):
    ask = direct(model, {})
    for header, _ in messages(model):
        ask.raw(header.replace("{}", ""))
    assert [command for command, reason in ask.refused if reason.startswith(("-102", "-113"))] == (
        ["TRAC:TYPE?"] * model.startswith("MS")  # as on a real Anritsu
    )


@pytest.mark.parametrize("model", ONE_OF_EACH_DIALECT)
@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.randoms(use_true_random=True))
def test_no_order_of_commands_upsets_an_analyser(direct, model, random):
    ask = direct(model, {"power": "-20 dBm", "carriers": [{"centre": "1 GHz", "bandwidth": "1 MHz"}]})
    for header, words in random.choices(messages(model), k=150):
        value = random.choice(words or VALUES) if random.random() < (0.2 if "?" in header else 0.8) else ""
        if ("POIN" not in header and "COUN" not in header) or value != "MAX":
            reply = ask.raw(f"{header.replace('{}', random.choice(['', '', '2']))} {value}")
            assert not re.search(rb"^(-?inf|nan)|,(-?inf|nan)\b", reply[:200], re.IGNORECASE)
    assert ask.raw("*IDN?").endswith(b" SIMULATED") or ask.device.busy()


def test_a_refusal_shows_the_header_as_the_instrument_took_it(bench):
    setup = bench(analyser={"model": "N9020B"}, switch={"model": "mini-circuits"})
    setup.connect().query("FREQ:STAR 1GHZ;BAND 1KHZ;:POW:ATT 99;:\x1b[2J;*OPC?")
    setup.connect("switch").write("HELLO")
    assert [str(refusal) for refusal in setup.sim.refusals] == [
        "analyser refused FREQ:BAND 1KHZ  (-113,Undefined header;FREQ:BAND)",
        "analyser refused POW:ATT 99  (-222,Data out of range;value clipped to its limit)",
        "analyser refused :?[2J  (-102,Syntax error;:'[2J)",
        "switch refused HELLO  (unknown command)",
    ]


def test_simulate_prints_refusals_and_sweeps_in_real_time(tmp_path):
    scenario = tmp_path / "scenario.yaml"
    scenario.write_text("analyser: {model: FSV-7}")
    command = [sys.executable, "-m", "procedures.cli", "simulate", "--real-time", str(scenario)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            lines = [process.stdout.readline() for _ in range(4)]
            with socket.create_connection(("127.0.0.1", int(lines[0].split("::")[2])), 20) as link:
                began_s = time.monotonic()
                link.sendall(b"HCOP;:INIT:CONT OFF;:FREQ:SPAN 0;:SWE:TIME 0.2;:INIT;*OPC?\n")
                assert link.recv(10) == b"1\n"
                assert time.monotonic() - began_s >= 0.2
            assert process.stdout.readline() == "analyser refused HCOP  (-113,Undefined header;HCOP)\n"
        finally:
            process.terminate()


def test_the_command_list():
    def simulate(*arguments):
        return CliRunner().invoke(app, ["simulate", *arguments])

    lines = simulate("--commands", "n9030b").output.splitlines()
    assert "[SENSe]:SWEep:POINts[?] 1 to 100001" in lines
    assert "CALCulate:MARKer<n>:Y?" in lines
    assert not any(line.startswith("SYSTem:ERRor") for line in known_commands("SSA3032X"))
    assert any(line.startswith("CALibration") for line in known_commands("NRP18S"))
    for arguments, named in ((["--commands", "FSU"], "FSW-26"), ([], "--commands MODEL")):
        refused = simulate(*arguments)
        assert (refused.exit_code, named in refused.output) == (2, True)


def test_one_line_gives_an_analyser_with_a_signal(simulated_analyser, capsys):  # noqa: F811
    analyser = simulated_analyser("N9030B", frequency=2.6e9, level="-30 dBm")
    with socket.create_connection(("127.0.0.1", int(analyser.resource.split("::")[2])), 20) as link:
        link.sendall(b"BOGUS;:FREQ:CENT 2.601GHZ;SPAN 10MHZ;:CALC:MARK:MAX;X?;Y?\n")
        frequency_hz, level_dbm = map(float, link.makefile().readline().split(";"))
    assert (frequency_hz, level_dbm) == (pytest.approx(2.6e9, abs=20e3), pytest.approx(-30, abs=0.1))
    assert analyser.refusals == [Refusal("analyser", "BOGUS", "-113,Undefined header;BOGUS")]
    assert "refused BOGUS" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("keys", "problem"),
    [
        ({"model": "FSU"}, "model: 'FSU' is not simulated: use FSW-8"),
        ({"level": "loud", "bandwidth": 1e6}, "level: "),
        ({"frequency": -1}, "frequency: "),
        ({"colour": "red"}, "colour: "),
    ],
)
def test_a_bad_argument_is_named(keys, problem):
    with pytest.raises(ValueError, match=f"^{problem}"):
        LoneAnalyser(**keys)
