"""The one fit behind every calibration function, which chooses the method for the curve."""

from typing import Literal, overload

from numpy.typing import ArrayLike

from xl_uncert.core.calibration.basis import CURVE_DEGREES, HIGHEST_DEGREE
from xl_uncert.core.calibration.curve import Curve, fit_polynomial
from xl_uncert.core.calibration.nonlinear.curve import NonlinearCurve, fit_nonlinear
from xl_uncert.core.calibration.nonlinear.formula import parse_formula
from xl_uncert.core.calibration.nonlinear.named import NAMED_SHAPES, named_shape
from xl_uncert.core.calibration.weighting import weigh
from xl_uncert.core.checks import as_pairs
from xl_uncert.core.errors import OutOfRangeError, WrongKindError

CURVE_WORDS = (*CURVE_DEGREES, *NAMED_SHAPES)
CURVE_CHOICES = (
    f"{', '.join(CURVE_WORDS)}, a degree from 1 to {HIGHEST_DEGREE}, or a formula with starting "
    'values such as "a*x/(b+x); a=200; b=0.1"'
)
_FORMULA_SIGNS = frozenset(";=+*/^(·×")

Weights = str | ArrayLike | None


def is_formula(curve: str) -> bool:
    """Whether the text is meant as a formula, and is no misspelt word."""
    return not _FORMULA_SIGNS.isdisjoint(curve)


def is_polynomial(curve: str | int) -> bool:
    return not isinstance(curve, str) or curve in CURVE_DEGREES


@overload
def fit_curve(
    known_xs: ArrayLike,
    known_ys: ArrayLike,
    curve: Literal["line", "origin", "quadratic", "cubic"] | int = "line",
    weights: Weights = None,
) -> Curve: ...


@overload
def fit_curve(
    known_xs: ArrayLike, known_ys: ArrayLike, curve: str, weights: Weights = None
) -> Curve | NonlinearCurve: ...


def fit_curve(
    known_xs: ArrayLike, known_ys: ArrayLike, curve: str | int = "line", weights: Weights = None
) -> Curve | NonlinearCurve:
    """Fit a calibration curve by weighted least squares in y.

    Parameters
    ----------
    known_xs, known_ys : array_like
        The standards and their responses. Note that x comes first, unlike in a worksheet.
    curve : str or int
        "line", "origin", "quadratic", "cubic" or a degree from 1 to 10; "4pl", "5pl",
        "5pl-mirror", "exponential" or "power"; or a formula in x with a starting value for each
        parameter, such as "Vm*x/(Km+x); Vm=200; Km=0.1".
    weights : str or array_like, optional
        "1/x", "1/x^2", "1/y", "1/y^2", or one relative weight (1/variance) for each point.

    Returns
    -------
    Curve or NonlinearCurve
        A `Curve` has `slope`, `intercept` and `plain_coefficients`, and a `NonlinearCurve` has
        `parameters`. Both have `predict`, `confidence_interval` and `prediction_interval`.

    Examples
    --------
    >>> sensor = fit_curve([0, 5, 10, 15, 20], [1, 2.5, 3.1, 3.7, 5])
    >>> round(sensor.slope, 3), round(sensor.intercept, 3)
    (0.184, 1.22)
    >>> sensor.prediction_interval([0, 10]).upper.round(3).tolist()
    [2.423, 4.102]
    >>> fit_curve([1, 2, 3, 4], [3, 12, 27, 48], "power")
    NonlinearCurve(name='power', parameters={'a': 3, 'b': 2}, s_residual=0, n=4, ...)
    """
    listed = {} if weights is None or isinstance(weights, str) else {"weights": weights}
    ys, xs, *paired = as_pairs(0, known_ys=known_ys, known_xs=known_xs, **listed)
    if xs.size < (least := 2 if is_polynomial(curve) and curve != "origin" else 1):
        raise OutOfRangeError(
            f"known_ys and known_xs have too few complete pairs: {xs.size} of {least} needed."
        )
    weighting = weigh(xs, ys, weights if isinstance(weights, str) else next(iter(paired), None))
    if not isinstance(curve, str) or is_polynomial(curve):
        return fit_polynomial(xs, ys, curve, weighting)
    if curve in NAMED_SHAPES:
        return fit_nonlinear(xs, ys, named_shape(curve, xs), weighting)
    if is_formula(curve):
        return fit_nonlinear(xs, ys, parse_formula(curve), weighting)
    raise WrongKindError(f'curve is "{curve}", but must be {CURVE_CHOICES}.')
