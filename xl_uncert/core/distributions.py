"""Quantiles and tail areas, from scipy.special, which imports far faster than scipy.stats."""

import math
from functools import lru_cache

from scipy import special

from xl_uncert.core.errors import OutOfRangeError


def check_level(level: float, name: str = "level") -> float:
    """A confidence level or coverage probability, as a fraction."""
    if not 0.5 <= level < 1:
        raise OutOfRangeError(
            f"{name} is {level:g}, but must be from 0.5 to below 1: give 0.95, not alpha."
        )
    return level


def normal_quantile(probability: float) -> float:
    return float(special.ndtri(probability))


def normal_cdf(z: float) -> float:
    return float(special.ndtr(z))


@lru_cache(maxsize=1024)
def t_upper_quantile(tail: float, dof: float) -> float:
    """The t that is exceeded with probability `tail`; `dof` may be infinite."""
    if math.isinf(dof):
        return -normal_quantile(tail)
    return -float(special.stdtrit(dof, tail))


def t_two_sided(level: float, dof: float) -> float:
    """The t that encloses `level` of the distribution.

    >>> round(t_two_sided(0.95, 3), 3)
    3.182
    """
    return t_upper_quantile((1 - check_level(level)) / 2, dof)


def t_one_sided(level: float, dof: float) -> float:
    return t_upper_quantile(1 - check_level(level), dof)


def p_two_sided(t: float, dof: float) -> float:
    return 2 * float(special.stdtr(dof, -abs(t)))


def f_quantile(probability: float, dof_numerator: float, dof_denominator: float) -> float:
    return float(special.fdtri(dof_numerator, dof_denominator, probability))


def f_upper_tail(f: float, dof_numerator: float, dof_denominator: float) -> float:
    return float(special.fdtrc(dof_numerator, dof_denominator, f))


def chi2_upper_tail(chi2: float, dof: float) -> float:
    return float(special.chdtrc(dof, chi2))


def chi2_upper_quantile(tail: float, dof: float) -> float:
    """The χ² that is exceeded with probability `tail`."""
    return float(special.chdtri(dof, tail))


def t_upper_tail(t: float, dof: float) -> float:
    return float(special.stdtr(dof, -t))
