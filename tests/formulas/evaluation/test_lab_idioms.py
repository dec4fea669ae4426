"""Skipped arguments and lists of positions, by Excel's documentation. Values are by hand."""

import pytest

from tests.support.sheets import value_of

CELLS = {"A1": [[10, 2], [20, 4], [30, 8]]}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("TREND(A1:A3,,4)", 40),
        ("TREND({10,20,30},,4)", 40),
        ("INDEX(TREND(A1:A3,,,TRUE),3)", 30),
        ("GROWTH(B1:B3,,4)", 16),
        ("INDEX(LINEST(A1:A3+1,,TRUE,TRUE),1,2)", 1),
        ("INDEX(LOGEST(B1:B3,,TRUE),1)", 2),
        ('LEN(ADDRESS(1,2,,,"S"))', len("S!$B$1")),
        ("VLOOKUP(4,CHOOSE({1,2},B1:B3,A1:A3),2,0)", 20),
        ("VLOOKUP(4,IF({1,0},B1:B3,A1:A3),2,0)", 20),
        ("SUM(CHOOSE({1,2},A1:A3,B1:B3))", 74),
    ],
)
def test_the_value_is_excels(formula, expected):
    assert value_of(f"={formula}", CELLS) == pytest.approx(expected)
