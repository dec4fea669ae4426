"""Starting values from a grid of trial curves, whose linear parameters are solved exactly."""

import numpy as np
from numpy.typing import NDArray

from xl_uncert.core.arrays import Floats

_MOST_LEVELS = 128
_MOST_STARTS = 4


def levels_of(xs: Floats, ys: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
    """The data as a few weighted means in ascending x: x, y, and shares that add up to 1."""
    levels, members = np.unique(xs, return_inverse=True)
    if levels.size > _MOST_LEVELS:
        members = members * _MOST_LEVELS // levels.size
        levels = np.bincount(members, xs) / np.bincount(members)
    totals = np.bincount(members, weights)
    return levels, np.bincount(members, weights * ys) / totals, totals / totals.sum()


def best_dips(misfit: Floats) -> NDArray[np.intp]:
    """The flat indices of the lowest few points of a grid that have no lower neighbour."""
    misfit = np.where(np.isfinite(misfit), misfit, np.inf)
    lowest_near = misfit
    for axis in range(misfit.ndim):
        along = lowest_near.swapaxes(0, axis)
        widened = along.copy()
        np.minimum(widened[1:], along[:-1], out=widened[1:])
        np.minimum(widened[:-1], along[1:], out=widened[:-1])
        lowest_near = widened.swapaxes(0, axis)
    dips = np.flatnonzero((misfit <= lowest_near) & np.isfinite(misfit))
    return dips[np.argsort(misfit.ravel()[dips], kind="stable")[:_MOST_STARTS]]
