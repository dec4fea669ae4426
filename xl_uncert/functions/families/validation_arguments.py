"""Argument types and items that the functions of method validation share."""

from typing import Annotated

from xl_uncert.core.validation import StandardDeviation
from xl_uncert.core.validation.scale import SCALES
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.scalars import one_of
from xl_uncert.functions.reading.together import read_later
from xl_uncert.functions.registry import Reads

Scale = Annotated[
    str,
    Reads(
        one_of(*SCALES),
        '"absolute" (default) for constant scatter, or "relative" for scatter in proportion to '
        "the level.",
    ),
]
Data = Annotated[
    Block,
    Reads(
        read_later,
        "The results, one column for each group (day, operator or laboratory). With groups, one "
        "column of results.",
    ),
]
Labels = Annotated[
    Block | None,
    Reads(read_later, "The group of each result, as text or a number, when data is one column."),
]

EQUAL_REPLICATES = "the replicates within every group are the same, so they show no scatter"


def sd_meanings(key: str, words: str) -> dict[str, str]:
    """The items that say how well the standard deviation `key` is known."""
    return {
        f"cv_{key}": f"Coefficient of variation: {words} as a fraction of the mean",
        f"dof_{key}": f"Degrees of freedom of {words}",
        f"{key}_lower": f"Lower confidence limit of {words}",
        f"{key}_upper": f"Upper confidence limit of {words}",
    }


def sd_items(key: str, sd: StandardDeviation) -> dict[str, float | None]:
    values = (sd.cv, sd.dof, sd.lower, sd.upper)
    return {key: sd.value} | dict(zip(sd_meanings(key, key), values, strict=True))


def sd_undefined(meanings: dict[str, str], cause: str) -> dict[str, str]:
    """Why each item of a report on standard deviations may be undefined."""
    return {key: f"the mean is 0, or {cause}" if key[:3] == "cv_" else cause for key in meanings}
