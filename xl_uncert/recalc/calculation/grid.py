"""One sheet's cells during a calculation: their values, and which are not final yet."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from xl_uncert.formulas.engine.limits import MOST_CELLS
from xl_uncert.formulas.operands import UncomputableError
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area, Cell
from xl_uncert.formulas.values import NUM, FormulaError, Rows, Value
from xl_uncert.xlsx.sheet import Place, Sheet


# These two pass through our worksheet functions, which turn every Exception into an error value.
class PendingDependency(BaseException):
    """The formula reads an area in which something has yet to be calculated."""

    def __init__(self, area: Area) -> None:
        self.area = area


class KeptDependency(BaseException):
    """The formula reads a cell that cannot be computed."""

    def __init__(self, cell: Cell) -> None:
        self.cell = cell


class TooManyCellsError(FormulaError, UncomputableError):
    """Our functions give this as their error. Any other formula keeps its saved value."""

    def __str__(self) -> str:
        return f"cannot be calculated: {self.cause.removesuffix('.')}"


def places_in(area: Area) -> Iterator[Place]:
    columns = range(area.left, area.right + 1)
    return ((row, column) for row in range(area.top, area.bottom + 1) for column in columns)


class PlaceIndex:
    """Places arranged by column, so that a range is searched without visiting its empty cells."""

    def __init__(self, places: Iterable[Place]) -> None:
        self._rows: dict[int, list[int]] = defaultdict(list)
        for row, column in places:
            self._rows[column].append(row)
        for rows in self._rows.values():
            rows.sort()
        self._columns = sorted(self._rows)
        self._visited = {column: bytearray(len(rows)) for column, rows in self._rows.items()}

    def add(self, place: Place) -> None:
        row, column = place
        if column not in self._rows:
            insort(self._columns, column)
        position = bisect_left(self._rows[column], row)
        self._rows[column].insert(position, row)
        self._visited.setdefault(column, bytearray()).insert(position, False)

    def within(self, area: Area) -> list[Place]:
        runs = self._runs(area)
        return [(row, at) for at, start, end in runs for row in self._rows[at][start:end]]

    def unvisited(self, area: Area) -> Iterator[Place]:
        """A place counts as visited, and never comes again, once the next is asked for."""
        for column, start, end in self._runs(area):
            visited = self._visited[column]
            while (start := visited.find(False, start, end)) >= 0:
                yield self._rows[column][start], column
                visited[start] = True

    def corner(self, area: Area) -> Place:
        """The last row and the last column of the area that hold a place, or else its first."""
        ends = [(self._rows[column][end - 1], column) for column, _, end in self._runs(area)]
        return (max(ends)[0], ends[-1][1]) if ends else (area.top, area.left)

    def _runs(self, area: Area) -> Iterator[tuple[int, int, int]]:
        _, top, left, bottom, right = area
        columns = self._columns
        for column in columns[bisect_left(columns, left) : bisect_right(columns, right)]:
            rows = self._rows[column]
            start, end = bisect_left(rows, top), bisect_right(rows, bottom)
            if start < end:
                yield column, start, end


class Grid(dict[Place, Value]):
    """The final values. `grid[place]` is None for an empty cell, and raises for one not final.

    `owners` gives, for each cell that a formula fills, the cell that holds the formula, and
    `members` the other cells of each array formula. `kept` has those that cannot be computed.
    """

    def __init__(self, sheet: Sheet, claims: dict[Place, Place]) -> None:
        self.sheet = sheet
        filled: dict[Place, Place] = {}
        for formula in sheet.formulas.values():
            if formula.extent:
                filled.update(dict.fromkeys(places_in(formula.extent), formula.place))
        # A spill may have grown into room that another gave up.
        filled.update(claims)
        self.members: dict[Place, list[Place]] = defaultdict(list)
        for place in filled.keys() - sheet.formulas.keys():
            self.members[filled[place]].append(place)
        self.owners = filled | dict(zip(sheet.formulas, sheet.formulas, strict=True))
        self.kept: set[Place] = set()
        self.update({at: value for at, value in sheet.values.items() if at not in self.owners})

    def __missing__(self, place: Place) -> None:
        if place in self.owners:
            self.require(Area(self.sheet.name, *place, *place))
        elif not (0 < place[0] <= LAST_ROW and 0 < place[1] <= LAST_COLUMN):
            raise KeyError(place)

    @cached_property
    def cells(self) -> PlaceIndex:
        """Every cell that holds or will hold a value. The visited ones are in the engine."""
        return PlaceIndex(self.keys() | self.owners.keys())

    @cached_property
    def formula_cells(self) -> PlaceIndex:
        """Those among them that a formula fills. The visited ones are known to be final."""
        return PlaceIndex(self.owners)

    def claim(self, place: Place, owner: Place) -> None:
        """Give a cell to a spill that has grown."""
        if place not in self.owners:
            self.cells.add(place)
            self.formula_cells.add(place)
        self.owners[place] = owner

    def first_open(self, area: Area) -> Place | None:
        """A cell of the area that is not final, if there is one."""
        if area.is_one_cell:
            place = area.top, area.left
            return place if place not in self and place in self.owners else None
        return next((at for at in self.formula_cells.unvisited(area) if at not in self), None)

    def require(self, area: Area) -> None:
        """Raise unless every value in the area is final."""
        if (place := self.first_open(area)) in self.kept:
            raise KeptDependency(Cell(area.sheet, *self.owners[place]))
        if place:
            raise PendingDependency(area)

    def rows(self, area: Area) -> Rows:
        """The values, without the rows and columns at the end that nothing fills."""
        _, top, left, _, _ = area
        if area.is_one_cell:
            return [[self.get((top, left))]]
        bottom, right = self.cells.corner(area)
        height, width = bottom - top + 1, right - left + 1
        if height * width > MOST_CELLS:
            stray = Area(area.sheet, top, left, bottom, right).a1
            raise TooManyCellsError(
                NUM, f"The values in {stray} reach past the limit of {MOST_CELLS:,} cells."
            )
        empty: list[Value] = [None] * width
        rows = [empty] * height
        for place in self.cells.within(area):
            down = place[0] - top
            if rows[down] is empty:
                rows[down] = empty.copy()
            rows[down][place[1] - left] = self.get(place)
        return rows

    def results(self) -> dict[Place, Value]:
        """All values that are not empty, with the saved ones of the cells that were kept."""
        values = self | {place: self.sheet.values.get(place) for place in self.kept}
        for place in (*self.kept, *(at for places in self.members.values() for at in places)):
            if values.get(place) is None:
                values.pop(place, None)
        return values
