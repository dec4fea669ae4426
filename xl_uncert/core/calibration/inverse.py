"""Reading a calibration curve backwards: the x behind a sample's readings."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_uncert.core.arrays import Floats, as_floats, as_readings
from xl_uncert.core.bisection import find_roots
from xl_uncert.core.calibration.curve import Curve
from xl_uncert.core.calibration.fitted import FittedCurve
from xl_uncert.core.checks import check_positive
from xl_uncert.core.distributions import check_level, t_two_sided
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import standard_deviation

# Distances from x, in units of t·u, at which Fieller's limits are first looked for.
_SEARCH_STEPS = np.concatenate([np.linspace(0, 2, 32, endpoint=False), np.geomspace(2, 1e9, 256)])


@dataclass(frozen=True, eq=False)
class _Sample:
    """How a sample was measured."""

    curve: FittedCurve
    readings: int
    new_weight: float | None

    def uncertainty(self, z: Floats) -> Floats:
        """The standard uncertainty of (mean reading − curve) at scaled x, in units of s."""
        levels = self.curve.weighted_by(self.curve.to_x(z))
        scatter = self.curve.weighting.scatter_at(levels, self.new_weight)
        return np.hypot(self.curve.root_leverage(z), scatter / math.sqrt(self.readings))

    @np.errstate(all="ignore")
    def u_of_x(self, z: Floats) -> Floats:
        """NaN where the curve has no scatter, or at z no slope or no weight."""
        curve = self.curve
        u = self.uncertainty(z) * (curve.s_residual or 0.0) / np.abs(curve.gradient(z))
        defined = (u > 0) & (u < np.inf)
        if self.new_weight is None and curve.weighting.law:
            defined &= curve.weighting.has_weight(curve.weighted_by(curve.to_x(z)))
        return np.where(defined, u * curve.x_scale, np.nan)


@dataclass(frozen=True, eq=False, repr=False)
class InversePrediction(ShortRepr):
    """The x of a sample. `lower` and `upper` are x ± t·u. None is undefined."""

    x: float
    u: float | None
    dof: int
    lower: float | None
    upper: float | None
    extrapolated: bool
    level: float
    _sample: _Sample = field(repr=False)
    _z: float = field(default=math.nan, repr=False)

    @property
    def fieller_lower(self) -> float | None:
        return self._fieller_limits[0]

    @property
    def fieller_upper(self) -> float | None:
        return self._fieller_limits[1]

    @cached_property
    def u_empirical(self) -> float | None:
        """The sample standard deviation of (x read back from each standard) − (its known x)."""
        curve = self._sample.curve
        if not curve.residual_norm:
            return None
        z, errors = curve.to_z(curve.xs), np.full(curve.n, np.nan)
        own = np.argmin([np.maximum(start - z, z - end) for start, end in curve.branches], axis=0)
        for index, branch in enumerate(curve.branches):
            on = own == index
            errors[on] = curve.solve(curve.ys[on] - curve.offset, branch) - z[on]
        return None if np.isnan(errors).any() else standard_deviation(errors) * curve.x_scale

    @cached_property
    @np.errstate(all="ignore")
    def _fieller_limits(self) -> tuple[float | None, float | None]:
        """Where the prediction band, followed outwards from x, no longer holds the reading."""
        if self.u is None:
            return None, None
        sample, curve = self._sample, self._sample.curve
        t = t_two_sided(self.level, self.dof)
        reach, reading = t * curve.require_scatter(), curve.rise(np.array([self._z]))

        def excess(z: Floats) -> Floats:
            distance = np.abs(curve.rise(z.ravel()) - reading)
            return (distance - reach * sample.uncertainty(z.ravel())).reshape(z.shape)

        steps = self._z + np.outer([-1, 1], _SEARCH_STEPS * t * self.u / curve.x_scale)
        # The search also ends where the curve does, as a logistic does at x = 0.
        ended = ~(excess(steps) <= 0)
        sides, first = np.arange(2), np.maximum(ended.argmax(axis=1), 1)
        limits = find_roots(
            lambda z: np.nan_to_num(excess(z), nan=1.0),
            steps[sides, first - 1],
            steps[sides, first],
        )
        bounded = ended.any(axis=1) & (np.abs(excess(limits)) < np.inf)
        # A curve that levels off can bound x on one side only. A polynomial bounds both or none.
        if isinstance(curve, Curve):
            bounded[:] = bounded.all()
        lower, upper = curve.to_x(limits).tolist()
        return lower if bounded[0] else None, upper if bounded[1] else None


@dataclass(frozen=True, eq=False, repr=False)
class InversePredictions(ShortRepr):
    """The x of several samples, one entry each. NaN is undefined."""

    x: Floats
    u: Floats
    dof: int
    lower: Floats
    upper: Floats
    extrapolated: NDArray[np.bool_]


def predict_x(
    curve: FittedCurve, readings: ArrayLike, level: float = 0.95, new_weight: float | None = None
) -> InversePrediction:
    """The x behind replicate readings of one sample (Eurachem/CITAC QUAM:2012, E.4).

    u = s·√(1/(m·w) + h)/|slope at x|, for m readings of weight w.

    Parameters
    ----------
    curve : FittedCurve
        The result of `fit_curve`.
    readings : array_like
        One or more readings of the same sample. For several samples, see `predict_each_x`.
    level : float
        The confidence level of the limits.
    new_weight : float, optional
        The weight of one reading. It is required where the curve has a list of weights.

    Returns
    -------
    InversePrediction
        `x`, `u`, `dof`, the limits x ± t·u, Fieller's limits, `u_empirical` and `extrapolated`.

    Examples
    --------
    >>> from xl_uncert.core.calibration import fit_curve
    >>> sample = predict_x(fit_curve([1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1]), [7])
    >>> round(sample.x, 3), round(sample.fieller_lower, 3), sample.extrapolated
    (3.492, 3.161, False)
    """
    values = as_readings(readings, "readings", at_least=1)
    sample = _sample(curve, values.size, level, new_weight)
    rise = float(np.mean(values - curve.offset))
    z, outside, rival = curve.locate(np.array([rise]))
    if math.isnan(z[0]):
        raise OutOfRangeError(f"readings average {rise + curve.offset:g}, {curve.out_of_reach}.")
    if not math.isnan(rival[0]):
        first, second = curve.to_x(np.sort([z[0], rival[0]]))
        place = "either side of" if outside[0] else "in"
        raise OutOfRangeError(
            f"readings have two solutions {place} the calibrated range, x = {first:.10g} and "
            f"x = {second:.10g}, because the curve turns there."
        )
    x, u, extrapolated = float(curve.to_x(z)[0]), float(sample.u_of_x(z)[0]), bool(outside[0])
    if math.isnan(u):
        return InversePrediction(x, None, curve.dof, None, None, extrapolated, level, sample, z[0])
    reach = t_two_sided(level, curve.dof) * u
    return InversePrediction(
        x, u, curve.dof, x - reach, x + reach, extrapolated, level, sample, z[0]
    )


def predict_each_x(
    curve: FittedCurve, readings: ArrayLike, level: float = 0.95, new_weight: float | None = None
) -> InversePredictions:
    """The x behind one reading each of many samples, such as the wells of a plate.

    Parameters
    ----------
    curve : FittedCurve
        The result of `fit_curve`.
    readings : array_like
        One reading for each sample.
    level : float
        The confidence level of the limits.
    new_weight : float, optional
        The weight of a reading. It is required where the curve has a list of weights.

    Returns
    -------
    InversePredictions
        Arrays of what `predict_x` gives for each reading. Where it would refuse, x is NaN and
        `extrapolated` is True.

    Examples
    --------
    >>> from xl_uncert.core.calibration import fit_curve
    >>> line = fit_curve([1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1])
    >>> predict_each_x(line, [3, 7]).x.round(3).tolist()
    [1.482, 3.492]
    """
    sample = _sample(curve, 1, level, new_weight)
    z, outside, rival = curve.locate(as_floats(readings, "readings") - curve.offset)
    z = np.where(np.isnan(rival), z, np.nan)
    x, u = curve.to_x(z), sample.u_of_x(z)
    reach = u * (t_two_sided(level, curve.dof) if curve.dof else math.nan)
    return InversePredictions(x, u, curve.dof, x - reach, x + reach, outside | np.isnan(x))


def _sample(curve: FittedCurve, readings: int, level: float, new_weight: float | None) -> _Sample:
    check_level(level)
    if new_weight is not None:
        check_positive(new_weight, "new_weight")
    curve.require_slope()
    return _Sample(curve, readings, new_weight)
