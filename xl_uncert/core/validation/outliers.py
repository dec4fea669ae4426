"""Screens for a value or a group that stands apart from the rest."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import as_readings
from xl_uncert.core.distributions import check_level, f_quantile, t_upper_quantile
from xl_uncert.core.errors import OutOfRangeError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import (
    ARITHMETIC_NOISE,
    centre,
    norm,
    standard_deviation,
    storage_noise,
)
from xl_uncert.core.validation.groups import Grouped, GroupsIn, as_groups, summarise_groups


@dataclass(frozen=True, repr=False)
class GrubbsTest(ShortRepr):
    """`g` and `suspect` are None where all values are the same."""

    g: float | None
    g_crit: float
    suspect: float | None
    outlier: bool


@dataclass(frozen=True, repr=False)
class CochranTest(ShortRepr):
    """`widest` has the indices of the groups that share the largest variance, usually one.

    Where no group shows any scatter it is empty, and `c` is None.
    """

    c: float | None
    c_crit: float
    widest: tuple[int, ...]
    outlier: bool


@dataclass(frozen=True, repr=False)
class MandelStatistics(ShortRepr):
    """How far one group's mean (h) and its scatter (k) stand out. None is undefined."""

    h: float | None
    k: float | None


def grubbs_test(values: ArrayLike, level: float = 0.95) -> GrubbsTest:
    """Grubbs' two-sided test for one outlier (NIST/SEMATECH e-Handbook 1.3.5.17.1).

    Of two values equally far from the mean, the higher is the suspect.

    Parameters
    ----------
    values : array_like
        Three or more replicate results.
    level : float
        The level of the test.

    Returns
    -------
    GrubbsTest
        `g`, `g_crit`, the `suspect` and the verdict `outlier`.

    Examples
    --------
    >>> result = grubbs_test([199.31, 199.53, 200.19, 200.82, 201.92, 201.95, 202.18, 245.57])
    >>> round(result.g, 4), result.suspect, result.outlier
    (2.4688, 245.57, True)
    """
    readings = as_readings(values, "values", at_least=3)
    n, sd = readings.size, standard_deviation(readings)
    t = t_upper_quantile((1 - check_level(level)) / (2 * n), n - 2)
    g_crit = (n - 1) / math.sqrt(n) * t / math.hypot(t, math.sqrt(n - 2))
    if not sd:
        return GrubbsTest(None, g_crit, None, outlier=False)
    deviations = centre(readings)[1]
    above, below = float(deviations.max()), -float(deviations.min())
    noise = 2 * storage_noise(readings).max() + ARITHMETIC_NOISE * sd
    suspect = readings.min() if below > above + noise else readings.max()
    g = max(above, below) / sd
    return GrubbsTest(g, g_crit, float(suspect), g > g_crit)


def cochran_test(data: Grouped, level: float = 0.95, *, groups_in: GroupsIn = None) -> CochranTest:
    """Cochran's test of the largest variance (ISO 5725-2): C = s²max/Σs².

    A group of one has no variance and is left out. The critical value is for the most common
    group size, or the smallest of those that are equally common.

    Parameters
    ----------
    data : sequence of array_like
        One list of replicates for each group. So the ROWS of a table are the groups, whereas in a
        worksheet and in `xl_uncert.call` its COLUMNS are. A dict gives its values, and a
        DataFrame its columns without their missing values.
    level : float
        The level of the test.
    groups_in : {"rows", "columns"}, optional
        Where a table has its groups. A two-dimensional array without it gives a warning.

    Returns
    -------
    CochranTest
        `c`, `c_crit`, the indices `widest` and the verdict `outlier`.

    Examples
    --------
    >>> cochran_test([[1, 2], [3, 4], [0, 20]])
    CochranTest(c=0.995025, c_crit=0.966944, widest=[2], outlier=True)
    """
    groups = summarise_groups(as_groups(data, groups_in))
    sizes = groups.counts[groups.counts > 1].astype(int)
    if sizes.size < 2:
        raise OutOfRangeError(
            f"data has too few groups of two or more values: {sizes.size} of 2 needed."
        )
    others, dof = sizes.size - 1, int(np.bincount(sizes).argmax()) - 1
    f = f_quantile(1 - (1 - check_level(level)) / sizes.size, dof, others * dof)
    c_crit, largest = f / (f + others), float(groups.sds.max())
    if not largest:
        return CochranTest(None, c_crit, (), outlier=False)
    c = (largest / norm(groups.sds)) ** 2
    widest = np.flatnonzero((groups.sds > 0) & (groups.sds >= largest - 2 * groups.noise))
    return CochranTest(c, c_crit, tuple(widest.tolist()), c > c_crit)


def mandel_statistics(data: Grouped, *, groups_in: GroupsIn = None) -> tuple[MandelStatistics, ...]:
    """Mandel's h and k for each group (ISO 5725-2).

    h = (group mean − mean of all values)/√(Σ(those differences)²/(p − 1)), and k = s·√p/√Σs².
    A group of one has no k, and does not count in that p.

    Parameters
    ----------
    data : sequence of array_like
        One list of replicates for each group. So the ROWS of a table are the groups, whereas in a
        worksheet and in `xl_uncert.call` its COLUMNS are. A dict gives its values, and a
        DataFrame its columns without their missing values.
    groups_in : {"rows", "columns"}, optional
        Where a table has its groups. A two-dimensional array without it gives a warning.

    Returns
    -------
    tuple of MandelStatistics
        `h` and `k` of each group.

    Examples
    --------
    >>> mandel_statistics([[1, 3], [2, 4], [3, 5]])[0]
    MandelStatistics(h=-1, k=1)
    """
    groups = summarise_groups(as_groups(data, groups_in))
    repeated = groups.counts > 1
    between = norm(groups.offsets) / math.sqrt(groups.counts.size - 1)
    within = norm(groups.sds) / math.sqrt(max(repeated.sum(), 1))
    return tuple(
        MandelStatistics(
            h=float(offset / between) if between else None,
            k=float(sd / within) if within and has_sd else None,
        )
        for offset, sd, has_sd in zip(groups.offsets, groups.sds, repeated, strict=True)
    )
