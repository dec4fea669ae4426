"""Tests for equality that hold at the inputs' values and nowhere near them.

Left as they are, the GUM would see only one branch, and Monte Carlo only the other.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.models.derivatives import adjoints_of, slot_gradients
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.models.operations import COMPARISONS, Operation
from xl_uncert.core.uncertainty.models.parametric import is_exact_match, step_function

_NEVER = Operation("never", lambda a, b: 0.0 * a + 0.0 * b, (None, None))
_ALWAYS = Operation("always", lambda a, b: 1 + 0.0 * a + 0.0 * b, (None, None))
_NEARBY = {COMPARISONS["="]: _NEVER, COMPARISONS["<>"]: _ALWAYS}
_HERE = {COMPARISONS["="]: _ALWAYS, COMPARISONS["<>"]: _NEVER}
_MOST_TRIED_ALONE = 50


def look_past_guards(model: Model, values: Sequence[float], us: Sequence[float]) -> Model:
    """At x = 0, IF(x=0, 0, a*x) would have no slope, though it is a*x for every x around.

    But IF(R=100, 0.00385, 0.00392) selects by a nominal value, and keeps its present branch.
    """
    if not any(step.operation in _NEARBY or is_exact_match(step.operation) for step in model.steps):
        return model
    # Unequal fractions of u, so that the moves of two inputs do not cancel.
    moves = np.multiply(us, 0.01 * np.sqrt(np.linspace(2, 3, len(us))))
    point = np.array(values, dtype=np.float64)
    line = list(point[:, None] + moves[:, None] * [-2, -1, 0, 1, 2])
    here, nearby = model.slots(list(point)), model.slots(line)
    tests = [i for i in range(len(model.steps)) if _holds_only_here(model, i, here, nearby)]
    guards = [index for index in tests if model.steps[index].operation in _NEARBY]
    for group in [guards, *([index] for index in guards[:_MOST_TRIED_ALONE])]:
        if not (group := [index for index in group if index in tests]):
            continue
        unguarded = _with(model, {i: _NEARBY[model.steps[i].operation] for i in group})
        if unguarded.slots(list(point))[model.output] == here[model.output]:
            model, tests = unguarded, [index for index in tests if index not in group]
    if not tests or _is_continuous(model.slots(line)[model.output]):
        return model
    return _keeping_branches(model, tests, point, moves, here)


def _holds_only_here(model: Model, index: int, here: list[Any], nearby: list[Any]) -> bool:
    operation, operands = model.steps[index]
    if operation in _NEARBY:
        holds = COMPARISONS["="](*(here[slot] for slot in operands)) == 1
        tested = nearby[operands[0]] - nearby[operands[1]]
    elif is_exact_match(operation):
        holds, tested = math.isfinite(here[model.first_step + index]), nearby[operands[0]]
    else:
        return False
    # A quantity that stays level on some side, as that in (x>0)=0 does, is no such case.
    return bool(holds and (np.abs(np.diff(np.broadcast_to(tested, 5))) > 0).all())


def _is_continuous(along_line: Any) -> bool:
    """As IF(x=0, 1, SIN(x)/x) is, whose test only fills a gap."""
    results = np.broadcast_to(along_line, 5)
    distances = np.abs(results - results[2])
    # Halfway to the point, the results must be nearer to the value there.
    return bool(distances[[1, 3]].max() <= 0.75 * distances[[0, 4]].max() + 1e-12 * abs(results[2]))


def _keeping_branches(
    model: Model, tests: list[int], point: Floats, moves: Floats, here: list[Any]
) -> Model:
    kept = {
        index: _HERE.get(model.steps[index].operation)
        or step_function("MATCH", (), (float(here[model.first_step + index]),))
        for index in tests
    }
    frozen = _with(model, kept)
    gradients = slot_gradients(model, point)
    tested = sum(np.abs(gradients[s]) for index in tests for s in model.steps[index].operands)
    in_other_branch = adjoints_of(model, model.slots(list(point + moves)))
    in_this_branch = adjoints_of(frozen, frozen.slots(list(point)))
    lost = [
        index
        for index in np.flatnonzero(moves)
        if in_this_branch[index] is None and (tested[index] or in_other_branch[index] is not None)  # type: ignore[index]
    ]
    said = (
        f"{model.describe(model.first_step + tests[0])} tests for the exact value of "
        f"{_names(model, np.flatnonzero(tested * moves))}"
    )
    if not lost:
        return replace(frozen, notes=(*model.notes, f"{said}, and is taken as it comes out now."))
    said += f", so the uncertainty of {_names(model, lost)} does not reach the result"
    return replace(
        frozen,
        notes=(*model.notes, f"{said}."),
        obstacle=f"model: {said}; test a range of values, or give a nominal value no uncertainty.",
    )


def _with(model: Model, operations: dict[int, Operation]) -> Model:
    steps = list(model.steps)
    for index, operation in operations.items():
        steps[index] = steps[index]._replace(operation=operation)
    return replace(model, steps=tuple(steps))


def _names(model: Model, positions: Iterable[Any]) -> str:
    names = [model.names[position] for position in positions]
    return " and ".join(names) if len(names) < 3 else f"{names[0]} and {len(names) - 1} more"
