"""Correct digits on NIST's nonlinear regressions, beside scipy's curve_fit as people call it.

    python -m benchmarks.nonlinear_accuracy FOLDER

FOLDER holds NIST's .dat files for nonlinear regression. The output is a table of docs/accuracy.md.
"""

import argparse
import re
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import curve_fit

from benchmarks.accuracy import Answer, correct_digits
from xl_uncert import FormulaError, call
from xl_uncert.core.uncertainty import parse_model

_NOTATION = str.maketrans({"[": "(", "]": ")", " ": None, "\n": None})


@dataclass(frozen=True)
class NonlinearSet:
    formula: str
    names: list[str]
    ys: np.ndarray
    xs: np.ndarray
    starts: tuple[list[float], list[float]]
    certified: Answer


def read_set(path: Path) -> NonlinearSet:
    lines = path.read_text("ascii").splitlines()
    header = "\n".join(lines[:60]).partition("Model:")[2]
    formula = re.search(r"\by +=(.*?)\+ +e\s*\n", header, re.S)[1].translate(_NOTATION)
    rows = np.array(
        re.findall(r"(b\d) *=" + r" +(\S+)" * 4 + r" *\n", header.partition("Start")[2])
    )
    far, near, values, errors = rows[:, 1:].astype(float).T.tolist()
    ys, xs = np.loadtxt(lines[60:]).T
    formula = formula.replace("arctan", "atan")
    return NonlinearSet(formula, rows[:, 0].tolist(), ys, xs, (far, near), (values, errors))


def ours(data: NonlinearSet, start: list[float]) -> Answer | None:
    starts = (f"{name}={value}" for name, value in zip(data.names, start, strict=True))
    try:
        table = call("CAL_FIT", data.ys, data.xs, None, None, "; ".join([data.formula, *starts]))
    except FormulaError:
        return None
    items = {key: value for key, value, _ in table}
    return [items[name] for name in data.names], [items[f"se_{name}"] for name in data.names]


def scipy_default(data: NonlinearSet, start: list[float]) -> Answer | None:
    """`curve_fit(f, x, y, p0)`: default tolerances, and derivatives by differences."""
    model = parse_model(data.formula, ["x", *data.names])

    def height(x: np.ndarray, *parameters: float) -> np.ndarray:
        # Plain numpy, without the model's own rule that infinity is NaN.
        slots = [x, *parameters, *model.constants]
        for operation, operands in model.steps:
            slots.append(operation.compute(*[slots[slot] for slot in operands]))
        return slots[model.output]

    try:
        with warnings.catch_warnings(action="ignore"):
            values, covariance = curve_fit(height, data.xs, data.ys, start)
            return values.tolist(), np.sqrt(covariance.diagonal()).tolist()
    except RuntimeError:
        return None


def digits(answer: Answer | None, certified: Answer) -> str:
    if answer is None:
        return "Error"
    # NIST certifies eleven digits.
    return " / ".join(f"{min(d, 11):.1f}" for d in map(correct_digits, answer, certified))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    print("| Set | xl-uncert, start 1 | Start 2 | `curve_fit`, start 1 | Start 2 |")
    print("|---|---|---|---|---|")
    for path in sorted(parser.parse_args().folder.glob("*.dat")):
        data = read_set(path)
        answers = [fit(data, start) for fit in (ours, scipy_default) for start in data.starts]
        print(f"| {path.stem} | {' | '.join(digits(each, data.certified) for each in answers)} |")


if __name__ == "__main__":
    main()
