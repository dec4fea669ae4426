"""Which numbers become inputs, and what they are called."""

import pytest

from tests.support.sheets import recalculated
from xl_uncert.budget_sheet import NoBudgetError, plan_budget
from xl_uncert.budget_sheet.labels import label_cells
from xl_uncert.formulas.syntax.addresses import parse_area
from xl_uncert.xlsx.reader import SavedWorkbook

READINGS = {"A1": ["Reading (V)", 1.0, 1.2, 1.1], "C1": [["Gain", 10]]}


def area(text):
    return parse_area("Sheet1", text)


def plan(cells, stop_at="", exact=""):
    workbook = SavedWorkbook(recalculated(cells).saved.book)
    stops = [area(text).first for text in stop_at.split()]
    return plan_budget(workbook, area("Z9").first, stops, [area(text) for text in exact.split()])


def places(found):
    return [
        given.cell.a1 if given.cell else ",".join(each.a1 for each in given.readings)
        for given in found.inputs
    ]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Z9": "=AVERAGE(A2:A4)*D1"}, ["D1", "A2:A4"]),
        ({"Z9": "=F5*D1", "F5": "=AVERAGE(A2:A9)"}, ["D1", "A2:A9"]),
        ({"Z9": "=AVERAGE(A4,A2)/AVERAGE(A4,A2)^2"}, ["A4,A2"]),
        ({"Z9": "=AVERAGE(D1)"}, ["D1"]),
        ({"Z9": "=AVERAGE(A2:A4)+3*STDEV(A2:A4)"}, ["A2", "A3", "A4"]),
        ({"Z9": "=A2-AVERAGE(A2:A4)"}, ["A2", "A3", "A4"]),
        ({"Z9": "=AVERAGE(A2:A3)/AVERAGE(A3:A4)"}, ["A2", "A3", "A4"]),
        ({"Z9": "=AVERAGE(B2:B3)", "B2": ["=A2*D1", "=A3*D1"]}, ["D1", "A2", "A3"]),
        ({"Z9": "=IF(D1>0,A2,A3)"}, ["A2"]),
    ],
)
def test_replicates_are_one_input_only_where_the_result_uses_just_their_mean(cells, expected):
    assert places(plan(READINGS | cells)) == expected


def test_what_is_left_out_is_said():
    cells = READINGS | {"Z9": "=IF(A4>0,F5*A2*A3)", "F5": "=2*D1"}
    found = plan(cells, stop_at="F5", exact="A3")
    assert places(found) == ["A2", "F5"]
    assert [cell for note in found.notes for cell in ("A3", "A4", "F5") if cell in note] == [
        *("A3", "A4", "F5")
    ]


def test_a_mean_that_we_stop_at_keeps_its_readings():
    cells = READINGS | {"Z9": "=2*F5", "F5": "=AVERAGE(B2:B3)", "B2": ["=A2*D1", "=A3*D1"]}
    (given,) = plan(cells, stop_at="F5").inputs
    assert (given.cell.a1, given.readings, given.scatters) == ("F5", (area("B2:B3"),), True)


def test_too_many_inputs_are_named_by_range_with_a_cell_to_stop_at():
    cells = {"A1": [[row, row * row] for row in range(1, 151)], "D1": 2}
    cells |= {"E1": "=SUM(A1:B150)", "E2": "=E1/D1", "Z9": "=E2+1"}
    with pytest.raises(NoBudgetError, match=r"301 inputs.*Sheet1!A1:B150, Sheet1!D1") as caught:
        plan(cells)
    assert caught.value.stop_at == [area("E1").first]


@pytest.mark.parametrize(
    ("result", "stop_at", "cause"),
    [
        (3, "", "holds no formula"),
        ("=A1", "", "shows the text"),
        ("=A2/0", "", "shows #DIV/0!"),
        ("=PI()", "", "depends on no"),
        ("=A2", "A3", "does not depend on Sheet1!A3"),
    ],
)
def test_refusals(result, stop_at, cause):
    with pytest.raises(NoBudgetError, match=cause):
        plan(READINGS | {"Z9": result}, stop_at)


@pytest.mark.parametrize(
    ("rows", "wanted", "expected"),
    [
        ([["Mass (g):", 1], ["Volume", 2, "mL"]], "B1 B2", [("Mass", "g"), ("Volume", "mL")]),
        ([["Length", "mm", 1], ["m", "=", 2]], "C1 C2", [("Length", "mm"), ("m", "")]),
        ([["Quantity", "Wert", "u"], ["T", 1, 0.1]], "B2", [("T", "")]),
        ([["Mass", "V / mL"], [1, 2]], "A2 B2", [("Mass", ""), ("V", "mL")]),
        ([["Mass"], ["[kg]"], [1]], "A3", [("Mass", "kg")]),
        ([["", "Gross", "Tare"], ["Cup", 5, 1]], "B2 C2", [("Gross, Cup", ""), ("Tare, Cup", "")]),
        ([["Readings", 1, 2, 3]], "B1:D1", [("Readings", "")]),
        ([["No.", "U (V)"], ["a", 1], ["b", 2]], "B2:B3", [("U", "V")]),
        ([["x"], [1], [2]], "A2 A3", [("x (A2)", ""), ("x (A3)", "")]),
        ([["µ", 1], ["μ", 2]], "B1 B2", [("µ (B1)", ""), ("μ (B2)", "")]),
        ([["m", 1], ["M", 2]], "B1 B2", [("m", ""), ("M", "")]),
        ([["Fit", "m", 1], ["V", 2, "A", 3]], "C1 B2", [("Fit, m", ""), ("V", "")]),
        ([["Source", "Value", "Unit", "c"], ["Drift", 1, "mm", 5]], "D2", [("c, Drift", "")]),
        ([[1]], "A1", [("Sheet1!A1", "")]),
    ],
)
def test_names_and_units_come_from_the_labels(rows, wanted, expected):
    workbook = SavedWorkbook(
        recalculated({"A1": [[c if c != "=" else " =" for c in row] for row in rows]}).saved.book
    )
    assert label_cells(workbook, [area(text) for text in wanted.split()]) == expected
