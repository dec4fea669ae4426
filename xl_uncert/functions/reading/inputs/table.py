"""From the rows of a table to quantities, each with its components of uncertainty."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.limits import INPUTS
from xl_uncert.core.uncertainty import Input
from xl_uncert.core.uncertainty.units import conversion_factor, ratio_of
from xl_uncert.core.uncertainty.wording import listed
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.functions.reading.block import Block, quote
from xl_uncert.functions.reading.headings import is_total
from xl_uncert.functions.reading.inputs.columns import POSITIONS, Column, Layout
from xl_uncert.functions.reading.inputs.grid import Grid
from xl_uncert.functions.reading.inputs.layout import find_layout, too_many_columns
from xl_uncert.functions.reading.inputs.rows import Notes, Row
from xl_uncert.functions.reading.inputs.scales import Estimate
from xl_uncert.functions.reading.inputs.uncertainties import Stated, read_uncertainty

# Beside no name, or one of these, another cell of the row may say that it is the result.
_NO_NAME_OF_AN_INPUT = re.compile(r"|\d+|[uU] ?_?(?:c|95)?(?: ?\(.*\))?")


@dataclass(frozen=True)
class Places:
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


@dataclass(frozen=True)
class InputTable:
    """`components` has an entry for each row; `inputs` and the like have one for each quantity."""

    block: Block
    layout: Layout
    components: list[Component]
    places: Places
    notes: tuple[str, ...]
    value_indices: list[int]

    @cached_property
    def quantities(self) -> dict[str, list[Component]]:
        grouped: dict[str, list[Component]] = {}
        for component in self.components:
            grouped.setdefault(component.input.name, []).append(component)
        return grouped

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

    @property
    def value_cells(self) -> list[Cell]:
        return [self.block.address(index) for index in self.value_indices]


def read_inputs(block: Block, without_model: bool = False) -> InputTable:
    """A row with neither a value nor an uncertainty is skipped; one with only either is refused.

    `without_model` reads the table as the model `sum` does.
    """
    grid = Grid(block)
    return _TableReader(grid, find_layout(grid, without_model), without_model).read()


class _TableReader:
    def __init__(self, grid: Grid, layout: Layout, without_model: bool) -> None:
        self._grid = grid
        self._layout = layout
        self._without_model = without_model
        self._notes: Notes = {}
        self._first: dict[str, tuple[Estimate, Component]] = {}
        self._last_name = ""
        self._has_sensitivities = without_model and any(
            grid.filled(column, layout.header_rows) for column in layout.sensitivities
        )

    def read(self) -> InputTable:
        grid, layout = self._grid, self._layout
        value = layout.value.number if layout.value else None
        components: list[Component] = []
        for index in range(layout.header_rows, len(grid.rows)):
            row = Row(grid, layout, index, self._notes)
            row.name = row.text(layout.names[0])
            if self._without_model or not row.name:
                self._refuse_total(row)
            filled = [each for each in layout.uncertainties if row.cell(each.number) is not None]
            if filled or row.cell(value) is not None:
                INPUTS.check(len(components) + 1, grid.block.name)
                components.append(self._read_row(row, filled))
            elif row.name and self._without_model and self._has_details(row):
                row.note("inputs gives no uncertainty for {}, which is left out.")
            self._last_name = row.name or self._last_name
        if not components:
            raise OutOfRangeError(
                "inputs has no row with a name, a value and a standard uncertainty."
            )
        rows = [component.row - layout.header_rows for component in components]
        notes = [text.replace("{}", listed(names)) for text, names in self._notes.items()]
        return InputTable(
            grid.block,
            layout,
            components,
            Places(rows, grid.height - layout.header_rows),
            (*layout.notes, *notes),
            [grid.index(first.row, value or 0) for _, first in self._first.values()],
        )

    def _has_details(self, row: Row) -> bool:
        layout = self._layout
        columns = (layout.distribution, *layout.divisors, *layout.sensitivities)
        return any(row.cell(column) is not None for column in columns)

    def _refuse_total(self, row: Row) -> None:
        names = self._layout.names
        any_cell = _NO_NAME_OF_AN_INPUT.fullmatch(row.name)
        for column in range(self._grid.stride) if any_cell else names[:1]:
            if isinstance(cell := row.cell(column), str) and is_total(cell):
                raise WrongKindError(
                    f"{row.where(column)} is {quote(cell)}, which looks like the result of the "
                    "budget; leave that row out of inputs, or rename it."
                )

    def _read_row(self, row: Row, filled: list[Column]) -> Component:
        layout = self._layout
        extra = range(len(POSITIONS), 0 if layout.header_rows else self._grid.stride)
        if any(row.cell(column) is not None for column in extra):
            raise too_many_columns()
        row.name = row.name or self._name_for(row)
        first = self._first.get(row.name)
        if first and not layout.headed:
            raise WrongKindError(
                f"{row.where(layout.names[0])} is {quote(row.name)}, which already names an input."
            )
        if layout.unit is not None or (layout.value and layout.value.heading.unit):
            row.unit = row.unit_in(
                layout.unit, layout.value.heading.unit if layout.value else "", "value"
            )
        estimate = self._same_estimate(row, first[0]) if first else self._estimate(row)
        if not filled:
            raise self._missing(row, layout.uncertainties[0].number, "an uncertainty, or 0")
        stated = read_uncertainty(row, filled, estimate)
        try:
            given = Input(
                row.name, estimate.value or 0.0, stated.u, stated.distribution, stated.dof
            )
        except OutOfRangeError as refusal:
            column = layout.value or filled[0]
            raise OutOfRangeError(f"{row.where(column.number)}: {refusal}") from None
        unit = "1" if estimate.per_unit != 1 else estimate.unit
        unit = stated.unit if estimate.value is None or unit is None else unit
        component = Component(row.index, given, unit, stated, self._sensitivity(row))
        self._first.setdefault(row.name, (estimate, component))
        return component

    def _name_for(self, row: Row) -> str:
        """A row without a name continues the quantity above it."""
        layout = self._layout
        if not self._last_name and self._without_model:
            self._last_name = next(filter(None, map(row.text, layout.names)), "")
        if not (layout.headed and self._last_name):
            raise self._missing(row, layout.names[0], "a name")
        row.name = self._last_name
        if all(cell is None for cell in self._grid.rows[row.index - 1]):
            row.note("A row without a name, below an empty row, counts as a component of {}.")
        return self._last_name

    def _estimate(self, row: Row) -> Estimate:
        layout = self._layout
        if layout.value is None:
            return Estimate(None, row.unit)
        column = layout.value.number
        if row.cell(column) is None:
            raise self._missing(row, column, "a value")
        if not row.unit:
            return Estimate(row.number(column), None if layout.unit is None else "")
        ratio = ratio_of(row.unit)
        per_unit = ratio if ratio and row.shows_percent(column) else 1.0
        return Estimate(row.number(column), row.unit, per_unit)

    def _same_estimate(self, row: Row, first: Estimate) -> Estimate:
        """That of a further component, which has its quantity's value or none."""
        row.unit = row.unit or first.unit or ""
        column = self._layout.value
        if column is None or first.value is None or row.cell(column.number) is None:
            return first
        again = self._estimate(row)
        try:
            factor = conversion_factor(row.unit, first.unit or "") * first.per_unit / again.per_unit
        except WrongKindError:
            factor = 1.0 if ratio_of(row.unit) else math.nan
        if not math.isclose((again.value or 0.0) * factor, first.value, rel_tol=1e-14):
            raise WrongKindError(
                f"{row.where(column.number)} gives {row.name} another value than its first row; "
                "leave it empty for a further component, or give the row a name of its own."
            )
        return first

    def _sensitivity(self, row: Row) -> float:
        if not self._has_sensitivities:
            return 1.0
        if (sensitivity := row.sensitivity()) is not None:
            return sensitivity
        if row.name in self._first:
            return self._first[row.name][1].sensitivity
        raise self._missing(row, self._layout.sensitivities[0], "a sensitivity, such as 1")

    def _missing(self, row: Row, column: int, what: str) -> WrongKindError:
        found = "is empty" if column < self._grid.stride else "stands alone"
        return WrongKindError(f"{row.where(column)} {found}, but each input needs {what}.")
