"""A consensus value of results with uncertainties, and each result's degree of equivalence."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, as_floats, require_equal_sizes
from xl_uncert.core.checks import check_all_positive
from xl_uncert.core.distributions import check_level, chi2_upper_tail
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import weighted_mean

METHODS = ("weighted", "dl", "pm")


@dataclass(frozen=True, repr=False)
class Equivalence(ShortRepr):
    """A result less the consensus value, with U = 2·u of that difference, and their ratio."""

    d: float
    expanded: float
    ratio: float


@dataclass(frozen=True, repr=False)
class Consensus(ShortRepr):
    """`chi2`, `p`, `birge` and `consistent` are those of the weighted mean, under every method."""

    n: int
    value: float
    u: float
    tau: float
    chi2: float
    p: float
    birge: float
    consistent: bool
    # One for each result, whether it is included or not.
    equivalence: tuple[Equivalence, ...]


def consensus_value(
    values: ArrayLike,
    uncertainties: ArrayLike,
    level: float = 0.95,
    method: str = "weighted",
    include: ArrayLike | None = None,
) -> Consensus:
    """The weighted mean of independent results, with or without a variance between them.

    Parameters
    ----------
    values, uncertainties
        The results and their standard uncertainties, which are above 0.
    level
        That of the χ² test of consistency.
    method
        "weighted" (Cox 2002, procedure A), "dl" (DerSimonian–Laird) or "pm" (Paule–Mandel).
    include
        False or 0 for each result that is left out of the consensus.

    Returns
    -------
    Consensus
        The value with its standard uncertainty, the test, and the degrees of equivalence.

    Examples
    --------
    >>> found = consensus_value([10.0, 10.2, 13.0], [0.1, 0.1, 0.1], include=[True, True, False])
    >>> round(found.value, 3), found.consistent, round(found.equivalence[2].d, 3)
    (10.1, True, 2.9)
    """
    results, us = as_floats(values, "values"), as_floats(uncertainties, "uncertainties")
    chosen = np.ones(results.size) if include is None else as_floats(include, "include")
    require_equal_sizes(values=results, uncertainties=us, include=chosen)
    check_all_positive(us, lambda index: f"uncertainties at position {index + 1}")
    check_level(level)
    if method not in METHODS:
        raise WrongKindError(f'method is "{method}", but must be one of: {", ".join(METHODS)}.')
    included = chosen != 0
    n = int(included.sum())
    if n < 2:
        raise OutOfRangeError(f"values has too few results in the consensus: {n} of 2 needed.")

    # Counted from the best result and in its uncertainty, no unit costs digits or overflows.
    best = int(np.argmin(np.where(included, us, np.inf)))
    origin, unit = float(results[best]), float(us[best])
    xs, variances = (results - origin) / unit, (us / unit) ** 2
    chi2 = _chi2(xs[included], variances[included])
    between = _between_variance(method, xs[included], variances[included], chi2)
    variances = variances + between
    weights = included / variances
    mean, total = weighted_mean(xs, weights), float(weights.sum())
    of_d = np.where(included, variances * _others(weights) / total, variances + 1 / total)
    differences = zip((unit * (xs - mean)).tolist(), (2 * unit * of_d**0.5).tolist(), strict=True)
    p = chi2_upper_tail(chi2, n - 1)
    return Consensus(
        n=n,
        value=origin + unit * mean,
        u=unit / math.sqrt(total),
        tau=unit * math.sqrt(between),
        chi2=chi2,
        p=p,
        birge=math.sqrt(chi2 / (n - 1)),
        consistent=p >= 1 - level,
        equivalence=tuple(Equivalence(d, expanded, d / expanded) for d, expanded in differences),
    )


def _chi2(xs: Floats, variances: Floats) -> float:
    return float(((xs - weighted_mean(xs, 1 / variances)) ** 2 / variances).sum())


def _others(weights: Floats) -> Floats:
    """The sum of the other weights, also where one is nearly all of the total."""
    others, largest = weights.sum() - weights, int(weights.argmax())
    others[largest] = np.delete(weights, largest).sum()
    return np.asarray(others)


def _between_variance(method: str, xs: Floats, variances: Floats, chi2: float) -> float:
    dof = xs.size - 1
    if method == "weighted" or chi2 <= dof:
        return 0.0
    if method == "dl":
        weights = 1 / variances
        return (chi2 - dof) / weighted_mean(_others(weights), weights)
    from scipy.optimize import brentq

    # With the results' own variance added to each, χ² is below its degrees of freedom.
    largest = 2 * float(xs.var(ddof=1))
    return float(
        brentq(lambda tau2: _chi2(xs, variances + tau2) - dof, 0, largest, xtol=1e-18, maxiter=500)
    )
