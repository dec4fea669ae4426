"""Precision from replicates in groups (ISO 5725, CLSI EP05 and EP15)."""

from types import SimpleNamespace
from typing import Annotated

from xl_uncert.core import validation
from xl_uncert.core.checks import check_count
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.formulas.values import NUM, Result
from xl_uncert.functions.arguments import Item, Level
from xl_uncert.functions.data_sets import (
    COAL,
    FIVE_GROUPS,
    LABELLED,
)
from xl_uncert.functions.examples import Example
from xl_uncert.functions.families.validation_arguments import (
    EQUAL_REPLICATES,
    Data,
    Labels,
    sd_items,
    sd_meanings,
    sd_undefined,
)
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.groups import into_groups, into_nested
from xl_uncert.functions.reading.scalars import read_number, read_whole_number
from xl_uncert.functions.reading.together import read_later
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report, omitted


@worksheet_function(
    Family.VALIDATION,
    FIVE_GROUPS.example("ANOVA_SR({data})", 1.589909588624),
    COAL.example("ANOVA_SR({data})", 0.02636379207072),
    LABELLED.refusal("ANOVA_SR({values})", NUM),
)
def anova_sr(data: Data, groups: Labels = None) -> float:
    """The REPRODUCIBILITY standard deviation s_R (capital R), within and between groups together.
    For the repeatability s_r, use ANOVA_REPEATABILITY."""
    return _shown(validation.precision_anova(into_groups(data, groups).values).reproducibility)


@worksheet_function(
    Family.VALIDATION,
    FIVE_GROUPS.example("ANOVA_REPEATABILITY({data})", 0.766050477014),
    LABELLED.example("ANOVA_REPEATABILITY({values},{labels})", 1),
)
def anova_repeatability(data: Data, groups: Labels = None) -> float:
    """The repeatability standard deviation s_r: the scatter within groups."""
    return _shown(validation.precision_anova(into_groups(data, groups).values).repeatability)


def _shown(sd: float | None) -> float:
    if sd is None:
        raise OutOfRangeError(f"In data, {EQUAL_REPLICATES}; record more digits.")
    return sd


_ANOVA_MEANINGS = (
    {
        "groups": "Number of groups that hold a value",
        "n": "Number of values used",
        "mean": "Mean of all values",
        "ss_between": "Sum of squares between groups",
        "ss_within": "Sum of squares within groups",
        "ss_total": "Total sum of squares",
        "dof_between": "Degrees of freedom between groups",
        "dof_within": "Degrees of freedom within groups",
        "ms_between": "Mean square between groups",
        "ms_within": "Mean square within groups",
        "f": "Mean square between groups, divided by that within",
        "p": "p-value of F; small means that the groups differ",
        "f_crit": "Critical F at this level, one-sided",
        "significant": "TRUE where the groups differ by more than repeatability explains",
        "repeatability": "s_r, the standard deviation within a group",
        "between": "s_L, the standard deviation between groups; 0 where its estimate is negative",
        "reproducibility": "s_R, the standard deviation within and between groups together",
        "repeatability_limit": "r = 2.8·s_r: 95% of differences within a group are smaller",
        "reproducibility_limit": "R = 2.8·s_R: 95% of differences between groups are smaller",
    }
    | sd_meanings("repeatability", "s_r")
    | sd_meanings("reproducibility", "s_R")
    | {
        "repeatability_uvl": "Upper verification limit: the largest s_r that bears out its claim",
        "repeatability_verified": "TRUE where s_r is at most that limit",
        "reproducibility_uvl": "Upper verification limit: the largest s_R that bears out its claim",
        "reproducibility_verified": "TRUE where s_R is at most that limit",
    }
)
_ANOVA = Report(
    _ANOVA_MEANINGS,
    sd_undefined(_ANOVA_MEANINGS, EQUAL_REPLICATES),
    needs={
        f"{name}_{suffix}": f"claim_{name}"
        for name in ("repeatability", "reproducibility")
        for suffix in ("uvl", "verified")
    },
)


@worksheet_function(
    Family.VALIDATION,
    FIVE_GROUPS.example('ANOVA_REPORT({data},"f")', 14.23019028685),
    LABELLED.example('ANOVA_REPORT({values},"ms_between",0.95,{labels})', 7),
    report=_ANOVA,
)
def anova_report(
    data: Data,
    item: Item = None,
    level: Level = 0.95,
    groups: Labels = None,
    claim_repeatability: Annotated[
        float | None,
        Reads(read_number, "The claimed repeatability, as a standard deviation and not as a CV."),
    ] = None,
    claim_reproducibility: Annotated[
        float | None,
        Reads(
            read_number,
            "The claimed within-laboratory standard deviation. It needs claim_repeatability.",
        ),
    ] = None,
    samples: Annotated[
        int, Reads(read_whole_number, "How many levels the study verifies: 1 by default.")
    ] = 1,
) -> Result:
    """One-way analysis of variance, with repeatability and reproducibility by ISO 5725-2.

    Groups may differ in size. A header row must be text: a row of day numbers would count as
    results. Claims are verified by CLSI EP15-A3, with one group for each run.
    """
    if claim_repeatability is None and claim_reproducibility is not None:
        raise WrongKindError("claim_repeatability is missing, but claim_reproducibility needs it.")
    check_count(samples, "samples", 1)
    result = validation.precision_anova(into_groups(data, groups).values, level)
    items = {key: getattr(result, key, None) for key in _ANOVA_MEANINGS}
    items |= sd_items("repeatability", result.repeatability_interval)
    items |= sd_items("reproducibility", result.reproducibility_interval)
    claims = (claim_repeatability, claim_reproducibility)
    if claims[0] is not None:
        items |= vars(validation.verify_precision(result, claims[0], claims[1], level, samples))
    missing = omitted(claim_repeatability=claims[0], claim_reproducibility=claims[1])
    return _ANOVA.select(SimpleNamespace(**items), item, omitted=missing)


_JOINED = {
    "repeatability": "the repeatability",
    "within_group": "the precision within a group",
    "total": "the total precision",
}
_NESTED_MEANINGS = {
    "n": "Number of values used",
    "groups": "Number of groups, such as days",
    "subgroups": "Number of subgroups, such as runs, in all groups together",
    "mean": "Mean of all values",
    "ms_groups": "Mean square between groups",
    "ms_subgroups": "Mean square between the subgroups of a group",
    "ms_within": "Mean square within subgroups",
    "between_groups": "Standard deviation between groups; 0 where its estimate is negative",
    "between_subgroups": "Standard deviation between subgroups; 0 where its estimate is negative",
    "repeatability": "Standard deviation within a subgroup",
    "within_group": "Standard deviation within a group: repeatability and between subgroups",
    "total": "Standard deviation of all three sources together",
} | {item: text for key, words in _JOINED.items() for item, text in sd_meanings(key, words).items()}
_NESTED = Report(
    _NESTED_MEANINGS,
    sd_undefined(_NESTED_MEANINGS, "the replicates are the same, so they show no scatter"),
)


@worksheet_function(
    Family.VALIDATION,
    Example(
        'ANOVA_NESTED({data},{days},{runs},"total")',
        27.75**0.5,
        "By hand: the mean squares are 98, 9 and 2, so the variances are 22.25, 3.5 and 2",
        {
            "data": [[10, 12], [13, 15], [20, 22], [17, 19]],
            "days": [1, 1, 2, 2],
            "runs": [1, 2, 1, 2],
        },
    ),
    report=_NESTED,
)
def anova_nested(
    data: Annotated[
        Block,
        Reads(read_later, "The results: one or more columns of replicates beside the labels."),
    ],
    groups: Annotated[Block, Reads(read_later, "The day or laboratory of each row.")],
    subgroups: Annotated[
        Block, Reads(read_later, "The run or day of each row, which counts only within its group.")
    ],
    item: Item = None,
    level: Level = 0.95,
) -> Result:
    """Precision from a nested design, such as runs within days (CLSI EP05, ISO 5725-3).

    For days and runs, `total` is the within-laboratory precision. For laboratories and days,
    `within_group` is the intermediate precision and `total` the reproducibility. The design may be
    unequal or staggered.
    """
    result = validation.nested_precision(*into_nested(data, groups, subgroups), level)
    items = dict(vars(result))
    for key in _JOINED:
        items |= sd_items(key, items[key])
    return _NESTED.select(SimpleNamespace(**items), item)
