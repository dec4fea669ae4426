"""The calibration's curves, the comparison's regressions and the budget's figures."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

from tests.support.forms import Filled, filled, in_state, sample_with
from xl_uncert.importing.data import Data

DOSES = np.repeat([0, 0.1, 0.3, 1, 3, 10, 30, 100], 2)
BENT = [0.048, 0.049, 0.092, 0.090, 0.166, 0.168, 0.285, 0.287, 0.374, 0.376, 0.445, 0.443]


def logistic(x, a, b, c, d):
    return d + (a - d) / (1 + (x / c) ** b)


PLATE = logistic(DOSES, 0.1, 1.2, 3, 2.5) + np.random.default_rng(1).normal(0, 0.02, DOSES.size)


def column(form, name):
    return [row[0] for row in form[name] if row[0] != ""]


def test_a_plate_is_fitted_read_back_and_drawn_on_a_logarithmic_axis():
    columns = {"X_values": DOSES.tolist(), "Y_values": PLATE.tolist(), "Readings_1": [1.3, 2.9]}
    form = filled("calibration-curve", Data(columns, {"Curve": "4pl"}))
    best = optimize.curve_fit(logistic, DOSES, PLATE, (0.1, 1, 3, 2.5))[0]
    assert column(form, "Coefficient_names") == [*"abcd"]
    assert column(form, "Coefficients") == pytest.approx(best, rel=1e-5)
    back = np.array(form.beside("X_values", "Read back")[4:14])
    assert logistic(back, *best) == pytest.approx(PLATE[4:14], rel=1e-5)
    assert logistic(form["Sample_results"][0][0], *best) == pytest.approx(1.3, rel=1e-5)
    assert "1 sample cannot be read back" in form["Verdict"]
    assert [chart.x_axis.scaling.logBase for chart in form.workbook["Record"]._charts] == [10, 10]


def test_a_logistic_curve_that_is_chosen_later_is_drawn_against_the_logarithm():
    form = filled("calibration-curve", sample_with("calibration-curve", Y_values=BENT))
    assert form.shown().count("Nitrate (mg/L)") == 2
    changed = Filled(form.workbook, {"Curve": "4pl", "X_unit": "µg/L"})
    assert changed.shown().count("log₁₀ of Nitrate (µg/L)") == 2


@pytest.mark.parametrize(
    ("curve", "names"),
    [
        ("origin", {"slope"}),
        ("quadratic", {"intercept", "slope", "b2"}),
        ("Vm*x/(Km+x); Vm=50; Km=500", {"Vm", "Km"}),
    ],
)
def test_only_the_coefficients_that_the_curve_has_are_shown(curve, names):
    form = filled(
        "calibration-curve", sample_with("calibration-curve", {"Curve": curve}, Y_values=BENT)
    )
    assert {"intercept", "slope", "b2", "b3", "Vm", "Km"} & set(form.shown()) == names


def test_a_line_through_the_origin_is_tested_for_its_intercept():
    data = sample_with("calibration-curve", {"Curve": "origin"})
    raised = [y + 0.05 for y in data.columns["Y_values"]]
    form = filled("calibration-curve", replace(data, columns={**data.columns, "Y_values": raised}))
    assert (form["Linear"], form["Curve_fits"], form["Status"]) == ("yes", "no", "attention")


def test_a_sample_may_have_more_than_three_readings():
    readings = {f"Readings_{number}": [0.3 + number / 100] for number in range(1, 6)}
    data = sample_with("calibration-curve", **readings)
    line = stats.linregress(data.columns["X_values"], data.columns["Y_values"])
    found = filled("calibration-curve", data)["Sample_results"][0][0]
    assert found == pytest.approx((0.33 - line.intercept) / line.slope)


def test_passing_bablok_on_a_relative_scale_at_a_decision_level():
    fields = {"Regression": "Passing-Bablok", "Scale": "relative", "Decision_level": 30}
    data = sample_with("method-comparison", {**fields, "Max_relative_bias": 0.2})
    x, y = (np.array(each) for each in data.columns.values())
    form = filled("method-comparison", data)
    first, second = np.triu_indices(x.size, 1)
    slopes = np.sort((y[first] - y[second]) / (x[first] - x[second]))
    middle = slopes.size // 2 + (slopes < -1).sum()
    slope = slopes[middle - 1 : middle + 1].mean()
    assert form["Slope"] == pytest.approx(slope)
    assert form["Decision_bias"] == pytest.approx(np.median(y - slope * x) + (slope - 1) * 30)
    assert form["Bias"] == pytest.approx(np.mean(200 * (y - x) / (x + y)))
    assert form["Verdict"].startswith("Fit for purpose")


def test_the_budgets_sample_opens_green():
    assert in_state("uncertainty-budget")["Status"] == "ok"


def test_a_budget_without_a_model_with_a_fixed_k():
    """UKAS M3003 K.1, second-hand, whose printed u is 0.445 ppm."""
    columns = {
        "Input_names": ["Rs", "dRD", "dt", "Vs", "Vx", "r"],
        "Input_figures": [0.5, 0.5, 0.1, 0.2, 0.2, 0.071],
        "Input_distributions": ["normal", *["rectangular"] * 4, "normal"],
        "Input_divisors": [2, "√3", None, None, None, 1],
        "Input_sensitivities": [1, 1, 2.5, 1, 1, 1],
    }
    form = filled(
        "uncertainty-budget", Data(columns, {"Model": "sum", "Given_k": 2, "Trials": 1e5})
    )
    assert (round(form["U_combined"], 3), form["Status"]) == (0.445, "ok")
    assert form["Expanded"] == pytest.approx(2 * form["U_combined"])


def test_a_budget_converts_units_and_takes_components():
    columns = {
        "Input_names": ["m", None, "V"],
        "Input_values": [100, None, 50],
        "Input_units": ["mg", None, "mL"],
        "Input_figures": [0.6, 0.8, 0],
        "Input_uncertainty_units": [None, "%"],
        "Input_distributions": ["normal", "normal"],
        "Input_divisors": [2, 2],
    }
    fields = {"Model": "m/V", "Unit": "mg/L", "Convert_units": "yes", "Trials": 1e5}
    form = filled("uncertainty-budget", Data(columns, fields))
    assert (form["Result"], form["U_combined"]) == pytest.approx((2000, 10))


def test_a_model_in_the_first_versions_sample_inputs_still_works():
    data = sample_with("uncertainty-budget", {"Model": "0.5*m*v^2", "Trials": 1e5})
    form = filled("uncertainty-budget", replace(data, is_sample=True))
    assert (form["U_combined"], form["Unit"], form["Status"]) == (pytest.approx(0.6318), "J", "ok")


def test_monte_carlo_is_a_finding_where_it_reaches_beyond_the_gum():
    columns = {"Input_names": ["a"], "Input_values": [0], "Input_uncertainties": [0.15]}
    form = filled("uncertainty-budget", Data(columns, {"Model": "EXP(a)", "Trials": 1e5}))
    assert form["Status"] == "attention"
    assert "reaches beyond" in form["Verdict"]
