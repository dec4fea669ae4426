"""Correlations: a square matrix, rows of name, name and r, or one number for two inputs."""

from collections.abc import Sequence

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import OutOfRangeError, UnequalSizeError, WrongKindError
from xl_uncert.functions.reading.block import Block, quote
from xl_uncert.functions.reading.inputs import Places, name_in


def read_correlations(
    block: Block | None, places: Places, names: Sequence[str] = ()
) -> Floats | float | None:
    """What the core takes as `correlations`, for the inputs at `places`."""
    if block is None:
        return None
    if block.size == 1:
        return block.number(0)
    positions = {name: position for position, name in enumerate(names)}
    if _has_labels(block, positions):
        return _labelled_matrix(block, positions)
    if _has_side_labels(block, positions):
        size = block.shape[0]
        grid = np.full((size, size), np.nan)
        for row, column in np.ndindex(block.height, block.width - 1):
            grid[row, column] = block.number(row * block.width + column + 1)
        return _in_order_of(block, range(0, len(block.cells), block.width), grid, positions)
    if _has_pairs(block, positions):
        return _named_pairs(block, positions)
    heading = 0 if block.is_list else block.heading_cells()
    grid = block.numbers(skip=heading)[heading:].reshape(-1, block.width)
    shape = (block.shape[0] - bool(heading), block.shape[1])
    if heading and positions and any(name_in(cell) in positions for cell in block.cells[:heading]):
        return _in_order_of(block, range(heading), grid, positions)
    return _completed(_rows_in_use(grid, shape, places))


def _in_order_of(block: Block, labels: range, grid: Floats, positions: dict[str, int]) -> Floats:
    """A matrix with names along one edge only, which give the order of its rows and columns."""
    named = [place for place, index in enumerate(labels) if block.cells[index] is not None]
    order = [_position(block, labels[place], positions) for place in named]
    if len(set(order)) < len(order):
        raise WrongKindError("correlations has a name twice along its edge.")
    if max(named) >= min(grid.shape) or not np.isin(np.argwhere(~np.isnan(grid)), named).all():
        raise UnequalSizeError("correlations needs one row and one column for each of its names.")
    matrix = np.full((len(positions),) * 2, np.nan)
    matrix[np.ix_(order, order)] = _completed(grid[np.ix_(named, named)])
    return _completed(matrix)


def _has_side_labels(block: Block, positions: dict[str, int]) -> bool:
    """Names down the side of a square of numbers."""
    rest = (index for index in range(len(block.cells)) if index % block.width)
    is_square = block.shape[1] == block.shape[0] + 1 > 2
    named = is_square and block.cells[0] is not None and name_in(block.cells[0]) in positions
    return named and not any(_is_name(block, index, positions) for index in rest)


def _is_name(block: Block, index: int, positions: dict[str, int]) -> bool:
    cell = block.cells[index]
    return isinstance(cell, str) and (name_in(cell) in positions or block.is_heading(index))


def _has_labels(block: Block, positions: dict[str, int]) -> bool:
    """Names along the top and down the side, with numbers between them."""
    if block.height < 3 or block.width < 3 or _is_name(block, block.width + 1, positions):
        return False
    top, side = block.cells[1 : block.width], block.cells[block.width :: block.width]
    return _is_name(block, 1, positions) and {*top, None} == {*side, None}


def _has_pairs(block: Block, positions: dict[str, int]) -> bool:
    """Names in the first column, other than in the header of a matrix; or one pair as a list."""
    heading = block.heading_cells()
    if block.size == 3 or (heading == 3 and not any(block.cells[heading:])):
        return True
    first_column = range(heading, len(block.cells), block.width)
    return any(_is_name(block, index, positions) for index in first_column)


def _position(block: Block, index: int, positions: dict[str, int]) -> int:
    cell = block.cells[index]
    if not positions:
        raise WrongKindError("correlations must be a plain matrix here, where rows have no names.")
    if cell is None or name_in(cell) not in positions:
        found = "empty" if cell is None else quote(cell)
        raise WrongKindError(f"{block.where(index)} is {found}, which is not a name in inputs.")
    return positions[name_in(cell)]


def _named_pairs(block: Block, positions: dict[str, int]) -> Floats:
    if block.size != 3 and block.shape[1] != 3:
        raise WrongKindError("correlations with names must have three columns: name, name and r.")
    stride, heading = (3, 0) if block.size == 3 else (block.width, block.heading_cells())
    matrix = np.full((len(positions),) * 2, np.nan)
    for start in range(0, len(block.cells), stride):
        row = [*block.cells[start : start + stride], None, None][:3]
        if row == [None] * 3 or (start < heading and name_in(row[0]) not in positions):
            continue
        if row[2] is None:
            raise WrongKindError(f"{block.where(start)} begins a pair that has no coefficient.")
        one, other = (_position(block, start + column, positions) for column in (0, 1))
        r = block.number(start + 2)
        if not np.isnan(matrix[one, other]) and matrix[one, other] != r:
            raise OutOfRangeError(f"{block.where(start + 2)} contradicts an earlier row.")
        matrix[one, other] = matrix[other, one] = r
    return _completed(matrix)


def _labelled_matrix(block: Block, positions: dict[str, int]) -> Floats:
    width = block.width
    matrix = np.full((len(positions),) * 2, np.nan)
    for side in range(width, len(block.cells), width):
        for top in range(1, width):
            if block.cells[side + top] is not None:
                at = _position(block, side, positions), _position(block, top, positions)
                if not np.isnan(matrix[at]):
                    raise WrongKindError(f"{block.where(side + top)} repeats a pair of names.")
                matrix[at] = block.number(side + top)
    return _completed(matrix)


def _rows_in_use(grid: Floats, shape: tuple[int, int], places: Places) -> Floats:
    """The matrix has a row for each input, or else for each row of their range, empty or not."""
    count, last = len(places.filled), places.filled[-1] + 1
    rows = list(range(count)) if shape == (count, count) else places.filled
    extent = int(np.argwhere(~np.isnan(grid)).max(initial=-1)) + 1
    # A range may be larger than its data, as long as the data fit.
    fits = min(shape) >= last >= extent or shape in ((count, count), (places.rows, places.rows))
    if not fits:
        raise UnequalSizeError(
            f"correlations has {shape[0]:,} × {shape[1]:,} cells, which does not fit "
            f"{count} input{'s' * (count != 1)}: it needs one row and one column for each."
        )
    pairs = np.argwhere(np.nan_to_num(grid))
    if extent <= count and not np.isin(pairs[pairs[:, 0] != pairs[:, 1]], rows).all():
        raise UnequalSizeError(
            "correlations has a coefficient for an empty row of the inputs, so their rows may be "
            "out of step; close the gap."
        )
    matrix = np.full((count, count), np.nan)
    down, across = ([row for row in rows if row < size] for size in grid.shape)
    matrix[: len(down), : len(across)] = grid[np.ix_(down, across)]
    return matrix


def _completed(matrix: Floats) -> Floats:
    """One triangle is enough: the other may be empty, or all zeros."""
    above = np.triu(np.ones(matrix.shape, dtype=bool), 1)
    for triangle in (above, above.T):
        if not np.nan_to_num(matrix[triangle]).any():
            matrix[triangle] = np.nan
    mirrored = np.where(np.isnan(matrix), matrix.T, matrix)
    return np.where(np.isnan(mirrored), np.eye(len(matrix)), mirrored)
