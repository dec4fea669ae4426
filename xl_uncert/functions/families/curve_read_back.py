"""From responses to x: a sample, the standards themselves, and standard additions."""

import math
from typing import Annotated

from xl_uncert.core import calibration
from xl_uncert.core.arrays import Floats
from xl_uncert.formulas.values import NA, NUM, ErrorValue, Result, Rows
from xl_uncert.functions.arguments import Item, Level, Xs, Ys
from xl_uncert.functions.data_sets import (
    CADMIUM,
    NO_SCATTER,
    WEIGHTED,
)
from xl_uncert.functions.examples import Example
from xl_uncert.functions.families.curve_arguments import (
    EXACT_FIT,
    NEW_WEIGHT_HELP,
    Shape,
    UnpairedWeights,
    UnpairedXs,
    UnpairedYs,
    Weights,
)
from xl_uncert.functions.reading.curves import fit_in_place, in_places, shared_fit
from xl_uncert.functions.reading.lists import read_numbers, read_series
from xl_uncert.functions.reading.scalars import read_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

_NO_U = f"{EXACT_FIT}, or the curve has no usable slope or no weight at this x"
_NO_FIELLER = f"the slope is too uncertain to bound x on this side at this level, or {EXACT_FIT}"
_SAMPLE = Report(
    {
        "x": "The x behind the mean of the readings",
        "u": "Standard uncertainty of x, from the scatter of the calibration",
        "dof": "Degrees of freedom of u",
        "lower": "Lower limit of x: x − t·u",
        "upper": "Upper limit of x: x + t·u",
        "fieller_lower": "Fieller's lower limit; better with an uncertain slope or near a plateau",
        "fieller_upper": "Fieller's upper limit; better with an uncertain slope or near a plateau",
        "u_empirical": "Standard deviation of the errors when the standards are read back",
        "extrapolated": "TRUE where x is outside the calibrated range",
    },
    undefined=dict.fromkeys(("u", "lower", "upper"), _NO_U)
    | dict.fromkeys(("fieller_lower", "fieller_upper"), _NO_FIELLER)
    | {"u_empirical": f"a standard cannot be read back, or {EXACT_FIT}"},
)


@worksheet_function(
    Family.CALIBRATION,
    CADMIUM.example('CAL_X({readings},{ys},{xs},"x")', 0.2601659751037),
    WEIGHTED.example('CAL_X(15,{ys},{xs},"u",0.95,"line",{weights},1.67)', 0.8926109406084),
    NO_SCATTER.refusal('CAL_X(0.2,{same},{xs},"x")', NUM),
    report=_SAMPLE,
)
def cal_x(
    readings: Annotated[
        Floats, Reads(read_numbers, "One reading, or replicate readings of the same sample.")
    ],
    known_ys: Ys,
    known_xs: Xs,
    item: Item = None,
    level: Level = 0.95,
    curve: Shape = "line",
    weights: Weights = None,
    new_weight: Annotated[float | None, Reads(read_number, NEW_WEIGHT_HELP)] = None,
) -> Result:
    """Reads the calibration curve backwards: the x of one sample, with its uncertainty.

    All `readings` belong to one sample and are averaged. Use one formula for each sample.
    Where Fieller's limits are #N/A because the slope is not significant, `lower` and `upper`
    are too narrow to report.
    """
    fit = shared_fit(known_xs, known_ys, curve, weights)
    return _SAMPLE.select(calibration.predict_x(fit, readings, level, new_weight), item)


_UNREAD = ErrorValue(NA, "The curve does not reach this response, or reaches it twice.")
_AT_ZERO = ErrorValue(NA, "A standard at x = 0 has no relative error.")
_THREE_POINTS = {"xs": [1, 2, 3], "ys": [1, 3, 2]}


@worksheet_function(
    Family.CALIBRATION,
    Example("INDEX(CAL_BACK({ys},{xs}),2,1)", 4, "By hand: the line is y = 1 + x/2", _THREE_POINTS),
    Example("INDEX(CAL_BACK({ys},{xs}),3,2)", -1 / 3, "By hand: (2 − 3)/3", _THREE_POINTS),
)
def cal_back(
    known_ys: UnpairedYs,
    known_xs: UnpairedXs,
    curve: Shape = "line",
    weights: UnpairedWeights = None,
) -> Rows:
    """One row for each standard: its x read back from the curve, and the relative error of that,
    (read back − x)/x.

    The relative error is a fraction, and #N/A at x = 0. Both are #N/A where `CAL_X` would refuse
    the response. The table lines up with the data beside it, as that of `CAL_RESIDUALS` does.
    """
    fit, places = fit_in_place(known_xs, known_ys, curve, weights)
    standards = calibration.read_back_standards(fit)
    rows: Rows = [
        [_UNREAD, _UNREAD] if math.isnan(x) else [x, _AT_ZERO if math.isnan(error) else error]
        for x, error in zip(standards.x.tolist(), standards.relative_errors.tolist(), strict=True)
    ]
    return in_places(rows, places)


_ADDITION = Report(
    {
        "n": "Number of points used",
        "x": "The content of the sample, intercept/slope, in the unit of added",
        "u": "Standard uncertainty of x, from the scatter about the line",
        "dof": "Degrees of freedom of u: n − 2",
        "lower": "Lower limit of x: x − t·u",
        "upper": "Upper limit of x: x + t·u",
        "slope": "Change of the response for one unit added",
        "intercept": "The fitted response with nothing added",
    },
    undefined=EXACT_FIT,
)


@worksheet_function(
    Family.CALIBRATION,
    Example(
        'STANDARD_ADDITION({ys},{added},"x")',
        2,
        "By hand: the line is y = 4 + 2·added",
        {"ys": [4.1, 5.8, 8.1], "added": [0, 1, 2]},
    ),
    report=_ADDITION,
)
def standard_addition(
    known_ys: Annotated[Floats, Reads(read_series, "The responses, minus that of the blank.")],
    added: Annotated[Floats, Reads(read_series, "The amount added to each portion, 0 included.")],
    item: Item = None,
    level: Level = 0.95,
) -> Result:
    """The content of a sample by standard additions, with its uncertainty.

    `x` is the content of the measured portion. Correct it for dilution yourself.
    """
    return _ADDITION.select(calibration.standard_addition(added, known_ys, level), item)
