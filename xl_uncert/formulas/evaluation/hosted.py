"""Evaluating part of a formula in a workbook that a spreadsheet program has open."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from xl_uncert.formulas.engine import EngineBook
from xl_uncert.formulas.evaluation.evaluator import Evaluator
from xl_uncert.formulas.evaluation.operands import UncomputableError
from xl_uncert.formulas.evaluation.surroundings import SCRATCH_SHEET, AddIn, Sheets
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import Rows
from xl_uncert.formulas.workbook import WorkbookReader


class HostedSheets(Sheets):
    """Copies into the engine the areas that are asked for. The engine starts only if needed."""

    def __init__(self, workbook: WorkbookReader) -> None:
        self._workbook = workbook
        self._loaded: set[Area] = set()

    @cached_property
    def engine(self) -> EngineBook:  # type: ignore[override]
        return EngineBook([*self.sheet_names(), SCRATCH_SHEET])

    @cached_property
    def _names(self) -> list[str]:
        return self._workbook.sheet_names()

    def close(self) -> None:
        if "engine" in vars(self):
            self.engine.close()

    def sheet_names(self) -> list[str]:
        return self._names

    def values(self, area: Area) -> Rows:
        return self._workbook.values(area)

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
        raise UncomputableError(f"uses the spilled range {anchor.a1}#")

    def subtotal_values(
        self, area: Area, *, hidden: bool, filtered: bool, nested: bool
    ) -> Rows | None:
        raise UncomputableError("uses SUBTOTAL or AGGREGATE, which depend on the rows shown")


@contextmanager
def evaluator_for(workbook: WorkbookReader, add_in: AddIn) -> Iterator[Evaluator]:
    """An evaluator with no failures yet, for use inside a worksheet function."""
    if isinstance(workbook, Sheets):
        with workbook.evaluator.fresh_failures():
            yield workbook.evaluator
        return
    sheets = HostedSheets(workbook)
    try:
        yield Evaluator(sheets, add_in)
    finally:
        sheets.close()
