"""The stretches on which a curve only rises or only falls, and solving it for x on one of them."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.polynomial import polynomial

from xl_uncert.core.arrays import Floats
from xl_uncert.core.bisection import find_roots
from xl_uncert.core.scatter import ARITHMETIC_NOISE, EPSILON, LARGEST_NOISE

Branch = tuple[float, float]
Function = Callable[[Floats], Floats]

# How far a curve is followed, in units of the calibrated range.
_FARTHEST = 2.0**20
# More responses than this start from a table, and take Newton's steps.
_TABLE_SIZE = 256
_NEWTON_STEPS = 4
_SCAN_POINTS = 512


def polynomial_branches(coefficients: Floats, calibrated: Branch) -> list[Branch]:
    """The stretches between the turning points of a polynomial in scaled x."""
    gradient = polynomial.polyder(coefficients)
    roots = polynomial.polyroots(polynomial.polytrim(gradient, EPSILON * np.abs(gradient).max()))
    turns = sorted(
        {root.real for root in roots.tolist() if not root.imag and abs(root) < _FARTHEST}
    )
    return _reaching(list(pairwise([-_FARTHEST, *turns, _FARTHEST])), calibrated, LARGEST_NOISE)


def scanned_branches(height: Function, gradient: Function, xs: Floats) -> list[Branch]:
    """The stretches of any curve, which end where it turns, levels off, has a pole or no value."""
    lowest, highest = float(xs.min()), float(xs.max())
    span = highest - lowest or abs(highest) or 1.0
    points = _scan_points(xs, span)
    heights, signs = height(points), np.sign(gradient(points))
    usable = np.isfinite(heights) & (np.abs(signs) == 1)

    def carries_on(start: Floats, x: Floats) -> Floats:
        """1 where x lies on the same branch as `start`, as far as these two points can tell."""
        here, sign = height(start), np.sign(gradient(start))
        there = height(x.ravel()).reshape(x.shape)
        same_way = np.sign(gradient(x.ravel())).reshape(x.shape) == sign
        onwards = (there - here) * sign * np.sign(x - start) >= -LARGEST_NOISE * np.abs(here)
        return np.asarray(same_way & onwards, dtype=np.float64)

    joined = usable[:-1] & usable[1:] & (carries_on(points[:-1], points[1:]) > 0)
    firsts = np.flatnonzero(usable & np.append(True, ~joined))
    lasts = np.flatnonzero(usable & np.append(~joined, True))
    before, after = (
        points[np.maximum(firsts - 1, 0)],
        points[np.minimum(lasts + 1, points.size - 1)],
    )
    near = (after > lowest) & (before < highest)
    inner = np.concatenate([points[firsts[near]], points[lasts[near]]])
    outer = np.concatenate([before[near], after[near]])
    ends = find_roots(lambda x: carries_on(inner, x) - 0.5, outer, inner)
    # An end at a scanned point, such as x = 0 under a root, is that very point.
    ends = np.where(
        (np.abs(ends - outer) <= EPSILON * span) & np.isfinite(height(outer)), outer, ends
    )
    stretches = [(start, end) for start, end in ends.reshape(2, -1).T.tolist()]
    if lowest == highest:
        return [(start, end) for start, end in stretches if start <= lowest <= end]
    return _reaching(stretches, (lowest, highest), LARGEST_NOISE * span)


def solve_on_branch(height: Function, gradient: Function, wanted: Floats, branch: Branch) -> Floats:
    """The x on this branch at which the curve has each height; NaN where there is none."""
    ends = np.array(branch)
    heights = height(ends)
    found = np.full(wanted.size, np.nan)
    for end, reached in zip(ends, heights, strict=True):
        found[wanted == reached] = end
    unsolved = (heights.min() < wanted) & (wanted < heights.max())
    if np.count_nonzero(unsolved) > _TABLE_SIZE:
        found[unsolved] = _newton(height, gradient, wanted[unsolved], branch)
        unsolved &= np.isnan(found)
    bottom, top = ends[np.argsort(heights)]
    rest = wanted[unsolved]
    found[unsolved] = find_roots(
        lambda x: height(x.ravel()).reshape(x.shape) - rest,
        np.full(rest.size, bottom),
        np.full(rest.size, top),
    )
    return found


def _newton(height: Function, gradient: Function, wanted: Floats, branch: Branch) -> Floats:
    """NaN where the steps do not settle. Bisection would take too long for Monte Carlo."""
    table = np.linspace(wanted.min(), wanted.max(), _TABLE_SIZE)
    x = np.interp(wanted, table, solve_on_branch(height, gradient, table, branch))
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            step = (height(x) - wanted) / gradient(x)
            x -= step
    settled = np.abs(step) <= LARGEST_NOISE * np.abs(x) + ARITHMETIC_NOISE * np.nanmedian(np.abs(x))
    return np.where(settled & (branch[0] <= x) & (x <= branch[1]), x, np.nan)


def _scan_points(xs: Floats, span: float) -> Floats:
    """Evenly through the standards and between neighbours, then in growing steps outwards."""
    levels = np.unique(xs)
    places = np.linspace(0, levels.size - 1, _SCAN_POINTS)
    outwards = span * np.geomspace(1 / _SCAN_POINTS, _FARTHEST, _SCAN_POINTS)
    parts = (
        np.linspace(levels[0], levels[-1], _SCAN_POINTS),
        np.interp(places, np.arange(levels.size), levels),
        levels[0] - outwards,
        levels[-1] + outwards,
    )
    return np.unique(np.concatenate(parts))


def _reaching(stretches: list[Branch], calibrated: Branch, noise: float) -> list[Branch]:
    # A turn right at an end standard is on neither side of it, whichever way it was rounded.
    lowest, highest = calibrated
    return [(a, b) for a, b in stretches if min(b, highest) - max(a, lowest) > noise]
