"""Whether one item meets its tolerance, under a stated decision rule."""

import math
from typing import Annotated

from xl_uncert.core import number_text, uncertainty
from xl_uncert.core.uncertainty.conformity import RULES
from xl_uncert.formulas.values import Result
from xl_uncert.functions.arguments import Item, Level, Lower, Upper
from xl_uncert.functions.examples import Example
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.scalars import choose, read_dof, read_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

_NONE_ACCEPTED = "u is too large for any value to be accepted"
_CONFORMANCE = Report(
    {
        "probability": "Probability that the true value lies within the tolerance",
        "accept_lower": "Lowest measured value that is accepted",
        "accept_upper": "Highest measured value that is accepted",
        "decision": "TRUE if the rule accepts the item",
        "guard_band": "How far inside the tolerance limit the acceptance limit is",
        "tur": "Test uncertainty ratio: the width of the tolerance divided by 2U",
        "statement": "pass, conditional pass, conditional fail or fail (ILAC G8)",
    },
    undefined={
        "accept_lower": f"lower is empty, or {_NONE_ACCEPTED}",
        "accept_upper": f"upper is empty, or {_NONE_ACCEPTED}",
        "guard_band": _NONE_ACCEPTED,
        "tur": "it needs both limits, and a u above 0",
    },
)


def _read_rule(block: Block) -> str | float:
    cell = block.single()
    if isinstance(cell, str) and not number_text.is_number(cell):
        return choose(cell, RULES, f"{block.name}, unless it is a number,")
    return read_number(block)


@worksheet_function(
    Family.QUALITY,
    Example(
        'CONFORMANCE(10.7,0.2,9,11,"statement",,1)',
        "conditional pass",
        "By hand: within the tolerance, but by less than U = 0.4",
    ),
    report=_CONFORMANCE,
)
def conformance(
    value: Annotated[float, Reads(read_number, "The measured value.")],
    u: Annotated[float, Reads(read_number, "Its standard uncertainty, not the expanded one.")],
    lower: Lower,
    upper: Upper,
    item: Item = None,
    level: Level = 0.95,
    rule: Annotated[
        str | float,
        Reads(
            _read_rule,
            "The decision rule: probability (default), simple, a number r for a guard band of r·U, "
            "rss, dobbert or rejection.",
        ),
    ] = "probability",
    k: Annotated[float, Reads(read_number, "The coverage factor of U = k·u: 2 by default.")] = 2.0,
    dof: Annotated[
        float, Reads(read_dof, "The degrees of freedom of u: infinite by default.")
    ] = math.inf,
) -> Result:
    """Whether an item meets its tolerance, under a stated decision rule (JCGM 106, ILAC G8).

    By default the item is accepted where its probability of conformity is at least `level`. For
    the usual guard band of one expanded uncertainty, give `rule` 1. A `decision` of FALSE means
    that conformity is not shown, which is less than showing that the item fails.
    """
    found = uncertainty.assess_conformance(value, u, lower, upper, level, rule, k, dof)
    return _CONFORMANCE.select(found, item)
