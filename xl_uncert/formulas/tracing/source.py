"""The workbook as one trace sees it. Nothing is asked of the host twice."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from xl_uncert.core.limits import Limit
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.tree import Node
from xl_uncert.formulas.values import Result, Rows, Value
from xl_uncert.formulas.workbook import WorkbookReader

EvaluatePart = Callable[[Node, Cell, WorkbookReader], Result]
# From the arguments after the first, which are constants, to a function of the first.
OfFirstArgument = Callable[[Sequence[object]], Callable[[Any], Any]]

# Few cells can hold much work: a thousand running totals read half a million values.
_WORK = Limit(1_000_000, "traced values and operations")


class UntraceableError(Exception):
    """We cannot be sure of the model. The message completes "The formula in B5 ..."."""


class Source:
    """`evaluate_part` and `add_in` come from the layer above, which this one may not import."""

    def __init__(
        self,
        workbook: WorkbookReader,
        evaluate_part: EvaluatePart,
        add_in: Mapping[str, OfFirstArgument],
        subject: str = "model",
    ) -> None:
        self.workbook = workbook
        self.add_in = add_in
        self.subject = subject
        self._evaluate_part = evaluate_part
        self._formulas: dict[Cell, str | None] = {}
        self._values: dict[Area, Rows] = {}
        self._work = 0

    def spend(self, work: int) -> None:
        self._work += work
        _WORK.check(self._work, self.subject)

    def formula(self, cell: Cell) -> str | None:
        if cell not in self._formulas:
            self._formulas[cell] = self.workbook.formulas(cell.area).get(cell)
        return self._formulas[cell]

    def formula_cells(self, area: Area) -> list[Cell]:
        if area.size == 1:
            return [] if self.formula(area.first) is None else [area.first]
        found = self.workbook.formulas(area)
        self.spend(len(found))
        self._formulas.update(found)
        return list(found)

    def values(self, area: Area) -> Rows:
        if area not in self._values:
            self._values[area] = self.workbook.values(area)
        return self._values[area]

    def value(self, cell: Cell) -> Value:
        rows = self.values(cell.area)
        return rows[0][0] if rows and rows[0] else None

    def evaluate(self, node: Node, at: Cell) -> Result:
        result = self._evaluate_part(node, at, self.workbook)
        single = isinstance(result, list) and len(result) == 1 and len(result[0]) == 1
        return result[0][0] if single else result  # type: ignore[index]

    def place_in_array(self, cell: Cell, height: int, width: int) -> tuple[int, int] | None:
        """Rows down and columns across, if the cells with this formula have exactly that shape."""
        above, below = (self.run_length(cell, step, 0, height) for step in (-1, 1))
        before, after = (self.run_length(cell, 0, step, width) for step in (-1, 1))
        fits = (above + below + 1, before + after + 1) == (height, width)
        return (above, before) if fits else None

    def run_length(self, cell: Cell, down: int, across: int, most: int) -> int:
        """How many cells in one direction have this cell's formula, as those of an array do."""
        formula, length = self.formula(cell), 0
        while formula and length < most:
            cell = Cell(cell.sheet, cell.row + down, cell.column + across)
            if min(cell.row, cell.column) < 1 or self.formula(cell) != formula:
                break
            length += 1
        self.spend(length // 100)
        return length
