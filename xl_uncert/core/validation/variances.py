"""How well a standard deviation from an analysis of variance is known."""

import math
from dataclasses import dataclass

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.distributions import check_level, chi2_upper_quantile
from xl_uncert.core.results import ShortRepr


@dataclass(frozen=True, repr=False)
class StandardDeviation(ShortRepr):
    """A standard deviation with its confidence limits. `cv` is a fraction of the mean.

    All is None where the values show no scatter, and `cv` also where their mean is 0.
    """

    value: float | None = None
    cv: float | None = None
    dof: float | None = None
    lower: float | None = None
    upper: float | None = None


def with_limits(sd: float, dof: float, mean: float, level: float) -> StandardDeviation:
    """The two-sided limits s·√(ν/χ²)."""
    tail = (1 - check_level(level)) / 2
    if not sd:
        return StandardDeviation()
    lower, upper = (sd * math.sqrt(dof / chi2_upper_quantile(p, dof)) for p in (tail, 1 - tail))
    return StandardDeviation(sd, sd / abs(mean) if mean else None, dof, lower, upper)


def satterthwaite(sds: Floats, expectations: Floats, dofs: Floats) -> float:
    """The degrees of freedom of the sum of these variance components.

    Row i of `expectations` says how often the expected mean square i holds each component, and
    `dofs` belong to the mean squares. Those are taken as the components imply them (as R's VCA).
    """
    if not sds.any():
        return math.nan
    variances = np.square(sds / sds.max())
    parts = np.linalg.solve(expectations.T, np.ones(sds.size)) * (expectations @ variances)
    return float(variances.sum() ** 2 / (np.square(parts) / dofs).sum())
