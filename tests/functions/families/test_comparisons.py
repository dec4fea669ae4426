"""Proficiency scores, robust statistics and consensus values."""

import GTC
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.oracles import quality as oracle
from tests.support.reports import assert_items, items, refusal
from xl_uncert import call

_ = None
seeds = st.integers(0, 2**32)


def round_of(seed):
    random = np.random.default_rng(seed)
    us = random.uniform(0.2, 2, random.integers(3, 25))
    return 50 + random.normal(0, us * random.choice([0.5, 3])), us


@given(st.integers(-900, 900), st.integers(1, 99))
def test_a_score_on_its_limit_is_judged_as_written(assigned, step):
    def score(steps, key):
        given_ = (assigned + steps * step) / 100, assigned / 100
        return call("PT_SCORE", *given_, key, 4 * step / 100, 3 * step / 100, step / 100)

    assert [score(steps, "en_ok") for steps in (5, -5, 5.000001)] == [True, True, False]
    assert [score(steps, "z_ok") for steps in (2, -2, -2.000001)] == [True, True, False]
    assert [score(steps, "z_action") for steps in (3, -3, 2.999999)] == [True, True, False]


def test_a_score_without_its_arguments_neither_passes_nor_fails():
    found = items("PT_SCORE", 1, 0, _, 0.1)
    assert found.pop("difference") == 1
    assert set(found.values()) == {"#N/A"}
    assert refusal("PT_SCORE", 1, 1, "en_ok", 0, 0).startswith("#N/A")
    assert refusal("PT_SCORE", 1, 1, "z", _, _, 0).startswith("#NUM! sigma")


@given(seeds, st.sampled_from([1e-12, 1, -1e9]))
def test_robust_statistics_in_any_unit(seed, unit):
    values = np.random.default_rng(seed).standard_t(3, 20) + 100
    expected = oracle.robust(values)
    factors = {key: unit if key in ("median", "mean") else abs(unit) for key in expected} | {"n": 1}
    scaled = {key: value * factors[key] for key, value in expected.items()}
    assert_items(items("ROBUST_STATS", values * unit), scaled, 1e-8)


def test_algorithm_a_is_undefined_where_most_values_are_the_same():
    expected = {"made": 0, "median": 0.3, "mean": "#N/A", "sd": "#N/A", "u": "#N/A"}
    assert_items(items("ROBUST_STATS", [0.3, 0.1 + 0.2, 0.3, 5, 7]), expected)


@given(seeds, st.sampled_from(["weighted", "dl", "pm"]))
def test_consensus_against_statsmodels(seed, method):
    values, us = round_of(seed)
    found = items("CONSENSUS_VALUE", values, us, _, _, method)
    assert_items(found, oracle.consensus(values, us, method), 1e-7)


@given(seeds, st.sampled_from(["weighted", "dl", "pm"]), st.sampled_from([1e-150, 1, 1e150]))
def test_degrees_of_equivalence_against_gtc(seed, method, unit):
    values, us = round_of(seed)
    tau = oracle.consensus(values[1:], us[1:], method)["tau"]
    results = [GTC.ureal(value, np.hypot(u, tau)) for value, u in zip(values, us, strict=True)]
    mean = sum(each / each.v for each in results[1:]) / sum(1 / each.v for each in results[1:])
    expected = [[(each - mean).x, 2 * (each - mean).u] for each in results]
    include = [False] + [True] * (len(us) - 1)
    found = np.array(call("CONSENSUS_DOE", values * unit, us * unit, method, include))
    assert_allclose(found[:, :2] / unit, expected, rtol=1e-6, atol=1e-9)
    assert_allclose(found[:, 2], found[:, 0] / found[:, 1])


def test_a_result_that_dominates_keeps_the_digits_of_its_difference():
    # By hand, for two results: d = −w₂/W and u(d) = u₁²/√(u₁² + u₂²).
    assert_allclose(call("CONSENSUS_DOE", [0, 1], [1e-9, 1])[0], [-1e-18, 2e-18, -0.5], rtol=1e-9)


def test_the_table_lines_up_with_the_data_and_only_false_leaves_out():
    values, us = ["Result", 10, _, 12, 20, _], ["u", 1, _, 1, 1, _]
    for include in (["Use", _, _, True, 0, _], ["true", 1, "1", "FALSE", _]):
        rows = call("CONSENSUS_DOE", values, us, _, include)
        assert [row[0] for row in rows] == [-1, "", 1, 9]


@pytest.mark.parametrize(
    ("us", "include", "start"),
    [
        ([1, 0, 1], _, "#NUM! uncertainties at position 2 is 0"),
        ([1, 1], _, "#N/A"),
        ([1, 1, 1], [1, "no", 1], '#VALUE! include at position 2 is "no"'),
        ([1, 1, 1], ["no", 1, 1], "#N/A"),
        ([1, 1, 1], [1, 2, 1], "#VALUE! include at position 2 is 2"),
        ([1, 1, 1], [1, 0, 0], "#NUM! values has too few results"),
    ],
)
def test_what_cannot_be_read_as_a_comparison_is_refused(us, include, start):
    assert refusal("CONSENSUS_VALUE", [1, 2, 3], us, _, _, _, include).startswith(start)
