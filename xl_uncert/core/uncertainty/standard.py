"""Standard uncertainties of single inputs, by Type A and Type B evaluation."""

import math

from numpy.typing import ArrayLike

from xl_uncert.core.arrays import as_readings
from xl_uncert.core.checks import check_not_negative, check_positive
from xl_uncert.core.uncertainty.distributions import HALF_WIDTHS


def u_type_a(values: ArrayLike) -> float:
    """The experimental standard deviation of the mean, s/√n (GUM 4.2.3).

    Parameters
    ----------
    values : array_like
        Two or more readings of one quantity. Masked ones are left out.

    Returns
    -------
    float
        The standard uncertainty of their mean, with n − 1 degrees of freedom.

    Examples
    --------
    >>> round(u_type_a([9.0, 10.0, 11.0]), 4)
    0.5774
    """
    readings = as_readings(values, "values", at_least=2)
    deviations = readings - readings[0]
    deviations -= deviations.mean()
    return math.hypot(*deviations.tolist()) / math.sqrt(readings.size * (readings.size - 1))


def u_rectangular(half_width: float) -> float:
    """a/√3, for a value that is equally likely anywhere within ±a (GUM 4.3.7).

    Parameters
    ----------
    half_width : float
        The a of the limits ±a.

    Returns
    -------
    float
        The standard uncertainty.

    Examples
    --------
    >>> round(u_rectangular(1), 4)
    0.5774
    """
    return check_not_negative(half_width, "half_width") / HALF_WIDTHS["rectangular"]


def u_triangular(half_width: float) -> float:
    """a/√6, for a value within ±a that is likelier near the middle (GUM 4.3.9).

    Parameters
    ----------
    half_width : float
        The a of the limits ±a.

    Returns
    -------
    float
        The standard uncertainty.

    Examples
    --------
    >>> round(u_triangular(1), 4)
    0.4082
    """
    return check_not_negative(half_width, "half_width") / HALF_WIDTHS["triangular"]


def u_arcsine(half_width: float) -> float:
    """a/√2, for a value that cycles between ±a (JCGM 101 6.4.6).

    Parameters
    ----------
    half_width : float
        The a of the limits ±a.

    Returns
    -------
    float
        The standard uncertainty.

    Examples
    --------
    >>> round(u_arcsine(1), 4)
    0.7071
    """
    return check_not_negative(half_width, "half_width") / HALF_WIDTHS["arcsine"]


def u_resolution(step: float) -> float:
    """step/√12, for the last digit of a display (GUM F.2.2.1).

    Parameters
    ----------
    step : float
        The smallest step of the display.

    Returns
    -------
    float
        The standard uncertainty.

    Examples
    --------
    >>> round(u_resolution(0.1), 4)
    0.0289
    """
    return u_rectangular(check_not_negative(step, "step") / 2)


def u_certificate(expanded: float, k: float = 2.0) -> float:
    """U/k, for an expanded uncertainty quoted with its coverage factor (GUM 4.3.3).

    Parameters
    ----------
    expanded : float
        The expanded uncertainty U.
    k : float, optional
        The coverage factor that the certificate gives.

    Returns
    -------
    float
        The standard uncertainty.

    Examples
    --------
    >>> u_certificate(240, k=3)
    80.0
    """
    return check_not_negative(expanded, "expanded") / check_positive(k, "k")
