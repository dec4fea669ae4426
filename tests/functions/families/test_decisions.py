"""Decision rules for one item, and their risk over many."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.oracles import quality as oracle
from tests.support.reports import assert_items, items, refusal
from xl_uncert import call

_ = None
hundredths = st.integers(-500, 500)


def decided(value, u, lower, upper, rule, level=_, k=_, dof=_):
    return items("CONFORMANCE", value, u, lower, upper, _, level, rule, k, dof)


@given(hundredths, st.integers(1, 200), st.integers(1, 40), st.sampled_from([0.5, 1, 1.5, 3]))
def test_a_reading_on_a_line_gets_the_better_statement(middle, slack, u, r):
    """In whole hundredths the lines are exact; as decimals in binary they are not."""
    band = round(2 * r * u)
    lower, upper = middle - band - slack, middle + band + slack
    better = ("pass", "conditional pass", "conditional fail")
    for limit, outward in ((upper, 1), (lower, -1)):
        for past, on, beyond in zip((-band, 0, band), better, (*better[1:], "fail"), strict=True):
            for nudge, statement in ((0, on), (1e-7, beyond)):
                value = (limit + outward * (past + nudge)) / 100
                found = decided(value, u / 100, lower / 100, upper / 100, r)
                assert (found["statement"], found["decision"]) == (statement, statement == "pass")


def test_twelve_digits_do_not_swallow_the_tolerance_of_a_frequency():
    limits = 1e7 - 5e-6, 1e7 + 5e-6
    assert decided(1e7 + 6e-6, 1e-6, *limits, "simple")["statement"] == "fail"
    assert decided(1e7 + 5e-6, 1e-6, *limits, "simple")["statement"] == "pass"


def test_the_bands_that_follow_from_the_tur():
    assert_items(decided(10, 0.3, 9, 11, "RSS "), {"accept_upper": 10.8, "tur": 1 / 0.6})
    band = 0.4 * (1.04 - math.exp(0.38 * math.log(2.5) - 0.54))
    assert_items(decided(10, 0.2, 9, 11, "dobbert"), {"guard_band": band})
    assert decided(10, 0.05, 9, 11, "dobbert")["guard_band"] == 0
    assert_items(decided(10, 0.2, 9, 11, "0,5", k=3), {"guard_band": 0.3, "tur": 1 / 0.6})


@pytest.mark.parametrize(("u", "rule"), [(0.5, 1), (0.7, 1), (0.5, "rss"), (0.7, "rss"), (0.7, _)])
def test_where_the_bands_meet_nothing_is_accepted(u, rule):
    found = decided(10, u, 9, 11, rule)
    assert_items(found, {"accept_lower": "#N/A", "accept_upper": "#N/A", "decision": False})
    assert found["statement"] == "conditional pass"
    assert decided(20, u, 9, 11, rule)["statement"] == "fail"


@pytest.mark.parametrize("rule", [-1, "rejection"])
def test_a_negative_band_has_no_conditional_statement(rule):
    statements = [decided(value, 0.2, 9, 11, rule)["statement"] for value in (10.9, 11.3, 11.5)]
    assert statements == ["pass", "pass", "fail"]


@given(st.floats(0.01, 1.5), st.floats(0.6, 0.99), st.sampled_from([4, 8.5, 1e9]))
def test_the_probability_at_an_acceptance_limit_is_what_the_rule_asks(u, level, dof):
    for rule, wanted in (("probability", level), ("rejection", 1 - level)):
        found = decided(5, u, 0, 10, rule, level, dof=dof)
        if found["accept_upper"] == "#N/A":
            assert found["probability"] < wanted
            continue
        true = stats.t(dof, found["accept_upper"], u)
        assert true.cdf(10) - true.cdf(0) == pytest.approx(wanted, abs=1e-9)


@pytest.mark.parametrize(
    ("rule", "upper", "start"),
    [
        ("rss", _, '#VALUE! rule is "rss", which needs both'),
        ("dobbert", _, "#VALUE! rule"),
        ("ilac", 11, "#VALUE! rule"),
        (True, 11, "#VALUE! rule is TRUE"),
    ],
)
def test_a_rule_that_cannot_be_applied_is_refused(rule, upper, start):
    assert refusal("CONFORMANCE", 10, 0.2, 9, upper, "decision", _, rule).startswith(start)


def risk(u, lower, upper, band, mean, sd, distribution="normal"):
    return items("DECISION_RISK", u, lower, upper, _, band, _, mean, sd, distribution)


@pytest.mark.parametrize(
    "case",
    [
        (0.04, -0.2, 0.2, 0.02, 0, 0.12),
        (0.1, -1, 1, 0.5, 0, 0.5),  # false accepts of 1e-9
        (0.02, -1, 1, 0, 0, 0.16),  # both of 1e-9 and less
        (1e-5, -1, 1, -2e-5, 0.3, 0.4),
        (30, -1, _, 0, 0, 0.5),
        (2e-6, 1e7 - 2**-16, 1e7 + 2**-16, 1e-6, 1e7, 1e-5),
        (0.25, _, 2, 0.325, 1, 0.5, "gamma"),
        (0.1, 0.01, 2, 0, 0.2, 1, "gamma"),  # infinite at 0
        (0.05, _, 1, 0.2, 0.1, 0.1, "gamma"),
        (0.3, 18, 22, 0.1, 20, 4, "gamma"),
    ],
)
def test_the_risks_keep_their_digits(case):
    assert_items(risk(*case), oracle.risks(*case), 1e-8)


@pytest.mark.parametrize("distribution", ["normal", "gamma"])
def test_the_risks_agree_with_a_simulation(distribution):
    random, count = np.random.default_rng(106), 2_000_000
    true = random.gamma(4, 0.25, count) if distribution == "gamma" else random.normal(1, 0.5, count)
    measured = true + random.normal(0, 0.25, count)
    good, accepted = (true > 0.2) & (true < 2), (measured > 0.3) & (measured < 1.9)
    counted = {
        "false_accept": ~good & accepted,
        "false_reject": good & ~accepted,
        "false_accept_conditional": ~good[accepted],
        "in_tolerance": good,
        "accepted": accepted,
    }
    found = risk(0.25, 0.2, 2, 0.1, 1, 0.5, distribution)
    for key, flags in counted.items():
        assert found[key] == pytest.approx(flags.mean(), abs=4 * flags.std() / flags.size**0.5)


@given(
    st.floats(0.51, 0.999999), st.floats(-0.9, 0.9), st.sampled_from([-1, _]), st.floats(0.01, 1)
)
def test_the_share_in_tolerance_and_the_target_are_met(share, mean, lower, u):
    def item(key, band=_):
        return call("DECISION_RISK", u, lower, 1, key, band, share, mean, _, _, 1e-4)

    assert item("in_tolerance") == pytest.approx(share, rel=1e-10)
    band = item("target_guard_band")
    assert item("false_accept", band) == pytest.approx(min(1e-4, item("false_accept")), rel=1e-8)


def test_a_share_may_be_a_percentage():
    found = {call("DECISION_RISK", 0.1, -1, 1, "accepted", _, share) for share in (0.9, 90, "90 %")}
    assert len(found) == 1


def test_a_perfect_measurement_and_a_band_that_accepts_nothing():
    assert_items(risk(0, -1, 1, 0, 0, 1), {"false_accept": 0, "false_reject": 0})
    expected = {"false_reject": 0.682689492137, "accepted": 0, "false_accept_conditional": "#N/A"}
    assert_items(risk(0.1, -1, 1, 1.5, 0, 1), expected)


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        ((-1, 1, _, _), "#VALUE! sd and in_tolerance are both empty"),
        ((-1, 1, _, _, 0.9, _, 1), "#VALUE! sd and in_tolerance are both given"),
        ((_, 1, _, _, 0.9), "#VALUE! mean is empty"),
        ((_, 1, _, _, 0.4, 0), "#NUM! in_tolerance is 0.4"),
        ((-1, 1, _, _, 100), "#NUM! in_tolerance is 1"),
        ((-1, 1, _, _, 0.9, 2), "#NUM! mean is not inside"),
        ((0, 2, _, _, 0.9, _, _, "gamma"), "#VALUE! in_tolerance needs a normal"),
        ((-1, 1, _, _, _, _, 1, "gamma"), "#NUM! mean of a gamma"),
        ((-1, 1, _, _, 0.9, _, _, _, 2), "#NUM! target is 2"),
    ],
)
def test_a_population_that_is_not_fully_described_is_refused(arguments, start):
    assert refusal("DECISION_RISK", 0.1, *arguments).startswith(start)


def test_with_two_limits_less_than_half_may_be_in_tolerance():
    found = items("DECISION_RISK", 0.1, -1, 1, _, _, 0.3)
    expected = items("DECISION_RISK", 0.1, -1, 1, _, _, _, _, 1 / stats.norm.ppf(0.65))
    assert_items(found, expected | {"in_tolerance": 0.3})


@pytest.mark.parametrize("rule", ["probability", "rejection", "simple", "rss", "dobbert", 1])
def test_without_uncertainty_every_rule_accepts_up_to_the_limits_themselves(rule):
    values = [8.99, 9, 10.7, 11, 11.01]
    found = [call("CONFORMANCE", value, 0, 9, 11, "decision", _, rule) for value in values]
    assert found == [False, True, True, True, False]
