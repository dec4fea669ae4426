"""The same five points, as labs and instruments save them."""

import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.data_files import read, refusal
from tests.support.sheets import build, content_of
from xl_uncert.importing.data import DataError

CLEAN = "Pressure (barg),Signal (V)\n0,1.0\n5,2.5\n10,3.1\n15,3.7\n20,5.0\n"
BODY = CLEAN.partition("\n")[2]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
POINTS = {
    "X_values": [0, 5, 10, 15, 20],
    "Y_values": [1, 2.5, 3.1, 3.7, 5],
}
FIELDS = {"X_name": "Pressure", "X_unit": "barg", "Y_name": "Signal", "Y_unit": "V"}
ROWS = [["Pressure (barg)", "Signal (V)"], *map(list, zip(*POINTS.values(), strict=True))]


def each_line(pattern, text=CLEAN):
    return "".join(
        pattern.format(*line.split(","), n=n) + "\n" for n, line in enumerate(text.splitlines())
    )


HEADED = {
    "clean": CLEAN,
    "semicolons and decimal commas": EUROPEAN,
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "tabs below a numbered title": "Sensor 17\n" + CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "aligned": each_line("{:>18}{:>14}"),
    "single spaces and decimal commas": EUROPEAN.replace(";", " "),
    "quoted decimal commas": each_line('"{}","{}"').replace(".", ","),
    "declared separator": "sep=;\n" + EUROPEAN,
    "Windows line ends": CLEAN.replace("\n", "\r\n") + "\x1a",
    "Mac line ends": CLEAN.replace("\n", "\r"),
    **{
        code: EUROPEAN.encode(code)
        for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")
    },
    "a code page": ("Prüfung bei 20 °C\n" + EUROPEAN).encode("cp1252"),
    "a title and settings": "Sensor 17, run 2\nSerial;40123\nDate;01.03.2026\n\n" + EUROPEAN,
    "empty rows and columns": each_line(",{},,{},\n,,,,"),
    "comments": "# logger 2\n# " + CLEAN.replace("10,", "# valve opened at 5,0\n10,"),
    "a row of units": "Pressure,Signal\n[barg],V\n" + BODY,
    "units twice": CLEAN.replace("\n", "\n-,V\n", 1),
    "a rule under the headings": CLEAN.replace("\n", "\n-----,-----\n", 1),
    "units after a slash": "Pressure / barg,Signal / V\n" + BODY,
    "units in the cells": "Pressure,Signal\n" + each_line("{} barg,{} V", BODY),
    "a wrapped heading": '"Pressure\n(barg)",Signal (V)\n' + BODY,
    "repeated headings": CLEAN.replace("10,", "Pressure (barg),Signal (V)\n10,"),
    "a footer": CLEAN + "\nMean,3.06\nChecked by KM\n",
    "row numbers": "No." + each_line("{n},{},{}")[1:],
    "an unnamed index": each_line("{n},{},{}")[1:],
    "times and remarks": "Time,Pressure (barg),Signal (V),Remark\n"
    + each_line("2026-03-01 10:0{n},{},{},ok", BODY),
    "the other order": each_line("{1},{0}"),
    "a workbook": content_of({"B2": "Sensor 17", "B4": ROWS, "Notes!A1": "none"}),
    "a workbook with dates": content_of(
        {"A1": ["Day", *[datetime.date(2026, 3, 1)] * 5], "B1": ROWS}
    ),
}
BARE = {
    "no headings": BODY,
    "only a title": "Sensor 17\n" + BODY,
    "spaces": BODY.replace(",", " "),
    "exponents": "0E0;1,0E+0\n5;25e-1\n1E1;3,1\n+15;3,7\n20;5\n",
    "numbers as text in a workbook": content_of(
        {"A1": [[str(x), str(y).replace(".", ",")] for x, y in ROWS[1:]]}
    ),
}
REFUSED = {
    "below a limit": (CLEAN.replace("2.5", "<LOD"), 'line 3, column 2 "Signal (V)": "<LOD" is not'),
    "a bad first row": ("0,n.d.\n" + BODY, 'line 1, column 2: "n.d."'),
    "half a pair": (CLEAN.replace("2.5", ""), 'line 3, column 2 "Signal (V)": the y is missing'),
    "another unit in a cell": (CLEAN.replace("2.5", "2500 mA"), '"mA" cannot be converted'),
    "a column of mixed units": (
        "x,y,Unit\n1,900,mV\n2,1.8,V\n",
        'line 3, column 3 "Unit": the unit',
    ),
    "commas for both": (CLEAN.replace(".", ","), "line 2 has 3 values for 2 columns"),
    "one decimal comma": (CLEAN.replace("3.1", "3,1"), "line 4 has 3 values for 2 columns"),
    "a comma before three digits": ("x;y\n1;1,234\n2;2,468\n", 'line 2, column 2 "y": the mark'),
    "a point before three digits": ("x;y\n1;1.234\n2;2.468\n", 'line 2, column 2 "y": the mark'),
    "a point among hundreds": ("x\ty\n1\t617\n2\t1.234\n", 'line 3, column 2 "y": the mark'),
    "text amid the data": (
        CLEAN.replace("10,3.1", "fault,fault"),
        "line 4 is text between numbers",
    ),
    "two tables": (CLEAN + "\nA,B\n1,2\n", "line 8 is text between numbers"),
    "a summary amid the data": ("n,x,y\na,1,2\nMean,1,2\nb,3,4\n", "line 3 looks like a summary"),
    "a gap between spaces": ("1 2\n2\n3 4\n", "line 2 has 1 values"),
    "an open quote": (CLEAN.replace("5,2.5", '5,"2.5'), "line 3 opens a quotation mark"),
    "too many columns": ("Level,A,B,C\n1,2,3,4\n2,3,4,5\n", "--columns"),
    "replicates": ("Conc,Signal 1,Signal 2\n1,2,3\n2,3,4\n", "It is not clear which"),
    "a hint against the order": ("Measured pressure,Voltage\n1,2\n3,4\n", "It is not clear which"),
    "one column": ("Signal\n1,5\n2,5\n", "needs 2 columns"),
    "no numbers": ("x,y\n", "it holds no numbers"),
    "nothing": (b"", "it holds no numbers"),
    "a picture": (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "is not text"),
    "another script": ("Давление;Сигнал\n1;2\n".encode("cp1251"), "line 1 is not text in the"),
    "a stray byte": ("x (µm),y (°C)\n1,2\n".encode() + b"\xff", "line 3 is not text in the"),
    "too many rows": ("x,y\n" + "1.5,2\n" * 5001, "at most 5,000"),
    "two sheets": (
        content_of({"A1": ROWS, "Run 2!A1": ROWS}),
        "Sheet1, Run 2. Pick one with --sheet",
    ),
    "an uncalculated formula": (
        content_of({"A1": ROWS, "B3": "=1+1"}),
        "Sheet1!B3 has no saved value",
    ),
    "a number made a date": (
        content_of({"A1": ROWS, "B3": datetime.date(2026, 5, 2)}),
        "row 3, column 2",
    ),
    "a cut workbook": (content_of({"A1": ROWS})[:900], "damaged"),
    "an old workbook": (bytes.fromhex("D0CF11E0A1B11AE1") + bytes(600), ".xls"),
}


@pytest.mark.parametrize("content", HEADED.values(), ids=HEADED)
def test_an_ordinary_form_gives_the_clean_files_data(content):
    data = read("prediction-interval", content)
    assert (data.columns, data.fields) == (POINTS, FIELDS)


@pytest.mark.parametrize("content", BARE.values(), ids=BARE)
def test_headings_are_not_needed(content):
    data = read("prediction-interval", content)
    assert (data.columns, data.fields) == (POINTS, {})


@pytest.mark.parametrize(("content", "message"), REFUSED.values(), ids=REFUSED)
def test_what_is_wrong_or_ambiguous_is_refused_by_its_line(content, message):
    assert message in refusal("prediction-interval", content)


def test_it_says_what_it_took_and_what_it_left():
    notes = read("prediction-interval", "Sensor 17\n" + HEADED["row numbers"] + "End\n").notes
    assert notes == [
        'Took 5 rows: x from column 2 "Pressure (barg)", y from column 3 "Signal (V)".',
        'Left out column 1 "No.".',
        'Left out line 1: "Sensor 17".',
        'Left out line 8: "End".',
    ]


@pytest.mark.parametrize(
    ("content", "options", "ys"),
    [
        ("x;y\n1;1,234\n", {"decimal": ","}, [1.234]),
        ("x;y\n1;1,234\n", {"decimal": "."}, [1234]),
        ("x;y\n1;1.234\n", {"decimal": ","}, [1234]),
        ("x;y\n1;1.234\n", {"decimal": "."}, [1.234]),
        ("x;y\n0,5;1,234\n", {}, [1.234]),
        ("x;y\n1;1.234,5\n2;1 234,5\n", {}, [1234.5, 1234.5]),
        ("A,B,C (V)\n1,2,3\n", {"columns": ["2", "c"]}, [3]),
        (
            "Ток;Сигнал\n1;2\n".encode("cp1251"),
            {"encoding": "cp1251", "columns": ["Ток", "Сигнал"]},
            [2],
        ),
        (content_of({"A1": ROWS, "Run 2!A1": [[1, 7]]}), {"sheet": "run 2"}, [7]),
    ],
    ids=range(9),
)
def test_evidence_or_an_option_settles_it(content, options, ys):
    assert read("prediction-interval", content, **options).columns["Y_values"] == ys


def test_hidden_rows_are_read_and_mentioned():
    book = build({"A1": ROWS})
    book.active.row_dimensions[3].hidden = True
    data = read("prediction-interval", content_of(book))
    assert data.columns == POINTS
    assert "hidden or filtered rows" in data.notes[-1]


NUMBERS = st.one_of(
    st.integers(-2000, 2000).map(float),
    st.integers(-(10**6), 10**6).map(lambda number: number / 1000),
    st.floats(allow_nan=False, allow_infinity=False),
)


@given(
    st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=6),
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    st.sampled_from(["", "x{}y\n", "Run 1\nx{}y\n"]),
)
def test_no_file_is_misread(points, marks, top):
    separator, decimal = marks
    lines = (
        separator.join(repr(v).removesuffix(".0").replace(".", decimal) for v in p) for p in points
    )
    try:
        columns = read("prediction-interval", top.format(separator) + "\n".join(lines)).columns
    except DataError as fault:
        assert "line" in str(fault)  # noqa: PT017
    else:
        assert list(zip(*columns.values(), strict=True)) == points


@given(
    st.text('019.,;-e \t\n"#x(V)<', max_size=40),
    st.sampled_from(["bias", "precision", "recovery", "uncertainty-budget"]),
)
def test_any_text_is_read_or_refused(text, template):
    try:
        outcome = read(template, text).notes[0]
    except DataError as fault:
        outcome = str(fault)
    assert outcome.endswith(".")
