"""The terms of a calibration curve, as powers of x after it has been centred and scaled."""

import math
from dataclasses import dataclass

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.checks import check_count
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.scatter import (
    LARGEST_NOISE,
    split_at_changes,
    standard_deviation,
    weighted_mean,
)

CURVE_DEGREES = {"line": 1, "origin": 1, "quadratic": 2, "cubic": 3}
HIGHEST_DEGREE = 10


@dataclass(frozen=True)
class Basis:
    """Powers of z = (x − centre)/scale. `lowest` and `highest` bound the calibrated range of x."""

    degree: int
    through_origin: bool
    centre: float
    scale: float
    lowest: float
    highest: float

    @property
    def terms(self) -> int:
        return self.degree + (not self.through_origin)

    def to_z(self, x: Floats) -> Floats:
        return (x - self.centre) / self.scale

    def to_x(self, z: Floats) -> Floats:
        return self.centre + self.scale * z

    def design(self, z: Floats) -> Floats:
        """One row a point and one column a term."""
        if self.through_origin:
            return z[:, None]
        powers = np.ones((self.degree + 1, z.size))
        for power in range(self.degree):
            np.multiply(powers[power], z, out=powers[power + 1])
        return powers.T

    def to_plain_powers(self) -> Floats:
        """The matrix that turns coefficients of the terms into those of 1, x/scale, (x/scale)²…"""
        shift = np.float64(-self.centre / self.scale)
        powers = range(self.degree + 1)
        full = [[math.comb(k, j) * shift ** max(k - j, 0) for k in powers] for j in powers]
        return np.array(full)[:, self.through_origin :]


def choose_basis(xs: Floats, weights: Floats, curve: str | int) -> Basis:
    """The basis for these points, centred on their weighted mean."""
    degree, through_origin = _degree_of(curve), curve == "origin"
    lowest, highest = float(xs.min()), float(xs.max())
    size = max(-lowest, highest)
    if through_origin and size == 0:
        raise OutOfRangeError("known_xs are all 0, so no line through the origin can be fitted.")
    if (
        not through_origin
        and highest - lowest <= LARGEST_NOISE * size
        and not standard_deviation(xs)
    ):
        raise OutOfRangeError("known_xs are all the same, so no curve can be fitted.")
    if degree > 1 and (levels := len(split_at_changes(np.sort(xs))) + 1) <= degree:
        raise OutOfRangeError(
            f"known_xs has {levels} different values, but a curve of degree {degree} needs "
            f"{degree + 1}."
        )
    centre = 0.0 if through_origin else weighted_mean(xs, weights)
    # A power of two, so that dividing by it rounds nothing.
    scale = math.ldexp(1.0, math.frexp(max(highest - centre, centre - lowest))[1])
    return Basis(degree, through_origin, centre, scale, lowest, highest)


def _degree_of(curve: str | int) -> int:
    if not isinstance(curve, str):
        return check_count(curve, "curve", 1, HIGHEST_DEGREE)
    return CURVE_DEGREES[curve]
