"""From the rows of a table to quantities, each with its components of uncertainty."""

import math
import re
from typing import Any

from xl_uncert.core.errors import OutOfRangeError, RefusalError, WrongKindError
from xl_uncert.core.limits import INPUTS
from xl_uncert.core.uncertainty import Input
from xl_uncert.core.uncertainty.units import conversion_factor, ratio_of
from xl_uncert.core.uncertainty.wording import listed
from xl_uncert.functions.reading.block import Block, quote
from xl_uncert.functions.reading.headings import is_total
from xl_uncert.functions.reading.inputs.columns import POSITIONS, Column, Layout
from xl_uncert.functions.reading.inputs.distributions import read_distribution
from xl_uncert.functions.reading.inputs.grid import Grid, name_in
from xl_uncert.functions.reading.inputs.layout import find_layout, too_many_columns
from xl_uncert.functions.reading.inputs.rows import Notes, Row
from xl_uncert.functions.reading.inputs.scales import Estimate
from xl_uncert.functions.reading.inputs.table import Component, InputTable, Places
from xl_uncert.functions.reading.inputs.uncertainties import Stated, read_uncertainty

# Beside no name, or one of these, another cell of the row may say that it is the result.
_NO_NAME_OF_AN_INPUT = re.compile(r"|\d+|[uU] ?_?(?:c|95)?(?: ?\(.*\))?")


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
        self._quantities: dict[str, list[Component]] = {}
        self._estimates: dict[str, Estimate] = {}
        self._last_name = ""
        self._has_sensitivities = without_model and any(
            grid.filled(column, layout.header_rows) for column in layout.sensitivities
        )

    def read(self) -> InputTable:
        grid, layout = self._grid, self._layout
        value = layout.value.number if layout.value else None
        components: list[Component] = []
        is_plain = layout.is_plain and not self._without_model
        for index in range(layout.header_rows, len(grid.rows)):
            component = (is_plain and self._plain_row(index)) or self._any_row(index)
            if component:
                components.append(component)
                self._last_name = component.input.name
                self._quantities.setdefault(self._last_name, []).append(component)
                INPUTS.check(len(components), grid.block.name)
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
            self._quantities,
            Places(rows, grid.height - layout.header_rows),
            (*layout.notes, *notes),
            [grid.index(first.row, value or 0) for first, *_ in self._quantities.values()],
        )

    def _plain_row(self, index: int) -> Component | None:
        """A quick way through the commonest row: a new name, a value and a u, as numbers.

        None for anything else, which `_any_row` then reads or refuses.
        """
        cells: list[Any] = [*self._grid.rows[index], None, None, None, None]
        name, value, u, named, dof, *more = cells
        dof = math.inf if dof is None else dof
        if not isinstance(name, str) or not {type(value), type(u), type(dof)} <= {float, int}:
            return None
        name = name_in(name)
        if name in self._estimates or named == "T" or more.count(None) < len(more):
            return None
        try:
            kind, k = read_distribution(named) if named is not None else ("normal", None)
            value, u, dof = float(value), float(u), float(dof)
            given = Input(name, value, u, kind, dof)
        except (RefusalError, OverflowError):
            return None
        if k is not None:
            return None
        self._estimates[name] = Estimate(value)
        return Component(index, given, "", Stated(u, "", False, 1.0, u, kind, dof), 1.0)

    def _any_row(self, index: int) -> Component | None:
        layout = self._layout
        row = Row(self._grid, layout, index, self._notes)
        row.name = row.text(layout.names[0])
        if self._without_model or not row.name:
            self._refuse_total(row)
        filled = [each for each in layout.uncertainties if row.cell(each.number) is not None]
        if filled or (layout.value and row.cell(layout.value.number) is not None):
            return self._read_row(row, filled)
        if row.name and self._without_model and self._has_details(row):
            row.note("inputs gives no uncertainty for {}, which is left out.")
        self._last_name = row.name or self._last_name
        return None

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
        first = self._estimates.get(row.name)
        if first and not layout.headed:
            raise WrongKindError(
                f"{row.where(layout.names[0])} is {quote(row.name)}, which already names an input."
            )
        if layout.unit is not None or (layout.value and layout.value.heading.unit):
            row.unit = row.unit_in(
                layout.unit, layout.value.heading.unit if layout.value else "", "value"
            )
        estimate = self._same_estimate(row, first) if first else self._estimate(row)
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
        if estimate.value is None:
            unit = stated.unit
        elif unit is None:
            unit = "" if stated.relative or ratio_of(stated.unit) else stated.unit
        self._estimates.setdefault(row.name, estimate)
        return Component(row.index, given, unit or "", stated, self._sensitivity(row))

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
            return Estimate(row.number(column), None if layout.unit is None else "", 1.0, row.index)
        ratio = ratio_of(row.unit)
        per_unit = ratio if ratio and row.shows_percent(column) else 1.0
        return Estimate(row.number(column), row.unit, per_unit, row.index)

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
        if row.name in self._quantities:
            return self._quantities[row.name][0].sensitivity
        raise self._missing(row, self._layout.sensitivities[0], "a sensitivity, such as 1")

    def _missing(self, row: Row, column: int, what: str) -> WrongKindError:
        found = "is empty" if column < self._grid.stride else "stands alone"
        return WrongKindError(f"{row.where(column)} {found}, but each input needs {what}.")
