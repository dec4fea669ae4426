"""Operations that carry data of their own: a table, a rank or a curve."""

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, SupportsIndex

import numpy as np

from xl_uncert.core.uncertainty.models.derivatives import adjoints_of
from xl_uncert.core.uncertainty.models.model import Model
from xl_uncert.core.uncertainty.models.operations import DIVIDE, Operation


@dataclass(frozen=True, eq=False, repr=False)
class Parametric(Operation):
    """What `maker(*data)` gives. Two are equal, and have one repr, if their `digest` is."""

    maker: Callable[..., "Parametric"]
    data: tuple[Any, ...]
    digest: str

    def __post_init__(self) -> None:
        """Many share a name, so none is known by it."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return self.maker, self.data

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Parametric) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"{self.name}[{self.digest}]"


def _digest(*data: object) -> str:
    return hashlib.blake2b(repr(data).encode(), digest_size=16).hexdigest()


def step_function(name: str, edges: tuple[float, ...], levels: tuple[float, ...]) -> Parametric:
    """A lookup's position. `levels` are its values below the first edge, on it, above it, on the
    second, and so on.
    """
    sorted_edges, results = np.array([*edges, math.inf]), np.array([*levels, math.nan])

    def compute(x: Any) -> Any:
        passed = np.searchsorted(sorted_edges[:-1], x)
        return results[2 * passed + (sorted_edges[passed] == x)] + 0.0 * x

    data = name, edges, levels
    return Parametric(name, compute, (None,), step_function, data, _digest(data))


def levels_of(operation: Operation | None) -> tuple[float, ...]:
    """The levels of a step function; none for any other operation."""
    stepped = isinstance(operation, Parametric) and operation.maker is step_function
    return operation.data[2] if stepped else ()  # type: ignore[union-attr]


def is_exact_match(operation: Operation | None) -> bool:
    """Whether it is a step function that has a value on its edges only."""
    levels = levels_of(operation)
    return bool(levels) and all(map(math.isnan, levels[::2]))


def table_entry(entries: tuple[float, ...]) -> Parametric:
    """The entry at a whole position, counted from 1; NaN outside the table."""
    padded = np.array([math.nan, *entries, math.nan])

    def compute(position: Any) -> Any:
        return padded[np.clip(np.nan_to_num(position), 0, len(entries) + 1).astype(np.intp)]

    return Parametric("INDEX", compute, (None,), table_entry, (entries,), _digest(entries))


def order_statistic(count: int, rank: int) -> Parametric:
    """Of `count` operands, the one that has `rank` others before it in ascending order."""

    def compute(*values: Any) -> Any:
        stacked = np.stack(np.broadcast_arrays(*values), axis=-1)
        return np.partition(stacked, rank, axis=-1)[..., rank] + 0.0 * stacked.sum(axis=-1)

    def slope(index: int, *values: Any) -> float | None:
        """The result comes last among the values. Of equal operands, one has the slope."""
        own = float(values[index])
        if own != float(values[-1]):
            return None
        numbers = [*map(float, values[:-1])]
        before = sum(number < own for number in numbers) + numbers[:index].count(own)
        return 1.0 if before == rank else None

    partials = tuple(partial(slope, index) for index in range(count))
    return Parametric("SMALL", compute, partials, order_statistic, (count, rank), f"{rank}/{count}")


def inverse(name: str, forward: Model, solve: Callable[[Any], Any], domain: object) -> Parametric:
    """The inverse of a model of one input, as `solve` finds it for an array.

    `domain` is whatever else decides which of several solutions that is.
    """

    def compute(y: Any) -> Any:
        return solve(np.atleast_1d(y)).reshape(np.shape(y))[()]

    def slope(_: Any, x: Any) -> Any:
        gradient = adjoints_of(forward, forward.slots([x]))[0]
        return DIVIDE(1.0, 0.0 if gradient is None else gradient)

    digest = _digest(forward.constants, forward.steps, forward.output, domain)
    return Parametric(name, compute, (slope,), inverse, (name, forward, solve, domain), digest)
