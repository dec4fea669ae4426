"""The workbook as the evaluator sees it while it is being calculated."""

import re
from functools import cache, lru_cache, partial

from xl_uncert.formulas.engine import EngineBook
from xl_uncert.formulas.engine.sheets import Sheets
from xl_uncert.formulas.operands import UncomputableError
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import REF, FormulaError, Rows
from xl_uncert.recalc.calculation.grid import DONE, KEPT, PENDING, Grid, PlaceIndex
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.number_formats import percent_formats, shows_percentage

_SUBTOTAL = re.compile(r"(?<![\w])(?:SUBTOTAL|AGGREGATE)\(", re.I)
_STRINGS = re.compile(r'"[^"]*"')


# These two pass through our worksheet functions, which turn every Exception into an error value.
class NotYet(BaseException):
    """The formula reads an area in which something has yet to be calculated."""

    def __init__(self, area: Area) -> None:
        self.area = area


class ReadsKeptCell(BaseException):
    """The formula reads a cell that cannot be computed."""

    def __init__(self, cell: Cell) -> None:
        self.cell = cell


class LiveSheets(Sheets):
    """`read` lists the areas handed to the engine; `extents` the array results placed so far."""

    def __init__(self, book: Book, grids: dict[str, Grid], engine: EngineBook) -> None:
        self.engine = engine
        self.extents: dict[Cell, Area] = {}
        self.read: list[Area] = []
        self._book, self._grids = book, grids
        self._final: set[Area] = set()
        self._mirrored: set[str] = set()
        self._rows = lru_cache(maxsize=64)(lambda area: grids[area.sheet].rows(area))
        self._subtotals = cache(self._find_subtotals)
        self._percent_formats = cache(partial(percent_formats, book))
        self._percent_index = cache(lambda sheet: PlaceIndex(self._percent_formats(sheet), DONE))

    def sheet_names(self) -> list[str]:
        return self._book.sheet_names

    def definition(self, name: str, at: Cell) -> str | None:
        return self._book.definition(name, at)

    def values(self, area: Area) -> Rows:
        grid = self._require(area)
        return grid.rows(area) if area.is_one_cell else self._rows(area)

    def formulas(self, area: Area) -> dict[Cell, str]:
        grid = self._grid(area)
        formulas = self._book.sheets[area.sheet].formulas
        return {
            Cell(area.sheet, *place): formulas[grid.owners[place]].text
            for place in grid.index.within(area)
            if place in grid.open or place in grid.values
        }

    def percent_cells(self, area: Area) -> set[Cell]:
        values, formats = self._grid(area).values, self._percent_formats(area.sheet)
        return {
            Cell(area.sheet, *place)
            for place in self._percent_index(area.sheet).within(area)
            for value in [values.get(place)]
            if shows_percentage(formats[place], value if type(value) is float else 0.0)
        }

    def load(self, area: Area) -> None:
        grid = self._require(area)
        self.read.append(area)
        if area.sheet not in self._mirrored:
            self._mirrored.add(area.sheet)
            for (row, column), value in grid.values.items():
                self.engine.put(area.sheet, row, column, value)

    def mirror(self, sheet: str, row: int, column: int) -> None:
        """Pass a new value on to the engine. A sheet that no formula has read is not there."""
        if sheet in self._mirrored:
            self.engine.put(sheet, row, column, self._grids[sheet].values[row, column])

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
        grid = self._require(area)
        rows = grid.rows(area)
        for row in left_out:
            if row - area.top < len(rows):
                rows[row - area.top] = [None] * len(rows[0])
        for row, column in inner:
            rows[row - area.top][column - area.left] = None
        return rows

    def _find_subtotals(self, sheet: str) -> PlaceIndex:
        formulas = self._book.sheets[sheet].formulas.items()
        found = [at for at, formula in formulas if _SUBTOTAL.search(_STRINGS.sub("", formula.text))]
        return PlaceIndex(found, DONE)

    def _grid(self, area: Area) -> Grid:
        if area.sheet not in self._grids:
            raise FormulaError(REF, f"There is no sheet named {area.sheet}.")
        return self._grids[area.sheet]

    def _require(self, area: Area) -> Grid:
        """The area's grid, once every value in the area is final."""
        grid = self._grid(area)
        if (area.top, area.left) not in grid.open if area.is_one_cell else area in self._final:
            return grid
        if place := grid.index.first(area, KEPT):
            raise ReadsKeptCell(Cell(area.sheet, *grid.owners[place]))
        if grid.index.first(area, PENDING):
            raise NotYet(area)
        self._final.add(area)
        return grid
