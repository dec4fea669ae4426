"""The forms with a calibration curve."""

from functools import partial

import numpy as np
from scipy import stats

from tests.oracles.verdicts.p_values import grubbs, two_sided
from tests.support.false_alarms import RISK, Scenario


def _polynomial(powers):
    def model(x, parameters):
        design = x[:, None] ** np.array(powers)
        return parameters @ design.T, np.broadcast_to(design, (len(parameters), *design.shape))

    return model, np.zeros(len(powers)), 1


def _logistic(x, parameters):
    a, b, c, d = parameters.T[:, :, None]
    part = 1 / (1 + (x / c) ** b)
    bend = (a - d) * part * (1 - part)
    slopes = (part, -bend * np.log(x / c), bend * b / c, 1 - part)
    return d + (a - d) * part, np.stack(slopes, axis=-1)


_LINE, _ORIGIN = _polynomial((0, 1)), _polynomial((1,))
_QUADRATIC, _CUBIC = _polynomial((0, 1, 2)), _polynomial((0, 1, 2, 3))
_LOGISTIC = _logistic, np.array([0.1, 1.2, 3, 2.5]), 12


def _fit(curve, x, y, roots):
    """Weighted residuals, leverages and the degrees of freedom, by Gauss–Newton."""
    model, start, steps = curve
    parameters = np.tile(start, (len(y), 1))
    for _ in range(steps):
        fitted, slopes = model(x, parameters)
        inverse = np.linalg.pinv(slopes * roots[:, None])
        parameters = parameters + np.einsum("spn,sn->sp", inverse, (y - fitted) * roots)
    leverages = np.einsum("snp,spn->sn", slopes * roots[:, None], inverse)
    return (y - model(x, parameters)[0]) * roots, leverages, x.size - start.size


def _worst_point(residuals, leverages, dof):
    own = residuals**2 / (1 - leverages)
    t = np.sqrt(own * (dof - 1) / ((residuals**2).sum(axis=1, keepdims=True) - own)).max(axis=1)
    return residuals.shape[1] * two_sided(t, dof - 1)


def _draw_standards(generator, sets, n, repeats=1, relative=False, logistic=False):
    levels = np.geomspace(0.1, 100, n // repeats) if logistic else np.linspace(1, 10, n // repeats)
    x = np.repeat(levels, repeats)
    true = _logistic(x, _LOGISTIC[1][None])[0][0] if logistic else 2 * x
    sds = 0.02 * x if relative else 0.02
    y = generator.normal(true, sds, (sets, x.size))
    return {"X_values": np.tile(x, (sets, 1)), "Y_values": y}, sds


def _curve_margins(curve, higher, columns, relative=False):
    x, y = columns["X_values"][0], columns["Y_values"]
    roots = 1 / x if relative else np.ones_like(x)
    residuals, leverages, dof = _fit(curve, x, y, roots)
    total, levels, shape = (residuals**2).sum(axis=1), np.unique(x).size, []

    def against(rest, rest_dof):
        return stats.f.sf(
            (total - rest) / (dof - rest_dof) / (rest / rest_dof), dof - rest_dof, rest_dof
        )

    if higher:
        better, _, better_dof = _fit(higher, x, y, roots)
        shape.append(against((better**2).sum(axis=1), better_dof))
    if levels < x.size:
        replicates = residuals.reshape(len(y), levels, -1)
        pure = ((replicates - replicates.mean(axis=2, keepdims=True)) ** 2).sum(axis=(1, 2))
        shape.append(against(pure, x.size - levels))
    outliers = _worst_point(residuals, leverages, dof) / (RISK / 2)
    return [outliers, *(p * len(shape) / (RISK / 2) for p in shape)]


def _line_outliers(columns):
    x = columns["X_values"][0]
    return _worst_point(*_fit(_LINE, x, columns["Y_values"], np.ones_like(x)))


def _draw_with_next(generator, sets, n):
    columns, sd = _draw_standards(generator, sets, n)
    return {**columns, "Next_y": generator.normal(14, sd, sets)}, sd


def _next_margins(columns):
    x, y = columns["X_values"][0], columns["Y_values"]
    line, squares = np.polyfit(x, y.T, 1, full=True)[:2]
    spread = 1 + 1 / x.size + (7 - x.mean()) ** 2 / ((x - x.mean()) ** 2).sum()
    t = (columns["Next_y"] - np.polyval(line, 7)) / np.sqrt(squares / (x.size - 2) * spread)
    return [two_sided(t, x.size - 2) / RISK, _line_outliers(columns) / (RISK / 5)]


def _draw_with_blanks(generator, sets, n):
    columns, sd = _draw_standards(generator, sets, n)
    return {**columns, "Blanks": generator.normal(0, sd, (sets, 10))}, sd


def _curve(curve, higher, fields, sizes=Scenario.sizes, **design):
    margins = partial(_curve_margins, curve, higher, relative=design.get("relative", False))
    draw = partial(_draw_standards, **design)
    return Scenario("calibration-curve", draw, margins, "Y_values", fields, sizes)


SCENARIOS = {
    "prediction-interval": Scenario(
        "prediction-interval", _draw_standards, lambda c: [_line_outliers(c) / RISK], "Y_values"
    ),
    "prediction-interval, next point": Scenario(
        "prediction-interval", _draw_with_next, _next_margins, "Y_values", {"Next_x": 7}
    ),
    "detection-limits": Scenario(
        "detection-limits",
        _draw_with_blanks,
        lambda c: [_line_outliers(c) / (RISK / 2), grubbs(c["Blanks"]) / (RISK / 2)],
        "Y_values",
    ),
    "calibration-curve": _curve(_LINE, _QUADRATIC, {}),
    "calibration-curve, duplicates": _curve(_LINE, _QUADRATIC, {}, repeats=2),
    "calibration-curve, origin": _curve(_ORIGIN, _QUADRATIC, {"Curve": "origin"}),
    "calibration-curve, quadratic, 1/x^2": _curve(
        _QUADRATIC,
        _CUBIC,
        {"Curve": "quadratic", "Weights": "1/x^2"},
        (12, 21, 100, 1000),
        repeats=2,
        relative=True,
    ),
    "calibration-curve, 4pl": _curve(
        _LOGISTIC, None, {"Curve": "4pl"}, (12, 21, 100), repeats=2, logistic=True
    ),
}
