"""The content of a sample, from the responses to known additions."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.calibration.fitting import fit_curve
from xl_uncert.core.checks import as_pairs
from xl_uncert.core.distributions import check_level, t_two_sided
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import standard_deviation


@dataclass(frozen=True, repr=False)
class StandardAddition(ShortRepr):
    """`x` is in the unit of the additions. None is undefined."""

    n: int
    x: float
    u: float | None
    dof: int
    lower: float | None
    upper: float | None
    slope: float
    intercept: float


def standard_addition(
    added: ArrayLike, known_ys: ArrayLike, level: float = 0.95
) -> StandardAddition:
    """The method of standard additions: x = intercept/slope of the line through the responses.

    u = (s/|b|)·√(1/n + ȳ²/(b²·Sxx)). There is no term for a new reading, since none is taken.

    Parameters
    ----------
    added : array_like
        The amount added to each portion, 0 included.
    known_ys : array_like
        The response of each portion, corrected for the blank.
    level : float
        The confidence level of the limits.

    Returns
    -------
    StandardAddition
        `x`, its standard uncertainty `u` and its limits x ± t·u, at n − 2 degrees of freedom.

    Examples
    --------
    >>> result = standard_addition([0, 60, 120, 180], [0.595, 1.1781, 1.7628, 2.3426])
    >>> round(result.x, 2), round(result.u, 2)
    (61.31, 0.2)
    """
    check_level(level)
    ys, xs = as_pairs(2, known_ys=known_ys, added=added)
    if not standard_deviation(xs):
        raise OutOfRangeError("added holds one amount only, so no line can be fitted.")
    line = fit_curve(xs, ys)
    if line.is_flat:
        raise OutOfRangeError("known_ys do not change with added, so they say nothing about x.")
    x = line.intercept / line.slope
    u = lower = upper = None
    if line.s_residual:
        at_no_response = line.to_z(np.array([-x]))
        u = line.s_residual * float(line.root_leverage(at_no_response)[0]) / math.fabs(line.slope)
        reach = t_two_sided(level, line.dof) * u
        lower, upper = x - reach, x + reach
    return StandardAddition(line.n, x, u, line.dof, lower, upper, line.slope, line.intercept)
