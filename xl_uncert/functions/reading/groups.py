"""Replicates in groups: one column a group, or one column of values beside their labels."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.number_text import parse_number, tidy
from xl_uncert.formulas.values import Value
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.lists import Series, pairing_offsets, read_series

Name = str | float


@dataclass(frozen=True)
class Groups:
    """Groups in the order in which they first appear, without those that hold no value.

    A name is a label, a column's header, or else its number. `numbered` is true where the names
    say no more than the order does.
    """

    values: list[Floats]
    names: list[Name]
    numbered: bool = False


@dataclass(frozen=True)
class _Column:
    block: Block
    heading: int


def into_groups(data: Block, labels: Block | None) -> Groups:
    return _by_column(data) if labels is None else _by_label(data, labels)


def into_nested(
    data: Block, groups: Block, subgroups: Block
) -> tuple[list[float], list[Hashable], list[Hashable]]:
    """Each value with the keys of its two labels. Replicates may lie side by side."""
    if data.is_empty:
        raise OutOfRangeError(f"{data.name} has no values.")
    for labels in (groups, subgroups):
        if not labels.is_list:
            raise WrongKindError(f"{labels.name} must be one row or one column of labels.")
    values, first_keys, second_keys = [], [], []
    for line in _lines(data, across=groups.shape[0] == 1 < groups.shape[1]):
        starts = pairing_offsets(
            [line]
            + [
                _Column(labels, _label_heading(labels, line.block, line.heading))
                for labels in (groups, subgroups)
            ]
        )
        firsts, seconds = groups.cells[starts[1] :], subgroups.cells[starts[2] :]
        first_of, second_of = _keys(firsts), _keys(seconds)
        rows = zip_longest(line.numbers[starts[0] :].tolist(), firsts, seconds)
        for number, (value, first, second) in enumerate(rows):
            if value is None or math.isnan(value):
                continue
            # Often a day is written only beside its first run. Dropping the others would be silent.
            if (first is None) != (second is None):
                labels, start = (groups, starts[1]) if first is None else (subgroups, starts[2])
                raise WrongKindError(
                    f"{labels.where(start + number)} is empty beside a result; write both labels "
                    "in every row."
                )
            if first is not None:
                values.append(value)
                first_keys.append(first_of[first])
                second_keys.append(second_of[second])
    return values, first_keys, second_keys


def _lines(data: Block, across: bool) -> list[Series]:
    """The lists of `data` that each pair with the labels: its columns, or its rows if `across`."""
    if data.is_list:
        return [read_series(data)]
    heading = 0 if across else data.heading_cells()
    numbers = data.numbers(skip=heading).reshape(data.height, data.width)
    lines, length = (numbers, data.shape[1]) if across else (numbers.T, data.shape[0])
    series = []
    for line in lines:
        # A block of the line's own size, so that it pairs as any list does.
        block = Block(data.name, [None if math.isnan(value) else value for value in line.tolist()])
        block.shape = (length, 1)
        series.append(Series(block, int(heading > 0), line))
    return series


def _by_column(data: Block) -> Groups:
    heading = data.heading_cells()
    columns = data.numbers(skip=heading).reshape(data.height, data.width).T
    headers = data.cells[:heading] if heading == data.width else [None] * data.width
    values, names = [], []
    for number, (column, header) in enumerate(zip(columns, headers, strict=True), 1):
        if (filled := column[~np.isnan(column)]).size:
            values.append(filled)
            names.append(_shown(number if header is None else header))
    return Groups(values, names, numbered=names == list(range(1, len(names) + 1)))


def _by_label(data: Block, labels: Block) -> Groups:
    """As with any paired data, a value without a label is dropped."""
    heading = data.heading_cells()
    data_start, label_start = pairing_offsets(
        [_Column(data, heading), _Column(labels, _label_heading(labels, data, heading))]
    )
    values = data.numbers(skip=heading)[data_start:].tolist()
    cells = labels.cells[label_start:]
    keys = _keys(cells)
    members: dict[object, list[float]] = {}
    names = []
    for value, cell in zip(values, cells, strict=False):
        if cell is None or math.isnan(value):
            continue
        if keys[cell] not in members:
            names.append(_shown(cell))
        members.setdefault(keys[cell], []).append(value)
    return Groups([np.array(group) for group in members.values()], names)


def _label_heading(labels: Block, data: Block, data_heading: int) -> int:
    """Any text can be a label, so a header is known by where the values start."""
    if not labels.cells or not isinstance(labels.cells[0], str):
        return 0
    if labels.size == data.size:
        # One word above numbered groups is a header even beside a value; pairing then refuses it.
        rest = [cell for cell in labels.cells[1:] if cell is not None]
        numbered = bool(rest) and not any(isinstance(cell, str) for cell in rest)
        beside_value = bool(data.cells) and data.cells[0] is not None
        return int(bool(data_heading) or (numbered and beside_value and labels.is_heading(0)))
    # A first label that comes again is no header, and the ranges really differ in size.
    repeated = labels.cells[0] in labels.cells[1:]
    return int(labels.size == data.size - data_heading + 1 and not repeated)


def _keys(cells: list[Value]) -> dict[Value, Hashable]:
    """Labels are equal whatever their case and spaces, and the text "2" is the number 2.

    Two texts are not compared as numbers, since batch "1.10" is not batch "1.1".
    """
    distinct = set(cells)
    numbers = {f"{cell:.15g}" for cell in distinct if isinstance(cell, int | float)}

    def key(cell: Value) -> Hashable:
        if not isinstance(cell, str):
            return f"{cell:.15g}" if isinstance(cell, int | float) else cell
        number = parse_number(cell.replace(",", "."))
        if number is not None and f"{number:.15g}" in numbers:
            return f"{number:.15g}"
        return tidy(cell).replace(" ", "").casefold()

    return {cell: key(cell) for cell in distinct}


def _shown(cell: Value) -> Name:
    return cell if isinstance(cell, int | float) else str(cell).strip()
