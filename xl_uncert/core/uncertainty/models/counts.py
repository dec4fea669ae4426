"""Telling a rounding that gives a count or an order from one that only shortens a figure.

In m/ROUND(m/w, 0) the number of pieces is exact, and its slope really is 0.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.derivatives import adjoints_of, slot_gradients
from xl_uncert.core.uncertainty.models.model import Model

_STEPPED = {
    rounding: op.Operation(
        f"{rounding.name} to a count", rounding.compute, (None, lambda x, step, y: y / step)
    )
    for rounding in op.ROUNDINGS
}
# A count is known to a fraction of one, and its estimate lies within a few u of a whole number.
_LARGEST_U = 0.5
_NEAR = 4
# With a larger u the next whole number is within reach, so a count would be as unsure as a figure.
_LARGEST_U_OF_EXACT = 0.25
# Below this share of u, it does not matter which of the two a rounding is.
_NEGLIGIBLE = 0.1


def keep_counts(model: Model, values: Sequence[float], us: Sequence[float]) -> Model:
    """The model in which each rounding that gives a count keeps its steps, and so has no slope."""
    slots = model.slots([np.float64(value) for value in values])
    found: list[str] = []
    # One count can hide the next, as the degrees of an angle do its minutes.
    while whole := [
        slot for slot in model.carrying_steps() if _rounds_to_whole(model, slots, slot)
    ]:
        adjoints, gradients = adjoints_of(model, slots), slot_gradients(model, values)
        direct = slot_gradients(_stepped(model, whole), values)[model.output]
        u_result = math.hypot(*gradients[model.output] * us)
        counts, unclear = [], []
        for slot in whole:
            operand, multiple = model.step(slot).operands
            u = math.hypot(*gradients[operand] * us)
            if adjoints[slot] is None or not u <= _LARGEST_U * abs(slots[multiple]):
                continue
            through = adjoints[slot] * gradients[operand]
            is_order = _is_exponent(model, slot) or _snaps(
                adjoints[slot] * slots[multiple], through
            )
            if is_order or _splits(model, slots, slot, through, direct):
                counts.append(slot)
            elif abs(adjoints[slot]) * u > _NEGLIGIBLE * u_result:
                is_ratio = not _is_reading(gradients[operand])
                unclear += [slot] * (is_ratio and _may_be_a_count(model, slots, slot, u))
        if unclear and not counts:
            raise WrongKindError(
                f"model calculates with the whole number from {model.describe(unclear[0])}, and "
                "it is unclear whether that is an exact count or a rounded figure; type a count "
                "in as a number, or take the rounding out."
            )
        if not counts:
            break
        found += map(model.describe, counts)
        model = _stepped(model, counts)
    if not found:
        return model
    others = f" (and {len(found) - 1} more)" if len(found) > 1 else ""
    note = f"{found[0]}{others} gives a count, which is taken as exact while it does not change."
    return replace(model, notes=(*model.notes, note))


def _stepped(model: Model, slots: list[int]) -> Model:
    steps = list(model.steps)
    for slot in slots:
        step = model.step(slot)
        steps[slot - model.first_step] = step._replace(operation=_STEPPED[step.operation])
    return replace(model, steps=tuple(steps))


def _rounds_to_whole(model: Model, slots: list[Any], slot: int) -> bool:
    """To a whole multiple, or to one of something like a wavelength; not to a decimal place."""
    operation, operands = model.step(slot)
    if operation not in op.ROUNDINGS:
        return False
    return bool(abs(slots[operands[1]]) >= 1 or not _is_decimal_step(slots[operands[1]]))


def _is_decimal_step(step: float) -> bool:
    return step != 1 and f"{abs(step):.10e}".split("e")[0].rstrip("0.") in ("1", "2", "2.5", "5")


def _is_exponent(model: Model, slot: int) -> bool:
    """As in 10^(INT(LOG(x)) - 1), where it is an order of magnitude."""
    after = {slot}
    for later in range(slot + 1, model.output + 1):
        operation, operands = model.step(later)
        if operation is op.POWER and operands[1] in after:
            return True
        if operation in (op.ADD, op.SUBTRACT, op.NEGATE) and after.issuperset(model.carried(later)):
            after.add(later)
    return False


def _snaps(step: float, through: Any) -> bool:
    """As in ROUND(L/λ, 0)*λ, which gives L back, but in steps that no display has."""
    is_round = any(math.isclose(x, float(f"{x:.2g}")) for x in (step, np.divide(1, step)))
    return not is_round and bool((np.abs(through - 1) < 1e-9).any())


def _splits(model: Model, slots: list[Any], slot: int, through: Any, direct: Any) -> bool:
    """Whether an input goes both through the rounding and around it, as in x - INT(x).

    With ROUND that may be chance, unless looking through it would cancel the input.
    """
    ratios = direct[through != 0] / through[through != 0]
    if ((ratios > -2) & (ratios < -0.5)).any():
        return True
    cuts = model.step(slot).operation is not op.ROUND
    return cuts and bool((np.abs(ratios) > 1e-9).any()) and not _is_scaled_back(model, slots, slot)


def _is_scaled_back(model: Model, slots: list[Any], slot: int) -> bool:
    """As in INT(100*x + 0.5)/100, which is a way to round to a decimal place."""
    for operation, operands in model.steps:
        if (operation is op.MULTIPLY and slot in operands) or (operation, operands[0]) == (
            op.DIVIDE,
            slot,
        ):
            other = operands[operands[0] == slot]
            if len(model.names) <= other < model.first_step and _is_decimal_step(slots[other]):
                return True
    return False


def _is_reading(slopes: Any) -> bool:
    """Whether it is a sum, a difference or a mean of inputs, as a net weight is, and no ratio."""
    used = slopes[slopes != 0]
    return bool((np.abs(used) == 1).all() or np.allclose(used, 1 / used.size, rtol=1e-12, atol=0))


def _may_be_a_count(model: Model, slots: list[Any], slot: int, u: float) -> bool:
    operation, (operand, multiple) = model.step(slot)
    is_figure = _is_decimal_step(slots[multiple]) or _is_scaled_back(model, slots, slot)
    if is_figure or operand < len(model.names) or u > _LARGEST_U_OF_EXACT * abs(slots[multiple]):
        return False
    if operation is op.ROUND and abs(slots[operand] - slots[slot]) > _NEAR * u:
        return False
    # A figure that is only shifted or scaled afterwards is the result itself.
    after = {slot}
    for later in model.carrying_steps():
        carried, (operation, operands) = model.carried(later), model.step(later)
        if after.intersection(carried):
            after.add(later)
            joins = len(carried) > 1 and operation not in op.SELECTIONS
            if joins or (operation in (op.DIVIDE, op.POWER) and operands[1] in after):
                return True
    return False
