"""The four lines between two methods, each against another program or its definition."""

import itertools
import math
import statistics
from fractions import Fraction

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import optimize, stats

from tests.support.measurements import calibrations, generators
from tests.support.reports import assert_items, items, refusal
from xl_uncert import call

ratios = st.sampled_from([1e-4, 0.25, 1, 9, 1e4])


@given(generators, st.integers(3, 20), st.sampled_from([0.9, 0.99]))
def test_the_identity_test_and_its_ellipse_agree_with_statsmodels(random, n, level):
    xs = np.linspace(1, 10, n)
    ys = random.normal(0.2 + xs, 0.3)
    fit = sm.OLS(ys, sm.add_constant(xs)).fit()
    joint, f_crit = fit.f_test((np.eye(2), [0, 1])), stats.f.ppf(level, 2, n - 2)
    b0, b1 = fit.params
    expected = {
        "slope": b1,
        "intercept": b0,
        "constant_bias": fit.pvalues[0] < 1 - level,
        "proportional_bias": bool(fit.t_test(([0, 1], 1)).pvalue < 1 - level),
        "joint_statistic": b0**2 - 2 * xs.mean() * b0 * (1 - b1) + np.mean(xs**2) * (1 - b1) ** 2,
        "joint_limit": 2 * f_crit * fit.scale / n,
        "f_crit": f_crit,
        "joint_p": float(joint.pvalue),
        "joint_bias": bool(joint.pvalue < 1 - level),
    }
    limits = ("intercept_lower", "intercept_upper", "slope_lower", "slope_upper")
    expected.update(zip(limits, fit.conf_int(1 - level).ravel(), strict=True))
    assert_items(items("IDENTITY_TEST", ys, xs, None, level), expected, 1e-7)

    edge = call("IDENTITY_ELLIPSE", ys, xs, level, 7)
    assert (len(edge), edge[-1]) == (7, edge[0])
    assert_allclose([fit.f_test((np.eye(2), point)).fvalue for point in edge], f_crit)
    assert_allclose(np.mean(edge[:-1], axis=0), fit.params)


def orthogonal_line(xs, ys, ratio):
    """The principal axis, once x has been scaled to scatter as much as y."""
    run, rise = np.linalg.eigh(np.cov(xs / ratio**0.5, ys))[1][:, -1]
    slope = rise / run / ratio**0.5
    return slope, ys.mean() - slope * xs.mean()


@given(calibrations(least=4), ratios)
def test_deming_agrees_with_a_jackknife_of_the_principal_axis(data, ratio):
    xs, ys = data
    n, t = xs.size, stats.t.ppf(0.975, xs.size - 2)
    whole = np.array(orthogonal_line(xs, ys, ratio))
    parts = np.array([orthogonal_line(np.delete(xs, i), np.delete(ys, i), ratio) for i in range(n)])
    errors, expected = stats.sem(n * whole - (n - 1) * parts), {"n": n}
    for name, value, error in zip(("slope", "intercept"), whole, errors, strict=True):
        expected |= {name: value, f"se_{name}": error}
        expected |= {f"{name}_lower": value - t * error, f"{name}_upper": value + t * error}
    assert_items(items("DEMING_FIT", ys, xs, None, None, ratio), expected, 1e-7)


@given(calibrations())
def test_deming_at_extreme_ratios_is_one_of_the_two_least_squares_lines(data):
    xs, ys = data
    found = [call("DEMING_FIT", ys, xs, "slope", None, ratio) for ratio in (1e-30, 1e30)]
    expected = [stats.linregress(xs, ys).slope, 1 / stats.linregress(ys, xs).slope]
    assert found == pytest.approx(expected, rel=1e-12)


def test_uncorrelated_points_that_spread_more_in_y_fix_no_line():
    ys, xs = [-5, 5, -5, 5], [1, 1, 2, 2]
    assert "uncorrelated" in refusal("DEMING_FIT", ys, xs)
    assert "uncorrelated" in refusal("YORK_FIT", ys, xs, 1, 1)


@pytest.mark.filterwarnings("ignore:`scipy.odr` is deprecated")
@given(generators, st.integers(4, 20))
def test_york_agrees_with_odrpack(random, n):
    odr = pytest.importorskip("scipy.odr")
    truth, (u_xs, u_ys) = np.linspace(0, 10, n), random.uniform(0.05, 0.5, (2, n))
    xs, ys = random.normal(truth, u_xs), random.normal(3 - 0.8 * truth, u_ys)
    problem = odr.ODR(odr.RealData(xs, ys, u_xs, u_ys), odr.unilinear, [-1, 3], sstol=1e-15)
    fit = problem.run()
    expected = {
        "slope": fit.beta[0],
        "intercept": fit.beta[1],
        "se_slope": fit.cov_beta[0, 0] ** 0.5,
        "se_intercept": fit.cov_beta[1, 1] ** 0.5,
        "covariance": fit.cov_beta[0, 1],
        "chi2": fit.sum_square,
        "p": stats.chi2.sf(fit.sum_square, n - 2),
    }
    assert_items(items("YORK_FIT", ys, xs, u_ys, u_xs), expected, 1e-3)


@given(calibrations(), generators)
def test_york_without_errors_in_x_is_weighted_least_squares(data, random):
    xs, ys = data
    u_ys = random.uniform(0.01, 1, xs.size)
    fit = sm.WLS(ys, sm.add_constant(xs), u_ys**-2).fit(cov_type="fixed scale")
    expected = {"slope": fit.params[1], "se_slope": fit.bse[1], "se_intercept": fit.bse[0]}
    expected |= {"chi2": fit.ssr, "slope_upper": fit.conf_int()[1, 1]}
    assert_items(items("YORK_FIT", ys, xs, u_ys, 0), expected, 1e-7)


@given(generators)
def test_york_finds_the_lowest_of_several_minima(random):
    (xs, ys), (u_xs, u_ys) = random.normal(size=(2, 5)), 10 ** random.uniform(-2, 0.5, (2, 5))

    def chi2(angle):
        slope = np.tan(angle)[..., None]
        weights, heights = 1 / (u_ys**2 + (slope * u_xs) ** 2), ys - slope * xs
        intercept = np.average(heights, axis=-1, weights=weights, keepdims=True)
        return (weights * (heights - intercept) ** 2).sum(axis=-1)

    angles, step = np.linspace(-np.pi / 2, np.pi / 2, 5000, retstep=True)
    start = angles[chi2(angles).argmin()]
    best = optimize.minimize_scalar(
        chi2, bounds=(start - step, start + step), options={"xatol": 1e-12}
    )
    assert call("YORK_FIT", ys, xs, u_ys, u_xs, "chi2") == pytest.approx(best.fun, rel=1e-6)


def rank_rule(xs, ys):
    """The rule of 1983 in exact fractions: the slope and its limits, each with its intercept."""
    slopes = [
        (y2 - y1) / (x2 - x1) if x1 != x2 else math.copysign(math.inf, y2 - y1)
        for (x1, y1), (x2, y2) in itertools.combinations(zip(xs, ys, strict=True), 2)
        if (x2 - x1) + (y2 - y1)
    ]
    slopes.sort()
    n, count, shift = len(xs), len(slopes), sum(slope < -1 for slope in slopes)
    rank = round((count - stats.norm.ppf(0.975) * math.sqrt(n * (n - 1) * (2 * n + 5) / 18)) / 2)
    middle = (slopes[shift + (count - 1) // 2] + slopes[shift + count // 2]) / 2
    return [
        (slope, statistics.median(y - slope * x for x, y in zip(xs, ys, strict=True)))
        for slope in (middle, slopes[shift + rank - 1], slopes[shift + count - rank])
    ]


@given(generators, st.integers(12, 30))
def test_passing_bablok_follows_the_rank_rule_on_decimals_full_of_ties(random, n):
    xs = 10 + random.integers(0, 30, n)
    ys = xs + random.integers(-3, 4, n)
    best, low, high = rank_rule(
        *([Fraction(v, 10) for v in tenths.tolist()] for tenths in (xs, ys))
    )
    assume(low[0] < high[0])
    expected = {"slope": best[0], "slope_lower": low[0], "slope_upper": high[0]}
    expected |= {"intercept": best[1], "intercept_lower": high[1], "intercept_upper": low[1]}
    assert_items(items("PASSING_BABLOK", ys / 10, xs / 10), expected, floor=1e-12)


def test_passing_bablok_on_falling_data_mirrors_the_rank_rule():
    xs = np.arange(1.0, 16)
    ys = np.random.default_rng(1).normal(2 * xs, 0.5)
    (slope, intercept), (low, _), (high, _) = rank_rule(xs, ys)
    expected = {"slope": -slope, "intercept": -intercept, "slope_lower": -high, "slope_upper": -low}
    assert_items(items("PASSING_BABLOK", -ys, xs), expected)


def test_passing_bablok_withholds_the_limits_of_an_intercept_inside_the_data():
    xs = np.linspace(-5, 5, 20)
    found = items("PASSING_BABLOK", np.random.default_rng(1).normal(xs, 0.3), xs)
    assert found["slope_lower"] < 1 < found["slope_upper"]
    assert found["intercept_lower"] == found["intercept_upper"] == "#N/A"


def test_passing_bablok_names_its_limit():
    assert "limit of 5,000 points" in refusal("PASSING_BABLOK", range(5001), range(5001))
