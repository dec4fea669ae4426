"""How often a decision rule accepts a bad item or rejects a good one (JCGM 106 9.5)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xl_uncert.core.checks import check_finite, check_not_negative
from xl_uncert.core.distributions import normal_quantile
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.quality.population import STEPS, Population, describe_population
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.tolerance import check_limits, probability_between


@dataclass(frozen=True, repr=False)
class Risk(ShortRepr):
    """Shares of all items, but `false_accept_conditional`, which is of those accepted, if any."""

    false_accept: float
    false_reject: float
    false_accept_conditional: float | None
    in_tolerance: float
    accepted: float


def decision_risk(
    u: float,
    lower: float | None,
    upper: float | None,
    guard_band: float = 0.0,
    in_tolerance: float | None = None,
    mean: float | None = None,
    sd: float | None = None,
    distribution: str = "normal",
) -> Risk:
    """The global consumer's and producer's risks of testing a population of items.

    Parameters
    ----------
    u
        The standard uncertainty of one measurement, whose error is normal.
    lower, upper
        The tolerance limits. One of them may be None.
    guard_band
        How far inside each limit the acceptance limit lies. A negative one widens.
    in_tolerance, sd
        Give one: the true share of items within the limits, or the items' standard deviation.
    mean
        The items' mean; by default the middle of the tolerance.
    distribution
        That of the items: "normal" or "gamma".

    Returns
    -------
    Risk
        The shares that are wrongly accepted, wrongly rejected, in tolerance and accepted.

    Examples
    --------
    >>> risk = decision_risk(0.04, 1499.8, 1500.2, guard_band=0.02, sd=0.12)
    >>> round(risk.false_accept, 2), round(risk.false_reject, 2)
    (0.01, 0.07)
    """
    low, high = check_limits(lower, upper)
    items = describe_population(low, high, in_tolerance, mean, sd, distribution)
    return _risk(
        items, check_not_negative(u, "u"), low, high, check_finite(guard_band, "guard_band")
    )


def target_guard_band(
    u: float,
    lower: float | None,
    upper: float | None,
    target: float = 0.02,
    in_tolerance: float | None = None,
    mean: float | None = None,
    sd: float | None = None,
    distribution: str = "normal",
) -> float:
    """The guard band that brings the share of falsely accepted items down to a target.

    Parameters
    ----------
    u, lower, upper, in_tolerance, mean, sd, distribution
        As for `decision_risk`.
    target
        The largest share of all items that may be accepted though out of tolerance.

    Returns
    -------
    float
        The width inside each limit; 0 where the target is met without one.

    Examples
    --------
    >>> round(target_guard_band(0.25, None, 2, 0.001, mean=1, sd=0.5, distribution="gamma"), 2)
    0.33
    """
    low, high = check_limits(lower, upper)
    items = describe_population(low, high, in_tolerance, mean, sd, distribution)
    check_not_negative(u, "u")
    check_target(target)

    def excess(band_in_u: float) -> float:
        return _risk(items, u, low, high, band_in_u * u).false_accept - target

    if excess(0) <= 0:
        return 0.0
    from scipy.optimize import brentq

    # With this band, not even an item just outside a limit is accepted that often.
    widest = 1 - normal_quantile(target)
    return u * float(brentq(excess, 0, widest, xtol=1e-13))


def check_target(target: float) -> float:
    if not 0 < check_finite(target, "target") < 1:
        raise OutOfRangeError(f"target is {target:g}, but must be a share: give 0.02 for 2 %.")
    return target


def _risk(items: Population, u: float, low: float, high: float, band: float) -> Risk:
    low, high = low - items.origin, high - items.origin
    accept_low, accept_high = low + band, high - band
    steep = [limit + u * STEPS for limit in (accept_low, accept_high) if math.isfinite(limit)]
    true, share = items.quadrature(np.concatenate([[low, high], *steep]))
    if u and accept_low < accept_high:
        below, above = (accept_low - true) / u, (accept_high - true) / u
        accepted = probability_between(below, above)
        rejected = special.ndtr(below) + special.ndtr(-above)
    else:
        accepted = ((accept_low < true) & (true < accept_high)).astype(float)
        rejected = 1 - accepted
    good = (low < true) & (true < high)
    false_accept = float(share[~good] @ accepted[~good])
    all_accepted = min(float(share @ accepted), 1.0)
    return Risk(
        false_accept=false_accept,
        false_reject=float(share[good] @ rejected[good]),
        false_accept_conditional=min(false_accept / all_accepted, 1.0) if all_accepted else None,
        in_tolerance=min(float(share[good].sum()), 1.0),
        accepted=all_accepted,
    )
