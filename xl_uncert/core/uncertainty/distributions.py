"""The distributions that an input may have (JCGM 101 6.4), and how far each reaches."""

import math
import re
from functools import lru_cache

from xl_uncert.core.errors import OutOfRangeError, WrongKindError

DISTRIBUTIONS = (
    *("normal", "rectangular", "triangular", "arcsine", "t", "lognormal"),
    *("exponential", "gamma", "poisson"),
)
# These take a number from 0 to 1 in brackets, which is described here.
WITH_PARAMETER = {
    "trapezoidal": "the width of its top over that of its base",
    "curvilinear": "the uncertainty of its limits over its half-width",
}
# The half-width of each bounded distribution, in standard deviations.
HALF_WIDTHS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}

_BRACKETED = re.compile(r"(\w+)(?:\((-?\d+\.?\d*(?:e[-+]?\d+)?)\))?")


@lru_cache(maxsize=256)
def split_distribution(text: str) -> tuple[str, float]:
    """The kind and the number of `trapezoidal(0.5)`; the number is 0 for a kind without one.

    A refusal's text continues a sentence about the distribution.
    """
    if text in DISTRIBUTIONS:
        return text, 0.0
    found = _BRACKETED.fullmatch(text) if isinstance(text, str) else None
    if not found or found[1] not in WITH_PARAMETER:
        listed = ", ".join([*DISTRIBUTIONS, "trapezoidal(β)", "curvilinear(r)"])
        raise WrongKindError(f"must be one of: {listed}")
    kind = found[1]
    wanted = f"{WITH_PARAMETER[kind]} in brackets, from 0 to 1, as in {kind}(0.5)"
    if found[2] is None:
        raise WrongKindError(f"needs {wanted}")
    if not 0 <= float(found[2]) <= 1:
        raise OutOfRangeError(f"must have {wanted}")
    return kind, float(found[2])


def own_divisor(kind: str, parameter: float = 0.0) -> float | None:
    """The half-width a in standard deviations (JCGM 101 6.4); None where there are no limits.

    >>> round(own_divisor("trapezoidal", 1.0) ** 2, 12)
    3.0
    """
    if kind == "trapezoidal":
        return math.sqrt(6 / (1 + parameter**2))
    if kind == "curvilinear":
        return 3 / math.sqrt(3 + parameter**2)
    return HALF_WIDTHS.get(kind)


def extent(distribution: str, value: float, u: float) -> tuple[float, float]:
    """How many standard deviations a distribution reaches below its mean, and above."""
    kind, parameter = split_distribution(distribution)
    if half_width := own_divisor(kind, parameter):
        half_width *= 1 + parameter if kind == "curvilinear" else 1
        return half_width, half_width
    if kind == "exponential":
        return 1.0, math.inf
    return (value / u if kind in ("gamma", "poisson") and u else math.inf), math.inf
