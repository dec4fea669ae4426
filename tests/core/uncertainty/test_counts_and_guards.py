"""Roundings that give a count, and tests for an exact value. The slopes are worked by hand."""

import pickle

import numpy as np
import pytest

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty import Input, propagate, simulate
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.core.uncertainty.models.parametric import (
    is_exact_match,
    order_statistic,
    step_function,
    table_entry,
)

INPUTS = [Input("m", 250.6, 0.05), Input("w", 5.01, 0.002), Input("x", 12.3041, 1e-5)]


def slopes(model, inputs=INPUTS):
    return pytest.approx([line.sensitivity for line in propagate(model, inputs).budget])


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("m/ROUND(m/w,0)", [1 / 50, 0, 0]),
        ("m-w*INT(m/w+0.3)", [1, -50, 0]),
        ("m-MROUND(m,w)", [1, -50, 0]),
        ("m*10^(1-INT(LOG(x)))", [1, 0, 0]),
        ("m/MROUND(m/w,5)", [1 / 50, 0, 0]),
        ("x+(x-FLOOR(x,10))*0.14", [0, 0, 1.14]),
        ("(ROUND(m/2.345,0)+x)*2.345", [0, 0, 2.345]),
        ("x-INT(x)", [0, 0, 1]),
        ("x-5*INT(x/5)", [0, 0, 1]),
        ("ROUND(100*m,0)+m/ROUND(m/w,0)", [100 + 1 / 50, 0, 0]),
        ("INT(x)+INT((x-INT(x))*100)/60+((x-INT(x))*100-INT((x-INT(x))*100))/36", [0, 0, 100 / 36]),
    ],
)
def test_a_count_has_no_slope(model, expected):
    assert slopes(model) == expected
    result = propagate(model, INPUTS)
    assert "gives a count" in result.warning
    assert simulate(model, INPUTS, trials=20_000).u == pytest.approx(result.u, rel=0.03)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("ROUND(m/w,0)", [1 / 5.01, -250.6 / 5.01**2, 0]),
        ("ROUND(60*x,0)/60", [0, 0, 1]),
        ("ROUND(2*x,0)*w", [0, 25, 10.02]),
        ("INT(100*x+0.5)/100*w", [0, 12.3, 5.01]),
        ("ROUND(100*m,0)*w", [501, 25060, 0]),
        ("INT(5*m+0.5)/5*x", [12.3041, 0, 250.6]),
        ("INT(m)*x", [12.3041, 0, 250]),
        ("MROUND(2.345*m,2.345)/2.345", [1, 0, 0]),
        ("ROUNDUP(x^2,2)-0.1*x", [0, 0, 2 * 12.3041 - 0.1]),
    ],
)
def test_a_rounded_figure_is_looked_through(model, expected):
    assert slopes(model) == expected


def test_a_rounding_within_a_model_hides_no_scatter_from_kragten_or_the_trials():
    model = "3*ROUND(x,2)+1"
    assert propagate(model, INPUTS, method="kragten").u == pytest.approx(3e-5)
    assert simulate(model, INPUTS, trials=20_000).u == pytest.approx(3e-5, rel=0.03)


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ("x/ROUND(m/w,0)", "exact count or a rounded figure"),
        ("100/INT(m/w+0.3)", "exact count or a rounded figure"),
        ("x-TRUNC(x,2)", "before and after"),
        ("100*m-ROUND(100*m,0)", "before and after"),
    ],
)
def test_a_rounding_that_could_be_either_is_refused(model, cause):
    with pytest.raises(WrongKindError, match=cause):
        propagate(model, INPUTS)


@pytest.mark.parametrize(
    "model", ["w/IF(w=5.01,2,4)", "w/IF(w<>5.01,4,2)", "IF(m=250.6,0,m-250.6)*0+w/IF(w=5.01,2,4)"]
)
def test_trials_keep_the_branch_that_a_nominal_value_selects(model):
    found = simulate(model, INPUTS, trials=20_000)
    assert (found.mean, found.u) == pytest.approx((2.505, 0.001), rel=0.02)
    assert "tests for the exact value of w" in propagate(model, INPUTS).warning


@pytest.mark.parametrize("model", ["m/IF(w=5.01,2,4)", "IF(w=5.01,0,m/(w-5.01))"])
def test_an_input_that_only_an_exact_test_reads_is_not_lost_in_silence(model):
    assert "does not reach the result" in propagate(model, INPUTS).warning
    with pytest.raises(WrongKindError, match="exact value of w"):
        simulate(model, INPUTS, trials=1000)


def test_a_test_that_fills_a_gap_leaves_the_trials_alone():
    found = simulate("IF(x=0,1,(EXP(x)-1)/x)", [Input("x", 0, 0.01)], trials=20_000)
    assert found.u == pytest.approx(0.005, rel=0.03)


def test_operations_with_data_are_told_apart_and_can_be_pickled():
    operations = [
        table_entry((5.0, 6.0)),
        table_entry((5.0, 7.0)),
        step_function("MATCH", (2.0,), (np.nan, 1.0, 3.0)),
    ]
    assert len({*map(repr, operations)}) == len({*operations}) == 3
    copies = pickle.loads(pickle.dumps(operations))
    assert copies == operations
    found = [operation(np.array([1.0, 2.0, 3.0])) for operation in copies]
    np.testing.assert_equal(found, [[5, 6, np.nan], [5, 7, np.nan], [np.nan, 1, 3]])
    np.testing.assert_equal(
        order_statistic(3, 1)(np.array([0, 9, np.nan]), 2.0, 4.0), [2, 4, np.nan]
    )


def test_a_lookup_and_an_order_statistic_have_a_value_at_zero():
    match = step_function("MATCH", (0.0,), (np.nan, 1.0, np.nan))
    assert is_exact_match(match)
    assert match(np.array([0.0])) == 1
    assert order_statistic(3, 2)(np.array([-3.0]), 1.0, 2.0) == 2


def test_a_table_has_no_entry_before_its_first():
    assert np.isnan(table_entry((5.0, 6.0))(np.array([0.0, -1.0]))).all()


def test_only_a_term_that_may_be_an_error_can_fail():
    a, b = Term(), Term()
    assert not any(term.can_fail for term in (a, a + b, a * b, a / 2))
    assert all(term.can_fail for term in (a / b, a / b + 1, a / 0))
