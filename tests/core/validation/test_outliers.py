import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import stats

from tests.support.measurements import replicate_groups
from tests.support.reports import assert_items
from xl_uncert.core.validation import cochran_test, grubbs_test, mandel_statistics


@pytest.mark.parametrize(
    ("n", "straggler", "outlier"), [(4, 1.481, 1.496), (10, 2.290, 2.482), (20, 2.709, 3.001)]
)
def test_grubbs_critical_values_are_those_of_the_printed_tables(n, straggler, outlier):
    found = [grubbs_test(np.arange(n), level).g_crit for level in (0.95, 0.99)]
    assert found == pytest.approx([straggler, outlier], abs=1e-3)


@pytest.mark.parametrize(
    ("p", "n", "straggler", "outlier"),
    [(3, 2, 0.967, 0.993), (8, 3, 0.516, 0.615), (10, 5, 0.331, 0.393)],
)
def test_cochran_critical_values_are_those_of_the_printed_tables(p, n, straggler, outlier):
    found = [cochran_test([np.arange(n)] * p, level).c_crit for level in (0.95, 0.99)]
    assert found == pytest.approx([straggler, outlier], abs=1e-3)


@given(replicate_groups())
def test_the_statistics_follow_their_definitions(groups):
    values = np.concatenate(groups)
    scores = np.abs(stats.zscore(values, ddof=1))
    assert_items(vars(grubbs_test(values)), {"g": scores.max(), "suspect": values[scores.argmax()]})

    variances = np.array([group.var(ddof=1) for group in groups])
    cochran = cochran_test(groups)
    assert cochran.c == pytest.approx(variances.max() / variances.sum())
    assert cochran.widest == (variances.argmax(),)

    offsets = np.array([group.mean() for group in groups]) - values.mean()
    h = offsets / np.sqrt(offsets @ offsets / (len(groups) - 1))
    found = [(group.h, group.k) for group in mandel_statistics(groups)]
    assert_allclose(found, np.column_stack([h, np.sqrt(variances / variances.mean())]))


def test_one_wide_group_is_an_outlier():
    result = cochran_test([[1, 1.1, 1.2], [1, 5, 9], [2, 2.1, 2.3]])
    assert (result.widest, result.outlier) == ((1,), True)


def test_cochran_takes_the_most_common_group_size():
    mixed = cochran_test([[1, 2, 4], [1, 2, 3], [1, 2], [1, 2, 3, 4, 5], [7]])
    assert mixed.c_crit == cochran_test([[1, 2, 3]] * 4).c_crit


def test_mandels_k_of_the_only_group_with_replicates_is_1():
    assert [each.k for each in mandel_statistics([[1, 3], [2], [5]])] == [1, None, None]
