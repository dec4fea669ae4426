"""The comparison of two methods."""

from functools import partial

import numpy as np
from scipy import stats

from tests.oracles.verdicts.p_values import grubbs, t_test, two_sided
from tests.support.false_alarms import RISK, Scenario


def _draw_pairs(generator, sets, n, relative=False):
    true = np.linspace(10, 100, n)
    sds = 0.02 * true if relative else 1
    x, y = generator.normal(true, sds, (2, sets, n))
    return {"X_values": x, "Y_values": y}, sds


def _orthogonal_slope(xx, yy, xy):
    return (yy - xx + np.hypot(yy - xx, 2 * xy)) / (2 * xy)


def _jackknife_margin(slope, without_one):
    n = without_one.shape[1]
    return two_sided((slope - 1) / np.sqrt((n - 1) * without_one.var(axis=1)), n - 2) / (0.4 * RISK)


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
        t_test(differences) / (0.4 * RISK),
        slope_margin(x, y),
        grubbs(differences) / (RISK / 5),
    ]


def _pairs(slope_margin, fields, sizes=Scenario.sizes, relative=False):
    draw = partial(_draw_pairs, relative=relative)
    margins = partial(_pair_margins, slope_margin, relative=relative)
    return Scenario("method-comparison", draw, margins, "Y_values", fields, sizes)


SCENARIOS = {
    "method-comparison": _pairs(_deming, {}),
    "method-comparison, relative": _pairs(
        _weighted_deming, {"Scale": "relative"}, (6, 12, 21, 100), relative=True
    ),
    "method-comparison, Passing-Bablok": _pairs(
        _passing_bablok, {"Regression": "Passing-Bablok"}, (12, 21, 100)
    ),
}
