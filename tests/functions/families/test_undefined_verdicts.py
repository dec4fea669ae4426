"""A test that the data leave undefined never gives the verdict that a lab hopes for."""

import numpy as np
import pytest

from tests.support.reports import plain
from xl_uncert.functions.calling import evaluate

NA, NUM = "#N/A", "#NUM!"
LEVELS = np.repeat([0, 2, 4, 6, 8, 10], 2)
S_SHAPE = np.repeat([0, 2.3, 4.2, 5.8, 7.7, 10], 2)
SAME, HUGE = [0.3, 0.1 + 0.2, 0.3], [1.7e308, -1.7e308, 1.7e308, 1.6e308]
EQUAL_REPLICATES = [[1, 1], [1, 1]]


@pytest.mark.parametrize(
    ("name", "arguments", "verdict"),
    [
        ("CAL_LINEARITY", (S_SHAPE, LEVELS, "linear"), NA),
        ("CAL_LINEARITY", (S_SHAPE[1:] + 100 - 100, LEVELS[1:], "linear"), NA),
        ("CAL_LINEARITY", (S_SHAPE + np.resize([0, 0.01], 12), LEVELS, "linear"), False),
        ("CAL_LINEARITY", (np.sqrt(LEVELS), LEVELS, "linear"), False),
        ("CAL_LINEARITY", (0.1 * LEVELS, LEVELS, "linear"), True),
        ("PI_OUTLIER", (1e200, 0, S_SHAPE, LEVELS, None, "cubic"), NUM),
        ("BIAS_TEST", (HUGE, 0, "significant"), NUM),
        ("PAIRED_TEST", (HUGE, np.negative(HUGE), "significant"), NUM),
        ("GRUBBS_TEST", (HUGE, "outlier"), NUM),
        ("ANOVA_REPORT", (np.reshape(HUGE, (2, 2)), "significant"), NUM),
        ("ANOVA_REPORT", (EQUAL_REPLICATES, "repeatability_verified", None, None, 1, 2), NA),
        ("ANOVA_REPORT", (EQUAL_REPLICATES, "reproducibility_verified", None, None, 1, 2), NA),
        ("EQUIVALENCE_TEST", (SAME, 0.3, 1, "equivalent"), NA),
        ("EQUIVALENCE_TEST", (SAME, SAME, 1, "equivalent", None, "welch"), NA),
        ("EQUIVALENCE_TEST", (SAME, SAME, 1, "equivalent", None, "pooled"), NA),
        ("NORMALITY_TEST", (SAME, "normal"), NA),
        ("YORK_FIT", ([1, 2], [1, 2], 1, 1, "consistent"), NA),
    ],
)
def test_verdicts(name, arguments, verdict):
    assert plain(evaluate(name, arguments)) == verdict


def test_a_point_that_alone_fixes_the_curve_is_not_cleared_by_lying_on_it():
    rows = plain(evaluate("CAL_RESIDUALS", ([1, 1, 1, 7], [1, 1, 1, 2])))
    assert [row[4] for row in rows] == [False, False, False, NA]
