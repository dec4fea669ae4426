"""Nonlinear curves, against scipy's trust-region fit and the formulas of first order."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.plates import BOTH_REFUSE, SAME, outcome, simulated_plate
from tests.oracles.analysis import SHAPES, NonlinearFit, curve_items
from tests.support.measurements import generators
from tests.support.reports import assert_items, items, plain, refusal
from xl_uncert import call
from xl_uncert.core.calibration import fit_curve, predict_each_x, predict_x
from xl_uncert.functions.reading import curves

NA, NUM = "#N/A", "#NUM!"
XS = np.repeat([0.1, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64], 2)
TRUTHS = {
    "4pl": (0.1, 1.3, 3, 2),
    "5pl": (2, 1.5, 2, 0.2, 0.6),
    "5pl-mirror": (0.1, 1.5, 4, 2, 0.6),
    "exponential": (3, -0.04),
    "power": (0.5, 0.7),
}
every_curve = pytest.mark.parametrize("curve", TRUTHS)


def responses(curve, seed=1):
    return SHAPES[curve](XS, *TRUTHS[curve]) * np.random.default_rng(seed).normal(1, 0.005, XS.size)


@every_curve
@pytest.mark.parametrize(("law", "power"), [(None, 0), ("1/y", 1), ("1/y^2", 2)])
def test_every_function_agrees_with_the_formulas_of_first_order(curve, law, power):
    ys = responses(curve)
    right = NonlinearFit(SHAPES[curve], XS, ys, TRUTHS[curve], ys**-power)
    fit, t = (0.95, curve, law), right.t
    expected = curve_items(curve, ys, XS, TRUTHS[curve], power)
    found = items("CAL_FIT", ys, XS, None, *fit)
    assert found.keys() == {*expected, "rse"}
    assert_items(found, expected, 1e-6)
    assert fit_curve(XS, ys, curve, law).covariance == pytest.approx(right.covariance, rel=1e-5)

    y = right.y(5)
    assert call("CAL_Y", 5, ys, XS, curve, law) == pytest.approx(y)
    assert call("CI_LOWER", 5, ys, XS, *fit) == pytest.approx(y - t * right.u_y(5))
    upper = y + t * right.u_y(5, 3 * y**-power)
    assert call("PI_UPPER", 5, ys, XS, *fit, None, 3) == pytest.approx(upper)

    sample = items("CAL_X", [y - 0.01, y + 0.01], ys, XS, None, *fit)
    expected = {"x": 5, "u": right.u_x(5, 2 * y**-power), "dof": right.dof, "extrapolated": False}
    assert_items(sample, expected, 1e-6)
    assert sample["fieller_lower"] < 5 < sample["fieller_upper"]
    for x in (sample["fieller_lower"], sample["fieller_upper"]):
        reach = t * right.u_y(x, 2 * right.y(x) ** -power)
        assert abs(right.y(x) - y) == pytest.approx(reach, rel=1e-5)

    leverages = np.diag(right.design @ np.linalg.pinv(right.design))
    parts = (ys - right.y(XS)) * right.roots / right.s / np.sqrt(1 - leverages)
    studentised = parts * np.sqrt((right.dof - 1) / (right.dof - parts**2))
    table = np.array(call("CAL_RESIDUALS", ys, XS, *fit))
    assert table[:, 2:4] == pytest.approx(np.column_stack([studentised, leverages]), abs=1e-5)


@settings(max_examples=30)
@given(
    st.sampled_from(list(TRUTHS)),
    st.sampled_from([1e-18, 1, 1e18]),
    st.sampled_from([1e-18, -1, 1e18, -1e18]),
    st.sampled_from([None, "1/x", "1/y^2"]),
    generators,
)
def test_units_direction_and_order_change_only_what_they_must(curve, x_unit, y_unit, law, random):
    ys, order = responses(curve, random), random.permutation(XS.size)
    reading = ys[9:11].mean()
    first = fit_curve(XS, ys, curve, law)
    second = fit_curve(XS[order] * x_unit, ys[order] * y_unit, curve, law)
    units = {"a": y_unit, "c": x_unit, "d": y_unit}
    if curve == "exponential":
        units["b"] = 1 / x_unit
    if curve == "power":
        units["a"] /= x_unit ** second.parameters["b"]
    converted = {name: value / units.get(name, 1) for name, value in second.parameters.items()}
    assert_items(converted, first.parameters, 1e-7)
    before, after = predict_x(first, reading), predict_x(second, reading * y_unit)
    for key in ("x", "u", "fieller_lower", "fieller_upper"):
        assert getattr(after, key) / x_unit == pytest.approx(getattr(before, key), rel=1e-7)


def test_an_exponential_moves_with_x_and_a_logistic_with_y():
    xs, ys = np.arange(20.0), responses("exponential")
    near, far = fit_curve(xs, ys, "exponential"), fit_curve(xs + 1e9, ys, "exponential")
    assert far.predict(1e9 + 3) == pytest.approx(near.predict(3), rel=1e-9)
    # The response at x = 0 is then beyond what a cell can hold.
    assert items("CAL_FIT", ys, xs + 1e9, None, None, "exponential")["a"] == NA
    low, high = (fit_curve(XS, responses("4pl") + shift, "4pl") for shift in (0, 1e6))
    assert high.parameters["c"] == pytest.approx(low.parameters["c"], rel=1e-7)


def test_the_mirror_is_the_5pl_of_the_reciprocal():
    ys = responses("5pl-mirror")
    a, b, c, d, g = fit_curve(1 / XS, ys, "5pl").parameters.values()
    expected = {"a": d, "b": b, "c": 1 / c, "d": a, "g": g}
    assert_items(fit_curve(XS, ys, "5pl-mirror").parameters, expected, 1e-7)


@pytest.mark.parametrize("number", range(6))
def test_a_plate_has_the_minimum_of_a_careful_search(number):
    assert outcome(simulated_plate(number)) in (SAME, BOTH_REFUSE)


@pytest.mark.parametrize(
    ("curve", "xs", "ys", "cause"),
    [
        ("4pl", range(8), [0.01, 1, 2.02, 2.99, 4.03, 5.1, 6.2, 7.4], "runs away"),
        ("4pl", range(1, 9), [0, 0, 0, 0, 1, 1, 1, 1], "no best fit"),
        ("4pl", range(1, 9), [0, 0.01, 0, -0.02, 1.03, 1, 0.99, 1], "no best fit"),
        ("5pl", XS, 1 - np.exp(-XS / 5) + np.resize([0.01, -0.01], 20), "try 5pl-mirror or 4pl"),
        ("4pl", range(5), [2] * 5, "known_ys are all the same"),
        ("4pl", [1, 1, 2, 2, 3, 3], [1, 2, 3, 4, 5, 6], "3 different values, but a curve with 4"),
        ("5pl", range(-1, 7), range(8), "known_xs holds -1"),
        ("power", range(-1, 7), range(8), "known_xs holds -1"),
        ("power", range(5), [5, 1, 0.5, 0.34, 0.25], "no best fit"),
        ("exponential", range(5), [0, 0, 0, 0, 1], "no best fit"),
        ("a*b*x; a=1; b=2", range(5), [0, 1, 2.1, 3, 4], "cannot tell a from b"),
        ("a*x/(b+x); a=9; b=9", range(5), [0, 1, 2.1, 3.3, 4.6], "runs away"),
        ("a*LN(x); a=1", range(5), range(5), "no value at x = 0"),
    ],
)
def test_a_fit_without_a_minimum_is_an_error_with_its_cause(curve, xs, ys, cause):
    found = refusal("CAL_Y", 1, ys, xs, curve)
    assert found.startswith(NUM)
    assert cause in found


@pytest.mark.parametrize("curve", ["exponential", "a*x+b; a=1; b=1"])
def test_a_curve_that_comes_out_level_reads_nothing(curve):
    assert "flat" in refusal("CAL_X", 1.5, [1, 2, 2, 1], [1, 2, 3, 4], "x", None, curve)


def test_a_saddle_is_no_minimum():
    # Both derivatives by b vanish at b = 0, so the search cannot leave it.
    assert "no best fit" in refusal("CAL_Y", 1, [1, 2, 3.1], [1, 2, 3], "a+b^2*x; a=1; b=0")


@every_curve
def test_exact_data_give_their_parameters_and_no_limits(curve):
    ys = SHAPES[curve](XS, *TRUTHS[curve])
    found = items("CAL_FIT", ys, XS, None, None, curve)
    assert_items(found, dict(zip("abcdg", TRUTHS[curve], strict=False)), 1e-9)
    assert_items(found, {"s_residual": 0, "se_b": 0, "b_lower": NA})
    assert "exactly on the curve" in refusal("PI_LOWER", 1, ys, XS, None, curve)
    for end in (ys[0], ys[-1]):
        assert_items(
            items("CAL_X", end, ys, XS, None, None, curve), {"extrapolated": False, "u": NA}
        )


def test_as_many_points_as_parameters_fix_the_curve_and_nothing_else():
    xs = np.array([0, 1, 5, 40])
    found = items("CAL_FIT", SHAPES["4pl"](xs, *TRUTHS["4pl"]), xs, None, None, "4pl")
    assert_items(found, {"c": 3, "dof": 0, "se_c": NA, "s_residual": NA, "rse": NA})


@pytest.mark.parametrize("curve", ["4pl", "5pl", "5pl-mirror"])
def test_a_logistic_reads_nothing_at_or_beyond_its_asymptotes(curve):
    ys = responses(curve)
    fit = fit_curve(XS, ys, curve)
    a, d = fit.parameters["a"], fit.parameters["d"]
    for reading in (a, d, 2 * a - d, 2 * d - a):
        assert "asymptote" in refusal("CAL_X", reading, ys, XS, "x", None, curve)
    assert plain(call("CAL_Y", [0, -1], ys, XS, curve)) == [[pytest.approx(a)], [NUM]]
    assert plain(call("PI_OUTLIER", [0, -1], 9, ys, XS, None, curve)) == [[True], [NUM]]
    # Next to an asymptote, x has a limit only on the other side.
    near_a, near_d = (predict_x(fit, a + share * (d - a)) for share in (1e-4, 1 - 1e-4))
    assert near_a.fieller_lower is near_d.fieller_upper is None
    assert near_a.fieller_upper > near_a.x
    assert near_d.fieller_lower < near_d.x
    assert near_d.extrapolated


@pytest.mark.parametrize("curve", [*TRUTHS, "line", "quadratic", "a*x/(b+x); a=2; b=3"])
def test_many_samples_at_once_are_read_as_each_alone(curve):
    ys = responses(curve if curve in TRUTHS else "4pl")
    fit, readings = fit_curve(XS, ys, curve, "1/y"), np.linspace(-0.5, 3.5, 400)
    plate = predict_each_x(fit, readings)
    assert fit.x_at(readings) == pytest.approx(plate.x, nan_ok=True)
    assert fit.response(XS) == pytest.approx(fit.predict(XS))
    for index in range(0, 400, 23):
        try:
            alone = predict_x(fit, readings[index])
        except ValueError:
            assert np.isnan(plate.x[index])
            continue
        expected = (alone.x, np.nan if alone.u is None else alone.upper, alone.extrapolated)
        found = (plate.x[index], plate.upper[index], plate.extrapolated[index])
        assert found == pytest.approx(expected, nan_ok=True)


def test_cells_that_share_a_curve_fit_it_once(monkeypatch):
    fitted = []
    monkeypatch.setattr(curves, "fit_curve", lambda *given: fitted.append(1) or fit_curve(*given))
    ys = responses("4pl", seed=77)
    for reading in (0.5, 1, 1.5):
        call("CAL_X", reading, ys, XS, "x", None, "4PL")
        call("CAL_BACK", ys, XS, "4pl")
        refusal("CAL_Y", reading, ys, XS, "a*b*x; a=1; b=1")
    assert len(fitted) == 2


def test_items_of_another_kind_of_curve_are_undefined_and_unknown_ones_are_wrong():
    ys = responses("4pl")
    assert refusal("CAL_FIT", ys, XS, "slope", None, "4pl").startswith(NA)
    assert refusal("CAL_FIT", ys, XS, "g", None, "4pl").startswith("#VALUE!")
    assert 'did you mean "slope"' in refusal("CAL_FIT", ys, XS, "slpoe")
    assert list(items("CAL_FIT", ys, XS, None, None, 2))[-4:] == ["t_crit", "b2", "se_b2", "rse"]


def test_a_logged_series_with_a_thousand_different_x():
    xs = np.linspace(1, 10, 1000)
    assert call("CAL_Y", 2.5, 3 * np.exp(-0.4 * xs), xs, "exponential") == pytest.approx(3 / np.e)
