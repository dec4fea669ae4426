"""What the parts of one formula stand for: single values, arrays and ranges."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from xl_uncert.formulas.evaluation.resolving import intersect
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.tree import Chain
from xl_uncert.formulas.tracing.expansion import Cells, literal
from xl_uncert.formulas.tracing.scalars import Mixed, Scalar, number_of, varies
from xl_uncert.formulas.tracing.source import Source, UntraceableError
from xl_uncert.formulas.values import NA, REF, VALUE, ErrorValue, Value

Grid = list[list[Scalar]]
Operand = Scalar | Grid | Cells
# For each area, its cells that depend on an input. An exception is why that cell was not traced.
Varying = Mapping[Area, Mapping[Cell, Scalar | Exception]]


class Operands:
    """Outside an `array`, a range where one value belongs is its cell in the formula's own row.

    `met_range` says whether that rule came into play, so that the other reading may differ.
    """

    def __init__(self, at: Cell, source: Source, varying: Varying, array: bool) -> None:
        self.at = at
        self.source = source
        self.varying = varying
        self.array = array
        self.met_range = False

    def varies(self, operand: Operand) -> bool:
        if isinstance(operand, Cells):
            return any([self._varying_in(area) for area in operand.areas])  # noqa: C419
        return any(varies(value) for row in as_grid(operand) for value in row)

    def value(self, operand: Operand) -> Scalar | Grid:
        """An operand that stands where one value, or in an array each value, is wanted."""
        if not isinstance(operand, Cells):
            return operand
        if len(operand.areas) != 1:
            return ErrorValue(VALUE if operand.areas else REF)
        area = operand.areas[0]
        if area.size > 1 and self.array:
            self.source.spend(area.size)
            return self.rows(area, area.height, area.width)
        self.met_range |= area.size > 1
        return self.own_cell(area)

    def own_cell(self, area: Area) -> Scalar:
        met = intersect(area, self.at)
        if not isinstance(met, Area):
            return ErrorValue(VALUE)
        found = self._varying_in(met)
        return found[met.first] if found else self.source.value(met.first)

    def each(self, function: Callable[..., Scalar], *operands: Operand) -> Scalar | Grid:
        """Element by element. A single row or column repeats, as in Excel."""
        values = [self.value(operand) for operand in operands]
        if not any(isinstance(value, list) for value in values):
            return function(*values)
        grids = [as_grid(value) for value in values]
        height, width = max(map(len, grids)), max(len(grid[0]) for grid in grids)
        self.source.spend(height * width)
        return [
            [function(*(element(grid, down, across) for grid in grids)) for across in range(width)]
            for down in range(height)
        ]

    def number(self, value: Scalar) -> Any:
        """A value in arithmetic, where text that spells a number is that number."""
        if isinstance(value, str) and any(map(str.isdigit, value)):
            sum_with_zero = Chain("", 0, (literal(value), literal(0.0)), ("+",))
            return number_of(as_grid(self.source.evaluate(sum_with_zero, self.at))[0][0])
        if isinstance(value, Mixed) and any(map(str.isdigit, "".join(value.texts))):
            raise UntraceableError("calculates with text that an input selects")
        return number_of(value)

    def table(self, operand: Operand) -> Grid:
        """All of an operand, though a range may lack its empty rows and columns at the end."""
        if isinstance(operand, Cells) and len(operand.areas) == 1:
            return self.rows(operand.areas[0])
        return as_grid(self.value(operand))

    def listed(self, operand: Operand) -> list[Scalar]:
        """What SUM and its kind are given. Only in a range or an array do they skip anything."""
        if isinstance(operand, Cells) and operand.areas:
            grids = [self.rows(area) for area in operand.areas]
        elif isinstance(operand, Cells | list):
            grids = [self.table(operand)]
        else:
            return [self.number(operand)]
        return [value for grid in grids for row in grid for value in row if value is not None]

    def rows(self, area: Area, height: int = 0, width: int = 0) -> Grid:
        """The cells of an area, filled up to a size."""
        shown, found = self.source.values(area), self._varying_in(area)
        height = max(height, len(shown), *(cell.row - area.top + 1 for cell in found))
        width = max(width, 1, *map(len, shown), *(cell.column - area.left + 1 for cell in found))
        self.source.spend(height * width)
        grid: Grid = [[*row, *[None] * (width - len(row))] for row in shown]
        grid += [[None] * width for _ in range(height - len(grid))]
        for cell, value in found.items():
            grid[cell.row - area.top][cell.column - area.left] = value
        return grid

    def _varying_in(self, area: Area) -> dict[Cell, Scalar]:
        """The area may be a part of one that the formula names."""
        found = self.varying.get(area)
        if found is None:
            whole = next(each for each in self.varying if _covers(each, area))
            found = {cell: value for cell, value in self.varying[whole].items() if area.holds(cell)}
        traced = {}
        for cell, value in found.items():
            if isinstance(value, Exception):
                raise value
            traced[cell] = value
        return traced


def as_grid(value: Scalar | Grid | Sequence[Sequence[Value]]) -> Grid:
    return value if isinstance(value, list) else [[value]]  # type: ignore[list-item]


def element(grid: Grid, down: int, across: int) -> Scalar:
    down, across = down * (len(grid) > 1), across * (len(grid[0]) > 1)
    return grid[down][across] if down < len(grid) and across < len(grid[0]) else ErrorValue(NA)


def _covers(whole: Area, part: Area) -> bool:
    return whole.holds(part.first) and whole.holds(Cell(part.sheet, part.bottom, part.right))
