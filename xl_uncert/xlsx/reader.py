"""A saved workbook as a WorkbookReader."""

from collections.abc import Collection

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import REF, FormulaError, Rows
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.number_formats import percent_places
from xl_uncert.xlsx.sheet import Place, Sheet

_MOST_CELLS = 5_000_000


class SavedWorkbook:
    """It gives the values as they were saved, and calculates nothing."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._formulas = {name: _formula_places(sheet) for name, sheet in book.sheets.items()}

    def sheet_names(self) -> list[str]:
        return self._book.sheet_names

    def values(self, area: Area) -> Rows:
        values = self._sheet(area).values
        filled = _within(area, values)
        rows = range(area.top, max((row for row, _ in filled), default=0) + 1)
        columns = range(area.left, max((column for _, column in filled), default=0) + 1)
        if len(rows) * len(columns) > _MOST_CELLS:
            raise FormulaError(REF, f"{area} has more than {_MOST_CELLS:,} cells in use.")
        return [[values.get((row, column)) for column in columns] for row in rows]

    def formulas(self, area: Area) -> dict[Cell, str]:
        formulas, owners = self._sheet(area).formulas, self._formulas[area.sheet]
        return {Cell(area.sheet, *at): formulas[owners[at]].text for at in _within(area, owners)}

    def definition(self, name: str, at: Cell) -> str | None:
        return self._book.definition(name, at)

    def percent_cells(self, area: Area) -> set[Cell]:
        places = percent_places(self._book, self._sheet(area).name)
        return {Cell(area.sheet, *place) for place in _within(area, set(places))}

    def _sheet(self, area: Area) -> Sheet:
        if area.sheet not in self._book.sheets:
            raise FormulaError(REF, f"There is no sheet named {area.sheet}.")
        return self._book.sheets[area.sheet]


def _formula_places(sheet: Sheet) -> dict[Place, Place]:
    """Each calculated place, with the place of the formula that fills it."""
    owners = {place: place for place in sheet.formulas}
    for place, formula in sheet.formulas.items():
        if formula.extent:
            owners.update({(cell.row, cell.column): place for cell in formula.extent.cells()})
    return owners


def _within(area: Area, places: Collection[Place]) -> list[Place]:
    rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
    if area.size <= len(places):
        return [(row, column) for row in rows for column in columns if (row, column) in places]
    return sorted(place for place in places if place[0] in rows and place[1] in columns)
