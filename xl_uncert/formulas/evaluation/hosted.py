"""Evaluating formulas in a workbook that a spreadsheet program has open."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from xl_uncert.formulas.engine import EngineBook
from xl_uncert.formulas.engine.sheets import SCRATCH_SHEET, Sheets
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.calls import is_subtotal
from xl_uncert.formulas.values import Rows
from xl_uncert.formulas.workbook import WorkbookReader


class HostedSheets(Sheets):
    """Copies into the engine the areas that are asked for. The engine starts only if needed.

    It lasts for one call of a worksheet function, and asks the host for no values twice.
    """

    def __init__(self, workbook: WorkbookReader) -> None:
        self._workbook = workbook
        self._names = workbook.sheet_names()
        self._values: dict[Area, Rows] = {}
        self._loaded: set[Area] = set()

    @cached_property
    def engine(self) -> EngineBook:  # type: ignore[override]
        return EngineBook([*self._names, SCRATCH_SHEET])

    def close(self) -> None:
        if "engine" in vars(self):
            self.engine.close()

    def sheet_names(self) -> list[str]:
        return self._names

    def values(self, area: Area) -> Rows:
        if area not in self._values:
            self._values[area] = self._workbook.values(area)
        return self._values[area]

    def formulas(self, area: Area) -> dict[Cell, str]:
        return self._workbook.formulas(area)

    def definition(self, name: str, at: Cell) -> str | None:
        return self._workbook.definition(name, at)

    def percent_cells(self, area: Area) -> set[Cell]:
        return self._workbook.percent_cells(area)

    def load(self, area: Area) -> None:
        if area in self._loaded:
            return
        self._loaded.add(area)
        for row_number, row in enumerate(self.values(area), area.top):
            for column, value in enumerate(row, area.left):
                if value is not None:
                    self.engine.put(area.sheet, row_number, column, value)

    def spill(self, anchor: Cell) -> Area | None:
        """A host gives each cell of a spill the formula of its first."""
        formula = self.formulas(anchor.area).get(anchor)
        if formula is None:
            return None
        down = across = 0
        while self._has(anchor._replace(row=anchor.row + down + 1), formula):
            down += 1
        while self._has(anchor._replace(column=anchor.column + across + 1), formula):
            across += 1
        return anchor.area._replace(bottom=anchor.row + down, right=anchor.column + across)

    def subtotal_values(
        self, area: Area, *, hidden: bool, filtered: bool, nested: bool
    ) -> Rows | None:
        """No host says which rows are hidden. A trace notices them by the value of the cell."""
        formulas = self.formulas(area).items() if nested else ()
        if not (inner := {cell for cell, formula in formulas if is_subtotal(formula)}):
            return None
        return [
            [
                None if Cell(area.sheet, row_number, column) in inner else value
                for column, value in enumerate(row, area.left)
            ]
            for row_number, row in enumerate(self.values(area), area.top)
        ]

    def _has(self, cell: Cell, formula: str) -> bool:
        return self.formulas(cell.area).get(cell) == formula


@contextmanager
def mirrored(workbook: WorkbookReader) -> Iterator[Sheets]:
    """The workbook with an engine behind it. One that is being recalculated has its own."""
    if isinstance(workbook, Sheets):
        yield workbook
        return
    sheets = HostedSheets(workbook)
    try:
        yield sheets
    finally:
        sheets.close()
