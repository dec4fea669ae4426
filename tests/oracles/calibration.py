"""Calibration and detection limits, by statsmodels and scipy."""

import numpy as np
import statsmodels.api as sm
from scipy import optimize, stats


def _polynomial(ys, xs, degree=1):
    return sm.OLS(ys, np.vander(np.array(xs, float), degree + 1, increasing=True)).fit()


def line(ys, xs):
    fit = _polynomial(ys, xs)
    found = {"n": len(ys), "dof": fit.df_resid}
    for index, name in ((1, "slope"), (0, "intercept")):
        lower, upper = fit.conf_int()[index]
        found |= {
            name: fit.params[index],
            f"se_{name}": fit.bse[index],
            f"{name}_lower": lower,
            f"{name}_upper": upper,
            f"t_{name}": fit.tvalues[index],
            f"p_{name}": fit.pvalues[index],
        }
    return found | {
        "covariance": fit.cov_params()[0, 1],
        "s_residual": fit.scale**0.5,
        "r2": fit.rsquared,
        "r2_adjusted": fit.rsquared_adj,
        "f": fit.fvalue,
        "p": fit.f_pvalue,
        "ss_regression": fit.ess,
        "ss_residual": fit.ssr,
        "x_mean": np.mean(xs),
        "y_mean": np.mean(ys),
        "sxx": len(xs) * np.var(xs),
        "t_crit": stats.t.ppf(0.975, fit.df_resid),
    }


def square_term(ys, xs):
    fit = _polynomial(ys, xs, 2)
    return {"b2": fit.params[2], "se_b2": fit.bse[2]}


def linearity(ys, xs):
    straight, means = _polynomial(ys, xs), sm.OLS(ys, np.equal.outer(xs, np.unique(xs)) * 1.0).fit()
    mandel, misfit = _polynomial(ys, xs, 2).compare_f_test(straight), means.compare_f_test(straight)
    return {
        "mandel_f": mandel[0],
        "mandel_p": mandel[1],
        "lack_of_fit_f": misfit[0],
        "lack_of_fit_p": misfit[1],
        "linear": min(mandel[1], misfit[1]) >= 0.05,
    }


def _u_of_response(fit, x, replicates):
    return np.sqrt(fit.get_prediction([1, x]).var_pred_mean[0] + fit.scale / replicates)


def read_back(readings, ys, xs):
    fit, mean, count = _polynomial(ys, xs), np.mean(readings), len(readings)
    (intercept, slope), t = fit.params, stats.t.ppf(0.975, fit.df_resid)
    x = (mean - intercept) / slope
    u = _u_of_response(fit, x, count) / abs(slope)

    def fieller(end):
        def outside(at):
            return abs(mean - intercept - slope * at) - t * _u_of_response(fit, at, count)

        return optimize.brentq(outside, x, end, xtol=1e-15)

    return {
        "x": x,
        "u": u,
        "dof": fit.df_resid,
        "lower": x - t * u,
        "upper": x + t * u,
        "fieller_lower": fieller(x - 10 * u),
        "fieller_upper": fieller(x + 10 * u),
        "u_empirical": np.std(fit.resid / slope, ddof=1),
        "extrapolated": not min(xs) <= x <= max(xs),
    }


def _limits(base, margin, slope, intercept):
    signals = {"detection": base + margin, "quantification": base + 2 * margin}
    return {
        f"{name}_{kind}": value
        for name, signal in signals.items()
        for kind, value in (("signal", signal), ("limit", (signal - intercept) / slope))
    }


def limits_from_blanks(blanks, slope, intercept):
    margin = stats.t.ppf(0.95, len(blanks) - 1) * stats.sem(blanks)
    return _limits(np.mean(blanks), margin, slope, intercept)


def limits_from_intercept(slope, intercept, se, n):
    return _limits(intercept, stats.t.ppf(0.95, n - 2) * se, slope, intercept)


def limits_by_din(ys, xs, level):
    fit = _polynomial(ys, xs)
    t = stats.t(fit.df_resid)

    def u(x):
        return _u_of_response(fit, x, 1) / fit.params[1]

    critical, two_sided = t.ppf(level) * u(0), t.ppf((1 + level) / 2)
    return {
        "critical_value": critical,
        "detection_limit": 2 * critical,
        "quantification_limit": optimize.brentq(lambda x: x - 3 * two_sided * u(x), 0, max(xs)),
    }
