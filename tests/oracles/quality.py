"""Decisions, comparisons, drift and control, by other libraries or straight from definitions."""

import math

import GTC
import mpmath
import numpy as np
import statsmodels.api as sm
from scipy import optimize, stats
from statsmodels.stats.meta_analysis import combine_effects


def conformance(value, u, lower, upper, r):
    """For a guard band of r·U, with k = 2."""
    true, band = stats.norm(value, u), r * 2 * u
    accepted = lower + band <= value <= upper - band
    statement = ["fail", "conditional fail", "conditional pass", "pass"][
        sum(lower + w <= value <= upper - w for w in (-band, 0, band))
    ]
    return {
        "probability": true.cdf(upper) - true.cdf(lower),
        "accept_lower": lower + band,
        "accept_upper": upper - band,
        "decision": accepted,
        "guard_band": band,
        "tur": (upper - lower) / (4 * u),
        "statement": statement,
    }


def risks(u, lower, upper, band, mean, sd, distribution="normal"):
    """mpmath's integrals over the error of measurement, where ours run over the true value."""
    with mpmath.workdps(22):
        u, band, mean, sd = map(mpmath.mpf, (u, band, mean, sd))
        low = -mpmath.inf if lower is None else mpmath.mpf(lower)
        high = mpmath.inf if upper is None else mpmath.mpf(upper)

        def share(start, end):
            if distribution == "gamma":
                start, end = max(start, 0) * mean / sd**2, max(end, 0) * mean / sd**2
                shape = (mean / sd) ** 2
                return mpmath.gammainc(shape, start, end, regularized=True) if start < end else 0
            return max(mpmath.ncdf(end, mean, sd) - mpmath.ncdf(start, mean, sd), 0)

        limits = [each for each in (low + band, high - band) if mpmath.isfinite(each)]
        kinks = [(each - x) / u for each in limits for x in (low, high, mean, 0)]
        cuts = sorted({-12, -6, -3, 0, 3, 6, 12, *(each for each in kinks if abs(each) < 12)})

        def accepted(start, end):
            def integrand(z):
                seen = max(start, low + band - u * z), min(end, high - band - u * z)
                return mpmath.npdf(z) * share(*seen)

            return mpmath.quad(integrand, cuts)

        bad = accepted(-mpmath.inf, low) + accepted(high, mpmath.inf)
        good, in_tolerance = accepted(low, high), share(low, high)
        return {
            "false_accept": float(bad),
            "false_reject": float(in_tolerance - good),
            "false_accept_conditional": float(bad / (bad + good)),
            "in_tolerance": float(in_tolerance),
            "accepted": float(bad + good),
        }


def target_band(u, lower, upper, mean, sd, target):
    """From scipy's bivariate normal distribution of the true and the measured value."""
    both = stats.multivariate_normal([mean] * 2, [[sd**2] * 2, [sd**2, sd**2 + u**2]])
    measured = stats.norm(mean, math.hypot(sd, u))

    def excess(band):
        good = both.cdf([upper, upper - band], lower_limit=[lower, lower + band])
        return measured.cdf(upper - band) - measured.cdf(lower + band) - good - target

    return optimize.brentq(excess, 0, 4 * u, xtol=1e-15)


def scores(value, assigned, expanded, expanded_assigned, sigma, k):
    d = value - assigned
    en, z = d / math.sqrt(expanded**2 + expanded_assigned**2), d / sigma
    return {
        "difference": d,
        "percent": 100 * d / assigned,
        "en": en,
        "zeta": d / math.sqrt((expanded / k) ** 2 + (expanded_assigned / 2) ** 2),
        "z": z,
        "z_prime": d / math.sqrt(sigma**2 + (expanded_assigned / 2) ** 2),
        "en_ok": abs(en) <= 1,
        "z_ok": abs(z) <= 2,
        "z_action": abs(z) >= 3,
    }


def robust(values):
    """Algorithm A's fixed point is the root of two equations."""
    values = np.array(values, float)
    median, made = np.median(values), 1.483 * stats.median_abs_deviation(values)

    def moved(point):
        clipped = np.clip(values, point[0] - 1.5 * point[1], point[0] + 1.5 * point[1])
        return clipped.mean() - point[0], 1.134 * clipped.std(ddof=1) - point[1]

    mean, sd = optimize.root(moved, [median, made], tol=1e-14).x
    return {
        "n": values.size,
        "median": median,
        "made": made,
        "niqr": 0.7413 * stats.iqr(values),
        "mean": mean,
        "sd": sd,
        "u": 1.25 * sd / math.sqrt(values.size),
    }


def consensus(values, us, method):
    values, variances, dof = np.array(values, float), np.square(us), len(values) - 1

    def mean(between):
        model = sm.WLS(values, np.ones(values.size), 1 / (variances + between))
        return model.fit(cov_type="fixed scale")

    chi2, between = mean(0).ssr, 0
    if chi2 > dof and method == "dl":
        between = combine_effects(values, variances, method_re="dl").tau2
    if chi2 > dof and method == "pm":
        # statsmodels' own iteration gives 0 where a step overshoots by rounding.
        between = optimize.brentq(lambda each: mean(each).ssr - dof, 0, np.ptp(values) ** 2)
    p = stats.chi2.sf(chi2, dof)
    return {
        "n": values.size,
        "value": mean(between).params[0],
        "u": mean(between).bse[0],
        "tau": math.sqrt(between),
        "chi2": chi2,
        "p": p,
        "birge": math.sqrt(chi2 / dof),
        "consistent": p >= 0.05,
    }


def drift(date, ys, dates, lower, upper, u_calibration):
    line = sm.OLS(ys, sm.add_constant(np.array(dates, float))).fit()

    def on(day):
        found = line.get_prediction([1, day])
        value, u_line = found.predicted_mean[0], found.se_mean[0]
        own = GTC.ureal(value, found.se_obs[0], line.df_resid)
        total = own + GTC.ureal(0, u_calibration)
        expanded = stats.t.ppf(0.975, math.floor(total.df + 1e-9)) * total.u
        return {
            "value": value,
            "u": total.u,
            "u_line": u_line,
            "dof": total.df,
            "expanded": expanded,
        }

    def first_day(with_uncertainty):
        def is_outside(day):
            margin, value = on(day)["expanded"] * with_uncertainty, on(day)["value"]
            return not lower + margin <= value <= upper - margin

        return next(filter(is_outside, range(max(dates), max(dates) + 5000)))

    return on(date) | {
        "rate": line.params[1] * 365.25,
        "se_rate": line.bse[1] * 365.25,
        "limit_date": first_day(False),
        "due_date": first_day(True),
    }


def control_limits(values):
    center, sd, moving = np.mean(values), np.std(values, ddof=1), np.abs(np.diff(values)).mean()
    limits = {"warning_lower": -2, "warning_upper": 2, "action_lower": -3, "action_upper": 3}
    return {
        "n": len(values),
        "center": center,
        "sd": sd,
        **{key: center + times * sd for key, times in limits.items()},
        "mr_mean": moving,
        "mr_upper": 3.267 * moving,
    }


def run_rule(z, rules):
    """The lowest rule that the last of the exact scores `z` completes, one rule at a time."""
    steps = np.diff(z).tolist()

    def last(values, count, test):
        return len(values) >= count and all(map(test, values[-count:]))

    def enough(limit, needed, window):
        return any(
            sign * z[-1] > limit and sum(sign * each > limit for each in z[-window:]) >= needed
            for sign in (1, -1)
        )

    run = 8 if rules == "western" else 9
    completed = {
        1: abs(z[-1]) > 3,
        2: enough(0, run, run),
        3: last(steps, 5, lambda step: step > 0) or last(steps, 5, lambda step: step < 0),
        4: last(np.multiply(steps[1:], steps[:-1]).tolist(), 12, lambda turn: turn < 0),
        5: enough(2, 2, 3),
        6: enough(1, 4, 5),
        7: last(z, 15, lambda each: abs(each) <= 1),
        8: last(z, 8, lambda each: abs(each) > 1) and min(z[-8:]) < 0 < max(z[-8:]),
    }
    used = {"basic": (1, 5), "western": (1, 2, 5, 6), "nelson": range(1, 9)}[rules]
    return next((number for number in used if completed[number]), 0)
