"""Lines and polynomials, fitted by least squares."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.basis import Basis, choose_basis
from xl_uncert.core.calibration.branches import Branch, polynomial_branches
from xl_uncert.core.calibration.fitted import FittedCurve
from xl_uncert.core.calibration.weighting import Weighting
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.scatter import (
    ARITHMETIC_NOISE,
    EPSILON,
    LARGEST_NOISE,
    norm,
    reading_noise,
    weighted_mean,
)

# Past this condition number, fewer than about six digits of a fit would be right.
_WORST_CONDITION = 1e10
# However coarsely x is stored, a fit is not exact if its residuals are this share of y's spread.
_MOST_MISFIT = 1e-5


@dataclass(frozen=True, eq=False, repr=False)
class Curve(FittedCurve):
    """A fitted line or polynomial: y = intercept + slope·x + …

    Residuals that are only rounding noise are exactly 0, and so is the slope of a flat curve.

    Attributes
    ----------
    slope, intercept : float
        The coefficient of x, and the response at x = 0.
    plain_coefficients : ndarray
        The coefficients of 1, x, x² and so on.
    coefficients : ndarray
        NOT those of x. They belong to the powers of z = (x − basis.centre)/basis.scale, and give
        the response above `offset`. The curve is calculated in that form, which keeps its digits.
    residuals : ndarray
        Each y less the fitted y.
    """

    xs: Floats
    ys: Floats
    weighting: Weighting
    basis: Basis
    offset: float
    coefficients: Floats
    # The inverse of R in the QR factors of the weighted design.
    inverse_r: Floats
    residuals: Floats
    # The roots of the weighted sums of squares.
    residual_norm: float
    regression_norm: float

    _shown = ("plain_coefficients", "s_residual", "n")

    @property
    def plain_coefficients(self) -> Floats:
        values = self.basis.to_plain_powers() @ self.coefficients
        values[0] += self.offset
        for power in range(1, self.basis.degree + 1):
            values[power:] /= self.basis.scale
        return values

    @property
    def intercept(self) -> float:
        return float(self.plain_coefficients[0])

    @property
    def slope(self) -> float:
        return float(self.plain_coefficients[1])

    @property
    def terms(self) -> int:
        return self.basis.terms

    @property
    def is_flat(self) -> bool:
        return not self.regression_norm or self._has_one_response

    @property
    def x_scale(self) -> float:
        return self.basis.scale

    def to_z(self, x: Floats) -> Floats:
        return self.basis.to_z(x)

    def to_x(self, z: Floats) -> Floats:
        return self.basis.to_x(z)

    def response(self, x: Any) -> Any:
        z = self.basis.to_z(x)
        *lower, rise = [0.0] * self.basis.through_origin + self.coefficients.tolist()
        for coefficient in reversed(lower):
            rise = rise * z + coefficient
        return self.offset + rise

    def rise(self, z: Floats) -> Floats:
        return self.basis.design(z) @ self.coefficients

    def gradient(self, z: Floats) -> Floats:
        return _gradient(self.basis, self.coefficients, z)

    def root_leverage(self, z: Floats) -> Floats:
        return np.asarray(np.hypot.reduce(self.basis.design(z) @ self.inverse_r, 1, initial=0.0))

    @cached_property
    def branches(self) -> list[Branch]:
        if self.basis.degree == 1:
            return [(-np.inf, np.inf)]
        return polynomial_branches(self.coefficients, self._calibrated_range)

    def solve(self, rises: Floats, branch: Branch) -> Floats:
        if self.basis.degree == 1:
            return np.asarray((rises - self.rise(np.zeros(1))) / self.coefficients[-1])
        return super().solve(rises, branch)

    def _rounding_of(self, z: Floats) -> float:
        of_y = abs(self.offset) / float(np.abs(self.coefficients).max())
        return ARITHMETIC_NOISE + EPSILON * (of_y + abs(self.basis.centre) / self.basis.scale)


def fit_polynomial(xs: Floats, ys: Floats, curve: str | int, weighting: Weighting) -> Curve:
    """Weighted least squares, by QR on centred and scaled x."""
    roots, relative = weighting.roots, weighting.relative
    basis = choose_basis(xs, relative, curve)
    offset = 0.0 if basis.through_origin else weighted_mean(ys, relative)
    z, rises = basis.to_z(xs), ys - offset
    design = basis.design(z)
    q, r = np.linalg.qr(design * roots[:, None])
    inverse_r = _invert(r, basis)

    effects = (rises * roots) @ q
    coefficients = inverse_r @ effects
    residuals = rises - design @ coefficients
    # A second pass fits what rounding left in the residuals.
    correction = inverse_r @ ((residuals * roots) @ q)
    coefficients += correction
    residuals -= design @ correction

    first_slope = int(not basis.through_origin)
    residual_norm = norm(residuals * roots)
    regression_norm = math.hypot(*effects[first_slope:].tolist())
    total = math.hypot(residual_norm, regression_norm)
    magnitude = abs(offset) * norm(roots) + total * (1 + abs(basis.centre) / basis.scale)
    if not math.isfinite(magnitude):
        raise OutOfRangeError("known_ys or known_xs are too large to calculate with.")
    if xs.size == basis.terms or min(residual_norm, regression_norm) <= LARGEST_NOISE * magnitude:
        y_noise = norm(reading_noise(ys) * roots) + ARITHMETIC_NOISE * norm(rises * roots)
        x_blur = reading_noise(xs) / basis.scale * _gradient(basis, coefficients, z)
        x_noise = min(norm(x_blur * roots), _MOST_MISFIT * total)
        if xs.size == basis.terms or residual_norm <= y_noise + x_noise:
            residuals, residual_norm = np.zeros(xs.size), 0.0
        if regression_norm <= y_noise:
            coefficients[first_slope:], regression_norm = 0.0, 0.0
            coefficients[:first_slope] = weighted_mean(rises, relative)
    return Curve(
        xs=xs,
        ys=ys,
        weighting=weighting,
        basis=basis,
        offset=offset,
        coefficients=coefficients,
        inverse_r=inverse_r,
        residuals=residuals,
        residual_norm=residual_norm,
        regression_norm=regression_norm,
    )


def _invert(r: Floats, basis: Basis) -> Floats:
    if not np.isfinite(r).all() or not r.diagonal().all():
        raise OutOfRangeError("known_xs or weights span too many decades to calculate with.")
    if basis.degree > 1 and np.linalg.cond(r / np.abs(r).max(axis=0)) > _WORST_CONDITION:
        raise OutOfRangeError(
            f"known_xs are too unevenly spread to fix a curve of degree {basis.degree}; "
            "choose a lower one."
        )
    return np.asarray(np.linalg.inv(r))


def _gradient(basis: Basis, coefficients: Floats, z: Floats) -> Floats:
    if basis.degree == 1:
        return np.full(z.size, coefficients[-1])
    return np.asarray(polynomial.polyval(z, polynomial.polyder(coefficients)))
