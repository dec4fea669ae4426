"""Looking through ROUND and its kind, whose true slope of 0 would wipe out the uncertainty."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty.models.counts import keep_counts
from xl_uncert.core.uncertainty.models.derivatives import adjoints_of
from xl_uncert.core.uncertainty.models.model import Model, Term, assemble
from xl_uncert.core.uncertainty.models.operations import ROUND, ROUNDINGS, SELECTIONS

# In x - ROUND(k*x, 3), the rounded part is a correction to x while k is below this.
# Likewise the unrounded part is in ROUND(x, 3) - k*x.
_SMALL_CORRECTION = 0.25


def look_through_rounding(
    model: Model, values: Sequence[float], us: Sequence[float]
) -> tuple[Model, list[str]]:
    """A model with the same value at `values`, in which each rounding is a fixed shift.

    Conditions and counts keep their true rounding. Also gives the roundings concerned, in words.
    """
    if not any(step.operation in ROUNDINGS for step in model.steps):
        return model, []
    model = keep_counts(model, values, us)
    carrying = model.carrying_steps()
    roundings = [s for s in carrying if model.step(s).operation in ROUNDINGS]
    at_values = model.slots([np.float64(value) for value in values])
    _refuse_split_numbers(model, at_values, carrying, roundings)
    inputs = [Term() for _ in values]
    true = model.slots(inputs)
    shifted = list(true)
    for slot in carrying:
        operation, operands = model.step(slot)
        if operation in ROUNDINGS:
            shifted[slot] = at_values[slot] + (shifted[operands[0]] - at_values[operands[0]])
        else:
            pairs = zip(operands, operation.partials, strict=True)
            shifted[slot] = operation(*[(shifted if by else true)[part] for part, by in pairs])
        if isinstance(shifted[slot], Term):
            shifted[slot].label(model.origins[slot - model.first_step])
    unrounded = assemble(shifted[model.output], model.names, inputs)
    unrounded = replace(unrounded, notes=model.notes, obstacle=model.obstacle)
    return unrounded, [*map(model.describe, roundings)]


def _refuse_split_numbers(
    model: Model, slots: list[Any], carrying: list[int], roundings: list[int]
) -> None:
    """In x - TRUNC(x, 2) the rounding is meant, and looking through it would cancel x."""
    passive = ROUNDINGS | SELECTIONS
    arithmetic = {s for s in carrying if model.step(s).operation not in passive}
    uses = Counter(operand for slot in arithmetic for operand in model.carried(slot))
    adjoints = adjoints_of(model, slots)
    cleared: set[int] = set()
    for rounding in roundings:
        to_nearest = model.step(rounding).operation is ROUND
        slot, through = rounding, adjoints[rounding] or 0.0
        # Down through mere scalings, as in x - 360*INT(x/360).
        while slot not in cleared and len(below := model.carried(slot)) == 1:
            through *= _slope(model, slots, slot, below[0])
            direct = (adjoints[below[0]] or 0.0) - through
            harmless = abs(direct) < _SMALL_CORRECTION * abs(through) or (
                to_nearest and through * direct >= -_SMALL_CORRECTION * direct**2
            )
            if uses[below[0]] > (slot in arithmetic) and not harmless:
                raise WrongKindError(
                    f"model calculates with a quantity both before and after "
                    f"{model.describe(rounding)}, so it is unclear whether the rounding belongs "
                    "to the measurement; take it out, or use MOD."
                )
            cleared.add(slot)
            slot = below[0]


def _slope(model: Model, slots: list[Any], slot: int, by: int) -> Any:
    operation, operands = model.step(slot)
    arguments = [*(slots[operand] for operand in operands), slots[slot]]
    pairs = zip(operands, operation.partials, strict=True)
    return sum(partial(*arguments) or 0.0 for part, partial in pairs if partial and part == by)
