"""The quantiles of the distributions of JCGM 101 6.4, as distances from the mean in units of u.

They are found from the probability of the nearer tail, which keeps its digits at both ends.
"""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.distributions import own_divisor

# Beyond this shape or mean count, the normal quantile with a term for skewness is true to 10⁻⁴ u
# out to five standard deviations, or to within a count.
_NEARLY_NORMAL = 1e6
_NEWTON_STEPS = 12


def quantile(kind: str, parameter: float, tail: Floats, side: Floats) -> Floats:
    """Where tails of these probabilities begin, each on the side that `side` has the sign of."""
    found: Floats
    if kind == "exponential":
        found = -np.where(side > 0, np.log(tail), np.log1p(-tail)) - 1
    elif kind not in ("gamma", "poisson"):
        found = np.copysign(_distance(kind, parameter, tail), side)
    elif parameter > _NEARLY_NORMAL:
        z = np.copysign(special.ndtri(tail), side)
        skewness = (2 if kind == "gamma" else 1) / math.sqrt(parameter)
        found = z + (z * z - 1) * skewness / 6
    else:
        counts = (_gamma if kind == "gamma" else _poisson)(parameter, tail, side > 0)
        found = (counts - parameter) / math.sqrt(parameter)
    return found


def poisson_steps(mean: float) -> Floats | None:
    """The normal quantiles of the probabilities at which a count goes up by one."""
    if mean > _NEARLY_NORMAL:
        return None
    steps: Floats = special.ndtri(_poisson_table(mean)[1])
    return steps[np.isfinite(steps)]


def _distance(kind: str, parameter: float, tail: Floats) -> Floats:
    """For the symmetric distributions. The bounded ones are first found for a half-width of 1."""
    found: Floats
    match kind:
        case "normal":
            found = -special.ndtri(tail)
        case "t":
            found = -special.stdtrit(parameter, tail)
        case "triangular":
            found = 1 - np.sqrt(2 * tail)
        case "arcsine":
            found = np.cos(math.pi * tail)
        case "trapezoidal":
            on_slope = 1 - np.sqrt(2 * tail * (1 - parameter**2))
            found = np.where(on_slope > parameter, on_slope, (0.5 - tail) * (1 + parameter))
        case "curvilinear" if parameter > 1e-6:
            found = _curvilinear(parameter, tail)
        case _:
            found = 1 - 2 * tail
    return found * (own_divisor(kind, parameter) or 1.0)


def _curvilinear(r: float, tail: Floats) -> Floats:
    """A rectangular distribution whose half-width is itself anywhere from 1 − r to 1 + r (6.4.3).

    On the slope, with z = x/(1 + r), the tail is (1 − z + z·ln z)·(1 + r)/(4r).
    """
    wanted = np.minimum(4 * r * tail / (1 + r), 1 - 1e-12)
    # The curve is convex and this start lies left of the root, so Newton's steps never overshoot.
    z = np.clip(1 - np.sqrt(2 * wanted), 1e-15, 1 - 1e-15)
    for _ in range(_NEWTON_STEPS):
        z = np.minimum(z - (1 - z + z * np.log(z) - wanted) / np.log(z), 1 - 1e-15)
    on_slope: Floats = z * (1 + r)
    if r == 1:
        return on_slope
    return np.where(on_slope > 1 - r, on_slope, (0.5 - tail) * 2 * r / math.atanh(r))


def _gamma(shape: float, tail: Floats, upper: np.ndarray) -> Floats:
    found = np.empty_like(tail)
    found[upper] = special.gammainccinv(shape, tail[upper])
    found[~upper] = special.gammaincinv(shape, tail[~upper])
    return found


def _poisson(mean: float, tail: Floats, upper: np.ndarray) -> Floats:
    lowest, cumulative = _poisson_table(mean)
    counts = np.searchsorted(cumulative, np.where(upper, 1 - tail, tail)) + lowest
    return np.asarray(counts, dtype=np.float64)


@lru_cache(maxsize=64)
def _poisson_table(mean: float) -> tuple[int, Floats]:
    """The lowest count that can be drawn, and from there on the probability of each or fewer."""
    reach = 8 * math.sqrt(mean) + 20
    counts = np.arange(max(0, int(mean - reach)), int(mean + reach))
    return int(counts[0]), special.pdtr(counts, mean)
