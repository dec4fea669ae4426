"""A document that Calc has open, read while one of our functions is calculated."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from xl_uncert.core.limits import ARGUMENT_CELLS
from xl_uncert.formulas.number_formats import shows_percent
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.references import spelled_sheet, split_reference
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tables import Table, table_definition
from xl_uncert.formulas.values import REF, FormulaError, Rows
from xl_uncert.hosts.libreoffice.notation import area_of, as_excel
from xl_uncert.hosts.libreoffice.wire import Grid

# Puts a question to XlUncertAnswer in basic/document.bas.
Ask = Callable[..., list[Any]]


def rows_of(grid: Grid, name: str) -> Rows:
    """Basic sends no cells of a range that is past the limit."""
    ARGUMENT_CELLS.check(grid.height * grid.width, name)
    return grid.rows()


class CalcReader:
    """It serves one call, during which the document cannot change."""

    def __init__(self, ask: Ask) -> None:
        self._ask = ask
        self._names: dict[str, dict[str, list[Any]]] = {}

    @cached_property
    def _sheets(self) -> list[str]:
        return list(self._ask("sheets")[0])

    def sheet_names(self) -> list[str]:
        return self._sheets

    def values(self, area: Area) -> Rows:
        (grid,) = self._about("values", area)
        rows = rows_of(grid, str(area))
        if len(grid.cells) < grid.height * grid.width or None in grid.cells:
            # Calc gives an empty cell and a formula's "" alike, but arithmetic tells them apart.
            for cell in self.formulas(area):
                down, across = cell.row - area.top, cell.column - area.left
                rows += [[None] * grid.width for _ in range(down + 1 - len(rows))]
                if rows[down][across] is None:
                    rows[down][across] = ""
        return rows

    def formulas(self, area: Area) -> dict[Cell, str]:
        return {
            Cell(sheet, int(row) + 1, int(column) + 1): as_excel(text, self._sheets)
            for sheet, row, column, text in self._about("formulas", area)
        }

    def percent_cells(self, area: Area) -> set[Cell]:
        return {
            cell
            for number_format, address in self._about("percent formats", area)
            if shows_percent(number_format)
            for cell in area_of(address).cells()
        }

    def definition(self, name: str, at: Cell) -> str | None:
        book, sheet, target = split_reference(name)
        scope = spelled_sheet(sheet, self._sheets) if sheet else at.sheet
        if book or scope is None:
            return None
        if found := self._names_in(scope).get(target.casefold()):
            row, column, text = found
            formula = as_excel(text, self._sheets)
            return shift(formula, at.row - 1 - int(row), at.column - 1 - int(column))
        return table_definition(target, at, self._tables)

    def _names_in(self, sheet: str) -> dict[str, list[Any]]:
        """The sheet's own names come first, and hide those of the document."""
        if sheet not in self._names:
            listed = reversed(self._ask("names", self._existing(sheet)))
            self._names[sheet] = {name.casefold(): rest for name, *rest in listed}
        return self._names[sheet]

    @cached_property
    def _tables(self) -> list[Table]:
        tables = []
        for name, address, headers, totals in self._ask("tables"):
            area = area_of(address)
            headings = self.values(area._replace(bottom=area.top)) if headers else []
            columns = tuple(str(heading) for row in headings for heading in row)
            tables.append(Table(name, area, columns, int(headers), int(totals)))
        return tables

    def _about(self, question: str, area: Area) -> list[Any]:
        corners = (area.left - 1, area.top - 1, area.right - 1, area.bottom - 1)
        return self._ask(question, self._existing(area.sheet), *corners)

    def _existing(self, sheet: str) -> str:
        if sheet not in self._sheets:
            raise FormulaError(REF, f'The workbook has no sheet "{sheet}".')
        return sheet
