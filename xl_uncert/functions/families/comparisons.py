"""Proficiency tests and comparisons between laboratories."""

from dataclasses import astuple
from typing import Annotated

from xl_uncert.core import quality
from xl_uncert.core.arrays import Floats
from xl_uncert.core.quality.consensus import METHODS
from xl_uncert.formulas.values import Result, Rows
from xl_uncert.functions.arguments import Item, Level
from xl_uncert.functions.examples import Example
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.comparisons import read_results
from xl_uncert.functions.reading.curves import in_places
from xl_uncert.functions.reading.lists import read_numbers
from xl_uncert.functions.reading.scalars import one_of, read_number
from xl_uncert.functions.reading.together import read_later
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

Results = Annotated[Block, Reads(read_later, "The participants' results.")]
Uncertainties = Annotated[
    Block, Reads(read_later, "Their standard uncertainties, not the expanded ones.")
]
Method = Annotated[
    str,
    Reads(one_of(*METHODS), "weighted (default), dl (DerSimonian–Laird) or pm (Paule–Mandel)."),
]
Include = Annotated[
    Block | None,
    Reads(read_later, "FALSE or 0 beside each result that is left out of the consensus."),
]

_NEEDS_BOTH = "it needs expanded and expanded_assigned, and one of them above 0"
_SCORES = Report(
    {
        "difference": "The value minus the assigned value",
        "percent": "The difference in per cent of the assigned value: 5 is 5 %",
        "en": "The difference divided by the root sum of squares of the expanded uncertainties",
        "zeta": "The difference divided by the root sum of squares of the standard uncertainties",
        "z": "The difference divided by sigma",
        "z_prime": "Like z, with the assigned value's u and sigma added in squares",
        "en_ok": "TRUE where En is from −1 to 1",
        "z_ok": "TRUE where z is from −2 to 2",
        "z_action": "TRUE where z is 3 or more from 0",
    },
    undefined={
        "percent": "assigned is 0",
        **dict.fromkeys(("en", "zeta", "en_ok"), _NEEDS_BOTH),
        **dict.fromkeys(("z", "z_ok", "z_action"), "it needs sigma"),
        "z_prime": "it needs sigma and expanded_assigned",
    },
)


@worksheet_function(
    Family.QUALITY,
    Example('PT_SCORE(10.5,10,"en",0.4,0.3)', 1.0, "By hand: 0.5/√(0.4² + 0.3²)"),
    report=_SCORES,
)
def pt_score(
    value: Annotated[float, Reads(read_number, "Your result.")],
    assigned: Annotated[float, Reads(read_number, "The assigned or reference value.")],
    item: Item = None,
    expanded: Annotated[
        float | None, Reads(read_number, "The expanded uncertainty of your result.")
    ] = None,
    expanded_assigned: Annotated[
        float | None, Reads(read_number, "The expanded uncertainty of the assigned value.")
    ] = None,
    sigma: Annotated[
        float | None, Reads(read_number, "The standard deviation for proficiency assessment.")
    ] = None,
    k: Annotated[float, Reads(read_number, "The coverage factor of expanded: 2 by default.")] = 2.0,
    k_assigned: Annotated[
        float, Reads(read_number, "The coverage factor of expanded_assigned: 2 by default.")
    ] = 2.0,
) -> Result:
    """The scores of a result in a proficiency test: En, zeta, z and z′ (ISO 13528 9)."""
    scores = quality.proficiency_scores(
        value, assigned, expanded, expanded_assigned, sigma, k, k_assigned
    )
    return _SCORES.select(scores, item)


_ROBUST = Report(
    {
        "n": "Number of values used",
        "median": "The median",
        "made": "1.483 times the median absolute deviation",
        "niqr": "0.7413 times the interquartile range",
        "mean": "The robust mean, by Algorithm A",
        "sd": "The robust standard deviation, by Algorithm A",
        "u": "Standard uncertainty of the robust mean: 1.25·sd/√n",
    },
    undefined="more than half of the values are the same, so made is 0",
)


@worksheet_function(
    Family.QUALITY,
    Example(
        'ROBUST_STATS({values},"made")',
        0.1483,
        "By hand: the median deviation from 10.1 is 0.1",
        {"values": [9.9, 10, 10.1, 10.2, 25]},
    ),
    report=_ROBUST,
)
def robust_stats(
    values: Annotated[Floats, Reads(read_numbers, "The participants' results.")], item: Item = None
) -> Result:
    """A mean and standard deviation that outliers hardly move (ISO 13528 annex C)."""
    return _ROBUST.select(quality.robust_statistics(values), item)


_CONSENSUS = Report(
    {
        "n": "Number of results in the consensus",
        "value": "The consensus value",
        "u": "Its standard uncertainty",
        "tau": "Standard deviation between the results beyond their uncertainties; 0 if weighted",
        "chi2": "χ² of the results about their weighted mean",
        "p": "p-value of χ²; small means that the uncertainties do not explain the scatter",
        "birge": "Birge ratio: √(χ²/(n − 1))",
        "consistent": "TRUE where the χ² test finds no disagreement at this level",
    }
)
_THREE_LABS = {"values": [10, 10.3, 11], "us": [0.1, 0.2, 0.2]}


@worksheet_function(
    Family.QUALITY,
    Example(
        'CONSENSUS_VALUE({values},{us},"value")',
        61.3 / 6,
        "By hand: the weights are 4, 1 and 1",
        _THREE_LABS,
    ),
    report=_CONSENSUS,
)
def consensus_value(
    values: Results,
    uncertainties: Uncertainties,
    item: Item = None,
    level: Level = 0.95,
    method: Method = "weighted",
    include: Include = None,
) -> Result:
    """The consensus value of a comparison, and whether the results agree with each other.

    Where they do not, the weighted mean's u is too small: leave out a result for a stated reason,
    or use `dl` or `pm`, which add a variance between the laboratories.
    """
    found = read_results(values, uncertainties, include)
    consensus = quality.consensus_value(
        found.values, found.uncertainties, level, method, found.include
    )
    return _CONSENSUS.select(consensus, item)


@worksheet_function(
    Family.QUALITY,
    Example(
        "INDEX(CONSENSUS_DOE({values},{us}),3,2)",
        2 * (0.04 - 1 / 150) ** 0.5,
        "By hand: 2·√(0.2² − 1/150)",
        _THREE_LABS,
    ),
)
def consensus_doe(
    values: Results,
    uncertainties: Uncertainties,
    method: Method = "weighted",
    include: Include = None,
) -> Rows:
    """One row for each result: its degree of equivalence d, U(d) = 2·u(d), and d/U(d).

    The table starts at the first row below any header and ends at the last result. A row without
    a value or an uncertainty stays empty, so that the table lines up with the data beside it.
    """
    found = read_results(values, uncertainties, include)
    consensus = quality.consensus_value(
        found.values, found.uncertainties, method=method, include=found.include
    )
    return in_places([list(astuple(each)) for each in consensus.equivalence], found.places)
