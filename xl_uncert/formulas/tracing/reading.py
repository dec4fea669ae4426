"""The operands of one formula as single values and arrays, any of which may depend on an input."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from xl_uncert.formulas.evaluation.evaluator import Evaluator
from xl_uncert.formulas.operands import Constant, Operand, Traced, UncomputableError, areas_of
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing.scalars import Mixed, Scalar, number_of, varies
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.values import NUM, ErrorValue, as_rows, each_element, simplified

Grid = list[list[Scalar]]
# The cells of an area that depend on an input.
VaryingCells = Callable[[Area], Mapping[Cell, Scalar]]


class Reader(Evaluator):
    def __init__(self, source: Source, varying_in: VaryingCells) -> None:
        super().__init__(source.sheets, source.add_in)
        self.source = source
        self.varying_in = varying_in

    def varies(self, operand: Operand) -> bool:
        return isinstance(operand, Traced) or any(map(self.varying_in, areas_of(operand)))

    def contents(self, operand: Operand) -> Any:
        if isinstance(operand, Traced):
            return operand.value
        if isinstance(operand, Area) and self.varying_in(operand):
            rows = self.rows(operand, operand.height, operand.width)
            return rows[0][0] if operand.is_one_cell else rows
        return self.session.value(operand)

    def holding(self, contents: Any) -> Operand:
        contents = simplified(each_element(_as_cell, [contents]))
        traced = any(varies(value) for row in as_rows(contents) for value in row)
        return Traced(contents) if traced else Constant(contents)

    def each(self, function: Callable[..., Any], *operands: Operand) -> Scalar | Grid:
        result: Scalar | Grid = each_element(function, [*map(self.contents, operands)])
        self.source.spend(sum(map(len, as_rows(result))))
        return result

    def number(self, value: Scalar) -> Any:
        """A value in arithmetic, where text that spells a number is that number."""
        if isinstance(value, str) and any(map(str.isdigit, value)):
            value = self.contents(self.session.code(Constant(value)) + "+0")
        elif isinstance(value, Mixed) and any(map(str.isdigit, "".join(value.texts))):
            raise UncomputableError("calculates with text that an input selects")
        return number_of(value)

    def table(self, operand: Operand) -> Grid:
        """All of an operand, though a range may lack its empty rows and columns at the end."""
        return self.rows(operand) if isinstance(operand, Area) else as_rows(self.contents(operand))

    def listed(self, *operands: Operand) -> list[Scalar]:
        """What SUM and its kind are given. Only in a range or an array do they skip anything."""
        values: list[Scalar] = []
        for operand in operands:
            grids = [*map(self.rows, areas_of(operand))] or [self.contents(operand)]
            if isinstance(grids[0], list):
                values += [v for grid in grids for row in grid for v in row if v is not None]
            else:
                values.append(self.number(grids[0]))
        return values

    def rows(self, area: Area, height: int = 0, width: int = 0) -> Grid:
        """The cells of an area, filled up to a size."""
        shown, found = self.sheets.values(area), self.varying_in(area)
        height = max(height, 1, len(shown), *(cell.row - area.top + 1 for cell in found))
        width = max(width, 1, *map(len, shown), *(cell.column - area.left + 1 for cell in found))
        self.source.spend(height * width)
        grid: Grid = [[*row, *[None] * (width - len(row))] for row in shown]
        grid += [[None] * width for _ in range(height - len(grid))]
        for cell, value in found.items():
            grid[cell.row - area.top][cell.column - area.left] = value
        return grid

    def shape(self, operand: Operand) -> tuple[int, int]:
        if isinstance(operand, Area):
            return operand.height, operand.width
        rows = self.table(operand)
        return len(rows), len(rows[0])


# How a function is traced. From a reader and the operands it gives a value or rows of them, or
# NotImplemented for a use that it does not cover.
Rule = Callable[..., Any]


def _as_cell(value: Scalar) -> Scalar:
    """Arithmetic on plain numbers gives numpy's, and NaN for an error."""
    if isinstance(value, float):
        return ErrorValue(NUM) if math.isnan(value) else float(value)
    return value
