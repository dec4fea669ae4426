"""The regression table of a fitted curve."""

import math
from dataclasses import dataclass
from typing import overload

from xl_uncert.core.calibration.curve import Curve
from xl_uncert.core.calibration.nonlinear.curve import NonlinearCurve
from xl_uncert.core.distributions import check_level, f_upper_tail, p_two_sided, t_two_sided
from xl_uncert.core.results import ShortRepr
from xl_uncert.core.scatter import norm, standard_deviation, weighted_mean


@dataclass(frozen=True, repr=False)
class Coefficient(ShortRepr):
    """A parameter or a coefficient, and its t test against 0. None is undefined."""

    value: float
    standard_error: float | None = None
    lower: float | None = None
    upper: float | None = None
    t: float | None = None
    p: float | None = None


@dataclass(frozen=True, repr=False)
class FitSummary(ShortRepr):
    """`coefficients` starts with the intercept. Means and sums of squares are weighted."""

    n: int
    dof: int
    coefficients: tuple[Coefficient, ...]
    covariance: float | None
    s_residual: float | None
    r2: float | None
    r2_adjusted: float | None
    f: float | None
    p: float | None
    ss_regression: float
    ss_residual: float
    x_mean: float
    y_mean: float
    sxx: float
    t_crit: float | None

    _shown = ("n", "s_residual", "r2", "slope")

    @property
    def intercept(self) -> Coefficient:
        return self.coefficients[0]

    @property
    def slope(self) -> Coefficient:
        return self.coefficients[1]


@dataclass(frozen=True, repr=False)
class NonlinearSummary(ShortRepr):
    """`r2` is about the weighted mean of y. None is undefined."""

    n: int
    dof: int
    parameters: dict[str, Coefficient]
    s_residual: float | None
    ss_residual: float
    r2: float | None
    t_crit: float | None

    _shown = ("n", "s_residual", "r2")


@overload
def summarise_fit(curve: Curve, level: float = 0.95) -> FitSummary: ...


@overload
def summarise_fit(curve: NonlinearCurve, level: float = 0.95) -> NonlinearSummary: ...


def summarise_fit(
    curve: Curve | NonlinearCurve, level: float = 0.95
) -> FitSummary | NonlinearSummary:
    """Coefficients, their standard errors, and the analysis of variance, as LINEST defines them.

    Through the origin, sums of squares are taken about 0. An exact fit has standard errors of 0,
    but no limits and no tests.

    Parameters
    ----------
    curve : Curve or NonlinearCurve
        The result of `fit_curve`.
    level : float
        The confidence level of the limits.

    Returns
    -------
    FitSummary or NonlinearSummary
        The first has `slope`, `intercept` and `coefficients`, and the second `parameters` by name.
        Each of those is a `Coefficient`.

    Examples
    --------
    >>> from xl_uncert.core.calibration import fit_curve
    >>> slope = summarise_fit(fit_curve([0, 5, 10, 15, 20], [1, 2.5, 3.1, 3.7, 5])).slope
    >>> round(slope.value, 4), round(slope.standard_error, 4)
    (0.184, 0.0189)
    """
    check_level(level)
    t_crit = t_two_sided(level, curve.dof) if curve.dof else None
    if isinstance(curve, NonlinearCurve):
        return _summarise_nonlinear(curve, t_crit)
    return _summarise_polynomial(curve, t_crit)


def _summarise_nonlinear(curve: NonlinearCurve, t_crit: float | None) -> NonlinearSummary:
    s, weighting = curve.s_residual, curve.weighting
    parameters = {
        name: _test(value, None if s is None else s * norm(row), curve.dof, t_crit)
        for (name, value), row in zip(curve.parameters.items(), curve.loadings, strict=True)
    }
    r2 = None
    if curve.n > 1 and standard_deviation(curve.ys):
        total = norm((curve.ys - weighted_mean(curve.ys, weighting.relative)) * weighting.roots)
        r2 = 1 - (curve.residual_norm / total) ** 2
    ss_residual = curve.residual_norm * curve.residual_norm
    return NonlinearSummary(curve.n, curve.dof, parameters, s, ss_residual, r2, t_crit)


def _summarise_polynomial(curve: Curve, t_crit: float | None) -> FitSummary:
    basis, dof, s = curve.basis, curve.dof, curve.s_residual
    coefficients, covariance = _plain_coefficients(curve, t_crit)

    total = math.hypot(curve.regression_norm, curve.residual_norm)
    r2 = (curve.regression_norm / total) ** 2 if total else None
    r2_adjusted = f = p = None
    if total and dof:
        r2_adjusted = 1 - (curve.residual_norm / total) ** 2 * (dof + basis.degree) / dof
    if s:
        f = (curve.regression_norm / s) ** 2 / basis.degree
        p = f_upper_tail(f, basis.degree, dof)

    weights = curve.weighting.relative
    x_mean = weighted_mean(curve.xs, weights)
    x_steps = curve.xs - x_mean
    x_spread = norm((x_steps - weighted_mean(x_steps, weights)) * curve.weighting.roots)
    return FitSummary(
        n=curve.n,
        dof=dof,
        coefficients=coefficients,
        covariance=covariance,
        s_residual=s,
        r2=r2,
        r2_adjusted=r2_adjusted,
        f=f,
        p=p,
        ss_regression=curve.regression_norm * curve.regression_norm,
        ss_residual=curve.residual_norm * curve.residual_norm,
        x_mean=x_mean,
        y_mean=weighted_mean(curve.ys, weights),
        sxx=x_spread * x_spread,
        t_crit=t_crit,
    )


def _plain_coefficients(
    curve: Curve, t_crit: float | None
) -> tuple[tuple[Coefficient, ...], float | None]:
    """The coefficients of 1, x, x²…, and the covariance of the first two."""
    basis, s = curve.basis, curve.s_residual
    # Each row times its own transpose is a variance; nothing is squared before it is unscaled.
    loadings = basis.to_plain_powers() @ curve.inverse_r * (s or 0.0)
    for power in range(1, basis.degree + 1):
        loadings[power:] /= basis.scale
    coefficients = [
        _test(value, None if s is None else norm(row), curve.dof, t_crit)
        for value, row in zip(curve.plain_coefficients.tolist(), loadings, strict=True)
    ]
    if basis.through_origin:
        return (Coefficient(0.0), coefficients[1]), None
    return tuple(coefficients), None if s is None else float(loadings[0] @ loadings[1])


def _test(value: float, error: float | None, dof: int, t_crit: float | None) -> Coefficient:
    if not error or t_crit is None:
        return Coefficient(value, error)
    t, half_width = value / error, t_crit * error
    return Coefficient(value, error, value - half_width, value + half_width, t, p_two_sided(t, dof))
