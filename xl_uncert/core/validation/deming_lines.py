"""The lines of Deming regression, plain and weighted, through all points and without each."""

import math

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.scatter import ARITHMETIC_NOISE, centre, norm

# The weights are iterated until the line moves by less than this share of every point's level.
_SETTLED = 1e-10
_MOST_ROUNDS = 200
_CELLS_AT_ONCE = 50_000


class Points:
    """x and y as u and v: centred, and of length 1, so that no square overflows or vanishes.

    A line is v = height + tilt·u, given as these two. It is not finite where there is none.
    """

    def __init__(self, xs: Floats, ys: Floats, variance_ratio: float) -> None:
        (self.x_mean, runs), (self.y_mean, rises) = centre(xs), centre(ys)
        self.x_unit, self.y_unit = norm(runs), norm(rises)
        self._u, self._v = runs / self.x_unit, rises / self.y_unit
        self._variance_ratio = variance_ratio
        # The standard deviation of the errors in u over that of those in v.
        self._ratio = math.sqrt(variance_ratio) * self.y_unit / self.x_unit

    def line(self) -> Floats:
        return np.array([0.0, _tilts(_sums(self._u, self._v), self._ratio)])

    def lines_without_each(self) -> Floats:
        """A row of heights and a row of tilts, from the sums with one point taken out."""
        u, v = self._u, self._v
        sums = _sums(u, v)[:, None] - u.size / (u.size - 1) * np.array([u * u, v * v, u * v])
        # Taking away a point that makes up most of a sum would leave mostly rounding.
        for index in np.flatnonzero(sums[:2].min(axis=0) < 0.25):
            sums[:, index] = _sums(np.delete(u, index), np.delete(v, index))
        tilts = _tilts(sums, self._ratio)
        with np.errstate(invalid="ignore"):
            return np.array([(tilts * u - v) / (u.size - 1), tilts])

    def weighted_line(self) -> Floats:
        """Linnet (1990), who starts from the plain line."""
        return self._reweighted(self.line(), np.ones((1, self._u.size)))[:, 0]

    def weighted_lines_without_each(self, whole: Floats) -> Floats:
        points = np.arange(self._u.size)
        batches = np.array_split(points, 1 + points.size**2 // _CELLS_AT_ONCE)
        return np.hstack([self._reweighted(whole, 1.0 * (b[:, None] != points)) for b in batches])

    @np.errstate(all="ignore")
    def _reweighted(self, start: Floats, counted: Floats) -> Floats:
        """One line for each row of `counted`, which has 1 for a point that takes part, or 0."""
        u, v, ratio = self._u, self._v, self._ratio
        heights, tilts = np.broadcast_to(start[:, None, None], (2, len(counted), 1))
        # The level x̂ + λ·ŷ of a point, over the mean level, is 1 + of_u·û + of_v·v̂.
        mean_level = self.x_mean + self._variance_ratio * self.y_mean
        of_u, of_v = self.x_unit / mean_level, self._variance_ratio * self.y_unit / mean_level
        observed = 1 + of_u * u + of_v * v
        ends = [observed.argmin(), observed.argmax()]
        for _ in range(_MOST_ROUNDS):
            pull = ratio * ratio * tilts
            shift = (of_u * pull - of_v) / (1 + pull * tilts)
            weights = counted / np.square(observed + shift * (v - heights - tilts * u))
            weights /= weights.sum(axis=1, keepdims=True)
            u_means, v_means = (weights @ u)[:, None], (weights @ v)[:, None]
            runs, rises = u - u_means, v - v_means
            pairs = ((runs, runs), (rises, rises), (runs, rises))
            sums = np.array([np.einsum("ij,ij,ij->i", weights, *pair) for pair in pairs])
            before = heights + tilts * u[ends]
            tilts = _tilts(sums, ratio)[:, None]
            heights = v_means - tilts * u_means
            moves = np.abs(heights + tilts * u[ends] - before)
            tolerance = _SETTLED * np.minimum(observed[ends] / of_v, 1) + ARITHMETIC_NOISE
            if not (moving := (moves > tolerance).any(axis=1)).any():
                break
        return np.where(moving, np.nan, [heights[:, 0], tilts[:, 0]])


def _sums(u: Floats, v: Floats) -> Floats:
    """Suu, Svv and Suv."""
    u, v = centre(u)[1], centre(v)[1]
    return np.array([u @ u, v @ v, u @ v])


def _tilts(sums: Floats, ratio: float) -> Floats:
    """Not finite where the line is vertical or has no direction."""
    suu, svv, suv = sums
    suv = np.where(np.abs(suv) <= ARITHMETIC_NOISE * np.sqrt(suu * svv), 0.0, suv)
    excess = ratio * svv - suu / ratio
    excess = np.where(np.abs(excess) <= ARITHMETIC_NOISE * ratio * svv, 0.0, excess)
    # One root in two forms, each used where it has no cancellation.
    total = np.abs(excess) + np.hypot(excess, 2 * suv)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(np.where(excess > 0, total / (2 * suv), 2 * suv / total) / ratio)
