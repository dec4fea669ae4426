"""Watching a method or a standard over time: control charts and drift."""

import math
from dataclasses import replace
from typing import Annotated

from xl_uncert.core import quality
from xl_uncert.core.arrays import Floats
from xl_uncert.core.quality.control import LIMIT_METHODS, RULE_SETS
from xl_uncert.formulas.values import Result
from xl_uncert.functions.arguments import Item, Level, Lower, Upper
from xl_uncert.functions.examples import Example
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.lists import read_numbers, read_series
from xl_uncert.functions.reading.scalars import one_of, read_number
from xl_uncert.functions.reading.sequences import read_sequence, require_order
from xl_uncert.functions.reading.together import read_later
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

_IN_ORDER = "The control results, in the order of time."

_LIMITS = Report(
    {
        "n": "Number of values used",
        "center": "The central line: the mean",
        "sd": "The standard deviation that the limits are made from",
        "warning_lower": "The centre minus 2 sd",
        "warning_upper": "The centre plus 2 sd",
        "action_lower": "The centre minus 3 sd",
        "action_upper": "The centre plus 3 sd",
        "mr_mean": "Mean distance between one value and the next",
        "mr_upper": "Upper limit of that moving range: 3.267 times its mean",
    },
    undefined="the values are all the same, or for the moving range are not one row or column",
)


@worksheet_function(
    Family.QUALITY,
    Example(
        'CONTROL_LIMITS({values},"action_upper")',
        13.0,
        "By hand: the mean is 10 and s is 1",
        {"values": [9, 11, 10, 9, 11]},
    ),
    report=_LIMITS,
)
def control_limits(
    values: Annotated[Block, Reads(read_later, _IN_ORDER)],
    item: Item = None,
    method: Annotated[
        str,
        Reads(
            one_of(*LIMIT_METHODS),
            "sd (default), or mr for the mean moving range divided by 1.128.",
        ),
    ] = "sd",
) -> Result:
    """The central line and the warning and action limits of a control chart."""
    if method == "mr":
        require_order(values)
    limits = quality.control_limits(read_numbers(values), method)
    if not values.is_list:
        limits = replace(limits, mr_mean=math.nan, mr_upper=None)
    return _LIMITS.select(limits, item)


@worksheet_function(
    Family.QUALITY,
    Example(
        "INDEX(CONTROL_RULES({values},10,1),4,1)",
        5,
        "By hand: two of three are above 12",
        {"values": [10.4, 12.3, 10.2, 12.1, 9.5]},
    ),
)
def control_rules(
    values: Annotated[Floats, Reads(read_sequence, _IN_ORDER)],
    center: Annotated[float, Reads(read_number, "The chart's central line.")],
    sd: Annotated[float, Reads(read_number, "The chart's standard deviation.")],
    rules: Annotated[
        str, Reads(one_of(*RULE_SETS), "basic (default: rules 1 and 5), western or nelson.")
    ] = "basic",
) -> list[int]:
    """For each point of a control chart, the lowest number of a run rule that it completes, or 0.

    The rules have Nelson's numbers: 1, beyond 3 sd; 2, nine on one side; 3, six rising or falling;
    4, fourteen alternating; 5, two of three beyond 2 sd on one side; 6, four of five beyond 1 sd on
    one side; 7, fifteen within 1 sd; 8, eight beyond 1 sd, on both sides. `western` has 1, 5, 6,
    and 2 with eight points.
    """
    return [int(rule) for rule in quality.control_rules(values, center, sd, rules)]


_DRIFT = Report(
    {
        "value": "The value that the line predicts for the date",
        "u": "Its standard uncertainty: the line, the scatter about it, and u_calibration",
        "u_line": "The standard uncertainty of the line alone",
        "dof": "Effective degrees of freedom of u",
        "expanded": "Expanded uncertainty of the value",
        "rate": "The drift in a year of 365.25 days",
        "se_rate": "Standard error of the rate",
        "limit_date": "First day on which the value is outside a limit; format the cell as a date",
        "due_date": "First day on which value ± expanded reaches outside a limit",
    }
)


@worksheet_function(
    Family.QUALITY,
    Example(
        'DRIFT_FIT(45400,{ys},{dates},"value")',
        10.395,
        "By hand: 10.15 at day 45150, and 0.098 more in 100 days",
        {"ys": [10, 10.11, 10.19, 10.3], "dates": [45000, 45100, 45200, 45300]},
    ),
    report=_DRIFT,
)
def drift_fit(
    date: Annotated[float, Reads(read_number, "The date for which the value is wanted.")],
    known_ys: Annotated[Floats, Reads(read_series, "The values found at the calibrations.")],
    known_dates: Annotated[Floats, Reads(read_series, "The dates of the calibrations.")],
    item: Item = None,
    level: Level = 0.95,
    lower: Lower = None,
    upper: Upper = None,
    u_calibration: Annotated[
        float,
        Reads(
            read_number, "The standard uncertainty that all the calibrations share: 0 by default."
        ),
    ] = 0.0,
) -> Result:
    """A standard's value on a date, from a line through its history, and when it is due."""
    drift = quality.drift_fit(date, known_dates, known_ys, level, lower, upper, u_calibration)
    return _DRIFT.select(drift, item)
