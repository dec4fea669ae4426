"""How often 95% intervals hold the truth, in simulated experiments with normal errors.

    python benchmarks/intervals.py [RUNS]

Each experiment has its own fixed seed. The output is a table of docs/accuracy.md.
"""

import argparse
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr

from xl_uncert.core import calibration, validation
from xl_uncert.core.errors import OutOfRangeError

Hits = dict[str, bool]
STANDARDS = np.repeat(np.geomspace(0.1, 100, 8), 2)
CURVES = {
    "4pl": (lambda x: 2 - 1.9 / (1 + (x / 3) ** 1.2), {"b": 1.2, "c": 3}),
    "5pl": (lambda x: 2 - 1.9 / (1 + (x / 3) ** 1.2) ** 0.7, {"c": 3, "g": 0.7}),
    "5pl-mirror": (lambda x: 0.1 + 1.9 / (1 + (3 / x) ** 1.2) ** 0.7, {"c": 3, "g": 0.7}),
    "exponential": (lambda x: 2 * np.exp(-0.03 * x), {"b": -0.03}),
    "power": (lambda x: 0.2 * x**0.6, {"b": 0.6}),
    "a*x/(b+x); a=1; b=1": (lambda x: 2 * x / (3 + x), {"b": 3}),
    "line": (lambda x: 0.1 + 0.02 * x, {}),
}


def holds(lower: float | None, upper: float | None, truth: float) -> bool:
    """A limit that is undefined excludes nothing."""
    return (lower is None or lower <= truth) and (upper is None or truth <= upper)


def curve(random: Generator, name: str, law: str | None, noise: float, at: float = 5) -> Hits:
    truth, parameters = CURVES[name]

    def readings(x: np.ndarray) -> np.ndarray:
        return random.normal(truth(x), noise * (truth(x) if law else 1))

    fit = calibration.fit_curve(STANDARDS, readings(STANDARDS), name, law)
    reading = readings(np.array([at]))
    sample, summary = calibration.predict_x(fit, reading), calibration.summarise_fit(fit)
    terms = {key: summary.parameters[key] for key in parameters}
    return {key: holds(term.lower, term.upper, parameters[key]) for key, term in terms.items()} | {
        "confidence": not fit.confidence_interval(at).excludes(truth(at))[0],
        "prediction": not fit.prediction_interval(at).excludes(reading)[0],
        "x ± t·u": holds(sample.lower, sample.upper, at),
        "Fieller": holds(sample.fieller_lower, sample.fieller_upper, at),
    }


def addition(random: Generator) -> Hits:
    added = np.arange(5.0)
    result = calibration.standard_addition(added, random.normal(2 + added, 0.1))
    return {"x": holds(result.lower, result.upper, 2)}


def one_way(random: Generator, groups: int, between: float) -> Hits:
    data = random.normal(random.normal(0, between, (groups, 1)), 1, (groups, 5))
    study, total = validation.precision_anova(data, groups_in="rows"), float(np.hypot(1, between))
    verdicts = validation.verify_precision(study, 1, total)
    s_r, s_total = study.repeatability_interval, study.reproducibility_interval
    return {
        "s_r": holds(s_r.lower, s_r.upper, 1),
        "s_R": holds(s_total.lower, s_total.upper, total),
        "true claim of s_r verified": verdicts.repeatability_verified,
        "of s_R": verdicts.reproducibility_verified,
    }


def nested(random: Generator, groups: int, between: float) -> Hits:
    days = np.repeat(np.arange(groups), 2)
    runs = random.normal(random.normal(0, between, groups)[days], 1)
    data = random.normal(runs[:, None], 1, (days.size, 2))
    result = validation.nested_precision(data, days, [1, 2] * groups)
    variances = {"repeatability": 1, "within_group": 2, "total": 2 + between**2}
    sds = {key: getattr(result, key) for key in variances}
    return {key: holds(sd.lower, sd.upper, variances[key] ** 0.5) for key, sd in sds.items()}


def two_methods(random: Generator, n: int, relative: bool) -> tuple[np.ndarray, np.ndarray]:
    """y = 1 + x, so that the bias is 1 at every level."""
    xs = np.geomspace(5, 200, n)
    return tuple(random.normal(each, 0.05 * each if relative else 1) for each in (xs, 1 + xs))


def deming(random: Generator, n: int, scale: str) -> Hits:
    fit = validation.deming_fit(*two_methods(random, n, scale == "relative"), scale=scale, at=30)
    return {
        "slope": holds(fit.slope_lower, fit.slope_upper, 1),
        "intercept": holds(fit.intercept_lower, fit.intercept_upper, 1),
        "bias": holds(fit.bias_lower, fit.bias_upper, 1),
    }


def passing_bablok(random: Generator, n: int) -> Hits:
    fit = validation.passing_bablok_fit(*two_methods(random, n, relative=True), at=30)
    return {"bias": holds(fit.bias_lower, fit.bias_upper, 1)}


def relative_differences(random: Generator) -> Hits:
    levels = np.geomspace(5, 200, 40)
    result = validation.bland_altman(
        *random.normal(levels, 0.05 * levels, (2, 40)), scale="relative"
    )
    return {"bias": holds(result.bias_lower, result.bias_upper, 0)}


def equivalence(random: Generator) -> Hits:
    """The true difference is the margin, so that the test should not find equivalence."""
    first, hits = random.normal(2, 1, 10), {}
    for design, sd, n in (("paired", 1, 10), ("welch", 2, 6), ("pooled", 1, 6)):
        test = validation.equivalence_test(first, random.normal(0, sd, n), 2, design=design)
        hits[design] = test.upper >= 2
    return hits


def tolerance(random: Generator, n: int) -> Hits:
    values = random.normal(0, 1, n)
    both, one = (validation.tolerance_interval(values, sides=sides) for sides in (2, 1))
    return {
        "two sides": ndtr(both.upper) - ndtr(both.lower) >= 0.95,
        "one side": ndtr(one.upper) >= 0.95,
    }


def normality(random: Generator, n: int) -> Hits:
    return {"called normal": validation.normality_test(random.normal(0, 1, n)).normal}


EXPERIMENTS: dict[str, Callable[[Generator], Hits]] = {
    "4pl, constant scatter": partial(curve, name="4pl", law=None, noise=0.03),
    "4pl, sample near the top": partial(curve, name="4pl", law=None, noise=0.03, at=60),
    "4pl, `1/y^2`, CV 5%": partial(curve, name="4pl", law="1/y^2", noise=0.05),
    "4pl, `1/y^2`, CV 15%": partial(curve, name="4pl", law="1/y^2", noise=0.15),
    "5pl, `1/y^2`, CV 5%": partial(curve, name="5pl", law="1/y^2", noise=0.05),
    "5pl-mirror, `1/y^2`, CV 5%": partial(curve, name="5pl-mirror", law="1/y^2", noise=0.05),
    "Exponential": partial(curve, name="exponential", law=None, noise=0.03),
    "Power": partial(curve, name="power", law=None, noise=0.03),
    "Michaelis–Menten formula": partial(curve, name="a*x/(b+x); a=1; b=1", law=None, noise=0.03),
    "Line, `1/y^2`, CV 5%": partial(curve, name="line", law="1/y^2", noise=0.05),
    "Standard addition": addition,
    **{
        f"{groups} groups of 5, s_L = {between}·s_r": partial(
            one_way, groups=groups, between=between
        )
        for groups, between in ((3, 1), (3, 2), (5, 0), (5, 1), (5, 2), (20, 2))
    },
    **{
        f"Nested, {groups} × 2 × 2": partial(nested, groups=groups, between=2)
        for groups in (3, 5, 20)
    },
    "Deming, 40": partial(deming, n=40, scale="absolute"),
    **{f"Weighted Deming, {n}": partial(deming, n=n, scale="relative") for n in (10, 40)},
    **{f"Passing–Bablok, {n}": partial(passing_bablok, n=n) for n in (10, 40)},
    "Relative Bland–Altman, 40": relative_differences,
    "Equivalence, one-sided limit": equivalence,
    "Tolerance, 10": partial(tolerance, n=10),
    "Normality, 10": partial(normality, n=10),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("runs", type=int, nargs="?", default=2000)
    runs = parser.parse_args().runs
    print("| Experiment | Coverage, % |\n|---|---|")
    for seed, (name, experiment) in enumerate(EXPERIMENTS.items()):
        random, hits = np.random.default_rng(seed), []
        for _ in range(runs):
            try:
                hits.append(experiment(random))
            except OutOfRangeError:
                continue
        shares = [f"{key} {100 * np.mean([hit[key] for hit in hits]):.1f}" for key in hits[0]]
        refused = f" ({1 - len(hits) / runs:.1%} refused)" if len(hits) < runs else ""
        print(f"| {name} | {'; '.join(shares)}{refused} |", flush=True)


if __name__ == "__main__":
    main()
