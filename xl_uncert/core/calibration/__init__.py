"""Calibration curves: fits, intervals, inverse prediction, diagnostics and detection limits."""

from xl_uncert.core.calibration.additions import StandardAddition, standard_addition
from xl_uncert.core.calibration.basis import Basis
from xl_uncert.core.calibration.curve import Curve
from xl_uncert.core.calibration.detection import (
    CalibrationLimits,
    DetectionLimits,
    limits_from_blanks,
    limits_from_calibration,
    limits_from_intercept,
)
from xl_uncert.core.calibration.diagnostics import PointDiagnosis, diagnose_points
from xl_uncert.core.calibration.fitted import FittedCurve, Interval, Solutions
from xl_uncert.core.calibration.fitting import fit_curve
from xl_uncert.core.calibration.inverse import (
    InversePrediction,
    InversePredictions,
    predict_each_x,
    predict_x,
)
from xl_uncert.core.calibration.linearity import Linearity, check_linearity
from xl_uncert.core.calibration.nonlinear.curve import NonlinearCurve
from xl_uncert.core.calibration.read_back import ReadBack, read_back_standards
from xl_uncert.core.calibration.summary import (
    Coefficient,
    FitSummary,
    NonlinearSummary,
    summarise_fit,
)
from xl_uncert.core.calibration.weighting import Weighting

__all__ = [
    "Basis",
    "CalibrationLimits",
    "Coefficient",
    "Curve",
    "DetectionLimits",
    "FitSummary",
    "FittedCurve",
    "Interval",
    "InversePrediction",
    "InversePredictions",
    "Linearity",
    "NonlinearCurve",
    "NonlinearSummary",
    "PointDiagnosis",
    "ReadBack",
    "Solutions",
    "StandardAddition",
    "Weighting",
    "check_linearity",
    "diagnose_points",
    "fit_curve",
    "limits_from_blanks",
    "limits_from_calibration",
    "limits_from_intercept",
    "predict_each_x",
    "predict_x",
    "read_back_standards",
    "standard_addition",
    "summarise_fit",
]
