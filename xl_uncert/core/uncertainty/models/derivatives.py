"""Exact derivatives of a model, by automatic differentiation."""

import math
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.models.operations import Operation, Symbol

# Directions are taken in groups, so that slots times directions stays below this.
_NUMBERS_AT_ONCE = 2**21


class Linearisation(NamedTuple):
    """A model at one point. A derivative that does not exist there is NaN or infinite."""

    value: float
    gradient: Floats
    # A first-order bound on how far floating-point rounding can have moved the value.
    roundoff: float
    # Where the value is NaN, the step that is to blame, in words.
    fault: str


def linearise(model: Model, values: Sequence[float]) -> Linearisation:
    slots = model.slots([np.float64(value) for value in values])
    adjoints = adjoints_of(model, slots)
    gradient = np.array([0.0 if a is None else a for a in adjoints[: len(values)]])
    effects = (abs(a * slot) for a, slot in zip(adjoints, slots, strict=True) if a is not None)
    roundoff = sys.float_info.epsilon * float(sum(filter(math.isfinite, effects)))
    return Linearisation(float(slots[model.output]), gradient, roundoff, _fault(model, slots))


def slot_gradients(model: Model, values: Sequence[float] | Floats) -> list[Floats]:
    """For each slot, its derivatives by the inputs."""
    units, level = np.eye(len(values)), np.zeros(len(values))
    slots = model.slots([_Dual(np.float64(x), unit) for x, unit in zip(values, units, strict=True)])
    return [slot.slope if isinstance(slot, _Dual) else level for slot in slots]


def higher_derivatives(
    model: Model, values: Sequence[float], directions: Floats
) -> tuple[Floats, Floats]:
    """The first and the second derivative of the gradient along each column of `directions`.

    Both have a row an input and a column a direction.
    """
    first, second = np.zeros_like(directions), np.zeros_like(directions)
    group = max(1, _NUMBERS_AT_ONCE // (model.first_step + len(model.steps)))
    for start in range(0, directions.shape[1], group):
        columns = slice(start, start + group)
        point = [
            _Dual(_Dual(np.float64(value), row), row) if row.any() else np.float64(value)
            for value, row in zip(values, directions[:, columns], strict=True)
        ]
        for index, adjoint in enumerate(adjoints_of(model, model.slots(point))[: len(values)]):
            if isinstance(adjoint, _Dual):
                first[index, columns] = _value(adjoint.slope)
                if isinstance(adjoint.slope, _Dual):
                    second[index, columns] = adjoint.slope.slope
    return first, second


def adjoints_of(model: Model, slots: Sequence[Any]) -> list[Any]:
    """The derivative of the output by each slot; None where the slot plays no part."""
    adjoints: list[Any] = [None] * len(slots)
    adjoints[model.output] = 1.0
    constants = range(len(model.names), model.first_step)
    for slot in reversed(range(constants.stop, len(slots))):
        if adjoints[slot] is None:
            continue
        operation, operands = model.steps[slot - constants.stop]
        arguments = [slots[operand] for operand in operands]
        for operand, partial in zip(operands, operation.partials, strict=True):
            if partial is None or operand in constants:
                continue
            if (slope := partial(*arguments, slots[slot])) is not None:
                share = adjoints[slot] * slope
                earlier = adjoints[operand]
                adjoints[operand] = share if earlier is None else earlier + share
    return adjoints


def _fault(model: Model, slots: Sequence[Any]) -> str:
    slot, blamed = model.output, ""
    while slot >= model.first_step and math.isnan(slots[slot]):
        blamed = model.describe(slot)
        operands = model.steps[slot - model.first_step].operands
        slot = next((operand for operand in operands if math.isnan(slots[operand])), 0)
    return blamed


class _Dual(Symbol):
    """A value with its slopes. Duals of duals carry second derivatives by the same rules."""

    __slots__ = ("slope", "value")

    def __init__(self, value: Any, slope: Any) -> None:
        self.value = value
        self.slope = slope

    def __float__(self) -> float:
        return float(self.value)

    def apply(self, operation: Operation, operands: Sequence[Any]) -> Any:
        values = [_value(operand) for operand in operands]
        result = operation(*values)
        slope = None
        for operand, partial in zip(operands, operation.partials, strict=True):
            factor = partial(*values, result) if partial and isinstance(operand, _Dual) else None
            if factor is not None:
                share = factor * operand.slope
                slope = share if slope is None else slope + share
        return np.float64(float(result)) if slope is None else _Dual(result, slope)


def _value(number: Any) -> Any:
    return number.value if isinstance(number, _Dual) else number
