import math
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xl_uncert.core.errors import OutOfRangeError, RefusalError, WrongKindError
from xl_uncert.core.uncertainty import Input, parse_model, propagate, simulate
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS

VALUES = {"x": 2, "y": 3, "m": 5, "M": 7, "X1": 11, "lambda": 13, "ρ": 17, "flow rate": 19, "µ": 23}
INPUTS = [Input(name, value, 0.1) for name, value in VALUES.items()]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -4),
        ("x^y^2", 512),
        ("x^-1", 0.5),
        ("x**y", 8),
        ("12/x/y", 2),
        ("=x+y", 5),
        ("E = 0,5*m*x^2", 10),
        ("M-m", 2),
        ("X1+lambda+ρ", 41),
        ("2*flow rate", 38),
        ("μ", 23),
        ("x²·y − x⁻¹", 11.5),
        ("50%*x", 1),
        ("1,5e2*x", 300),
        ("pi*x+PI()", 3 * math.pi),
        ("log(50*x)", 2),
        ("MAX(x, 1, 5)", 5),
        ("MAX(x;2,5)", 2.5),
        ("SQRT(4,5*x)", 3),
        ("IF(x>=2,y,m)", 3),
        ("IF(1>2,x,y)", 3),
        ("IF(x<0,LN(-x),y)", 3),
        ("ROUND(x/3,2)", 0.67),
        ("ROUND(x/3,1)", 0.7),
        ("ROUND(x/3,3.9)", 0.667),
        ("IF(x-2>=0,y,m)", 3),
    ],
)
def test_value(text, value):
    assert propagate(text, INPUTS).value == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x*q", '"q" at character 3, which is not a name'),
        ("x*Y", "capitals matter"),
        ("2x", "an operator"),
        ("x(y+1)", r"write \* to multiply"),
        ("(x+1", "closing bracket"),
        ("x+", "model ends"),
        ("SQRT(x,y)", "does not take 2 arguments"),
        ("2*3", "none of the inputs"),
        ("1,234*x", "decimal or thousands"),
        ("LOG(2,5*x)", "one number or two arguments"),
        ("MIN(x,2,5)", "one number or two arguments"),
        ("MAX(-0,5,x)", "one number or two arguments"),
        ("MAX(x, 2,5)", "one number or two arguments"),
        ("0,5*MAX(x,2,5)", "one number or two arguments"),
        ("1/x = y", "is an equation"),
        ("x-m = y", "is an equation"),
        ("x.real", "no part of a formula"),
        ("__import__('os')", "no part of a formula"),
    ],
)
def test_refusal(text, cause):
    with pytest.raises(WrongKindError, match=cause):
        parse_model(text, list(VALUES))


@pytest.mark.parametrize(
    ("longest", "one_more", "limit"),
    [
        ("x" + "+x" * 4095 + " ", "x" + "+x" * 4096, "8,192 characters"),
        ("ABS(" * 100 + "x" + ")" * 100, "(" * 101 + "x" + ")" * 101, "100 levels of nesting"),
    ],
    ids=["length", "nesting"],
)
def test_limits(longest, one_more, limit):
    assert propagate(longest, INPUTS).u > 0
    with pytest.raises(OutOfRangeError, match=limit):
        parse_model(one_more, ["x"])


@pytest.mark.parametrize("text", ["-" * 8190 + "x", "x" + "^1" * 4000], ids=["signs", "powers"])
def test_long_runs_do_not_recurse(text):
    assert propagate(text, INPUTS).u == pytest.approx(0.1)


numbers = st.sampled_from(["x", "y", "0", "1", "-1", "0.5", "1e308", "1e-320", "9^9^9", "(x-2)"])
formulas = st.recursive(
    numbers,
    lambda parts: (
        st.tuples(parts, st.sampled_from([*"+-*/^<", "<>"]), parts).map(
            "({0[0]}{0[1]}{0[2]})".format
        )
        | st.builds(
            lambda name, arguments: f"{name}({';'.join(arguments[: FUNCTIONS[name].most])})",
            st.sampled_from(sorted(FUNCTIONS)),
            st.lists(parts, min_size=1, max_size=3),
        )
    ),
    max_leaves=8,
)
pieces = st.sampled_from([*"xy+-*/^%=<>(),;. 19e²'\"[]_", "IF(", "LOG(", "exec(", "lambda:", "\0"])


@settings(max_examples=max(300, settings().max_examples))
@given(formulas | st.lists(pieces, max_size=20).map("".join) | st.text())
def test_any_text_gives_finite_numbers_or_a_refusal_and_runs_nothing(text):
    called = set()
    sys.setprofile(lambda _, event, function: event == "c_call" and called.add(function))
    try:
        model = parse_model(text, list(VALUES))
    except RefusalError:
        return
    finally:
        sys.setprofile(None)
        assert not called & {eval, exec, compile, open}
    try:
        simulation = simulate(model, INPUTS, trials=100)
        assert simulation.lower <= simulation.upper
        result = propagate(model, INPUTS)
        assert math.isfinite(result.value)
        assert isinstance(result.warning, str)
    except RefusalError:
        pass
