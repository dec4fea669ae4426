"""Weighted Deming, the bias at a decision level, and relative differences."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.oracles.analysis import deming_items, passing_bablok_bias, passing_bablok_limits
from tests.support.measurements import generators
from tests.support.reports import assert_items, items, refusal

NA = "#N/A"
BIAS = ("bias", "bias_lower", "bias_upper")


def two_methods(random, n=12):
    levels = np.geomspace(1, 300, n)
    return levels * random.normal(1, 0.05, n), (0.1 + 1.1 * levels) * random.normal(1, 0.05, n)


@settings(max_examples=10)
@given(generators, st.sampled_from([0.2, 1, 4]), st.booleans(), st.sampled_from([1, 1e-18, 1e18]))
def test_deming_agrees_with_refitting_in_any_unit_and_order(random, ratio, weighted, unit):
    xs, ys = two_methods(random)
    order, scale = random.permutation(xs.size), "relative" if weighted else "absolute"
    found = items(
        "DEMING_FIT", ys[order] * unit, xs[order] * unit, None, None, ratio, scale, 30 * unit
    )
    found = {key: value if "slope" in key else value / unit for key, value in found.items()}
    assert_items(found, deming_items(xs, ys, ratio, weighted, 30), 1e-7, floor=1e-9)


@given(generators)
def test_weighted_deming_gives_the_same_line_with_the_methods_swapped(random):
    xs, ys = two_methods(random)
    forwards = items("DEMING_FIT", ys, xs, None, None, 2, "relative")
    backwards = items("DEMING_FIT", xs, ys, None, None, 0.5, "relative")
    assert forwards["slope"] * backwards["slope"] == pytest.approx(1, rel=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_the_limits_of_a_passing_bablok_bias_are_those_of_refitting_each_resample(seed):
    random = np.random.default_rng(seed)
    # Whole numbers, with ties and with slopes of −1 and below, in more than one block of pairs.
    xs = random.integers(1, 25, 19)
    ys = xs + random.integers(-3, 5, 19)
    expected = [passing_bablok_bias(xs, ys, 10), *passing_bablok_limits(xs, ys, 10)]
    for unit, order in ((1, np.arange(19)), (0.1, random.permutation(19)), (1e18, np.argsort(ys))):
        found = items("PASSING_BABLOK", ys[order] * unit, xs[order] * unit, None, None, 10 * unit)
        assert [found[key] / unit for key in BIAS] == pytest.approx(expected, abs=1e-9)
    falling = items("PASSING_BABLOK", -ys, xs, None, None, 10)
    assert falling["bias_lower"] == pytest.approx(-expected[2] - 20)


def test_a_bias_stands_where_its_limits_do_not():
    undefined = {"bias_lower": NA, "bias_upper": NA}
    for name, *options in (("PASSING_BABLOK",), ("DEMING_FIT", None, "relative")):
        found = items(name, np.arange(2, 42, 2), np.arange(1, 21), None, None, *options, 5)
        assert_items(found, {"bias": 5} | undefined)
        assert "bias" not in items(name, [1, 2, 4], [1, 2, 3])
        assert refusal(name, [1, 2, 4], [1, 2, 3], "bias").startswith(NA)
    xs, ys = two_methods(np.random.default_rng(1), 501)
    assert "500 points" in refusal("PASSING_BABLOK", ys, xs, "bias_lower", None, 5)


@given(generators, st.sampled_from([1e-18, 1e18]))
def test_relative_differences_have_no_unit(random, unit):
    xs, ys = two_methods(random)
    expected = items("BLAND_ALTMAN", 2 * (ys - xs) / (ys + xs), 0 * xs)
    assert_items(
        items("BLAND_ALTMAN", ys * unit, xs * unit, None, None, None, "relative"), expected
    )


def test_a_relative_scale_needs_levels_above_zero_and_scatter():
    xs = np.array([0.1, 0.7, 1.3, 9.9])
    found = items("BLAND_ALTMAN", 3 * xs, xs, None, None, None, "relative")
    assert_items(found, {"bias": 1, "sd": 0, "loa_upper": NA, "significant": NA})
    for name in ("BLAND_ALTMAN", "DEMING_FIT"):
        cause = refusal(name, [0, 2, 3], [0, 2, 4], None, None, None, "relative")
        assert cause.startswith("#NUM!")
        assert "above 0" in cause
