"""The self-test's values for nonlinear curves, precision and comparisons are the oracles'."""

import re

import numpy as np
import pytest
from scipy import stats

from tests.oracles import analysis
from tests.oracles.validation import agreement
from tests.support.reports import assert_items
from xl_uncert.functions.cases import all_cases


def relative_agreement(ys, xs):
    return agreement(2 * np.subtract(ys, xs) / np.add(ys, xs), np.zeros(len(xs)))


def passing_bablok(ys, xs):
    lower, upper = analysis.passing_bablok_limits(xs, ys, 300)
    return {
        "bias": analysis.passing_bablok_bias(xs, ys, 300),
        "bias_lower": lower,
        "bias_upper": upper,
    }


def normality(values):
    w, p = stats.shapiro(values)
    return {"n": len(values), "w": w, "p": p, "normal": p >= 0.05}


# Each oracle takes the data that its formula names.
ORACLES = {
    'CAL_FIT({ys},{xs},{item},,"4pl","1/y^2")': lambda ys, xs: analysis.curve_items(
        "4pl", ys, xs, (0, 1, 4, 2), 2
    ),
    'CAL_FIT({ys},{xs},{item},,"5pl")': lambda ys, xs: analysis.curve_items(
        "5pl", ys, xs, (0, 1, 4, 2, 1)
    ),
    'CAL_FIT({ys},{xs},{item},,"5pl-mirror")': lambda ys, xs: analysis.curve_items(
        "5pl-mirror", ys, xs, (0, 1, 4, 2, 1)
    ),
    'CAL_FIT({ys},{xs},{item},,"exponential")': lambda ys, xs: analysis.curve_items(
        "exponential", ys, xs, (50, -0.04)
    ),
    'CAL_X(0.9,{ys},{xs},{item},,"4pl","1/y^2")': lambda ys, xs: analysis.logistic_sample(
        0.9, ys, xs
    ),
    'CAL_FIT({ys},{xs},{item},,"line")': analysis.line_rse,
    "STANDARD_ADDITION({ys},{added},{item})": analysis.addition_items,
    "ANOVA_REPORT({runs},{item},,,2.8,4.76,3)": lambda runs: analysis.one_way_items(
        np.ravel(runs), list(range(5)) * 5, (2.8, 4.76), 3
    ),
    "ANOVA_NESTED({values},{days},{runs},{item})": analysis.nested_items,
    'U_TOPDOWN(0.0167,{results},{assigned},{us},"rms",{item},"relative")': lambda *lists: (
        analysis.top_down_items(0.0167, *lists, "rms", relative=True)
    ),
    'U_TOPDOWN(2,{results},100,0.5,"crm",{item})': lambda results: analysis.top_down_items(
        2, results, 100, 0.5, "crm", relative=False
    ),
    'DEMING_FIT({mini},{wright},{item},,1.5,"relative",300)': lambda ys, xs: analysis.deming_items(
        xs, ys, 1.5, weighted=True, at=300
    ),
    "PASSING_BABLOK({mini},{wright},{item},,300)": passing_bablok,
    'BLAND_ALTMAN({mini},{wright},{item},,,"relative")': relative_agreement,
    "EQUIVALENCE_TEST({first},{second},2.4,{item})": lambda *lists: analysis.equivalence_items(
        *lists, 2.4, "paired"
    ),
    'EQUIVALENCE_TEST({first},{second},2.4,{item},,"welch")': lambda *lists: (
        analysis.equivalence_items(*lists, 2.4, "welch")
    ),
    "NORMALITY_TEST({values},{item})": normality,
    "TOLERANCE_INTERVAL({values},{item})": analysis.tolerance_items,
}


@pytest.mark.parametrize("formula", ORACLES)
def test_the_expected_values_are_the_oracles(formula):
    pattern = re.escape(formula).replace(r"\{item\}", r'"(\w+)"')
    cases = {m[1]: case for case in all_cases() if (m := re.fullmatch(pattern, case.formula))}
    first = next(iter(cases.values()))
    names = [name for name in re.findall(r"\{(\w+)\}", formula) if name != "item"]
    right = ORACLES[formula](*(first.data[name] for name in names))
    expected = {key: case.expect for key, case in cases.items()}
    assert_items(expected, {key: right[key] for key in expected}, first.tolerance)
