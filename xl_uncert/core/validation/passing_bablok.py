"""Passing–Bablok regression: a line from the ranks of all pairwise slopes."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration import Curve, fit_curve
from xl_uncert.core.checks import check_finite
from xl_uncert.core.distributions import t_two_sided
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.limits import PASSING_BABLOK_POINTS, RESAMPLED_POINTS
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import ARITHMETIC_NOISE, norm, reading_noise, storage_noise
from xl_uncert.core.validation.pair_slopes import direction_of, ranked_slopes, resampled_lines

# The rule for the intercept's limits takes all x to have one sign. With x centred on 0 its 95%
# interval covers less than half of the time.
_MOST_BEYOND_ZERO = 0.1


@dataclass(frozen=True, repr=False)
class PassingBablokFit(ShortRepr):
    """Limits are None where the points are too few, or too many of their slopes are equal.

    Those of the intercept are also None where x lies well on both sides of 0. `bias` is the fitted
    y less x at the decision level, and None without one.
    """

    n: int
    slope: float
    intercept: float
    slope_lower: float | None = None
    slope_upper: float | None = None
    intercept_lower: float | None = None
    intercept_upper: float | None = None
    bias: float | None = None
    bias_lower: float | None = None
    bias_upper: float | None = None

    _shown = ("n", "slope", "intercept", "slope_lower", "slope_upper")


def passing_bablok_fit(
    known_xs: ArrayLike, known_ys: ArrayLike, level: float = 0.95, at: float | None = None
) -> PassingBablokFit:
    """Passing and Bablok (1983): the median slope, shifted by the number of slopes below −1.

    The rule is made for rising data, so falling data are mirrored, fitted and mirrored back.

    Parameters
    ----------
    known_xs, known_ys : array_like
        The results of the two methods on the same samples, in the same unit.
    level : float
        The confidence level of the limits.
    at : float, optional
        The decision level: the x at which the bias is wanted. Its limits are percentiles of 2,000
        resamples with a fixed seed, for up to 500 points.

    Returns
    -------
    PassingBablokFit
        `slope`, `intercept` and `bias`, each with its limits.

    Examples
    --------
    >>> passing_bablok_fit([1, 2, 3, 4, 5], [2, 4, 6, 8, 50]).slope
    2.0
    """
    PASSING_BABLOK_POINTS.check(np.size(known_xs), "known_xs")
    line = fit_curve(known_xs, known_ys)
    direction = direction_of(line.xs, line.ys)
    fit = _by_ranks(line, direction, level)
    if at is None:
        return fit
    fit = replace(fit, bias=fit.intercept + (fit.slope - 1) * check_finite(at, "at"))
    # Points that are too few or too alike for the rank rule are so for resampling too.
    if fit.slope_lower is None or line.n > RESAMPLED_POINTS.most:
        return fit
    intercepts, slopes = resampled_lines(line.xs, direction * line.ys)
    biases = direction * intercepts + (direction * slopes - 1) * at
    tail, found = (1 - level) / 2, ~np.isnan(biases)
    if found.mean() < 1 - tail:
        return fit
    lower, upper = np.quantile(biases[found], [tail, 1 - tail]).tolist()
    if upper - lower <= ARITHMETIC_NOISE * (abs(at) + np.abs(line.ys).max()):
        return fit
    return replace(fit, bias_lower=lower, bias_upper=upper)


def _by_ranks(line: Curve, direction: int, level: float) -> PassingBablokFit:
    xs, ys, n = line.xs, line.ys, line.n
    spread = t_two_sided(level, math.inf) * math.sqrt(n * (n - 1) * (2 * n + 5) / 18)
    slopes = ranked_slopes(xs, direction * ys)
    count, shift = slopes.size, int(np.searchsorted(slopes, -1))

    def slope_at(rank: int) -> float:
        inside = rank >= 1 and rank + shift <= count
        return direction * float(slopes[rank + shift - 1]) if inside else math.inf

    def intercept_for(slope: float) -> float:
        return float(np.median(ys - slope * xs))

    slope = (slope_at((count + 1) // 2) + slope_at(count // 2 + 1)) / 2
    if not math.isfinite(slope):
        raise OutOfRangeError(
            "known_xs are too often the same, or too weakly related to known_ys, to fix a slope."
        )
    intercept = intercept_for(slope)
    rank = math.floor((count - spread) / 2 + 0.5)
    lower, upper = sorted([slope_at(rank), slope_at(count - rank + 1)])
    if not (line.residual_norm and _slope_noise(xs, ys, slope) < upper - lower < math.inf):
        return PassingBablokFit(n, slope, intercept)
    least, most = sorted([intercept_for(lower), intercept_for(upper)])
    beyond_zero = min(np.count_nonzero(xs < 0), np.count_nonzero(xs > 0)) / n
    if beyond_zero > _MOST_BEYOND_ZERO or least == most or not least <= intercept <= most:
        return PassingBablokFit(n, slope, intercept, lower, upper)
    return PassingBablokFit(n, slope, intercept, lower, upper, least, most)


def _slope_noise(xs: Floats, ys: Floats, slope: float) -> float:
    """How far rounding alone may part two slopes, at the usual distance between neighbours."""
    blur = norm(reading_noise(ys) + abs(slope) * storage_noise(xs)) / math.sqrt(xs.size)
    return 4 * blur / float(np.median(np.diff(np.unique(xs)))) + ARITHMETIC_NOISE * abs(slope)
