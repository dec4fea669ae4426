"""The results of a comparison: values, uncertainties, and which of them form the consensus."""

from dataclasses import dataclass

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.checks import check_all_positive
from xl_uncert.core.errors import WrongKindError
from xl_uncert.functions.reading.block import Block, quote
from xl_uncert.functions.reading.lists import Series, line_up, read_series
from xl_uncert.functions.reading.scalars import as_key

_BOOLEAN_TEXT = {"true": 1.0, "false": 0.0}


@dataclass(frozen=True)
class Results:
    """`places` are the rows, below any header, that have both a value and an uncertainty."""

    values: Floats
    uncertainties: Floats
    include: Floats
    places: list[int]


def read_results(values: Block, uncertainties: Block, include: Block | None) -> Results:
    lists = [read_series(values), read_series(uncertainties)]
    check_all_positive(lists[1].numbers, uncertainties.where)
    if include is not None:
        lists.append(_read_flags(include))
    xs, us, *flags = line_up(lists)
    places = np.flatnonzero(~np.isnan(xs + us))
    # Only FALSE or 0 leaves a result out, so an empty cell beside one keeps it in.
    included = flags[0][places] != 0 if flags else np.ones(places.size)
    return Results(xs[places], us[places], included.astype(float), places.tolist())


def _read_flags(block: Block) -> Series:
    first = block.cells[0]
    is_flag = isinstance(first, str) and as_key(first) in _BOOLEAN_TEXT
    heading = 0 if is_flag else block.heading_cells()
    flags = [_flag(block, index) for index in range(heading, len(block.cells))]
    return Series(block, heading, np.array([np.nan] * heading + flags))


def _flag(block: Block, index: int) -> float:
    cell = block.cells[index]
    if cell is None:
        return np.nan
    if isinstance(cell, str):
        cell = {**_BOOLEAN_TEXT, "1": 1.0, "0": 0.0}.get(as_key(cell), cell)
    if cell not in (0, 1):
        raise WrongKindError(
            f"{block.where(index)} is {quote(cell)}, but must be TRUE, FALSE, 1, 0 or empty."
        )
    return float(cell == 1)
