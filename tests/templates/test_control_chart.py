"""The control chart, against limits and run rules straight from their definitions."""

import numpy as np
import pytest

from tests.oracles import quality
from tests.oracles.chance_signals import marked_share
from tests.support.forms import filled, in_state
from xl_uncert.importing.data import Data
from xl_uncert.templates.forms.control_chart.signals import ONE_IN

NAME = "control-chart"


def test_the_sample_has_the_published_limits():
    form = in_state(NAME)
    # NIST/SEMATECH e-Handbook 6.3.2.2, second-hand.
    assert (round(form["Action_upper"], 4), form["Status"]) == (55.8041, "ok")
    assert "the limits are provisional" in form["Verdict"]


def test_limits_come_from_the_chosen_baseline_and_old_signals_can_be_closed():
    results = [30.0, 10.1, 9.8, 25.0, 10.3, None, 9.9, 10.0, 9.7, 10.1, 11.5]
    columns = {
        "Results": results,
        "Dates": [None] * 10 + [46112.5],
        "Left_out": [None, None, None, "yes"],
        "Result_remarks": [None] * 10 + ["New lamp"],
    }
    fields = {"Baseline_first": 2, "Baseline_last": 9, "Judge_from": 8, "Unit": "g"}
    form = filled(NAME, Data(columns, fields))
    expected = quality.control_limits([10.1, 9.8, 10.3, 9.9, 10.0, 9.7])
    for key in ("center", "warning_lower", "warning_upper", "action_lower", "action_upper"):
        assert form[key.capitalize()] == pytest.approx(expected[key])
    assert (form["Count"], form["Signals"], form["Mean"]) == (4, 1, pytest.approx(10.325))
    line = "No. 11, 2026-03-31, 11.5 g. Beyond the upper action limit (rule 1). New lamp"
    assert [each for each in form.shown() if str(each).startswith("No. ")] == [line]


def test_every_rule_is_marked_and_explained_against_given_limits():
    zs = [-3.5, 0, 2.5, 2.5, -0.2, 1.5, 1.5, 1.5, 1.5, *[-1.5, -1.6, 1.5, 1.6] * 2, 0]
    zs += [*[0.3, -0.3] * 8, -0.9, -0.7, -0.5, -0.4, -0.3, -0.2, -0.5, -0.6, 3]
    fields = {"Given_center": 0, "Given_sd": 1, "Rules": "nelson"}
    form = filled(NAME, Data({"Results": zs}, fields))
    expected = [quality.run_rule(np.array(zs[:end]), "nelson") for end in range(1, len(zs) + 1)]
    notes = form.beside("Results", "Note")[: len(zs)]
    assert [int(note[-2]) if note else 0 for note in notes] == expected
    assert set(expected) == set(range(9))
    assert "A shift: nine in a row below the central line (rule 2)" in notes
    assert "chance alone would mark about 1 in 43" in form["Verdict"]


def test_too_few_results_to_break_their_own_limits_are_a_finding():
    assert "none can lie beyond limits" in in_state(NAME, 3)["Verdict"]


@pytest.mark.parametrize(
    ("columns", "hint"),
    [
        ({"Results": [5, 5, 5]}, "all the same"),
        ({"Results": [1, 2, 3], "Dates": [46002, None, 46001]}, "row 8: the date is earlier"),
    ],
)
def test_results_that_give_no_chart_are_refused(columns, hint):
    form = filled(NAME, Data(columns))
    assert (form["Status"], form.findings) == ("incomplete", ())
    assert hint in form["Verdict"]


@pytest.mark.parametrize("rules", ONE_IN)
def test_chance_gives_the_signals_that_the_form_says(rules):
    assert 1 / marked_share(rules, None, 300_000, 1) == pytest.approx(ONE_IN[rules], rel=0.08)
