"""A table of inputs once it is read: quantities, each with its components of uncertainty."""

import math
from dataclasses import replace
from typing import NamedTuple

from xl_uncert.core.uncertainty import Input
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.inputs.columns import Layout
from xl_uncert.functions.reading.inputs.uncertainties import Stated


class Places(NamedTuple):
    """The rows that hold an input, counted from 0 below any header, and the range's size."""

    filled: list[int]
    rows: int


class Component(NamedTuple):
    """A row of the table, counted from 0 with the header. `input` has its quantity's value.

    `unit` is that of `input`: "1" for a percentage that its cell holds as a fraction, and without
    a column of values that of the uncertainty. `sensitivity` is read only without a model.
    """

    row: int
    input: Input
    unit: str
    stated: Stated
    sensitivity: float


class InputTable(NamedTuple):
    """`components` has an entry for each row; `inputs` and the like have one for each quantity."""

    block: Block
    layout: Layout
    components: list[Component]
    quantities: dict[str, list[Component]]
    places: Places
    notes: tuple[str, ...]
    value_indices: list[int]

    @property
    def rows(self) -> list[Input]:
        """An input for each component, which is what the core calculates with."""
        return [component.input for component in self.components]

    @property
    def names(self) -> list[str]:
        return list(self.quantities)

    @property
    def inputs(self) -> list[Input]:
        return [
            replace(first.input, u=math.hypot(first.input.u, *(each.input.u for each in more)))
            if more
            else first.input
            for first, *more in self.quantities.values()
        ]

    @property
    def units(self) -> list[str]:
        return [components[0].unit for components in self.quantities.values()]

    def percentages_read_as_numbers(self) -> list[str]:
        """The quantities whose u is shown as 0.5%, and was read as 0.005. This asks the host."""
        if self.layout.value is None:
            return []
        value, block = self.layout.value.number, self.block
        names = []
        for (name, components), index in zip(
            self.quantities.items(), self.value_indices, strict=True
        ):
            cells = [
                index - value + (each.row - components[0].row) * block.width + column.number
                for each in components
                if each.stated.figure and not (each.stated.unit or each.stated.relative)
                for column in self.layout.uncertainties
            ]
            shown = any(block.shows_percent(at) and block.cells[at] for at in cells)
            if shown and not block.shows_percent(index):
                names.append(name)
        return names

    @property
    def value_cells(self) -> list[Cell]:
        return [self.block.address(index) for index in self.value_indices]
