"""Arguments such as `x`, where a range gives an array of results in the same shape."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xl_uncert.core.arrays import Floats
from xl_uncert.core.checks import check_all_positive
from xl_uncert.core.errors import UnequalSizeError
from xl_uncert.core.limits import ARGUMENT_CELLS
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW
from xl_uncert.formulas.values import Result, Value
from xl_uncert.functions.reading.block import Block


@dataclass(frozen=True)
class Elements:
    """One number a cell, with NaN for a header and for empty cells.

    An empty cell leaves its result empty, unless there is a `default` to stand in for it.
    """

    block: Block
    numbers: Floats
    default: float | None = None


def read_elements(block: Block, default: float | None = None) -> Elements:
    """The function gets the filled cells as a flat array, and returns one result for each."""
    return Elements(block, block.numbers(skip=block.heading_cells()), default)


def read_positive_elements(block: Block, *, zero_allowed: bool = False) -> Elements:
    elements = read_elements(block)
    check_all_positive(elements.numbers, block.where, zero_allowed=zero_allowed)
    return elements


@dataclass(frozen=True)
class Layout:
    """Where the results go."""

    shape: tuple[int, int]
    filled: NDArray[np.bool_]

    def arrange(self, results: Sequence[Value]) -> Result:
        remaining = iter(results)
        cells = [next(remaining) if filled else "" for filled in self.filled.tolist()]
        height, width = self.shape
        if height * width == 1:
            return cells[0]
        return [cells[row * width : (row + 1) * width] for row in range(height)]


_ONE_CELL = Layout((1, 1), np.ones(1, dtype=np.bool_))


def broadcast(arguments: Sequence[Elements]) -> tuple[list[Floats], Layout]:
    """The positions filled in every argument. A single cell goes with each cell of a range."""
    if all(argument.block.is_full_list_of(1) for argument in arguments):
        return [argument.numbers for argument in arguments], _ONE_CELL
    ranges = [argument.block for argument in arguments if argument.block.size != 1]
    shape = _common_shape(ranges) if ranges else (1, 1)
    arrays = [_defaulted(_spread(argument, shape), argument.default) for argument in arguments]
    filled = ~np.logical_or.reduce(np.isnan(arrays))
    return [array[filled] for array in arrays], Layout(shape, filled)


def _defaulted(numbers: Floats, default: float | None) -> Floats:
    return numbers if default is None else np.where(np.isnan(numbers), default, numbers)


def _common_shape(ranges: Sequence[Block]) -> tuple[int, int]:
    first = ranges[0]
    for other in ranges[1:]:
        same_list = first.is_list and other.is_list and first.size == other.size
        if other.shape != first.shape and not same_list:
            raise UnequalSizeError(
                f"{first.name} has {first.shape[0]} × {first.shape[1]} cells but "
                f"{other.name} has {other.shape[0]} × {other.shape[1]}."
            )
    height, width = first.shape
    # A whole column gives results as far as it holds data, not a million empty texts.
    if height == LAST_ROW:
        height = max(block.height for block in ranges)
    if width == LAST_COLUMN:
        width = max(block.width for block in ranges)
    ARGUMENT_CELLS.check(height * width, first.name)
    return max(height, 1), max(width, 1)


def _spread(argument: Elements, shape: tuple[int, int]) -> Floats:
    block, numbers, size = argument.block, argument.numbers, shape[0] * shape[1]
    if len(numbers) == size:
        return numbers
    if block.size == 1 and len(numbers):
        return np.full(size, numbers[0])
    spread = np.full(shape, np.nan)
    if block.is_list:
        spread.flat[: len(numbers)] = numbers
    else:
        spread[: block.height, : block.width] = numbers.reshape(block.height, block.width)
    return spread.ravel()
