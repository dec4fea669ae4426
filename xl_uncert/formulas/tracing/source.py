"""The workbook as one trace sees it. Nothing is asked of the host twice."""

from collections.abc import Callable, Mapping
from typing import Any

from xl_uncert.core.limits import Limit
from xl_uncert.formulas.engine.sheets import Sheets
from xl_uncert.formulas.evaluation.evaluator import AddIn, Evaluator
from xl_uncert.formulas.resolution.precedents import Precedents, precedents
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import Value

# Few cells can hold much work: a thousand running totals read half a million values.
_WORK = Limit(1_000_000, "traced values and operations")


class Source:
    """`add_in` and the rules for tracing its functions come from the layer above this one.

    `subject` is the argument that refusals name.
    """

    def __init__(
        self,
        sheets: Sheets,
        add_in: AddIn,
        add_in_rules: Mapping[str, Callable[..., Any]],
        subject: str = "model",
    ) -> None:
        self.sheets = sheets
        self.add_in = add_in
        self.add_in_rules = add_in_rules
        self.subject = subject
        self.evaluator = Evaluator(sheets, add_in)
        self._formulas: dict[Cell, str | None] = {}
        self._work = 0

    def spend(self, work: int) -> None:
        self._work += work
        _WORK.check(self._work, self.subject)

    def formula(self, cell: Cell) -> str | None:
        if cell not in self._formulas:
            self._formulas[cell] = self.sheets.formulas(cell.area).get(cell)
        return self._formulas[cell]

    def formula_cells(self, area: Area) -> list[Cell]:
        if area.size == 1:
            return [] if self.formula(area.first) is None else [area.first]
        found = self.sheets.formulas(area)
        self.spend(len(found))
        self._formulas.update(found)
        return list(found)

    def precedents(self, cell: Cell) -> Precedents:
        return precedents(self.evaluator, self.formula(cell) or "", cell)

    def value(self, cell: Cell) -> Value:
        rows = self.sheets.values(cell.area)
        return rows[0][0] if rows and rows[0] else None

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
