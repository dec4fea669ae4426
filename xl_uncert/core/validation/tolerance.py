"""Limits that hold a stated share of a normal population."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike
from scipy import special

from xl_uncert.core.arrays import Floats, as_readings
from xl_uncert.core.bisection import find_roots
from xl_uncert.core.checks import check_count
from xl_uncert.core.distributions import check_level, chi2_upper_quantile, normal_quantile
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import centre, standard_deviation

# The error of the mean is integrated out to this many of its standard deviations.
_REACH = 9.0
_NODES = 96


@dataclass(frozen=True, repr=False)
class ToleranceInterval(ShortRepr):
    """The limits are mean ± k·sd, and None where the values are all the same."""

    n: int
    mean: float
    sd: float
    k: float
    lower: float | None = None
    upper: float | None = None


def tolerance_interval(
    values: ArrayLike, level: float = 0.95, coverage: float = 0.95, sides: int = 2
) -> ToleranceInterval:
    """A statistical tolerance interval, with the exact factor k (ISO 16269-6).

    Parameters
    ----------
    values : array_like
        Two or more values from a normal population.
    level : float
        The confidence that the limits hold at least `coverage`.
    coverage : float
        The share of the population.
    sides : {2, 1}
        With 1, each limit holds on its own.

    Returns
    -------
    ToleranceInterval
        `mean`, `sd`, the factor `k`, and the limits `lower` and `upper`.

    Examples
    --------
    >>> round(tolerance_interval(range(20)).k, 4)
    2.7603
    """
    readings = as_readings(values, "values", at_least=2)
    factor = _one_sided if check_count(sides, "sides", 1, 2) == 1 else _two_sided
    n, mean, sd = readings.size, centre(readings)[0], standard_deviation(readings)
    k = factor(n, check_level(level), check_level(coverage, "coverage"))
    if not sd:
        return ToleranceInterval(n, mean, sd, k)
    return ToleranceInterval(n, mean, sd, k, mean - k * sd, mean + k * sd)


def _one_sided(n: int, level: float, coverage: float) -> float:
    """From the noncentral t distribution."""
    root = math.sqrt(n)
    return float(special.nctdtrit(n - 1, normal_quantile(coverage) * root, level)) / root


@lru_cache(maxsize=256)
def _two_sided(n: int, level: float, coverage: float) -> float:
    """The k at which the chance that k·s is too short, over all errors of the mean, is the risk."""
    nodes, weights = leggauss(_NODES)
    errors = (nodes + 1) * _REACH / 2
    weights = weights * _REACH * np.exp(-np.square(errors) / 2) / math.sqrt(2 * math.pi)
    offsets, dof = errors / math.sqrt(n), n - 1
    # The half-width that holds `coverage` when it is laid around each offset.
    centred = -normal_quantile((1 - coverage) / 2)
    needed = find_roots(
        lambda reach: 1 - coverage - special.ndtr(offsets - reach) - special.ndtr(-offsets - reach),
        np.zeros(_NODES),
        offsets + centred + 1,
    )

    def spare_risk(k: Floats) -> Floats:
        too_short = special.chdtr(dof, dof * np.square(needed / k[..., None]))
        return np.asarray(1 - level - too_short @ weights)

    bracket = needed[[0, -1]] * [0.5, 2] * math.sqrt(dof / chi2_upper_quantile(level, dof))
    return float(find_roots(spare_risk, bracket[:1], bracket[1:], cost=_NODES)[0])
