"""The formula engine is the oracle: it was written apart from these rules."""

import math
import operator

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_uncert.core import decimals
from xl_uncert.formulas.engine import EngineBook

DIRECTIONS = {
    "ROUND": decimals.nearest,
    "ROUNDUP": decimals.away_from_zero,
    "ROUNDDOWN": decimals.towards_zero,
}
RELATIONS = {"=": operator.eq, "<": operator.lt, ">=": operator.ge}
# The engine scales before it looks at 15 digits, or after: the two differ at the very border.
nudges = st.sampled_from([-200, -1, 0, 1, 200])
thousandths = st.integers(-(10**7), 10**7).map(lambda count: count * 5 / 1000)


@pytest.fixture(scope="module")
def engine():
    book = EngineBook(["S"])

    def evaluate(formula, *numbers):
        for column, number in enumerate(numbers, 1):
            book.put("S", 1, column, number)
        return book.evaluate(formula)

    yield evaluate
    book.close()


@given(thousandths.filter(bool), nudges, st.integers(-2, 3), st.sampled_from(list(DIRECTIONS)))
def test_rounding_of_a_float_and_of_an_array(engine, near, nudge, digits, name):
    x = near + nudge * math.ulp(near)
    expected = pytest.approx(engine(f"{name}(S_1!A1,{digits})", x), rel=1e-15)
    assert decimals.to_digits(x, digits, DIRECTIONS[name]) == expected
    assert decimals.to_digits(np.array([1.3, x]), digits, DIRECTIONS[name])[1] == expected


@given(thousandths.filter(bool), st.integers(-60, 60), st.sampled_from(list(RELATIONS)))
def test_comparison_of_a_float_and_of_an_array(engine, b, nudge, sign):
    a = b + nudge * math.ulp(b)
    expected = engine(f"S_1!A1{sign}S_1!B1", a, b)
    assert decimals.compare(RELATIONS[sign], a, b) == expected
    assert decimals.compare(RELATIONS[sign], np.array([1.3, a]), b)[1] == expected


@pytest.mark.parametrize(
    ("x", "whole"),
    [
        (4.35 * 100, 435),
        (2.999999999999996, 3),
        (2.99999999999999, 2),
        (-0.5, -1),
        (2.0**60, 2**60),
    ],
)
def test_integer_part(x, whole):
    assert decimals.integer_part(x) == whole


def test_a_trial_on_a_border_leaves_the_other_trials_as_they_are():
    assert decimals.integer_part(np.array([1.3, 4.35 * 100, -0.7])).tolist() == [1, 435, -1]
