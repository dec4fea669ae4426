"""Slow, literal versions of methods that no library has. They share no code with xl-uncert."""

from itertools import combinations

import numpy as np
from scipy import integrate, optimize, stats


def logistic(x, a, b, c, d, g=1):
    return d + (a - d) / (1 + (x / c) ** b) ** g


def mirror(x, a, b, c, d, g):
    return a + (d - a) * (x**b / (x**b + c**b)) ** g


SHAPES = {
    "4pl": lambda x, a, b, c, d: logistic(x, a, b, c, d),
    "5pl": logistic,
    "5pl-mirror": mirror,
    "exponential": lambda x, a, b: a * np.exp(b * x),
    "power": lambda x, a, b: a * x**b,
}


class NonlinearFit:
    """scipy's trust-region fit from a good start, with derivatives by complex steps."""

    def __init__(self, shape, xs, ys, start, weights=1.0):
        self.shape, self.roots = shape, np.sqrt(weights) * np.ones(len(xs))
        xs, ys = np.asarray(xs, float), np.asarray(ys, float)
        fit = optimize.least_squares(
            lambda p: (shape(xs, *p) - ys) * self.roots,
            start,
            jac=lambda p: self.jacobian(xs, p) * self.roots[:, None],
            x_scale="jac",
            ftol=1e-15,
            xtol=1e-15,
            gtol=1e-15,
        )
        self.values, self.dof, self.design = fit.x, xs.size - len(start), fit.jac
        self.s, self.t = (2 * fit.cost / self.dof) ** 0.5, stats.t.ppf(0.975, self.dof)
        self.covariance = self.s**2 * np.linalg.inv(fit.jac.T @ fit.jac)
        self.errors = np.sqrt(np.diag(self.covariance))

    def jacobian(self, x, values):
        steps = values + 1e-30j * np.eye(len(values))
        return np.column_stack([self.shape(np.atleast_1d(x), *p).imag for p in steps]) * 1e30

    def y(self, x):
        return self.shape(x, *self.values)

    def u_y(self, x, weight=np.inf):
        """Of the curve at x, and of a reading with this weight beside it."""
        row = self.jacobian(x, self.values)[0]
        return (row @ self.covariance @ row + self.s**2 / weight) ** 0.5

    def x(self, y, low, high):
        return optimize.brentq(lambda x: self.y(x) - y, low, high, xtol=1e-15)

    def u_x(self, x, weight=1.0):
        return self.u_y(x, weight) / abs(self.y(x + 1e-30j).imag * 1e30)


def variance_components(values, *labels):
    """Henderson's method 1 by projection matrices, from the inside outwards.

    Gives the variances, the mean squares, their degrees of freedom and their expectations.
    """
    n = len(values)
    keys = [list(zip(*labels[:depth], strict=True)) for depth in range(len(labels), 0, -1)]
    same = [np.eye(n), *(np.array([[a == b for a in key] for b in key], float) for key in keys)]
    means = [each / each.sum(axis=1) for each in [*same, np.ones((n, n))]]
    forms = [means[i] - means[i + 1] for i in range(len(same))]
    dofs = np.array([np.trace(form) for form in forms]).round()
    squares = np.array([np.square(form @ values).sum() for form in forms]) / dofs
    expected = (
        np.array([[np.trace(form @ each) for each in same] for form in forms]) / dofs[:, None]
    )
    return np.linalg.solve(expected, squares), squares, dofs, expected


def sd_items(key, variances, dofs, expected, mean):
    """The items of the root of a sum of components, by Satterthwaite's rule."""
    kept, count = np.maximum(variances, 0), len(variances)
    expected = expected[:count, :count]
    parts = np.linalg.inv(expected).sum(axis=0) * (expected @ kept)
    sd, dof = kept.sum() ** 0.5, parts.sum() ** 2 / (parts**2 / dofs[:count]).sum()
    upper, lower = sd * np.sqrt(dof / stats.chi2.ppf([0.025, 0.975], dof))
    keys = (key, f"cv_{key}", f"dof_{key}", f"{key}_lower", f"{key}_upper")
    return dict(zip(keys, (sd, sd / mean, dof, lower, upper), strict=True))


def nested_items(values, groups, subgroups):
    values = np.asarray(values, float)
    variances, squares, dofs, expected = variance_components(values, groups, subgroups)
    found = {"n": values.size, "groups": dofs[2] + 1, "subgroups": dofs[1:].sum() + 1}
    found["mean"] = values.mean()
    found |= dict(zip(("ms_within", "ms_subgroups", "ms_groups"), squares, strict=True))
    sds = np.sqrt(np.maximum(variances[1:], 0))
    found |= dict(zip(("between_subgroups", "between_groups"), sds, strict=True))
    for count, key in enumerate(("repeatability", "within_group", "total"), 1):
        found |= sd_items(key, variances[:count], dofs, expected, values.mean())
    return found


def deming_line(xs, ys, ratio, weighted):
    """Intercept and slope, by Linnet's formulas."""
    weights = np.ones(len(xs))
    for _ in range(60 if weighted else 1):
        x_mean, y_mean = np.average(xs, weights=weights), np.average(ys, weights=weights)
        (sxx, sxy), (_, syy) = np.cov(xs, ys, aweights=weights)
        excess = ratio * syy - sxx
        b = (excess + (excess**2 + 4 * ratio * sxy**2) ** 0.5) / (2 * ratio * sxy)
        a = y_mean - b * x_mean
        misses = (ys - a - b * xs) / (1 + ratio * b * b)
        weights = ((xs + ratio * b * misses + ratio * (ys - misses)) / (1 + ratio)) ** -2
    return a, b


def deming_items(xs, ys, ratio, weighted, at):
    xs, ys, n = np.asarray(xs, float), np.asarray(ys, float), len(xs)

    def estimates(keep):
        a, b = deming_line(xs[keep], ys[keep], ratio, weighted)
        return np.array([a, b, a + b * at - at])

    whole = estimates(np.arange(n))
    pseudo = [n * whole - (n - 1) * estimates(np.arange(n) != index) for index in range(n)]
    found, t = {}, stats.t.ppf(0.975, n - 2)
    for key, value, se in zip(
        ("intercept", "slope", "bias"), whole, stats.sem(pseudo), strict=True
    ):
        found |= {key: value, f"se_{key}": se}
        found |= {f"{key}_lower": value - t * se, f"{key}_upper": value + t * se}
    return found


def passing_bablok_bias(xs, ys, at):
    """For whole numbers, among which a slope of −1 is exact."""
    steps = [(x2 - x1, y2 - y1) for (x1, y1), (x2, y2) in combinations(zip(xs, ys, strict=True), 2)]
    slopes = sorted(rise / run if run else np.inf for run, rise in steps if run + rise)
    count, shift = len(slopes), sum(slope < -1 for slope in slopes)
    if count // 2 + shift >= count:
        return np.nan
    b = (slopes[(count - 1) // 2 + shift] + slopes[count // 2 + shift]) / 2
    return np.median(np.subtract(ys, b * np.array(xs))) + (b - 1) * at if b < np.inf else np.nan


def passing_bablok_limits(xs, ys, at):
    """The rule applied to each of the resamples that the methods page describes."""
    points = np.array(sorted(zip(xs, ys, strict=True)))
    drawn = np.random.PCG64(1983).random_raw((2000, len(xs))) % len(xs)
    biases = [passing_bablok_bias(*points[rows].T.tolist(), at) for rows in drawn]
    return np.nanquantile(biases, [0.025, 0.975])


def tolerance_confidence(k, n, coverage):
    """The chance that mean ± k·s holds `coverage`, by adaptive quadrature over the mean's error."""

    def long_enough(z):
        needed = stats.ncx2.ppf(coverage, 1, z * z / n)
        return stats.chi2.sf((n - 1) * needed / k**2, n - 1) * stats.norm.pdf(z)

    return 2 * integrate.quad(long_enough, 0, 10, epsabs=1e-13)[0]
