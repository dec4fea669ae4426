import pytest

from tests.support.sheets import recalculated, value_of
from xl_uncert import __version__, call

CAUSE = 'values at position 2 (A2) is "<LOD", not a number.'
CELLS = {
    "A1": [2.1, "<LOD", 2.3],
    "B1": ["=U_TYPEA(A1:A3)", "=2*B1", "=GUM_COMBINED(B1:B2)", "=1/0", "=U_RECT(B4)", 5],
    "D1:E9": "=CAL_FIT({1,3},{0,1})",
    "G1:G3": "=CAL_Y({1;2},{1,3,4},{0,1,2})",
}


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("B1", CAUSE),
        ("B2", f"From Sheet1!B1: {CAUSE}"),
        ("B3", f"From Sheet1!B1: {CAUSE}"),
        ("A1:B6", CAUSE),
        ("B5", "#DIV/0! arises in Sheet1!B4, and not from a function of xl-uncert."),
        ("B6", ""),
        ("E5", "The data leave se_slope undefined"),
        ("G3", "The result has 2 × 1 cells, and this cell lies beyond it."),
        ("U_TYPEA(A1:A3)", CAUSE),
    ],
)
def test_why(cell, expected):
    cause = value_of(f"=UNCERT_WHY({cell})", CELLS)
    assert cause.startswith(expected) if expected else cause == ""


def test_version():
    assert call("UNCERT_VERSION") == __version__


def test_a_defined_name_that_hides_a_function_is_named():
    cells = {"A1": "=U_RESOLUTION(-1)", "A2": "=UNCERT_WHY(A1)"}
    cause = recalculated(cells, {"u_resolution": "0.01"})["A2"]
    assert cause.startswith("The defined name U_RESOLUTION hides the function")
