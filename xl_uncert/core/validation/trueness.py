"""Trueness: bias against a reference value, and recovery of a spike."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import as_readings
from xl_uncert.core.checks import check_finite, check_not_negative, one_or_each
from xl_uncert.core.pairs import as_pairs_with
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import EPSILON, reading_noise
from xl_uncert.core.validation.mean_test import compare_mean


@dataclass(frozen=True, repr=False)
class BiasTest(ShortRepr):
    """`lower` and `upper` are limits for the bias. None is undefined."""

    n: int
    mean: float
    sd: float
    bias: float
    correction: float
    u_bias: float | None
    dof: float
    t: float | None
    t_crit: float
    p: float | None
    significant: bool | None
    lower: float | None
    upper: float | None

    _shown = ("n", "bias", "u_bias", "p", "significant")


@dataclass(frozen=True, repr=False)
class RecoveryTest(ShortRepr):
    """The recovery is a fraction, so 1 is complete. None is undefined."""

    n: int
    recovery: float
    sd: float
    t: float | None
    t_crit: float
    p: float | None
    significant: bool | None
    lower: float | None
    upper: float | None


def bias_test(
    values: ArrayLike, reference: float, level: float = 0.95, u_reference: float = 0.0
) -> BiasTest:
    """t = (mean − reference)/u, where u² = s²/n + u_reference².

    With `u_reference`, the degrees of freedom are Welch–Satterthwaite's (GUM G.4.1).

    Parameters
    ----------
    values : array_like
        Replicate results on the reference.
    reference : float
        The reference or certified value.
    level : float
        The confidence level of the limits and tests.
    u_reference : float
        The standard uncertainty of the reference value, not the expanded one.

    Returns
    -------
    BiasTest
        The `bias` with its uncertainty and limits, `t`, `p` and the verdict `significant`.

    Examples
    --------
    >>> result = bias_test([10.2, 10.4, 10.3, 10.5], reference=10)
    >>> round(result.bias, 2), result.significant
    (0.35, True)
    """
    readings = as_readings(values, "values", at_least=2)
    check_not_negative(u_reference, "u_reference")
    target = check_finite(reference, "reference")
    test = compare_mean(readings, reading_noise(readings), level, target, u_reference)
    lower, upper = test.limits_around(test.bias)
    return BiasTest(
        n=test.n,
        mean=test.mean,
        sd=test.sd,
        bias=test.bias,
        correction=-test.bias,
        u_bias=test.u,
        dof=test.dof,
        t=test.t,
        t_crit=test.t_crit,
        p=test.p,
        significant=test.significant,
        lower=lower,
        upper=upper,
    )


def recovery_test(
    unspiked: ArrayLike, spiked: ArrayLike, added: ArrayLike, level: float = 0.95
) -> RecoveryTest:
    """The mean of (spiked − unspiked)/added, tested against 1. `added` may be one for all.

    Parameters
    ----------
    unspiked, spiked : array_like
        The results of the same samples before and after the addition.
    added : float or array_like
        The amount added.
    level : float
        The confidence level of the limits and tests.

    Returns
    -------
    RecoveryTest
        The `recovery` as a fraction, its limits, `t`, `p` and the verdict `significant`.

    Examples
    --------
    >>> round(recovery_test([10, 11, 12], [19, 21, 21.5], added=10).recovery, 3)
    0.95
    """
    before, after, spikes = as_pairs_with(2, {"unspiked": unspiked, "spiked": spiked}, added=added)
    amounts = one_or_each(spikes, "added", before.size)
    recoveries = (after - before) / amounts
    noise = (reading_noise(before) + reading_noise(after)) / amounts
    noise += 2 * EPSILON * np.abs(recoveries)
    test = compare_mean(recoveries, noise, level, target=1.0)
    lower, upper = test.limits_around(test.mean)
    return RecoveryTest(
        n=test.n,
        recovery=test.mean,
        sd=test.sd,
        t=test.t,
        t_crit=test.t_crit,
        p=test.p,
        significant=test.significant,
        lower=lower,
        upper=upper,
    )
