"""The further distributions, and what Monte Carlo does with stray trials."""

import math

import GTC
import numpy as np
import pytest
from scipy import integrate, stats

from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.uncertainty import Input, propagate, simulate, simulate_histogram
from xl_uncert.core.uncertainty.distributions import extent
from xl_uncert.core.uncertainty.measurement import set_up
from xl_uncert.core.uncertainty.simulation.shapes import shape_of
from xl_uncert.core.uncertainty.simulation.trials import Trials

TAILS = np.array([1e-9, 1e-4, 0.025, 0.2, 0.45])


def draws(model, inputs, count=100_000, correlations=None):
    return Trials(set_up(model, inputs, correlations), 1).values(count)


@pytest.mark.parametrize(
    ("distribution", "oracle"),
    [
        ("trapezoidal(0.5)", stats.trapezoid(0.25, 0.75, 8, 4)),
        ("trapezoidal(0)", stats.triang(0.5, 8, 4)),
        ("trapezoidal(1)", stats.uniform(8, 4)),
        ("curvilinear(0)", stats.uniform(8, 4)),
        ("exponential", stats.expon(3, 2)),
        ("gamma", stats.gamma(4, scale=0.5)),
        ("gamma", stats.gamma(0.2)),
        ("gamma", stats.gamma(4e6)),
        ("poisson", stats.poisson(0.3)),
        ("poisson", stats.poisson(5000)),
    ],
)
def test_quantiles_and_draws_are_scipys(distribution, oracle):
    given = Input("x", oracle.mean(), oracle.std(), distribution)
    for side, expected in ((-1, oracle.ppf(TAILS)), (1, oracle.isf(TAILS))):
        found = shape_of(given).quantile(TAILS, np.full(TAILS.size, side))
        assert found == pytest.approx(
            (expected - given.value) / given.u, abs=1e-5 if given.value < 1e6 else 3e-4
        )
    values = draws("x", [given])
    assert values.min() >= oracle.support()[0]
    assert values.mean() == pytest.approx(given.value, abs=0.015 * given.u)
    assert values.std() == pytest.approx(given.u, rel=0.03)
    assert (values == values.round()).all() == (distribution == "poisson")


@pytest.mark.parametrize("r", [0.01, 0.5, 1])
def test_the_curvilinear_trapezoid_is_a_rectangle_of_uncertain_width(r):
    u = math.sqrt(1 / 3 + r**2 / 9)
    ends = u * shape_of(Input("x", 0, u, f"curvilinear({r})")).quantile(TAILS, np.ones(TAILS.size))
    for tail, x in zip(TAILS, ends, strict=True):
        beyond = integrate.quad(lambda a, x=x: (a - x) / (2 * a), max(x, 1 - r), 1 + r)[0]
        assert beyond / (2 * r) == pytest.approx(tail, rel=1e-5)


@pytest.mark.parametrize("distribution", ["exponential", "gamma", "poisson", "curvilinear(0.5)"])
def test_further_distributions_reach_the_stated_correlation(distribution):
    inputs = [Input("a", 1, 1, distribution), Input("b", 0, 1)]
    assert draws("a-b", inputs, correlations=0.7).std() == pytest.approx(0.6**0.5, rel=0.012)


def test_a_gamma_input_never_leaves_the_domain_of_a_logarithm():
    assert simulate("LN(x)", [Input("x", 0.1, 0.3, "gamma")], trials=50_000).failed == 0


@pytest.mark.parametrize("seed", range(1, 7))
def test_a_ratio_whose_denominator_nears_zero_has_intervals_but_no_u(seed):
    result = simulate("1/b", [Input("b", 0.4, 0.1)], seed=seed)
    assert (result.u, result.k) == (None, None)
    assert "a few trials" in result.warning
    assert result.lower == pytest.approx(1 / stats.norm.ppf(0.975, 0.4, 0.1), rel=0.003)


def test_the_mean_goes_only_where_it_is_as_unstable():
    assert simulate("1/b", [Input("b", 0.1, 0.1)]).mean is None
    assert simulate("x^2", [Input("x", 0, 1, "t", 4)]).mean == pytest.approx(2, rel=0.03)


def test_auto_settles_the_interval_where_there_is_no_u():
    result = simulate("1/b", [Input("b", 0.3, 0.1)], trials="auto")
    assert result.u is None
    assert result.lower == pytest.approx(1 / 0.495, rel=0.01)


@pytest.mark.parametrize("trials", [40, 100, 1000, 20_000])
def test_a_short_run_of_a_plain_model_keeps_its_u(trials):
    inputs = [Input("a", 1, 0.05), Input("b", 2, 0.1)]
    assert all(simulate("a/b", inputs, trials=trials, seed=seed).u for seed in range(40))


def test_long_tails_with_a_variance_keep_their_u():
    assert simulate("x", [Input("x", 0, 1, "t", 3)]).u == pytest.approx(3**0.5, rel=0.05)
    assert simulate("x", [Input("x", 1, 2, "lognormal")]).u == pytest.approx(2, rel=0.05)


@pytest.mark.parametrize("level", [0.95, 0.6])
def test_up_to_one_trial_in_ten_thousand_is_left_out_and_counted(level):
    inputs = [Input("x", 3.9, 1)]
    result = simulate("SQRT(x)", inputs, level=level)
    assert result.failed == np.count_nonzero(draws("x", inputs, 10**6) < 0) > 0
    assert f"no value in {result.failed} of 1,000,000 trials" in result.warning
    assert result.upper**2 == pytest.approx(stats.norm.ppf(0.5 + level / 2, 3.9), rel=0.002)
    assert sum(simulate_histogram("SQRT(x)", inputs, 5).densities) > 0


def test_more_are_refused():
    for run in (simulate, simulate_histogram):
        with pytest.raises(OutOfRangeError, match=r"no value in 0\.02"):
            run("SQRT(x)", [Input("x", 3.5, 1)])


def test_correlated_inputs_have_the_dof_of_gtcs_ensembles():
    a, b = GTC.multiple_ureal([1, 2], [0.1, 0.2], 3)
    c, d = GTC.multiple_ureal([3, 4], [0.3, 0.1], 7)
    GTC.set_correlation(-0.8, a, b)
    GTC.set_correlation(0.4, c, d)
    e = GTC.ureal(5, 0.4, 20)
    matrix = np.eye(5)
    matrix[0, 1], matrix[1, 0], matrix[2, 3], matrix[3, 2] = -0.8, -0.8, 0.4, 0.4
    reals = dict(zip("abcde", (a, b, c, d, e), strict=True))
    inputs = [Input(name, each.x, each.u, dof=each.df) for name, each in reals.items()]
    assert propagate("a*b + c/d + e", inputs, matrix).dof == pytest.approx((a * b + c / d + e).df)


@pytest.mark.parametrize(
    ("distribution", "oracle"),
    [
        ("trapezoidal(0.5)", stats.trapezoid(0.25, 0.75, 8, 4)),
        ("arcsine", stats.arcsine(8, 4)),
        ("exponential", stats.expon(3, 2)),
        ("gamma", stats.gamma(4, scale=0.5)),
        ("normal", stats.norm(3, 2)),
    ],
)
def test_a_distribution_reaches_as_far_as_scipys(distribution, oracle):
    value, u = oracle.mean(), oracle.std()
    below, above = extent(distribution, value, u)
    assert (value - below * u, value + above * u) == pytest.approx(oracle.support())


def test_a_curvilinear_trapezoid_reaches_past_its_nominal_limits():
    u = math.sqrt(1 / 3 + 0.5**2 / 9)
    assert extent("curvilinear(0.5)", 0, u) == pytest.approx((1.5 / u, 1.5 / u))


def test_correlated_counts_stay_whole_numbers():
    inputs = [Input("a", 7, 7**0.5, "poisson"), Input("b", 0, 1)]
    counts = draws("a+0*b", inputs, 5000, correlations=0.3)
    assert (counts == counts.round()).all()


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_auto_stops_where_jcgm_101_7_9_4_does(seed):
    inputs, size, tolerance = [Input("x", 100, 0.95)], 2**16, 0.005
    count = simulate("x", inputs, trials="auto", seed=seed).trials
    batches = Trials(set_up("x", inputs, None), seed).values(count).reshape(-1, size)
    ends = np.quantile(batches, [0.025, 0.975], axis=1)
    results = np.column_stack([batches.mean(axis=1), batches.std(axis=1), *ends])
    settled = [2 * stats.sem(results[:h]).max() <= tolerance for h in range(10, len(results) + 1)]
    assert settled == [False] * (len(settled) - 1) + [True]


def test_the_trials_that_have_a_value_are_kept_once_each():
    inputs = [Input("x", 1, 1)]
    every = draws("x", inputs)
    assert np.array_equal(draws("SQRT(x)", inputs), np.sqrt(every[every >= 0]))


def test_an_input_without_a_variance_can_be_fully_correlated():
    inputs = [Input("a", 0, 1, "t", 2), Input("b", 0, 1, "rectangular")]
    a, b = (draws(model, inputs, 5000, correlations=1) for model in ("a+0*b", "b+0*a"))
    assert stats.spearmanr(a, b).statistic == pytest.approx(1, abs=1e-3)
