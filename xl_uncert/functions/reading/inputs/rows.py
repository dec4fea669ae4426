"""The cells of one row of a table of inputs, each read as its column asks."""

import math
from collections.abc import Callable

from xl_uncert.core.checks import check_count, check_dof, check_positive
from xl_uncert.core.errors import RefusalError, WrongKindError
from xl_uncert.formulas.values import Value
from xl_uncert.functions.reading.block import quote
from xl_uncert.functions.reading.divisors import parse_divisor
from xl_uncert.functions.reading.headings import plain_unit
from xl_uncert.functions.reading.inputs.columns import Column, Layout
from xl_uncert.functions.reading.inputs.distributions import (
    Distribution,
    is_letter,
    read_distribution,
)
from xl_uncert.functions.reading.inputs.grid import Grid, name_in
from xl_uncert.functions.reading.scalars import dof_at
from xl_uncert.functions.reading.vocabulary import Role

_NEW_KINDS = (Role.LIMIT, Role.EXPANDED)

# For each sentence of the warning, the names that go in the place of its {}.
Notes = dict[str, list[str]]


class Row:
    """`name` and `unit` are the row's own, or else those of the quantity that it continues."""

    __slots__ = ("_cells", "_grid", "_notes", "_start", "index", "layout", "name", "unit")

    def __init__(self, grid: Grid, layout: Layout, index: int, notes: Notes) -> None:
        self._grid = grid
        self._cells = grid.rows[index]
        self._start = index * grid.stride
        self._notes = notes
        self.layout = layout
        self.index = index
        self.name = ""
        self.unit = ""

    def cell(self, column: int | None) -> Value:
        return None if column is None or column >= len(self._cells) else self._cells[column]

    def text(self, column: int | None) -> str:
        cell = self.cell(column)
        return "" if cell is None else name_in(cell)

    def where(self, column: int) -> str:
        return self._grid.where(self.index, column)

    def number(self, column: int) -> float:
        return self._grid.block.number(self._start + column)

    def number_in(self, column: int, text: str) -> float:
        """The number in `text`, which is a part of this column's cell."""
        return self._grid.block.number_from_text(self._start + column, text)

    def shows_percent(self, column: int, row: int | None = None) -> bool:
        """For a cell of this row, unless another is given."""
        index = self._grid.index(self.index if row is None else row, column)
        return self._grid.block.shows_percent(index)

    def note(self, sentence: str) -> None:
        self._notes.setdefault(sentence, []).append(self.name)

    def unit_in(self, column: int | None, heading: str, what: str) -> str:
        """The unit in a cell, or else that in the heading. They must not differ."""
        if column is None or not (unit := plain_unit(self.text(column))):
            return heading
        if heading and heading != unit:
            raise WrongKindError(
                f"{self.where(column)} is {quote(unit)}, but the heading of the {what} says "
                f"{quote(heading)}; take the unit out of the heading."
            )
        return unit

    def unit_of(self, column: Column) -> str:
        """The unit of an uncertainty. A relative one never takes that of its value."""
        heading = column.heading
        # In `Standard deviation (s)`, s is a symbol, unless the value is a time.
        may_be_symbol = heading.unit == "s" and (heading.role is Role.SCATTER or not self.unit)
        is_symbol = may_be_symbol and not self.unit.endswith(("s", "min", "h"))
        unit = self.unit_in(column.unit_column, "" if is_symbol else heading.unit, "uncertainty")
        return unit if unit or heading.relative else self.unit

    def distribution(self) -> Distribution | None:
        column = self.layout.distribution
        if column is None or (cell := self.cell(column)) is None:
            return None
        if cell == "T" and self._means_student(column):
            self.note("The T of {} is read as Student's t; write t or triangular.")
            return Distribution("t")
        try:
            return read_distribution(cell)
        except RefusalError as refusal:
            end = "?" if "did you mean" in str(refusal) else "."
            raise type(refusal)(
                f"{self.where(column)} is {quote(cell)}, but a distribution {refusal}{end}"
            ) from None

    def dof(self) -> float | None:
        column = self.layout.dof
        if column is None or self.cell(column) is None:
            return None
        dof = dof_at(self._grid.block, self._start + column)
        return dof if dof > 0 else check_dof(dof, f"{self.where(column)}, the degrees of freedom,")

    def divisor(self) -> float | None:
        return self._agreed(self.layout.divisors, self._divisor) if self.layout.divisors else None

    def count(self) -> int | None:
        if not self.layout.counts:
            return None
        count = self._agreed(self.layout.counts, self._count)
        return None if count is None else int(count)

    def sensitivity(self) -> float | None:
        return self._agreed(self.layout.sensitivities, self.number)

    def _means_student(self, column: int) -> bool:
        """1.0.0 read T as t, which stands in its layout beside finite degrees of freedom."""
        usual = (column, self.layout.dof, self._grid.stride) == (3, 4, 5)
        if not usual or self.layout.uncertainties[0].heading.role in _NEW_KINDS:
            return False
        letters = map(is_letter, self._grid.filled(column, self.layout.header_rows))
        return math.isfinite(self.dof() or math.inf) and not any(letters)

    def _divisor(self, column: int) -> float:
        cell = self.cell(column)
        typed = parse_divisor(cell) if isinstance(cell, str) else None
        divisor = self.number(column) if typed is None else typed
        return divisor if divisor > 0 else check_positive(divisor, self.where(column))

    def _count(self, column: int) -> float:
        return check_count(self.number(column), self.where(column), 1)

    def _agreed(self, columns: tuple[int, ...], read: Callable[[int], float]) -> float | None:
        """What the filled ones among several columns of one kind say."""
        found = {read(column): column for column in columns if self.cell(column) is not None}
        if len(found) > 1:
            first, second, *_ = found.values()
            raise WrongKindError(
                f"{self.where(second)} contradicts column {first + 1}, which is of the same kind; "
                "leave one of them empty."
            )
        return next(iter(found), None)
