"""Whether a calibration is a straight line."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_uncert.core.calibration.curve import Curve
from xl_uncert.core.calibration.fitting import fit_curve
from xl_uncert.core.checks import as_pairs
from xl_uncert.core.distributions import check_level, f_upper_tail
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import norm, split_at_changes, standard_deviation


@dataclass(frozen=True, repr=False)
class Linearity(ShortRepr):
    """Two tests of a straight line. A test or verdict that the data do not allow is None."""

    mandel_f: float | None
    mandel_p: float | None
    lack_of_fit_f: float | None
    lack_of_fit_p: float | None
    linear: bool | None


def check_linearity(known_xs: ArrayLike, known_ys: ArrayLike, level: float = 0.95) -> Linearity:
    """Mandel's test against a parabola (ISO 8466-1), and lack of fit against the replicates.

    The data are `linear` unless one of the two tests finds otherwise. Replicates that agree in
    every digit give no scatter to judge the misfit by, and Mandel's test alone cannot see an S, so
    then there is no verdict unless his test rejects the line.

    Parameters
    ----------
    known_xs, known_ys : array_like
        Four or more points, at three or more levels.
    level : float
        The level of each test. ISO 8466-1 uses 0.99.

    Returns
    -------
    Linearity
        F and p of each test, and the verdict `linear`.

    Examples
    --------
    >>> check_linearity([1, 2, 3, 4, 5, 6], [1.0, 1.9, 2.7, 3.3, 3.8, 4.1]).linear
    False
    """
    alpha = 1 - check_level(level)
    ys, xs = as_pairs(4, known_ys=known_ys, known_xs=known_xs)
    line, parabola = fit_curve(xs, ys), fit_curve(xs, ys, "quadratic")
    if not line.residual_norm:
        return Linearity(None, None, None, None, linear=True)
    mandel_f = mandel_p = None
    if parabola.s_residual:
        # The drop in the sum of squares, without subtracting one sum from the other.
        mandel_f = (norm(line.residuals - parabola.residuals) / parabola.s_residual) ** 2
        mandel_p = f_upper_tail(mandel_f, 1, parabola.dof)
    starts = np.append(0, split_at_changes(np.sort(xs)))
    lack_f, lack_p = _lack_of_fit(line, starts)
    linear: bool | None = mandel_p is not None and mandel_p >= alpha
    if linear and starts.size < line.n:
        linear = None if lack_p is None else lack_p >= alpha
    return Linearity(mandel_f, mandel_p, lack_f, lack_p, linear)


def _lack_of_fit(line: Curve, starts: NDArray[np.intp]) -> tuple[float, float] | tuple[None, None]:
    """`starts` has the place of each level's first point, in ascending x."""
    order = np.argsort(line.xs)
    counts = np.diff(starts, append=line.n)
    ys = line.ys[order]
    spreads = [
        standard_deviation(ys[start : start + count]) * math.sqrt(count - 1)
        for start, count in zip(starts[counts > 1], counts[counts > 1], strict=True)
    ]
    if not any(spreads):
        return None, None
    dof_lack, dof_pure = starts.size - 2, line.n - starts.size
    lack = norm(np.add.reduceat(line.residuals[order], starts) / np.sqrt(counts))
    f = (lack / math.hypot(*spreads)) ** 2 * dof_pure / dof_lack
    return f, f_upper_tail(f, dof_lack, dof_pure)
