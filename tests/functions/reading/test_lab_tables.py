"""Tables of inputs as labs type them, and as release 1.0.0 read them. Values are by hand."""

import math

import pytest

from tests.support.sheets import build, recalculated
from xl_uncert import call, report
from xl_uncert.formulas.values import FormulaError


def budget(headings, *rows, model="a"):
    return report("GUM_MODEL", model, [headings.split("|"), *rows])


@pytest.mark.parametrize(
    ("headings", "cells", "u"),
    [
        ("Max. permissible error", [0.6], 0.6 / math.sqrt(3)),
        ("Maximale Abweichung", [0.6], 0.6 / math.sqrt(3)),
        ("s|Number of replicates", [0.6, 4], 0.3),
        ("Spredning|Antal", [0.6, 4], 0.3),
        ("Uncertainty|Deelfactor", [0.6, 3], 0.2),
        ("Eenheden|u (mg)", ["g", 0.6], 0.0006),
        ("Måleenhet|u (mg)", ["g", 0.6], 0.0006),
        ("uA|uB", [None, 0.6], 0.6),
        ("Standard uncertainty (expanded/k)", [0.6], 0.6),
        ("Standard uncertainty of relative humidity", [0.6], 0.6),
        ("Relative uncertainty of the reading", [0.06], 0.6),
        ("Half-width|Note|Type", [0.6, None, "T"], 0.6 / math.sqrt(6)),
        ("Tolerance|u|c", [0.6, "-0,69", -2], 0.6 / math.sqrt(3)),
    ],
)
def test_further_spellings_are_read(headings, cells, u):
    result = budget(f"Name|Value|{headings}", ["a", 10, *cells])
    assert (result["u"], result["warning"]) == (pytest.approx(u), "")


@pytest.mark.parametrize("headings", ["Value|Tolerance (% FS)", "Value (g)|u (s)"])
def test_a_unit_that_cannot_be_converted_is_refused(headings):
    with pytest.raises(FormulaError, match="is in"):
        budget(f"Name|{headings}", ["a", 10, 0.6])


@pytest.mark.parametrize("heading", ["Freedom", "Dgr. of freedom", "Stopnie swobody"])
def test_the_fifth_column_of_the_old_layout_stays_the_degrees_of_freedom(heading):
    result = budget(f"Name|Value|u|Distribution|{heading}", ["a", 10, 0.6, "normal", 4])
    assert (result["dof"], result["k"]) == (4, pytest.approx(2.776445))
    assert "as the degrees of freedom" in result["warning"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("u|Distribution|Weight", [0.6, "normal", 0.25]),
        ("u|Distribution|Weight|Note", [0.6, "normal", 4, "new"]),
        ("Half-width|Distribution|Weight", [0.6, "R", 4]),
    ],
)
def test_an_unknown_column_that_never_was_degrees_of_freedom_is_not_read(headings, cells):
    result = budget(f"Name|Value|{headings}", ["a", 10, *cells])
    assert result["dof"] == "inf"
    assert "does not read column 5" in result["warning"]


def test_single_letters_do_not_upset_a_table_that_is_read_by_position():
    result = budget("x|y|z|v|w", ["a", 10, 0.6, "rectangular", 4])
    assert (result["value"], result["u"], result["dof"]) == (10, 0.6, 4)


def test_a_range_may_begin_above_its_headings():
    table = [[None] * 3, ["Name", "Value", "U (k=2)"], ["a", 1, 0.6], ["b", 1, 0.8]]
    assert call("GUM_MODEL", "a+b", table, "u", [[1, 1], [1, 1]]) == pytest.approx(0.7)


@pytest.mark.parametrize("name", ["TotalU", "CombinedUnc"])
def test_sum_refuses_any_name_that_starts_like_a_total(name):
    with pytest.raises(FormulaError, match="looks like the result"):
        budget("Source|u", ["a", 0.3], [name, 0.3], model="sum")


@pytest.mark.parametrize("header", [[], [["Name", "Value", "u"]]])
@pytest.mark.parametrize(("shown", "speaks"), [("C", True), ("BC", False), ("", False)])
def test_a_plain_u_shown_as_a_percentage_keeps_its_number_with_a_warning(header, shown, speaks):
    last = len(header) + 2
    formulas = [f'=GUM_MODEL("a+b",A1:C{last},"{item}")' for item in ("u", "warning")]
    workbook = build({"A1": [*header, ["a", 1, 0.004], ["b", 0.9, 0.003]], "F1": formulas})
    for column in shown:
        workbook.active[f"{column}{last}"].number_format = "0.0%"
    done = recalculated(workbook)
    assert done["F1"] == pytest.approx(0.005)
    assert ("of b is shown as a percentage" in (done["F2"] or "")) == speaks


def test_a_whole_number_too_unsure_to_be_a_count_is_a_rounded_figure():
    inputs = [["a", 23.04, 0.1], ["b", 3, 0], ["d", 5, 0.4]]
    assert call("GUM_MODEL", "ROUND(a*b,0)-d", inputs, "u") == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("model", "u"), [("ROUND(a-b,0)/d", 0.025), ("ROUND((a+b)/2,0)/d", 0.0125)]
)
def test_a_net_weight_or_a_mean_in_whole_units_is_a_rounded_figure(model, u):
    inputs = [["a", 24, 0.03], ["b", 10, 0.04], ["d", 2, 0]]
    assert call("GUM_MODEL", model, inputs, "u") == pytest.approx(u)


@pytest.mark.parametrize(("heading", "speaks"), [("SD (2σ)", True), ("SD (1σ)", False)])
def test_a_k_beside_a_standard_deviation_is_not_passed_over_in_silence(heading, speaks):
    result = budget(f"Name|Value|{heading}|n", ["a", 10, 0.2, 4])
    assert (result["u"], "k is not applied" in result["warning"]) == (0.1, speaks)
