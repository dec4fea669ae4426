"""The order of calculation, which is found by trying: a formula says what it has to wait for."""

from collections.abc import Callable, Mapping
from itertools import groupby, islice
from operator import itemgetter

from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.recalc.calculation.grid import Grid, PendingDependency
from xl_uncert.xlsx.sheet import Place


class Order:
    """`compute` gives a cell its value, keeps it, or raises PendingDependency.

    `circular` is called instead for each cell of a circular reference.
    """

    def __init__(
        self,
        grids: Mapping[str, Grid],
        compute: Callable[[str, Place], None],
        circular: Callable[[Cell], None],
    ) -> None:
        self._grids, self._compute, self._circular = grids, compute, circular

    def calculate_sheet(self, name: str) -> None:
        """Each row goes in the order that the row above turned out to need, so few cells wait."""
        grid = self._grids[name]
        turns: dict[int, int] = {}
        for _, row in groupby(sorted(grid.sheet.formulas), itemgetter(0)):
            done, waited = len(grid), False
            for place in sorted(row, key=lambda place: turns.get(place[1], 0)):
                if place not in grid and place not in grid.kept:
                    try:
                        self._compute(name, place)
                    except PendingDependency as wait:
                        self._settle({(name, place): wait.area})
                        waited = True
            if waited:
                # A dict keeps its keys in the order in which they came.
                latest = islice(reversed(grid), len(grid) - done)
                turns = {column: -turn for turn, (_, column) in enumerate(latest)}

    def _settle(self, path: dict[tuple[str, Place], Area | None]) -> None:
        """Depth first, without recursion: each cell on the path waits for an area."""
        while path:
            cell, awaited = next(reversed(path.items()))
            needed = self._first_pending(awaited) if awaited else None
            if needed is None:
                try:
                    self._compute(*cell)
                    path.popitem()
                except PendingDependency as wait:
                    path[cell] = wait.area
            elif needed not in path:
                path[needed] = None
            else:
                while needed in path:
                    (sheet, place), _ = path.popitem()
                    self._circular(Cell(sheet, *place))

    def _first_pending(self, area: Area) -> tuple[str, Place] | None:
        grid = self._grids[area.sheet]
        place = grid.first_open(area)
        return (area.sheet, grid.owners[place]) if place and place not in grid.kept else None
