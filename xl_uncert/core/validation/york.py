"""York's line, for points that each have their own uncertainty in x and in y."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats
from xl_uncert.core.bisection import find_roots
from xl_uncert.core.calibration import fit_curve
from xl_uncert.core.checks import one_or_each
from xl_uncert.core.distributions import check_level, chi2_upper_tail, t_two_sided
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.pairs import as_pairs_with
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import centre, norm

# York's own iteration may cycle or settle in a false minimum, so all directions are searched:
# these slopes, in units of the spread of y over that of x.
_RISING = np.concatenate(
    [np.geomspace(1e-9, 1e-2, 21, endpoint=False), np.geomspace(1e-2, 1e2, 64, endpoint=False)]
)
_RISING = np.concatenate([_RISING, np.geomspace(1e2, 1e9, 22)])
_TRIAL_SLOPES = np.concatenate([-_RISING[::-1], _RISING])
_CELLS_AT_ONCE = 100_000


@dataclass(frozen=True, repr=False)
class YorkFit(ShortRepr):
    """The standard errors follow from the stated uncertainties, not from the scatter.

    `p` is the chance of a `chi2` this large. It and `consistent` are None for two points.
    """

    n: int
    slope: float
    intercept: float
    se_slope: float
    se_intercept: float
    covariance: float
    chi2: float
    dof: int
    p: float | None
    consistent: bool | None
    slope_lower: float
    slope_upper: float
    intercept_lower: float
    intercept_upper: float

    _shown = ("n", "slope", "intercept", "se_slope", "se_intercept", "p")


@dataclass(frozen=True, eq=False)
class _Trial:
    """York's quantities, one row for each slope tried."""

    weights: Floats
    x_mean: Floats
    y_mean: Floats
    residuals: Floats
    # York's β: the adjusted x of each point, less the weighted mean of x.
    adjusted: Floats

    @property
    def chi2(self) -> Floats:
        return np.asarray((self.weights * self.residuals**2).sum(axis=1))

    @property
    def gradient(self) -> Floats:
        """Half the derivative of χ² with respect to the slope."""
        return np.asarray(-(self.weights * self.adjusted * self.residuals).sum(axis=1))


@dataclass(frozen=True, eq=False)
class _Points:
    x: Floats
    y: Floats
    x_variances: Floats
    y_variances: Floats

    def trial(self, slopes: Floats) -> _Trial:
        b = slopes[:, None]
        weights = 1 / (self.y_variances + b * b * self.x_variances)
        shares = weights / weights.sum(axis=1, keepdims=True)
        x_mean, y_mean = shares @ self.x, shares @ self.y
        u, v = self.x - x_mean[:, None], self.y - y_mean[:, None]
        adjusted = weights * (u * self.y_variances + b * v * self.x_variances)
        return _Trial(weights, x_mean, y_mean, v - b * u, adjusted)

    def best_slope(self) -> float:
        batches = np.array_split(
            _TRIAL_SLOPES,
            min(_TRIAL_SLOPES.size, 1 + _TRIAL_SLOPES.size * self.x.size // _CELLS_AT_ONCE),
        )
        gradients = np.concatenate([self.trial(batch).gradient for batch in batches])
        dips = np.flatnonzero((gradients[:-1] < 0) & (gradients[1:] >= 0))
        minima = find_roots(
            lambda slopes: self.trial(slopes.ravel()).gradient.reshape(slopes.shape),
            _TRIAL_SLOPES[dips],
            _TRIAL_SLOPES[dips + 1],
            cost=self.x.size,
        )
        chi2 = self.trial(np.append(minima, _TRIAL_SLOPES[-1])).chi2
        # A line that fits no better than the vertical one is an accident of rounding.
        if not minima.size or not chi2[:-1].min() < chi2[-1] * (1 - 1e-12):
            raise OutOfRangeError(
                "known_ys and known_xs are uncorrelated within u_xs, so they fix no line."
            )
        return float(minima[chi2[:-1].argmin()])


def york_fit(
    known_xs: ArrayLike, known_ys: ArrayLike, u_xs: ArrayLike, u_ys: ArrayLike, level: float = 0.95
) -> YorkFit:
    """York et al. (2004) and ISO/TS 28037: the line of least Σ(y − a − b·x)²/(u_y² + b²·u_x²).

    Each standard uncertainty is one value, or one for each point; `u_xs` may be 0. The limits use
    the normal quantile, since the uncertainties are taken as known.

    Parameters
    ----------
    known_xs, known_ys : array_like
        The points.
    u_xs, u_ys : float or array_like
        Their standard uncertainties. Note that x comes first, unlike in a worksheet.
    level : float
        The confidence level of the limits and tests.

    Returns
    -------
    YorkFit
        The line with its standard errors and limits, and the χ² test of its fit.

    Examples
    --------
    >>> round(york_fit([1, 2, 3, 4], [1, 3, 2, 4], u_xs=0, u_ys=0.5).slope, 9)
    0.8
    """
    z = t_two_sided(check_level(level), np.inf)
    points_given = {"known_ys": known_ys, "known_xs": known_xs}
    known_ys, known_xs, u_xs, u_ys = as_pairs_with(2, points_given, u_xs=u_xs, u_ys=u_ys)
    line = fit_curve(known_xs, known_ys)
    x_errors = one_or_each(u_xs, "u_xs", line.n, zero_allowed=True)
    y_errors = one_or_each(u_ys, "u_ys", line.n)
    (x_centre, xs), (y_centre, ys) = centre(line.xs), centre(line.ys)
    x_unit, y_unit = norm(xs), norm(ys) or norm(y_errors)
    points = _Points(xs / x_unit, ys / y_unit, (x_errors / x_unit) ** 2, (y_errors / y_unit) ** 2)
    scaled_slope = points.best_slope()
    best = points.trial(np.array([scaled_slope]))

    weights, adjusted, total = best.weights[0], best.adjusted[0], float(best.weights.sum())
    adjusted_mean = float(weights @ adjusted) / total
    x_mean = x_centre + x_unit * float(best.x_mean[0])
    pivot = x_mean + x_unit * adjusted_mean
    slope = scaled_slope * y_unit / x_unit
    intercept = y_centre + y_unit * float(best.y_mean[0]) - slope * x_mean
    se_slope = y_unit / x_unit / norm(np.sqrt(weights) * (adjusted - adjusted_mean))
    se_intercept = float(np.hypot(y_unit / total**0.5, pivot * se_slope))
    chi2 = float(best.chi2[0]) if line.residual_norm else 0.0
    p = chi2_upper_tail(chi2, line.dof) if line.dof else None
    return YorkFit(
        n=line.n,
        slope=slope,
        intercept=intercept,
        se_slope=se_slope,
        se_intercept=se_intercept,
        covariance=-pivot * se_slope * se_slope,
        chi2=chi2,
        dof=line.dof,
        p=p,
        consistent=None if p is None else p >= 1 - level,
        slope_lower=slope - z * se_slope,
        slope_upper=slope + z * se_slope,
        intercept_lower=intercept - z * se_intercept,
        intercept_upper=intercept + z * se_intercept,
    )
