"""A fitted nonlinear curve. Its limits are first-order in the parameters."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.branches import Branch
from xl_uncert.core.calibration.fitted import FittedCurve
from xl_uncert.core.calibration.nonlinear.least_squares import find_minimum
from xl_uncert.core.calibration.nonlinear.shape import Shape
from xl_uncert.core.calibration.weighting import Weighting
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.scatter import (
    ARITHMETIC_NOISE,
    LARGEST_NOISE,
    norm,
    reading_noise,
    split_at_changes,
)

# Outside its domain a shape gives NaN, which its callers look for.
_quietly = np.errstate(all="ignore")


@dataclass(frozen=True, eq=False, repr=False)
class NonlinearCurve(FittedCurve):
    """A fitted logistic, exponential or power curve, or a lab's own formula.

    Attributes
    ----------
    name : str
        The word for the curve, or its formula.
    parameters : dict
        The value of each parameter, by name.
    covariance : ndarray or None
        s²·(JᵀWJ)⁻¹, in the order of `parameters`; None without a point to spare.
    residuals : ndarray
        Each y less the fitted y. They are exactly 0 where they are only rounding noise.
    """

    xs: Floats
    ys: Floats
    weighting: Weighting
    residuals: Floats
    # The root of the weighted sum of squared residuals.
    residual_norm: float
    _shape: Shape
    _theta: Floats
    # The inverse of R in the QR factors of the weighted Jacobian.
    _inverse_r: Floats

    offset = 0.0
    _shown = ("name", "parameters", "s_residual", "n")

    @property
    def name(self) -> str:
        return self._shape.name

    @property
    def meanings(self) -> dict[str, str]:
        """What each parameter stands for, in words."""
        return dict(self._shape.meanings)

    @property
    @_quietly
    def parameters(self) -> dict[str, float]:
        values = self._shape.parameters(self._theta)[0].tolist()
        return dict(zip(self._shape.meanings, values, strict=True))

    @property
    @_quietly
    def loadings(self) -> Floats:
        """One row a parameter, whose length is its standard uncertainty in units of s."""
        return self._shape.parameters(self._theta)[1] @ self._inverse_r

    @property
    def covariance(self) -> Floats | None:
        if self.s_residual is None:
            return None
        loadings = self.loadings * self.s_residual
        return loadings @ loadings.T

    @property
    def out_of_reach(self) -> str:
        return self._shape.out_of_reach

    @property
    def terms(self) -> int:
        return self._theta.size

    @cached_property
    def is_flat(self) -> bool:
        fitted = self.ys - self.residuals
        level = np.ptp(self.xs) > 0 and np.ptp(fitted) <= LARGEST_NOISE * np.ptp(self.ys)
        return bool(level) or self._has_one_response

    def has_value(self, x: Floats) -> NDArray[np.bool_]:
        return np.isfinite(self.rise(x))

    @_quietly
    def response(self, x: Any) -> Any:
        return self._shape.response(self._theta, x)

    @_quietly
    def rise(self, z: Floats) -> Floats:
        return self._shape.height(self._theta, z)

    @_quietly
    def gradient(self, z: Floats) -> Floats:
        return self._shape.gradient(self._theta, z)

    @_quietly
    def design(self, z: Floats) -> Floats:
        """The derivatives of the response, in axes along which each has the variance s²."""
        return self._shape.jacobian(self._theta, z) @ self._inverse_r

    def root_leverage(self, z: Floats) -> Floats:
        return np.asarray(np.hypot.reduce(self.design(z), 1, initial=0.0))

    @cached_property
    @_quietly
    def branches(self) -> list[Branch]:
        return self._shape.branches(self._theta, self.xs)

    @_quietly
    def solve(self, rises: Floats, branch: Branch) -> Floats:
        return self._shape.solve(self._theta, rises, branch)

    @_quietly
    def _rounding_of(self, z: Floats) -> Floats:
        of_y = np.abs(self.ys).max() / np.abs(self.gradient(z))
        # Where the curve is level, a rounding of y would otherwise excuse any distance.
        most = LARGEST_NOISE * np.ptp(self.xs)
        return np.asarray(np.fmin(ARITHMETIC_NOISE * of_y, most) + ARITHMETIC_NOISE * np.abs(z))


@_quietly
def fit_nonlinear(xs: Floats, ys: Floats, shape: Shape, weighting: Weighting) -> NonlinearCurve:
    """Weighted least squares in y."""
    terms = len(shape.meanings)
    if (levels := len(split_at_changes(np.sort(xs))) + 1) < terms:
        raise OutOfRangeError(
            f"known_xs has {levels} different value{'s' * (levels > 1)}, but a curve with {terms} "
            f"parameters needs {terms}."
        )
    roots = weighting.roots
    minimum = find_minimum(shape, xs, ys, roots)
    residuals = ys - shape.height(minimum.theta, xs)
    residual_norm = norm(residuals * roots)
    if xs.size == terms or residual_norm <= LARGEST_NOISE * norm(ys * roots):
        noise = reading_noise(ys) + ARITHMETIC_NOISE * np.abs(ys - ys.mean())
        if xs.size == terms or residual_norm <= norm(noise * roots) + minimum.noise:
            residuals, residual_norm = np.zeros(xs.size), 0.0
    return NonlinearCurve(
        xs, ys, weighting, residuals, residual_norm, shape, minimum.theta, minimum.inverse_r
    )
