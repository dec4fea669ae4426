"""One sheet's cells during a calculation: their values, and which are not final yet."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator

from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.values import Rows, Value
from xl_uncert.xlsx.sheet import Place, Sheet

DONE, PENDING, KEPT = range(3)


def places_in(area: Area) -> Iterator[Place]:
    columns = range(area.left, area.right + 1)
    return ((row, column) for row in range(area.top, area.bottom + 1) for column in columns)


class PlaceIndex:
    """Places with a small state each, arranged so that a range is searched without visiting it."""

    def __init__(self, places: Iterable[Place], state: int) -> None:
        self._rows: dict[int, list[int]] = defaultdict(list)
        for row, column in sorted(places):
            self._rows[column].append(row)
        self._columns = sorted(self._rows)
        self._states = {
            column: bytearray([state]) * len(rows) for column, rows in self._rows.items()
        }

    def mark(self, place: Place, state: int) -> None:
        row, column = place
        rows = self._rows.get(column, ())
        position = bisect_left(rows, row)
        if position < len(rows) and rows[position] == row:
            self._states[column][position] = state

    def first(self, area: Area, state: int) -> Place | None:
        for column, start, end in self._runs(area):
            if (position := self._states[column].find(state, start, end)) >= 0:
                return self._rows[column][position], column
        return None

    def within(self, area: Area) -> list[Place]:
        runs = self._runs(area)
        return [
            (row, column) for column, start, end in runs for row in self._rows[column][start:end]
        ]

    def _runs(self, area: Area) -> list[tuple[int, int, int]]:
        first = bisect_left(self._columns, area.left)
        return [
            (
                column,
                bisect_left(self._rows[column], area.top),
                bisect_right(self._rows[column], area.bottom),
            )
            for column in self._columns[first : bisect_right(self._columns, area.right)]
        ]


class Grid:
    """`owners` gives, for each cell that a formula fills, the cell that holds the formula."""

    def __init__(self, sheet: Sheet, claims: dict[Place, Place]) -> None:
        self.owners: dict[Place, Place] = {}
        for place, formula in sheet.formulas.items():
            if formula.extent:
                self.owners.update(dict.fromkeys(places_in(formula.extent), place))
        # A spill may have grown into room that another gave up.
        self.owners.update(claims)
        self.owners.update({place: place for place in sheet.formulas})
        self.members: dict[Place, list[Place]] = defaultdict(list)
        for place, owner in self.owners.items():
            if place != owner:
                self.members[owner].append(place)
        self.values = {at: value for at, value in sheet.values.items() if at not in self.owners}
        self.index = PlaceIndex(self.owners, PENDING)
        self.open = set(self.owners)
        self._last_rows: dict[int, int] = defaultdict(int)
        for places in (self.values, self.owners):
            for place in places:
                self._reach(place)

    def finish(self, place: Place, value: Value, state: int = DONE) -> None:
        if value is not None:
            self.values[place] = value
        if place not in self.owners:
            self._reach(place)
        self.index.mark(place, state)
        if state == DONE:
            self.open.discard(place)

    def rows(self, area: Area) -> Rows:
        """The values, without the rows and columns at the end that nothing fills."""
        _, top, left, bottom, right = area
        value_at = self.values.get
        if top == bottom and left == right:
            return [[value_at((top, left))]]
        candidates = (
            range(left, right + 1) if area.width < len(self._last_rows) else self._last_rows
        )
        used = [
            at for at in candidates if left <= at <= right and self._last_rows.get(at, 0) >= top
        ]
        if not used:
            return [[None]]
        bottom = min(bottom, max(self._last_rows[column] for column in used))
        columns = range(left, max(used) + 1)
        return [[value_at((row, column)) for column in columns] for row in range(top, bottom + 1)]

    def _reach(self, place: Place) -> None:
        row, column = place
        if row > self._last_rows[column]:
            self._last_rows[column] = row
