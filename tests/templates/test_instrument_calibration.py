"""The results page of a certificate, against budgets that GTC calculates."""

import math
from decimal import ROUND_HALF_UP, Decimal

import GTC
import pytest
from scipy import stats

from tests.oracles import quality
from tests.oracles.chance_signals import CERTIFICATES
from tests.support.false_alarms import agrees_with_workbook, amber_rate
from tests.support.forms import filled, in_state, sample_with
from xl_uncert.importing.data import Data

NAME = "instrument-calibration"


def column(form, heading):
    return [each for each in form.beside("References", heading) if each not in ("", None)]


def certificate(references, *readings, fields, **columns):
    numbered = {f"Readings_{number}": each for number, each in enumerate(readings, 1)}
    return filled(NAME, Data({"References": references, **numbered, **columns}, fields))


def rounded(number, like):
    place = Decimal(f"{like:.1e}").as_tuple().exponent
    return float(Decimal(f"{number:.10f}").quantize(Decimal(1).scaleb(place), ROUND_HALF_UP))


def test_each_point_has_its_own_budget_and_is_rounded_to_its_own_uncertainty():
    references = [-50, 0, 7, 1000]
    readings = [(-50.03, -50.01, -50.06), (0.0, 0.01, None), (7.02, None, None), (1001, 1003, 1002)]
    own_us, own_steps = [None, 0.004, None, None], [None, None, None, 1]
    form = certificate(
        references,
        *zip(*readings, strict=True),
        fields={
            "Resolution": 0.01,
            "Known_sd": 0.02,
            "Known_dof": 9,
            "Reference_k": 2.5,
            "Reference_expanded": 0.01,
            "Reference_share": 2e-4,
            "Tolerance": 0.02,
            "Tolerance_of_value": 1e-3,
            "Tolerance_of_span": 1e-5,
            "Span": 2000,
        },
        Reference_uncertainties=own_us,
        Resolutions=own_steps,
        Tolerances=[None, 0.5, None, None],
        Component_names=["Drift", "Mismatch", "Loading"],
        Component_figures=[0.004, 0.003, None],
        Component_shares=[1e-4, None, 2e-4],
        Component_distributions=["normal", "U-shaped", "triangular"],
        Component_factors=[2],
        Component_dofs=[5],
    )
    expected = []
    for reference, row, own, step in zip(references, readings, own_us, own_steps, strict=True):
        values = [each for each in row if each is not None]
        mean = GTC.type_a.estimate(values) if values[1:] else GTC.ureal(values[0], 0.02, 9)
        error = mean - GTC.ureal(reference, (own or 0.01 + 2e-4 * abs(reference)) / 2.5)
        error += GTC.ureal(0, GTC.type_b.uniform((step or 0.01) / 2))
        error += GTC.ureal(0, (0.004 + 1e-4 * abs(mean.x)) / 2, 5)
        error += GTC.ureal(0, GTC.type_b.u_shaped(0.003))
        error += GTC.ureal(0, GTC.type_b.triangular(2e-4 * abs(mean.x)))
        k = stats.t.ppf(0.97725, math.floor(error.df))
        expanded, tolerance = k * error.u, 0.04 + 1e-3 * abs(reference) if reference else 0.5
        decided = quality.conformance(error.x, expanded / 2, -tolerance, tolerance, 1)
        shown = (rounded(each, expanded) for each in (mean.x, error.x, expanded))
        expected.append((error.u, error.df, k, tolerance, *shown, decided["statement"]))
    headings = ("u, comb", "Degrees", "k", "Tolerance", "Mean", "Error", "Uncertainty", "Statement")
    for heading, values in zip(headings, zip(*expected, strict=True), strict=True):
        assert column(form, heading) == pytest.approx(list(values)), heading


@pytest.mark.parametrize(
    ("rule", "words", "statements"),
    [
        ("guard band", "w = U", "pass, pass, conditional pass, conditional fail, fail"),
        ("binary guard band", "Any other point fails", "pass, pass, fail, fail, fail"),
        ("simple acceptance", "Simple acceptance", "pass, pass, pass, fail, fail"),
    ],
)
def test_a_rule_is_named_and_a_value_on_its_limit_gets_the_better_statement(
    rule, words, statements
):
    fields = {"Resolution": 0, "Known_sd": 0, "Reference_expanded": 0.1, "Given_k": 2}
    form = certificate(
        [100000.1] * 5,
        [100000.1, 100000.3, 100000.4, 100000.5, 99999.6],
        fields={**fields, "Tolerance": 0.3, "Decision_rule": rule},
    )
    assert column(form, "Statement") == statements.split(", ")
    assert words in form["Decision_rule_in_words"]
    assert (form["Conformity"], form["Fit_for_purpose"]) == ("fail", "no")


def test_the_sample_shows_an_error_that_is_in_tolerance_by_less_than_its_uncertainty():
    form = in_state(NAME)
    assert form["Verdict"].startswith("5 of 6 points pass, against the tolerance of ±(0.1% of the")
    assert form["Verdict"].endswith("Conditional pass: No. 6.")
    assert form["Fit_for_purpose"] == "unknown"


def test_what_the_figures_cannot_show_is_a_finding():
    form = certificate(
        [1, 2, 3],
        [1.0, 2.0, 3.04],
        fields={"Resolution": 0, "Reference_expanded": 0.0996, "Given_k": 2, "Min_TUR": 4},
        Tolerances=[0.3, 1],
    )
    assert column(form, "Uncertainty") == [0.1] * 3
    for finding in (
        "1 point has no tolerance",
        "At No. 1 the tolerance is only 3.01 times U, where 4 is asked for.",
        "3 points have one reading only",
    ):
        assert finding in form["Verdict"]
    assert (form["Status"], form["Fit_for_purpose"]) == ("attention", "unknown")


def test_a_last_digit_that_flickers_is_no_slip_and_no_tolerance_gives_no_statement():
    steady = [1.0, 2.0, 3.0, 4.0]
    fields = {"Resolution": 0.1, "Reference_expanded": 0.01}
    form = certificate(steady, steady, steady, [1.1, *steady[1:]], fields=fields)
    assert (form["Status"], form["Conformity"], form["Fit_for_purpose"]) == ("ok", "", "")


@pytest.mark.parametrize(
    ("fields", "columns", "hint"),
    [
        ({"Resolution": None}, {}, "Fill in the field “Resolution”"),
        ({"Span": None}, {}, "fill in the field “Span”"),
        ({"Tolerance_of_span": None}, {}, "Sheet Data, row 6: the tolerance is 0 here"),
        ({}, {"Component_distributions": ["normal", "rectangular"]}, "needs its k"),
    ],
)
def test_a_missing_figure_is_asked_for(fields, columns, hint):
    form = filled(NAME, sample_with(NAME, fields, **columns))
    assert (form["Status"], form.findings) == ("incomplete", ())
    assert hint in form["Verdict"]


@pytest.mark.parametrize("scenario", CERTIFICATES.values(), ids=CERTIFICATES)
def test_the_screen_for_slips_keeps_its_risk(scenario):
    assert all(0.015 < amber_rate(scenario, points, 1000) < 0.06 for points in (6, 21))
    assert amber_rate(scenario, 21, 200, with_slip=True) > 0.6


def test_the_workbook_screens_as_the_simulation_does():
    assert agrees_with_workbook(CERTIFICATES[f"{NAME}, proportional scatter"], 6)


# U is 2 × 0.005 = 0.01 at every point.
PLAIN = {"Resolution": 0, "Known_sd": 0, "Reference_expanded": 0.01, "Given_k": 2}


def test_u_is_raised_to_the_capability_and_decisions_take_the_raised_one():
    fields = {**PLAIN, "Tolerance": 0.05, "Least_expanded": 0.002, "Least_share": 0.00102}
    form = certificate([1, 10, 100], [1.039, 10.039, 100.0], fields=fields)
    # The CMCs are 0.00302, 0.0122 and 0.104, and none may be rounded down.
    assert column(form, "Uncertainty") == pytest.approx([0.01, 0.013, 0.11])
    assert column(form, "u, comb") == pytest.approx([0.005] * 3)
    assert column(form, "Statement") == ["pass", "conditional pass", "conditional pass"]
    assert form["Raised_to_capability"] == 2


@pytest.mark.parametrize(
    ("side", "tolerance", "statements", "words"),
    [
        ("upper", 0.1, ["pass", "pass", "conditional pass", "fail"], "+0.1"),
        ("lower", 0, ["fail", "conditional fail", "pass", "pass"], "−0, on the lower side only"),
    ],
)
def test_a_tolerance_on_one_side(side, tolerance, statements, words):
    fields = {**PLAIN, "Tolerance": tolerance, "Limited_side": side}
    form = certificate([1, 2, 3, 4], [0.5, 1.995, 3.095, 4.5], fields=fields)
    assert column(form, "Statement") == statements
    assert words in form["Verdict"]


def test_a_rule_that_needs_two_limits_is_refused_with_one():
    fields = {**PLAIN, "Tolerance": 0.1, "Limited_side": "upper", "Decision_rule": "rss"}
    assert "both sides" in certificate([1], [1.01], fields=fields)["Verdict"]
