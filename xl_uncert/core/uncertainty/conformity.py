"""Whether an item meets its tolerance, under a stated decision rule (JCGM 106, ILAC G8)."""

import math
from dataclasses import dataclass

from xl_uncert.core.checks import check_dof, check_finite, check_not_negative, check_positive
from xl_uncert.core.distributions import check_level, t_upper_quantile
from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.tolerance import allowance, check_limits, is_within, probability_between

RULES = ("probability", "simple", "rss", "dobbert", "rejection")


@dataclass(frozen=True, repr=False)
class Conformance(ShortRepr):
    """The decision on one item.

    An acceptance limit is None without its tolerance limit, or if no value could be accepted.
    `guard_band` is None where the rule then gives none, and `tur` without both limits or a u.
    """

    probability: float
    accept_lower: float | None
    accept_upper: float | None
    decision: bool
    guard_band: float | None = None
    tur: float | None = None
    statement: str = ""


def assess_conformance(
    value: float,
    u: float,
    lower: float | None,
    upper: float | None,
    level: float = 0.95,
    rule: str | float = "probability",
    k: float = 2.0,
    dof: float = math.inf,
) -> Conformance:
    """Decide whether an item meets its tolerance (JCGM 106 7.4 and 8.3, ILAC G8 4.2).

    Parameters
    ----------
    value, u
        The measured value and its standard uncertainty.
    lower, upper
        The tolerance limits. One of them may be None.
    level
        The probability that the rules "probability" and "rejection" ask for.
    rule
        "probability" accepts where the probability of conformity is at least `level`, and
        "rejection" rejects only where that of nonconformity is. "simple" has no guard band, a
        number r has r·U, and "rss" and "dobbert" have one that follows from the TUR.
    k
        The coverage factor of U = k·u.
    dof
        With finite degrees of freedom, the probabilities are Student's.

    Returns
    -------
    Conformance
        The probability of conformity, the acceptance limits, the decision and the statement.

    Examples
    --------
    >>> round(assess_conformance(13.6, 1.8, 12.5, 16.3).probability, 3)
    0.663
    >>> assess_conformance(10.7, 0.2, 9, 11, rule=1).statement
    'conditional pass'
    """
    check_finite(value, "value")
    check_not_negative(u, "u")
    check_level(level)
    check_dof(dof, "dof")
    expanded = check_positive(k, "k") * u
    low, high = check_limits(lower, upper)
    width = high - low
    if rule in ("probability", "rejection"):
        band = _band_for_probability(level if rule == "probability" else 1 - level, width, u, dof)
        # Where no value can be accepted, the statement takes the band at which the two met.
        stated_band = u * t_upper_quantile((1 - level) / 2, dof) * (rule == "probability")
    else:
        band, stated_band = _band_for_expanded(rule, width, expanded), expanded
    stated_band = stated_band if band is None else band

    def within(margin: float) -> bool:
        return bool(is_within(value, low, high, margin, u))

    if band is None:
        can_accept = accepted = False
    elif rule == "probability":
        can_accept, accepted = True, low + band <= value <= high - band
    else:
        size = max(abs(low), abs(high))
        can_accept = math.isinf(width) or bool(width - 2 * band > allowance(size, u))
        accepted = can_accept and within(band)
    if accepted or stated_band <= 0:
        statement = "pass" if accepted else "fail"
    elif within(0):
        statement = "conditional pass"
    else:
        statement = "conditional fail" if within(-stated_band) else "fail"
    inside = probability_between((low - value) / u, (high - value) / u, dof) if u else accepted
    return Conformance(
        probability=float(inside),
        accept_lower=low + stated_band if can_accept and lower is not None else None,
        accept_upper=high - stated_band if can_accept and upper is not None else None,
        decision=bool(accepted),
        guard_band=band,
        tur=width / (2 * expanded) if u and math.isfinite(width) else None,
        statement=statement,
    )


def _band_for_probability(probability: float, width: float, u: float, dof: float) -> float | None:
    """How far inside a limit a value has this probability of conformity; None if nowhere."""
    if not u:
        return 0.0
    width /= u
    near, far = t_upper_quantile(1 - probability, dof), t_upper_quantile((1 - probability) / 2, dof)
    if width < 2 * far:
        return None
    if not probability_between(width - near, math.inf, dof):
        return near * u
    # The other limit's tail moves the answer from the one-sided towards the two-sided quantile.
    for _ in range(60):
        middle = (near + far) / 2
        reached = probability_between(-middle, width - middle, dof) >= probability
        near, far = (near, middle) if reached else (middle, far)
    return far * u


def _band_for_expanded(rule: str | float, width: float, expanded: float) -> float | None:
    """The guard band of the rules that start from U. None where U leaves "rss" no tolerance."""
    if not isinstance(rule, str):
        return check_finite(rule, "rule") * expanded
    if rule not in RULES:
        raise WrongKindError(
            f'rule is "{rule}", but must be a number or one of: {", ".join(RULES)}.'
        )
    if rule != "simple" and math.isinf(width):
        raise WrongKindError(f'rule is "{rule}", which needs both lower and upper.')
    if rule == "simple" or not expanded:
        return 0.0
    tur = width / (2 * expanded)
    if rule == "dobbert":
        return max(0.0, expanded * (1.04 - math.exp(0.38 * math.log(tur) - 0.54)))
    # T − √(T² − U²), in a form that keeps its digits where U is small.
    return expanded / (tur + math.sqrt((tur - 1) * (tur + 1))) if tur >= 1 else None
