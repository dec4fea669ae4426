"""Nested precision, the limits of a standard deviation, and claims."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.oracles.analysis import nested_items, one_way_items
from tests.support.measurements import generators, replicate_groups
from tests.support.reports import assert_items, items, refusal

NA = "#N/A"
ROWS, DAYS, RUNS = [[10, 12], [13, 15], [20, 22], [17, 19]], [1, 1, 2, 2], ["a", "b", "a", "b"]


@st.composite
def designs(draw):
    """Values with their groups and subgroups: unequal, and often with a negative component."""
    more = draw(
        st.lists(st.lists(st.integers(1, 3), min_size=1, max_size=3), min_size=1, max_size=5)
    )
    random, sds = draw(generators), draw(st.tuples(*[st.sampled_from([0, 2])] * 2))
    rows = []
    for group, sizes in enumerate([[2, 1], *more]):
        level = random.normal(50, sds[0])
        for subgroup, size in enumerate(sizes):
            values = random.normal(random.normal(level, sds[1]), 1, size)
            rows += [(value, group, subgroup) for value in values]
    return np.array(rows).T


@given(designs(), st.sampled_from([1, 1e-18, -1e18]), generators)
def test_components_agree_with_projection_matrices_in_any_unit_and_order(design, unit, random):
    expected = nested_items(*design)
    values, groups, subgroups = design[:, random.permutation(design.shape[1])]
    found = items("ANOVA_NESTED", values * unit, groups, subgroups)
    assert found.keys() == expected.keys()
    for key in found:
        has_unit = not key.startswith(("cv_", "dof_")) and key not in ("n", "groups", "subgroups")
        found[key] /= unit if key == "mean" else abs(unit) ** (has_unit + key.startswith("ms_"))
    assert_items(found, expected, 1e-8)


def test_the_level_does_not_move_the_components():
    moved = items("ANOVA_NESTED", np.add(ROWS, 1e12), DAYS, RUNS)
    assert_items(moved, {"between_groups": 22.25**0.5, "between_subgroups": 3.5**0.5})


@pytest.mark.parametrize(
    "arguments",
    [
        (ROWS, DAYS, RUNS),
        ([["Rep 1", "Rep 2"], *ROWS], ["Day", *DAYS], ["Run", *RUNS]),
        ([["Rep 1", "Rep 2"], *ROWS], DAYS, RUNS),
        ([*ROWS, [None, None]], [*DAYS, 3], ["A ", "b", "a", "B", None]),
        ([[10, None, 12], [13, 15], [None, 20, 22], [17, 19]], ["1", 1, 2, 2], [1, 2, 3, 4]),
        (np.transpose(ROWS), [DAYS], [RUNS]),
        ([np.ravel(ROWS)], np.repeat(DAYS, 2), np.repeat(RUNS, 2)),
    ],
)
def test_layouts(arguments):
    expected = nested_items(np.ravel(ROWS), np.repeat(DAYS, 2), np.repeat(RUNS, 2))
    assert_items(items("ANOVA_NESTED", *arguments), expected)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((ROWS, [1, None, 2, None], RUNS), "#VALUE! groups at position 2 is empty beside a result"),
        ((ROWS, DAYS, RUNS[:3]), "#N/A data has 4 cells but subgroups has 3"),
        (([], DAYS, RUNS), "#NUM! data has no values"),
        ((ROWS, [1] * 4, RUNS), "#NUM! groups has too few"),
        ((ROWS, [1, 2, 3, 4], RUNS), "#NUM! subgroups has only one label in each group"),
        (([1, 2, 3, 4], DAYS, RUNS), "#NUM! data has only one value in each subgroup"),
        (([*ROWS[:3], [1, "n.d."]], DAYS, RUNS), '#VALUE! data at row 4, column 2 is "n.d."'),
        ((ROWS, ROWS, RUNS), "#VALUE! groups must be one row or one column"),
    ],
)
def test_refusals(arguments, cause):
    assert refusal("ANOVA_NESTED", *arguments).startswith(cause)


def test_what_shows_no_scatter_is_undefined():
    found = items("ANOVA_NESTED", [[0.3, 0.1 + 0.2]] * 2 + [[1, 1]] * 2, DAYS, RUNS)
    expected = {"repeatability": NA, "within_group_upper": NA, "between_subgroups": NA}
    assert_items(found, expected | {"total": 0.7 / 2**0.5, "dof_total": 1})
    centred = items("ANOVA_NESTED", np.subtract(ROWS, 16) / 10, DAYS, RUNS)
    assert_items(centred, {"cv_total": NA, "total": 0.2775**0.5})


@given(replicate_groups(), st.floats(1, 3), st.integers(1, 4))
def test_limits_and_claims_of_a_one_way_study(groups, ratio, samples):
    values = np.concatenate(groups)
    labels = np.repeat(range(len(groups)), list(map(len, groups)))
    expected = one_way_items(values, labels, (0.8, 0.8 * ratio), samples)
    found = items("ANOVA_REPORT", values, None, None, labels, 0.8, 0.8 * ratio, samples)
    assert_items(found, expected, 1e-8)


def test_the_items_of_a_claim_need_that_claim():
    assert list(items("ANOVA_REPORT", ROWS))[-1] == "reproducibility_upper"
    assert list(items("ANOVA_REPORT", ROWS, None, None, None, 1))[-1] == "repeatability_verified"
    for claims, cause in {
        (1,): '#N/A item is "reproducibility_uvl", which needs the argument claim_reproducibility',
        (None, 2): "#VALUE! claim_repeatability is missing",
        (2, 1): "#NUM! claim_reproducibility is 1, but cannot be below",
        (0, 1): "#NUM! claim_repeatability is 0",
        (1, 2, 0): "#NUM! samples is 0",
    }.items():
        assert refusal("ANOVA_REPORT", ROWS, "reproducibility_uvl", None, None, *claims).startswith(
            cause
        )
