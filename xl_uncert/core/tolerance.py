"""Tolerance limits, the probability between them, and when a value counts as on a limit."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from xl_uncert.core.arrays import Floats
from xl_uncert.core.checks import check_finite
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.scatter import EPSILON

_TWELVE_DIGITS = 1e-12
# A frequency may be known to more than twelve digits, so the allowance stays below its scatter.
_SHARE_OF_SCATTER = 1e-3


def check_limits(lower: float | None, upper: float | None) -> tuple[float, float]:
    """The limits, of which one may be None and is then infinite."""
    if lower is None and upper is None:
        raise WrongKindError("lower and upper are both empty, but one limit is needed.")
    low = -math.inf if lower is None else check_finite(lower, "lower")
    high = math.inf if upper is None else check_finite(upper, "upper")
    if not low < high:
        raise OutOfRangeError(f"lower is {low:g}, but must be below upper, which is {high:g}.")
    return low, high


def allowance(size: ArrayLike, scatter: float) -> Floats:
    """How far a value of this size may be past a limit and still be on it, to twelve digits.

    Typed decimals are not exact in binary: 0.1 + 0.2 is above 0.3.
    """
    size = np.abs(size)
    most = _SHARE_OF_SCATTER * scatter if scatter else math.inf
    return np.asarray(np.maximum(np.minimum(_TWELVE_DIGITS * size, most), 4 * EPSILON * size))


def is_within(
    value: ArrayLike, low: float, high: float, margin: ArrayLike, scatter: float
) -> NDArray[np.bool_]:
    """Whether a value is at least `margin` inside the limits. A negative margin widens them."""
    value, margin = np.asarray(value), np.asarray(margin)
    needed = margin - allowance(np.maximum(np.abs(value), np.abs(margin)), scatter)
    return np.asarray((value - low >= needed) & (high - value >= needed))


def probability_between(low: ArrayLike, high: ArrayLike, dof: float = math.inf) -> Floats:
    """The area of a standard normal or Student's distribution between two points.

    It is taken from the nearer tail, where a small probability keeps its digits.
    """
    low, high = np.asarray(low), np.asarray(high)
    start, end = np.where(low > 0, -high, low), np.where(low > 0, -low, high)
    if math.isinf(dof):
        return np.asarray(special.ndtr(end) - special.ndtr(start))
    return np.asarray(special.stdtr(dof, end) - special.stdtr(dof, start))
