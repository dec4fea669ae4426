"""Seeded simulations: 95% intervals hold the truth in about 95% of repeated calibrations."""

import numpy as np
import pytest

from benchmarks.intervals import EXPERIMENTS
from xl_uncert.core.calibration import fit_curve, predict_x
from xl_uncert.core.validation import deming_fit, identity_test, passing_bablok_fit, york_fit

XS = np.array([1.0, 2, 3, 5, 7, 9, 12])
SAMPLE_X, REPLICATES = 6.0, 2


def coverage(experiment, runs):
    random = np.random.default_rng(2)
    hits = [experiment(random) for _ in range(runs)]
    shares = {key: float(np.mean([hit[key] for hit in hits])) for key in hits[0]}
    print(f"\n{runs} runs:", *(f"{key} {share:.1%}" for key, share in shares.items()))
    return shares


def assert_covers(experiment, runs):
    """Each share of hits is within three binomial standard deviations of 0.95."""
    shares = coverage(experiment, runs)
    assert shares == pytest.approx(dict.fromkeys(shares, 0.95), abs=3 * (0.95 * 0.05 / runs) ** 0.5)


@pytest.mark.parametrize(
    ("curve", "law", "truth", "sd"),
    [
        ("line", None, lambda x: 1 + 2 * x, lambda x: 0.3),
        ("origin", "1/x^2", lambda x: -2 * x, lambda x: 0.05 * x),
        ("quadratic", "1/x", lambda x: 1 + 2 * x - 0.03 * x**2, lambda x: 0.08 * x**0.5),
    ],
    ids=["line", "origin", "quadratic"],
)
def test_prediction_confidence_and_inverse_intervals(curve, law, truth, sd):
    def experiment(random):
        fit = fit_curve(XS, random.normal(truth(XS), sd(XS)), curve, law)
        readings = random.normal(truth(SAMPLE_X), sd(SAMPLE_X), REPLICATES)
        sample = predict_x(fit, readings)
        return {
            "prediction": not fit.prediction_interval(SAMPLE_X).excludes(readings[0])[0],
            "confidence": not fit.confidence_interval(SAMPLE_X).excludes(truth(SAMPLE_X))[0],
            "inverse": sample.lower <= SAMPLE_X <= sample.upper,
            "fieller": sample.fieller_lower <= SAMPLE_X <= sample.fieller_upper,
        }

    assert_covers(experiment, 1500)


def test_the_joint_region_of_intercept_and_slope():
    def experiment(random):
        return {"joint": not identity_test(XS, random.normal(XS, 0.3)).joint_bias}

    assert_covers(experiment, 3000)


def test_the_slopes_of_lines_with_errors_in_both_variables():
    truth = np.linspace(5, 50, 25)

    def experiment(random):
        xs, ys = random.normal(truth, 1), random.normal(2 + truth, 1)
        fits = {
            "deming": deming_fit(xs, ys),
            "passing_bablok": passing_bablok_fit(xs, ys),
            "york": york_fit(xs, ys, 1, 1),
        }
        return {name: fit.slope_lower <= 1 <= fit.slope_upper for name, fit in fits.items()}

    assert_covers(experiment, 600)


def test_the_rank_rule_gives_the_intercept_less_than_it_promises():
    truth = np.linspace(5, 50, 25)

    def experiment(random):
        fit = passing_bablok_fit(random.normal(truth, 1), random.normal(2 + truth, 1))
        return {"passing_bablok_intercept": fit.intercept_lower <= 2 <= fit.intercept_upper}

    assert 0.85 < coverage(experiment, 600)["passing_bablok_intercept"] < 0.94


@pytest.mark.parametrize("name", ["4pl, constant scatter", "Standard addition", "Tolerance, 10"])
def test_the_simulations_of_the_accuracy_page_run_and_cover(name):
    assert_covers(EXPERIMENTS[name], 200)
