"""Whether the least-squares line between two methods is y = x."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration import Coefficient, Curve, fit_curve, summarise_fit
from xl_uncert.core.checks import check_count
from xl_uncert.core.distributions import check_level, f_quantile, f_upper_tail
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import centre, norm, reading_noise

_MOST_ELLIPSE_POINTS = 100_000


@dataclass(frozen=True, repr=False)
class IdentityTest(ShortRepr):
    """Separate tests of intercept 0 and slope 1, and the joint test. None is undefined."""

    n: int
    slope: float
    intercept: float
    slope_lower: float | None
    slope_upper: float | None
    intercept_lower: float | None
    intercept_upper: float | None
    constant_bias: bool | None
    proportional_bias: bool | None
    joint_statistic: float
    joint_limit: float | None
    f_crit: float | None
    joint_p: float | None
    joint_bias: bool | None

    _shown = ("n", "slope", "intercept", "joint_p", "joint_bias")


@dataclass(frozen=True, eq=False, repr=False)
class Ellipse(ShortRepr):
    """Points around the joint confidence region; the last repeats the first."""

    intercepts: Floats
    slopes: Floats


def identity_test(known_xs: ArrayLike, known_ys: ArrayLike, level: float = 0.95) -> IdentityTest:
    """The joint test sets b₀² − 2x̄·b₀(1 − b₁) + (Σx²/n)(1 − b₁)² against 2·F·s²/n.

    That statistic is the mean square of ŷ − x, which is how it is computed.

    Parameters
    ----------
    known_xs, known_ys : array_like
        The results of the two methods on the same samples.
    level : float
        The confidence level of the limits and tests.

    Returns
    -------
    IdentityTest
        The line with its limits, and the verdicts, of which `joint_bias` is the one to go by.

    Examples
    --------
    >>> identity_test([1, 2, 3, 4, 5], [1.1, 1.9, 3.1, 4.0, 4.9]).joint_bias
    False
    """
    line = fit_curve(known_xs, known_ys)
    fit, s = summarise_fit(line, level), line.s_residual
    differences = line.ys - line.xs
    distance = norm(differences - line.residuals)
    # Without scatter there is a verdict only where the two methods gave the very same results.
    identical = norm(differences) <= norm(reading_noise(line.xs) + reading_noise(line.ys))
    fallback = False if identical and line.dof else None
    f_crit = f_quantile(level, 2, line.dof) if line.dof else None
    joint_limit = joint_p = None
    if s and f_crit:
        joint_limit = 2 * f_crit * s * s / line.n
        joint_p = f_upper_tail((distance / s) ** 2 / 2, 2, line.dof)

    def excludes(coefficient: Coefficient, ideal: float) -> bool | None:
        if coefficient.lower is None or coefficient.upper is None:
            return fallback
        return not coefficient.lower <= ideal <= coefficient.upper

    return IdentityTest(
        n=line.n,
        slope=fit.slope.value,
        intercept=fit.intercept.value,
        slope_lower=fit.slope.lower,
        slope_upper=fit.slope.upper,
        intercept_lower=fit.intercept.lower,
        intercept_upper=fit.intercept.upper,
        constant_bias=excludes(fit.intercept, 0),
        proportional_bias=excludes(fit.slope, 1),
        joint_statistic=distance * distance / line.n,
        joint_limit=joint_limit,
        f_crit=f_crit,
        joint_p=joint_p,
        joint_bias=fallback if joint_p is None else joint_p < 1 - level,
    )


def joint_ellipse(
    known_xs: ArrayLike, known_ys: ArrayLike, level: float = 0.95, points: int = 101
) -> Ellipse:
    """The edge of the joint confidence region of intercept and slope.

    Parameters
    ----------
    known_xs, known_ys : array_like
        The results of the two methods on the same samples.
    level : float
        The confidence level of the region.
    points : int
        How many points to give; the last repeats the first.

    Returns
    -------
    Ellipse
        The arrays `intercepts` and `slopes`.

    Examples
    --------
    >>> joint_ellipse([1, 2, 3, 4, 5], [1.1, 1.9, 3.1, 4.0, 4.9], points=5).slopes.round(2).tolist()
    [0.97, 1.11, 0.97, 0.83, 0.97]
    """
    count = check_count(points, "points", 4, _MOST_ELLIPSE_POINTS)
    line = fit_curve(known_xs, known_ys)
    radius, fit = _joint_radius(line, level), summarise_fit(line, level)
    angles = np.linspace(0, 2 * math.pi, count)
    angles[-1] = 0.0
    # The height at x̄ and the slope are independent, so in those two the region is a circle.
    x_mean, deviations = centre(line.xs)
    heights = radius / math.sqrt(line.n) * np.cos(angles)
    tilts = radius / norm(deviations) * np.sin(angles)
    return Ellipse(fit.intercept.value + heights - x_mean * tilts, fit.slope.value + tilts)


def _joint_radius(line: Curve, level: float) -> float:
    return line.require_scatter() * math.sqrt(2 * f_quantile(check_level(level), 2, line.dof))
