"""Plain tables as people and spreadsheets save them."""

import io

import openpyxl
import pytest

from bench.errors import InputError
from bench.files.detect import kind_of
from bench.files.tables import rows, workbook
from bench.files.traces import read_all_traces, read_trace

EXPECTED = [(2640e6, -50.125), (2640.5e6, -7.0)]
HEADINGS = "Frequency (MHz),Level (dBm)\n"


def points(path):
    [trace] = read_all_traces(path)
    return list(zip(trace.frequency_hz, trace.levels, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Frequency (MHz);Level (dBm)\n2640;-50,125\n2640,5;-7\n",
        "Frequency (MHz);Level (dBm)\n2 640;−50,125\n2\u00a0640,5;−7\n",
        "Frequency (Hz);Level (dBm)\n2.640.000.000;-50,125\n2.640.500.000;-7\n",
        'Frequency (Hz),Level (dBm)\n"2,640,000,000",-50.125\n"2,640,500,000",-7\n',
        '"Frequency (GHz)","Level (dBm)"\n"2,640","-50,125"\n"2,6405","-7"\n',
        '"Frequency (GHz)","Level (dBm)"\n"2.640","-50.125"\n"2.6405","-7"\n',
        "Częstotliwość [kHz]\tPoziom [dBm]\n2640000\t-50.125\n2640500\t-7\n",
        "Frequency (MHz)  Level (dBm)\n  2640    -50.125\n  2640.5  -7\n",
        "# freq_mhz level_dbm\n2640 -50,125\n2640,5 -7\n",
        "FrequencyMHz , LeveldBm\n 2640 , -50.125 \n 2640.5 , -7",
        "Frequency,Level\nMHz,dBm\n2640,-50.125\n2640.5,-7\n",
        "Level / dBm,f / MHz\n-7,2640.5\n-50.125,2640\n",
        "Site 4, day 2\n18.11.2014,,\n\n,Frequency (MHz),Level (dBm),\n"
        ",2640,-50.125,\n,,,\n,2640.5,-7,\nTotal,,-57\n",
        "No,Frequency (MHz),Limit (dBm),Level (dBm),Remark\n1,2640,4,-50.125,ok\n2,2640.5,4,-7,\n",
        "Frequency (MHz),Level (dBm),Spare (dBm)\n2640,-50.125,0\n2640.5,-7,0\n",
        "Frequency (MHz),Time,Level (dBm)\n2640,12:00:01,-50.125\n2640.5,12:00:02,-7\n",
        f"{HEADINGS}2.64e3,-50.125\n# paused\n{HEADINGS}+2.6405E+003,-7\n",
    ],
)
def test_the_same_table(saved, text):
    assert points(saved(text)) == EXPECTED


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        (f"{HEADINGS}2640,-50\n\n2641,-5O\n", "line 4", "'-5O' is not a number"),
        (f"{HEADINGS}2640,-50\nx641,-5\n2642,-50\n", "line 3", "not a row"),
        (f"{HEADINGS}2640,-50\n#REF!,-5\n2642,-50\n", "line 3", "not a row"),
        (f"{HEADINGS}about 2640,-5\n2641,-50\n", "line 2", "not a row"),
        (f"{HEADINGS}2640,-50\n2641,-50\n264", "line 4", "cut short"),
        (f"{HEADINGS}2640 MHz,-50 dBuV\n", "line 2", "not the unit of its column"),
        (f"{HEADINGS}2640,5,-50,25\n2641,5,-50,25\n", "line 2", "4 cells where 2"),
        (f"{HEADINGS}2640,-50\n2641,-50,25\n", "line 3", "3 cells where 2"),
        (f"{HEADINGS}2640,-50\nFrequency (GHz),Level (dBm)\n2.7,-5\n", "line 3", "interrupts"),
        (f"{HEADINGS}2640,-50\n# Frequency (MHz),Level (dBW)\n2641,-5\n", "line 3", "interrupts"),
        ("Frequency (MHz);Level (dBm)\n2,640;-50\n2,641;-50\n", "line 2", "ambiguous"),
        ("Frequency (MHz);Level (dBm)\n2.640;-50,5\n2.641;-50,5\n", "line 2", "ambiguous"),
        ("Frequency (MHz),Level\n2640,-50\n", "line 1", "level with its unit"),
        (f"Point,{HEADINGS}P1,2640,-50\n", "line 2", "Start each row with a number"),
        (HEADINGS, "line 1", "no rows"),
        ("2640,-50\n2641,-50\n", None, "Head the columns"),
        (" \n", None, "empty"),
    ],
)
def test_refusals_name_the_line_and_the_cause(saved, text, place, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_trace(saved(text))
    assert caught.value.place == place


def test_rows_and_lines_are_counted_across_chunks(saved, monkeypatch):
    monkeypatch.setattr(rows, "_CHUNK_LENGTH", 30)
    body = "".join(f"{2600 + at},{-at}.5\n\n" for at in range(1, 50))
    assert points(saved(HEADINGS + body)) == [((2600 + at) * 1e6, -at - 0.5) for at in range(1, 50)]
    with pytest.raises(InputError, match="line 100"):
        read_trace(saved(f"{HEADINGS}{body}2700,?\n"))


def test_the_limit_of_points(saved, monkeypatch):
    monkeypatch.setattr(rows, "MAX_POINTS", 2)
    assert len(points(saved(f"{HEADINGS}1,-5\n2,-5\n\n"))) == 2
    with pytest.raises(InputError, match="over 2 rows"):
        read_trace(saved(f"{HEADINGS}1,-5\n2,-5\n3,-5\n"))


def book(**sheets):
    made = openpyxl.Workbook()
    for name, table in sheets.items():
        sheet = made.create_sheet(name)
        for row in table:
            sheet.append(row)
    made.save(stream := io.BytesIO())
    return stream.getvalue()


SHEET = [
    ["A title"],
    [],
    [None, "Frequency\n(MHz)", "Level (dBm)"],
    [None, 2640, -50.125],
    [None, "2640.5", "−7"],
]


def test_a_workbook_is_told_by_its_content(saved):
    assert points(saved(book(notes=[["Measured by", "AB"]], data=SHEET), ".dat")) == EXPECTED


def test_workbooks_that_are_refused(saved, monkeypatch):
    with pytest.raises(InputError, match=r"several sheets hold tables \(low, high\)"):
        read_trace(saved(book(low=SHEET, high=SHEET)))
    with pytest.raises(InputError, match="not a readable xlsx"):
        read_trace(saved(book(data=SHEET)[:900]))
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="the limit"):
        read_trace(saved(book(data=SHEET)))


@pytest.mark.parametrize(
    ("heading", "kind"),
    [
        ("Power (W)", "trace"),
        ("Loss [dB]", "loss"),
        ("S21(DB)", "loss"),
        ("Gain (dB)", "antenna"),
        ("AF", "antenna"),
    ],
)
def test_kind_of_a_table(saved, heading, kind):
    assert kind_of(saved(f"Frequency (MHz),{heading}\n2600,1\n")) == kind


def test_plain_decibels_may_be_anything(saved):
    with pytest.raises(InputError, match="--as"):
        kind_of(saved("Frequency (MHz),Value (dB)\n2600,1\n"))
