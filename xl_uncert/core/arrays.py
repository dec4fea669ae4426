"""The array type of the core, and the checks that its public functions make on the way in."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_uncert.core.errors import OutOfRangeError, UnequalSizeError, WrongKindError

Floats = NDArray[np.float64]


def as_floats(values: ArrayLike, name: str, at_least: int = 0) -> Floats:
    """A list of finite numbers whose positions matter, so that none may be missing or masked."""
    if (masked := mask_of(values)) is not None:
        raise WrongKindError(
            f"{name} is masked at position {int(np.argmax(masked)) + 1}, but needs every value."
        )
    try:
        array = np.atleast_1d(np.asarray(values, dtype=np.float64))
    except (TypeError, ValueError):
        raise WrongKindError(f"{name} must hold numbers only.") from None
    if array.ndim != 1:
        raise WrongKindError(f"{name} must be one list of numbers.")
    if not np.isfinite(array).all():
        position = int(np.argmin(np.isfinite(array))) + 1
        raise OutOfRangeError(f"{name} has no finite number at position {position}.")
    if array.size < at_least:
        raise OutOfRangeError(f"{name} has too few values: {array.size} of {at_least} needed.")
    return array


def as_readings(values: ArrayLike, name: str, at_least: int = 0) -> Floats:
    """A list of finite numbers that pairs with no other, without those that numpy masks."""
    masked = mask_of(values)
    if masked is None:
        return as_floats(values, name, at_least)
    return as_floats(fill_masked(values, name)[~masked], name, at_least)


def mask_of(values: ArrayLike) -> NDArray[np.bool_] | None:
    """Which entries of a numpy masked array are masked; None if there are none."""
    # Asked this way, numpy.ma is not imported for those who do not use it.
    is_masked = isinstance(values, np.ndarray) and hasattr(values, "mask") and values.mask.any()
    return np.atleast_1d(np.ma.asarray(values).mask) if is_masked else None


def fill_masked(values: ArrayLike, name: str) -> Floats:
    """Like `as_floats`, with 0 for each masked entry."""
    return as_floats(values if mask_of(values) is None else np.ma.filled(values, 0), name)


def require_equal_sizes(**arrays: Floats) -> None:
    (first_name, first), *others = arrays.items()
    for name, array in others:
        if array.size != first.size:
            raise UnequalSizeError(
                f"{first_name} has {first.size} values but {name} has {array.size}."
            )
