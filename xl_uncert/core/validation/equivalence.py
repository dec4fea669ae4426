"""Whether two sets of results agree within a stated margin."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import as_readings
from xl_uncert.core.checks import check_positive
from xl_uncert.core.distributions import check_level, t_one_sided, t_upper_tail
from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.pairs import as_pairs_with
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import centre, standard_deviation
from xl_uncert.core.validation.scale import differences_of

DESIGNS = ("paired", "welch", "pooled")


@dataclass(frozen=True, repr=False)
class EquivalenceTest(ShortRepr):
    """`difference` is first − second. What needs scatter is None where there is none."""

    difference: float
    se: float | None
    dof: float | None
    lower: float | None = None
    upper: float | None = None
    p: float | None = None
    equivalent: bool | None = None


def equivalence_test(
    first: ArrayLike, second: ArrayLike, margin: float, level: float = 0.95, design: str = "paired"
) -> EquivalenceTest:
    """Two one-sided t tests (TOST) of the mean difference against ±margin.

    Parameters
    ----------
    first, second : array_like
        The two sets of results. In a paired design, `second` may be one reference value.
    margin : float
        The largest difference that does not matter, in the unit of the results.
    level : float
        The level of each test, so that 0.95 gives the 90 % interval.
    design : {"paired", "welch", "pooled"}
        The same samples twice, or independent sets with unequal or equal variances.

    Returns
    -------
    EquivalenceTest
        The difference with its limits, the larger p-value, and the verdict `equivalent`.

    Examples
    --------
    >>> result = equivalence_test([10.1, 9.9, 10.2, 10.0], 10, margin=0.3)
    >>> round(result.upper, 3), result.equivalent
    (0.202, True)
    """
    check_level(level)
    check_positive(margin, "margin")
    if design not in DESIGNS:
        raise WrongKindError(f'design is "{design}", but must be paired, welch or pooled.')
    difference, se, dof = (
        _paired(first, second) if design == "paired" else _independent(first, second, design)
    )
    if not se or dof is None:
        return EquivalenceTest(difference, None, dof)
    reach = t_one_sided(level, dof) * se
    p = t_upper_tail((margin - abs(difference)) / se, dof)
    return EquivalenceTest(
        difference, se, dof, difference - reach, difference + reach, p, p < 1 - level
    )


def _paired(first: ArrayLike, second: ArrayLike) -> tuple[float, float, float | None]:
    firsts, seconds = as_pairs_with(0, {"first": first}, second=second)
    n = as_readings(firsts, "first", at_least=2).size
    differences, noise = differences_of(firsts, np.broadcast_to(seconds, n))
    return centre(differences)[0], standard_deviation(differences, noise) / math.sqrt(n), n - 1


def _independent(
    first: ArrayLike, second: ArrayLike, design: str
) -> tuple[float, float, float | None]:
    firsts, seconds = as_readings(first, "first", 2), as_readings(second, "second", 2)
    # From a common origin, since each mean has lost digits that a small difference needs.
    difference = centre(firsts - firsts[0])[0] - centre(seconds - firsts[0])[0]
    m, n = firsts.size, seconds.size
    sd_first, sd_second = standard_deviation(firsts), standard_deviation(seconds)
    if design == "pooled":
        spread = math.hypot(sd_first * math.sqrt(m - 1), sd_second * math.sqrt(n - 1))
        return difference, spread * math.sqrt((1 / m + 1 / n) / (m + n - 2)), m + n - 2
    u_first, u_second = sd_first / math.sqrt(m), sd_second / math.sqrt(n)
    se = math.hypot(u_first, u_second)
    if not se:
        return difference, se, None
    return difference, se, 1 / ((u_first / se) ** 4 / (m - 1) + (u_second / se) ** 4 / (n - 1))
