"""Limits of detection and quantification."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from xl_uncert.core.arrays import as_readings
from xl_uncert.core.calibration.fitting import fit_curve
from xl_uncert.core.checks import check_count, check_finite, check_positive
from xl_uncert.core.distributions import check_level, t_one_sided, t_two_sided
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import centre, norm, standard_deviation

BLANK_METHODS = ("t", "3s")
# DIN 32645: at the quantification limit, the interval's half-width is 1/k of the result.
_DIN_K = 3


@dataclass(frozen=True, repr=False)
class DetectionLimits(ShortRepr):
    """Signals, and the x that each stands for. A limit that would not be above 0 is None."""

    detection_signal: float
    detection_limit: float | None
    quantification_signal: float
    quantification_limit: float | None


@dataclass(frozen=True, repr=False)
class CalibrationLimits(ShortRepr):
    """`quantification_limit` is None where no x is measured precisely enough."""

    critical_value: float
    detection_limit: float
    quantification_limit: float | None


def limits_from_blanks(
    blanks: ArrayLike, slope: float, intercept: float, method: str, level: float = 0.95
) -> DetectionLimits:
    """Limits from replicate blanks, on the side to which the line runs.

    Method "t" is the mean + t·s/√n and + 2·t·s/√n, with one-sided t. Method "3s" is the mean + 3s
    and + 10s, and does not use `level`.

    Parameters
    ----------
    blanks : array_like
        The signals of two or more blanks.
    slope, intercept : float
        The calibration line.
    method : {"t", "3s"}
        The definition of the limits. The two differ several-fold.
    level : float
        The one-sided level of t.

    Returns
    -------
    DetectionLimits
        The signals of detection and of quantification, and the x that each stands for.

    Examples
    --------
    >>> limits = limits_from_blanks([0.9, 1, 1.1], slope=2, intercept=1, method="3s")
    >>> round(limits.detection_limit, 9)
    0.15
    """
    check_level(level)
    if method not in BLANK_METHODS:
        raise WrongKindError(f'method is "{method}", but must be t or 3s.')
    values = as_readings(blanks, "blanks", at_least=2)
    mean, s = centre(values)[0], standard_deviation(values)
    if not s:
        raise OutOfRangeError(
            "blanks are all the same, so they show no scatter to set a limit by; record more "
            "digits, or use a sample of low concentration."
        )
    if method == "3s":
        return _limits(slope, intercept, mean, 3 * s, 10 * s)
    margin = t_one_sided(level, values.size - 1) * s / math.sqrt(values.size)
    return _limits(slope, intercept, mean, margin, 2 * margin)


def limits_from_intercept(
    slope: float, intercept: float, se_intercept: float, n: int, level: float = 0.95
) -> DetectionLimits:
    """Limits at the intercept + t·s(b₀) and + 2·t·s(b₀), with one-sided t at n − 2.

    Parameters
    ----------
    slope, intercept : float
        The calibration line.
    se_intercept : float
        The standard error of the intercept, s(b₀).
    n : int
        The number of calibration points.
    level : float
        The one-sided level of t.

    Returns
    -------
    DetectionLimits
        The signals of detection and of quantification, and the x that each stands for.

    Examples
    --------
    >>> round(limits_from_intercept(21.5, 0.023, 0.025, n=7).detection_limit, 5)
    0.00234
    """
    dof = check_count(n, "n", 3) - 2
    margin = t_one_sided(level, dof) * check_positive(se_intercept, "se_intercept")
    return _limits(slope, intercept, intercept, margin, 2 * margin)


def limits_from_calibration(
    known_xs: ArrayLike, known_ys: ArrayLike, level: float = 0.95, replicates: int = 1
) -> CalibrationLimits:
    """DIN 32645, calibration-line method, with β = α = 1 − level and k = 3.

    Parameters
    ----------
    known_xs, known_ys : array_like
        Standards near the expected limit, and their responses.
    level : float
        1 − α. The standard's example uses 0.99.
    replicates : int
        How many readings of a sample will be averaged.

    Returns
    -------
    CalibrationLimits
        `critical_value`, `detection_limit` and `quantification_limit`, in the unit of x.

    Examples
    --------
    >>> xs = [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5]
    >>> ys = [3060, 3522, 3707, 4280, 5058, 5510, 5703, 6205, 7156, 7178]
    >>> round(limits_from_calibration(xs, ys, level=0.99).critical_value, 3)
    0.07
    """
    line = fit_curve(known_xs, known_ys)
    line.require_slope()
    x_mean, deviations = centre(line.xs)
    # In units of √Sxx, so that nothing squared can overflow.
    unit = norm(deviations)
    s_x, mean = line.require_scatter() / line.regression_norm, x_mean / unit
    at_zero = 1 / check_count(replicates, "replicates", 1) + 1 / line.n + mean**2
    critical = t_one_sided(level, line.dof) * s_x * math.sqrt(at_zero) * unit

    # The smallest positive root of x² = g·(1/m + 1/n + (x − x̄)²), which the standard iterates to.
    g = (_DIN_K * t_two_sided(level, line.dof) * s_x) ** 2
    discriminant = g * (mean**2 + (1 - g) * (1 / replicates + 1 / line.n))
    quantification = None
    if discriminant >= 0 and (divisor := g * mean + math.sqrt(discriminant)) > 0:
        quantification = g * at_zero / divisor * unit
    return CalibrationLimits(critical, 2 * critical, quantification)


def _limits(
    slope: float, intercept: float, blank: float, detection: float, quantification: float
) -> DetectionLimits:
    """The limits whose signals lie these margins beyond the blank."""
    if not check_finite(slope, "slope"):
        raise OutOfRangeError("slope is 0: the line is flat, so a signal says nothing about x.")
    blank_x = (blank - check_finite(intercept, "intercept")) / slope

    def signal_and_limit(margin: float) -> tuple[float, float | None]:
        limit = blank_x + margin / abs(slope)
        return blank + math.copysign(margin, slope), limit if limit > 0 else None

    return DetectionLimits(*signal_and_limit(detection), *signal_and_limit(quantification))
