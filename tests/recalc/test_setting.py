"""--set and --get."""

import io
from datetime import date, datetime

import openpyxl
import pytest

from tests.support.sheets import build, content_of, recalculated
from xl_uncert.recalc.calculation.entries import Typed, check_settings, read_assignments
from xl_uncert.recalc.calculation.workbook import calculate
from xl_uncert.recalc.results import UsageError
from xl_uncert.xlsx.errors import FileError

CELLS = {"A1": [10, "=A1*k", "S-017"], "C1:C2": "=A1", "My data!B2": 1}
NAMES = {"reference": "Sheet1!$A$1", "k": "2", "double": "2*k", "pair": "Sheet1!$A$1:$A$2"}


@pytest.mark.parametrize("reference", ["Sheet1!A1", "sheet1!$a$1", "'Sheet1'!A1", "REFERENCE"])
def test_a_cell_is_set_by_address_or_by_name(reference):
    assert recalculated(CELLS, NAMES, settings={reference: 1.5})["A1:A2"] == [[1.5], [3]]


def test_a_name_for_a_value_is_set():
    done = recalculated(CELLS, NAMES, settings={"k": Typed("-0,5")})
    assert done["A2"] == -5
    assert openpyxl.load_workbook(io.BytesIO(done.content)).defined_names["k"].value == "-0.5"


def test_an_empty_cell_on_a_sheet_without_formulas_is_set():
    done = recalculated(CELLS, NAMES, settings={"My data!A1": 3, "'My data'!C9": "x"})
    sheet = openpyxl.load_workbook(io.BytesIO(done.content), read_only=True)["My data"]
    assert [value for row in sheet.values for value in row if value] == [3, 1, "x"]


@pytest.mark.parametrize(
    ("typed", "at", "expected"),
    [
        ("10.003", "A1", 10.003),
        ("10,0031", "A1", 10.0031),
        ("−1,5e-3", "A1", -0.0015),
        ("95%", "A1", 0.95),
        ("true", "A1", True),
        ("2026-12-20", "A1", (date(2026, 12, 20) - date(1899, 12, 30)).days),
        ("", "A1", None),
        ("'12", "A1", "12"),
        ("007", "A3", "007"),
        ("2026-12-20", "A3", "2026-12-20"),
        ("=1+1", "A3", "=1+1"),
        (" _x0041_ <b>\x01", "A3", " _x0041_ <b>\x01"),
    ],
)
def test_a_typed_value_is_read_as_excel_reads_an_entry_but_never_as_a_formula(typed, at, expected):
    done = recalculated(CELLS, NAMES, settings={f"Sheet1!{at}": Typed(typed)})
    assert done[at] == expected
    assert openpyxl.load_workbook(io.BytesIO(done.content)).active[at].data_type != "f"


@pytest.mark.parametrize(
    ("reference", "value", "cause"),
    [
        ("Sheet1!A2", 1, "holds a formula"),
        ("Sheet1!C2", 1, "holds a formula"),
        ("A1", 1, "write it as Sheet1!A1"),
        ("Other!A1", 1, "whose sheets are Sheet1, My data"),
        ("missing", 1, "neither a cell nor a name"),
        ("pair", 1, "2 cells"),
        ("double", 1, "name for a formula"),
        ("reference", Typed("10.0.3"), "not a number"),
        ("reference", Typed("O.5"), "not a number"),
    ],
)
def test_what_cannot_be_set_is_refused(reference, value, cause):
    with pytest.raises(FileError, match=cause):
        recalculated(CELLS, NAMES, settings={reference: value})


def test_one_cell_is_not_set_under_two_names():
    with pytest.raises(FileError, match="set twice"):
        recalculated(CELLS, NAMES, settings={"reference": 1, "Sheet1!A1": 2})


@pytest.mark.parametrize("value", [Typed("10,003"), float("nan"), [1], "x" * 40_000])
def test_a_value_that_no_file_could_take_is_wrong_usage(value):
    with pytest.raises(UsageError, match="The value for A1"):
        check_settings({"A1": value})


def test_assignments_split_at_the_first_equals_sign_outside_a_sheet_name():
    assert read_assignments(["'a=b'!A1=x=y"]) == {"'a=b'!A1": Typed("x=y")}
    for wrong in (["A1"], ["A1=1", "A1=2"]):
        with pytest.raises(UsageError):
            read_assignments(wrong)


def test_get_gives_new_values_dates_as_dates_and_a_note_for_what_is_missing():
    source = content_of(build({**CELLS, "E1": datetime(2026, 12, 20)}, NAMES))
    wanted = ["pair", "Sheet1!A2", "k", "Sheet1!E1", "Sheet1!A:A", "Sheet1!Z9", "missing"]
    done = calculate(source, {"reference": 4}, wanted)
    assert done.values == {
        "pair": [[4], [8]],
        "Sheet1!A2": 8,
        "k": 2,
        "Sheet1!E1": "2026-12-20",
        "Sheet1!A:A": [[4], [8], ["S-017"]],
        "Sheet1!Z9": None,
    }
    assert [finding.message for finding in done.findings] == [
        "missing is neither a cell nor a name in this workbook."
    ]
