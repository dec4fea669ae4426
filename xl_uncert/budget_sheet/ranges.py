"""Sets of cells as the ranges in which a user knows them."""

from collections.abc import Iterable, Iterator, Sequence

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.syntax.calls import function_name
from xl_uncert.formulas.syntax.references import area_of
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Call, Node, Reference, parse, walk
from xl_uncert.formulas.values import Value
from xl_uncert.formulas.workbook import WorkbookReader

_MOST_LISTED = 8
_MOST_SEARCHED = 500
# A formula that reads this many cells sums up a table, as a slope or a total does.
_TABLE = 10


def as_ranges(cells: Iterable[Cell]) -> list[Area]:
    """Few rectangles that hold exactly these cells."""
    columns: list[Area] = []
    for cell in sorted(set(cells), key=lambda cell: (cell.sheet, cell.column, cell.row)):
        if columns and columns[-1].holds(cell._replace(row=cell.row - 1)):
            columns[-1] = columns[-1]._replace(bottom=cell.row)
        else:
            columns.append(cell.area)
    blocks: dict[Area, Area] = {}
    for column in columns:
        before = column._replace(left=column.left - 1, right=column.left - 1)
        blocks[column] = blocks.pop(before, column)._replace(right=column.right)
    return sorted(blocks.values())


def listed(cells: Iterable[Cell]) -> str:
    """The ranges of these cells as text, the largest first."""
    areas = sorted(as_ranges(cells), key=lambda area: -area.size)
    more = sum(area.size for area in areas[_MOST_LISTED:])
    return ", ".join(map(str, areas[:_MOST_LISTED])) + (f" and {more:,} more cells" if more else "")


def value_in(workbook: WorkbookReader, cell: Cell) -> Value:
    rows = workbook.values(cell.area)
    return rows[0][0] if rows and rows[0] else None


def numbers_in(workbook: WorkbookReader, area: Area) -> dict[Cell, float]:
    return {
        Cell(area.sheet, row, column): value
        for row, values in enumerate(workbook.values(area), area.top)
        for column, value in enumerate(values, area.left)
        if type(value) is float
    }


def averaged_ranges(
    workbook: WorkbookReader, cell: Cell, whole: bool = False
) -> Iterator[list[Area]]:
    """The ranges of each AVERAGE in a cell's formula, or only of one that is the `whole` formula.

    They are as the user wrote them, and so may have room for further readings.
    """
    for node in _nodes(workbook, cell)[: 1 if whole else None]:
        if isinstance(node, Call) and function_name(node.written) == "AVERAGE":
            areas = [_area(workbook, cell, argument) for argument in node.arguments]
            if all(areas):
                yield [area for area in areas if area]


def cells_to_stop_at(workbook: WorkbookReader, result: Cell) -> Iterator[Sequence[Cell]]:
    """Guesses, the best first, at cells on the way to a result behind which most inputs lie."""
    summaries, seen, pending = [], {result}, [result]
    while pending and len(seen) < _MOST_SEARCHED:
        cell = pending.pop(0)
        areas = referenced_areas(workbook, cell)
        if cell != result and sum(area.size for area in areas) >= _TABLE:
            summaries.append(cell)
        else:
            new = [other for other in _calculated(workbook, areas) if other not in seen]
            seen.update(new)
            pending += new
    yield summaries
    yield _calculated(workbook, referenced_areas(workbook, result))


def _calculated(workbook: WorkbookReader, areas: Iterable[Area]) -> list[Cell]:
    cells = dict.fromkeys(cell for area in areas for cell in workbook.formulas(area))
    return [
        cell for cell in list(cells)[:_MOST_SEARCHED] if type(value_in(workbook, cell)) is float
    ]


def referenced_areas(workbook: WorkbookReader, cell: Cell) -> list[Area]:
    return [area for node in _nodes(workbook, cell) if (area := _area(workbook, cell, node))]


def _area(workbook: WorkbookReader, cell: Cell, node: Node) -> Area | None:
    if not isinstance(node, Reference):
        return None
    return area_of(node.text, cell, workbook) or area_of(
        workbook.definition(node.text, cell) or "", cell, workbook
    )


def _nodes(workbook: WorkbookReader, cell: Cell) -> list[Node]:
    """The formula's parts, the whole first."""
    try:
        return list(walk(parse(workbook.formulas(cell.area).get(cell, ""))))
    except FormulaSyntaxError:
        return []
