"""The workbook as the evaluator sees it while it is being calculated."""

from functools import cache, lru_cache

from xl_uncert.formulas.engine import EngineBook
from xl_uncert.formulas.engine.sheets import Sheets
from xl_uncert.formulas.operands import UncomputableError
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.calls import is_subtotal
from xl_uncert.formulas.values import REF, FormulaError, Rows
from xl_uncert.recalc.calculation.grid import Grid, PlaceIndex
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.number_formats import percent_places


class LiveSheets(Sheets):
    """`read` lists the areas handed to the engine; `extents` the array results placed so far."""

    def __init__(self, book: Book, grids: dict[str, Grid], engine: EngineBook) -> None:
        self.engine = engine
        self.extents: dict[Cell, Area] = {}
        self.read: list[Area] = []
        self._book, self._grids = book, grids
        self._rows = lru_cache(maxsize=64)(lambda area: grids[area.sheet].rows(area))
        self.texts = lru_cache(maxsize=64)(self._texts)
        self._subtotals = cache(self._find_subtotals)
        self._percentages = cache(lambda sheet: PlaceIndex(percent_places(book, sheet)))

    def sheet_names(self) -> list[str]:
        return self._book.sheet_names

    def definition(self, name: str, at: Cell) -> str | None:
        return self._book.definition(name, at)

    def values(self, area: Area) -> Rows:
        grid = self._require(area)
        return grid.rows(area) if area.is_one_cell else self._rows(area)

    def formulas(self, area: Area) -> dict[Cell, str]:
        grid = self._grid(area)
        return {
            Cell(area.sheet, *place): grid.sheet.formulas[grid.owners[place]].text
            for place in grid.formula_cells.within(area)
            # A spill may have left the cell.
            if grid.get(place, "") is not None
        }

    def _texts(self, area: Area) -> set[str]:
        grid = self._require(area)
        return {text for at in grid.cells.within(area) if isinstance(text := grid[at], str)}

    def percent_cells(self, area: Area) -> set[Cell]:
        places = self._percentages(self._grid(area).sheet.name).within(area)
        return {Cell(area.sheet, *place) for place in places}

    def load(self, area: Area) -> None:
        grid = self._require(area)
        self.read.append(area)
        for place in grid.cells.unvisited(area):
            if (value := grid[place]) is not None:
                self.engine.put(area.sheet, *place, value)

    def spill(self, anchor: Cell) -> Area | None:
        self._require(anchor.area)
        return self.extents.get(anchor)

    def subtotal_values(
        self, area: Area, *, hidden: bool, filtered: bool, nested: bool
    ) -> Rows | None:
        sheet = self._book.sheets[area.sheet]
        left_out = {row for row in sheet.hidden_rows if area.top <= row <= area.bottom}
        if not hidden and not (filtered and sheet.filters):
            left_out.clear()
        elif not hidden and any(
            not any(span.top <= row <= span.bottom for span in sheet.filters) for row in left_out
        ):
            raise UncomputableError("totals hidden rows that lie outside the sheet's filter")
        inner = self._subtotals(area.sheet).within(area) if nested else []
        if not left_out and not inner:
            return None
        rows = self._require(area).rows(area)
        for row in left_out:
            if row - area.top < len(rows):
                rows[row - area.top] = [None] * len(rows[0])
        for row, column in inner:
            rows[row - area.top] = changed = rows[row - area.top].copy()
            changed[column - area.left] = None
        return rows

    def _find_subtotals(self, sheet: str) -> PlaceIndex:
        formulas = self._book.sheets[sheet].formulas.items()
        return PlaceIndex(at for at, formula in formulas if is_subtotal(formula.source))

    def _grid(self, area: Area) -> Grid:
        if area.sheet not in self._grids:
            raise FormulaError(REF, f"There is no sheet named {area.sheet}.")
        return self._grids[area.sheet]

    def _require(self, area: Area) -> Grid:
        """The area's grid, once every value in the area is final."""
        grid = self._grid(area)
        grid.require(area)
        return grid
