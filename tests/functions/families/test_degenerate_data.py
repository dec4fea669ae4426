"""Degenerate data give the defined value or a clear error, never an unsupported certainty."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.reports import assert_items, items, plain, refusal
from xl_uncert import ErrorValue, call
from xl_uncert.core.calibration.fitting import CURVE_WORDS
from xl_uncert.functions.calling import evaluate
from xl_uncert.functions.registry import Family, all_functions

NA = "#N/A"
NET_WEIGHTS = [100.1 - 100, 200.1 - 200, 50.1 - 50, 10.1 - 10]
# (ys, xs)
TWO_POINTS = [3, 5], [1, 2]
PERFECT = [1.3, 1.6, 1.9, 2.2, 2.5], [1, 2, 3, 4, 5]
FLAT = [0.1] * 4, [1, 2, 3, 4]

LIMITS = ("PI_LOWER", "PI_UPPER", "CI_LOWER", "CI_UPPER", "PI_OUTLIER")
# What each function of known_ys and known_xs takes before and after them.
AROUND = dict.fromkeys((*LIMITS, "CAL_Y", "CAL_X"), ((2,), ())) | {
    "PI_OUTLIER": ((2, 3), ()),
    "YORK_FIT": ((), (0.1, 0.1)),
}
FITS = [
    name
    for name, function in all_functions().items()
    if any(argument.name == "known_xs" for argument in function.arguments)
]
GROUPED = ("ANOVA_SR", "ANOVA_REPEATABILITY", "ANOVA_REPORT", "COCHRAN_TEST", "MANDEL_HK")
NO_LIMITS = dict.fromkeys(("slope_lower", "slope_upper", "intercept_lower", "intercept_upper"), NA)


def on(name, data):
    before, after = AROUND.get(name, ((), ()))
    return name, *before, *data, *after


@pytest.mark.parametrize("name", FITS)
def test_constant_x_fixes_no_curve(name):
    for xs in ([0.1] * 4, [0] * 4, NET_WEIGHTS):
        assert refusal(*on(name, ([1, 2, 3, 4.5], xs))).startswith(
            "#NUM! known_xs are all the same"
        )


@pytest.mark.parametrize("name", [*FITS, "PAIRED_TEST", "BLAND_ALTMAN"])
def test_one_pair_or_none_is_too_few(name):
    for data in (([1], [1]), ([None] * 3, [None] * 3), ([1, None, 3], [None, 2, 3])):
        cause = refusal(*on(name, data))
        assert cause.startswith("#NUM!")
        assert "too few complete pairs" in cause


@pytest.mark.parametrize("name", [*LIMITS, "LOD_CALIBRATION", "IDENTITY_ELLIPSE"])
def test_no_limit_is_set_without_scatter(name):
    assert refusal(*on(name, TWO_POINTS)).startswith("#NUM! known_ys and known_xs have too few")
    assert refusal(*on(name, PERFECT)).startswith("#NUM! known_ys lie exactly on the curve")
    assert refusal(*on(name, (NET_WEIGHTS, FLAT[1]))).startswith("#NUM! known_ys")


@pytest.mark.parametrize(("data", "slope"), [(TWO_POINTS, 2), (PERFECT, 0.3)])
def test_without_scatter_the_line_stands_and_its_limits_do_not(data, slope):
    line = {"slope": slope, "intercept": 1}
    assert call("CAL_Y", 10, *data) == pytest.approx(1 + 10 * slope)
    assert_items(items("CAL_FIT", *data), line | NO_LIMITS | {"r2": 1, "f": NA, "p_slope": NA})
    assert_items(items("DEMING_FIT", *data), line | NO_LIMITS | {"se_slope": NA})
    assert_items(items("PASSING_BABLOK", *data), line | NO_LIMITS)
    verdicts = dict.fromkeys(
        ("constant_bias", "proportional_bias", "joint_bias", "joint_limit"), NA
    )
    assert_items(items("IDENTITY_TEST", *data), line | NO_LIMITS | verdicts)
    unknown = ("u", "lower", "upper", "fieller_lower", "fieller_upper", "u_empirical")
    assert_items(items("CAL_X", 1 + 2 * slope, *data), {"x": 2} | dict.fromkeys(unknown, NA))
    for row in plain(call("CAL_RESIDUALS", *data)):
        assert row[1:3] == [0, NA]
        assert row[4] is not True


def test_a_perfect_fit_has_standard_errors_of_zero_but_two_points_have_none():
    assert_items(items("CAL_FIT", *PERFECT), {"se_slope": 0, "s_residual": 0})
    assert_items(items("CAL_FIT", *TWO_POINTS), {"se_slope": NA, "s_residual": NA, "t_crit": NA})
    assert_items(items("CAL_LINEARITY", *PERFECT), {"mandel_f": NA, "linear": True})
    assert "2 of 4 needed" in refusal("CAL_LINEARITY", *TWO_POINTS)


def test_york_takes_its_uncertainty_from_the_stated_ones():
    found = items("YORK_FIT", *TWO_POINTS, 0.1, 0)
    assert_items(found, {"slope": 2, "se_slope": 0.02**0.5, "p": NA, "consistent": NA})
    assert_items(items("YORK_FIT", *PERFECT, 0.1, 0), {"se_slope": 0.001**0.5, "chi2": 0, "p": 1})


def test_a_polynomial_through_as_many_points_as_terms_has_no_limits():
    data = [1, 4, 9.5], [1, 2, 3]
    assert call("CAL_Y", 3, *data, "quadratic") == pytest.approx(9.5)
    assert "3 of 4 needed" in refusal("PI_LOWER", 3, *data, None, "quadratic")


def test_one_level_is_enough_for_a_line_through_the_origin():
    found = items("CAL_FIT", [3.9, 4, 4.1], [2, 2, 2], None, None, "origin")
    assert_items(found, {"slope": 2, "se_slope": 0.1 / 12**0.5, "intercept": 0, "se_intercept": NA})


@pytest.mark.parametrize("curve", ["line", "origin", "quadratic"])
def test_a_flat_curve_is_not_read_backwards(curve):
    for ys in (FLAT[0], NET_WEIGHTS, [0] * 4):
        assert "the curve is flat" in refusal("CAL_X", 0.1, ys, FLAT[1], "x", None, curve)


def test_a_line_through_symmetric_scatter_is_flat():
    data = [0.1, 0.2, 0.3, 0.2, 0.1], [0.1, 0.2, 0.3, 0.4, 0.5]
    assert "the curve is flat" in refusal("CAL_X", 0.2, *data)
    assert "the curve is flat" in refusal("LOD_CALIBRATION", *data)
    assert_items(items("CAL_FIT", *FLAT), {"slope": 0, "intercept": 0.1, "r2": NA})


@pytest.mark.parametrize(("step", "significant"), [(0, False), (0.1, NA)])
def test_equal_differences_support_no_test(step, significant):
    second = np.array([0.7, 12.3, 150.9, 4.4])
    first = np.round(second + step, 1)
    known = {"bias": step, "sd": 0, "significant": significant}
    assert_items(items("PAIRED_TEST", first, second), known | {"t": NA, "p": NA, "p_one_sided": NA})
    limits = ("bias_lower", "bias_upper", "loa_lower", "loa_upper", "loa_half_width")
    assert_items(items("BLAND_ALTMAN", first, second), known | dict.fromkeys(limits, NA))
    assert items("IDENTITY_TEST", first, second)["joint_bias"] == significant
    untested = {"sd": 0, "t": NA, "lower": NA, "upper": NA, "significant": significant}
    found = items("RECOVERY_TEST", second, np.round(first + 2.5, 1), 2.5)
    assert_items(found, untested | {"recovery": 1 + step / 2.5})
    assert_items(items("BIAS_TEST", NET_WEIGHTS, 0.1 - step), untested | {"u_bias": NA})


def test_equal_values_have_no_outlier_and_set_no_limit():
    assert_items(items("GRUBBS_TEST", NET_WEIGHTS), {"g": NA, "suspect": NA, "outlier": False})
    for method in ("t", "3s"):
        assert "blanks are all the same" in refusal("LOD_BLANKS", NET_WEIGHTS, 2, 0, method)


@pytest.mark.parametrize(
    "arguments",
    [
        ("BIAS_TEST", [1], 1),
        ("GRUBBS_TEST", [1, 2]),
        ("LOD_BLANKS", [1], 2, 0, "t"),
        ("RECOVERY_TEST", [1], [2], 1),
    ],
)
def test_too_few_values(arguments):
    cause = refusal(*arguments)
    assert cause.startswith("#NUM!")
    assert "too few" in cause


@pytest.mark.parametrize("name", GROUPED)
def test_one_group_is_too_few(name):
    for data in ([1, 2, 3], [[1, None], [2, None]], [[None, None]]):
        assert refusal(name, data).startswith("#NUM! data has too few groups")


def test_groups_that_all_have_one_value_show_no_repeatability():
    for name in GROUPED[:-1]:
        assert refusal(name, [[1, 2, 3]]).startswith("#NUM! data has")
    assert plain(call("MANDEL_HK", [[1, 2, 3]])) == [[pytest.approx(h), NA] for h in (-1, 0, 1)]


def test_a_group_of_one_counts_between_groups_but_not_within():
    data = [[1, 2, 9], [3, 6, None]]
    found = items("ANOVA_REPORT", data)
    assert_items(found, {"groups": 3, "dof_within": 2, "ms_within": 5, "ss_between": 32.8})
    assert_items(items("COCHRAN_TEST", data), {"c": 0.8, "group": 2})
    ks = [k for _, k in plain(call("MANDEL_HK", data))]
    assert ks == [pytest.approx(0.4**0.5), pytest.approx(1.6**0.5), NA]


def test_equal_replicates_show_no_repeatability():
    data = [[0.1, 0.3], [0.1, 0.3], [100.1 - 100, 0.1 + 0.2]]
    assert refusal("ANOVA_REPEATABILITY", data).startswith("#NUM!")
    assert call("ANOVA_SR", data) == pytest.approx(0.02**0.5)
    found = items("ANOVA_REPORT", data)
    assert_items(found, {"ms_within": 0, "f": NA, "significant": NA, "repeatability_limit": NA})
    assert_items(items("COCHRAN_TEST", data), {"c": NA, "group": NA, "outlier": False})


def test_all_values_equal_show_no_precision():
    data = [NET_WEIGHTS[:2], NET_WEIGHTS[2:]]
    assert refusal("ANOVA_SR", data).startswith("#NUM!")
    assert_items(items("ANOVA_REPORT", data), {"ss_total": 0, "between": NA, "significant": False})
    assert plain(call("MANDEL_HK", data)) == [[NA, NA]] * 2


extremes = st.sampled_from([0.0, 1.0, -1.0, 0.1, 2.5, 1e-18, 1e18, 1e-308, 1e308, -1e308, 1e150])
positives = extremes.filter(lambda value: value > 0)
NESTED = {"groups": [1, 1, 2], "subgroups": [1, 2, 1]}


@pytest.mark.parametrize("family", [Family.CALIBRATION, Family.VALIDATION])
@given(data=st.data())
def test_no_numbers_end_in_a_fault_of_our_own(family, data):
    lists = st.lists(extremes | st.floats(-9, 9), min_size=6, max_size=6)
    drawn = {name: data.draw(lists) for name in ("known_xs", "known_ys")}
    drawn |= dict.fromkeys(("first", "values", "blanks", "readings", "spiked"), drawn["known_ys"])
    drawn |= dict.fromkeys(("second", "unspiked"), drawn["known_xs"])
    drawn |= {"data": np.reshape(drawn["known_ys"], (3, 2)), "method": "t", "n": 5}
    drawn |= {"item": None, "level": None, "groups": None, "replicates": None, "points": 5}
    drawn |= {"added": drawn["known_xs"], "design": None, "sides": None, "coverage": None}
    drawn["scale"] = data.draw(st.sampled_from(["absolute", "relative"]))
    drawn["curve"] = data.draw(st.sampled_from([*CURVE_WORDS, 4, "a+b*x^c; a=1; b=1; c=1"]))
    weights = st.lists(positives, min_size=6, max_size=6)
    drawn["weights"] = data.draw(st.sampled_from([None, "1/x^2", "1/y"]) | weights)
    number = data.draw(positives)
    for name, function in all_functions().items():
        if function.family is family:
            given = drawn | NESTED if name == "ANOVA_NESTED" else drawn
            result = evaluate(name, [given.get(each.name, number) for each in function.arguments])
            assert not isinstance(result, ErrorValue) or result.code == "#NUM!", (
                name,
                result.cause,
            )
