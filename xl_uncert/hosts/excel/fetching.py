"""The values and formula texts that VBA has sent during one call, and asking it for more."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from xl_uncert.core.limits import ARGUMENT_CELLS
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, Area, Cell
from xl_uncert.formulas.values import REF, VALUE, FormulaError, Rows
from xl_uncert.hosts.excel.conversation import Ask, Question
from xl_uncert.hosts.excel.messages import read_cells

_TILE_ROWS, _TILE_COLUMNS = 64, 26
# A larger area is read for itself, and only when it is needed.
SMALL_AREA = _TILE_ROWS * _TILE_COLUMNS


class Fetched:
    """The grids of one kind, "values" or "formulas", by the area that was asked for."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        # None is Excel's refusal, and a number is the count of cells where they were too many.
        self.answers: dict[Area, Rows | int | None] = {}
        self._blocks: dict[str, list[tuple[Area, Rows]]] = defaultdict(list)

    def keep(self, area: Area, answer: Any) -> None:
        if answer is None or answer[0] > ARGUMENT_CELLS.most:
            self.answers[area] = answer and int(answer[0])
            return
        self.answers[area] = rows = read_cells(answer[1])
        if area.size > 1:
            self._blocks[area.sheet].append((area, rows))

    def lacks(self, area: Area) -> bool:
        return area not in self.answers and self._block_around(area) is None

    def rows(self, area: Area) -> Rows | None:
        """None where Excel refused. Empty rows and columns at the end may be left off."""
        if isinstance(answer := self.answers.get(area), list):
            return [list(row) for row in answer]
        if isinstance(answer, int):
            ARGUMENT_CELLS.check(answer, str(area))
        if (found := self._block_around(area)) is None:
            return None
        block, rows = found
        down, across = area.top - block.top, area.left - block.left
        part = [row[across : across + area.width] for row in rows[down : down + area.height]]
        while part and part[-1].count(None) == len(part[-1]):
            part.pop()
        return part

    def _block_around(self, area: Area) -> tuple[Area, Rows] | None:
        first, last = area.first, Cell(area.sheet, area.bottom, area.right)
        blocks = self._blocks[area.sheet]
        return next((each for each in blocks if each[0].holds(first) and each[0].holds(last)), None)


class Fetcher:
    """Each exchange with VBA costs as much as a plain call, so it takes many questions at once."""

    def __init__(self, ask: Ask) -> None:
        self._ask = ask
        self._sheets: list[str] = []
        self.values, self.formulas = Fetched("values"), Fetched("formulas")

    def ask(self, *questions: Question) -> list[Any]:
        if self._sheets:
            return list(self._ask(questions)) if questions else []
        sheets, *answers = self._ask([Question("sheets"), *questions])
        if not sheets:
            raise FormulaError(VALUE, "Excel did not let the add-in look into the workbook.")
        self._sheets = list(sheets)
        return answers

    def sheets(self) -> list[str]:
        self.ask()
        return self._sheets

    def check_sheet(self, name: str) -> None:
        if name not in self.sheets():
            raise FormulaError(REF, f'The workbook has no sheet "{name}".')

    def fetch(self, values: Iterable[Area] = (), formulas: Iterable[Area] = ()) -> None:
        wanted = [
            (fetched, area)
            for fetched, areas in ((self.values, values), (self.formulas, formulas))
            for area in dict.fromkeys(areas)
            if fetched.lacks(area)
        ]
        answers = self.ask(*(Question(each.kind, area.sheet, area.a1) for each, area in wanted))
        for (fetched, area), answer in zip(wanted, answers, strict=True):
            fetched.keep(area, answer)


def tile_around(area: Area) -> Area:
    """A small area's tile of the sheet, stretched to hold it."""
    top = area.top - (area.top - 1) % _TILE_ROWS
    left = area.left - (area.left - 1) % _TILE_COLUMNS
    bottom = area.bottom + -area.bottom % _TILE_ROWS
    right = min(area.right + -area.right % _TILE_COLUMNS, LAST_COLUMN)
    return Area(area.sheet, top, left, bottom, right)


def cells_of(area: Area, rows: Rows) -> Iterator[tuple[Cell, Any]]:
    """The cells that hold something."""
    for row, contents in enumerate(rows, area.top):
        for column, content in enumerate(contents, area.left):
            if content is not None:
                yield Cell(area.sheet, row, column), content
