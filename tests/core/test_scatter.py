"""Rounding is never taken for scatter, nor scatter in the last recorded digit for rounding."""

import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.measurements import generators
from xl_uncert.core.calibration import fit_curve
from xl_uncert.core.scatter import norm, standard_deviation

units = st.sampled_from([1e-18, 1e-3, 1.0, 7.0, 1e18])


@given(generators, st.sampled_from([3, 1000]), st.sampled_from([1e-300, 1.0, 1e300]))
def test_a_norm_neither_overflows_nor_vanishes(random, n, unit):
    values = random.normal(size=n)
    assert norm(values * unit) / unit == pytest.approx(np.linalg.norm(values), rel=1e-14)


@given(st.integers(2, 13), st.lists(st.integers(0, 9), min_size=2, max_size=9, unique=True), units)
def test_scatter_in_the_last_of_up_to_14_digits_is_real(digits, lasts, unit):
    values = np.array([float(f"1.{last:0{digits}d}") for last in lasts]) * unit
    assert standard_deviation(values) / statistics.stdev(values.tolist()) == pytest.approx(1)


@given(generators, st.integers(3, 12))
def test_equal_net_weights_show_no_scatter(random, n):
    tares = random.integers(1000, 4000, n) / 100
    assert standard_deviation(np.round(tares + 0.37, 2) - tares) == 0


@given(generators, st.integers(1, 4), st.sampled_from([None, "1/x^2"]), units, units)
def test_decimals_on_an_exact_curve_leave_no_residual(random, degree, law, x_unit, y_unit):
    tenths = 1 + random.choice(99, 8, replace=False)
    ys = np.polyval(random.integers(-9, 10, degree + 1), tenths) / 10**degree
    assert fit_curve(tenths / 10 * x_unit, ys * y_unit, degree, law).s_residual == 0


@given(generators, st.integers(-30, 30))
def test_a_constant_response_is_flat_under_any_weights(random, level):
    weights = random.uniform(0.1, 10, 7)
    fit = fit_curve(random.uniform(1, 9, 7), np.full(7, level), "line", weights)
    assert (fit.s_residual, fit.regression_norm) == (0, 0)


def test_scatter_of_one_part_in_a_billion_survives_an_offset_of_x():
    ys = [1.000000001, 1.999999998, 3.0, 4.000000002, 4.999999999]
    assert fit_curve(1e9 + np.arange(5), ys).s_residual == pytest.approx(1.8257e-9, rel=1e-4)


def test_x_in_its_last_digits_does_not_hide_the_scatter_of_y():
    microseconds = 1.7e15 + np.arange(1, 6)
    fit = fit_curve(microseconds, [2.1, 3.9, 6.2, 7.8, 10.1])
    assert fit.s_residual == pytest.approx((0.107 / 3) ** 0.5)


def test_the_norm_of_many_values_of_which_none_is_positive():
    assert norm(np.array([0.0, -3.0, -4.0] * 100)) == pytest.approx(50)


@pytest.mark.parametrize("net", [0.1, 1_000_000.1])
def test_equal_values_found_by_subtraction_have_no_scatter(net):
    values = [(net + tare) - tare for tare in net * np.array([1000, 2000, 4000])]
    assert len(set(values)) > 1
    assert standard_deviation(np.array(values)) == 0


@pytest.mark.parametrize("degree", [1, 2])
def test_an_exact_curve_stays_exact_when_its_x_was_found_by_subtraction(degree):
    xs = np.array([0.1, 0.2, 0.3, 0.4, 0.7, 0.9])
    assert fit_curve((xs + 1000) - 1000, xs**degree, degree).s_residual == 0
