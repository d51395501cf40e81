"""Lines that look like something else: a lost sample like a comment, and the equipment like the analyser."""

import pytest

from bench.errors import InputError
from bench.files.recordings import RecordingSettings, open_recording
from bench.files.traces import read_trace


def samples_in(folder, line, at):
    rows = ["0.5,0.25", "-0.5,0.125", "0.25,-1"]
    (folder / "iq.csv").write_text("\n".join(["I,Q", *rows[:at], line, *rows[at:], ""]), "utf-8")
    with open_recording(folder / "iq.csv", RecordingSettings()) as recording:
        return len(recording)


@pytest.mark.parametrize("at", [0, 2, 3])
@pytest.mark.parametrize(
    "row",
    [
        "#DIV/0!,0.5",
        "#DIV/0!,#DIV/0!",
        "#N/A,-1",
        "#NAME?,",
        "#DZIEL/0!,#N/D!",
        "#¡VALOR!,.5",
        "####,0.1",
        "0.5,#NUM!",
    ],
)
def test_a_spreadsheets_error_is_a_lost_sample(tmp_path, row, at):
    with pytest.raises(InputError, match=r"line \d|sample \d"):
        samples_in(tmp_path, row, at)


@pytest.mark.parametrize("at", [0, 2])
@pytest.mark.parametrize(
    "line", ["# burst 2", "#### part 2", "#### 2 ####", "########", "#NOTE! gain changed", "% 1,2"]
)
def test_a_comment_is_no_sample(tmp_path, line, at):
    assert samples_in(tmp_path, line, at) == 3


@pytest.mark.parametrize(
    ("header", "instrument"),
    [
        ("Model,RRU-26", None),
        ("Model,Serial,Operator\nRRU-26,0042,lab 2", None),
        ("Model,RRU-26\nAnalyser,our own", "our own"),
        ("Model,N9020B", "N9020B"),
        ("Model: R&S FSW-26", "R&S FSW-26"),
    ],
)
def test_a_plain_tables_model_is_the_analysers_only_if_it_names_one(tmp_path, header, instrument):
    (tmp_path / "trace.csv").write_text(f"{header}\nFrequency (Hz),Level (dBm)\n1e9,-50\n2e9,-60\n")
    assert read_trace(tmp_path / "trace.csv").instrument == instrument
