"""The report on a calibration curve: its coefficients or parameters, and how well it fits."""

import re
from dataclasses import astuple
from types import SimpleNamespace

from xl_uncert.core import calibration
from xl_uncert.core.calibration.nonlinear.formula import FIT_ITEMS, parameter_items
from xl_uncert.core.errors import UndefinedError
from xl_uncert.formulas.values import NA, Result
from xl_uncert.functions.arguments import Item, Level, Xs, Ys
from xl_uncert.functions.data_sets import (
    NO_SCATTER,
    PRESSURE_SENSOR,
    RADON,
)
from xl_uncert.functions.families.curve_arguments import (
    EXACT_FIT,
    Shape,
    Weights,
)
from xl_uncert.functions.reading.curves import (
    shared_fit,
)
from xl_uncert.functions.reading.scalars import as_key
from xl_uncert.functions.registry import Family, worksheet_function
from xl_uncert.functions.reports import Report

_FIT_MEANINGS = {
    "n": "Number of points used",
    "dof": "Degrees of freedom: points minus coefficients",
    "slope": "Change of y for one unit of x; in a polynomial, the coefficient of x",
    "intercept": "The response at x = 0",
    "se_slope": "Standard uncertainty of the slope",
    "se_intercept": "Standard uncertainty of the intercept",
    "slope_lower": "Lower confidence limit of the slope",
    "slope_upper": "Upper confidence limit of the slope",
    "intercept_lower": "Lower confidence limit of the intercept",
    "intercept_upper": "Upper confidence limit of the intercept",
    "t_slope": "The slope divided by its standard uncertainty",
    "t_intercept": "The intercept divided by its standard uncertainty",
    "p_slope": "p-value for a slope of 0; small means that y depends on x",
    "p_intercept": "p-value for an intercept of 0; small means a real offset",
    "covariance": "Covariance of slope and intercept",
    "s_residual": "Standard deviation of the points about the curve, at weight 1",
    "r2": "Share of the variation of y that the curve explains",
    "r2_adjusted": "R², corrected for the number of coefficients",
    "f": "Explained variance divided by residual variance",
    "p": "p-value of F; small means that y depends on x",
    "ss_regression": "Sum of squares that the curve explains",
    "ss_residual": "Sum of squared residuals",
    "x_mean": "Mean of x, weighted if the fit is",
    "y_mean": "Mean of y, weighted if the fit is",
    "sxx": "Sum of squared deviations of x from its mean",
    "t_crit": "Critical value of Student's t at this level, two-sided",
    "rse": "Relative standard error of the standards when they are read back, as a fraction",
}
_UNDEFINED = {
    key: f"{EXACT_FIT}, or it is forced through the origin"
    if "intercept" in key or key == "covariance"
    else EXACT_FIT
    for key in _FIT_MEANINGS
} | {"rse": "a standard cannot be read back, or too few have an x other than 0"}
_FIT = Report(
    _FIT_MEANINGS,
    _UNDEFINED,
    last_keys=("rse",),
    any_key=True,
    extra_keys={
        r"b([2-9]|10)": "Coefficient of that power of x, in a polynomial",
        r"se_b([2-9]|10)": "Standard uncertainty of that coefficient",
    },
)
_NONLINEAR_FIT = Report({key: _FIT_MEANINGS[key] for key in FIT_ITEMS}, _UNDEFINED)


@worksheet_function(
    Family.CALIBRATION,
    PRESSURE_SENSOR.example('CAL_FIT({ys},{xs},"slope")', 0.184),
    RADON.example('CAL_FIT({ys},{xs},"se_slope",0.95,"origin")', 0.3235203090758),
    NO_SCATTER.refusal('CAL_FIT({ys},{xs},"slope_lower")', NA),
    report=_FIT,
)
def cal_fit(
    known_ys: Ys,
    known_xs: Xs,
    item: Item = None,
    level: Level = 0.95,
    curve: Shape = "line",
    weights: Weights = None,
) -> Result:
    """The coefficients of a calibration curve, their uncertainties, and the quality of the fit.

    A polynomial is y = intercept + slope·x + b2·x² + …

    A nonlinear curve has only the items `n`, `dof`, `s_residual`, `ss_residual`, `r2`, `t_crit`
    and `rse`, and four for each parameter, such as `c`, `se_c`, `c_lower` and `c_upper`.

    | `curve` | y = |
    |---|---|
    | `4pl` | d + (a − d)/(1 + (x/c)^b) |
    | `5pl` | d + (a − d)/(1 + (x/c)^b)^g |
    | `5pl-mirror` | a + (d − a)/(1 + (c/x)^b)^g |
    | `exponential` | a·e^(b·x) |
    | `power` | a·x^b |
    """
    fit = shared_fit(known_xs, known_ys, curve, weights)
    wants_rse = item in (None, "rse") and not fit.is_flat
    rse = calibration.read_back_standards(fit).rse if wants_rse else None
    if isinstance(fit, calibration.NonlinearCurve):
        return _nonlinear_report(fit, item, level, rse)
    summary = calibration.summarise_fit(fit, level)
    items = dict(vars(summary), rse=rse)
    for name, term in zip(("intercept", "slope"), summary.coefficients, strict=False):
        keys = (*parameter_items(name), f"t_{name}", f"p_{name}")
        items.update(zip(keys, astuple(term), strict=True))
    higher: dict[str, tuple[object, str]] = {}
    for power, term in enumerate(summary.coefficients[2:], 2):
        higher[f"b{power}"] = (term.value, f"Coefficient of x^{power}")
        higher[f"se_b{power}"] = (term.standard_error, f"Standard uncertainty of b{power}")
    if item and item not in higher and any(re.fullmatch(key, item) for key in _FIT.extra_keys):
        raise UndefinedError(f'item is "{item}", but curve has degree {fit.basis.degree}.')
    return _FIT.select(SimpleNamespace(**items), item, higher)


def _nonlinear_report(
    fit: calibration.NonlinearCurve, item: str | None, level: float, rse: float | None
) -> Result:
    summary = calibration.summarise_fit(fit, level)
    rows: dict[str, tuple[object, str]] = {}
    for name, term in summary.parameters.items():
        value, error, lower, upper = parameter_items(name)
        rows[value] = (term.value, fit.meanings[name])
        rows[error] = (term.standard_error, f"Standard uncertainty of {name}")
        rows[lower] = (term.lower, f"Lower confidence limit of {name}")
        rows[upper] = (term.upper, f"Upper confidence limit of {name}")
    if item in _FIT_MEANINGS and item not in map(as_key, (*FIT_ITEMS, *rows)):
        raise UndefinedError(
            f'item is "{item}", which a nonlinear curve does not have; its parameters are '
            f"{', '.join(summary.parameters)}."
        )
    return _NONLINEAR_FIT.select(SimpleNamespace(**vars(summary), rse=rse), item, rows)
