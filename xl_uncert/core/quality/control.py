"""Control charts of single values: their limits, and the run rules."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_uncert.core.arrays import Floats, as_floats, as_readings
from xl_uncert.core.checks import check_finite, check_positive
from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import centre, standard_deviation
from xl_uncert.core.tolerance import allowance

LIMIT_METHODS = ("sd", "mr")
# The rules of each set, by Nelson's numbers.
RULE_SETS = {"basic": (1, 5), "western": (1, 2, 5, 6), "nelson": (1, 2, 3, 4, 5, 6, 7, 8)}
# The control chart constants for ranges of two values.
_D2, _D4 = 1.128, 3.267

Flags = NDArray[np.bool_]


@dataclass(frozen=True, repr=False)
class ControlLimits(ShortRepr):
    """The limits are None where the values show no scatter."""

    n: int
    center: float
    sd: float
    warning_lower: float | None
    warning_upper: float | None
    action_lower: float | None
    action_upper: float | None
    mr_mean: float
    mr_upper: float | None


def control_limits(values: ArrayLike, method: str = "sd") -> ControlLimits:
    """The central line of a control chart, with limits at 2 and 3 standard deviations.

    Parameters
    ----------
    values
        The control results of the baseline, in the order of time.
    method
        "sd" takes their standard deviation (Nordtest TR 569), and "mr" the mean moving range
        over 1.128.

    Returns
    -------
    ControlLimits
        The warning and action limits, and the upper limit of the moving range.

    Examples
    --------
    >>> limits = control_limits([9, 10, 11])
    >>> limits.center, limits.warning_upper, limits.action_lower
    (10.0, 12.0, 7.0)
    """
    if method not in LIMIT_METHODS:
        raise WrongKindError(f'method is "{method}", but must be sd or mr.')
    results = as_readings(values, "values", at_least=2)
    center, sd = centre(results)[0], standard_deviation(results)
    if not sd:
        return ControlLimits(results.size, center, 0.0, None, None, None, None, 0.0, None)
    moving_range = float(np.abs(np.diff(results)).mean())
    if method == "mr":
        sd = moving_range / _D2
    return ControlLimits(
        n=results.size,
        center=center,
        sd=sd,
        warning_lower=center - 2 * sd,
        warning_upper=center + 2 * sd,
        action_lower=center - 3 * sd,
        action_upper=center + 3 * sd,
        mr_mean=moving_range,
        mr_upper=_D4 * moving_range,
    )


def control_rules(
    values: ArrayLike, center: float, sd: float, rules: str = "basic"
) -> NDArray[np.int_]:
    """Which run rule each point of a control chart completes.

    Parameters
    ----------
    values
        The control results, in the order of time.
    center, sd
        The chart's central line and standard deviation.
    rules
        "basic" (Nelson's rules 1 and 5), "western" (1, 5, 6, and 2 with eight points) or
        "nelson" (all eight).

    Returns
    -------
    numpy.ndarray
        For each point, the lowest number of a rule that it completes, or 0.

    Examples
    --------
    >>> control_rules([10.4, 12.3, 10.2, 12.1, 6.5], center=10, sd=1).tolist()
    [0, 0, 0, 5, 1]
    """
    if rules not in RULE_SETS:
        raise WrongKindError(f'rules is "{rules}", but must be one of: {", ".join(RULE_SETS)}.')
    results = as_floats(values, "values")
    deviations = results - check_finite(center, "center")
    slack = allowance(np.maximum(np.abs(results), abs(center)), check_positive(sd, "sd"))
    # Each is +1 above, −1 below, and 0 on or within the line.
    side, past_1, past_2, past_3 = (_signs(deviations, times * sd + slack) for times in range(4))
    step = _signs(np.diff(results, prepend=results[:1]), slack)
    alternating = step * (-1) ** np.arange(results.size)
    completed = {
        1: past_3 != 0,
        2: _same_sign(side, *[8 if rules == "western" else 9] * 2),
        3: _same_sign(step, 5, 5),
        4: _same_sign(alternating, 13, 13),
        5: _same_sign(past_2, 2, 3),
        6: _same_sign(past_1, 4, 5),
        7: _count_in_last(15, past_1 == 0) == 15,
        8: (_count_in_last(8, past_1 != 0) == 8) & ~_same_sign(past_1, 8, 8),
    }
    numbers = RULE_SETS[rules]
    return np.select([completed[number] for number in numbers], numbers, 0)


def _signs(values: Floats, threshold: Floats) -> Floats:
    return np.asarray(np.sign(values) * (np.abs(values) > threshold))


def _same_sign(signs: Floats, needed: int, window: int) -> Flags:
    """Where a point, and enough of those just before it, have the same sign."""
    above, below = (
        flags & (_count_in_last(window, flags) >= needed) for flags in (signs > 0, signs < 0)
    )
    return above | below


def _count_in_last(window: int, flags: Flags) -> NDArray[np.int_]:
    counts = np.cumsum(flags, dtype=np.int_)
    counts[window:] = counts[window:] - counts[:-window]
    return counts
