"""The speed of calibration formulas beside statsmodels, and of a plate beside lmfit.

    python benchmarks/calibration.py

Every call gets new readings, as lists of floats. A time is the best of several rounds.
"""

import time
from collections.abc import Callable

import lmfit
import numpy as np
import statsmodels.api as sm
from scipy import special

from xl_uncert import call
from xl_uncert.core.calibration import fit_curve, predict_each_x

ROUNDS = 15
Job = Callable[[list[float], list[float]], object]
_random = np.random.default_rng(1)


def best_times(jobs: list[tuple[Job, int, int]]) -> list[float]:
    """Seconds a call for each (job, points, calls). They take turns, so all meet the same load."""
    best = [float("inf")] * len(jobs)
    for _ in range(ROUNDS):
        for index, (job, points, calls) in enumerate(jobs):
            xs = np.linspace(1, 20, points)
            readings = (1.2 + 0.18 * xs + _random.normal(0, 0.3, (calls, points))).tolist()
            known_xs, start = xs.tolist(), time.perf_counter()
            for known_ys in readings:
                job(known_ys, known_xs)
            best[index] = min(best[index], (time.perf_counter() - start) / calls)
    return best


def our_limit(ys: list[float], xs: list[float]) -> float:
    return call("PI_LOWER", 12.5, ys, xs)


def their_limit(ys: list[float], xs: list[float]) -> float:
    fit = sm.OLS(ys, sm.add_constant(xs)).fit()
    return fit.get_prediction([[1, 12.5]]).conf_int(obs=True)[0, 0]


def our_line(ys: list[float], xs: list[float]) -> float:
    return call("CAL_FIT", ys, xs, "se_slope")


def their_line(ys: list[float], xs: list[float]) -> float:
    return sm.OLS(np.array(ys), np.vander(xs, 2, increasing=True)).fit().bse[1]


def our_cubic(ys: list[float], xs: list[float]) -> float:
    return call("CAL_FIT", ys, xs, "se_slope", None, "cubic", "1/x")


def their_cubic(ys: list[float], xs: list[float]) -> float:
    design = np.vander(xs, 4, increasing=True)
    return sm.WLS(np.array(ys), design, 1 / design[:, 1]).fit().bse[1]


def logistic(x: np.ndarray, a: float, b: float, c: float, d: float) -> np.ndarray:
    return d + (a - d) / (1 + (x / c) ** b)


STANDARDS = np.repeat(np.geomspace(0.1, 100, 8), 2)
_LOGISTIC = lmfit.Model(logistic)


def new_plate() -> tuple[np.ndarray, np.ndarray]:
    """The responses of eight standards in duplicate, and of 80 samples."""
    xs = np.append(STANDARDS, np.geomspace(0.5, 20, 80))
    ys = _random.normal(logistic(xs, 0.1, 1.2, 3, 2), 0.02)
    return ys[:16], ys[16:]


def our_plate(ys: np.ndarray, readings: np.ndarray) -> object:
    samples = predict_each_x(fit_curve(STANDARDS, ys, "4pl"), readings)
    return np.column_stack([samples.x, samples.u])


def our_cells(ys: np.ndarray, readings: np.ndarray) -> object:
    known = ys.tolist(), STANDARDS.tolist()
    return [call("CAL_X", reading, *known, "u", None, "4pl") for reading in readings.tolist()]


def _lmfit_curve(ys: np.ndarray) -> lmfit.model.ModelResult:
    """From the usual starts: the ends of the responses, a slope of 1 and the middle standard."""
    return _LOGISTIC.fit(ys, x=STANDARDS, a=ys[0], b=1, c=np.median(STANDARDS), d=ys[-1])


def _lmfit_samples(fit: lmfit.model.ModelResult, readings: np.ndarray) -> np.ndarray:
    a, b, c, d = (fit.best_values[name] for name in "abcd")
    x = c * ((a - readings) / (readings - d)) ** (1 / b)
    # lmfit's band is t times the standard uncertainty, here at the level where t is 1.
    u_curve = fit.eval_uncertainty(x=x, sigma=2 * special.stdtr(fit.nfree, 1) - 1)
    slope = (readings - a) * (d - readings) / (d - a) * b / x
    return np.column_stack([x, np.sqrt(u_curve**2 + fit.redchi) / slope])


def their_plate(ys: np.ndarray, readings: np.ndarray) -> object:
    return _lmfit_samples(_lmfit_curve(ys), readings)


def their_cells(ys: np.ndarray, readings: np.ndarray) -> object:
    fit = _lmfit_curve(ys)
    return [_lmfit_samples(fit, reading)[0, 1] for reading in readings[:, None]]


def plate_times(*jobs: Callable[[np.ndarray, np.ndarray], object]) -> list[float]:
    """Seconds a plate for each job, once they are seen to agree."""
    plate = new_plate()
    np.testing.assert_allclose(*(job(*plate) for job in jobs), rtol=1e-3)
    best = [float("inf")] * len(jobs)
    for _ in range(ROUNDS):
        plates = [new_plate() for _ in range(10)]
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            for plate in plates:
                job(*plate)
            best[index] = min(best[index], (time.perf_counter() - start) / len(plates))
    return best


def print_row(task: str, ours: float, theirs: float, *growth: str) -> None:
    times = f"{ours * 1e3:.3f} | {theirs * 1e3:.3f}"
    print(f"| {' | '.join([task, times, f'{theirs / ours:.1f}', *growth])} |")


def main() -> None:
    sensor = [1, 2.5, 3.1, 3.7, 5], [1, 5, 10, 15, 20]
    fits = {"line": (our_line, their_line), "weighted cubic": (our_cubic, their_cubic)}
    for ours, theirs in [(our_limit, their_limit), *fits.values()]:
        np.testing.assert_allclose(ours(*sensor), theirs(*sensor))

    print("| Task | xl-uncert, ms | statsmodels, ms | Times as fast | Time over that of 10⁴ |")
    print("|---|---|---|---|---|")
    print_row("`PI_LOWER`, 5 points", *best_times([(our_limit, 5, 200), (their_limit, 5, 50)]), "")
    for name, jobs in fits.items():
        sizes = [(job, *size) for size in ((10_000, 10), (100_000, 1)) for job in jobs]
        small, their_small, large, their_large = best_times(sizes)
        print_row(f"`CAL_FIT`, {name}, 10⁴ points", small, their_small, "")
        print_row(f"`CAL_FIT`, {name}, 10⁵ points", large, their_large, f"{large / small:.1f}")

    print("\n| 4PL fit, and x and u of 80 samples | xl-uncert, ms | lmfit, ms | Times as fast |")
    print("|---|---|---|---|")
    print_row("All samples in one call", *plate_times(our_plate, their_plate))
    print_row("One call a sample, as in cells", *plate_times(our_cells, their_cells))


if __name__ == "__main__":
    main()
