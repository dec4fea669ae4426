"""Checks of the arguments that the functions of the core share."""

import math
from collections.abc import Callable
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from xl_uncert.core.arrays import Floats, as_floats, fill_masked, mask_of, require_equal_sizes
from xl_uncert.core.errors import OutOfRangeError, WrongKindError


def as_pairs(at_least: int, **lists: ArrayLike) -> list[Floats]:
    """Lists of one size, in the order given, without the pairs in which numpy masks a value."""
    arrays = {name: fill_masked(values, name) for name, values in lists.items()}
    require_equal_sizes(**arrays)
    if masks := [mask for mask in map(mask_of, lists.values()) if mask is not None]:
        kept = ~np.logical_or.reduce(masks)
        arrays = {name: array[kept] for name, array in arrays.items()}
    count = next(iter(arrays.values())).size
    if count < at_least:
        raise OutOfRangeError(
            f"{' and '.join(arrays)} have too few complete pairs: {count} of {at_least} needed."
        )
    return list(arrays.values())


def one_or_each(values: ArrayLike, name: str, count: int, *, zero_allowed: bool = False) -> Floats:
    """Positive numbers for `count` points, given as one for all or as one for each."""
    array = as_floats(values, name)
    if array.size != 1:
        require_equal_sizes(**{name: array, "the list beside it": np.empty(count)})
    check_all_positive(
        array,
        lambda index: f"{name} at position {index + 1}" if array.size > 1 else name,
        zero_allowed=zero_allowed,
    )
    return np.broadcast_to(array, count)


def check_finite(value: float, name: str) -> float:
    if not isinstance(value, Real):
        raise WrongKindError(f"{name} must be a number.")
    if not math.isfinite(value):
        raise OutOfRangeError(f"{name} is not a finite number.")
    return float(value)


def check_positive(value: float, name: str, *, zero_allowed: bool = False) -> float:
    if check_finite(value, name) < 0 or (value == 0 and not zero_allowed):
        bound = "0 or more" if zero_allowed else "above 0"
        raise OutOfRangeError(f"{name} is {value:g}, but must be {bound}.")
    return float(value)


def check_not_negative(value: float, name: str) -> float:
    return check_positive(value, name, zero_allowed=True)


def check_all_positive(
    values: Floats, where: Callable[[int], str], *, zero_allowed: bool = False
) -> None:
    """`where` names the place of an index. NaN passes, since it stands for an empty cell."""
    wrong = np.flatnonzero(values < 0 if zero_allowed else values <= 0)
    if wrong.size:
        check_positive(values[wrong[0]], where(int(wrong[0])), zero_allowed=zero_allowed)


def check_dof(value: float, name: str) -> float:
    return value if value == math.inf else check_positive(value, name)


def check_count(value: float, name: str, least: int, most: float = math.inf) -> int:
    if not (check_finite(value, name).is_integer() and least <= value <= most):
        span = f"of {least} or more" if math.isinf(most) else f"from {least} to {most:,}"
        raise OutOfRangeError(f"{name} is {value:g}, but must be a whole number {span}.")
    return int(value)
