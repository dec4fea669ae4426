"""The p-values that several forms share, with a row of values for each data set."""

import numpy as np
from scipy import stats


def two_sided(t, dof):
    return 2 * stats.t.sf(abs(t), dof)


def t_test(values):
    return stats.ttest_1samp(values, 0, axis=1).pvalue


def grubbs(values):
    n, g = values.shape[1], abs(stats.zscore(values, axis=1, ddof=1)).max(axis=1)
    return n * two_sided(np.sqrt(n * (n - 2) * g**2 / ((n - 1) ** 2 - n * g**2)), n - 2)


def widest_scatter(squares, dofs):
    """Each group's variance against that of the others, allowing for the number of groups."""
    others, other_dofs = squares.sum(axis=1, keepdims=True) - squares, dofs.sum() - dofs
    chances = stats.f.sf(squares / dofs / (others / other_dofs), dofs, other_dofs)
    return dofs.size * chances.min(axis=1)
