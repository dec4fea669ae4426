"""The exponential curve, and the power curve, which is an exponential in ln x."""

import sys
from typing import Any

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.branches import Branch
from xl_uncert.core.calibration.nonlinear.grid import best_dips, levels_of
from xl_uncert.core.calibration.nonlinear.shape import Shape
from xl_uncert.core.uncertainty.models.operations import EXP, POWER

# The grid of starts: b times the range of the standards.
_RATES = np.geomspace(0.03, 300, 41)
_RATES = np.concatenate([-_RATES[::-1], [0.0], _RATES])


class Exponential(Shape):
    """θ is the response at `centre`, and b. Far from x = 0, a itself would be ill-determined."""

    name = "exponential"
    advice = "check that the responses follow such a curve"

    def __init__(self, centre: float) -> None:
        self.meanings = {"a": "The response at x = 0", "b": "The growth of ln y for one unit of x"}
        self._centre = centre

    def starts(self, xs: Floats, ys: Floats, weights: Floats) -> list[Floats]:
        x, y, shares = levels_of(xs, ys, weights)
        distances = self._distance(x)
        # In a power curve, x = 0 lies at no finite distance.
        span = np.ptp(distances[np.isfinite(distances)]) or 1.0
        rates, unit = _RATES / span, np.abs(y).max() or 1.0
        trials = np.exp(rates[:, None] * distances)
        products, squares = trials @ (shares * y / unit), np.square(trials) @ shares
        heights = products / squares
        misfit = np.square(y / unit - heights[:, None] * trials) @ shares
        return [np.array([unit * heights[index], rates[index]]) for index in best_dips(misfit)]

    def height(self, theta: Floats, x: Floats) -> Floats:
        return np.asarray(theta[0] * np.exp(theta[1] * self._distance(x)))

    def jacobian(self, theta: Floats, x: Floats) -> Floats:
        distances = self._distance(x)
        growth = np.exp(theta[1] * distances)
        return np.column_stack([growth, theta[0] * growth * np.where(growth, distances, 0)])

    def gradient(self, theta: Floats, x: Floats) -> Floats:
        return np.asarray(theta[1] * self.height(theta, x))

    def response(self, theta: Floats, x: Any) -> Any:
        height, b = theta.tolist()
        return height * EXP(b * (x - self._centre))

    def parameters(self, theta: Floats) -> tuple[Floats, Floats]:
        height, b = theta
        factor = np.exp(-b * self._centre)
        # An a that is too small for a cell must not pass for 0.
        if not sys.float_info.min < abs(height * factor) < np.inf:
            factor = np.nan
        a = height * factor
        return np.array([a, b]), np.array([[factor, -a * self._centre], [0, 1]])

    def branches(self, theta: Floats, xs: Floats) -> list[Branch]:
        return [(-np.inf, np.inf)]

    def solve(self, theta: Floats, ys: Floats, branch: Branch) -> Floats:
        x = self._position(np.log(ys / theta[0]) / theta[1])
        return np.where(np.isfinite(x), x, np.nan)

    def _distance(self, x: Floats) -> Floats:
        return x - self._centre

    def _position(self, distance: Floats) -> Floats:
        return self._centre + distance


class Power(Exponential):
    """`centre` is a value of ln x."""

    name = "power"

    def __init__(self, centre: float) -> None:
        super().__init__(centre)
        self.meanings = {"a": "The response at x = 1", "b": "The power of x"}

    def gradient(self, theta: Floats, x: Floats) -> Floats:
        return np.asarray(super().gradient(theta, x) / x)

    def response(self, theta: Floats, x: Any) -> Any:
        height, b = theta.tolist()
        return height * POWER(x / float(np.exp(self._centre)), b)

    def branches(self, theta: Floats, xs: Floats) -> list[Branch]:
        return [(0.0, np.inf)]

    def _distance(self, x: Floats) -> Floats:
        return np.asarray(np.log(x) - self._centre)

    def _position(self, distance: Floats) -> Floats:
        return np.asarray(np.exp(self._centre + distance))
