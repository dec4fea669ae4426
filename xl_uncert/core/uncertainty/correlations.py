"""The correlation matrix of the inputs: its checks and its powers."""

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, mask_of
from xl_uncert.core.errors import OutOfRangeError, UnequalSizeError, WrongKindError

# Coefficients that a sheet has calculated miss 1, symmetry and definiteness by rounding errors.
_SLACK = 1e-12


def correlation_matrix(correlations: ArrayLike | None, count: int) -> Floats | None:
    """A checked matrix from a full matrix, or from one number for two inputs; None for none."""
    if correlations is None:
        return None
    if mask_of(correlations) is not None:
        raise WrongKindError("correlations is masked, but needs every value; give 0 for none.")
    matrix = np.array(correlations, dtype=np.float64)
    if matrix.ndim == 0:
        if matrix == 0:
            return None
        if count != 2:
            raise UnequalSizeError(
                f"correlations is one number, which serves two inputs, but there are {count}."
            )
        matrix = np.array([[1, matrix], [matrix, 1]])
    if matrix.shape != (count, count):
        raise UnequalSizeError(f"correlations must be {count} × {count}, one row for each input.")
    for faulty, fault in (
        (~(np.abs(matrix) <= 1 + _SLACK), "must be from -1 to 1"),
        (np.diag(np.diag(matrix) < 1 - _SLACK), "the diagonal must be 1"),
        (np.abs(matrix - matrix.T) > _SLACK, "differs from its mirror image"),
    ):
        if faulty.any():
            row, column = np.argwhere(faulty)[0]
            raise OutOfRangeError(
                f"correlations has {matrix[row, column]:g} for inputs {row + 1} and "
                f"{column + 1}, but {fault}."
            )
    matrix = np.clip((matrix + matrix.T) / 2, -1, 1)
    np.fill_diagonal(matrix, 1)
    if np.count_nonzero(matrix) == count:
        return None
    if np.linalg.eigvalsh(matrix)[0] < -_SLACK * count:
        raise OutOfRangeError(
            "correlations contradict each other: no real quantities could have them all "
            "(the matrix is not positive semi-definite)."
        )
    return matrix


def correlated_groups(matrix: Floats, members: list[int]) -> list[list[int]]:
    """The sets of two or more `members` that are linked by correlations, directly or in a chain."""
    groups, waiting = [], set(members)
    while waiting:
        group = [min(waiting)]
        waiting.remove(group[0])
        for member in group:
            linked = waiting.intersection(np.flatnonzero(matrix[member]).tolist())
            waiting -= linked
            group += linked
        groups.append(sorted(group))
    return [group for group in groups if len(group) > 1]


def matrix_power(matrix: Floats, exponent: float) -> Floats:
    """A power of a correlation matrix. Unlike Cholesky's factor, its root exists at r = ±1."""
    eigenvalues, vectors = np.linalg.eigh(matrix)
    kept = eigenvalues > _SLACK
    power: Floats = (vectors[:, kept] * eigenvalues[kept] ** exponent) @ vectors[:, kept].T
    return power
