import mpmath
import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from tests.support.measurements import calibrations, generators
from tests.support.reports import assert_items, items, plain
from xl_uncert import call
from xl_uncert.core.calibration import fit_curve, summarise_fit
from xl_uncert.core.calibration.short_line import short_line_interval
from xl_uncert.core.errors import OutOfRangeError, UnequalSizeError, WrongKindError

POWERS = {"line": [0, 1], "origin": [1], "quadratic": [0, 1, 2], "cubic": [0, 1, 2, 3]}
WEIGHTS = {None: np.ones_like, "1/x": lambda x: 1 / x, "1/x^2": lambda x: x**-2, "range": np.exp2}
curves, weightings = st.sampled_from(list(POWERS)), st.sampled_from(list(WEIGHTS))
levels = st.sampled_from([0.68, 0.95, 0.999])


def peer(xs, ys, curve, weighting):
    return sm.WLS(ys, xs[:, None] ** POWERS[curve], WEIGHTS[weighting](xs)).fit(method="qr")


def given_as(weighting, xs):
    return WEIGHTS["range"](xs) if weighting == "range" else weighting


@given(calibrations(), curves, weightings, levels)
def test_every_item_of_a_fit_agrees_with_statsmodels(data, curve, weighting, level):
    xs, ys = data
    fit, weights = peer(xs, ys, curve, weighting), WEIGHTS[weighting](xs)
    x_mean = np.average(xs, weights=weights)
    expected = {
        "n": xs.size,
        "dof": fit.df_resid,
        "s_residual": fit.scale**0.5,
        "r2": fit.rsquared,
        "r2_adjusted": fit.rsquared_adj,
        "f": fit.fvalue,
        "p": fit.f_pvalue,
        "ss_regression": fit.ess,
        "ss_residual": fit.ssr,
        "x_mean": x_mean,
        "y_mean": np.average(ys, weights=weights),
        "sxx": weights @ (xs - x_mean) ** 2,
        "t_crit": stats.t.isf((1 - level) / 2, fit.df_resid),
        "covariance": "#N/A" if curve == "origin" else fit.cov_params()[0, 1],
    }
    for index, power in enumerate(POWERS[curve]):
        name = {0: "intercept", 1: "slope"}.get(power, f"b{power}")
        expected |= {name: fit.params[index], f"se_{name}": fit.bse[index]}
        if power < 2:
            expected[f"{name}_lower"], expected[f"{name}_upper"] = fit.conf_int(1 - level)[index]
            expected |= {f"t_{name}": fit.tvalues[index], f"p_{name}": fit.pvalues[index]}
    found = items("CAL_FIT", ys, xs, None, level, curve, given_as(weighting, xs))
    assert_items(found, expected, 1e-5)


@given(calibrations(), curves, weightings, levels, st.integers(1, 4))
def test_limits_agree_with_statsmodels(data, curve, weighting, level, replicates):
    xs, ys = data
    x = np.array([0.2, 5.0, 14.0])
    new_weights, model = WEIGHTS[weighting](x), peer(xs, ys, curve, weighting)
    bands = [
        model.get_prediction([at ** np.array(POWERS[curve])], weights=weight * replicates)
        for at, weight in zip(x, new_weights, strict=True)
    ]
    fit = (curve, given_as(weighting, xs))
    future = (new_weights if weighting == "range" else None, replicates)
    confidence = [call(name, x, ys, xs, level, *fit) for name in ("CI_LOWER", "CI_UPPER")]
    prediction = [call(name, x, ys, xs, level, *fit, *future) for name in ("PI_LOWER", "PI_UPPER")]
    assert_allclose(call("CAL_Y", x, ys, xs, *fit), [band.predicted_mean for band in bands], 1e-8)
    for found, of_reading in ((confidence, False), (prediction, True)):
        expected = [band.conf_int(of_reading, 1 - level)[0] for band in bands]
        assert_allclose(np.hstack(found), expected, 1e-7)


@pytest.mark.parametrize(
    ("xs", "degree", "law"),
    [
        (1e9 + np.arange(12.0), 3, None),
        (np.geomspace(1e-3, 1e3, 13), 2, "1/x^2"),
        (np.geomspace(1e-2, 1e4, 13), 3, "1/x"),
        (np.linspace(273.15, 373.15, 30), 10, None),
    ],
    ids=["far from 0", "six decades", "cubic over six decades", "degree 10"],
)
def test_hard_fits_agree_with_arithmetic_of_200_digits(xs, degree, law):
    ys = (1 + xs - xs[0]) * np.random.default_rng(1).normal(1, 0.01, xs.size)
    with mpmath.workdps(200):
        roots = [mpmath.sqrt(weight) for weight in WEIGHTS[law](xs).tolist()]
        rows = zip(xs.tolist(), roots, strict=True)
        design = mpmath.matrix(
            [[mpmath.mpf(x) ** k * r for k in range(degree + 1)] for x, r in rows]
        )
        target = mpmath.matrix([y * root for y, root in zip(ys.tolist(), roots, strict=True)])
        inverse = (design.T * design) ** -1
        values = inverse * design.T * target
        s = mpmath.norm(target - design * values) / mpmath.sqrt(xs.size - degree - 1)
        expected = [[float(values[k]), float(s * inverse[k, k] ** 0.5)] for k in range(degree + 1)]
    terms = summarise_fit(fit_curve(xs, ys, degree, law)).coefficients
    assert_allclose([[term.value, term.standard_error] for term in terms], expected, 1e-8)


@given(generators, st.integers(3, 100), st.integers(-12, 0), st.integers(0, 9), st.integers(1, 3))
def test_the_short_way_gives_the_full_fit_or_nothing(random, n, scatter, offset, replicates):
    steps = random.uniform(0, 1, n)
    xs, ys = steps + 10.0**offset - 1, 2 * steps + random.normal(0, 10.0**scatter, n)
    short = short_line_interval(xs, xs, ys, 0.95, replicates)
    if short is None:
        assert scatter - offset < -2
        return
    full = fit_curve(xs, ys).prediction_interval(xs, 0.95, replicates=replicates)
    assert_allclose(short.upper - short.lower, full.upper - full.lower, 1e-9)
    assert_allclose(short.lower, full.lower, rtol=0, atol=1e-9 * np.ptp(ys))


def test_an_x_without_a_weight_is_an_error_in_its_own_cell_only():
    xs, ys = [1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1]
    found = plain(call("PI_LOWER", [0, None, 5], ys, xs, None, None, "1/x^2"))
    assert found == [["#NUM!"], [""], [pytest.approx(8.735560443997)]]


def test_a_point_on_a_limit_is_inside():
    xs, ys = [1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1]
    lower, upper = (call(name, 3, ys, xs) for name in ("PI_LOWER", "PI_UPPER"))
    readings = [np.nextafter(lower, 0), lower, upper, np.nextafter(upper, 9)]
    assert call("PI_OUTLIER", 3, [readings], ys, xs) == [[True, False, False, True]]


def test_the_mean_of_symmetric_x_is_exactly_zero():
    assert summarise_fit(fit_curve([-2, -1, 0, 1, 2], [1, 2, 4, 4, 6])).x_mean == 0


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (([1, 2, 3], [1, 2]), UnequalSizeError, "known_ys has 2 values but known_xs has 3"),
        (
            ([1, np.nan, 3], [1, 2, 3]),
            OutOfRangeError,
            "known_xs has no finite number at position 2",
        ),
        (([1, 2, 3], [1, 2, 4], "spline"), WrongKindError, 'curve is "spline"'),
        (([1, 2, 3], [1, 2, 4], 1, "1/z"), WrongKindError, 'weights is "1/z"'),
        (([1, 2, 3], [1, 2, 4], 1, [1, -1, 1]), OutOfRangeError, "weights at position 2 is -1"),
        (([1, 1, 2, 2], [1, 2, 3, 4], 2), OutOfRangeError, "2 different values"),
        (([0, 0], [1, 2], "origin"), OutOfRangeError, "known_xs are all 0"),
        (([0, 1e-7, 2e-7, 3e-7, 1], [1, 2, 4, 3, 5], 3), OutOfRangeError, "too unevenly spread"),
    ],
)
def test_the_core_refuses_by_name(arguments, error, cause):
    with pytest.raises(error, match=cause):
        fit_curve(*arguments)
