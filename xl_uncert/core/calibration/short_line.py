"""The prediction interval of a short, ordinary, unweighted line, in plain floats.

A sheet may hold thousands of these, and for a few points numpy's overhead is ten times the
arithmetic. Whatever is not ordinary is left to `fit_curve`, which also says why it is refused.
"""

import math

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.fitted import Interval
from xl_uncert.core.distributions import t_two_sided

_MOST_POINTS = 100
# A spread below this share of the values needs the care that the full fit takes over rounding.
_LEAST_SPREAD = 1e-6


def short_line_interval(
    x: Floats, known_xs: Floats, known_ys: Floats, level: float, replicates: int
) -> Interval | None:
    """What `fit_curve(known_xs, known_ys).prediction_interval` gives, or None to ask it instead."""
    n = known_xs.size
    if not 3 <= n <= _MOST_POINTS or replicates < 1:
        return None
    xs, ys = known_xs.tolist(), known_ys.tolist()
    x_mean, y_mean = sum(xs) / n, sum(ys) / n
    runs, rises = [value - x_mean for value in xs], [value - y_mean for value in ys]
    x_norm = math.hypot(*runs)
    if not _LEAST_SPREAD * abs(x_mean) < x_norm < math.inf:
        return None
    pairs = list(zip(runs, rises, strict=True))
    slope = sum([run / x_norm * rise for run, rise in pairs]) / x_norm
    s = math.hypot(*[rise - slope * run for run, rise in pairs]) / math.sqrt(n - 2)
    if not _LEAST_SPREAD * (abs(y_mean) + abs(slope) * (abs(x_mean) + x_norm)) < s < math.inf:
        return None
    distance = x - x_mean
    fitted = y_mean + slope * distance
    half_width = np.hypot(distance / x_norm, math.sqrt(1 / replicates + 1 / n))
    half_width *= t_two_sided(level, n - 2) * s
    return Interval(fitted - half_width, fitted + half_width)
