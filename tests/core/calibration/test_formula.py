"""A lab's own formula as its curve: reading it, its derivatives, and solving it for x."""

import numpy as np
import pytest

from tests.support.reports import assert_items, items, refusal
from xl_uncert import call
from xl_uncert.core.calibration.nonlinear.derivatives import derivatives
from xl_uncert.core.uncertainty.models.derivatives import linearise
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS
from xl_uncert.core.uncertainty.models.text import parse_model

# Treloar's puromycin data, whose fit Bates and Watts (1988) give as 212.7 and 0.0641.
XS = np.repeat([0.02, 0.06, 0.11, 0.22, 0.56, 1.1], 2)
YS = [76, 47, 97, 107, 123, 139, 159, 152, 191, 201, 207, 200]


@pytest.mark.parametrize(
    "curve",
    [
        "Vm*x/(Km+x); Vm=200; Km=0.1",
        "Vm*x/(Km+x); Vm=200.000; Km=0.1",
        " v = Vm·x/(Km + x) ;Km = 0,1;Vm=2E2; ",
        "Vm*x/(Km+MAX(x;0,001)); Vm=200; Km=0,100",
    ],
)
def test_a_formula_may_be_written_in_many_ways_and_its_items_ignore_case(curve):
    found = items("CAL_FIT", YS, XS, None, None, curve)
    assert_items(found, {"Vm": 212.7, "Km": 0.0641}, 1e-3)
    assert call("CAL_FIT", YS, XS, " SE_km", None, curve) == found["se_Km"]


MANY = "+".join(f"b{i}*x^{i}" for i in range(21)) + "".join(f"; b{i}=1" for i in range(21))


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        ("a*x+b; a=1", '#VALUE! curve has no starting value for "b"'),
        ("a*x", '#VALUE! curve has no starting value for "a"'),
        ("a*x^n; a=1; n=1", '#VALUE! curve has the parameter "n", which cannot be told from an'),
        ("R2*x; R2=1", '#VALUE! curve has the parameter "R2"'),
        ("a*x+A; a=1; A=1", '#VALUE! curve has the parameter "A", which cannot be told from "a"'),
        ("a*x; a=1; a=2", '#VALUE! curve has the parameter "a"'),
        ("a*x+se_a; se_a=1; a=1", '#VALUE! curve has the parameter "a"'),
        ("X*x; X=1", '#VALUE! curve has the parameter "X"'),
        ("a*X; a=1", '#VALUE! curve has "X" and not "x"'),
        ("a*x; a=1; b=2", '#VALUE! curve has a starting value for "b"'),
        ("a*2; a=1", "#VALUE! curve does not depend on x"),
        ("2*x", "#VALUE! curve has no parameter"),
        ("a*x+b; a=1, b=2", '#VALUE! curve has "a=1, b=2"'),
        ("a*x; a", '#VALUE! curve has "a" after'),
        ("a*(x; a=1", "#VALUE! curve"),
        ("6pl", '#VALUE! curve is "6pl", but must be'),
        (MANY, "#NUM! curve is past the limit of 20 parameters"),
    ],
)
def test_a_wrong_formula_is_refused_with_its_cause(curve, cause):
    assert refusal("CAL_Y", 1, YS, XS, curve).startswith(cause)


@pytest.mark.parametrize(
    ("formula", "degree"), [("slope*x+intercept", 1), ("intercept+slope*x+b2*x^2", 2)]
)
@pytest.mark.parametrize("law", [None, "1/x^2", "1/y"])
def test_a_polynomial_as_a_formula_is_the_polynomial(formula, degree, law):
    curve = formula + "; slope=0; intercept=0" + "; b2=0" * (degree - 1)
    xs, ys = [1, 2, 3, 4, 5, 6, 9], [2.1, 3.9, 5.6, 7.0, 8.4, 9.5, 12.1]
    own, known = (items("CAL_FIT", ys, xs, None, None, each, law) for each in (curve, degree))
    assert_items(own, {key: known[key] for key in own.keys() & known.keys()}, 1e-8)
    for reading in (1, 5, 12.4):
        own, known = (items("CAL_X", reading, ys, xs, None, None, c, law) for c in (curve, degree))
        assert_items(own, known, 1e-8)


def test_a_formula_that_turns_is_solved_as_a_polynomial_is():
    xs, ys = np.arange(1, 8), [1, 3.1, 4.5, 5, 4.4, 3, 1.1]
    curve = "a*EXP(-((x-m)/w)^2); a=5; m=4; w=2"
    assert "two solutions in the" in refusal("CAL_X", 3, ys, xs, "x", None, curve)
    assert "before it reaches" in refusal("CAL_X", 6, ys, xs, "x", None, curve)
    assert items("CAL_FIT", ys, xs, None, None, curve)["rse"] == "#N/A"


def test_a_formula_is_not_followed_across_a_pole_a_jump_or_its_end():
    curve = "Vm*x/(Km+x); Vm=200; Km=0.1"
    found = items("CAL_FIT", YS, XS, None, None, curve)
    for y in (-1e4, 0, 100, 212):
        x = found["Km"] * y / (found["Vm"] - y)
        assert call("CAL_X", y, YS, XS, "x", None, curve) == pytest.approx(x, abs=1e-12)
    assert refusal("CAL_X", 250, YS, XS, "x", None, curve).startswith("#NUM!")
    xs, ys = np.arange(1, 7), [1, 2.1, 2.9, 14, 15.1, 16]
    assert refusal("CAL_X", 8, ys, xs, "x", None, "a*x+b*(x>3.5); a=1; b=9").startswith("#NUM!")
    a, b = np.polyfit(np.log(XS), YS, 1)
    found = call("CAL_X", -300, YS, XS, "x", None, "a*LN(x)+b; a=1; b=1")
    assert found == pytest.approx(np.exp((-300 - b) / a))


@pytest.mark.parametrize("unit", [1e-18, 1e3, 1e18])
def test_a_factor_may_start_in_the_wrong_decade(unit):
    found = items(
        "CAL_FIT", np.multiply(YS, unit), XS * 10, None, None, "Vm*x/(Km+x); Vm=1; Km=0.2"
    )
    assert_items(found, {"Vm": 212.7 * unit, "Km": 0.641}, 1e-3)


@pytest.mark.parametrize("curve", ["a*x^2; a=1", "a*SQRT(x); a=1", "power"])
def test_a_curve_from_the_origin_reads_zero_as_zero_without_an_uncertainty(curve):
    found = items("CAL_X", 0, [0, 1, 2.1, 2.9], [0, 1, 2, 3], None, None, curve)
    assert_items(found, {"x": 0, "u": "#N/A", "extrapolated": False})


def test_a_root_at_zero_has_derivatives_by_its_parameters():
    xs, ys = [0, 0, 1, 2, 4, 8, 16, 64], [0.1, 0.12, 0.7, 0.86, 1.04, 1.22, 1.4, 1.66]
    own = items("CAL_FIT", ys, xs, None, None, "d+(a-d)/(1+(x/c)^b); a=0; b=0.5; c=4; d=2")
    assert own["b"] < 1
    assert_items(own, items("CAL_FIT", ys, xs, None, None, "4pl"), 1e-7)


CALLS = [
    f"{name}({', '.join(['a*x', 'b+x', 'a*b'][:count])})"
    for name, function in FUNCTIONS.items()
    for count in (1, 2, 3)
    if function.takes(count)
]


@pytest.mark.parametrize("text", [*CALLS, "(a*x)^(b*x)", "IF(x>0.5, a*LN(x-0.5), b)", "ABS(a-x)"])
def test_derivatives_on_arrays_are_those_of_each_point(text):
    model, xs = parse_model(text, ["x", "a", "b"]), np.array([0.2, 0.9, 1.7, 4.1])
    with np.errstate(all="ignore"):
        found = derivatives(model, [xs, np.float64(0.8), np.float64(1.3)], range(3), xs.size)
        for x, column in zip(xs, found.T, strict=True):
            alone = linearise(model, [x, 0.8, 1.3])
            if np.isfinite([alone.value, *alone.gradient]).all():
                assert column == pytest.approx(alone.gradient)
