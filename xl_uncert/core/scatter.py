"""Means and spreads that keep their digits, and telling scatter from the computer's rounding.

Every threshold here is relative to the data, so no result depends on their unit.
"""

import math
import sys

import numpy as np
from numpy.typing import NDArray

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import OutOfRangeError

EPSILON = sys.float_info.epsilon
# What a chain of arithmetic, or an export at 15 digits, may add, as a share of the data's spread.
ARITHMETIC_NOISE = 256 * EPSILON
# Scatter above this share of the values is real, whatever their last bits look like.
LARGEST_NOISE = 2.0**-30
_COUNTER_DIGITS = 24
# Up to this many values, plain floats are faster than numpy.
_FEW = 100


def norm(values: Floats) -> float:
    """The root of the sum of squares, also where the squares would overflow or vanish."""
    if values.size <= _FEW:
        return math.hypot(*values.tolist())
    largest = abs(float(max(values.max(), -values.min())))
    if not 0 < largest < math.inf:
        return largest
    scaled = values / largest
    return largest * math.sqrt(np.square(scaled, out=scaled).sum())


def centre(values: Floats) -> tuple[float, Floats]:
    """The mean, and the deviations from it, corrected for the rounding of the mean itself."""
    rough = values.sum() / values.size
    deviations = values - rough
    correction = deviations.sum() / values.size
    return float(rough + correction), deviations - correction


def weighted_mean(values: Floats, weights: Floats) -> float:
    return float((values * weights).sum() / weights.sum())


def storage_noise(values: Floats) -> Floats:
    """How far binary storage may have moved each value: 0.1 is rounded, but 10⁹ + 1 is exact."""
    rounding = EPSILON * np.abs(values)
    return np.where(_last_bit(values) > 256 * rounding, 0.0, rounding)


def reading_noise(values: Floats) -> Floats:
    """Like `storage_noise`, for values that a sheet may have found by subtraction.

    100.1 − 100 and 200.1 − 200 differ in the 13th digit. They keep the last bit of the large
    numbers, which shows how much of them is rounding.
    """
    noise, last_bit = storage_noise(values), _last_bit(values)
    calculated = (last_bit < LARGEST_NOISE * np.abs(values)) & ~_is_recorded(values, last_bit)
    if not calculated.any():
        return noise
    # Held near the median, since any one value may end in zero bits by chance.
    typical = np.sort(last_bit[calculated])[(np.count_nonzero(calculated) - 1) // 2]
    return np.maximum(noise, np.clip(last_bit, typical, 16 * typical))


def standard_deviation(values: Floats, noise: Floats | None = None) -> float:
    """The sample standard deviation, which is exactly 0 where the values differ only by `noise`.

    >>> standard_deviation(np.array([0.3, 0.1 + 0.2, 100.3 - 100, 200.3 - 200, 50.3 - 50]))
    0.0
    """
    mean, deviations = centre(values)
    scatter = norm(deviations)
    # NaN would fail every comparison, and so pass a test for a bias or an outlier.
    if not math.isfinite(scatter):
        raise OutOfRangeError("The values are too large to calculate with.")
    if noise is None:
        if scatter > LARGEST_NOISE * abs(mean) * math.sqrt(values.size):
            return scatter / math.sqrt(values.size - 1)
        noise = reading_noise(values)
    return 0.0 if scatter <= norm(noise) else scatter / math.sqrt(values.size - 1)


def split_at_changes(ascending: Floats) -> NDArray[np.intp]:
    """The indices at which sorted values move on to a new one; 0.3 and 0.1 + 0.2 are one value."""
    steps = np.diff(ascending)
    changed = steps > 0
    if (steps <= LARGEST_NOISE * np.abs(ascending[1:]))[changed].any():
        noise = reading_noise(ascending)
        changed = steps > noise[1:] + noise[:-1]
    return np.flatnonzero(changed) + 1


def _is_recorded(values: Floats, last_bit: Floats) -> NDArray[np.bool_]:
    """Whether a value is a decimal of up to 15 digits, or a counter's, such as 10⁹ + 1/1024."""
    size = np.abs(values)
    # Powers of ten are exact up to 10²², so below 10⁻⁸ fewer digits are recognised.
    decade = np.floor(np.log10(np.clip(size, 1e-8, 1e14)))
    unit = 10.0 ** (14 - decade)
    # Written out in full, a binary fraction has one decimal for each binary place.
    full_digits = decade + 1 - np.frexp(last_bit)[1]
    return np.asarray((np.rint(size * unit) / unit == size) | (full_digits < _COUNTER_DIGITS))


def _last_bit(values: Floats) -> Floats:
    """The worth of the lowest binary digit that is set."""
    fraction, exponent = np.frexp(values)
    digits = np.ldexp(fraction, 53).astype(np.int64)
    return np.asarray(np.ldexp((digits & -digits).astype(np.float64), exponent - 53))
