"""A lab's own curve: a model in x, followed by a starting value for each parameter."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.calibration.branches import Branch
from xl_uncert.core.calibration.nonlinear.derivatives import derivatives
from xl_uncert.core.calibration.nonlinear.shape import Shape
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.limits import CURVE_PARAMETERS, MODEL_CHARACTERS
from xl_uncert.core.number_text import parse_number
from xl_uncert.core.scatter import norm
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.models.text import parse_model
from xl_uncert.core.uncertainty.models.tokens import Kind, normalise, tokenize

# What is reported of every nonlinear fit, beside its parameters.
FIT_ITEMS = ("n", "dof", "s_residual", "ss_residual", "r2", "t_crit", "rse")
_CONSTANTS = ("pi", "π", "true", "false")
# A solution must give its y back this well, as a share of y and of its change with x.
_LARGEST_MISS = 1e-6
# Bisection finds x to better than this share of its branch.
_RESOLUTION = 1e-22


def parameter_items(name: str) -> tuple[str, str, str, str]:
    """The keys of a parameter's value, standard uncertainty and limits in a report."""
    return name, f"se_{name}", f"{name}_lower", f"{name}_upper"


class Formula(Shape):
    """θ is the parameters themselves, in the order of their starting values."""

    advice = "try other starting values, or a formula with fewer parameters"
    out_of_reach = "which the curve turns, ends or levels off before it reaches"
    most_evaluations = 3_000

    def __init__(self, text: str, starts: dict[str, float]) -> None:
        self.name = text
        self.meanings = {name: f"The parameter {name} of the formula" for name in starts}
        self._starts = starts

    @property
    def model(self) -> Model:
        # Not kept here, since a model cannot be pickled. The parser remembers it.
        return parse_model(self.name, ("x", *self._starts), "curve")

    def starts(self, xs: Floats, ys: Floats, weights: Floats) -> list[Floats]:
        theta = np.array(list(self._starts.values()))
        defined = np.isfinite(self.height(theta, xs))
        smooth = np.isfinite(self.jacobian(theta, xs)).all(axis=1)
        if (wrong := np.flatnonzero(~(defined & smooth))).size:
            lacking = "derivative" if defined[wrong[0]] else "value"
            raise OutOfRangeError(
                f"curve has no {lacking} at x = {xs[wrong[0]]:g} with its starting values."
            )
        # Starts such as a=1 are often wrong by decades, which can lead into a false minimum.
        roots = np.sqrt(weights)
        scaled = self._with_best_factors(theta, xs, ys, roots)
        before, after = (norm((ys - self.height(each, xs)) * roots) for each in (theta, scaled))
        return [theta, scaled] if after < before / 2 else [theta]

    def height(self, theta: Floats, x: Floats) -> Floats:
        return np.asarray(self.response(theta, x))

    def jacobian(self, theta: Floats, x: Floats) -> Floats:
        return derivatives(self.model, [x, *theta], range(1, theta.size + 1), x.size).T

    def gradient(self, theta: Floats, x: Floats) -> Floats:
        return np.asarray(derivatives(self.model, [x, *theta], range(1), x.size)[0])

    def response(self, theta: Floats, x: Any) -> Any:
        model = self.model
        return model.slots([x, *theta])[model.output]

    def solve(self, theta: Floats, ys: Floats, branch: Branch) -> Floats:
        """A y that the curve jumps over has no solution, though bisection ends at the jump."""
        x = super().solve(theta, ys, branch)
        blur = _LARGEST_MISS * np.abs(x) + _RESOLUTION * (branch[1] - branch[0])
        allowed = _LARGEST_MISS * np.abs(ys) + blur * np.abs(self.gradient(theta, x))
        return np.where(np.abs(self.height(theta, x) - ys) > allowed, np.nan, x)

    def _with_best_factors(self, theta: Floats, xs: Floats, ys: Floats, roots: Floats) -> Floats:
        """θ, with the least-squares values of those parameters in which the formula is linear."""
        jacobian = self.jacobian(theta, xs) * roots[:, None]
        linear: list[int] = []
        for index, step in enumerate(np.diag(np.abs(theta) + 1)):
            moved, tried = self.jacobian(theta + step, xs) * roots[:, None], [*linear, index]
            if jacobian[:, index].any() and np.allclose(
                moved[:, tried], jacobian[:, tried], atol=0
            ):
                linear = tried
        lengths = np.abs(jacobian[:, linear]).max(axis=0)
        residuals, scaled = (ys - self.height(theta, xs)) * roots, theta.copy()
        if linear and np.isfinite(residuals).all():
            scaled[linear] += np.linalg.lstsq(jacobian[:, linear] / lengths, residuals)[0] / lengths
        return scaled


@lru_cache(maxsize=128)
def parse_formula(text: str) -> Formula:
    """The curve that a text such as `Vm*x/(Km+x); Vm=200; Km=0.1` describes."""
    MODEL_CHARACTERS.check(len(text), "curve")
    model_text, *assignments = _split(text)
    starts = [_read_start(assignment) for assignment in assignments if assignment.strip()]
    CURVE_PARAMETERS.check(len(starts), "curve")
    names = [name for name, _ in starts]
    _check_names(names)
    _check_use(model_text, names)
    formula = Formula(model_text.strip(), dict(starts))
    unused = set(range(len(names) + 1)).difference(formula.model.used)
    if 0 in unused:
        raise WrongKindError("curve does not depend on x; write x for the values of known_xs.")
    if unused:
        raise WrongKindError(
            f'curve has a starting value for "{names[min(unused) - 1]}", which its formula does '
            "not use."
        )
    if not names:
        raise WrongKindError('curve has no parameter to fit; write one as in "a*x^2; a=1".')
    return formula


def _split(text: str) -> list[str]:
    """At each ; that does not stand between the arguments of a function."""
    parts, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == ";" and depth <= 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts


def _read_start(assignment: str) -> tuple[str, float]:
    name, _, number = assignment.partition("=")
    # With ; between the starts, a comma can only be a decimal mark.
    value = parse_number(number, frozenset("," if "," in number else "."))
    if not name.strip() or value is None or not math.isfinite(value):
        raise WrongKindError(
            f'curve has "{assignment.strip()[:40]}" after a ;, where one starting value such as '
            "a=1.5 belongs."
        )
    return normalise(name), value


def _check_names(names: list[str]) -> None:
    """Items ignore case, so each parameter's keys must differ from all others by more than that."""
    taken = dict.fromkeys(FIT_ITEMS, "an item of CAL_FIT") | {"x": "the variable x"}
    for name in names:
        keys = [key.casefold() for key in parameter_items(name)]
        if clash := next((taken[key] for key in keys if key in taken), None):
            raise WrongKindError(
                f'curve has the parameter "{name}", which cannot be told from {clash}; rename it.'
            )
        taken |= dict.fromkeys(keys, f'an item of "{name}"') | {keys[0]: f'"{name}"'}


def _check_use(model_text: str, names: list[str]) -> None:
    known = ["x", *names]
    for token in tokenize(normalise(model_text), known, "curve"):
        folded = token.text.casefold()
        if token.kind is not Kind.NAME or token.text in known or folded in _CONSTANTS:
            continue
        if alike := [name for name in known if name.casefold() == folded]:
            raise WrongKindError(
                f'curve has "{token.text}" and not "{alike[0]}": capitals matter in names.'
            )
        raise WrongKindError(
            f'curve has no starting value for "{token.text[:40]}"; add one after the formula, as '
            f'in "; {token.text[:40]}=1".'
        )
