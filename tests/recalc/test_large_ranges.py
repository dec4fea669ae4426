"""No limit of the engine may become a cell's value."""

import pytest

from tests.support.raw_sheets import cell, raw_workbook
from tests.support.sheets import recalculated
from xl_uncert import ErrorValue
from xl_uncert.formulas.engine import EngineBook, EngineError
from xl_uncert.formulas.syntax.addresses import LAST_ROW, Area

READINGS = {"E1": 1, "E2": 2, "E3": 6}


@pytest.mark.parametrize(
    ("formula", "right"),
    [
        ('IFERROR(COUNTIF(E:Z,">1"),0)', 2),
        ("COUNTBLANK(E:Z)", 22 * LAST_ROW - 4),
        ("COUNT(IF(E:Z>1,E:Z))", 3),
        ("COUNT(E1:E5000*TRANSPOSE(E1:E5000))", 25e6),
        ("COUNT(SEQUENCE(5000)*SEQUENCE(1,5000))", 25e6),
        ("IFERROR(SUMPRODUCT(E1:Z1000000),0)", 9),
    ],
)
def test_a_formula_past_the_limit_is_right_or_kept_and_listed(formula, right):
    cells = {**READINGS, "Z1048576": "end", "A1": cell(-1, formula, t="array", ref="A1")}
    done = recalculated(raw_workbook(cells))
    assert (done["A1"], list(done.findings)) in [(right, []), (-1, ["A1"])]


def test_the_sum_and_the_mean_pass_over_a_stray_cell():
    formulas = ["=SUM(E:Z)", "=IFERROR(AVERAGE(E:Z),0)", "=COUNT(E:XFD)"]
    done = recalculated({**READINGS, "Z1048576": "end", "A1": formulas})
    assert (done["A1:A3"], done.findings) == ([[9], [3], [3]], {})


def test_whole_columns_are_multiplied_and_summed():
    done = recalculated({**READINGS, "G2": 5, "A1": "=SUMPRODUCT((E:E=2)*E:Z)"})
    assert (done["A1"], done.findings) == (7, {})


def test_a_cell_in_the_last_corner_gives_our_functions_the_limits_error():
    done = recalculated(
        raw_workbook({**READINGS, "XFD1048576": 1, "A1": cell(0, "U_TYPEA(E:XFD)")})
    )
    assert done["A1"] == ErrorValue("#NUM!")
    assert "limit" in done.findings["A1"].message


def test_a_formula_that_stops_the_engine_is_kept_and_the_rest_is_calculated(monkeypatch):
    evaluate = EngineBook.evaluate

    def failing(engine, formula):
        if "FACT" in formula:
            raise EngineError("the formula engine ran out of memory")
        return evaluate(engine, formula)

    monkeypatch.setattr(EngineBook, "evaluate", failing)
    done = recalculated(
        raw_workbook({"A1": cell(7, "IFERROR(FACT(3),0)"), "A2": cell(0, "GCD(4,6)")})
    )
    assert done["A1:A2"] == [[7], [2]]
    assert "memory" in done.findings["A1"].message


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("COUNTA(UNIQUE(E:E))", 4),
        ("COUNTA(UNIQUE(2:2,TRUE))", 3),
        ('XLOOKUP(TRUE,E:E="",F:F)', 40),
        ("ROWS(FILTER(F:F,E:E<>2))", LAST_ROW - 1),
        ("SUM(SORT(FILTER(E:Z,E:E>1)))", 2 + 6 + 20),
        ("SUM(TAKE(E:E+1,5))", 14),
    ],
)
def test_a_whole_column_has_its_empty_cells(formula, expected):
    done = recalculated({**READINGS, "F2": 20, "F4": 40, "A1:A1": f"={formula}"})
    assert (done["A1"], done.findings) == (expected, {})


def test_a_lookup_reads_a_range_of_any_size():
    done = recalculated({**READINGS, "F2": 7, "A1": "=VLOOKUP(2,E1:Z1000000,2,FALSE)"})
    assert (done["A1"], done.findings) == (7, {})


def test_the_filled_parts_of_a_sparse_range_come_in_the_order_of_rows():
    engine = EngineBook(["S"])
    for row, column in [(LAST_ROW, 26), (1, 5), (2, 6), (3, 5), (9, 1)]:
        engine.put("S", row, column, 1.0)
    parts = engine.filled_parts(Area("S", 1, 5, LAST_ROW, 26))
    assert parts == [Area("S", 1, 5, 3, 6), Area("S", LAST_ROW, 26, LAST_ROW, 26)]
    assert engine.filled_parts(Area("S", 1, 1, 50, 9)) == [Area("S", 1, 1, 50, 9)]


def test_a_calculated_whole_column_comes_whole():
    engine = EngineBook(["S"])
    engine.put("S", 2, 1, 3.0)
    assert engine.evaluate("S_1!A:A+1") == [[1], [4]] + [[1]] * (LAST_ROW - 2)
    assert engine.evaluate("SEQUENCE(10001)")[-2:] == [[10000], [10001]]
