"""The typed numbers behind a result."""

import pytest

from tests.support.traced import OpenWorkbook
from xl_uncert.core.errors import WrongKindError
from xl_uncert.formulas.syntax.addresses import parse_area
from xl_uncert.functions.cell_models import find_numbers

CELLS = {
    "A1": 1.0,
    "A2": 2.0,
    "A3": 6.0,
    "B1": ("1+1", 2.0),
    "B2": 0.0,
    "B3": ("A3*2", 12.0),
    "J1": 0.0,
    "J2": 5.0,
    "K1": 7.0,
    "K2": 8.0,
}


def found(formula, shown, stop_at=()):
    workbook = OpenWorkbook({**CELLS, "Z1": (formula, shown)})
    result, *stops = (parse_area("S", at).first for at in ("Z1", *stop_at))
    return find_numbers(workbook, result, stops)


def a1(cells):
    return " ".join(cell.a1 for cell in cells)


@pytest.mark.parametrize(
    ("formula", "shown", "cells", "selectors"),
    [
        ("B3*B1-A1", 23.0, "A3 B1 A1", ""),
        ("IF(A1>0,A2,A3)", 2.0, "A2", "A1 A3"),
        ("IF(B2=0,0,B2*A2)", 0.0, "B2 A2", ""),
        ("ROUND(A3,A2)", 6.0, "A3", "A2"),
        ("VLOOKUP(A3,J1:K2,2)", 8.0, "K2", "A3 J1 J2 K1"),
        ("1+2", 3.0, "Z1", ""),
    ],
)
def test_cells_and_selectors(formula, shown, cells, selectors):
    numbers = found(formula, shown)
    assert (a1(numbers.cells), a1(sorted(numbers.selectors, key=str))) == (cells, selectors)


def test_stopping_at_a_cell():
    assert a1(found("B3*A1", 12.0, ["B3"]).cells) == "B3 A1"


@pytest.mark.parametrize(
    ("formula", "shown", "shared"),
    [
        ("AVERAGE(A1:A3)*AVERAGE(A1,A2,A3)*COUNT(A1:A3)", 27.0, False),
        ("AVERAGE(A1:A3)+A1", 4.0, True),
        ("AVERAGE(A1:A3)+AVERAGE(A1:A2)", 4.5, True),
    ],
)
def test_replicates(formula, shown, shared):
    first, *_ = found(formula, shown).averages
    assert (first.cell.a1, a1(first.cells), first.shared) == ("Z1", "A1 A2 A3", shared)


def test_an_average_of_calculated_values_is_no_replicate():
    numbers = found("AVERAGE(B3,A2)", 7.0)
    assert (numbers.averages, a1(numbers.calculated_averages)) == ([], "Z1")


def test_a_refusal_names_the_cell():
    with pytest.raises(WrongKindError, match="S!Z1 uses FACT"):
        found("FACT(A2)", 2.0)


def test_numbers_that_are_marked_exact_are_constants():
    workbook = OpenWorkbook({**CELLS, "Z1": ("FACT(A2)*K1*TINV(0.5,A1)", 14.0)})
    numbers = find_numbers(workbook, parse_area("S", "Z1").first, exact=[parse_area("S", "A2:A9")])
    assert a1(numbers.cells) == "K1"
