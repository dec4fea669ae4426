"""Standard uncertainties of single inputs, by Type A and Type B evaluation."""

import math

from numpy.typing import ArrayLike

from xl_uncert.core.arrays import as_readings
from xl_uncert.core.checks import check_not_negative, check_positive
from xl_uncert.core.uncertainty.distributions import HALF_WIDTHS


def u_type_a(values: ArrayLike) -> float:
    """The experimental standard deviation of the mean, s/√n (GUM 4.2.3).

    >>> round(u_type_a([9.0, 10.0, 11.0]), 4)
    0.5774
    """
    readings = as_readings(values, "values", at_least=2)
    deviations = readings - readings[0]
    deviations -= deviations.mean()
    return math.hypot(*deviations.tolist()) / math.sqrt(readings.size * (readings.size - 1))


def u_rectangular(half_width: float) -> float:
    """a/√3, for a value that is equally likely anywhere within ±a (GUM 4.3.7)."""
    return check_not_negative(half_width, "half_width") / HALF_WIDTHS["rectangular"]


def u_triangular(half_width: float) -> float:
    """a/√6, for a value within ±a that is likelier near the middle (GUM 4.3.9)."""
    return check_not_negative(half_width, "half_width") / HALF_WIDTHS["triangular"]


def u_arcsine(half_width: float) -> float:
    """a/√2, for a value that cycles between ±a (JCGM 101 6.4.6)."""
    return check_not_negative(half_width, "half_width") / HALF_WIDTHS["arcsine"]


def u_resolution(step: float) -> float:
    """step/√12, for the last digit of a display (GUM F.2.2.1)."""
    return u_rectangular(check_not_negative(step, "step") / 2)


def u_certificate(expanded: float, k: float = 2.0) -> float:
    """U/k, for an expanded uncertainty quoted with its coverage factor (GUM 4.3.3)."""
    return check_not_negative(expanded, "expanded") / check_positive(k, "k")
