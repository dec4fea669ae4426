"""The slopes between all pairs of points, as Passing and Bablok's rule counts them."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from xl_uncert.core.arrays import Floats
from xl_uncert.core.scatter import storage_noise

_RESAMPLES = 2_000
_SEED = 1983
_PAIRS_AT_ONCE = 128


def direction_of(xs: Floats, ys: Floats) -> int:
    """−1 where the data fall, by Kendall's τ, and otherwise 1."""
    kendall = sum(
        np.sign(run) @ np.sign(rise)
        for (run, _), (rise, _) in zip(_steps(xs), _steps(ys), strict=True)
    )
    return -1 if kendall < 0 else 1


def ranked_slopes(xs: Floats, ys: Floats) -> Floats:
    """The slopes that the rule keeps, ascending."""
    slopes, count = np.empty(xs.size * (xs.size - 1) // 2), 0
    for _, found in _slopes_from_each(xs, ys):
        slopes[count : count + found.size] = found
        count += found.size
    slopes[:count].sort()
    return slopes[:count]


def resampled_lines(xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
    """The intercept and slope of each bootstrap resample; NaN where it fixes no slope.

    A resample has the same slopes as the data, each as often as the product of how often its two
    points were drawn. So the slopes are sorted once, and only counted for each resample.
    """
    # Sorted, so that the order of the rows does not change what is drawn.
    order = np.lexsort((ys, xs))
    xs, ys, n = xs[order], ys[order], xs.size
    # The raw stream, since numpy may change how `Generator` turns it into whole numbers.
    drawn = (np.random.PCG64(_SEED).random_raw((_RESAMPLES, n)) % np.uint64(n)).astype(np.intp)
    slopes = _resampled_slopes(xs, ys, drawn)
    return np.median(ys[drawn] - slopes[:, None] * xs[drawn], axis=1), slopes


def _resampled_slopes(xs: Floats, ys: Floats, drawn: NDArray[np.intp]) -> Floats:
    n, resamples = xs.size, np.arange(len(drawn))
    # One row a point and one column a resample. A last row of zeros pads the blocks of pairs.
    counts = np.zeros((n + 1, len(drawn)), dtype=np.float32)
    np.add.at(counts, (drawn, resamples[:, None]), 1)
    partners, found = zip(*_slopes_from_each(xs, ys), strict=True)
    firsts = np.repeat(np.arange(n - 1), [each.size for each in partners])
    slopes = np.concatenate(found)
    order = np.argsort(slopes)
    slopes, pairs = slopes[order], np.array([firsts, np.concatenate(partners)])[:, order]

    # The slopes below −1 only shift the rank, so they get blocks of their own.
    low, rest = (_blocks(part, n) for part in np.split(pairs, [np.searchsorted(slopes, -1)], 1))
    shift, totals = _totals(counts, low).sum(axis=0), _totals(counts, rest)
    passed = totals.cumsum(axis=0)
    count = shift + passed[-1]
    kept = np.append(slopes[slopes >= -1], np.full(_PAIRS_AT_ONCE, np.nan))

    def slope_at(rank: Floats) -> Floats:
        """Moved up by the shift, this is the rank among the slopes from −1 upwards."""
        block = (passed >= rank).argmax(axis=0)
        first, second = rest[block].transpose(1, 2, 0)
        inside = (counts[first, resamples] * counts[second, resamples]).cumsum(axis=0)
        place = (inside >= rank - (passed - totals)[block, resamples]).argmax(axis=0)
        return np.where(
            (rank >= 1) & (rank <= passed[-1]), kept[block * _PAIRS_AT_ONCE + place], np.nan
        )

    middle = (slope_at((count + 1) // 2) + slope_at(count // 2 + 1)) / 2
    return np.where(np.isfinite(middle), middle, np.nan)


def _blocks(pairs: NDArray[np.intp], padding: int) -> NDArray[np.intp]:
    """Blocks of two rows: the first and the second point of so many pairs."""
    missing = _PAIRS_AT_ONCE - pairs.shape[1] % _PAIRS_AT_ONCE
    padded = np.pad(pairs, ((0, 0), (0, missing)), constant_values=padding)
    return padded.reshape(2, -1, _PAIRS_AT_ONCE).swapaxes(0, 1)


def _totals(counts: NDArray[np.float32], blocks: NDArray[np.intp]) -> Floats:
    """How many slopes of each block each resample has."""
    sums = [np.einsum("ij,ij->j", counts[first], counts[second]) for first, second in blocks]
    return np.array(sums, dtype=np.float64)


def _slopes_from_each(xs: Floats, ys: Floats) -> Iterator[tuple[NDArray[np.intp], Floats]]:
    """For each point, the later points with which it makes a slope that counts, and those slopes.

    Equal x give +∞ in either order: −∞ would add one to the shift, and so select the same slope.
    """
    for index, ((run, x_blur), (rise, y_blur)) in enumerate(
        zip(_steps(xs), _steps(ys), strict=True)
    ):
        # A slope of −1 is left out, as is a pair of identical points.
        blur = np.where(run, x_blur, 0) + np.where(rise, y_blur, 0)
        kept = np.flatnonzero(np.abs(run + rise) > np.where(run * np.sign(rise) < 0, blur, 0))
        slopes = np.full(kept.size, np.inf)
        np.divide(rise[kept], run[kept], out=slopes, where=run[kept] != 0)
        yield kept + index + 1, slopes


def _steps(values: Floats) -> Iterator[tuple[Floats, Floats]]:
    """From each value to all later ones: the step, and how much of it may be rounding."""
    noise = storage_noise(values)
    for index in range(values.size - 1):
        step, blur = values[index + 1 :] - values[index], noise[index + 1 :] + noise[index]
        yield np.where(np.abs(step) <= blur, 0.0, step), blur
