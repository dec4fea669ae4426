"""Deming regression: a line for two methods that both scatter."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration import fit_curve
from xl_uncert.core.checks import check_finite, check_positive
from xl_uncert.core.distributions import check_level, t_two_sided
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.limits import WEIGHTED_JACKKNIFE_POINTS
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import ARITHMETIC_NOISE, centre, norm
from xl_uncert.core.validation.deming_lines import Points
from xl_uncert.core.validation.scale import is_relative, require_levels


@dataclass(frozen=True, repr=False)
class DemingFit(ShortRepr):
    """Standard errors and limits are None where the points cannot give them.

    `bias` is the fitted y less x at the decision level, and None without one.
    """

    n: int
    slope: float
    intercept: float
    se_slope: float | None = None
    se_intercept: float | None = None
    slope_lower: float | None = None
    slope_upper: float | None = None
    intercept_lower: float | None = None
    intercept_upper: float | None = None
    bias: float | None = None
    se_bias: float | None = None
    bias_lower: float | None = None
    bias_upper: float | None = None

    _shown = ("n", "slope", "intercept", "se_slope", "se_intercept")


def deming_fit(
    known_xs: ArrayLike,
    known_ys: ArrayLike,
    level: float = 0.95,
    variance_ratio: float = 1.0,
    scale: str = "absolute",
    at: float | None = None,
) -> DemingFit:
    """Deming's line, with jackknife standard errors and t at n − 2.

    Parameters
    ----------
    known_xs, known_ys : array_like
        The results of the two methods on the same samples.
    level : float
        The confidence level of the limits.
    variance_ratio : float
        The error variance of x over that of y; 1 is orthogonal regression.
    scale : {"absolute", "relative"}
        "relative" is weighted Deming (Linnet 1990), for scatter in proportion to the level.
    at : float, optional
        The decision level: the x at which the bias is wanted.

    Returns
    -------
    DemingFit
        `slope`, `intercept` and `bias`, each with its standard error and limits.

    Examples
    --------
    >>> round(deming_fit([1, 2, 3, 4], [1, 3, 2, 4]).slope, 9)
    1.0
    """
    check_level(level)
    check_positive(variance_ratio, "variance_ratio")
    line = fit_curve(known_xs, known_ys)
    if weighted := is_relative(scale):
        require_levels(line.xs, "known_xs")
        require_levels(line.ys, "known_ys")
    decision_level = 0.0 if at is None else check_finite(at, "at")
    if not (line.regression_norm or line.residual_norm):
        y = centre(line.ys)[0]
        return DemingFit(line.n, 0.0, y, bias=None if at is None else y - decision_level)

    points = Points(line.xs, line.ys, variance_ratio)
    whole = points.weighted_line() if weighted else points.line()
    if not np.isfinite(whole).all():
        raise OutOfRangeError(
            "known_ys and known_xs are uncorrelated, so they fix no line."
            if not np.isfinite(points.line()).all()
            else "known_ys and known_xs are too weakly related for the weights to settle."
        )
    height, tilt = whole.tolist()
    slope = tilt * points.y_unit / points.x_unit
    intercept = points.y_mean + height * points.y_unit - slope * points.x_mean
    values = {"slope": slope, "intercept": intercept}
    if at is not None:
        values["bias"] = intercept + (slope - 1) * decision_level
    if not line.residual_norm or (weighted and line.n > WEIGHTED_JACKKNIFE_POINTS.most):
        return DemingFit(line.n, **values)

    heights, tilts = (
        points.weighted_lines_without_each(whole) if weighted else points.lines_without_each()
    )
    if not np.isfinite(tilts).all() or _jackknife(tilts) <= ARITHMETIC_NOISE * abs(tilt):
        return DemingFit(line.n, **values)

    def se_at(x: float) -> float:
        distance = (x - points.x_mean) / points.x_unit
        return _jackknife(heights + (tilts - tilt) * distance) * points.y_unit

    errors = {
        "slope": _jackknife(tilts) * points.y_unit / points.x_unit,
        "intercept": se_at(0.0),
        "bias": se_at(decision_level),
    }
    t = t_two_sided(level, line.dof)
    for name, value in list(values.items()):
        values[f"se_{name}"] = errors[name]
        values[f"{name}_lower"] = value - t * errors[name]
        values[f"{name}_upper"] = value + t * errors[name]
    return DemingFit(line.n, **values)


def _jackknife(estimates: Floats) -> float:
    return norm(centre(estimates)[1]) * math.sqrt((estimates.size - 1) / estimates.size)
