"""How the scatter of a reading changes along the curve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_uncert.core.arrays import Floats
from xl_uncert.core.checks import one_or_each
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.results import ShortRepr

# The power of x or y to which a reading's standard deviation is proportional.
WEIGHT_LAWS = {"1/x": 0.5, "1/x^2": 1.0, "1/y": 0.5, "1/y^2": 1.0}


@dataclass(frozen=True, eq=False, repr=False)
class Weighting(ShortRepr):
    """`roots` has the square root of each point's weight; `law` is None without a rule.

    Under a law in y, the `x` of each method is the fitted y.
    """

    roots: Floats
    law: str | None = None
    listed: bool = False

    @property
    def relative(self) -> Floats:
        """The weights, with 1 for the largest, so that none overflows."""
        return np.asarray(np.square(self.roots / self.roots.max()))

    @property
    def follows_y(self) -> bool:
        return "y" in (self.law or "")

    def scatter_at(self, x: Floats, new_weight: ArrayLike | None) -> Floats | float:
        """The standard deviation of a new reading at x, relative to one of weight 1."""
        if new_weight is not None:
            return 1 / np.sqrt(one_or_each(new_weight, "new_weight", x.size))
        if self.listed:
            raise WrongKindError(
                "new_weight is missing: with a range of weights, the new reading needs its own."
            )
        return np.abs(x) ** WEIGHT_LAWS[self.law] if self.law else 1.0

    def has_weight(self, x: Floats) -> NDArray[np.bool_]:
        """Where the law gives a weight that is positive and finite."""
        if self.law is None:
            return np.ones(x.size, dtype=np.bool_)
        return _has_weight(self.law, x)

    def no_weight(self, x: float) -> OutOfRangeError:
        subject = "The fitted y at x" if self.follows_y else "x"
        return OutOfRangeError(
            f"{subject} is {x:g}, for which {self.law} gives no positive weight; give new_weight."
        )

    def require_weight(self, x: Floats) -> None:
        if self.law and (wrong := x[~self.has_weight(x)]).size:
            raise self.no_weight(wrong[0])


def weigh(xs: Floats, ys: Floats, weights: str | Floats | None) -> Weighting:
    if weights is None:
        return Weighting(np.ones(xs.size))
    if not isinstance(weights, str):
        return Weighting(np.sqrt(one_or_each(weights, "weights", xs.size)), listed=True)
    if weights not in WEIGHT_LAWS:
        raise WrongKindError(
            f'weights is "{weights}", but must be {", ".join(WEIGHT_LAWS)} or a list.'
        )
    name, values = ("known_ys", ys) if "y" in weights else ("known_xs", xs)
    if (wrong := values[~_has_weight(weights, values)]).size:
        raise OutOfRangeError(
            f"{name} holds {wrong[0]:g}, for which {weights} gives no positive weight; leave "
            "that point out, or give a range of weights."
        )
    return Weighting(np.abs(values) ** -WEIGHT_LAWS[weights], weights)


def _has_weight(law: str, values: Floats) -> NDArray[np.bool_]:
    return values != 0 if law.endswith("^2") else values > 0
