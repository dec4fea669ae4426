"""Exact derivatives of a model at many points at once, by the rules of its operations."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.uncertainty.models import operations
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.models.operations import Operation, Partial

# These operations choose their rule by looking at one number. Here each point chooses its own.
_FOR_ARRAYS: dict[Operation, tuple[Partial | None, ...]] = {
    operations.POWER: (
        lambda a, b, y: np.where(b == 0, 0.0, b * a ** (b - 1)),
        lambda a, b, y: np.where((a == 0) & (b > 0), 0.0, y * np.log(a)),
    ),
    operations.ABS: (lambda x, y: np.where(x < 0, -1.0, 1.0),),
    operations.MOD: (lambda a, b, y: 1.0, lambda a, b, y: -np.floor_divide(a, b)),
    operations.MIN: (lambda a, b, y: a <= b, lambda a, b, y: a > b),
    operations.MAX: (lambda a, b, y: a >= b, lambda a, b, y: a < b),
    operations.IFERROR: (lambda a, b, y: np.isfinite(a), lambda a, b, y: ~np.isfinite(a)),
    operations.IF: (None, lambda test, *_: test != 0, lambda test, *_: test == 0),
}


def derivatives(model: Model, values: Sequence[Any], by: range, points: int) -> Floats:
    """One row for each input in `by`, and one column for each point.

    A factor of 0 wins over an undefined one, so that (x/c)^0.5 has a derivative by c at x = 0,
    and the branch that an IF does not take plays no part.
    """
    slots = model.slots(values)
    slopes: list[Floats | None] = [None] * model.first_step
    for slot, direction in zip(by, np.eye(len(by))[:, :, None], strict=True):
        slopes[slot] = direction
    for (operation, operands), result in zip(model.steps, slots[model.first_step :], strict=True):
        arguments = [slots[operand] for operand in operands]
        partials = _FOR_ARRAYS.get(operation, operation.partials)
        total = None
        for operand, partial in zip(operands, partials, strict=True):
            if partial is None or (slope := slopes[operand]) is None:
                continue
            factor = partial(*arguments, result)
            share = factor * slope
            if np.isnan(share).any():
                share = np.where((factor == 0) | (slope == 0), 0.0, share)
            total = share if total is None else total + share
        slopes.append(total)
    output = slopes[model.output]
    return np.zeros((len(by), points)) + (0.0 if output is None else output)
