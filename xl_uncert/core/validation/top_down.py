"""Measurement uncertainty from quality control data (Nordtest TR 537, ISO 11352)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, as_readings
from xl_uncert.core.checks import as_pairs, check_not_negative, check_positive, one_or_each
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.pairs import as_pairs_with
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import centre, norm, standard_deviation
from xl_uncert.core.validation.scale import differences_of, is_relative, require_levels

BIAS_METHODS = ("crm", "rms")


@dataclass(frozen=True, repr=False)
class TopDownUncertainty(ShortRepr):
    """All but `n` and `k` are fractions under a relative scale.

    `u` and `expanded` are None where nothing shows any uncertainty.
    """

    n: int
    bias: float
    rms_bias: float
    u_reference: float
    u_bias: float
    u_rw: float
    u: float | None
    k: float
    expanded: float | None


def u_duplicates(first: ArrayLike, second: ArrayLike, scale: str = "absolute") -> float:
    """The standard deviation of one result, from duplicates of real samples: √(Σd²/2n).

    Parameters
    ----------
    first, second : array_like
        The two results of each sample.
    scale : {"absolute", "relative"}
        Under "relative", each difference d is divided by the mean of its pair.

    Returns
    -------
    float
        The standard deviation, in the unit of the results or as a fraction.

    Examples
    --------
    >>> u_duplicates([10, 23], [13, 19])
    2.5
    """
    firsts, seconds = as_pairs(1, first=first, second=second)
    differences, noise = differences_of(firsts, seconds, scale)
    if (spread := norm(differences)) <= norm(noise):
        raise OutOfRangeError(
            "first and second are the same in every pair, so they show no scatter; record more "
            "digits, or use the resolution as the uncertainty."
        )
    return spread / math.sqrt(2 * differences.size)


def top_down_uncertainty(
    u_rw: ArrayLike,
    results: ArrayLike,
    references: ArrayLike,
    u_references: ArrayLike,
    method: str,
    scale: str = "absolute",
    k: float = 2.0,
) -> TopDownUncertainty:
    """u² = u_rw² + u_bias², from the within-laboratory reproducibility and results on references.

    Parameters
    ----------
    u_rw : float or array_like
        The within-laboratory reproducibility, or its parts, which are added in squares.
    results : array_like
        The laboratory's results on the reference materials, proficiency samples or spikes.
    references, u_references : float or array_like
        The reference values and their standard uncertainties, in the unit of `results`: one
        number for all, or one for each result.
    method : {"crm", "rms"}
        "crm" for repeats of one material: u_bias² = bias² + s²/n + u_reference².
        "rms" for one result each of several: u_bias² = rms_bias² + u_reference².
    scale : {"absolute", "relative"}
        Under "relative", `u_rw` and the results of the calculation are fractions.
    k : float
        The coverage factor.

    Returns
    -------
    TopDownUncertainty
        The parts, the standard uncertainty `u`, and `expanded`.

    Examples
    --------
    >>> recoveries = [95, 98, 97, 96, 99, 96]
    >>> round(top_down_uncertainty(2, recoveries, 100, 1, method="rms").expanded, 2)
    8.21
    """
    if method not in BIAS_METHODS:
        raise WrongKindError(f'method is "{method}", but must be crm or rms.')
    relative = is_relative(scale)
    within = _reproducibility(u_rw, relative)
    found, assigned, stated = as_pairs_with(
        0, {"results": results}, references=references, u_references=u_references
    )
    as_readings(found, "results", at_least=2 if method == "crm" else 1)
    us = one_or_each(stated, "u_references", found.size, zero_allowed=True)
    biases = found - assigned
    if relative:
        require_levels(assigned, "references")
        biases, us = biases / assigned, us / assigned
    bias, rms_bias = centre(biases)[0], norm(biases) / math.sqrt(found.size)
    u_reference = float(us.mean())
    if method == "crm":
        u_bias = math.hypot(bias, _u_of_mean(found, assigned, relative), u_reference)
    else:
        u_bias = math.hypot(rms_bias, u_reference)
    u, k = math.hypot(within, u_bias) or None, check_positive(k, "k")
    return TopDownUncertainty(
        found.size, bias, rms_bias, u_reference, u_bias, within, u, k, u and k * u
    )


def _reproducibility(u_rw: ArrayLike, relative: bool) -> float:
    parts = as_readings(u_rw, "u_rw", at_least=1)
    check_not_negative(float(parts.min()), "u_rw")
    total = norm(parts)
    if relative and total >= 1:
        raise OutOfRangeError(
            f"u_rw is {total:g}, but must be a fraction below 1 where scale is relative: give "
            "0.026 or 2.6%, not 2.6."
        )
    return total


def _u_of_mean(results: Floats, references: Floats, relative: bool) -> float:
    if references.size > 1 and standard_deviation(references):
        raise OutOfRangeError(
            "references differ, but method crm is for repeats of one material; use rms for several."
        )
    u, mean = standard_deviation(results) / math.sqrt(results.size), centre(results)[0]
    if not relative:
        return u
    require_levels(np.array([mean]), "The mean of results")
    return u / mean
