"""Two methods on the same samples, compared by a line through their results."""

from functools import partial
from typing import Annotated

import numpy as np

from xl_uncert.core import validation
from xl_uncert.core.arrays import Floats
from xl_uncert.core.limits import RESAMPLED_POINTS, WEIGHTED_JACKKNIFE_POINTS
from xl_uncert.formulas.values import NA, NUM, Result
from xl_uncert.functions.arguments import Item, Level, Xs, Ys
from xl_uncert.functions.data_sets import (
    FIVE_SLOPES,
    NO_SCATTER,
    PEARSON_YORK,
    TWO_METHODS,
)
from xl_uncert.functions.families.validation_arguments import Scale
from xl_uncert.functions.reading.curves import read_one_or_each
from xl_uncert.functions.reading.scalars import read_number, read_whole_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report, omitted

_LINE = {"slope": "Change of y for one unit of x", "intercept": "The y at x = 0"}
_ERRORS = {f"se_{name}": f"Standard uncertainty of the {name}" for name in _LINE}
_LIMITS = {
    f"{name}_{side}": f"{side.capitalize()} confidence limit of the {name}"
    for name in _LINE
    for side in ("lower", "upper")
}
_COUNT = {"n": "Number of points used"}
_BIAS = {
    "bias": "The fitted y minus x, at the decision level",
    "se_bias": "Standard uncertainty of that bias",
    "bias_lower": "Lower confidence limit of that bias",
    "bias_upper": "Upper confidence limit of that bias",
}

DecisionLevel = Annotated[
    float | None, Reads(read_number, "The decision level: the x at which the bias is wanted.")
]

_IDENTITY = Report(
    _LINE
    | _LIMITS
    | {
        "constant_bias": "TRUE where the interval of the intercept leaves out 0",
        "proportional_bias": "TRUE where the interval of the slope leaves out 1",
        "joint_statistic": "Mean squared distance of the line from y = x",
        "joint_limit": "The largest such distance that chance explains: 2·F·s²/n",
        "f_crit": "Critical F at this level, one-sided, with 2 and n − 2 degrees of freedom",
        "joint_p": "p-value for intercept 0 and slope 1 together",
        "joint_bias": "TRUE where the line differs from y = x, if x is taken as free of error",
    }
    | _COUNT,
    undefined="the points are too few or lie exactly on a line",
)


@worksheet_function(
    Family.VALIDATION,
    TWO_METHODS.example('IDENTITY_TEST({ys},{xs},"joint_statistic")', 2.896536374732),
    TWO_METHODS.example('IDENTITY_TEST({ys},{xs},"joint_bias")', True),
    report=_IDENTITY,
)
def identity_test(known_ys: Ys, known_xs: Xs, item: Item = None, level: Level = 0.95) -> Result:
    """Whether the least-squares line is y = x: tests of intercept 0, of slope 1, and of both."""
    return _IDENTITY.select(validation.identity_test(known_xs, known_ys, level), item)


@worksheet_function(
    Family.VALIDATION,
    # The first point lies √joint_limit above the fitted intercept.
    TWO_METHODS.example(
        "INDEX(IDENTITY_ELLIPSE({ys},{xs}),1,1)", 1.596080946214 + 1.925697575999**0.5
    ),
    NO_SCATTER.refusal("INDEX(IDENTITY_ELLIPSE({ys},{xs}),1,1)", NUM),
)
def identity_ellipse(
    known_ys: Ys,
    known_xs: Xs,
    level: Level = 0.95,
    points: Annotated[int, Reads(read_whole_number, "The number of rows: 101 by default.")] = 101,
) -> Floats:
    """Rows of intercept and slope around their joint confidence region, for a scatter chart.

    The last row repeats the first, which closes the curve.
    """
    ellipse = validation.joint_ellipse(known_xs, known_ys, level, points)
    return np.column_stack([ellipse.intercepts, ellipse.slopes])


_DEMING = Report(
    _LINE | _ERRORS | _LIMITS | _COUNT | _BIAS,
    undefined="the points are too few, lie exactly on a line, or fix no line without one of them, "
    f"or a relative scale has more than {WEIGHTED_JACKKNIFE_POINTS}",
    needs=dict.fromkeys(_BIAS, "at"),
)


@worksheet_function(
    Family.VALIDATION,
    TWO_METHODS.example('DEMING_FIT({ys},{xs},"slope")', 1.005677034032),
    TWO_METHODS.example('DEMING_FIT({ys},{xs},"intercept")', 1.530919003072),
    report=_DEMING,
)
def deming_fit(
    known_ys: Ys,
    known_xs: Xs,
    item: Item = None,
    level: Level = 0.95,
    variance_ratio: Annotated[
        float,
        Reads(
            read_number,
            "The error variance of x divided by that of y, (s_x/s_y)². The default, 1, is "
            "orthogonal regression.",
        ),
    ] = 1.0,
    scale: Scale = "absolute",
    at: DecisionLevel = None,
) -> Result:
    """Deming regression: a line for two methods that both scatter, with jackknife limits.

    A `scale` of "relative" is weighted Deming regression, and needs results above 0.
    """
    fit = validation.deming_fit(known_xs, known_ys, level, variance_ratio, scale, at)
    return _DEMING.select(fit, item, omitted=omitted(at=at))


_NO_RANKS = "the points are too few, or too many of their slopes are equal"
_PASSING_BABLOK = Report(
    _LINE | _LIMITS | _COUNT | {key: text for key, text in _BIAS.items() if key != "se_bias"},
    undefined={
        key: f"{_NO_RANKS}, or x lies on both sides of 0" if "intercept" in key else _NO_RANKS
        for key in _LIMITS
    }
    | dict.fromkeys(_BIAS, f"{_NO_RANKS}, or there are more than {RESAMPLED_POINTS}"),
    needs=dict.fromkeys(_BIAS, "at"),
)


@worksheet_function(
    Family.VALIDATION,
    FIVE_SLOPES.example('PASSING_BABLOK({ys},{xs},"slope")', 1.975),
    NO_SCATTER.refusal('PASSING_BABLOK({ys},{xs},"slope_lower")', NA),
    report=_PASSING_BABLOK,
)
def passing_bablok(
    known_ys: Ys, known_xs: Xs, item: Item = None, level: Level = 0.95, at: DecisionLevel = None
) -> Result:
    """Passing–Bablok regression: a line for two methods in the same unit, from ranks, so that a
    few outliers do not move it.

    The limits of the bias are percentiles of 2,000 resamples of the pairs, with a fixed seed.
    """
    # Resampling takes time, so it is spared where no bias is asked for.
    wanted = at if item is None or item in _BIAS else None
    fit = validation.passing_bablok_fit(known_xs, known_ys, level, wanted)
    return _PASSING_BABLOK.select(fit, item, omitted=omitted(at=at))


_YORK = Report(
    _LINE
    | _ERRORS
    | {
        "covariance": "Covariance of slope and intercept",
        "chi2": "Sum of squared residuals, each divided by its variance",
        "p": "p-value of χ²; small means more scatter than the uncertainties explain",
        "dof": "Degrees of freedom of χ²: n − 2",
        "consistent": "TRUE where the line and the stated uncertainties explain the scatter",
    }
    | _LIMITS
    | _COUNT,
    undefined="two points always fit a line",
)


@worksheet_function(
    Family.VALIDATION,
    PEARSON_YORK.example('YORK_FIT({ys},{xs},{u_ys},{u_xs},"slope")', -0.4805334, 1e-6),
    PEARSON_YORK.example('YORK_FIT({ys},{xs},{u_ys},{u_xs},"se_slope")', 0.05798501, 1e-6),
    report=_YORK,
)
def york_fit(
    known_ys: Ys,
    known_xs: Xs,
    u_ys: Annotated[
        Floats | float,
        Reads(
            read_one_or_each, "The standard uncertainty of y: one number, or one for each point."
        ),
    ],
    u_xs: Annotated[
        Floats | float,
        Reads(
            partial(read_one_or_each, zero_allowed=True),
            "The standard uncertainty of x: one number, or one for each point. It may be 0.",
        ),
    ],
    item: Item = None,
    level: Level = 0.95,
) -> Result:
    """A line through points with known uncertainties in y and x (York 2004, ISO/TS 28037).

    The standard uncertainties of the line come from `u_ys` and `u_xs`, not from the scatter. They
    hold only where `consistent` is TRUE.
    """
    return _YORK.select(validation.york_fit(known_xs, known_ys, u_xs, u_ys, level), item)
