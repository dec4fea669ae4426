"""What every fitted curve can do, whatever its shape: intervals, and solving for x."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_uncert.core.arrays import Floats, as_floats, require_equal_sizes
from xl_uncert.core.calibration.branches import Branch, solve_on_branch
from xl_uncert.core.calibration.weighting import Weighting
from xl_uncert.core.checks import check_count
from xl_uncert.core.distributions import t_two_sided
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import standard_deviation


@dataclass(frozen=True, eq=False, repr=False)
class Interval(ShortRepr):
    """Limits, one pair for each x."""

    lower: Floats
    upper: Floats

    def excludes(self, y: ArrayLike) -> NDArray[np.bool_]:
        """Whether each reading lies outside its limits; one on a limit is inside."""
        ys = as_floats(y, "y")
        require_equal_sizes(y=ys, x=self.lower)
        if not (np.isfinite(self.lower) & np.isfinite(self.upper)).all():
            raise OutOfRangeError("x is too far out for the limits to be calculated.")
        return (ys < self.lower) | (ys > self.upper)


class Solutions(NamedTuple):
    """For each response, the scaled x that is in or nearest to the calibrated range, or NaN."""

    z: Floats
    outside: NDArray[np.bool_]
    # A second solution that has as good a claim, or NaN.
    rival: Floats


class FittedCurve(ShortRepr):
    """The base of `Curve` and `NonlinearCurve`.

    Inside, a curve gives its rise above `offset` as a function of a scaled x, called z, which
    keeps the digits of data that lie far from 0. The methods that take x need neither.
    """

    xs: Floats
    ys: Floats
    weighting: Weighting
    offset: float
    residuals: Floats
    residual_norm: float

    @property
    def n(self) -> int:
        return self.xs.size

    @property
    def terms(self) -> int:
        """The number of fitted coefficients or parameters."""
        raise NotImplementedError

    @property
    def dof(self) -> int:
        return self.n - self.terms

    @property
    def s_residual(self) -> float | None:
        """The residual standard deviation at weight 1; None without a point to spare."""
        return self.residual_norm / math.sqrt(self.dof) if self.dof else None

    def predict(self, x: ArrayLike) -> Floats:
        """The fitted response at each x."""
        return self.offset + self.rise(self.to_z(self._defined(x)))

    def x_at(self, y: Floats) -> Floats:
        """The x that `predict_x` finds for each response; NaN where it would refuse."""
        responses = np.asarray(y, dtype=np.float64)
        if self.is_flat:
            return np.full(responses.shape, np.nan)
        z, _, rival = self.locate(responses.ravel() - self.offset)
        return self.to_x(np.where(np.isnan(rival), z, np.nan)).reshape(responses.shape)

    def confidence_interval(self, x: ArrayLike, level: float = 0.95) -> Interval:
        """Limits for the curve itself: ŷ ± t·s·√h."""
        return self._interval(self._defined(x), level, 0.0)

    def prediction_interval(
        self,
        x: ArrayLike,
        level: float = 0.95,
        new_weight: ArrayLike | None = None,
        replicates: int = 1,
    ) -> Interval:
        """Limits for the mean of m new readings of weight w: ŷ ± t·s·√(1/(m·w) + h)."""
        xs = self._defined(x)
        levels = self.weighted_by(xs)
        if new_weight is None:
            self.weighting.require_weight(levels)
        root = math.sqrt(check_count(replicates, "replicates", 1))
        return self._interval(xs, level, self.weighting.scatter_at(levels, new_weight) / root)

    def weighted_by(self, x: Floats) -> Floats:
        """What the weight of a new reading at x follows: x itself, or the fitted y."""
        return self.offset + self.rise(self.to_z(x)) if self.weighting.follows_y else x

    def has_value(self, x: Floats) -> NDArray[np.bool_]:
        """Where the curve is defined."""
        return np.ones(x.size, dtype=np.bool_)

    def no_value(self, x: float) -> OutOfRangeError:
        return OutOfRangeError(f"x is {x:g}, at which curve has no value.")

    def require_scatter(self) -> float:
        """The residual standard deviation, for a result that means nothing without one."""
        if not self.dof:
            raise OutOfRangeError(
                f"known_ys and known_xs have too few complete pairs to show any scatter: "
                f"{self.n} of {self.n + 1} needed."
            )
        if not self.residual_norm:
            raise OutOfRangeError(
                "known_ys lie exactly on the curve, so they show no scatter to set limits by; "
                "record more digits, or use the resolution as the uncertainty."
            )
        return self.residual_norm / math.sqrt(self.dof)

    @property
    def is_flat(self) -> bool:
        return self._has_one_response

    @cached_property
    def _has_one_response(self) -> bool:
        # Forced through the origin, even a constant response gets a slope.
        return bool(self.xs.min() < self.xs.max()) and not standard_deviation(self.ys)

    def require_slope(self) -> None:
        if self.is_flat:
            raise OutOfRangeError(
                "known_ys do not change with known_xs: the curve is flat, so a response says "
                "nothing about x."
            )

    @property
    def out_of_reach(self) -> str:
        """Why a response can have no x, as the end of a sentence."""
        return "which the curve turns before it reaches"

    @property
    def x_scale(self) -> float:
        """The change of x for one unit of z."""
        return 1.0

    def to_z(self, x: Floats) -> Floats:
        return x

    def to_x(self, z: Floats) -> Floats:
        return z

    def response(self, x: Any) -> Any:
        """The fitted y in the operations of a model, so that x may also be a term of one."""
        raise NotImplementedError

    def rise(self, z: Floats) -> Floats:
        """The response above `offset`, at positions in scaled x."""
        raise NotImplementedError

    def gradient(self, z: Floats) -> Floats:
        """The change of the response with scaled x."""
        raise NotImplementedError

    def root_leverage(self, z: Floats) -> Floats:
        """√h: the standard error of the curve at scaled x, in units of s."""
        raise NotImplementedError

    @property
    def branches(self) -> list[Branch]:
        """The stretches of scaled x that only rise or only fall, and reach into the standards."""
        raise NotImplementedError

    def solve(self, rises: Floats, branch: Branch) -> Floats:
        """The scaled x on this branch for each rise; NaN where there is none."""
        return solve_on_branch(self.rise, self.gradient, rises, branch)

    def _rounding_of(self, z: Floats) -> Floats | float:
        """How far rounding can move a solution for scaled x."""
        raise NotImplementedError

    def locate(self, rises: Floats) -> Solutions:
        """Solve the curve on all its branches, and choose among the solutions."""
        found = [self.solve(rises, branch) for branch in self.branches]
        nothing = np.full(rises.size, np.nan)
        if len(found) < 2:
            z = found[0] if found else nothing
            return Solutions(z, self._distance_outside(z) > 0, nothing)
        distances = np.array([self._distance_outside(z) for z in found])
        ranked = np.argsort(distances, axis=0)[:2], np.arange(rises.size)
        (z, rival), (nearest, next_nearest) = np.array(found)[ranked], distances[ranked]
        # Outside the range, the nearer solution is meant only where it is clearly the nearer.
        return Solutions(z, nearest > 0, np.where(next_nearest <= 2 * nearest, rival, np.nan))

    def _distance_outside(self, z: Floats) -> Floats:
        """How far each scaled x lies beyond the standards: 0 inside, and NaN for NaN."""
        inside = np.clip(z, *self._calibrated_range)
        distance = np.abs(z - inside)
        if distance.any():
            # The fitted response of an end standard must count as inside, however it was rounded.
            distance[distance <= self._rounding_of(inside)] = 0.0
        return distance

    @cached_property
    def _calibrated_range(self) -> Branch:
        lowest, highest = self.to_z(np.array([self.xs.min(), self.xs.max()])).tolist()
        return lowest, highest

    def _defined(self, x: ArrayLike) -> Floats:
        xs = as_floats(x, "x")
        if (wrong := xs[~self.has_value(xs)]).size:
            raise self.no_value(wrong[0])
        return xs

    def _interval(self, x: Floats, level: float, new_scatter: Floats | float) -> Interval:
        z = self.to_z(x)
        reach = self.require_scatter() * t_two_sided(level, self.dof)
        half_width = reach * np.hypot(self.root_leverage(z), new_scatter)
        fitted = self.offset + self.rise(z)
        return Interval(fitted - half_width, fitted + half_width)
