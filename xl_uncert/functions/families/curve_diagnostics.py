"""Whether the points and the shape of a calibration can be trusted."""

from xl_uncert.core import calibration
from xl_uncert.formulas.values import NA, ErrorValue, Result, Rows
from xl_uncert.functions.arguments import Item, Level, Xs, Ys
from xl_uncert.functions.data_sets import (
    CADMIUM,
    FIVE_POINTS,
)
from xl_uncert.functions.families.curve_arguments import (
    Shape,
    UnpairedWeights,
    UnpairedXs,
    UnpairedYs,
)
from xl_uncert.functions.reading.curves import fit_in_place, in_places
from xl_uncert.functions.registry import Family, worksheet_function
from xl_uncert.functions.reports import Report

_NO_OTHERS = ErrorValue(NA, "The other points are too few, or lie exactly on the curve.")


@worksheet_function(
    Family.CALIBRATION,
    FIVE_POINTS.example("INDEX(CAL_RESIDUALS({ys},{xs}),4,3)", -1.692228224453),
    FIVE_POINTS.example("INDEX(CAL_RESIDUALS({ys},{xs}),1,4)", 0.6),
)
def cal_residuals(
    known_ys: UnpairedYs,
    known_xs: UnpairedXs,
    level: Level = 0.95,
    curve: Shape = "line",
    weights: UnpairedWeights = None,
) -> Rows:
    """One row for each point: fitted response, residual, externally studentised residual, leverage,
    and TRUE where it is outside the prediction interval of the other points.

    The table starts at the first row below any header and ends at the last point. An incomplete
    pair gets an empty row, so that the table lines up with the data beside it.
    """
    fit, places = fit_in_place(known_xs, known_ys, curve, weights)
    rows: Rows = [
        [_NO_OTHERS if value is None else value for value in vars(point).values()]
        for point in calibration.diagnose_points(fit, level)
    ]
    return in_places(rows, places)


_LINEARITY = Report(
    {
        "mandel_f": "Mandel's F: how much better a parabola fits than the line",
        "mandel_p": "p-value of Mandel's test; small means curved",
        "lack_of_fit_f": "Misfit of the line, divided by the scatter of the replicates",
        "lack_of_fit_p": "p-value of the lack of fit; small means not a line",
        "linear": "TRUE where neither test rejects the line at this level",
    },
    undefined=dict.fromkeys(
        ("mandel_f", "mandel_p"), "the points lie exactly on a line or parabola"
    )
    | dict.fromkeys(
        ("lack_of_fit_f", "lack_of_fit_p"), "it needs replicates that differ, at the same x"
    )
    | {
        "linear": "the replicates agree in every digit, so the misfit of the line cannot be "
        "judged; record more digits"
    },
)


@worksheet_function(
    Family.CALIBRATION,
    CADMIUM.example('CAL_LINEARITY({ys},{xs},"mandel_f")', 15.32934131737),
    CADMIUM.example('CAL_LINEARITY({ys},{xs},"lack_of_fit_f")', 4.885154061625),
    report=_LINEARITY,
)
def cal_linearity(known_ys: Ys, known_xs: Xs, item: Item = None, level: Level = 0.95) -> Result:
    """Whether a calibration is a straight line: Mandel's test (ISO 8466-1) and lack of fit.

    ISO 8466-1 judges Mandel's test at a level of 0.99.
    """
    return _LINEARITY.select(calibration.check_linearity(known_xs, known_ys, level), item)
