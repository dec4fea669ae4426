"""The minimum of a nonlinear sum of squares, and the proof that it is one.

MINPACK's Levenberg–Marquardt comes near. It stops when the sum no longer falls, which is at about
half the digits, and also on the endless slope along which a parameter runs away. Newton's steps
then settle at a true minimum, and at nothing else.
"""

import math
from dataclasses import dataclass

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.nonlinear.shape import Shape
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.scatter import ARITHMETIC_NOISE, EPSILON, norm

# Past this condition number, the data fix fewer than about seven digits of the parameters.
_WORST_CONDITION = 1e9
# At a minimum, less than this share of the residuals could still be fitted.
_SETTLED = 1e-11
_NEWTON_STEPS = 12
# The curvature is measured over this share of the residuals.
_PROBE = 1e-6
# Over so short a step, the derivatives of a sound fit change by far less than this.
_LARGEST_BEND = 0.1
# What MINPACK is told where the curve has no value, so that it takes a shorter step.
_FAR = 1e150
# Sums of squares that agree to this share belong to one minimum.
_SAME = 1e-9


@dataclass(frozen=True, eq=False)
class Minimum:
    theta: Floats
    # The inverse of R in the QR factors of the weighted Jacobian.
    inverse_r: Floats
    # How much of the weighted residuals' norm may be the rounding of the curve.
    noise: float


def find_minimum(shape: Shape, xs: Floats, ys: Floats, roots: Floats) -> Minimum:
    """The lowest minimum from the shape's starts. `roots` are the square roots of the weights."""
    unit = norm(ys * roots) or 1.0
    problem = _Problem(shape, xs, ys, roots / unit)
    starts = shape.starts(xs, ys, np.square(roots / roots.max()))
    ends = [problem.descend(start) for start in starts]
    least = min((misfit for misfit, _ in ends), default=math.inf)
    # A minimum does not count where the sum falls lower along another way that has no end. Of
    # equal minima, as when two terms of a formula swap places, that of the earlier start counts.
    lowest = [
        (theta, start)
        for (misfit, theta), start in zip(ends, starts, strict=True)
        if misfit <= least * (1 + _SAME) + ARITHMETIC_NOISE
    ]
    for theta, _ in lowest:
        if minimum := problem.settle(theta):
            return Minimum(minimum.theta, minimum.inverse_r / unit, minimum.noise * unit)
    cause = problem.blame(*lowest[0]) if lowest else "no starting values could be found"
    raise OutOfRangeError(f"curve has no best fit to these data: {cause}; {shape.advice}.")


@dataclass(frozen=True, eq=False)
class _Problem:
    shape: Shape
    xs: Floats
    ys: Floats
    roots: Floats

    def errors(self, theta: Floats) -> Floats:
        return (self.shape.height(theta, self.xs) - self.ys) * self.roots

    def jacobian(self, theta: Floats) -> Floats:
        return self.shape.jacobian(theta, self.xs) * self.roots[:, None]

    def descend(self, start: Floats) -> tuple[float, Floats]:
        """The norm of the residuals where Levenberg–Marquardt stops, and θ there."""
        from scipy.optimize import leastsq

        def errors(theta: Floats) -> Floats:
            # `fmin` also replaces NaN.
            return np.asarray(np.fmax(np.fmin(self.errors(theta), _FAR), -_FAR))

        theta, _, details, *_ = leastsq(
            errors,
            start,
            Dfun=self.jacobian,
            full_output=True,
            ftol=1e-12,
            xtol=1e-12,
            maxfev=self.shape.most_evaluations,
            factor=1.0,
        )
        return norm(details["fvec"]), theta

    def settle(self, theta: Floats) -> Minimum | None:
        """The minimum next to θ, by Newton's steps; None where there is none."""
        curvature = None
        for _ in range(_NEWTON_STEPS):
            errors, jacobian = self.errors(theta), self.jacobian(theta)
            inverse_r = _inverse_r(jacobian)
            if inverse_r is None or not math.isfinite(size := norm(errors)):
                return None
            noise = 4 * EPSILON * norm(np.abs(self.ys * self.roots) + np.abs(jacobian) @ abs(theta))
            if curvature is None:
                # Steps are taken along these axes, in which JᵀJ is the unit matrix.
                axes, probe = inverse_r, max(_PROBE * size, 16 * noise)
                curvature = self._curvature(theta, axes, probe, errors, jacobian)
                if curvature is None:
                    return None
            # Where parameters are hard to tell apart, rounding in J limits what can be fitted.
            blur = EPSILON * norm(np.abs(errors) @ np.abs(jacobian) @ np.abs(axes))
            pull = errors @ jacobian @ axes
            if norm(pull) <= _SETTLED * size + noise + 4 * blur:
                return Minimum(theta, inverse_r, noise)
            theta = theta - axes @ np.linalg.solve(curvature, pull)
        return None

    def blame(self, theta: Floats, start: Floats) -> str:
        """Why there is no minimum at θ, in words."""
        names = list(self.shape.meanings)
        jacobian = self.jacobian(theta)
        lengths = np.hypot.reduce(jacobian, axis=0)
        if not np.isfinite(lengths).all():
            return "the fit does not converge"
        if not lengths.all():
            return f"{names[lengths.argmin()]} runs away, or has no effect on the curve"
        before, after = (np.abs(self.shape.parameters(each)[0]) for each in (start, theta))
        decades = np.nan_to_num(np.abs(np.log10(after / before)), posinf=0.0)
        if decades.max() > 2:
            return f"{names[decades.argmax()]} runs away"
        if _inverse_r(jacobian) is None:
            weakest = np.abs(np.linalg.svd(jacobian / lengths, full_matrices=False)[2][-1])
            first, second = np.sort(np.argsort(weakest)[-2:])
            return f"they cannot tell {names[first]} from {names[second]}"
        return "the fit does not converge, or a parameter runs away"

    def _curvature(
        self, theta: Floats, axes: Floats, probe: float, errors: Floats, jacobian: Floats
    ) -> Floats | None:
        """The Hessian of half the sum of squares along `axes`; None unless it is a minimum's."""
        curvature = np.eye(theta.size)
        for index, axis in enumerate(axes.T):
            bend = (self.jacobian(theta + probe * axis) - jacobian) @ axes
            if not np.abs(bend).max() < _LARGEST_BEND:
                return None
            curvature[index] += errors @ bend / probe
        curvature = (curvature + curvature.T) / 2
        return curvature if np.linalg.eigvalsh(curvature)[0] > 0 else None


def _inverse_r(jacobian: Floats) -> Floats | None:
    """None where the columns do not fix every parameter."""
    lengths = np.hypot.reduce(np.abs(jacobian), axis=0)
    if not (np.isfinite(lengths).all() and lengths.all()):
        return None
    r = np.asarray(np.linalg.qr(jacobian / lengths, mode="r"))
    if np.abs(r.diagonal()).min() * _WORST_CONDITION < 1:
        return None
    inverse = np.linalg.inv(r)
    return inverse / lengths[:, None] if np.abs(inverse).max() < _WORST_CONDITION else None
