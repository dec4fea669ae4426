"""Whether an item meets its tolerance."""

from typing import Annotated

from xl_uncert.core import uncertainty
from xl_uncert.formulas.values import Result
from xl_uncert.functions.arguments import Item, Level
from xl_uncert.functions.examples import Example
from xl_uncert.functions.reading.scalars import read_number, read_optional_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

Measured = Annotated[float, Reads(read_number, "The measured value.")]
StandardU = Annotated[float, Reads(read_number, "Its standard uncertainty, not the expanded one.")]
Lower = Annotated[
    float | None, Reads(read_optional_number, "The lower tolerance limit; empty if there is none.")
]
Upper = Annotated[
    float | None, Reads(read_optional_number, "The upper tolerance limit; empty if there is none.")
]

_CONFORMANCE = Report(
    {
        "probability": "Probability that the true value lies within the tolerance",
        "accept_lower": "Lowest measured value that is accepted",
        "accept_upper": "Highest measured value that is accepted",
        "decision": "TRUE if the item is accepted: the probability is at least the level",
    },
    undefined="that tolerance limit is empty, or u is too large for any value to be accepted",
)


@worksheet_function(
    Family.UNCERTAINTY,
    Example('CONFORMANCE(13.6,1.8,12.5,16.3,"probability")', 0.6626297864953, "JCGM 106 7.4"),
    report=_CONFORMANCE,
)
def conformance(
    value: Measured,
    u: StandardU,
    lower: Lower,
    upper: Upper,
    item: Item = None,
    level: Level = 0.95,
) -> Result:
    """Probability that an item meets its tolerance, and whether to accept it (JCGM 106).

    The true value is taken to be normally distributed. The item is accepted where the probability
    is at least `level`, which puts the acceptance limits inside the tolerance limits. FALSE means
    that conformance is not shown, which is less than showing that the item fails.
    """
    return _CONFORMANCE.select(uncertainty.assess_conformance(value, u, lower, upper, level), item)
