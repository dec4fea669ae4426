"""Nonlinear curves, precision studies and comparisons, by scipy or by their literal formulas."""

from itertools import combinations

import numpy as np
from scipy import integrate, optimize, stats
from statsmodels.stats import weightstats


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


def curve_items(curve, ys, xs, start, power=0):
    """CAL_FIT's items for a nonlinear curve with weights of 1/y^power, but for `rse`."""
    ys = np.asarray(ys, float)
    weights = ys**-power
    fit = NonlinearFit(SHAPES[curve], xs, ys, start, weights)
    total, ss = weights @ (ys - np.average(ys, weights=weights)) ** 2, fit.s**2 * fit.dof
    found = {"n": ys.size, "dof": fit.dof, "s_residual": fit.s, "ss_residual": ss}
    found |= {"r2": 1 - ss / total, "t_crit": fit.t}
    for name, value, se in zip("abcdg", fit.values, fit.errors, strict=False):
        found |= {name: value, f"se_{name}": se}
        found |= {f"{name}_lower": value - fit.t * se, f"{name}_upper": value + fit.t * se}
    return found


def logistic_sample(reading, ys, xs):
    """CAL_X on a 4PL with weights of 1/y²."""
    fit = NonlinearFit(SHAPES["4pl"], xs, ys, (0, 1, 4, 2), np.power(ys, -2.0))
    x = fit.x(reading, 1e-3, 1e3)

    def excess(at):
        return abs(fit.y(at) - reading) - fit.t * fit.u_y(at, fit.y(at) ** -2)

    limits = optimize.brentq(excess, x / 2, x), optimize.brentq(excess, x, 2 * x)
    found = {"x": x, "u": fit.u_x(x, reading**-2)}
    return found | dict(zip(("fieller_lower", "fieller_upper"), limits, strict=True))


def line_rse(ys, xs):
    line = stats.linregress(xs, ys)
    errors = (np.array(ys) - line.intercept) / line.slope / xs - 1
    return {"rse": np.sqrt(errors @ errors / (len(xs) - 2))}


def addition_items(ys, added):
    line, n = stats.linregress(added, ys), len(ys)
    x, t = line.intercept / line.slope, stats.t.ppf(0.975, n - 2)
    s = np.std(ys - line.slope * np.array(added), ddof=2)
    u = s / abs(line.slope) * np.sqrt(1 / n + np.mean(ys) ** 2 / line.slope**2 / n / np.var(added))
    found = {"n": n, "x": x, "u": u, "dof": n - 2, "lower": x - t * u, "upper": x + t * u}
    return found | {"slope": line.slope, "intercept": line.intercept}


def one_way_items(values, labels, claims, samples):
    """The limits of s_r and s_R, and the verification of a claim for each."""
    variances, _, dofs, expectations = variance_components(values, labels)
    found, claimed = {}, np.diff(np.square([0, *claims]))
    for count, key in enumerate(("repeatability", "reproducibility"), 1):
        found |= sd_items(key, variances[:count], dofs, expectations, abs(np.mean(values)))
        claim = sd_items("claim", claimed[:count], dofs, expectations, 1)
        dof = round(claim["dof_claim"] + 1e-9)
        limit = claim["claim"] * (stats.chi2.ppf(1 - 0.05 / samples, dof) / dof) ** 0.5
        found |= {f"{key}_uvl": limit, f"{key}_verified": found[key] <= limit}
    return found


def top_down_items(u_rw, results, references, us, method, relative, k=2):
    results, over = np.array(results), np.array(references) if relative else 1
    biases, u_reference = (results - references) / over, np.mean(np.divide(us, over))
    rms_bias, u_mean = np.mean(biases**2) ** 0.5, stats.sem(results) / results.mean() ** relative
    parts = [rms_bias] if method == "rms" else [biases.mean(), u_mean]
    u_bias = np.linalg.norm([*parts, u_reference])
    found = {"n": results.size, "bias": biases.mean(), "rms_bias": rms_bias}
    found |= {"u_reference": u_reference, "u_bias": u_bias, "u_rw": u_rw}
    return found | {"u": np.hypot(u_rw, u_bias), "k": k, "expanded": k * np.hypot(u_rw, u_bias)}


def equivalence_items(first, second, margin, design):
    if design == "paired":
        p = weightstats.ttost_paired(np.array(first), np.array(second), -margin, margin)[0]
        test = stats.ttest_rel(first, second)
    else:
        kind = "pooled" if design == "pooled" else "unequal"
        p = weightstats.ttost_ind(first, second, -margin, margin, kind)[0]
        test = stats.ttest_ind(first, second, equal_var=design == "pooled")
    difference, (lower, upper) = np.mean(first) - np.mean(second), test.confidence_interval(0.9)
    found = {"difference": difference, "se": difference / test.statistic, "dof": test.df}
    return found | {"lower": lower, "upper": upper, "p": p, "equivalent": p < 0.05}


def tolerance_items(values):
    n, mean, sd = len(values), np.mean(values), np.std(values, ddof=1)
    k = optimize.brentq(lambda k: tolerance_confidence(k, n, 0.95) - 0.95, 2, 4, xtol=1e-12)
    return {"n": n, "mean": mean, "sd": sd, "k": k, "lower": mean - k * sd, "upper": mean + k * sd}
