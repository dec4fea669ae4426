import math

import GTC
import mpmath
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.support.models import NAMES, input_lists, models
from xl_uncert.core.errors import OutOfRangeError, UndefinedError
from xl_uncert.core.uncertainty import Input, output_correlation, propagate

END_GAUGE = [
    Input("ls", 50_000_623, 25, dof=18),
    Input("d", 215, 9.7, dof=25.6),
    Input("alpha", 11.5e-6, 2e-6 / math.sqrt(3)),
    Input("theta", -0.1, math.hypot(0.2, 0.5 / math.sqrt(2))),
    Input("d_alpha", 0, 1e-6 / math.sqrt(3), dof=50),
    Input("d_theta", 0, 0.05 / math.sqrt(3), dof=2),
]
AS_IN_MPMATH = """sqrt exp ln log10 erf erfc sin cos tan sec csc cot asin acos atan acot
    sinh cosh tanh sech csch coth asinh atanh"""
READINGS = {
    "V": [5.007, 4.994, 5.005, 4.990, 4.999],
    "I": [19.663e-3, 19.639e-3, 19.640e-3, 19.685e-3, 19.678e-3],
    "phi": [1.0456, 1.0438, 1.0468, 1.0428, 1.0433],
}


def test_gum_h1_end_gauge():
    length = propagate("ls + d - ls*(d_alpha*theta + alpha*d_theta)", END_GAUGE, level=0.99)
    assert length.value == 50_000_838
    assert (round(length.u), int(length.dof), round(length.k, 2)) == (32, 16, 2.92)
    assert [round(line.contribution, 1) for line in length.budget] == [25, 9.7, 0, 0, 2.9, 16.6]
    assert round(length.u_second_order) == 34
    assert "Second-order terms change u from 31.7 to 33.8" in length.warning
    assert length.statement == "50000838 ± 92 (k = 2.92, 99 % coverage)"


def test_gum_h2_resistance_and_reactance():
    inputs = [Input(n, np.mean(x), np.std(x, ddof=1) / 5**0.5, dof=4) for n, x in READINGS.items()]
    r = np.corrcoef(list(READINGS.values()))
    resistance, reactance, impedance = "V/I*cos(phi)", "V/I*sin(phi)", "V/I"
    for model, value, u in [
        (resistance, 127.732, 0.071),
        (reactance, 219.847, 0.295),
        (impedance, 254.260, 0.236),
    ]:
        result = propagate(model, inputs, r)
        assert (result.value, result.u) == pytest.approx((value, u), abs=6e-4)
        assert result.dof == 4
        assert "form one term of Welch–Satterthwaite" in result.warning
        shares = sum(line.share for line in result.budget) + result.correlation_share
        assert shares == pytest.approx(1)
    pairs = [(resistance, reactance), (resistance, impedance), (reactance, impedance)]
    found = [round(output_correlation(*pair, inputs, r), 3) for pair in pairs]
    assert found == [-0.588, -0.485, 0.993]


def test_gum_5_2_2_ten_resistors_calibrated_against_one_standard():
    resistors = [Input(f"R{n}", 1000, 0.1) for n in range(10)]
    series = "+".join(resistor.name for resistor in resistors)
    assert propagate(series, resistors, np.ones((10, 10))).u == pytest.approx(1)
    assert round(propagate(series, resistors).u, 2) == 0.32


@given(models, input_lists, st.sampled_from([0, -1, -0.4, 0.7, 1]))
def test_agrees_with_gtc(model, inputs, r):
    if r:
        inputs = [Input(q.name, q.value, q.u) for q in inputs]
    reals = [GTC.ureal(q.value, q.u, q.dof, independent=not r) for q in inputs]
    if r:
        GTC.set_correlation(r, reals[0], reals[1])
    expected = model.compute(GTC, dict(zip(NAMES, reals, strict=True)))
    assume(expected.v > 1e-12)
    result = propagate(model.text, inputs, [[1, r, 0], [r, 1, 0], [0, 0, 1]])
    assert (result.value, result.u) == pytest.approx((expected.x, expected.u), rel=1e-8)
    assert result.dof == pytest.approx(expected.df, rel=1e-7) or min(result.dof, expected.df) > 1e5
    sensitivities = [GTC.reporting.sensitivity(expected, real) for real in reals]
    assert [line.sensitivity for line in result.budget] == pytest.approx(sensitivities, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "function"),
    [
        *[(f"{name}(x)", getattr(mpmath, name)) for name in AS_IN_MPMATH.split()],
        ("ACOSH(1/x)", lambda x: mpmath.acosh(1 / x)),
        ("ACOTH(1/x)", lambda x: mpmath.acoth(1 / x)),
        ("ATAN2(-x; x^2)", lambda x: mpmath.atan2(x**2, -x)),
        ("LOG(x)", mpmath.log10),
        ("LOG(3; x)", lambda x: mpmath.log(3, x)),
        ("x^x", lambda x: x**x),
        ("(-x)^3", lambda x: -(x**3)),
        ("MOD(1; x)", lambda x: 1 - x),
        ("ABS(-x)*SIGN(x)", lambda x: x),
        ("DEGREES(x)*RADIANS(x)*SQRTPI(x)", lambda x: x * x * mpmath.sqrt(mpmath.pi * x)),
        ("GEOMEAN(x; 2)", lambda x: mpmath.sqrt(2 * x)),
        ("STDEV.P(x^2; 1)", lambda x: (1 - x * x) / 2),
    ],
)
def test_first_and_second_order_of_each_function(text, function):
    """The note to GUM 5.1.2, with derivatives from mpmath."""
    x, u = 0.6, 0.02
    value, first, second, third = (float(mpmath.diff(function, x, n)) for n in range(4))
    result = propagate(text, [Input("x", x, u)])
    assert (result.value, result.budget[0].sensitivity) == pytest.approx((value, first), rel=1e-12)
    variance = (first * u) ** 2 + (second**2 / 2 + first * third) * u**4
    assert result.u_second_order == pytest.approx(math.sqrt(variance), rel=1e-11)


def test_jcgm_101_table_9_second_order_with_correlation():
    inputs = [Input("a", 0.010, 0.005), Input("b", 0, 0.005)]
    assert round(propagate("1e6*(a^2+b^2)", inputs, 0.9).u_second_order) == 121


@pytest.mark.parametrize(
    ("method", "slope"), [("exact", 12), ("numeric", 12.25), ("kragten", 15.25)]
)
def test_methods(method, slope):
    result = propagate("x^3*k", [Input("x", 2, 0.5), Input("k", 1, 0)], method=method)
    assert [line.sensitivity for line in result.budget] == pytest.approx([slope, 8])


@pytest.mark.parametrize("method", ["numeric", "kragten"])
def test_a_difference_that_is_lost_in_the_last_digits_is_not_zero(method):
    assert propagate("2*x", [Input("x", 1e15, 1e-3)], method=method).u == pytest.approx(2e-3)


@given(st.sampled_from([1e-150, 1e-18, 1e18, 1e150]))
def test_units_do_not_matter(unit):
    result = propagate("a*b", [Input("a", 3 * unit, 0.03 * unit, dof=4), Input("b", 1, 0.01)])
    assert (result.u / unit, result.dof) == pytest.approx((0.03 * math.sqrt(2), 16))
    assert result.warning == ""


@pytest.mark.parametrize(
    ("model", "says"),
    [
        ("x^2+y^2", "Second-order terms change u from 0 to 2"),
        ("x^3+0*y", "bends or jumps within the uncertainty of x"),
        ("ABS(x)+y", "bends or jumps within the uncertainty of x"),
        ("x+IF(y>1,5,0)", "bends or jumps within the uncertainty of y"),
        ("100*x+SQRT(y+1)", "has no value within the uncertainty of y"),
        ("x", "does not use y"),
        ("x-x+0*y", "u is zero"),
    ],
)
def test_warnings(model, says):
    assert says in propagate(model, [Input("x", 0, 1), Input("y", 0, 1)]).warning


def test_correlated_inputs_form_one_term_with_the_smallest_dof():
    inputs = [Input("a", 0, 1, dof=4), Input("b", 0, 1)]
    assert propagate("a+b", inputs, 0.5).dof == 4
    assert propagate("a-b", inputs, 0.9).dof == 4


@pytest.mark.parametrize(
    ("model", "slope"),
    [
        ("IF(x=5,0,3*(x-5))", 3),
        ("IF(x<>5,3*(x-5),0)", 3),
        ("IF(mode=1,x,2*x-5)", 1),
        ("ROUND(x/3,1)", 1 / 3),
        ("INT(x/3)*2", 2 / 3),
        ("x-ROUND(x/100,3)", 0.99),
        ("IF(ROUND(x,0)=5,x,2*x)", 1),
    ],
)
def test_neither_a_guard_nor_a_rounding_wipes_out_a_slope(model, slope):
    result = propagate(model, [Input("x", 5, 0.01), Input("mode", 1, 0)])
    assert result.u == pytest.approx(0.01 * slope)


@pytest.mark.parametrize(
    ("model", "value"),
    [
        ("ROUND(x,2)", 2.68),
        ("ROUND(-x,2)", -2.68),
        ("ROUNDUP(-x,1)", -2.7),
        ("TRUNC(-x)", -2),
        ("INT(-x)", -3),
        ("MROUND(x,0.25)", 2.75),
        ("CEILING(-x,-0.5)", -3),
        ("FLOOR(x,0.5)", 2.5),
    ],
)
def test_rounding_gives_excels_value(model, value):
    assert propagate(model, [Input("x", 2.675, 0.01)]).value == pytest.approx(value)


@pytest.mark.parametrize(
    ("model", "cause"),
    [("LN(x)", "LN gives an error"), ("1/(1/x)", '"/" gives'), ("SQRT(x)", "no finite slope")],
)
def test_outside_the_domain(model, cause):
    with pytest.raises(OutOfRangeError, match=cause):
        propagate(model, [Input("x", 0, 1)])


def test_an_output_without_uncertainty_has_no_correlation():
    with pytest.raises(UndefinedError, match="model2"):
        output_correlation("x", "x-x", [Input("x", 0, 1)])


@pytest.mark.parametrize("scale", [0, 1, 7])
def test_a_correlation_counts_whatever_the_size_of_the_uncertainties(scale):
    inputs = [Input("a", 1, 0.6 * scale), Input("b", 2, 0.8 * scale)]
    result = propagate("a+b", inputs, 0.5)
    assert result.u == pytest.approx(scale * math.sqrt(0.36 + 0.64 + 0.48))
    assert result.correlation_share == (pytest.approx(0.48 / 1.48) if scale else None)


@pytest.mark.parametrize("us", [(0.1, 0.2, 0.3), (0.3, 0.6, 0.9), (0.7, 0.1, 0.8), (0.2, 0.7, 0.9)])
def test_fully_correlated_contributions_that_cancel_leave_nothing(us):
    inputs = [Input(name, 1, u) for name, u in zip("abc", us, strict=True)]
    assert propagate("a+b-c", inputs, np.ones((3, 3))).u == 0
