"""Equivalence, normality and tolerance intervals, against statsmodels and scipy.stats."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.oracles.analysis import equivalence_items, tolerance_confidence
from tests.support.measurements import generators
from tests.support.reports import assert_items, items, refusal

NA = "#N/A"
units = st.sampled_from([1, -1, 1e-24, 1e18])


@given(generators, units, st.sampled_from(["paired", "welch", "pooled"]), st.floats(0.2, 3))
def test_equivalence_in_any_unit_and_direction(random, unit, design, margin):
    first, second = random.normal(10, 1, 8), random.normal(10.3, 2, 8 if design == "paired" else 5)
    first, second, margin = first * unit, second * unit, margin * abs(unit)
    found = items("EQUIVALENCE_TEST", first, second, margin, None, None, design)
    assert_items(found, equivalence_items(first, second, margin, design), 1e-7)


def test_only_a_paired_design_pairs_its_lists():
    first, second = ["A", 1, 2, None, 4], ["B", 2, None, 3, 6]
    assert items("EQUIVALENCE_TEST", first, second, 1)["difference"] == -1.5
    welch = items("EQUIVALENCE_TEST", first, second, 1, None, None, "Welch")
    assert_items(welch, {"difference": -4 / 3})
    assert_items(items("EQUIVALENCE_TEST", first, 2, 1), {"difference": 1 / 3, "dof": 2})
    assert refusal("EQUIVALENCE_TEST", first, [1, 2], 1).startswith(NA)
    assert refusal("EQUIVALENCE_TEST", first, 2, 1, None, None, "welch").startswith("#NUM! second")
    assert refusal("EQUIVALENCE_TEST", first, 2, 0).startswith("#NUM! margin")


@given(generators, units, st.integers(3, 40))
def test_normality_in_any_unit_and_direction(random, unit, n):
    values = random.lognormal(0, 0.5, n)
    w, p = stats.shapiro(values)
    found = items("NORMALITY_TEST", (values + 1000) * unit)
    assert_items(found, {"n": n, "w": w, "p": p, "normal": p >= 0.05}, 1e-6)


def test_normality_has_its_limits():
    assert "3 needed" in refusal("NORMALITY_TEST", [1, 2])
    assert "5,000 values" in refusal("NORMALITY_TEST", range(5001))


@pytest.mark.parametrize(
    ("n", "level", "coverage"),
    [(2, 0.95, 0.95), (2, 0.999, 0.5), (5, 0.5, 0.9999), (20, 0.99, 0.9), (100_000, 0.95, 0.99)],
)
def test_the_tolerance_factor_gives_exactly_its_confidence(n, level, coverage):
    values = np.arange(n) * 1e-18
    found = items("TOLERANCE_INTERVAL", values, None, level, 100 * coverage)
    assert tolerance_confidence(found["k"], n, coverage) == pytest.approx(level, abs=1e-9)
    assert_items(found, {"upper": values.mean() + found["k"] * values.std(ddof=1)})
    k = items("TOLERANCE_INTERVAL", values, None, level, coverage, 1)["k"]
    shift = stats.norm.ppf(coverage) * n**0.5
    assert stats.nct.cdf(k * n**0.5, n - 1, shift) == pytest.approx(level, abs=1e-9)


def test_a_tolerance_interval_names_the_wrong_argument():
    assert refusal("TOLERANCE_INTERVAL", [1, 2], None, None, 0.05).startswith("#NUM! coverage is")
    assert refusal("TOLERANCE_INTERVAL", [1, 2], None, None, None, 3).startswith("#NUM! sides is")
    assert_items(items("TOLERANCE_INTERVAL", [0.3, 0.1 + 0.2]), {"sd": 0, "lower": NA})
