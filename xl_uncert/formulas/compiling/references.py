"""Where a reference points, as seen from each cell that its formula was filled into."""

import re
from collections.abc import Callable

from xl_uncert.formulas.compiling.steps import Cells, Step, unsure
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area, Cell, column_number
from xl_uncert.formulas.syntax.references import area_of, split_reference
from xl_uncert.formulas.syntax.shifting import shift
from xl_uncert.formulas.values import Value
from xl_uncert.formulas.workbook import WorkbookReader

# The area for the copy in a row and a column.
Locator = Callable[[int, int], Area]

_CORNER = re.compile(r"(\$?)([A-Za-z]+)(\$?)([0-9]+)")


def cell_reader(
    text: str, at: Cell, workbook: WorkbookReader, cells: Callable[[str], Cells]
) -> Step:
    """The value of a reference that stands where one value is expected."""
    area, corners = area_of(text, at, workbook), _corners(text, at)
    if area is None or len(corners) != 1:
        locate = locator(text, at, workbook)

        def read(row: int, column: int) -> Value:
            sheet, top, left, bottom, right = locate(row, column)
            return cells(sheet)[top, left] if top == bottom and left == right else unsure()

        return read
    values, (row_moves, down, column_moves, across) = cells(area.sheet), corners[0]
    if row_moves and column_moves:
        return lambda row, column: values[row + down, column + across]
    return lambda row, column: values[row * row_moves + down, column * column_moves + across]


def locator(text: str, at: Cell, workbook: WorkbookReader) -> Locator:
    """For a range, a name or a table's column."""
    area, corners = area_of(text, at, workbook), _corners(text, at)
    if area and corners:
        return _between(area.sheet, corners[0], corners[-1])
    if area is None and "!" in text:
        return unsure

    def locate(row: int, column: int) -> Area:
        cell, moved = Cell(at.sheet, row, column), shift(text, row - at.row, column - at.column)
        address = moved if area else workbook.definition(moved, cell)
        return (address and area_of(address, cell, workbook)) or unsure()

    if area is None and "[" not in text:
        # Nearly every name means the same cells wherever it is used.
        here, there = (workbook.definition(text, Cell(at.sheet, n, n)) for n in (1, 2))
        if here == there:
            fixed = here and area_of(here, at, workbook)
            return lambda row, column: fixed or unsure()
    return locate


# A corner's row is `row * row_moves + down`, and its column `column * column_moves + across`.
_Corner = tuple[bool, int, bool, int]


def _corners(text: str, at: Cell) -> list[_Corner]:
    """The one or two corners of a plain reference; none for whole rows or columns."""
    corners = []
    for end in split_reference(text).target.split(":"):
        if not (found := _CORNER.fullmatch(end)):
            return []
        row_moves, column_moves = not found[3], not found[1]
        down = int(found[4]) - at.row * row_moves
        across = column_number(found[2]) - at.column * column_moves
        corners.append((row_moves, down, column_moves, across))
    return corners


def _between(sheet: str, first: _Corner, last: _Corner) -> Locator:
    def locate(row: int, column: int) -> Area:
        top, left = row * first[0] + first[1], column * first[2] + first[3]
        bottom, right = row * last[0] + last[1], column * last[2] + last[3]
        if 0 < top <= bottom <= LAST_ROW and 0 < left <= right <= LAST_COLUMN:
            return Area(sheet, top, left, bottom, right)
        return unsure()

    return locate
