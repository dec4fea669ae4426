"""Whether each point of a calibration can be trusted."""

import math
from dataclasses import dataclass

import numpy as np

from xl_uncert.core.calibration.curve import Curve
from xl_uncert.core.calibration.fitting import fit_curve
from xl_uncert.core.calibration.nonlinear.curve import NonlinearCurve
from xl_uncert.core.distributions import check_level, t_two_sided
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import LARGEST_NOISE, norm

# Where leaving a point out keeps less than this share, the shortcut would lose digits: refit.
_SMALLEST_SHARE = 1e-4


@dataclass(frozen=True, repr=False)
class PointDiagnosis(ShortRepr):
    """One calibration point. None is undefined."""

    fitted: float
    residual: float
    studentised: float | None
    leverage: float
    outside: bool | None


def diagnose_points(
    curve: Curve | NonlinearCurve, level: float = 0.95
) -> tuple[PointDiagnosis, ...]:
    """Each point against the curve through the others.

    The externally studentised residual is r·√w/(s₍ᵢ₎·√(1 − h)). It exceeds t at dof − 1 exactly
    when the point is outside the prediction interval of the other points. For a nonlinear curve
    both hold to first order in the parameters.

    Parameters
    ----------
    curve : Curve or NonlinearCurve
        The result of `fit_curve`.
    level : float
        The level of that prediction interval.

    Returns
    -------
    tuple of PointDiagnosis
        One for each of `curve.xs`: `fitted`, `residual`, `studentised`, `leverage` and `outside`.

    Examples
    --------
    >>> line = fit_curve([1, 2, 3, 4, 5, 6], [1.0, 2.1, 2.9, 5.0, 5.0, 6.1])
    >>> [point.outside for point in diagnose_points(line)]
    [False, False, False, True, False, False]
    """
    check_level(level)
    roots = curve.weighting.roots
    leverages = np.minimum(np.square(curve.root_leverage(curve.to_z(curve.xs)) * roots), 1)
    t_crit = t_two_sided(level, curve.dof - 1) if curve.dof > 1 else math.nan
    columns = (curve.predict(curve.xs), curve.residuals, leverages)
    points = []
    for index, (fitted, residual, leverage) in enumerate(np.column_stack(columns).tolist()):
        t = _studentised(curve, index, leverage) if curve.dof > 1 else None
        outside = None if t is None else abs(t) > t_crit
        # In an exact fit there is no scale for a residual, but no point stands apart either,
        # unless the curve would pass through that point wherever it lay.
        if curve.dof > 1 and not curve.residual_norm and _others_fix_curve(curve, index, leverage):
            outside = False
        finite = t if t is not None and math.isfinite(t) else None
        points.append(PointDiagnosis(fitted, residual, finite, leverage, outside))
    return tuple(points)


def _studentised(curve: Curve | NonlinearCurve, index: int, leverage: float) -> float | None:
    """Infinite where the other points fit exactly; None where they fix no curve."""
    if not curve.residual_norm:
        return None
    roots = curve.weighting.roots
    if 1 - leverage > _SMALLEST_SHARE:
        part = curve.residuals[index] * roots[index] / curve.residual_norm / math.sqrt(1 - leverage)
        if 1 - part**2 > _SMALLEST_SHARE:
            return float(part * math.sqrt((curve.dof - 1) / (1 - part**2)))
    if isinstance(curve, NonlinearCurve):
        return _studentised_to_first_order(curve, index, leverage)
    others = _fit_without(curve, index)
    if others is None:
        return None
    z = others.basis.to_z(curve.xs[index : index + 1])
    miss = float(curve.ys[index] - others.offset - others.rise(z)[0])
    if not others.s_residual:
        return math.inf
    scatter = math.hypot(others.root_leverage(z)[0], roots.max() / roots[index])
    return miss / others.s_residual / scatter


def _studentised_to_first_order(curve: NonlinearCurve, index: int, leverage: float) -> float | None:
    if not _others_fix_curve(curve, index, leverage):
        return None
    roots, keep = curve.weighting.roots, np.arange(curve.n) != index
    design, residuals = curve.design(curve.xs) * roots[:, None], curve.residuals * roots
    left = residuals - design @ np.linalg.lstsq(design[keep], residuals[keep])[0]
    if norm(left[keep]) <= LARGEST_NOISE * curve.residual_norm:
        return math.inf
    return float(left[index] / norm(left[keep]) * math.sqrt((1 - leverage) * (curve.dof - 1)))


def _others_fix_curve(curve: Curve | NonlinearCurve, index: int, leverage: float) -> bool:
    if isinstance(curve, NonlinearCurve):
        return 1 - leverage > LARGEST_NOISE
    return 1 - leverage > _SMALLEST_SHARE or _fit_without(curve, index) is not None


def _fit_without(curve: Curve, index: int) -> Curve | None:
    keep = np.arange(curve.n) != index
    xs, ys, weights = curve.xs[keep], curve.ys[keep], curve.weighting.relative[keep]
    try:
        if curve.basis.through_origin:
            return fit_curve(xs, ys, "origin", weights)
        return fit_curve(xs, ys, curve.basis.degree, weights)
    except OutOfRangeError:
        return None
