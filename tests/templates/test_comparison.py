"""The form for comparisons, against statsmodels and the scores' definitions."""

import math

import pytest

from tests.oracles import quality
from tests.oracles.chance_signals import COMPARISON, comparison_scores
from tests.support.false_alarms import amber_rate, simulate
from tests.support.forms import filled, in_state
from xl_uncert.importing.data import Data
from xl_uncert.templates.forms import TEMPLATES

NAME = "comparison"


def column(form, heading, rows):
    return form.beside("Participants", heading)[:rows]


def test_the_sample_has_the_published_consensus():
    form, columns = in_state(NAME), TEMPLATES[NAME].sample.columns
    expected = quality.consensus(columns["Results"], columns["Standard_uncertainties"], "dl")
    found = [form[name] for name in ("Reference_value", "Reference_u", "Tau", "P_value")]
    assert found == pytest.approx([expected[key] for key in ("value", "u", "tau", "p")])
    # The manual of the NIST Consensus Builder, second-hand.
    assert (round(form["Reference_value"]), form["Status"]) == (7062, "ok")


def test_u_and_expanded_u_mix_and_a_result_that_is_left_out_is_still_scored():
    results, us = [10.0, 10.3, 9.2, 12.0], [0.1, 0.2, 0.2, 0.3]
    columns = {
        "Results": [10.0, None, 10.3, 9.2, 12.0],
        "Standard_uncertainties": [0.1],
        "Expanded_uncertainties": [None, None, 0.4, 0.6, 0.6],
        "Coverage_factors": [None, None, None, 3],
        "In_consensus": [None, None, "yes", None, "No"],
    }
    form = filled(NAME, Data(columns))
    mean = quality.consensus(results[:3], us[:3], "weighted")
    ens = [
        (result - mean["value"]) / (2 * math.sqrt(u**2 + sign * mean["u"] ** 2))
        for result, u, sign in zip(results, us, (-1, -1, -1, 1), strict=True)
    ]
    assert column(form, "En", 5) == pytest.approx([ens[0], "", *ens[1:]])
    assert (form["Consensus_count"], form["En_signals"]) == (3, sum(abs(en) > 1 for en in ens))
    assert "scatter more than their uncertainties explain" in form["Verdict"]
    assert "chance alone would give 0.18" in form["Verdict"]


def test_rows_with_their_own_assigned_values_and_scores_on_their_limits():
    rows = [(10.5, 10, 0.4, 0.3, 2, 0.25), (20.9, 20, 0.6, 0.2, 3, 0.2), (4.7, 5, 0.1, 0, 2, 0.1)]
    names = ("Results", "Assigned_values", "Expanded_uncertainties", "Assigned_uncertainties")
    columns = dict(
        zip((*names, "Coverage_factors", "Sigmas"), zip(*rows, strict=True), strict=True)
    )
    form = filled(NAME, Data(columns, {"Max_difference": 0.8}))
    expected = [quality.scores(x, ref, U, U_ref, sigma, k) for x, ref, U, U_ref, k, sigma in rows]
    for heading, key in (("En", "en"), ("ζ", "zeta"), ("z′", "z_prime")):
        assert column(form, heading, 3) == pytest.approx([each[key] for each in expected])
    assert column(form, "Note", 3) == ["", *["En beyond 1. z′: action."] * 2]
    assert form["Verdict"].startswith("Not fit for purpose: the largest difference is 0.9,")


def test_results_without_uncertainties_are_scored_against_their_robust_mean():
    results = [10 + 0.1 * math.sin(7 * row) for row in range(19)] + [11.0]
    form, robust = filled(NAME, Data({"Results": results})), quality.robust(results)
    zs = [(each - robust["mean"]) / robust["sd"] for each in results]
    assert column(form, "z", 20) == pytest.approx(zs, rel=1e-6)
    assert (form["Z_signals"], form["Z_actions"], form["En_signals"]) == (1, 1, "–")


@pytest.mark.parametrize(
    ("fields", "columns", "hint"),
    [
        ({"Assigned": 10}, {}, "En needs the assigned value's expanded uncertainty"),
        ({"Assigned_expanded": 0.1}, {}, "has an uncertainty, but is itself missing"),
        ({}, {"Expanded_uncertainties": [0.1], "Coverage_factors": [2]}, "u and U do not agree"),
        ({}, {"Standard_uncertainties": [0.1, None, 0.1]}, "row 7: a weighted consensus needs"),
    ],
)
def test_an_unclear_uncertainty_gives_no_result(fields, columns, hint):
    given = {"Results": [10, 10.1, 10.2], "Standard_uncertainties": [0.1] * 3, **columns}
    form = filled(NAME, Data(given, fields))
    assert (form["Status"], form.findings) == ("incomplete", ())
    assert hint in form["Verdict"]


@pytest.mark.parametrize("points", [6, 100])
def test_chance_gives_the_signals_that_the_form_says(points):
    assert 0.035 < amber_rate(COMPARISON, points, 2000) < 0.065
    _, ens = comparison_scores(simulate(COMPARISON, points, 2000)[0])
    assert (abs(ens) > 1).mean() == pytest.approx(1 / 22, rel=0.12)
