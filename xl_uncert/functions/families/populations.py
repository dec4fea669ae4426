"""What a sample says of its population: whether it is normal, and where most of it lies."""

from typing import Annotated

from xl_uncert.core import validation
from xl_uncert.core.arrays import Floats
from xl_uncert.formulas.values import Result
from xl_uncert.functions.arguments import Item, Level
from xl_uncert.functions.examples import Example
from xl_uncert.functions.reading.lists import read_numbers
from xl_uncert.functions.reading.scalars import read_level, read_whole_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

_SAME = "the values are all the same, so they show no scatter"

_NORMALITY = Report(
    {
        "n": "Number of values used",
        "w": "Shapiro and Wilk's W; near 1 for normal values",
        "p": "p-value for a normal population; small means not normal",
        "normal": "TRUE where normality is not rejected at this level",
    },
    undefined=_SAME,
)


@worksheet_function(
    Family.VALIDATION,
    Example(
        'NORMALITY_TEST({values},"w")',
        27 / 28,
        "By hand: for three values, W = (range²/2)/Σ(x − mean)²",
        {"values": [1, 2, 4]},
        tolerance=1e-7,
    ),
    report=_NORMALITY,
)
def normality_test(
    values: Annotated[Floats, Reads(read_numbers, "From 3 to 5,000 results or residuals.")],
    item: Item = None,
    level: Level = 0.95,
) -> Result:
    """The Shapiro–Wilk test of whether values come from a normal distribution.

    TRUE does not prove normality: a few values can seldom reject it.
    """
    return _NORMALITY.select(validation.normality_test(values, level), item)


_TOLERANCE = Report(
    {
        "n": "Number of values used",
        "mean": "Mean of the values",
        "sd": "Standard deviation of the values",
        "k": "The exact tolerance factor",
        "lower": "Lower tolerance limit: mean − k·sd",
        "upper": "Upper tolerance limit: mean + k·sd",
    },
    undefined=_SAME,
)


@worksheet_function(
    Family.VALIDATION,
    Example(
        'TOLERANCE_INTERVAL({values},"upper",0.75,0.5,1)',
        12,
        "By hand: the one-sided limit of the mean, 11 + 1·√2/√2",
        {"values": [10, 12]},
    ),
    report=_TOLERANCE,
)
def tolerance_interval(
    values: Annotated[Floats, Reads(read_numbers, "Two or more results of a normal population.")],
    item: Item = None,
    level: Level = 0.95,
    coverage: Annotated[
        float,
        Reads(read_level, "The share of the population to hold: 0.95 (default) or 95."),
    ] = 0.95,
    sides: Annotated[
        int, Reads(read_whole_number, "2 (default), or 1 where each limit is to hold on its own.")
    ] = 2,
) -> Result:
    """Limits that hold a share of a normal population, with a stated confidence (ISO 16269-6)."""
    return _TOLERANCE.select(validation.tolerance_interval(values, level, coverage, sides), item)
