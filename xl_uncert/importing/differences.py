"""Whether a label that a form leaves out explains the scatter of its results."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xl_uncert.core.distributions import f_upper_tail
from xl_uncert.importing.data import Scatter

Vector = NDArray[np.float64]
Codes = NDArray[np.intp]
# The sum of squared residuals, and the number of fitted coefficients.
Fit = tuple[float, int]

_ROUNDING = 1e-9
# A difference in log-likelihood.
_CLEARLY_WORSE = 5


class _Test(NamedTuple):
    p: float
    common: Fit


def p_of_label(scatter: Scatter, labels: Sequence[Hashable]) -> float:
    """The p-value of the F test that a fit for each label is no better than one for all."""
    values, codes = _scaled(scatter.values), _codes(labels)
    if not np.isfinite(values).all():
        return 1.0
    if scatter.x is None:
        return _test_groups(values, _codes(scatter.groups or [0] * len(values)), codes).p
    x, sizes = _scaled(scatter.x), np.abs(np.array(scatter.x, float))
    # The scatter may be constant, or may grow with x.
    scales = [np.ones_like(x), np.maximum(sizes / (sizes.max() or 1), 0.05)]
    as_lines = [_test_lines(values, x, codes, scale**-2) for scale in scales]
    # Where groups share their standards, they can be compared whatever the shape of the curve.
    at_each_x = [_test_groups(values / scale, _codes(scatter.x), codes) for scale in scales]
    return min(_least_significant(tests, scales) for tests in (as_lines, at_each_x))


def _least_significant(tests: list[_Test], scales: list[Vector]) -> float:
    """Of the tests whose assumption about the scatter fits the data about as well as the best."""
    likelihoods = [
        -(len(scale) - test.common[1])
        * (np.log(test.common[0] + _ROUNDING**2) / 2 + np.log(scale).mean())
        for test, scale in zip(tests, scales, strict=True)
    ]
    least = max(likelihoods) - _CLEARLY_WORSE
    return max(test.p for test, each in zip(tests, likelihoods, strict=True) if each >= least)


def _test_groups(values: Vector, groups: Codes, codes: Codes) -> _Test:
    residuals, count = _centred(values, groups), int(groups.max()) + 1
    common = (float(residuals @ residuals), count)
    # The label may shift each group in its own way, as runs do within days, or all groups alike.
    cells = _codes([*zip(groups.tolist(), codes.tolist(), strict=True)])
    nested, crossed = _centred(values, cells), _centred(residuals, codes)
    fits = [
        (float(nested @ nested), int(cells.max()) + 1),
        (float(crossed @ crossed), count + int(codes.max())),
    ]
    floor = _resolution(values) ** 2 / 12
    return _Test(min(_p(common, fit, len(values), floor) for fit in fits), common)


def _test_lines(y: Vector, x: Vector, codes: Codes, weights: Vector) -> _Test:
    distinct, count = len(np.unique(x)), codes.max() + 1
    # A bend that all groups share is no difference between them.
    bend = x**2 if distinct > 3 and len(y) > 2 * count + 2 else np.zeros_like(x)
    common, separate = (_lines(y, x, bend, each, weights) for each in (codes * 0, codes))
    names_standards = distinct == count == len(set(zip(x.tolist(), codes.tolist(), strict=True)))
    return _Test(1.0 if names_standards else _p(common, separate, len(y), 0), common)


def _lines(y: Vector, x: Vector, bend: Vector, codes: Codes, weights: Vector) -> Fit:
    """A line for each group, and one coefficient of `bend` for all."""
    dx = _centred(x, codes, weights)
    spread = np.bincount(codes, weights * dx**2)
    has_slope = spread > _ROUNDING**2

    def off_lines(values: Vector) -> Vector:
        centred = _centred(values, codes, weights)
        slopes = np.bincount(codes, weights * dx * centred) / np.where(has_slope, spread, np.inf)
        return np.asarray(np.sqrt(weights) * (centred - slopes[codes] * dx), float)

    residuals, bend = off_lines(y), off_lines(bend)
    if has_bend := bool(bend @ bend > _ROUNDING**2):
        residuals -= bend * (bend @ residuals) / (bend @ bend)
    return float(residuals @ residuals), len(spread) + int(has_slope.sum()) + has_bend


def _p(common: Fit, separate: Fit, count: int, floor: float) -> float:
    """`floor` is the least variance, for results that agree exactly because they are rounded."""
    gained, left = separate[1] - common[1], count - separate[1]
    if gained < 1 or left < 1:
        return 1.0
    variance = max(separate[0] / left, floor, _ROUNDING**2)
    return f_upper_tail(max(common[0] - separate[0], 0) / gained / variance, gained, left)


def _centred(values: Vector, codes: Codes, weights: Vector | None = None) -> Vector:
    weights = np.ones_like(values) if weights is None else weights
    means = np.bincount(codes, weights * values) / np.bincount(codes, weights)
    return np.asarray(values - means[codes], float)


def _scaled(values: Sequence[float]) -> Vector:
    """From 0 to 1, so that no square overflows."""
    with np.errstate(all="ignore"):
        array = np.array(values, float)
        return np.asarray((array - array.min()) / (np.ptp(array) or 1), float)


def _resolution(values: Vector) -> float:
    steps = np.diff(np.unique(values))
    return float(steps.min()) if len(steps) > 1 else 0.0


def _codes(labels: Sequence[Hashable]) -> Codes:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels], np.intp)
