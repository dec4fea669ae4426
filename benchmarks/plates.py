"""The logistic fits on simulated plates, beside a slow and careful search for the minimum.

    python benchmarks/plates.py [PLATES]

The reference shares no code with xl-uncert. It solves for the two asymptotes exactly on a dense
grid of the other parameters, and refines the true curve and the lowest dips of that grid with
scipy's trust-region method, inside wide bounds. Where its best fit lies far out, a parameter is
running away. The output is a table of docs/accuracy.md.
"""

import argparse
import warnings
from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy import ndimage, optimize

from xl_uncert.core.calibration import fit_curve
from xl_uncert.core.errors import OutOfRangeError

CURVES = ("4pl", "5pl", "5pl-mirror")
SAME, BOTH_REFUSE, REFUSED, WORSE = OUTCOMES = (
    "Same minimum",
    "Refused, and the reference runs away",
    "Refused, but the reference has a minimum",
    "A worse minimum",
)


@dataclass(frozen=True)
class Plate:
    curve: str
    xs: np.ndarray
    ys: np.ndarray
    weights: str | None
    # ln b, ln c and ln g of the curve that the responses were drawn from.
    truth: np.ndarray


def share(curve: str, xs: np.ndarray, log_b: object, log_c: object, log_g: object) -> np.ndarray:
    """How much of its way from a to d the curve has come."""
    with np.errstate(all="ignore"):
        u = np.exp(log_b) * (np.log(xs) - log_c)
        if curve == "5pl-mirror":
            return np.exp(-np.exp(log_g) * np.logaddexp(0, -u))
        return -np.expm1(-np.exp(log_g) * np.logaddexp(0, u))


def simulated_plate(number: int) -> Plate:
    """A dilution series in any unit, rising or falling, whose midpoint may lie near either end."""
    random, curve = np.random.default_rng(number), CURVES[number % 3]
    levels = 10 ** random.uniform(-9, 6) / random.choice([2, 3, 4]) ** np.arange(
        random.integers(7, 13)
    )
    log_c = np.log(levels[-1]) + np.log(levels[0] / levels[-1]) * random.uniform(0.1, 0.95)
    xs = np.repeat(np.append(levels, [0.0] * random.integers(2)), random.integers(1, 4))
    log_g = 0.0 if curve == "4pl" else random.uniform(-1.2, 1.2)
    truth = np.array([random.uniform(-0.6, 1.2), log_c, log_g])
    a, d = random.permutation([random.uniform(0.02, 0.2), 1]) * 10 ** random.uniform(-3, 7)
    ys, noise = a + (d - a) * share(curve, xs, *truth), 10 ** random.uniform(-2.5, -1.1)
    if random.integers(2):
        return Plate(curve, xs, ys * random.lognormal(0, noise, xs.size), "1/y^2", truth)
    return Plate(curve, xs, ys + random.normal(0, noise * max(a, d) / 2, xs.size), None, truth)


def reference_fit(plate: Plate) -> tuple[float, bool]:
    """The least sum of squares that was found, and whether its parameters lie far out."""
    roots = 1 / plate.ys if plate.weights else np.ones(plate.ys.size)
    logs = np.log(plate.xs[plate.xs > 0])
    middle, span, count = logs.mean(), np.ptp(logs), 2 if plate.curve == "4pl" else 3

    def residuals(log_b: object, log_c: object, log_g: object = 0.0) -> np.ndarray:
        def without_constant(values: np.ndarray) -> np.ndarray:
            return values - roots * (values @ roots)[..., None] / (roots @ roots)

        column = without_constant(
            share(plate.curve, plate.xs, log_b, log_c + middle, log_g) * roots
        )
        target = without_constant(plate.ys * roots)
        length = (column * column).sum(axis=-1, keepdims=True)
        usable = length > 1e-20 * (roots @ roots)
        return target - column * usable * (column @ target)[..., None] / np.where(usable, length, 1)

    axes = [np.linspace(-2.5, 3.5, 30), np.linspace(-1.5, 1.5, 75) * span, np.linspace(-4, 5, 13)]
    grid = np.stack(np.meshgrid(*axes[:count], indexing="ij"))
    sums = np.square(residuals(*grid[..., None])).sum(axis=-1)
    dips = np.argwhere(sums == ndimage.minimum_filter(sums, 3))
    dips = sorted(dips.tolist(), key=lambda dip: sums[tuple(dip)])[:6]
    starts = [(plate.truth - [0, middle, 0])[:count], *(grid[:, *dip] for dip in dips)]
    bounds, unit = np.array([6, 6 * span, 9])[:count], np.sqrt(sums.min())
    with warnings.catch_warnings(action="ignore"):
        fits = [
            optimize.least_squares(
                lambda point: residuals(*point) / unit,
                start,
                bounds=(-bounds, bounds),
                ftol=1e-13,
                xtol=1e-13,
                gtol=1e-13,
                max_nfev=150,
            )
            for start in starts
        ]
    best = min(fits, key=lambda fit: fit.cost)
    # A steep curve has run away once no standard is left to feel a change of its parameters.
    felt = np.linalg.svd(best.jac, compute_uv=False)[-1] > 1e-4
    return 2 * best.cost * unit**2, bool((np.abs(best.x) > 0.8 * bounds).any() or not felt)


def outcome(plate: Plate) -> str:
    least, runs_away = reference_fit(plate)
    try:
        fit = fit_curve(plate.xs, plate.ys, plate.curve, plate.weights)
    except OutOfRangeError:
        return BOTH_REFUSE if runs_away else REFUSED
    return SAME if fit.residual_norm**2 <= least * (1 + 1e-7) else WORSE


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("plates", type=int, nargs="?", default=1000)
    plates = map(simulated_plate, range(parser.parse_args().plates))
    counts = Counter((plate.curve, outcome(plate)) for plate in plates)
    print(f"| Outcome | {' | '.join(f'`{curve}`' for curve in CURVES)} |\n|---|---|---|---|")
    for name in OUTCOMES:
        print(f"| {name} | {' | '.join(str(counts[curve, name]) for curve in CURVES)} |")


if __name__ == "__main__":
    main()
