"""The four- and five-parameter logistic curves of immunoassays and dose–response tests."""

from typing import Any

import numpy as np
from scipy import special

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.branches import Branch
from xl_uncert.core.calibration.nonlinear.grid import best_dips, levels_of
from xl_uncert.core.calibration.nonlinear.shape import Shape
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.scatter import standard_deviation
from xl_uncert.core.uncertainty.models.operations import POWER

_MEANINGS = {
    "a": "The response at x = 0",
    "b": "The steepness of the curve",
    "c": "The x at which the response is halfway from a to d",
    "d": "The response that the curve nears as x grows",
}
_ASYMMETRIC = {
    "c": "The x that places the bend of the curve; the halfway point only where g is 1",
    "g": "The asymmetry of the curve; 1 is the same as 4pl",
}
_ADVICE = {
    "4pl": "add standards that show both ends of the S, or choose another curve",
    "5pl": "try 5pl-mirror or 4pl",
    "5pl-mirror": "try 5pl or 4pl",
}
# The grid of starts. Places of ln c are shares of the standards' range of ln x, and each
# steepness is b times that range.
_PLACES = np.concatenate([[-1, -0.6, -0.35], np.linspace(-0.2, 1.2, 29), [1.35, 1.6, 2]])
_STEEPNESSES = np.geomspace(0.7, 70, 14)
_ASYMMETRIES = np.geomspace(1 / 16, 16, 7)
# Stands for ln 0. Unlike infinity, it gives 0 when it is multiplied by 0.
_LOG_OF_ZERO = -1e100


class Logistic(Shape):
    """θ is a, ln b, ln c, d and, with five parameters, ln g.

    With u = b·ln(x/c), the curve has the share (1 + eᵘ)⁻ᵍ of its way from a to d still to go.
    The mirror has come the share (1 + e⁻ᵘ)⁻ᵍ of it.
    """

    def __init__(self, name: str) -> None:
        self.name, self.advice = name, _ADVICE[name]
        self.meanings = _MEANINGS if name == "4pl" else _MEANINGS | _ASYMMETRIC
        self._sign = -1 if name == "5pl-mirror" else 1
        # The places in θ of the responses at which that share is 1 and 0.
        self._full, self._none = (0, 3)[:: self._sign]

    def starts(self, xs: Floats, ys: Floats, weights: Floats) -> list[Floats]:
        if not standard_deviation(ys):
            raise OutOfRangeError(f"known_ys are all the same, so they fix no {self.name} curve.")
        x, y, shares = levels_of(xs, ys, weights)
        log_x = _log(x)
        lowest = log_x[int(x[0] == 0)]
        span = log_x[-1] - lowest
        log_cs, bs = lowest + span * _PLACES, _STEEPNESSES / span
        gs = _ASYMMETRIES if "g" in self.meanings else np.ones(1)
        u = (self._sign * bs)[:, None, None] * (log_x - log_cs[:, None])
        trials = special.expit(-u).reshape(-1, x.size)
        if gs.size > 1:
            trials = (trials ** gs[:, None, None]).reshape(-1, x.size)
        means, y_mean = trials @ shares, y @ shares
        trials -= means[:, None]
        unit = np.abs(y - y_mean).max() or 1.0
        products, squares = trials @ (shares * (y - y_mean) / unit), np.square(trials) @ shares
        # A trial that is level over all the standards explains only rounding.
        misfit = np.where(squares > 1e-12, -np.square(products) / squares, np.nan)
        misfit = misfit.reshape(gs.size, bs.size, log_cs.size)
        starts = []
        for index in best_dips(misfit):
            g, b, c = np.unravel_index(index, misfit.shape)
            height = unit * products[index] / squares[index]
            theta = np.array([0, np.log(bs[b]), log_cs[c], 0, np.log(gs[g])])
            theta[self._none] = y_mean - height * means[index]
            theta[self._full] = theta[self._none] + height
            starts.append(theta[: len(self.meanings)])
        return starts

    def height(self, theta: Floats, x: Floats) -> Floats:
        *_, log_share = self._parts(theta, x)
        full, none = theta[self._full], theta[self._none]
        # As two products, which keep their digits where one end is far larger than the other.
        return np.asarray(full * np.exp(log_share) - none * np.expm1(log_share))

    def jacobian(self, theta: Floats, x: Floats) -> Floats:
        b, g, u, log_share = self._parts(theta, x)
        columns = np.empty((theta.size, x.size))
        columns[self._full], columns[self._none] = np.exp(log_share), -np.expm1(log_share)
        remaining = (theta[self._full] - theta[self._none]) * columns[self._full]
        by_u = -g * remaining * special.expit(u)
        columns[1], columns[2] = by_u * u, by_u * (-self._sign * b)
        if theta.size == 5:
            columns[4] = remaining * log_share
        return columns.T

    def gradient(self, theta: Floats, x: Floats) -> Floats:
        return np.asarray(-self.jacobian(theta, x)[:, 2] / x)

    def response(self, theta: Floats, x: Any) -> Any:
        a, b, c, d, g = [*self.parameters(theta)[0].tolist(), 1.0][:5]
        ratio = POWER(x / c, b)
        if self._sign < 0:
            return a + (d - a) * POWER(ratio / (1 + ratio), g)
        return d + (a - d) / POWER(1 + ratio, g)

    def parameters(self, theta: Floats) -> tuple[Floats, Floats]:
        logarithmic = np.array([False, True, True, False, True])[: theta.size]
        values = np.where(logarithmic, np.exp(theta), theta)
        return values, np.diag(np.where(logarithmic, values, 1.0))

    def branches(self, theta: Floats, xs: Floats) -> list[Branch]:
        return [(0.0, np.inf)]

    def solve(self, theta: Floats, ys: Floats, branch: Branch) -> Floats:
        b, g = self._exponents(theta)
        odds = (theta[self._full] - ys) / (ys - theta[self._none])
        u = np.log(np.expm1(np.log1p(odds) / g))
        x = np.exp(theta[2] + self._sign * u / b)
        return np.where((odds > 0) & (x > 0) & (x < np.inf), x, np.nan)

    def _exponents(self, theta: Floats) -> tuple[float, float]:
        return np.exp(theta[1]), np.exp(theta[4]) if theta.size == 5 else 1.0

    def _parts(self, theta: Floats, x: Floats) -> tuple[float, float, Floats, Floats]:
        b, g = self._exponents(theta)
        u = self._sign * b * (_log(x) - theta[2])
        return b, g, u, g * special.log_expit(-u)


def _log(x: Floats) -> Floats:
    return np.asarray(np.maximum(np.log(x), _LOG_OF_ZERO))
