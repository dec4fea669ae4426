"""Repeatability and reproducibility from a one-way analysis of variance."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from xl_uncert.core.distributions import check_level, f_quantile, f_upper_tail
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import norm
from xl_uncert.core.validation.groups import Grouped, GroupsIn, as_groups, summarise_groups
from xl_uncert.core.validation.variances import StandardDeviation, satterthwaite, with_limits

# ISO 5725 rounds 1.96·√2 to this.
_LIMIT_FACTOR = 2.8


@dataclass(frozen=True, repr=False)
class Precision(ShortRepr):
    """The ANOVA table, and the standard deviations s_r, s_L (`between`) and s_R.

    A precision for which the values show no scatter is None, and so is a test against it.
    """

    groups: int
    n: int
    mean: float
    ss_between: float
    ss_within: float
    ss_total: float
    dof_between: int
    dof_within: int
    ms_between: float
    ms_within: float
    f: float | None
    p: float | None
    f_crit: float
    significant: bool | None
    repeatability: float | None
    between: float | None
    reproducibility: float | None
    # n̄ of ISO 5725-2, which is the size of a group where all are equal.
    replicates: float = 1.0
    repeatability_interval: StandardDeviation = field(default_factory=StandardDeviation)
    reproducibility_interval: StandardDeviation = field(default_factory=StandardDeviation)

    _shown = ("groups", "n", "repeatability", "reproducibility")

    @property
    def repeatability_limit(self) -> float | None:
        return self.repeatability and _LIMIT_FACTOR * self.repeatability

    @property
    def reproducibility_limit(self) -> float | None:
        return self.reproducibility and _LIMIT_FACTOR * self.reproducibility


def precision_anova(data: Grouped, level: float = 0.95, *, groups_in: GroupsIn = None) -> Precision:
    """ISO 5725-2, for one list of replicates a group; the groups may differ in size.

    s_r² = MS within, s_L² = (MS between − MS within)/n̄ or 0, and s_R² = s_r² + s_L².

    Parameters
    ----------
    data : sequence of array_like
        One list of replicates for each group. So the ROWS of a table are the groups, whereas in a
        worksheet and in `xl_uncert.call` its COLUMNS are. A dict gives its values, and a
        DataFrame its columns without their missing values.
    level : float
        The level of the F test and of the confidence limits.
    groups_in : {"rows", "columns"}, optional
        Where a table has its groups. A two-dimensional array without it gives a warning.

    Returns
    -------
    Precision
        The ANOVA table and the standard deviations. `repeatability_interval` and
        `reproducibility_interval` add their confidence limits.

    Examples
    --------
    >>> result = precision_anova([[1, 2, 3], [2, 3, 4], [4, 5, 6]])
    >>> round(result.repeatability, 3), round(result.reproducibility, 3)
    (1.0, 1.732)
    >>> precision_anova([[1, 2], [2, 3], [3, 4]], groups_in="columns")
    Precision(groups=2, n=6, repeatability=1, reproducibility=1.08012, ...)
    """
    groups = summarise_groups(as_groups(data, groups_in))
    counts = groups.counts
    n, dof_between = int(counts.sum()), counts.size - 1
    dof_within = n - counts.size
    if not dof_within:
        raise OutOfRangeError(
            "data has only one value in each group, so nothing was repeated; give one column a "
            "group, or a label beside every value."
        )
    between = norm(groups.offsets * np.sqrt(counts))
    within = norm(groups.sds * np.sqrt(counts - 1))
    s_means, s_r = between / math.sqrt(dof_between), within / math.sqrt(dof_within)
    replicates = (n - float(counts @ counts) / n) / dof_between
    s_between = 0.0
    if s_means - s_r > groups.noise:
        s_between = math.sqrt(s_means - s_r) * math.sqrt((s_means + s_r) / replicates)

    f_crit = f_quantile(check_level(level), dof_between, dof_within)
    f = (s_means / s_r) ** 2 if s_r else None
    significant = None if between else False
    result = Precision(
        groups=counts.size,
        n=n,
        mean=groups.mean,
        ss_between=between * between,
        ss_within=within * within,
        ss_total=between * between + within * within,
        dof_between=dof_between,
        dof_within=dof_within,
        ms_between=s_means * s_means,
        ms_within=s_r * s_r,
        f=f,
        p=None if f is None else f_upper_tail(f, dof_between, dof_within),
        f_crit=f_crit,
        significant=significant if f is None else f > f_crit,
        repeatability=s_r or None,
        between=s_between if s_r or s_between else None,
        reproducibility=math.hypot(s_r, s_between) or None,
        replicates=replicates,
        repeatability_interval=with_limits(s_r, dof_within, groups.level, level),
    )
    dof = reproducibility_dof(result, s_r, s_between)
    interval = with_limits(math.hypot(s_r, s_between), dof, groups.level, level)
    return replace(result, reproducibility_interval=interval)


def reproducibility_dof(design: Precision, within: float, between: float) -> float:
    """Satterthwaite's degrees of freedom of s_R, were these its parts in this design."""
    expectations = np.array([[1, 0], [1, design.replicates]])
    dofs = np.array([design.dof_within, design.dof_between], dtype=np.float64)
    return satterthwaite(np.array([within, between]), expectations, dofs)
