"""The self-test names every item, and its expected values are what their sources give."""

import re

import pytest

from tests.oracles import calibration, quality, uncertainty, validation
from tests.support.reports import assert_items
from xl_uncert.functions.cases import all_cases
from xl_uncert.functions.registry import all_functions

# Each oracle takes the data that its formula names.
ORACLES = {
    "CAL_FIT({ys},{xs},{item})": calibration.line,
    'CAL_FIT({ys},{xs},{item},,"quadratic")': calibration.square_term,
    "CAL_LINEARITY({ys},{xs},{item})": calibration.linearity,
    "CAL_X({readings},{ys},{xs},{item})": calibration.read_back,
    'LOD_BLANKS({blanks},16.54,0.0045,"t",{item})': lambda blanks: calibration.limits_from_blanks(
        blanks, 16.54, 0.0045
    ),
    "LOD_INTERCEPT(21.5,0.023,0.025,7,{item})": lambda: calibration.limits_from_intercept(
        21.5, 0.023, 0.025, 7
    ),
    "LOD_CALIBRATION({ys},{xs},{item},0.99)": lambda ys, xs: calibration.limits_by_din(
        ys, xs, 0.99
    ),
    "BIAS_TEST({values},0.012,{item})": lambda values: validation.bias(values, 0.012),
    "RECOVERY_TEST({unspiked},{spiked},25,{item})": lambda unspiked, spiked: validation.recovery(
        unspiked, spiked, 25
    ),
    "ANOVA_REPORT({data},{item})": validation.anova,
    "GRUBBS_TEST({values},{item})": validation.grubbs,
    "COCHRAN_TEST({data},{item})": validation.cochran,
    "PAIRED_TEST({xs},{ys},{item})": validation.paired,
    "BLAND_ALTMAN({xs},{ys},{item})": validation.agreement,
    "IDENTITY_TEST({ys},{xs},{item})": validation.identity,
    "DEMING_FIT({ys},{xs},{item})": validation.orthogonal,
    "PASSING_BABLOK({ys},{xs},{item})": validation.passing_bablok,
    "YORK_FIT({ys},{xs},{u_ys},{u_xs},{item})": validation.york,
    'GUM_MODEL("U*I",{inputs},{item})': uncertainty.product,
    'MC_MODEL("A+B",{inputs},{item})': uncertainty.normal_sum,
    "CONFORMANCE(10.7,0.2,9,11,{item},,1)": lambda: quality.conformance(10.7, 0.2, 9, 11, 1),
    "DECISION_RISK(0.04,1499.8,1500.2,{item},0.02,,1500,0.12)": lambda: quality.risks(
        0.04, 1499.8, 1500.2, 0.02, 1500, 0.12
    ),
    "DECISION_RISK(0.25,-1,1,{item},,,0,0.6,,0.01)": lambda: {
        "target_guard_band": quality.target_band(0.25, -1, 1, 0, 0.6, 0.01)
    },
    "PT_SCORE(0.0135,0.044,{item},0.00108,0.0082,0.0066,1.732)": lambda: quality.scores(
        0.0135, 0.044, 0.00108, 0.0082, 0.0066, 1.732
    ),
    "ROBUST_STATS({values},{item})": quality.robust,
    'CONSENSUS_VALUE({values},{us},{item},,"dl")': lambda values, us: quality.consensus(
        values, us, "dl"
    ),
    "DRIFT_FIT(43647,{ys},{dates},{item},,175,185,0.05)": lambda ys, dates: quality.drift(
        43647, ys, dates, 175, 185, 0.05
    ),
    "CONTROL_LIMITS({values},{item})": quality.control_limits,
}


@pytest.mark.parametrize("formula", ORACLES)
def test_the_expected_values_are_the_oracles(formula):
    pattern = re.escape(formula).replace(r"\{item\}", r'"(\w+)"')
    cases = {m[1]: case for case in all_cases() if (m := re.fullmatch(pattern, case.formula))}
    names = [name for name in re.findall(r"\{(\w+)\}", formula) if name != "item"]
    data = next(iter(cases.values())).data
    right = ORACLES[formula](*(data[name] for name in names))
    assert_items({key: case.expect for key, case in cases.items()}, right, 1e-10)


@pytest.mark.parametrize("name", [name for name, each in all_functions().items() if each.report])
def test_every_item_has_a_case(name):
    function = all_functions()[name]
    cases = [*function.examples, *(c for c in all_cases() if c.formula.startswith(f"{name}("))]
    # A case that expects an error shows nothing of the item's value.
    formulas = " ".join(case.formula for case in cases if not hasattr(case.expect, "code"))
    keys = [*map(re.escape, function.report.meanings), *function.report.extra_keys]
    assert [key for key in keys if not re.search(f',"(?:{key})"', formulas)] == []
