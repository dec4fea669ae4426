"""Screens for a value or a group that stands apart from the rest."""

from types import SimpleNamespace
from typing import Annotated

from xl_uncert.core import validation
from xl_uncert.core.arrays import Floats
from xl_uncert.formulas.values import NA, ErrorValue, Result, Rows
from xl_uncert.functions.arguments import Item, Level
from xl_uncert.functions.data_sets import (
    CREOSOTE,
    LABELLED,
    URANIUM,
)
from xl_uncert.functions.families.validation_arguments import (
    EQUAL_REPLICATES,
    Data,
    Labels,
)
from xl_uncert.functions.reading.groups import into_groups
from xl_uncert.functions.reading.lists import read_numbers
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

_GRUBBS = Report(
    {
        "g": "Distance of the suspect from the mean, in standard deviations",
        "g_crit": "Two-sided critical value at this level",
        "suspect": "The value farthest from the mean",
        "outlier": "TRUE where the suspect is farther out than chance explains",
    },
    undefined="the values are all the same",
)


@worksheet_function(
    Family.VALIDATION,
    URANIUM.example('GRUBBS_TEST({values},"g")', 2.468764611212),
    URANIUM.example('GRUBBS_TEST({values},"outlier")', True),
    report=_GRUBBS,
)
def grubbs_test(
    values: Annotated[Floats, Reads(read_numbers, "Three or more replicate results.")],
    item: Item = None,
    level: Level = 0.95,
) -> Result:
    """Grubbs' two-sided test: whether the value farthest from the mean is an outlier."""
    return _GRUBBS.select(validation.grubbs_test(values, level), item)


_COCHRAN = Report(
    {
        "c": "The largest variance as a share of the sum of all",
        "c_crit": "Critical value at this level, for the most common group size",
        "group": "The group with the largest variance: its label, header or column number",
        "outlier": "TRUE where that group scatters more than chance explains",
    },
    undefined=EQUAL_REPLICATES,
)


@worksheet_function(
    Family.VALIDATION,
    CREOSOTE.example('COCHRAN_TEST({data},"c")', 0.5664739884393),
    CREOSOTE.example('COCHRAN_TEST({data},"c_crit")', 0.6384502457326),
    report=_COCHRAN,
)
def cochran_test(
    data: Data, item: Item = None, level: Level = 0.95, groups: Labels = None
) -> Result:
    """Cochran's test (ISO 5725-2): whether one group scatters more than the others."""
    grouped = into_groups(data, groups)
    result = validation.cochran_test(grouped.values, level)
    # Of groups that tie, the first by name, so that the order of the rows does not matter.
    tied = [grouped.names[index] for index in result.widest]
    group = min(tied, key=lambda name: (isinstance(name, str), name), default=None)
    return _COCHRAN.select(SimpleNamespace(**vars(result), group=group), item)


_NO_H = ErrorValue(NA, "The data leave h undefined: all groups have the same mean.")
_NO_K = ErrorValue(NA, "The data leave k undefined: the group has one value, or none scatters.")


@worksheet_function(
    Family.VALIDATION,
    CREOSOTE.example("INDEX(MANDEL_HK({data}),1,1)", 1.94915485618),
    LABELLED.example("INDEX(MANDEL_HK({values},{labels}),3,3)", "Wed"),
)
def mandel_hk(data: Data, groups: Labels = None) -> Rows:
    """One row for each group: Mandel's h (how its mean stands out) and k (how its scatter does).

    Groups come in the order in which they first appear. Where they have labels or headers, or an
    empty column lies between them, a third column names each.
    """
    grouped = into_groups(data, groups)
    rows: Rows = [
        [_NO_H if group.h is None else group.h, _NO_K if group.k is None else group.k]
        for group in validation.mandel_statistics(grouped.values)
    ]
    if grouped.numbered:
        return rows
    return [[*row, name] for row, name in zip(rows, grouped.names, strict=True)]
