"""The risk of a decision rule over all the items that a lab tests."""

from types import SimpleNamespace
from typing import Annotated

from xl_uncert.core import quality
from xl_uncert.core.quality.population import DISTRIBUTIONS
from xl_uncert.core.quality.risk import check_target
from xl_uncert.formulas.values import Result
from xl_uncert.functions.arguments import Item, Lower, Upper
from xl_uncert.functions.examples import Example
from xl_uncert.functions.reading.scalars import one_of, read_number, read_share
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

_RISK = Report(
    {
        "false_accept": "Share of all items that are out of tolerance and accepted",
        "false_reject": "Share of all items that are in tolerance and rejected",
        "false_accept_conditional": "Share of the accepted items that are out of tolerance",
        "in_tolerance": "Share of all items that are truly in tolerance",
        "accepted": "Share of all items that are accepted",
        "target_guard_band": "The guard band that brings false_accept down to the target",
    },
    undefined="no item is accepted",
)


@worksheet_function(
    Family.QUALITY,
    Example(
        'DECISION_RISK(0.04,1499.8,1500.2,"false_accept",0.02,,1500,0.12)',
        0.0098782915217589,
        "scipy's integration",
        data_source="JCGM 106 9.5.3, resistors (second-hand)",
    ),
    report=_RISK,
)
def decision_risk(
    u: Annotated[float, Reads(read_number, "The standard uncertainty of one measurement.")],
    lower: Lower,
    upper: Upper,
    item: Item = None,
    guard_band: Annotated[
        float,
        Reads(read_number, "How far inside each limit the acceptance limit is: 0 by default."),
    ] = 0.0,
    in_tolerance: Annotated[
        float | None,
        Reads(read_share, "The share of items truly in tolerance, 0.9 or 90. Give this or sd."),
    ] = None,
    mean: Annotated[
        float | None, Reads(read_number, "The items' mean; by default the middle of the limits.")
    ] = None,
    sd: Annotated[
        float | None, Reads(read_number, "The standard deviation of the items' true values.")
    ] = None,
    distribution: Annotated[
        str, Reads(one_of(*DISTRIBUTIONS), "How the items are spread: normal (default) or gamma.")
    ] = "normal",
    target: Annotated[
        float,
        Reads(read_number, "The false_accept that target_guard_band aims at: 0.02 by default."),
    ] = 0.02,
) -> Result:
    """How often a decision rule accepts a bad item or rejects a good one (JCGM 106 9.5).

    The results are fractions of all the items tested; format the cells as percentages.
    """
    items = (in_tolerance, mean, sd, distribution)
    check_target(target)
    found = vars(quality.decision_risk(u, lower, upper, guard_band, *items))
    # It takes a dozen integrations, so it is found only when it is wanted.
    is_wanted = item in (None, "target_guard_band")
    band = quality.target_guard_band(u, lower, upper, target, *items) if is_wanted else None
    return _RISK.select(SimpleNamespace(**found, target_guard_band=band), item)
