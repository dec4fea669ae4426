"""Precision from a nested design, such as runs within days, or days within laboratories."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, as_readings
from xl_uncert.core.errors import OutOfRangeError, UnequalSizeError, WrongKindError
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import norm
from xl_uncert.core.validation.groups import summarise_groups
from xl_uncert.core.validation.variances import StandardDeviation, satterthwaite, with_limits

# The values of each subgroup, by the labels of its group and of itself.
_Cells = dict[tuple[Hashable, Hashable], Floats]


@dataclass(frozen=True, repr=False)
class NestedPrecision(ShortRepr):
    """Mean squares, and standard deviations. `subgroups` counts those of all groups.

    `within_group` joins the repeatability and `between_subgroups`, and `total` adds
    `between_groups`. What the data show no scatter for is None.
    """

    n: int
    groups: int
    subgroups: int
    mean: float
    ms_groups: float
    ms_subgroups: float
    ms_within: float
    between_groups: float | None
    between_subgroups: float | None
    repeatability: StandardDeviation
    within_group: StandardDeviation
    total: StandardDeviation

    _shown = ("n", "groups", "subgroups", "total")


def nested_precision(
    data: ArrayLike,
    groups: Iterable[Hashable],
    subgroups: Iterable[Hashable],
    level: float = 0.95,
) -> NestedPrecision:
    """CLSI EP05 and ISO 5725-3: a nested analysis of variance, also of unequal designs.

    The components come from sequential sums of squares and their expected values. A negative one
    counts as 0, and the others stand.

    Parameters
    ----------
    data : array_like
        One value, or one row of replicates, for each pair of labels.
    groups, subgroups : sequence
        The labels, such as day and run. A subgroup's label counts only within its group.
    level : float
        The confidence level of the limits.

    Returns
    -------
    NestedPrecision
        The components, and `repeatability`, `within_group` and `total` with their limits.

    Examples
    --------
    >>> duplicates = [[10, 12], [13, 15], [20, 22], [17, 19]]
    >>> result = nested_precision(duplicates, groups=[1, 1, 2, 2], subgroups="abab")
    >>> round(result.repeatability.value, 3), round(result.total.value, 3)
    (1.414, 5.268)
    """
    cells = _into_cells(data, groups, subgroups)
    numbers = {group: number for number, group in enumerate(dict.fromkeys(g for g, _ in cells))}
    group_of = np.array([numbers[group] for group, _ in cells], dtype=np.intp)
    n = sum(values.size for values in cells.values())
    dofs = _dofs(n, len(numbers), len(cells))
    summary = summarise_groups(list(cells.values()))
    counts = summary.counts
    sizes = np.bincount(group_of, counts).astype(np.float64)
    group_offsets = np.bincount(group_of, counts * summary.offsets) / sizes

    def root_sum(offsets: Floats, weights: Floats) -> float:
        return norm(offsets * np.sqrt(weights)) if np.abs(offsets).max() > summary.noise else 0.0

    root_sums = [
        norm(summary.sds * np.sqrt(counts - 1)),
        root_sum(summary.offsets - group_offsets[group_of], counts),
        root_sum(group_offsets, sizes),
    ]
    # From the inside outwards: replicates, subgroups, groups.
    root_mean_squares = root_sums / np.sqrt(dofs)
    shared = float((np.square(counts) / sizes[group_of]).sum())
    expectations = np.array(
        [
            [1, 0, 0],
            [1, (n - shared) / dofs[1], 0],
            [1, (shared - counts @ counts / n) / dofs[2], (n - sizes @ sizes / n) / dofs[2]],
        ]
    )
    sds = _components(root_mean_squares, expectations, summary.noise)

    def joined(count: int) -> StandardDeviation:
        dof = satterthwaite(sds[:count], expectations[:count, :count], dofs[:count])
        return with_limits(norm(sds[:count]), dof, summary.level, level)

    ms_within, ms_subgroups, ms_groups = [root * root for root in root_mean_squares.tolist()]
    return NestedPrecision(
        n=n,
        groups=len(numbers),
        subgroups=len(cells),
        mean=summary.mean,
        ms_groups=ms_groups,
        ms_subgroups=ms_subgroups,
        ms_within=ms_within,
        between_groups=float(sds[2]) if sds.any() else None,
        between_subgroups=float(sds[1]) if sds[:2].any() else None,
        repeatability=with_limits(float(sds[0]), float(dofs[0]), summary.level, level),
        within_group=joined(2),
        total=joined(3),
    )


def _into_cells(
    data: ArrayLike, groups: Iterable[Hashable], subgroups: Iterable[Hashable]
) -> _Cells:
    table = data.to_numpy() if hasattr(data, "to_numpy") else data
    if not isinstance(table, Iterable):
        raise WrongKindError("data must hold one value, or one row of values, for each label.")
    rows: list[ArrayLike] = list(table)
    labels = {"groups": list(groups), "subgroups": list(subgroups)}
    for name, listed in labels.items():
        if len(listed) != len(rows):
            raise UnequalSizeError(f"data has {len(rows)} rows but {name} has {len(listed)}.")
    parts: dict[tuple[Hashable, Hashable], list[Floats]] = {}
    for number, (row, group, subgroup) in enumerate(zip(rows, *labels.values(), strict=True), 1):
        if group is np.ma.masked or subgroup is np.ma.masked:
            continue
        if any(label is None or label != label for label in (group, subgroup)):
            raise WrongKindError(f"groups or subgroups has no label at position {number}.")
        if (values := as_readings(row, f"data row {number}")).size:
            parts.setdefault((group, subgroup), []).append(values)
    return {key: np.concatenate(values) for key, values in parts.items()}


def _dofs(n: int, groups: int, subgroups: int) -> Floats:
    if groups < 2:
        raise OutOfRangeError(f"groups has too few different labels: {groups} of 2 needed.")
    if subgroups == groups:
        raise OutOfRangeError(
            "subgroups has only one label in each group, so nothing is nested; use ANOVA_REPORT, "
            "or check that groups and subgroups are not swapped."
        )
    if n == subgroups:
        raise OutOfRangeError(
            "data has only one value in each subgroup, so nothing was repeated; use ANOVA_REPORT."
        )
    return np.array([n - subgroups, subgroups - groups, groups - 1], dtype=np.float64)


def _components(root_mean_squares: Floats, expectations: Floats, noise: float) -> Floats:
    """Standard deviations. A variance below 0, or within the rounding of the data, is 0."""
    unit = float(root_mean_squares.max())
    if not 0 < unit < math.inf:
        return root_mean_squares
    scaled, inverse = root_mean_squares / unit, np.linalg.inv(expectations)
    variances = inverse @ np.square(scaled)
    real = variances > np.abs(inverse) @ scaled * (2 * noise / unit)
    sds = unit * np.sqrt(np.where(real, variances, 0.0))
    sds[0] = root_mean_squares[0]
    return np.asarray(sds)
