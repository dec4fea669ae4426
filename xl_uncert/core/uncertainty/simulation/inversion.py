"""Draws by inversion: 32 random bits are a probability, and the draw is its quantile.

Only the bits come from numpy, which keeps its bit streams the same in every release but not its
distributions. So a saved seed keeps its result. It is also faster.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from xl_uncert.core.arrays import Floats

Bits = NDArray[np.uint32]

STEPS = 2**32
_CELLS = 2**13
_SHIFT = 19
# Quantiles bend too much at the ends for straight pieces, so there they are calculated one by one.
_EXACT_CELLS = 16


def random_bits(stream: np.random.BitGenerator, count: int) -> Bits:
    return np.asarray(stream.random_raw((count + 1) // 2)).view(np.uint32)[:count]


class QuantileTable:
    """A distribution's quantiles in straight pieces, true to 2·10⁻⁶ in probability."""

    def __init__(self, quantile: Callable[[Floats, Floats], Floats]) -> None:
        """`quantile` takes the probabilities of tails, and their sides as a sign."""
        self._quantile = quantile
        starts = np.arange(0, STEPS + 1, 1 << _SHIFT, dtype=np.float64)
        knots = np.full(_CELLS + 1, np.nan)
        knots[_EXACT_CELLS:-_EXACT_CELLS] = self._exact(starts[_EXACT_CELLS:-_EXACT_CELLS])
        self._slopes = np.diff(knots) / (1 << _SHIFT)
        self._intercepts = knots[:-1] - self._slopes * starts[:-1]

    def look_up(self, bits: Bits, out: Floats, spare: Floats | None = None) -> None:
        """`spare` is two rows as long as `out`, to work in."""
        rises, steps = np.empty((2, out.size)) if spare is None else spare
        # `out` holds each cell's number until its intercept replaces it, to stay within the cache.
        cells = np.right_shift(bits, _SHIFT, out=out.view(np.int64))
        # Of numpy's ways to treat an index out of range, which cannot occur, this is the quickest.
        self._slopes.take(cells, out=rises, mode="wrap")
        # Converting first takes half as long as multiplying unlike types.
        steps[:] = bits
        rises *= steps
        self._intercepts.take(cells, out=out, mode="wrap")
        out += rises
        ends = np.isnan(out).nonzero()
        out[ends] = self._exact(bits[ends])

    def _exact(self, steps: Floats | Bits) -> Floats:
        above_half = (steps + (0.5 - STEPS / 2)) / STEPS
        return self._quantile(0.5 - np.abs(above_half), above_half)
