"""Proficiency testing by ISO 13528: a participant's scores, and robust statistics of a round."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, as_readings
from xl_uncert.core.checks import check_finite, check_not_negative, check_positive
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import EPSILON, norm
from xl_uncert.core.tolerance import allowance

_MOST_ITERATIONS = 50_000


@dataclass(frozen=True, repr=False)
class Scores(ShortRepr):
    """A score, and the verdicts on it, are None where its uncertainties are missing or all 0."""

    difference: float
    percent: float | None
    en: float | None
    zeta: float | None
    z: float | None
    z_prime: float | None
    en_ok: bool | None
    z_ok: bool | None
    z_action: bool | None


@dataclass(frozen=True, repr=False)
class RobustStatistics(ShortRepr):
    """`mean`, `sd` and `u` are Algorithm A's, and None where `made` is 0."""

    n: int
    median: float
    made: float
    niqr: float
    mean: float | None
    sd: float | None
    u: float | None


def proficiency_scores(
    value: float,
    assigned: float,
    expanded: float | None = None,
    expanded_assigned: float | None = None,
    sigma: float | None = None,
    k: float = 2.0,
    k_assigned: float = 2.0,
) -> Scores:
    """The scores of one result against an assigned value (ISO 13528 9).

    Parameters
    ----------
    value, assigned
        The participant's result and the assigned value.
    expanded, expanded_assigned
        Their expanded uncertainties, for En, zeta and z′.
    sigma
        The standard deviation for proficiency assessment, for z and z′.
    k, k_assigned
        The coverage factors of the two expanded uncertainties.

    Returns
    -------
    Scores
        Each score that the arguments allow, and whether En and z are satisfactory.

    Examples
    --------
    >>> scores = proficiency_scores(10.5, 10, expanded=0.4, expanded_assigned=0.3, sigma=0.2)
    >>> scores.en, scores.en_ok, scores.z, scores.z_ok
    (1.0, True, 2.5, False)
    """
    difference = check_finite(value, "value") - check_finite(assigned, "assigned")
    check_positive(k, "k")
    check_positive(k_assigned, "k_assigned")
    for name, given in (("expanded", expanded), ("expanded_assigned", expanded_assigned)):
        if given is not None:
            check_not_negative(given, name)
    if sigma is not None:
        check_positive(sigma, "sigma")
    u = None if expanded is None else expanded / k
    u_assigned = None if expanded_assigned is None else expanded_assigned / k_assigned
    both_expanded = _combined(expanded, expanded_assigned)

    def score(scale: float | None) -> float | None:
        return difference / scale if scale else None

    def slack(scale: float) -> float:
        return float(allowance(max(abs(value), abs(assigned), abs(difference)), scale))

    distance = abs(difference)
    return Scores(
        difference=difference,
        percent=score(assigned / 100),
        en=score(both_expanded),
        zeta=score(_combined(u, u_assigned)),
        z=score(sigma),
        z_prime=score(_combined(sigma, u_assigned)),
        en_ok=distance <= both_expanded + slack(both_expanded) if both_expanded else None,
        z_ok=distance <= 2 * sigma + slack(sigma) if sigma else None,
        z_action=distance >= 3 * sigma - slack(sigma) if sigma else None,
    )


def _combined(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else math.hypot(first, second)


def robust_statistics(values: ArrayLike) -> RobustStatistics:
    """Location and scatter that outliers hardly move (ISO 13528 annex C).

    Parameters
    ----------
    values
        The participants' results; two or more.

    Returns
    -------
    RobustStatistics
        The median, the scaled median absolute deviation and interquartile range, and the mean
        and standard deviation of Algorithm A, run to convergence, with u = 1.25·sd/√n.

    Examples
    --------
    >>> robust = robust_statistics([9.8, 9.9, 10.0, 10.1, 10.2, 25.0])
    >>> round(robust.median, 2), round(robust.mean, 2)
    (10.05, 10.09)
    """
    results = as_readings(values, "values", at_least=2)
    n, median = results.size, float(np.median(results))
    deviations = results - median
    first, third = np.quantile(deviations, [0.25, 0.75]).tolist()
    niqr, mad = 0.7413 * (third - first), float(np.median(np.abs(deviations)))
    # Results that differ only in their last bits, as 0.3 and 0.1 + 0.2 do, are the same.
    if mad <= 4 * EPSILON * abs(median):
        return RobustStatistics(n, median, 0.0, niqr, None, None, None)
    made = 1.483 * mad
    shift, sd = _algorithm_a(deviations, made)
    return RobustStatistics(n, median, made, niqr, median + shift, sd, 1.25 * sd / math.sqrt(n))


def _algorithm_a(values: Floats, sd: float) -> tuple[float, float]:
    """ISO 13528 C.3.1, on values whose median is 0."""
    mean = 0.0
    for _ in range(_MOST_ITERATIONS):
        clipped = np.clip(values, mean - 1.5 * sd, mean + 1.5 * sd)
        old_mean, old_sd = mean, sd
        mean = float(clipped.mean())
        sd = 1.134 * norm(clipped - mean) / math.sqrt(values.size - 1)
        if abs(mean - old_mean) + abs(sd - old_sd) <= 1e-14 * sd:
            return mean, sd
    raise OutOfRangeError("values have so many outliers that Algorithm A does not settle.")
