import pytest

from tests.support.reports import assert_items, items, refusal
from tests.support.sheets import value_of
from xl_uncert import call

XS, YS = [1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1]
WEIGHTS = [1 / x**2 for x in XS]
# From statsmodels, for x = 5 under 1/x², and for x = 3.5 on a parabola.
WEIGHTED_LOWER, QUADRATIC_UPPER = 8.735560443997, 8.136823410111


@pytest.mark.parametrize("curve", ["quadratic", " Quadratic ", 2, 2.0, "2"])
def test_ways_to_name_a_curve(curve):
    assert call("PI_UPPER", 3.5, YS, XS, None, curve) == pytest.approx(QUADRATIC_UPPER)


@pytest.mark.parametrize(
    "weighting",
    [
        ("1/x^2",),
        (" 1 / X² ",),
        ("1/x2",),
        (WEIGHTS, 0.04),
        ([WEIGHTS], "0,04"),
        (["w", *WEIGHTS], 0.04),
    ],
)
def test_ways_to_give_weights(weighting):
    assert call("PI_LOWER", 5, YS, XS, None, None, *weighting) == pytest.approx(WEIGHTED_LOWER)


@pytest.mark.parametrize("weights", ["", "none", [None] * 5])
def test_no_weights(weights):
    assert call("CAL_FIT", YS, XS, "slope", None, None, weights) == pytest.approx(1.99)


def test_a_point_without_a_weight_or_an_uncertainty_is_dropped():
    gap = [1, 1, None, 1, 1]
    assert_items(items("CAL_FIT", YS, XS, None, None, None, gap), {"n": 4, "intercept": 0.005})
    assert_items(items("YORK_FIT", YS, XS, gap, 0), {"n": 4, "intercept": 0.005})


def test_each_new_x_may_have_its_own_weight():
    cells = {"A1": XS, "B1": YS, "C1": WEIGHTS}
    formula = "=INDEX(PI_LOWER(A1:A5,B1:B5,A1:A5,,,C1:C5,C1:C5),5)"
    assert value_of(formula, cells) == pytest.approx(WEIGHTED_LOWER)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("linear",), '#VALUE! curve is "linear", but must be line, origin'),
        ((True,), "#VALUE! curve is TRUE"),
        ((0,), "#NUM! curve is 0"),
        ((11,), "#NUM! curve is 11"),
        ((1.5,), "#NUM! curve is 1.5"),
        ((1, "1/z"), '#VALUE! weights is "1/z"'),
        ((1, 2), "#VALUE! weights is 2"),
        ((1, [None, 1, 0, 1, 1], 1), "#NUM! weights at position 3 is 0"),
        ((1, WEIGHTS[:4], 1), "#N/A known_ys has 5 cells but weights has 4"),
        ((1, WEIGHTS), "#VALUE! new_weight is missing"),
        ((1, WEIGHTS, -1), "#NUM! new_weight is -1"),
        ((1, None, None, 0), "#NUM! replicates is 0"),
        ((1, None, None, 1.5), "#NUM! replicates is 1.5"),
    ],
)
def test_refusals_name_the_argument(options, cause):
    assert refusal("PI_LOWER", 3, YS, XS, None, *options).startswith(cause)


def test_a_blank_standard_has_no_weight_under_a_law():
    cause = refusal("CAL_FIT", YS, [0, 1, 2, 3, 4], None, None, None, "1/x")
    assert cause.startswith("#NUM! known_xs holds 0, for which 1/x gives no positive weight")


def test_a_coefficient_beyond_the_degree_is_not_available():
    assert refusal("CAL_FIT", YS, XS, "b3", None, 2) == '#N/A item is "b3", but curve has degree 2.'
