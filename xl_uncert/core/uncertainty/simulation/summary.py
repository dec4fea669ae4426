"""From the trials to moments and coverage intervals (JCGM 101 7.6, 7.7).

An interval depends only on the two tails, so the other values are neither kept nor sorted.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.simulation.trials import MOST_FAILING, Trials, refuse_failures

_PIECE = 2**15
# A few trials, which do not count, show where the tails begin: with this many standard errors to
# spare. Tails wider than the last figure cost more to pick out than all the values do to keep.
_PILOT_TRIALS, _PILOT_MARGIN, _WIDEST_TAIL = 4096, 4, 0.15
# "A few" trials are one in this many, and ten at most.
_FEW, _MOST_FEW = 10_000, 10
# u is unstable if those few hold this share of the variance, which changes it by 8 %. In a short
# run, even a normal distribution gives them about the second figure over the number of trials.
_UNSTABLE_SHARE, _SHARE_BY_CHANCE = 0.15, 25
# The mean is unstable too if they move it by this fraction of the half-width of the central 95 %.
_UNSTABLE_SHIFT = 0.02


@dataclass(frozen=True)
class Summary:
    """`error_of_ends` is the larger standard error of `lower` and `upper`, due to chance.

    `failed` trials had no value. A moment is unstable where a few of the others set it.
    """

    mean: float
    sd: float
    lower: float
    upper: float
    shortest_lower: float
    shortest_upper: float
    error_of_ends: float
    failed: int
    sd_is_stable: bool
    mean_is_stable: bool


class _Sums(NamedTuple):
    size: int
    total: float
    squares: float


def summarise(
    trials: Trials,
    count: int,
    level: float,
    first_block: int = 0,
    most_failing: float = MOST_FAILING,
) -> Summary:
    is_long = count > 2 * trials.block_size
    if is_long and (quick := _streamed(trials, count, level, first_block, most_failing)):
        return quick
    values = trials.values(count, first_block)
    refuse_failures(count - values.size, count, most_failing)
    moments = _Moments(values[:_PILOT_TRIALS].copy())
    sums = [moments.sums(piece.copy()) for piece in _pieces(values)]
    return _summary(moments, sums, count, *tails(values, level))


def tails(values: Floats, level: float) -> tuple[Floats, Floats]:
    """The values that an interval at `level` can leave out on each side. Reorders `values`."""
    outside = _outside(values.size, level)
    values.partition(outside - 1)
    values[outside:].partition(values.size - 2 * outside)
    lowest, highest = values[:outside], values[-outside:]
    lowest.sort()
    highest.sort()
    return lowest, highest


def symmetric_interval(lowest: Floats, highest: Floats) -> tuple[float, float]:
    middle = (lowest.size - 1) // 2
    return float(lowest[middle]), float(highest[middle])


def _summary(
    moments: "_Moments", sums: Sequence[_Sums], count: int, lowest: Floats, highest: Floats
) -> Summary:
    """`lowest` and `highest` are the ends of all intervals that cover the level, in step."""
    candidates = []
    for low, high in zip(_pieces(lowest), _pieces(highest), strict=True):
        best = (high - low).argmin()
        candidates.append((float(low[best]), float(high[best])))
    shortest = min(candidates, key=lambda ends: ends[1] - ends[0])
    # The number of trials beyond an end scatters by about its root.
    middle = (lowest.size - 1) // 2
    reach = math.isqrt(middle)
    error = (
        max(float(tail[middle + reach] - tail[middle - reach]) for tail in (lowest, highest)) / 2
    )
    used = sum(each.size for each in sums)
    mean, sd = moments.mean_and_sd(sums, used)
    few = min(max(used // _FEW, 1), _MOST_FEW)
    strays = np.sort(np.abs(np.concatenate([lowest[:few], highest[-few:]]) - mean))[-few:]
    share = float(((strays / sd) ** 2).sum()) / (used - 1) if sd else 0.0
    sd_is_stable = not share > _UNSTABLE_SHARE + _SHARE_BY_CHANCE / used
    mean_is_stable = sd_is_stable or strays.sum() / used <= _UNSTABLE_SHIFT * moments.half_width
    ends = (*symmetric_interval(lowest, highest), *shortest)
    return Summary(mean, sd, *ends, error, count - used, sd_is_stable, bool(mean_is_stable))


def _outside(count: int, level: float) -> int:
    return count - int(level * count + 0.5)


def _pieces(values: Floats) -> Iterator[Floats]:
    return (values[start : start + _PIECE] for start in range(0, values.size, _PIECE))


def _streamed(
    trials: Trials, count: int, level: float, first_block: int, most_failing: float
) -> Summary | None:
    """None where the pilot has misjudged the tails, as when many trials have the same value."""
    share = 1 - level + _PILOT_MARGIN * math.sqrt((1 - level + 1 / _PILOT_TRIALS) / _PILOT_TRIALS)
    if share > _WIDEST_TAIL:
        return None
    pilot = np.sort(trials.values(_PILOT_TRIALS, first_block))
    if pilot.size < _PILOT_TRIALS / 2:
        return None
    moments, rank = _Moments(pilot), math.ceil(share * _PILOT_TRIALS)
    below, above = pilot[rank], pilot[-rank - 1]
    if below == pilot[rank // 2] or above == pilot[-rank // 2 - 1]:
        return None

    def take(_: int, block: Floats) -> tuple[Floats, _Sums]:
        return block.compress((block < below) | (block > above)), moments.sums(block)

    kept, sums = zip(*trials.digest(count, take, first_block), strict=True)
    used = sum(each.size for each in sums)
    refuse_failures(count - used, count, most_failing)
    extremes, outside = np.concatenate(kept), _outside(used, level)
    extremes.sort()
    if extremes.size < 2 * outside or extremes[outside - 1] > below or extremes[-outside] < above:
        return None
    return _summary(moments, sums, count, extremes[:outside], extremes[-outside:])


class _Moments:
    """Sums are taken about the middle of a sample, so that a large mean costs no digits."""

    def __init__(self, sample: Floats) -> None:
        self._sample = sample
        self._centre = float(sample[0] + (sample - sample[0]).mean())
        # Only deviations whose squares would leave the range of floats need scaling.
        spread = float(np.ptp(sample))
        self._unit = 1.0 if not spread or 1e-100 < spread < 1e100 else spread

    @property
    def half_width(self) -> float:
        """Of the sample's central 95 %: a scale that stray trials do not touch."""
        return float(np.ptp(np.quantile(self._sample, [0.025, 0.975]))) / 2

    def sums(self, values: Floats) -> _Sums:
        """Overwrites `values`."""
        values -= self._centre
        if self._unit != 1:
            values /= self._unit
        # Not a dot product, whose last digits depend on the number of cores.
        total, squares = np.einsum("i->", values), np.einsum("i,i", values, values)
        return _Sums(values.size, float(total), float(squares))

    def mean_and_sd(self, sums: Sequence[_Sums], count: int) -> tuple[float, float]:
        _, total, squares = map(sum, zip(*sums, strict=True))
        variance = max(squares - total * total / count, 0) / (count - 1)
        return self._centre + self._unit * total / count, self._unit * math.sqrt(variance)
