"""Speed and memory of the GUM and Monte Carlo functions, beside suncal, metrolopy, GTC and numpy.

Run `python benchmarks/uncertainty.py`; a peer that is not installed is left out. Each call gets
new input values, so nothing comes from a cache. The contestants take turns; times are medians.
"""

import importlib.util
import itertools
import json
import math
import statistics
import subprocess
import sys
import time
import warnings
from collections.abc import Callable

import numpy as np

import xl_uncert
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import Rows
from xl_uncert.formulas.workbook import Range

TRIALS = 1_000_000
U_X3 = 1 / math.sqrt(3)
_calls = itertools.count()

# From the value of X1 to u (the GUM) or to the upper end of the 95 % interval (Monte Carlo).
Contestant = Callable[[float], float]


def rows(x1: float) -> Rows:
    return [["X1", x1, 0.2, "normal"], ["X2", 20, 0.4, "normal"], ["X3", 30, U_X3, "rectangular"]]


def certificate_rows(x1: float) -> Rows:
    """The same inputs as a lab would state them, with a unit to convert."""
    return [
        ["Quantity", "Estimate", "Unit", "U (k=2)", "Half-width", "Uncertainty unit"],
        ["X1", x1, "mm", 400, None, "µm"],
        ["X2", 20, "mm", 4, None, "%"],
        ["X3", 3, "cm", None, 0.1, None],
    ]


def suncal_model(x1: float) -> object:
    import suncal

    model = suncal.Model("Y = X1*X2*X3")
    model.var("X1").measure(x1).typeb(dist="normal", std=0.2)
    model.var("X2").measure(20).typeb(dist="normal", std=0.4)
    model.var("X3").measure(30).typeb(dist="uniform", a=1)
    return model


def suncal_monte_carlo(x1: float) -> float:
    return suncal_model(x1).monte_carlo(samples=TRIALS).expand("Y", conf=0.95).high


def metrolopy_product(x1: float) -> object:
    from metrolopy import UniformDist, gummy

    return gummy(x1, 0.2) * gummy(20, 0.4) * gummy(UniformDist(center=30, half_width=1))


def metrolopy_monte_carlo(x1: float) -> float:
    result = metrolopy_product(x1)
    result.cimethod, result.p = "symmetric", 0.95
    result.sim(TRIALS)
    return result.cisim[1]


def numpy_monte_carlo(x1: float) -> float:
    draw = np.random.default_rng()
    values = draw.normal(x1, 0.2, TRIALS) * draw.normal(20, 0.4, TRIALS)
    values *= draw.uniform(29, 31, TRIALS)
    values.std()
    return np.quantile(values, [0.025, 0.975])[1]


def gtc_linear(x1: float) -> float:
    from GTC import ureal

    return (ureal(x1, 0.2) * ureal(20, 0.4) * ureal(30, U_X3)).u


MONTE_CARLO: dict[str, Contestant] = {
    "xl_uncert": lambda x1: xl_uncert.call("MC_MODEL", "X1*X2*X3", rows(x1), "upper"),
    "suncal": suncal_monte_carlo,
    "metrolopy": metrolopy_monte_carlo,
    "numpy": numpy_monte_carlo,
}
LINEAR: dict[str, Contestant] = {
    "xl_uncert": lambda x1: xl_uncert.call("GUM_MODEL", "X1*X2*X3", rows(x1), "u"),
    "xl_uncert (headings, units)": lambda x1: xl_uncert.call(
        "GUM_MODEL", "X1*X2*X3", certificate_rows(x1), "u", None, None, None, None, "mm³"
    ),
    "suncal": lambda x1: suncal_model(x1).calculate_gum().uncertainty["Y"],
    "metrolopy": lambda x1: metrolopy_product(x1).u,
    "GTC": gtc_linear,
}


def race(task: str, contestants: dict[str, Contestant], expected: float, calls: int) -> None:
    present = {
        name: run for name, run in contestants.items() if importlib.util.find_spec(name.split()[0])
    }
    times: dict[str, list[float]] = {name: [] for name in present}
    for _, (name, run) in itertools.product(range(41), present.items()):
        start = time.perf_counter()
        for _ in range(calls):
            result = run(10 + 1e-9 * next(_calls))
        times[name].append((time.perf_counter() - start) / calls)
        assert math.isclose(result, expected, rel_tol=1e-3), (name, result)
    ours = statistics.median(times["xl_uncert"])
    for name, taken in times.items():
        median = statistics.median(taken)
        print(f"| {task} | {name} | {1000 * median:.3g} | {median / ours:.3g} |")


def peak_bytes() -> int:
    """The most memory that this process has held. On Linux, getrusage counts its parent's too."""
    import resource
    from pathlib import Path

    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def measure_growth(count: int) -> None:
    """In a process of its own, whose peak memory is that of these simulations alone."""
    inputs = [[f"X{n}", 10, 0.2, "normal" if n % 3 else "rectangular"] for n in range(1, count + 1)]
    model = "*".join(row[0] for row in inputs)

    def seconds(trials: int, seed: int) -> float:
        start = time.perf_counter()
        xl_uncert.call("MC_MODEL", model, inputs, None, None, None, trials, seed)
        return time.perf_counter() - start

    seconds(100, 0)
    idle = peak_bytes()
    small, large = (min(seconds(n, seed) for seed in range(3)) for n in (TRIALS, 10 * TRIALS))
    print(json.dumps([small, large, (peak_bytes() - idle) / (10 * TRIALS)]))


class Chain:
    """A sheet on which each cell of column E is the one above it, times 1.0001, plus the input."""

    def __init__(self, length: int) -> None:
        self.shown = [0.0]
        for _ in range(length):
            self.shown.append(self.shown[-1] * 1.0001 + 2)

    def sheet_names(self) -> list[str]:
        return ["S"]

    def values(self, area: Area) -> Rows:
        return [[self.shown[area.top - 1]]]

    def formulas(self, area: Area) -> dict[Cell, str]:
        return {area.first: f"E{area.top - 1}*1.0001+$B$1"} if area.top > 1 else {}

    def definition(self, name: str, at: Cell) -> None:
        return None


def trace_chain(length: int) -> float:
    sheet, last = Chain(length), Cell("S", length + 1, 5).area
    inputs = Range([["x", 2.0, 0.1]], Area("S", 1, 1, 1, 3), sheet)
    start = time.perf_counter()
    xl_uncert.call("GUM_MODEL", Range(sheet.values(last), last, sheet), inputs, "u")
    return time.perf_counter() - start


def main() -> None:
    warnings.simplefilter("ignore")
    print("| X1·X2·X3 | Tool | ms a call | Times ours |\n|---|---|---:|---:|")
    race("Monte Carlo, 10⁶ trials, with the interval", MONTE_CARLO, 6407, calls=1)
    race("Linear propagation", LINEAR, 205.264, calls=20)
    print("\n| Inputs | 10⁶ trials, s | 10⁷ trials, s | Ratio | Bytes a trial above idle |")
    print("|---:|---:|---:|---:|---:|")
    for count in (3, 30):
        output = subprocess.check_output([sys.executable, __file__, str(count)])
        small, large, memory = json.loads(output)
        print(f"| {count} | {small:.3g} | {large:.3g} | {large / small:.1f} | {memory:.1f} |")
    print("\n| Cells traced for GUM_MODEL | ms | ms a cell |\n|---:|---:|---:|")
    for length in (10, 1000, 10_000):
        taken = 1000 * min(trace_chain(length) for _ in range(3))
        print(f"| {length:,} | {taken:.3g} | {taken / length:.2g} |")


if __name__ == "__main__":
    measure_growth(int(sys.argv[1])) if len(sys.argv) > 1 else main()
