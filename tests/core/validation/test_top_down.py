"""Uncertainty from control data, against the formulas of Nordtest TR 537 written out."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracles.analysis import top_down_items
from tests.support.measurements import generators
from tests.support.reports import assert_items, items, refusal
from xl_uncert import call

units = st.sampled_from([1, 1e-18, 1e18])


@given(generators, units, st.booleans(), st.sampled_from(["crm", "rms"]))
def test_top_down_uncertainty_in_any_unit_and_order(random, unit, relative, method):
    references = random.uniform(5, 50, 6) if method == "rms" else np.full(6, 20.0)
    results, us = random.normal(references, 1), random.uniform(0, 0.5, 6)
    expected = top_down_items(0.05, results, references, us, method, relative, k=3)
    del expected["n"], expected["k"]

    result_unit, scale = (1, "relative") if relative else (unit, "absolute")
    lists = np.array([results, references, us])[:, random.permutation(6)] * unit
    u_rw = np.array([0.03, 0.04]) * result_unit
    found = items("U_TOPDOWN", u_rw, *lists, method, None, scale, 3)
    assert_items({key: found[key] / result_unit for key in expected}, expected)


def test_an_incomplete_round_is_dropped_whole():
    found = items("U_TOPDOWN", 0, ["Ours", 11, 7, -8], ["Assigned", 10, None, -9], 0, "rms")
    assert_items(found, {"n": 2, "bias": 1, "u": 1})
    assert_items(items("U_TOPDOWN", 0, [5, 5], 5, 0, "crm"), {"u_bias": 0, "expanded": "#N/A"})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (
            (2.6, [9, 11], 10, 1, "crm", None, "relative"),
            "#NUM! u_rw is 2.6, but must be a fraction",
        ),
        (([0.1, -0.1], [9, 11], 10, 1, "crm"), "#NUM! u_rw is -0.1"),
        ((None, [9, 11], 10, 1, "crm"), "#NUM! u_rw has too few"),
        ((0.1, [9, 11], 0, 1, "rms", None, "relative"), "#NUM! references holds 0"),
        ((0.1, [-9, 1], 1, 1, "crm", None, "relative"), "#NUM! The mean of results"),
        ((0.1, [9, 11], 10, -1, "rms"), "#NUM! u_references is -1"),
        ((0.1, [9], 10, 1, "crm"), "#NUM! results has too few"),
        ((0.1, [9, 21], [10, 20], 1, "crm"), "#NUM! references differ"),
        ((0.1, [9, 21], [10, 20, 30], 1, "rms"), "#N/A results has 2 cells"),
        ((0.1, [9, 11], 10, 1, None), "#VALUE! method is empty"),
        ((0.1, [9, 11], 10, 1, "rms", None, None, 0), "#NUM! k is 0"),
    ],
)
def test_refusals(arguments, cause):
    assert refusal("U_TOPDOWN", *arguments).startswith(cause)


@given(generators, units)
def test_duplicates_pool_the_variances_of_their_pairs(random, unit):
    pairs = random.uniform(1, 9, (2, 7))
    variances = pairs.var(axis=0, ddof=1)
    assert call("U_DUPLICATES", *pairs * unit) / unit == pytest.approx(variances.mean() ** 0.5)
    relative = np.mean(variances / pairs.mean(axis=0) ** 2) ** 0.5
    assert call("U_DUPLICATES", *pairs[::-1] * unit, "relative") == pytest.approx(relative)


def test_duplicates_need_scatter_and_if_relative_a_level():
    assert "no scatter" in refusal("U_DUPLICATES", [0.3, 1], [0.1 + 0.2, 1])
    assert refusal("U_DUPLICATES", [1, 0], [2, 0], "relative").startswith("#NUM! first and second")


@pytest.mark.parametrize(
    ("fraction", "horwitz", "thompson"),
    [(1, 0.02, 0.01), (0.01, 0.04, 0.04), (1e-6, 0.16, 0.16), (1e-8, 0.32, 0.22)],
)
def test_horwitz_doubles_with_every_two_decades(fraction, horwitz, thompson):
    expected = {"predicted": horwitz, "predicted_thompson": thompson}
    assert items("HORWITZ", fraction) == pytest.approx(expected)
    ratios = {"horrat": 0.1 / horwitz, "horrat_thompson": 0.1 / thompson}
    assert items("HORWITZ", fraction, None, 0.1) == pytest.approx(expected | ratios)


def test_horwitz_refuses_what_is_no_fraction():
    for arguments in ((0,), (5,), (0.1, None, 12)):
        assert refusal("HORWITZ", *arguments).startswith("#NUM!")
    assert refusal("HORWITZ", 0.1, "horrat").startswith("#N/A")


@pytest.mark.parametrize(("fraction", "rsd"), [(0.16, 0.025), (0.25, 0.02), (0.64, 0.0125)])
def test_thompsons_sd_for_major_components_is_a_hundredth_of_the_root(fraction, rsd):
    assert call("HORWITZ", fraction, "predicted_thompson") == pytest.approx(rsd)
