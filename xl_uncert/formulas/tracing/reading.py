"""The operands of one formula as single values and arrays, any of which may depend on an input."""

import math
from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import truth
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.formulas.evaluation.evaluator import Evaluator
from xl_uncert.formulas.operands import Constant, Operand, Traced, UncomputableError, areas_of
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.tracing import scalars
from xl_uncert.formulas.tracing.assumptions import Assumption
from xl_uncert.formulas.tracing.probes import Probes
from xl_uncert.formulas.tracing.scalars import Mixed, Scalar, Untraced, number_of, varies
from xl_uncert.formulas.tracing.source import Source
from xl_uncert.formulas.values import (
    NA,
    NUM,
    ErrorValue,
    Result,
    Value,
    as_rows,
    each_element,
    simplified,
)

Grid = list[list[Scalar]]
# The cells of an area that depend on an input.
VaryingCells = Callable[[Area], Mapping[Cell, Scalar]]

OTHER_CELLS = "reads other cells"
_OTHER_BRANCH = "takes a branch that cannot be traced"
_OTHER_OUTCOME = "decides otherwise, by a function that cannot be traced"


class Reader(Evaluator):
    """Reads for the formula in the cell `at`. `averages` has each AVERAGE and its values."""

    def __init__(self, source: Source, probes: Probes, varying_in: VaryingCells, at: Cell) -> None:
        super().__init__(source.sheets, source.add_in)
        self.source = source
        self.probes = probes
        self.varying_in = varying_in
        self.at = at
        self.assumptions: list[Assumption] = []
        self.averages: list[tuple[Any, list[Scalar]]] = []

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
        if isinstance(contents, Area | Constant | Traced):
            return contents
        if isinstance(contents, list):
            contents = each_element(scalars.filled, [contents])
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
        number = number_of(value)
        for text, flag in value.texts.items() if isinstance(value, Mixed) else ():
            if math.isfinite(spelled := self.number(text)):
                number = scalars.either(flag, spelled, number)
        return number

    def assume_never(self, flag: Any, event: str) -> None:
        """The trace holds only where this flag is 0. `event` completes "the formula"."""
        happens = self.probes.numbers(flag) != 0
        if happens[0]:
            raise UncomputableError(f"{event} in a way that we cannot follow")
        if isinstance(flag, Term):
            self.assumptions.append(Assumption(self.at, event, happens, flag))

    def pinned(self, value: Scalar, event: str, by: Callable[[Value], object] = repr) -> Value:
        """The present value, which the trace takes to stay the same as far as `by` can tell."""
        now = self.probes.value(value)
        if isinstance(value, Term) and isinstance(now, float):
            self.assume_never(op.IFERROR(op.COMPARISONS["<>"](value, now), 1.0), event)
        elif varies(value):
            seen = [by(self.probes.value(value, point)) for point in range(self.probes.count)]
            happens = np.array([each != seen[0] for each in seen])
            self.assumptions.append(Assumption(self.at, event, happens))
        return now

    def setting(self, value: Scalar) -> Value:
        """A probability or the like, which may come from inputs as long as they are exact."""
        if len({*self.probes.numbers(number_of(value))}) > 1:
            raise scalars.NoRuleError
        return self.probes.value(value)

    def value(self, operand: Operand) -> Result:
        if not self.varies(operand):
            return super().value(operand)
        now: Result = each_element(lambda v: self.pinned(v, OTHER_CELLS), [self.contents(operand)])
        return now

    def whole(self, value: Scalar) -> Any:
        """A position, cut to a whole number. One that cannot be traced is taken as it is now."""
        if isinstance(value, Untraced):
            value = self.pinned(value, OTHER_CELLS, lambda v: v // 1 if isinstance(v, float) else v)
        number = self.number(value)
        return number if number is scalars.NOT_AVAILABLE else op.TRUNCATE(number, 1.0)

    def choose(self, test: Scalar, then: Scalar, otherwise: Scalar) -> Scalar:
        """IF, where the test or the branch that is not taken need not be traceable."""
        if isinstance(test, Untraced):
            test = self.pinned(test, _OTHER_OUTCOME, lambda v: repr(truth(scalars.condition(v))))
        if varies(test) and (isinstance(then, Untraced) or isinstance(otherwise, Untraced)):
            decider = truth(scalars.condition(test))
            now = self.probes.numbers(decider)[0]
            if math.isnan(now):
                raise scalars.NoRuleError
            self.assume_never(op.IFERROR(op.COMPARISONS["<>"](decider, now), 0.0), _OTHER_BRANCH)
            then = otherwise = then if now else otherwise
            if isinstance(then, Untraced):
                return then
        return scalars.choose(test, then, otherwise)

    def counted(self, value: Scalar) -> bool:
        """Whether a statistic takes this value in. The trace takes that to stay as it is now."""
        skipped = scalars.is_skipped(value)
        now = self.probes.numbers(skipped)[0] if isinstance(skipped, Term) else skipped
        if isinstance(skipped, Term):
            self.assume_never(skipped - now, "finds text where a number was, or the reverse")
        return not now

    def table(self, operand: Operand) -> Grid:
        """All of an operand, though a range may lack its empty rows and columns at the end."""
        return self.rows(operand) if isinstance(operand, Area) else as_rows(self.contents(operand))

    def listed(self, *operands: Operand) -> list[Scalar]:
        """What SUM and its kind are given. Only in a range or an array do they skip anything."""
        values: list[Scalar] = []
        for operand in operands:
            grids = [*map(self.rows, areas_of(operand))] or [self.contents(operand)]
            if isinstance(operand, Traced) and operand.place:
                grids = [as_rows(operand.value)]
            if scalars.may_be_empty(grids[0]):
                values += cast(list[Scalar], grids)
            elif isinstance(grids[0], list):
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


# How a function is traced. From a reader and the operands it gives a value, rows of values, or an
# operand other than engine text. It raises NoRuleError for a use that it does not cover.
Rule = Callable[..., Any]


def _as_cell(value: Scalar) -> Scalar:
    """Arithmetic on plain numbers gives numpy's, and NaN for an error."""
    if value is scalars.NOT_AVAILABLE:
        return ErrorValue(NA)
    if isinstance(value, float):
        return ErrorValue(NUM) if math.isnan(value) else float(value)
    return value
