"""The workbook as one trace sees it. Nothing is asked of the host twice."""

from collections.abc import Callable, Mapping
from typing import Any

from xl_uncert.core.limits import Limit
from xl_uncert.formulas.engine.sheets import Sheets
from xl_uncert.formulas.evaluation.evaluator import FAULTS, AddIn, Evaluator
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
        self._precedents: dict[Cell, Precedents] = {}
        # Ranges whose formulas are all known. The last few save asking about each of their cells.
        self._surveyed: list[Area] = []
        self._work = 0
        # For the rules, to keep what many formulas ask of one table.
        self.tables: dict[object, Any] = {}

    def spend(self, work: int) -> None:
        self._work += work
        _WORK.check(self._work, self.subject)

    def formula(self, cell: Cell) -> str | None:
        if cell not in self._formulas and not any(area.holds(cell) for area in self._surveyed[-4:]):
            self._formulas[cell] = self.sheets.formulas(cell.area).get(cell)
        return self._formulas.get(cell)

    def formula_cells(self, area: Area) -> list[Cell]:
        if area.size == 1:
            return [] if self.formula(area.first) is None else [area.first]
        found = self.sheets.formulas(area)
        self.spend(len(found))
        self._formulas.update(found)
        self._surveyed.append(area)
        return list(found)

    def precedents(self, cell: Cell) -> Precedents:
        if cell not in self._precedents:
            self._precedents[cell] = precedents(self.evaluator, self.formula(cell) or "", cell)
        return self._precedents[cell]

    def is_typed(self, cell: Cell) -> bool:
        """A formula that reads no cell, such as =20.1+0.3, is as good as a typed number."""
        try:
            return self.formula(cell) is None or self.precedents(cell) == ([], True)
        except FAULTS:
            return False

    def numbers_in(self, area: Area) -> dict[Cell, float]:
        """The cells that show a number, typed or not."""
        rows = self.sheets.values(area)
        self.spend(sum(map(len, rows)))
        return {
            Cell(area.sheet, row_number, column): value
            for row_number, row in enumerate(rows, area.top)
            for column, value in enumerate(row, area.left)
            if type(value) is float
        }

    def refusal(self, cell: Cell, reason: str) -> str:
        return f"{self.subject}: the formula in {cell} {reason}."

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
