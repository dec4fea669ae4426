"""All of a form's tests together turn about 1 flawless data set in 20 amber, and catch a slip.

`benchmarks/false_alarms.py` has more sizes, and holds every scenario to its workbook.
"""

import pytest

from tests.oracles.verdicts import SCENARIOS
from tests.support.false_alarms import agrees_with_workbook, amber_rate


@pytest.mark.parametrize("name", SCENARIOS)
def test_the_rate_of_false_alarms_and_of_slips_caught(name):
    assert 0.025 < amber_rate(SCENARIOS[name], 21, 1000) < 0.08
    assert amber_rate(SCENARIOS[name], 21, 200, with_slip=True) > 0.85


@pytest.mark.parametrize(
    "name",
    [
        "bias",
        "precision, unequal groups",
        "nested-precision",
        "calibration-curve, quadratic, 1/x^2",
        "method-comparison",
    ],
)
def test_the_workbook_draws_each_line_where_the_simulation_does(name):
    assert agrees_with_workbook(SCENARIOS[name], 12)
