"""The risk integrals beside suncal's: time, and digits against mpmath.

Run `python -m benchmarks.risk` in the project's folder, after `pip install suncal`. Each call gets
a new uncertainty. The contestants take turns; times are medians.
"""

import math
import statistics
import time

from scipy import stats
from suncal.risk import risk

import xl_uncert
from tests.oracles.quality import risks

ROUNDS = 21
# u, lower, upper, guard band, mean, sd, distribution
CASES = {
    "Resistors (JCGM 106 9.5.3)": (0.04, 1499.8, 1500.2, 0.02, 1500, 0.12, "normal"),
    "False accepts near 1e-9": (0.1, -1, 1, 0.5, 0, 0.5, "normal"),
    "Ball bearings, gamma (9.5.4)": (0.25, None, 2, 0.325, 1, 0.5, "gamma"),
}


def ours(u: float, *case: float | str | None) -> list[float]:
    lower, upper, band, *items = case
    return [
        xl_uncert.call("DECISION_RISK", u, lower, upper, item, band, None, *items)
        for item in ("false_accept", "false_reject")
    ]


def suncal(u: float, *case: float | str | None) -> list[float]:
    lower, upper, band, mean, sd, distribution = case
    gamma = distribution == "gamma"
    items = stats.gamma((mean / sd) ** 2, scale=sd**2 / mean) if gamma else stats.norm(mean, sd)
    limits = (-math.inf if lower is None else lower, upper, band, band)
    return [integral(items, stats.norm(0, u), *limits) for integral in (risk.PFA, risk.PFR)]


def digits(found: list[float], right: dict[str, float]) -> float:
    pairs = zip(found, (right["false_accept"], right["false_reject"]), strict=True)
    return -math.log10(max(1e-15, *(abs(value / exact - 1) for value, exact in pairs)))


def main() -> None:
    print("| False accept and reject | xl-uncert | suncal | Times as fast | Digits | suncal's |")
    print("|---|---|---|---|---|---|")
    for name, (u, *case) in CASES.items():
        times = {ours: [], suncal: []}
        for number in range(ROUNDS):
            for contestant, taken in times.items():
                start = time.perf_counter()
                contestant(u * (1 + number * 1e-6), *case)
                taken.append(time.perf_counter() - start)
        mine, theirs = (1000 * statistics.median(taken) for taken in times.values())
        right = risks(u, *case)
        correct = " | ".join(f"{digits(each(u, *case), right):.0f}" for each in times)
        print(f"| {name} | {mine:.2f} ms | {theirs:.1f} ms | {theirs / mine:.0f} | {correct} |")


if __name__ == "__main__":
    main()
