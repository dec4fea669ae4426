"""The calibration curve at given x: its response, and the limits around it."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration import FittedCurve, Interval
from xl_uncert.core.calibration.short_line import short_line_interval
from xl_uncert.formulas.values import NUM, ErrorValue, Value
from xl_uncert.functions.arguments import Level, Xs, Ys
from xl_uncert.functions.data_sets import FIVE_POINTS, NO_SCATTER, PRESSURE_SENSOR
from xl_uncert.functions.families.curve_arguments import (
    NEW_WEIGHT_HELP,
    Replicates,
    Shape,
    Weights,
)
from xl_uncert.functions.reading.curves import shared_fit
from xl_uncert.functions.reading.elementwise import read_elements, read_positive_elements
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.results import TOO_LARGE, as_error

NewX = Annotated[
    Floats, Reads(read_elements, "The x at which the result is wanted. A range gives an array.")
]
NewY = Annotated[Floats, Reads(read_elements, "The new reading at x.")]
NewWeights = Annotated[Floats | None, Reads(read_positive_elements, NEW_WEIGHT_HELP)]


@worksheet_function(
    Family.CALIBRATION,
    PRESSURE_SENSOR.example("PI_LOWER(10,{ys},{xs})", 2.018022172548),
    FIVE_POINTS.example('PI_LOWER(5,{ys},{xs},0.95,"line","1/x^2")', 8.735560443997),
    NO_SCATTER.refusal("PI_LOWER(2,{ys},{xs})", NUM),
)
def pi_lower(
    x: NewX,
    known_ys: Ys,
    known_xs: Xs,
    level: Level = 0.95,
    curve: Shape = "line",
    weights: Weights = None,
    new_weight: NewWeights = None,
    replicates: Replicates = 1,
) -> list[Value]:
    """Lower prediction limit for the next reading at x."""
    limits, refused = _predict(x, known_ys, known_xs, level, curve, weights, new_weight, replicates)
    return _cells(limits.lower, refused)


@worksheet_function(
    Family.CALIBRATION,
    PRESSURE_SENSOR.example("PI_UPPER(10,{ys},{xs})", 4.101977827452),
    FIVE_POINTS.example('PI_UPPER(3.5,{ys},{xs},0.95,"quadratic")', 8.136823410111),
)
def pi_upper(
    x: NewX,
    known_ys: Ys,
    known_xs: Xs,
    level: Level = 0.95,
    curve: Shape = "line",
    weights: Weights = None,
    new_weight: NewWeights = None,
    replicates: Replicates = 1,
) -> list[Value]:
    """Upper prediction limit for the next reading at x."""
    limits, refused = _predict(x, known_ys, known_xs, level, curve, weights, new_weight, replicates)
    return _cells(limits.upper, refused)


@worksheet_function(
    Family.CALIBRATION,
    PRESSURE_SENSOR.example("PI_OUTLIER(10,4.2,{ys},{xs})", True),
    PRESSURE_SENSOR.example("PI_OUTLIER(10,4,{ys},{xs})", False),
)
def pi_outlier(
    x: NewX,
    y: NewY,
    known_ys: Ys,
    known_xs: Xs,
    level: Level = 0.95,
    curve: Shape = "line",
    weights: Weights = None,
    new_weight: NewWeights = None,
) -> list[Value]:
    """TRUE where a new point (x, y) lies outside the prediction interval of the calibration.

    The point must not be one of the known ones; `CAL_RESIDUALS` tests those.
    """
    limits, refused = _predict(x, known_ys, known_xs, level, curve, weights, new_weight, 1)
    known = np.isfinite(limits.lower) & np.isfinite(limits.upper)
    refused = dict.fromkeys(np.flatnonzero(~known).tolist(), TOO_LARGE) | refused
    outside = np.zeros(x.size, dtype=np.bool_)
    outside[known] = Interval(limits.lower[known], limits.upper[known]).excludes(y[known])
    return _cells(outside, refused)


@worksheet_function(
    Family.CALIBRATION,
    PRESSURE_SENSOR.example("CI_LOWER(10,{ys},{xs})", 2.634614333242),
    PRESSURE_SENSOR.example("CI_LOWER(0,{ys},{xs},95)", 0.483210412363),
)
def ci_lower(
    x: NewX,
    known_ys: Ys,
    known_xs: Xs,
    level: Level = 0.95,
    curve: Shape = "line",
    weights: Weights = None,
) -> list[Value]:
    """Lower confidence limit of the calibration curve itself at x."""
    fit = shared_fit(known_xs, known_ys, curve, weights)
    usable, refused = _where_defined(fit, x)
    return _cells(fit.confidence_interval(usable, level).lower, refused)


@worksheet_function(
    Family.CALIBRATION,
    PRESSURE_SENSOR.example("CI_UPPER(10,{ys},{xs})", 3.485385666758),
    PRESSURE_SENSOR.refusal("CI_UPPER(10,{ys},{xs},0.05)", NUM),
)
def ci_upper(
    x: NewX,
    known_ys: Ys,
    known_xs: Xs,
    level: Level = 0.95,
    curve: Shape = "line",
    weights: Weights = None,
) -> list[Value]:
    """Upper confidence limit of the calibration curve itself at x."""
    fit = shared_fit(known_xs, known_ys, curve, weights)
    usable, refused = _where_defined(fit, x)
    return _cells(fit.confidence_interval(usable, level).upper, refused)


@worksheet_function(
    Family.CALIBRATION,
    PRESSURE_SENSOR.example("CAL_Y(5,{ys},{xs})", 2.14),
    PRESSURE_SENSOR.example("INDEX(CAL_Y({xs},{ys},{xs}),5,1)", 4.9),
)
def cal_y(
    x: NewX, known_ys: Ys, known_xs: Xs, curve: Shape = "line", weights: Weights = None
) -> list[Value]:
    """The response that the calibration curve gives at x."""
    fit = shared_fit(known_xs, known_ys, curve, weights)
    usable, refused = _where_defined(fit, x)
    return _cells(fit.predict(usable), refused)


def _predict(
    x: Floats,
    known_ys: Floats,
    known_xs: Floats,
    level: float,
    curve: str | int,
    weights: str | Floats | None,
    new_weight: Floats | None,
    replicates: int,
) -> tuple[Interval, dict[int, ErrorValue]]:
    """The prediction interval at each x, and by position the errors of those that have none."""
    plain = curve in ("line", 1) and weights is None and new_weight is None
    if plain and (limits := short_line_interval(x, known_xs, known_ys, level, replicates)):
        return limits, {}
    fit = shared_fit(known_xs, known_ys, curve, weights)
    usable, refused = _where_defined(fit, x)
    if new_weight is None and fit.weighting.law:
        # An x that has no weight, such as 0 under 1/x, is an error in its own cell only.
        levels = fit.weighted_by(usable)
        weightless = ~fit.weighting.has_weight(levels)
        for index in np.flatnonzero(weightless).tolist():
            refused.setdefault(index, as_error(fit.weighting.no_weight(levels[index])))
        usable = np.where(weightless, fit.xs[fit.weighted_by(fit.xs).argmax()], usable)
    return fit.prediction_interval(usable, level, new_weight, replicates), refused


def _where_defined(fit: FittedCurve, x: Floats) -> tuple[Floats, dict[int, ErrorValue]]:
    """x with a standard's in place of each at which the curve has no value, and their errors."""
    defined = fit.has_value(x)
    if defined.all():
        return x, {}
    refused = {i: as_error(fit.no_value(x[i])) for i in np.flatnonzero(~defined).tolist()}
    return np.where(defined, x, fit.xs[0]), refused


def _cells(results: NDArray[Any], refused: dict[int, ErrorValue]) -> list[Value]:
    return [refused.get(index, result) for index, result in enumerate(results.tolist())]
