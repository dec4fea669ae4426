"""Method validation, by scipy and statsmodels or straight from the definitions."""

import itertools
import math

import mpmath
import numpy as np
import statsmodels.api as sm
from scipy import stats

from tests.oracles.calibration import line


def _t_test(values, expected):
    test = stats.ttest_1samp(values, expected)
    return {
        "n": len(values),
        "sd": stats.tstd(values),
        "t": test.statistic,
        "t_crit": stats.t.ppf(0.975, test.df),
        "p": test.pvalue,
        "significant": test.pvalue < 0.05,
        "lower": test.confidence_interval().low,
        "upper": test.confidence_interval().high,
    }


def bias(values, reference):
    errors = np.subtract(values, reference)
    return _t_test(errors, 0) | {
        "mean": np.mean(values),
        "bias": errors.mean(),
        "correction": -errors.mean(),
        "u_bias": stats.sem(values),
        "dof": len(values) - 1,
    }


def recovery(unspiked, spiked, added):
    recoveries = np.subtract(spiked, unspiked) / added
    return _t_test(recoveries, 1) | {"recovery": recoveries.mean()}


def paired(first, second):
    differences = np.subtract(first, second)
    test = _t_test(differences, 0)
    return {key: test[key] for key in ("n", "sd", "t", "t_crit", "p", "significant")} | {
        "mean_first": np.mean(first),
        "mean_second": np.mean(second),
        "var_first": stats.tvar(first),
        "var_second": stats.tvar(second),
        "pearson": stats.pearsonr(first, second).statistic,
        "bias": differences.mean(),
        "dof": len(first) - 1,
        "t_crit_one_sided": stats.t.ppf(0.95, len(first) - 1),
        "p_one_sided": test["p"] / 2,
    }


def agreement(first, second):
    differences = np.subtract(first, second)
    test = _t_test(differences, 0)
    lower, upper = stats.norm.interval(0.95, differences.mean(), test["sd"])
    return {key: test[key] for key in ("n", "sd", "significant")} | {
        "bias": differences.mean(),
        "bias_lower": test["lower"],
        "bias_upper": test["upper"],
        "loa_lower": lower,
        "loa_upper": upper,
        "loa_half_width": test["t_crit"] * test["sd"] * math.sqrt(3 / test["n"]),
    }


def anova(rows):
    table = np.array(rows)
    (size, groups), test = table.shape, stats.f_oneway(*table.T)
    within, between = table.var(0, ddof=1).mean(), size * table.mean(0).var(ddof=1)
    dofs, total = (groups - 1, table.size - groups), within + (between - within) / size
    return {
        "groups": groups,
        "n": table.size,
        "mean": table.mean(),
        "ss_between": between * dofs[0],
        "ss_within": within * dofs[1],
        "ss_total": table.var() * table.size,
        "dof_between": dofs[0],
        "dof_within": dofs[1],
        "ms_between": between,
        "ms_within": within,
        "f": test.statistic,
        "p": test.pvalue,
        "f_crit": stats.f.ppf(0.95, *dofs),
        "significant": test.pvalue < 0.05,
        "repeatability": within**0.5,
        "between": (total - within) ** 0.5,
        "reproducibility": total**0.5,
        "repeatability_limit": 2.8 * within**0.5,
        "reproducibility_limit": 2.8 * total**0.5,
    }


def grubbs(values):
    n, scores = len(values), np.abs(stats.zscore(values, ddof=1))
    critical = (n - 1) / n**0.5 * stats.beta.isf(0.05 / n, 0.5, n / 2 - 1) ** 0.5
    g = scores.max()
    return {"g": g, "g_crit": critical, "suspect": values[scores.argmax()], "outlier": g > critical}


def cochran(rows):
    variances, half_dof = np.var(rows, 0, ddof=1), (len(rows) - 1) / 2
    critical = stats.beta.isf(0.05 / variances.size, half_dof, half_dof * (variances.size - 1))
    c = variances.max() / variances.sum()
    return {"c": c, "c_crit": critical, "group": variances.argmax() + 1, "outlier": c > critical}


def identity(ys, xs):
    fit, plain = sm.OLS(ys, sm.add_constant(xs)).fit(), line(ys, xs)
    joint, critical = fit.f_test((np.eye(2), [0, 1])), stats.f.ppf(0.95, 2, fit.df_resid)
    limits = (f"{name}{end}" for name in ("slope", "intercept") for end in ("", "_lower", "_upper"))
    return {key: plain[key] for key in ("n", *limits)} | {
        "constant_bias": not plain["intercept_lower"] <= 0 <= plain["intercept_upper"],
        "proportional_bias": not plain["slope_lower"] <= 1 <= plain["slope_upper"],
        "joint_statistic": 2 * joint.fvalue * fit.scale / len(ys),
        "joint_limit": 2 * critical * fit.scale / len(ys),
        "f_crit": critical,
        "joint_p": float(joint.pvalue),
        "joint_bias": joint.fvalue > critical,
    }


def _line_with_limits(slope, intercept, errors, factor):
    found = {}
    for name, value, error in zip(("slope", "intercept"), (slope, intercept), errors, strict=True):
        found |= {name: value, f"se_{name}": error}
        found |= {f"{name}_lower": value - factor * error, f"{name}_upper": value + factor * error}
    return found


def orthogonal(ys, xs):
    """The first principal axis, and its jackknife."""

    def fit(points):
        run, rise = np.linalg.svd(points - points.mean(0))[2][0]
        return rise / run, points[:, 1].mean() - rise / run * points[:, 0].mean()

    points, n = np.column_stack([xs, ys]), len(xs)
    errors = np.std([fit(np.delete(points, i, 0)) for i in range(n)], 0) * (n - 1) ** 0.5
    return _line_with_limits(*fit(points), errors, stats.t.ppf(0.975, n - 2)) | {"n": n}


def passing_bablok(ys, xs):
    """The 1983 rule, for data with no equal x."""
    pairs = itertools.combinations(zip(xs, ys, strict=True), 2)
    slopes = sorted(round((y2 - y1) / (x2 - x1), 13) for (x1, y1), (x2, y2) in pairs)
    slopes, n = [slope for slope in slopes if slope != -1], len(xs)
    count, shift = len(slopes), sum(slope < -1 for slope in slopes)
    rank = round((count - stats.norm.ppf(0.975) * (n * (n - 1) * (2 * n + 5) / 18) ** 0.5) / 2)
    slope = (slopes[(count - 1) // 2 + shift] + slopes[count // 2 + shift]) / 2
    lower, upper = slopes[rank + shift - 1], slopes[count - rank + shift]
    medians = [np.median(np.subtract(ys, np.multiply(b, xs))) for b in (slope, upper, lower)]
    names = ("intercept", "intercept_lower", "intercept_upper")
    found = {"n": n, "slope": slope, "slope_lower": lower, "slope_upper": upper}
    return found | dict(zip(names, medians, strict=True))


def york(ys, xs, u_ys, u_xs):
    """mpmath's minimum of χ², and the covariance of a weighted line at the adjusted x."""
    points = list(zip(xs, ys, u_xs, u_ys, strict=True))

    def chi2(a, b):
        return sum((y - a - b * x) ** 2 / (v**2 + b**2 * u**2) for x, y, u, v in points)

    def gradient(a, b):
        return [mpmath.diff(chi2, (a, b), orders) for orders in ((1, 0), (0, 1))]

    with mpmath.workdps(30):
        a, b = map(float, mpmath.findroot(gradient, (5.5, -0.5)))
    xs, ys, u_xs, u_ys = np.transpose(points)
    weights = 1 / (u_ys**2 + b**2 * u_xs**2)
    design = sm.add_constant(xs + weights * b * u_xs**2 * (ys - a - b * xs))
    covariance = np.linalg.inv(design.T * weights @ design)
    p = stats.chi2.sf(chi2(a, b), len(xs) - 2)
    return _line_with_limits(b, a, np.diag(covariance)[::-1] ** 0.5, stats.norm.ppf(0.975)) | {
        "covariance": covariance[0, 1],
        "chi2": chi2(a, b),
        "p": p,
        "dof": len(xs) - 2,
        "consistent": p >= 0.05,
        "n": len(xs),
    }
