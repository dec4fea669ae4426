"""The forms' numbers, against the articles' and against scipy."""

import numpy as np
import pytest
from scipy import stats

from tests.support.forms import filled, in_state, made_up, sample_with
from xl_uncert.importing.data import Data

ARTICLES = {
    "prediction-interval": {"Slope": 0.184, "Intercept": 1.22, "S_residual": 0.2988868236195},
    "bias": {"Bias": 0.00073, "T_value": 2.155674705674, "P_value": 0.05948478861174},
    "precision": {"Repeatability": 0.766050477014, "Reproducibility": 1.589909588624},
    "recovery": {"Recovery": 0.988, "Recovery_lower": 0.9651882015841},
    "method-comparison": {"Bias": 1.7, "T_value": 3.675390942957, "Slope": 1.005677034032},
    "uncertainty-budget": {"Result": 10000.025, "U_combined": 0.029261749776799},
}


@pytest.mark.parametrize("name", ARTICLES)
def test_the_sample_gives_the_articles_results(name):
    assert {key: in_state(name)[key] for key in ARTICLES[name]} == pytest.approx(ARTICLES[name])


@pytest.mark.parametrize(
    ("name", "entries"),
    [
        ("prediction-interval", "X_values"),
        ("calibration-curve", "X_values"),
        ("detection-limits", "X_values"),
        ("detection-limits", "Blanks"),
        ("bias", "Results"),
        ("recovery", "Spiked"),
        ("method-comparison", "X_values"),
        ("precision", "Results"),
    ],
)
def test_an_outlier_in_row_100_is_marked(name, entries):
    form = in_state(name, 100)
    notes = form.beside(entries, "Note")
    assert (form["Count"], form["Status"]) == (100, "attention")
    assert notes[-1] in ("Outlier: check it", "See its group")
    assert notes.count("") == (90 if name == "precision" else 99)


def test_the_level_sets_the_limits_and_the_next_point_is_judged():
    form = filled(
        "prediction-interval",
        sample_with("prediction-interval", {"Level": 0.9, "Next_x": 10, "Next_y": 4}),
    )
    half_width = stats.t.ppf(0.95, 3) * 0.2988868236195 * np.sqrt(1.2)
    in_table = form.beside("X_values", "Prediction, upper")[2]
    assert form["Next_upper"] == in_table == pytest.approx(3.06 + half_width)
    assert "90% prediction" in form["Verdict"]
    assert "The next point lies outside" in form["Verdict"]
    assert form["Status"] == "attention"


def test_results_stay_beside_their_points_across_empty_rows():
    xs, ys = [None, 0, 5, None, 10, 15, 20], [" ", 1, 2.5, None, 3.1, 3.7, 5]
    form = filled("prediction-interval", Data({"X_values": xs, "Y_values": ys}))
    residuals = ["", -0.22, 0.36, "", 0.04, -0.28, 0.1, ""]
    assert form.beside("X_values", "Residual")[:8] == pytest.approx(residuals)


def test_samples_are_read_back_from_a_weighted_parabola():
    fields = {"Curve": "quadratic", "Weights": "1/x"}
    data = sample_with("calibration-curve", fields, Readings_1=[0.312, 0.95], Readings_2=[0.318])
    form = filled("calibration-curve", data)
    xs, ys = np.array(data.columns["X_values"]), data.columns["Y_values"]
    found = form.beside("Readings_1", "Nitrate")
    curve = np.polyfit(xs, ys, 2, w=xs**-0.5)
    assert np.polyval(curve, found[:2]) == pytest.approx([0.315, 0.95])
    notes = form.beside("Readings_1", "Note")[:4]
    assert notes == ["", "Outside the range", "No reading", ""]
    assert "1 sample is outside" in form["Verdict"]


def test_groups_are_told_apart_by_more_than_case_and_never_by_wildcards():
    groups = ["A*", "AB", "a *", None, "ab", "?", "?", 7.0]
    results = [1.0, 5.0, 2.0, None, 7.0, 3.0, 3.5, 4.0]
    form = filled("precision", Data({"Groups": groups, "Results": results}))
    assert [row[0] for row in form.saved["Data!G6:G10"]] == ["A*", "AB", "?", 7, ""]
    assert form.beside("Groups", "Standard")[:4] == pytest.approx(
        [0.5**0.5, 2**0.5, 0.125**0.5, "–"]
    )
    assert form["P_value"] == pytest.approx(stats.f_oneway([1, 2], [5, 7], [3, 3.5], [4]).pvalue)


def test_a_row_may_have_its_own_addition():
    data = Data(
        {"Unspiked": [1, 2, 3], "Spiked": [11, 6, 12], "Additions": [None, 5]}, {"Added": 10}
    )
    assert filled("recovery", data)["Recovery"] == pytest.approx((1 + 0.8 + 0.9) / 3)


def test_the_convention_picks_the_detection_limit():
    data = sample_with("detection-limits", {"Convention": "blanks 3s"})
    line, blanks = stats.linregress(*list(data.columns.values())[:2]), data.columns["Blanks"]
    limit = (np.mean(blanks) + 3 * np.std(blanks, ddof=1) - line.intercept) / line.slope
    form = filled("detection-limits", data)
    assert form["Detection_limit"] == pytest.approx(limit)
    assert f"is {limit:.3g} µg/L" in form["Verdict"]


def test_a_budget_takes_gaps_and_correlations():
    columns = {
        "Input_names": ["a", None, "b"],
        "Input_values": [75, None, 82],
        "Input_uncertainties": [6, None, 9],
        "Correlated_first": ["a"],
        "Correlated_second": ["b"],
        "Correlated_r": [0.5],
    }
    form = filled("uncertainty-budget", Data(columns, {"Model": "(a+b)/2", "Trials": 100_000}))
    assert form["U_combined"] == pytest.approx(6.538348415311)
    assert form["MC_u"] == pytest.approx(6.538, rel=0.01)
    assert form.beside("Input_names", "Contribution")[:4] == pytest.approx([3, "", 4.5, ""])
    assert form["Correlated_share"] == pytest.approx(13.5 / 42.75)


def test_the_form_grows_and_works_at_any_magnitude():
    data = made_up("bias", 130, scale=1e-15)
    form = filled("bias", data)
    test = stats.ttest_1samp(data.columns["Results"], 1e-14)
    assert (form["Count"], form["P_value"]) == pytest.approx((130, test.pvalue))
    assert len(form["Results"]) > 130
    assert form["Decimals"] == 19  # u is about 2.4E-17
