"""Which differences from the saved values `--check` lists."""

from datetime import date

import pytest
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from tests.support.raw_sheets import cell, raw_workbook
from tests.support.sheets import build, edited, recalculated
from xl_uncert.recalc.calculation.workbook import calculate

# What Goal Seek left, as LibreOffice saves it: the 15 digits of a number that had 17.
SOUGHT, SAVED = 99.99999974000004, 99.99999974


def listed(cells):
    return [change.cell.partition("!")[2] for change in recalculated(raw_workbook(cells)).changes]


@pytest.mark.parametrize("size", [1e-12, 1.0, 1e9])
@pytest.mark.parametrize(("formula", "factor"), [("A1*3", 3), ("A1-A1/2", 0.5), ("SUM(A1,A1)", 2)])
def test_one_part_in_a_billion_is_noticed_and_the_last_digit_is_not(formula, factor, size):
    for error, expected in [(1e-9, ["B1"]), (1e-11, ["B1"]), (1e-14, [])]:
        cells = {"A1": size, "A2": 1e12, "B1": cell(size * factor * (1 + error), formula)}
        assert listed(cells) == expected


@pytest.mark.parametrize(
    ("formula", "saved"),
    [
        ("A1-100", SOUGHT - 100),
        ("(A1-100)/A1*100", (SOUGHT - 100) / SOUGHT * 100),
        ("ABS(100-A1)", 100 - SOUGHT),
        ("(A1-100)^2", (SOUGHT - 100) ** 2),
        ("SUM(A1:A2)", SOUGHT - 100),
        ("IF(A1>0,A1-100,1E+99)", SOUGHT - 100),
        ("(A1-99.99999974)*2", (SOUGHT - SAVED) * 2),
    ],
)
def test_the_rounding_that_is_left_when_terms_cancel_is_no_difference(formula, saved):
    cells = {"A1": SAVED, "A2": -100, "B1": cell(saved, formula), "B2": cell(saved * 3, "B1*3")}
    assert listed(cells) == []


def test_a_real_difference_in_a_small_remainder_is_noticed():
    assert listed({"A1": SAVED, "B1": cell(SAVED - 100 + 1e-11, "A1-100")}) == ["B1"]
    assert listed({"A1": 100, "B1": cell(2e-13, "A1*1E-15")}) == ["B1"]


# Excel's help on date systems gives 5 July 2011 as 40729, and as 39267 from 1904.
@pytest.mark.parametrize(("epoch", "serial"), [(WINDOWS_EPOCH, 40729), (MAC_EPOCH, 39267)])
def test_a_date_has_its_serial_number_in_both_date_systems(epoch, serial):
    workbook = build({"A1": [0, "=DATE(2011,7,5)", "=DAY(A1)", '=DATEVALUE("2011-07-05")', 7]})
    workbook.epoch = epoch
    workbook.active["A1"].number_format = "yyyy-mm-dd"
    iso = edited(workbook, '<c r="A5" t="n"><v>7</v>', '<c r="A5" t="d"><v>2011-07-05</v>')
    done = recalculated(iso, settings={"A1": date(2011, 7, 5)})
    assert done["A1:A5"] == [[serial], [serial], [5], [serial], [serial]]
    assert calculate(done.content, get=["A1"]).values == {"A1": "2011-07-05"}


def test_a_branch_that_is_not_taken_excuses_no_difference():
    cells = {"A1": 2, "A2": cell(0, "OTHER_ADDIN()"), "B1": cell(6 + 6e-9, "IF(A1>0,A1*3,A2)")}
    assert listed(cells) == ["B1"]
