"""Control charts and drift."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracles import quality as oracle
from tests.support.reports import assert_items, items, refusal
from xl_uncert import call

_ = None


def rules_of(z, rules="nelson"):
    """In tenths about 0.7, where no line is exact in binary."""
    values = [round(0.7 + each / 10, 6) for each in z]
    return call("CONTROL_RULES", [values], 0.7, 0.1, rules)[0]


@pytest.mark.parametrize(
    ("rule", "z"),
    [
        (1, [3, -3, 3.5]),
        (2, [0.5, 0, *[0.5] * 9]),
        (3, [-1, -0.5, -0.5, -0.2, 0, 0.2, 0.4, 0.6]),
        (4, [0.5, -0.5] * 7),
        (5, [2, 2.5, -2.5, 2.5]),
        (6, [1, 1.5, 1.5, 0, 1.5, 1.5]),
        (7, [1, 1, -1] * 5),
        (8, [1.5, 1.5, -1.5, -1.5] * 2),
    ],
)
def test_each_rule_is_completed_by_its_last_point_and_no_sooner(rule, z):
    assert rules_of(z) == [0] * (len(z) - 1) + [rule]


stretches = st.tuples(
    st.lists(st.integers(-7, 7).map(lambda halves: halves / 2), min_size=1, max_size=7),
    st.sampled_from([list, sorted, lambda few: few[:2] * 8, lambda few: few[:3] * 4]),
).map(lambda pair: pair[1](pair[0]))


@given(st.lists(stretches, min_size=2, max_size=8), st.sampled_from(["basic", "western", "nelson"]))
def test_the_rules_against_their_definitions(parts, rules):
    z = [each for part in parts for each in part]
    expected = [oracle.run_rule(z[: end + 1], rules) for end in range(len(z))]
    assert rules_of(z, rules) == rules_of([-each for each in z], rules) == expected


def test_empty_cells_keep_their_place_and_break_no_run():
    assert call("CONTROL_RULES", ["QC", 2.5, _, 2.5], 0, 1) == [[""], [0], [""], [5]]


def test_a_table_has_no_order_in_time():
    table = [[9, 10], [11, 10]]
    assert refusal("CONTROL_RULES", table, 10, 1).startswith("#VALUE! values must be one row")
    assert refusal("CONTROL_LIMITS", table, "sd", "mr").startswith("#VALUE! values must be one row")
    assert_items(items("CONTROL_LIMITS", table), {"center": 10, "mr_mean": "#N/A"})


def test_limits_from_the_moving_range_and_from_no_scatter():
    assert_items(items("CONTROL_LIMITS", [1, 3, 2], _, "mr"), {"action_upper": 2 + 4.5 / 1.128})
    assert_items(items("CONTROL_LIMITS", [0.3, 0.1 + 0.2]), {"sd": 0, "action_upper": "#N/A"})


@pytest.mark.parametrize(("seed", "rate", "shared"), [(1, 1, 0), (2, -1, 0.05), (3, 1, 0.2)])
def test_drift_against_statsmodels_and_gtc(seed, rate, shared):
    dates = [45000, 45030, 45065, 45090, 45130, 45150]
    ys = (
        10
        + rate * 0.004 * (np.array(dates) - 45000)
        + np.random.default_rng(seed).normal(0, 0.04, 6)
    )
    found = items("DRIFT_FIT", 45200, ys, dates, _, _, 8.7, 11.3, shared)
    assert_items(found, oracle.drift(45200, ys, dates, 8.7, 11.3, shared), 1e-8)


def test_the_dates_start_at_the_last_calibration_and_end_after_a_century():
    history = [1, 2.1, 2.9, 4], [30, 10, 20.5, 0]
    assert call("DRIFT_FIT", 0, *history, "limit_date", _, 9) == 30
    assert "100 years" in refusal("DRIFT_FIT", 0, *history, "limit_date", _, _, 9)
    assert refusal("DRIFT_FIT", 0, *history, "due_date").startswith("#N/A lower and upper")


def test_a_history_without_scatter_gives_no_uncertainty_of_its_own():
    history = 40, [0.1, 0.2, 0.3], [0, 10, 20]
    expected = {"value": 0.5, "u": "#NUM!", "due_date": "#NUM!", "limit_date": 61}
    assert_items(items("DRIFT_FIT", *history, _, _, _, 0.7), expected)
    assert_items(items("DRIFT_FIT", *history, _, _, _, _, 0.01), {"u": 0.01, "dof": "inf"})
    assert "3 or more" in refusal("DRIFT_FIT", 40, [1, 2], [0, 10], "u", _, _, _, 0.01)
    assert "same day" in refusal("DRIFT_FIT", 40, [1, 2, 3], [5, 5, 5])
