"""The standards read back through their own curve, as a measure of how well it serves."""

import math
from dataclasses import dataclass

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.fitted import FittedCurve
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import norm


@dataclass(frozen=True, eq=False, repr=False)
class ReadBack(ShortRepr):
    """One entry a standard, which is NaN where it is undefined. So is an `rse` of None."""

    x: Floats
    relative_errors: Floats
    rse: float | None


def read_back_standards(curve: FittedCurve) -> ReadBack:
    """Each standard's response read as a sample's, and the relative standard error (EPA 8000).

    Parameters
    ----------
    curve : FittedCurve
        The result of `fit_curve`.

    Returns
    -------
    ReadBack
        The `x` read back, the `relative_errors` e = (read back − x)/x, and `rse`, which is
        √(Σe²/(m − p)) over the m standards whose x is not 0, for a curve of p parameters.

    Examples
    --------
    >>> from xl_uncert.core.calibration import fit_curve
    >>> read_back_standards(fit_curve([1, 2, 3], [1, 3, 2])).relative_errors.round(3).tolist()
    [-1.0, 1.0, -0.333]
    """
    curve.require_slope()
    found, counted = curve.x_at(curve.ys), curve.xs != 0
    errors = np.divide(found - curve.xs, curve.xs, out=np.full(curve.n, np.nan), where=counted)
    dof = np.count_nonzero(counted) - curve.terms
    defined = dof > 0 and not np.isnan(errors[counted]).any()
    return ReadBack(found, errors, norm(errors[counted]) / math.sqrt(dof) if defined else None)
