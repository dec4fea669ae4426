"""Two methods on the same samples, compared by their differences, first − second."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.checks import as_pairs, check_positive
from xl_uncert.core.distributions import t_one_sided, t_two_sided
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import (
    centre,
    norm,
    standard_deviation,
)
from xl_uncert.core.validation.mean_test import compare_mean
from xl_uncert.core.validation.scale import differences_of


@dataclass(frozen=True, repr=False)
class PairedTest(ShortRepr):
    """The rows of a paired t test. None is undefined."""

    n: int
    mean_first: float
    mean_second: float
    var_first: float
    var_second: float
    pearson: float | None
    bias: float
    sd: float
    dof: int
    t: float | None
    t_crit: float
    p: float | None
    t_crit_one_sided: float
    p_one_sided: float | None
    significant: bool | None

    _shown = ("n", "bias", "t", "p", "significant")


@dataclass(frozen=True, repr=False)
class Agreement(ShortRepr):
    """The bias with its interval, and the limits of agreement (`loa`). None is undefined."""

    n: int
    bias: float
    sd: float
    bias_lower: float | None
    bias_upper: float | None
    significant: bool | None
    loa_lower: float | None
    loa_upper: float | None
    loa_half_width: float | None

    _shown = ("n", "bias", "sd", "loa_lower", "loa_upper")


def paired_test(first: ArrayLike, second: ArrayLike, level: float = 0.95) -> PairedTest:
    """Student's paired t test. The one-sided p is for the direction that the data show.

    Parameters
    ----------
    first, second : array_like
        The results of the two methods on the same samples.
    level : float
        The confidence level of the limits and tests.

    Returns
    -------
    PairedTest
        The mean difference `bias`, `t`, `p` and the verdict `significant`, among others.

    Examples
    --------
    >>> round(paired_test([10, 12, 15], [9, 10, 12]).t, 3)
    3.464
    """
    firsts, seconds = as_pairs(2, first=first, second=second)
    test = compare_mean(*differences_of(firsts, seconds), level)
    (mean_first, from_first), (mean_second, from_second) = centre(firsts), centre(seconds)
    sd_first, sd_second = standard_deviation(firsts), standard_deviation(seconds)
    pearson = None
    if sd_first and sd_second:
        cosine = (from_first / norm(from_first)) @ (from_second / norm(from_second))
        pearson = float(np.clip(cosine, -1, 1))
    return PairedTest(
        n=test.n,
        mean_first=mean_first,
        mean_second=mean_second,
        var_first=sd_first * sd_first,
        var_second=sd_second * sd_second,
        pearson=pearson,
        bias=test.mean,
        sd=test.sd,
        dof=test.n - 1,
        t=test.t,
        t_crit=test.t_crit,
        p=test.p,
        t_crit_one_sided=t_one_sided(level, test.dof),
        p_one_sided=None if test.p is None else test.p / 2,
        significant=test.significant,
    )


def bland_altman(
    first: ArrayLike,
    second: ArrayLike,
    level: float = 0.95,
    multiplier: float | None = None,
    scale: str = "absolute",
) -> Agreement:
    """Bland and Altman (Lancet 1986): the limits of agreement are the bias ± multiplier·s.

    The multiplier is the normal quantile for `level` by default. Each limit is itself known to
    ± `loa_half_width`, which is t·s·√(3/n).

    Parameters
    ----------
    first, second : array_like
        The results of the two methods on the same samples.
    level : float
        The confidence level of the limits and tests.
    multiplier : float, optional
        The standard deviations from the bias to each limit of agreement.
    scale : {"absolute", "relative"}
        Under "relative", each difference is a fraction of the mean of its pair.

    Returns
    -------
    Agreement
        The `bias` with its limits, and the limits of agreement.

    Examples
    --------
    >>> result = bland_altman([10, 12, 15], [9, 10, 12], multiplier=2)
    >>> result.loa_lower, result.loa_upper
    (0.0, 4.0)
    """
    firsts, seconds = as_pairs(2, first=first, second=second)
    test = compare_mean(*differences_of(firsts, seconds, scale), level)
    if multiplier is None:
        multiplier = t_two_sided(level, math.inf)
    reach = check_positive(multiplier, "multiplier") * test.sd
    lower, upper = test.limits_around(test.mean)
    return Agreement(
        n=test.n,
        bias=test.mean,
        sd=test.sd,
        bias_lower=lower,
        bias_upper=upper,
        significant=test.significant,
        loa_lower=test.mean - reach if reach else None,
        loa_upper=test.mean + reach if reach else None,
        loa_half_width=test.t_crit * test.sd * math.sqrt(3 / test.n) if reach else None,
    )
