import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.support.measurements import calibrations, generators
from tests.support.reports import assert_items, items, plain
from xl_uncert import call


@given(calibrations(least=7), st.integers(1, 3), generators)
def test_residuals_agree_with_statsmodels(data, degree, random):
    xs, ys = data
    design, weights = np.vander(xs, degree + 1), random.uniform(0.2, 5, xs.size)
    fitted = sm.WLS(ys, design, weights).fit(method="qr").fittedvalues
    influence = sm.OLS(ys * weights**0.5, design * weights[:, None] ** 0.5).fit().get_influence()
    expected = [
        fitted,
        ys - fitted,
        influence.resid_studentized_external,
        influence.hat_matrix_diag,
    ]
    table = np.array(call("CAL_RESIDUALS", ys, xs, None, degree, weights))
    # A studentised residual divides the oracle's rounding by the scatter, which may be small.
    for found, right, floor in zip(table[:, :4].T, expected, (1e-9, 1e-9, 1e-7, 1e-9), strict=True):
        assert_allclose(found, right, rtol=1e-5, atol=floor)


@given(calibrations(most=9), st.sampled_from(["line", "origin", 2]), st.sampled_from([None, "1/x"]))
def test_a_point_is_flagged_when_outside_the_interval_of_the_others(data, curve, law):
    xs, ys = data
    expected = [
        call("PI_OUTLIER", xs[i], ys[i], np.delete(ys, i), np.delete(xs, i), 0.8, curve, law)
        for i in range(xs.size)
    ]
    assert [row[4] for row in call("CAL_RESIDUALS", ys, xs, 0.8, curve, law)] == expected


@pytest.mark.parametrize(("x", "y"), [(6, 1e9), (1e6, 2.5e6)], ids=["slip in y", "far x"])
def test_a_point_that_dominates_the_fit_keeps_its_digits(x, y):
    xs, ys = [1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1]
    others = sm.OLS(ys, sm.add_constant(xs)).fit().get_prediction([[1, x]])
    expected = (y - others.predicted_mean[0]) / others.se_obs[0]
    assert call("CAL_RESIDUALS", [*ys, y], [*xs, x])[-1][2] == pytest.approx(expected, rel=1e-9)


def test_a_slip_in_a_weighted_fit_is_judged_at_its_own_weight():
    xs, ys, weights = [1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1], [9, 7, 5, 4, 3]
    others = sm.WLS(ys, sm.add_constant(xs), weights).fit().get_prediction([[1, 6]], weights=[2])
    expected = (1e9 - others.predicted_mean[0]) / others.se_obs[0]
    table = call("CAL_RESIDUALS", [*ys, 1e9], [*xs, 6], None, None, [*weights, 2])
    assert table[-1][2] == pytest.approx(expected, rel=1e-9)


def test_a_slip_that_dominates_a_formulas_fit_is_judged_by_the_other_points():
    xs, ys = [1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1]
    others = sm.OLS(ys, sm.add_constant(xs)).fit().get_prediction([[1, 6]])
    expected = (1e5 - others.predicted_mean[0]) / others.se_obs[0]
    table = call("CAL_RESIDUALS", [*ys, 1e5], [*xs, 6], None, "a+b*x; a=0; b=2")
    assert table[-1][2] == pytest.approx(expected, rel=1e-6)


def test_three_points_about_a_line_cannot_be_judged():
    table = plain(call("CAL_RESIDUALS", [2.1, 3.9, 6.2], [1, 2, 3]))
    assert [(row[2], row[4]) for row in table] == [("#N/A", "#N/A")] * 3


def test_a_point_off_an_otherwise_exact_line_is_flagged():
    table = plain(call("CAL_RESIDUALS", [2, 4, 7, 8, 10], [1, 2, 3, 4, 5]))
    assert [row[4] for row in table] == [False, False, True, False, False]
    assert table[2][2] == "#N/A"


def test_the_only_point_at_a_second_level_cannot_be_judged():
    last = plain(call("CAL_RESIDUALS", [1, 1.1, 0.9, 5], [1, 1, 1, 5]))[-1]
    assert (last[2], last[3], last[4]) == ("#N/A", pytest.approx(1), "#N/A")


def test_the_table_lines_up_with_data_that_have_a_header_and_gaps():
    ys, xs = ["y", 2.1, None, 6.2, 7.8, 10.1, None], ["x", 1, 2, 3, 4, 5, 6]
    first, *rest = call("CAL_RESIDUALS", [2.1, 6.2, 7.8, 10.1], [1, 3, 4, 5])
    assert call("CAL_RESIDUALS", ys, xs) == [first, [""] * 5, *rest]


@given(generators, st.lists(st.integers(1, 4), min_size=3, max_size=7), st.sampled_from([0, 0.05]))
def test_linearity_agrees_with_nested_models_in_statsmodels(random, counts, bend):
    xs = random.permutation(np.repeat(np.arange(len(counts) + 1.0), [2, *counts]))
    ys = xs + bend * xs**2 + random.normal(0, 0.1, xs.size)
    designs = (np.vander(xs, 2), np.vander(xs, 3), 1.0 * (xs[:, None] == np.unique(xs)))
    line, parabola, levels = (sm.OLS(ys, design).fit() for design in designs)
    mandel, lack = parabola.compare_f_test(line), levels.compare_f_test(line)
    expected = {"mandel_f": mandel[0], "mandel_p": mandel[1]}
    expected |= {"lack_of_fit_f": lack[0], "lack_of_fit_p": lack[1]}
    expected["linear"] = min(mandel[1], lack[1]) >= 0.05
    assert_items(items("CAL_LINEARITY", ys, xs), expected, 1e-6)


def test_replicates_whose_x_was_found_by_subtraction_are_still_replicates():
    xs, ys = [0.1, 0.1, 0.2, 0.2, 0.3, 0.3], [1.0, 1.1, 2.2, 2.1, 2.9, 3.1]
    net = [(x + tare) - tare for x, tare in zip(xs, [100, 10] * 3, strict=True)]
    assert len(set(net)) == 6
    assert_items(items("CAL_LINEARITY", ys, net), items("CAL_LINEARITY", ys, xs))


def test_an_exact_parabola_is_not_linear():
    found = items("CAL_LINEARITY", [1, 4, 9, 16, 25], [1, 2, 3, 4, 5])
    assert_items(found, {"mandel_f": "#N/A", "lack_of_fit_f": "#N/A", "linear": False})
