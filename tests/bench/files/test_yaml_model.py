import datetime
from typing import Annotated, Literal

import pytest
from pydantic import Field

from bench.errors import InputError
from bench.files.dates import parse_date
from bench.files.fields import ANY_CASE, Decibels, FileModel, Fraction, FrequencyRange, Number, from_text
from bench.files.yaml_model import load_model, place_of


def refuse_file(name):
    raise InputError("it is damaged", file=name, remedy="Copy it again.")


class Part(FileModel):
    loss_db: Annotated[Decibels, Field(ge=0)] = Field(alias="loss")
    vswr: Number = 1.0
    table: Annotated[str, from_text(refuse_file)] | None = None


class Sheet(FileModel):
    serial: str
    duplex: Annotated[Literal["fdd", "tdd"], ANY_CASE] = "fdd"
    block_hz: FrequencyRange | None = Field(None, alias="block")
    duty_cycle: Fraction | None = None
    paths: dict[str, tuple[Part, ...]] = Field(default_factory=dict)
    ports: dict[int, tuple[int, ...]] = Field(default_factory=dict)
    command: tuple[str, ...] = ()
    unattended: bool = False


@pytest.fixture
def load(saved):
    return lambda text: load_model(saved(text, ".yaml"), Sheet)


def test_scalars_stay_text(load):
    sheet = load("serial: 0123\ncommand: [ctl, OFF, 1,5x, 1e3, 'null', ' a']")
    assert (sheet.serial, sheet.command) == ("0123", ("ctl", "OFF", "1", "5x", "1e3", "null", " a"))


def test_keys_in_any_case_but_names_as_written(load):
    sheet = load("SERIAL : a\nDuty Cycle:\u00a060 %\nPaths:\n  Direct: [{LOSS: 3 dB}]\n  direct: []")
    assert (sheet.duty_cycle, list(sheet.paths), sheet.paths["Direct"][0].loss_db) == (
        0.6,
        ["Direct", "direct"],
        3,
    )


@pytest.mark.parametrize("nothing", ["", "~", "null", "NULL", "''"])
def test_an_empty_optional_key_is_absent(load, nothing):
    assert load(f"serial: a\nduplex: {nothing}\npaths: {nothing}") == load("serial: a")


def test_decimal_commas_inside_brackets(load):
    sheet = load(
        "serial: a\nblock: [2,64 GHz, 2,66 GHz]\npaths: {a: [{loss: 0,5 dB, vswr: 1,2}]}\nports: {1: [1,3]}"
    )
    part = sheet.paths["a"][0]
    assert (sheet.block_hz, part.loss_db, part.vswr, sheet.ports) == ((2640e6, 2660e6), 0.5, 1.2, {1: (1, 3)})


def test_merge_keys(load):
    sheet = load("serial: a\npaths:\n  a:\n  - &pad {loss: 3 dB, vswr: 2}\n  - {Loss: 6 dB, <<: *pad}")
    assert [(part.loss_db, part.vswr) for part in sheet.paths["a"]] == [(3, 2), (6, 2)]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("duplex: fdd\nseriall: a", "line 2, seriall", "Did you mean 'serial'"),
        ("duplex: fdd", None, "'serial' is missing"),
        ("serial: a\nSerial: b", "line 2, serial", "twice, here and on line 1"),
        ("serial: a\nports: {1: [], 01: []}", "line 2, ports.01", "twice"),
        ("serial: a\nduplex: ttd", "line 2, duplex", "Write 'fdd' or 'tdd'"),
        ("serial: a\nblock: 2640 MHz", "line 2, block", "expected a list"),
        ("serial: a\nblock: [2640 MHz]", "line 2, block", "too few"),
        ("serial: a\nblock: [2660 MHz, 2640 MHz]", "line 2, block", "lower end first"),
        ("serial: a\nblock: [2,640 MHz, 2,660 MHz]", "line 2, block.0", "Write 2640 or 2.640"),
        ("serial: a\nduty_cycle: 120 %", "line 2, duty_cycle", "at most 100 %"),
        ("serial: a\nunattended: maybe", "line 2, unattended", "true or false"),
        ("serial: a\npaths:\n  x:\n  - vswr: 1\n    loss: 3", "line 5, paths.x.0.loss", "has no unit"),
        ("serial: a\npaths:\n  x:\n  - loss: -3 dB", "line 4, paths.x.0.loss", "at least 0"),
        ("serial: a\npaths:\n  x:\n  - vswr: 1", "line 4, paths.x.0", "'loss' is missing"),
        ("serial: a\npaths:\n  x:", "line 3, paths.x", "no value"),
        ("serial: a\npaths:\n\tx: []", "line 3", "not tabs"),
        ("serial: a\ncommand: [a, b\nduplex: fdd", "line 2", "Close the list"),
        ('serial: "C:\\data"', "line 1", "backslashes"),
        ("serial: a\n---\nserial: b", "line 2", "one document"),
        ("- a", None, "expected a section"),
        ("# nothing", None, "empty"),
        ("serial: " + "[" * 5000, "line 1", "nested"),
        ("serial: &a [*a]", "line 1", "aliases"),
        ("a0: &a0 [x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}]\n" for n in range(1, 99)), "line 40", "nested"),
        (
            "a0: &a0 [x]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1},' * 10}]\n" for n in range(1, 30)),
            "line 6",
            "aliases",
        ),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(load, text, place, words):
    with pytest.raises(InputError) as caught:
        load(text)
    assert words in str(caught.value)
    assert (caught.value.place, caught.value.file.suffix) == (place, ".yaml")


def test_the_error_of_a_named_file_passes_through(load):
    with pytest.raises(InputError, match=r"^pad\.s2p: it is damaged\. Copy it again\.$"):
        load("serial: a\npaths: {x: [{loss: 1 dB, table: pad.s2p}]}")


def test_place_of(saved):
    path = saved("serial: a\nPaths:\n  x:\n  - vswr: 1\n    loss: 3 dB")
    assert place_of(path, ["paths", "x", 0, "loss"]) == "line 5, paths.x.0.loss"
    assert place_of(path, ["paths", "y"]) == "line 2, paths.y"
    assert place_of(path.with_name("gone"), ["serial"]) == "serial"


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2024-03-14",
            "2024/3/14",
            "20240314",
            "2024-03-14T10:00:00Z",
            "14.03.2024",
            "14/03/2024",
            "03/14/2024",
        ),
        *("14 March 2024", "Thu, Mar 14th, 2024", "14-Mar-2024", "14 marca 2024 r.", "14 III 2024"),
    ],
)
def test_date_spellings(text):
    assert parse_date(text) == datetime.date(2024, 3, 14)


def test_doubtful_dates():
    assert parse_date("01.02.2024") == datetime.date(2024, 2, 1)
    with pytest.raises(ValueError, match="2024-01-02 or 2024-02-01"):
        parse_date("01/02/2024")
    for text in ("14.03.24", "2024-02-30", "soon"):
        with pytest.raises(ValueError, match="not a date"):
            parse_date(text)
