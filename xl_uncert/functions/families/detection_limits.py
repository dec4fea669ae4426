"""Limits of detection and quantification."""

from typing import Annotated

from xl_uncert.core import calibration
from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.detection import BLANK_METHODS
from xl_uncert.formulas.values import NUM, Result
from xl_uncert.functions.arguments import Item, Level, Xs, Ys
from xl_uncert.functions.data_sets import (
    BLANKS,
    CARBON,
    INTERCEPT,
    NO_SCATTER,
    THREE_BLANKS,
)
from xl_uncert.functions.families.curve_arguments import Replicates
from xl_uncert.functions.reading.lists import read_numbers
from xl_uncert.functions.reading.scalars import one_of, read_number, read_whole_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report

Slope = Annotated[float, Reads(read_number, "The slope of the calibration line.")]
Intercept = Annotated[float, Reads(read_number, "The intercept of the calibration line.")]

_LIMITS = Report(
    {
        "detection_signal": "The signal from which the analyte counts as detected",
        "detection_limit": "The x that gives the detection signal",
        "quantification_signal": "The signal from which a result may be reported as a number",
        "quantification_limit": "The x that gives the quantification signal",
    },
    undefined="its signal does not pass the line's intercept, so the limit would not be above 0",
)


@worksheet_function(
    Family.CALIBRATION,
    BLANKS.example('LOD_BLANKS({blanks},16.54,0.0045,"t","detection_limit")', 0.002123979937761),
    THREE_BLANKS.example('LOD_BLANKS({blanks},2,1,"3s","detection_signal")', 1.3),
    NO_SCATTER.refusal('LOD_BLANKS({same},2,0,"3s","detection_limit")', NUM),
    report=_LIMITS,
)
def lod_blanks(
    blanks: Annotated[Floats, Reads(read_numbers, "The signals of replicate blanks.")],
    slope: Slope,
    intercept: Intercept,
    method: Annotated[
        str,
        Reads(
            one_of(*BLANK_METHODS),
            '"3s" for the usual mean + 3s and + 10s, or "t" for mean + t·s/√n and twice that, '
            "which is several times lower.",
        ),
    ],
    item: Item = None,
    level: Level = 0.95,
) -> Result:
    """Limits of detection and quantification from replicate blanks and the calibration line.

    Method `3s` does not use `level`.
    """
    limits = calibration.limits_from_blanks(blanks, slope, intercept, method, level)
    return _LIMITS.select(limits, item)


@worksheet_function(
    Family.CALIBRATION,
    INTERCEPT.example('LOD_INTERCEPT(21.5,0.023,0.025,7,"detection_limit")', 0.002343079503876),
    INTERCEPT.example('LOD_INTERCEPT(21.5,0.023,0.025,7,"quantification_signal")', 0.1237524186667),
    report=_LIMITS,
)
def lod_intercept(
    slope: Slope,
    intercept: Intercept,
    se_intercept: Annotated[float, Reads(read_number, "The standard error of the intercept.")],
    n: Annotated[int, Reads(read_whole_number, "The number of calibration points.")],
    item: Item = None,
    level: Level = 0.95,
) -> Result:
    """Limits of detection and quantification from the uncertainty of the line's intercept."""
    limits = calibration.limits_from_intercept(slope, intercept, se_intercept, n, level)
    return _LIMITS.select(limits, item)


_DIN_LIMITS = Report(
    {
        "critical_value": "The x above which a result differs from a blank (Nachweisgrenze)",
        "detection_limit": "The lowest x that is reliably detected (Erfassungsgrenze)",
        "quantification_limit": "The lowest x known to ± one third (Bestimmungsgrenze)",
    },
    undefined="the calibration scatters too much for any x to be known to ± one third",
)


@worksheet_function(
    Family.CALIBRATION,
    CARBON.example('LOD_CALIBRATION({ys},{xs},"critical_value",0.99)', 0.0698127, 1e-5),
    CARBON.example('LOD_CALIBRATION({ys},{xs},"quantification_limit",0.99)', 0.21195, 1e-5),
    report=_DIN_LIMITS,
)
def lod_calibration(
    known_ys: Ys, known_xs: Xs, item: Item = None, level: Level = 0.95, replicates: Replicates = 1
) -> Result:
    """Critical value, detection limit and quantification limit from a calibration line, by DIN
    32645 with β = α and k = 3."""
    limits = calibration.limits_from_calibration(known_xs, known_ys, level, replicates)
    return _DIN_LIMITS.select(limits, item)
