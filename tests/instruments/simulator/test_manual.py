"""The manual's examples give the replies that it prints."""

import re
from pathlib import Path

import pytest

from procedures.pytest_plugin import simulated_analyser  # noqa: F401 - a fixture

PAGE = (Path(__file__).parents[3] / "docs" / "simulator.md").read_text(encoding="utf-8")
TONES = {
    "spurs": [{"frequency": "2650 MHz", "level": "-30 dBm"}, {"frequency": "2656 MHz", "level": "-40 dBm"}]
}
CARRIER = {
    "power": "-5 dBm",
    "carriers": [{"centre": "2650 MHz", "bandwidth": "18 MHz"}],
    "regrowth": {"aclr": "40 dB"},
}
BENCHES = [("FSW-26", TONES), ("FSW-26", CARRIER), ("N9030B", CARRIER), ("FSW-26", CARRIER)]


def examples(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize(("example", "setup"), list(zip(examples("text"), BENCHES, strict=True)))
def test_the_scpi_examples(direct, example, setup):
    ask = direct(*setup)
    for line in example.splitlines():
        message, *remark = re.split(r"  +", line)
        if remark and re.fullmatch(r"[-\d.,]+", remark[0]):
            assert ask.numbers(message) == pytest.approx(list(map(float, remark[0].split(","))), abs=0.1)
        else:
            assert bool(ask(message)) == ("?" in message)


def test_the_first_test(simulated_analyser):  # noqa: F811
    names = {}
    exec(examples("python")[0], names)
    names["test_the_peak_search_finds_the_tone"](simulated_analyser)
