"""A workbook that Excel has open, read over COM while one of our functions is calculated."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from pywintypes import com_error

from xl_uncert.core.limits import ARGUMENT_CELLS
from xl_uncert.formulas.number_formats import shows_percent
from xl_uncert.formulas.syntax.addresses import Area, Cell, parse_area
from xl_uncert.formulas.syntax.references import spelled_sheet, split_reference
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.syntax.tables import Table, table_definition
from xl_uncert.formulas.values import REF, VALUE, FormulaError, Rows
from xl_uncert.hosts.excel.messages import as_grid, read_cells

_US_ENGLISH = 1033
_METHOD_OR_PROPERTY = 1 | 2


def _ask(dispatch: Any, member: str, *arguments: object) -> Any:
    """A member of one of Excel's objects, asked for as VBA does: in English, in any Excel."""
    identifier = dispatch.GetIDsOfNames(member)
    return dispatch.Invoke(identifier, _US_ENGLISH, _METHOD_OR_PROPERTY, True, *arguments)


def _ask_or_none(dispatch: Any, member: str, *arguments: object) -> Any:
    try:
        return _ask(dispatch, member, *arguments)
    except com_error:
        return None


def _items(collection: Any) -> Iterator[Any]:
    return (_ask(collection, "Item", place + 1) for place in range(_ask(collection, "Count")))


def _area(sheet: str, block: Any) -> Area:
    address = _ask(block, "Address")
    if (area := parse_area(sheet, address)) is None:
        raise FormulaError(REF, f"Excel gave the address {address}, which is no range.")
    return area


def _halves(area: Area) -> list[Area]:
    """Columns are parted first, since the cells of a column mostly share their format."""
    if area.width > 1:
        middle = area.left + area.width // 2
        return [area._replace(right=middle - 1), area._replace(left=middle)]
    middle = area.top + area.height // 2
    return [area._replace(bottom=middle - 1), area._replace(top=middle)]


class ExcelReader:
    """It serves one call, during which the workbook cannot change."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._used: dict[str, Area] = {}
        self._definitions: dict[tuple[str, str], str | None] = {}

    @cached_property
    def _sheets(self) -> dict[str, Any]:
        return {_ask(sheet, "Name"): sheet for sheet in _items(_ask(self._book, "Worksheets"))}

    def sheet_names(self) -> list[str]:
        return list(self._sheets)

    def values(self, area: Area) -> Rows:
        return read_cells(_ask(self._range(self._used_part(area)), "Value2"))

    def formulas(self, area: Area) -> dict[Cell, str]:
        block = self._range(self._used_part(area))
        try:
            texts, contents = as_grid(_ask(block, "Formula")), as_grid(_ask(block, "Value2"))
        except com_error:
            raise _hidden(area) from None
        found = {}
        for row, pairs in enumerate(map(zip, texts, contents), area.top):
            for column, (text, content) in enumerate(pairs, area.left):
                cell = Cell(area.sheet, row, column)
                if formula := self._formula(cell, text, content):
                    found[cell] = formula.removeprefix("=")
        return found

    def percent_cells(self, area: Area) -> set[Cell]:
        found: set[Cell] = set()
        parts = [self._used_part(area)]
        while parts:
            part = parts.pop()
            # Excel gives no format for a range whose cells differ in it.
            number_format = _ask(self._range(part), "NumberFormat")
            if number_format is None and part.size > 1:
                parts += _halves(part)
            elif shows_percent(number_format or ""):
                found.update(part.cells())
        return found

    def definition(self, name: str, at: Cell) -> str | None:
        book, sheet, target = split_reference(name)
        scope = spelled_sheet(sheet, self._sheets) if sheet else at.sheet
        if book or scope is None:
            return None
        key = (scope, target.casefold())
        if key not in self._definitions:
            self._definitions[key] = self._defined(scope, target)
        return self._definitions[key] or table_definition(target, at, self._tables)

    def _sheet(self, name: str) -> Any:
        if name not in self._sheets:
            raise FormulaError(REF, f'The workbook has no sheet "{name}".')
        return self._sheets[name]

    def _range(self, area: Area) -> Any:
        return _ask(self._sheet(area.sheet), "Range", area.a1)

    def _used_part(self, area: Area) -> Area:
        """The area up to the last used row and column, and at least its first cell."""
        if area.size > 1:
            if area.sheet not in self._used:
                self._used[area.sheet] = _area("", _ask(self._sheet(area.sheet), "UsedRange"))
            used = self._used[area.sheet]
            area = area._replace(
                bottom=max(area.top, min(area.bottom, used.bottom)),
                right=max(area.left, min(area.right, used.right)),
            )
            ARGUMENT_CELLS.check(area.size, str(area))
        return area

    def _formula(self, cell: Cell, text: str | None, content: object) -> str | None:
        """Range.Formula has a constant's text too, and nothing for a cell spilled into."""
        if text and text != content:
            return text if text.startswith("=") else None
        if content is None or (text and not text.startswith("=")):
            return None
        single = self._range(cell.area)
        if _ask_or_none(single, "HasSpill"):
            text = _ask(_ask(single, "SpillParent"), "Formula")
        elif not _ask(single, "HasFormula"):
            return None
        if not text:
            raise _hidden(cell.area)
        return text

    def _defined(self, sheet: str, name: str) -> str | None:
        """A name of the sheet hides one of the workbook."""
        if "[" in name:
            return None
        found = _ask_or_none(_ask(self._sheet(sheet), "Names"), "Item", name)
        if found is None:
            found = self._workbook_name(name)
        if found is None:
            return None
        formula: str = _ask(found, "RefersTo").removeprefix("=")
        if shift(formula, 1, 1) != formula:
            # Excel gives these as seen from whichever cell is selected.
            raise FormulaError(
                VALUE, f"The name {name} has a relative reference; write it with $ signs."
            )
        return formula

    def _workbook_name(self, name: str) -> Any:
        names = _ask(self._book, "Names")
        found = _ask_or_none(names, "Item", name)
        if found is None or "!" not in _ask(found, "Name"):
            return found
        # Excel has answered with another sheet's name of the same spelling.
        same = (each for each in _items(names) if _ask(each, "Name").casefold() == name.casefold())
        return next(same, None)

    @cached_property
    def _tables(self) -> list[Table]:
        return [
            Table(
                _ask(table, "Name"),
                _area(name, _ask(table, "Range")),
                tuple(_ask(column, "Name") for column in _items(_ask(table, "ListColumns"))),
                header_rows=int(_ask(table, "ShowHeaders")),
                totals_rows=int(_ask(table, "ShowTotals")),
            )
            for name, sheet in self._sheets.items()
            for table in _items(_ask(sheet, "ListObjects"))
        ]


def _hidden(area: Area) -> FormulaError:
    return FormulaError(
        VALUE, f"Excel hides the formula in {area}; unprotect the sheet or unhide the formula."
    )
