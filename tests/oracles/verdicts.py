"""The tests behind the forms' verdicts, written anew for many data sets at once."""

from functools import partial

import numpy as np
from scipy import stats

from tests.support.false_alarms import RISK, Scenario


def _two_sided(t, dof):
    return 2 * stats.t.sf(abs(t), dof)


def _t_test(values):
    return stats.ttest_1samp(values, 0, axis=1).pvalue


def _grubbs(values):
    n, g = values.shape[1], abs(stats.zscore(values, axis=1, ddof=1)).max(axis=1)
    return n * _two_sided(np.sqrt(n * (n - 2) * g**2 / ((n - 1) ** 2 - n * g**2)), n - 2)


def _mean_margins(errors):
    return [_t_test(errors) / RISK, _grubbs(errors) / (RISK / 5)]


def _draw_bias(generator, sets, n):
    return {"Results": generator.normal(10, 0.1, (sets, n))}, 0.1


def _draw_recovery(generator, sets, n):
    content = np.linspace(5, 20, n)
    before, after = generator.normal(content, 0.1, (2, sets, n))
    return {"Unspiked": before, "Spiked": after + 10}, 0.1


def _draw_groups(unequal, generator, sets, n):
    """Groups of three; or of two, three and four."""
    sizes = np.resize([2, 3, 4] if unequal else [3], n // 3)
    groups = np.repeat(np.arange(1, sizes.size + 1), sizes)
    results = generator.normal(10, 0.1, (sets, sizes.size))[:, groups - 1]
    results += generator.normal(0, 0.1, results.shape)
    return {"Groups": np.tile(groups, (sets, 1)), "Results": results}, 0.1


def _group_margins(columns):
    groups, results = columns["Groups"][0], columns["Results"]
    members = [results[:, groups == each] for each in np.unique(groups)]
    dofs = np.array([each.shape[1] - 1 for each in members])
    squares = np.column_stack([each.var(axis=1, ddof=1) for each in members]) * dofs
    others, other_dofs = squares.sum(axis=1, keepdims=True) - squares, dofs.sum() - dofs
    scatter = stats.f.sf(squares / dofs / (others / other_dofs), dofs, other_dofs).min(axis=1)
    if len(members) == 2:
        return [2 * scatter / RISK]
    means = np.column_stack([each.mean(axis=1) for each in members])
    return [len(members) * scatter / (RISK / 2), _grubbs(means) / (RISK / 2)]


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
    return residuals.shape[1] * _two_sided(t, dof - 1)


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
    return [_two_sided(t, x.size - 2) / RISK, _line_outliers(columns) / (RISK / 5)]


def _draw_with_blanks(generator, sets, n):
    columns, sd = _draw_standards(generator, sets, n)
    return {**columns, "Blanks": generator.normal(0, sd, (sets, 10))}, sd


def _draw_pairs(generator, sets, n, relative=False):
    true = np.linspace(10, 100, n)
    sds = 0.02 * true if relative else 1
    x, y = generator.normal(true, sds, (2, sets, n))
    return {"X_values": x, "Y_values": y}, sds


def _orthogonal_slope(xx, yy, xy):
    return (yy - xx + np.hypot(yy - xx, 2 * xy)) / (2 * xy)


def _jackknife_margin(slope, without_one):
    n = without_one.shape[1]
    return _two_sided((slope - 1) / np.sqrt((n - 1) * without_one.var(axis=1)), n - 2) / (
        0.4 * RISK
    )


def _deming(x, y):
    dx, dy, n = x - x.mean(axis=1, keepdims=True), y - y.mean(axis=1, keepdims=True), x.shape[1]
    products = (dx * dx, dy * dy, dx * dy)
    slope = _orthogonal_slope(*(each.sum(axis=1) for each in products))
    sums = (each.sum(axis=1, keepdims=True) - each * n / (n - 1) for each in products)
    return _jackknife_margin(slope, _orthogonal_slope(*sums))


def _weighted_slope(x, y):
    level = (x + y) / 2
    for _ in range(5):
        weights = level**-2 / (level**-2).sum(axis=1, keepdims=True)
        dx, dy = (each - (weights * each).sum(axis=1, keepdims=True) for each in (x, y))
        sums = ((weights * each).sum(axis=1, keepdims=True) for each in (dx * dx, dy * dy, dx * dy))
        slope = _orthogonal_slope(*sums)
        level = (x + y + (dy - slope * dx) * (slope - 1) / (1 + slope**2)) / 2
    return slope[:, 0]


def _weighted_deming(x, y):
    slopes = [_weighted_slope(np.delete(x, i, 1), np.delete(y, i, 1)) for i in range(x.shape[1])]
    return _jackknife_margin(_weighted_slope(x, y), np.column_stack(slopes))


def _passing_bablok(x, y):
    """In place of a p-value over its limit: 1, plus how far the interval reaches past 1."""
    n, (first, second) = x.shape[1], np.triu_indices(x.shape[1], 1)
    slopes = np.sort((y[:, first] - y[:, second]) / (x[:, first] - x[:, second]))
    reach = stats.norm.isf(0.2 * RISK) * np.sqrt(n * (n - 1) * (2 * n + 5) / 18)
    rank, shift = round((first.size - reach) / 2), (slopes < -1).sum(axis=1)
    lower, upper = (slopes[np.arange(len(x)), at + shift] for at in (rank - 1, first.size - rank))
    return 1 + np.minimum(1 - lower, upper - 1)


def _pair_margins(slope_margin, columns, relative=False):
    x, y = columns["X_values"], columns["Y_values"]
    differences = (y - x) / ((x + y) / 2 if relative else 1)
    return [
        _t_test(differences) / (0.4 * RISK),
        slope_margin(x, y),
        _grubbs(differences) / (RISK / 5),
    ]


def _curve(curve, higher, fields, sizes=Scenario.sizes, **design):
    margins = partial(_curve_margins, curve, higher, relative=design.get("relative", False))
    draw = partial(_draw_standards, **design)
    return Scenario("calibration-curve", draw, margins, "Y_values", fields, sizes)


def _pairs(slope_margin, fields, sizes=Scenario.sizes, relative=False):
    draw = partial(_draw_pairs, relative=relative)
    margins = partial(_pair_margins, slope_margin, relative=relative)
    return Scenario("method-comparison", draw, margins, "Y_values", fields, sizes)


SCENARIOS = {
    "bias": Scenario(
        "bias", _draw_bias, lambda c: _mean_margins(c["Results"] - 10), "Results", {"Reference": 10}
    ),
    "recovery": Scenario(
        "recovery",
        _draw_recovery,
        lambda c: _mean_margins(c["Spiked"] - c["Unspiked"] - 10),
        "Spiked",
        {"Added": 10},
    ),
    "precision": Scenario("precision", partial(_draw_groups, False), _group_margins, "Results"),
    "precision, unequal groups": Scenario(
        "precision", partial(_draw_groups, True), _group_margins, "Results"
    ),
    "prediction-interval": Scenario(
        "prediction-interval", _draw_standards, lambda c: [_line_outliers(c) / RISK], "Y_values"
    ),
    "prediction-interval, next point": Scenario(
        "prediction-interval", _draw_with_next, _next_margins, "Y_values", {"Next_x": 7}
    ),
    "detection-limits": Scenario(
        "detection-limits",
        _draw_with_blanks,
        lambda c: [_line_outliers(c) / (RISK / 2), _grubbs(c["Blanks"]) / (RISK / 2)],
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
    "method-comparison": _pairs(_deming, {}),
    "method-comparison, relative": _pairs(
        _weighted_deming, {"Scale": "relative"}, (6, 12, 21, 100), relative=True
    ),
    "method-comparison, Passing-Bablok": _pairs(
        _passing_bablok, {"Regression": "Passing-Bablok"}, (12, 21, 100)
    ),
}
