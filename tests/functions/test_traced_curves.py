"""A traced line reads its arguments as the function in the cell does."""

import pytest

from tests.support.sheets import recalculated


def traced(formula, second):
    """The first of four standards is the input, with a u of 0.1."""
    cells = {"A1": [["a", 2, 0.1]], "E1": [1, 2, 3, 4], "F1": ["=B1", second, 6, 8], "G1": formula}
    return recalculated(cells | {"G2": '=GUM_MODEL(G1,A1:C1,"u")'})


def test_the_weights_none_are_equal():
    # By hand: the sensitivity is 1/4 + (2 − 2.5)·(1 − 2.5)/5.
    assert traced('=CAL_Y(2,F1:F4,E1:E4,,"none")', 4)["G2"] == pytest.approx(0.04)


def test_a_standard_stored_as_text_is_not_dropped():
    # It lies on the line, so without it the value would be the same, and only u would differ.
    done = traced("=CAL_Y(2,F1:F4,E1:E4)", "4")
    assert "a standard that is stored as text" in done.findings["G2"].message
