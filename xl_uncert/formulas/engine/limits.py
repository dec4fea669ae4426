"""The engine's limit on the size of an array, which must never show as a cell's value.

Past it the engine answers #CALC! or #NUM!, and IFERROR or COUNT make a number of that.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator

from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, LAST_ROW, Area, parse_area
from xl_uncert.formulas.syntax.tokens import FormulaSyntaxError
from xl_uncert.formulas.syntax.tree import Call, Node, Reference, parse, walk
from xl_uncert.formulas.values import CALC, NUM, ErrorValue, Result, Value

MOST_CELLS = 10_000_000
# The engine walks this many cells in a millisecond or two.
_FEW_CELLS = 100_000
_RANGE = re.compile(r"S_(\d+)(?::S_(\d+))?!([A-Z]*\d*:[A-Z]*\d*)")
_MADE_ARRAY = re.compile(r"(?:SEQUENCE|RANDARRAY)\((\d+)(?:,(\d+))?")
_TURNS_AN_ARRAY = re.compile(r"(?:TRANSPOSE|TOROW)\(")
_FAILURES = (ErrorValue(NUM), ErrorValue(CALC))
_ERROR_TYPE = 16
# These do not walk the whole of a range.
_LOOKUPS = ("VLOOKUP", "HLOOKUP", "XLOOKUP", "INDEX", "ROWS", "COLUMNS", "ISREF", "AREAS", "CELL")
# These give #CALC! or #NUM! for reasons of Excel's too.
_MAY_FIND_NOTHING = ("FILTER", "LARGE", "SMALL", "MEDIAN")


class EngineLimitError(FormulaSyntaxError):
    """The formula is valid, but too much for the engine."""

    def __init__(self) -> None:
        super().__init__(f"it covers more than the {MOST_CELLS:,} cells that can be calculated")


class FilledCells:
    """The values that one of the engine's sheets was given, by column and row."""

    def __init__(self) -> None:
        self._rows: dict[int, dict[int, Value]] = defaultdict(dict)
        self.last_rows: dict[int, int] = defaultdict(int)

    def add(self, row: int, column: int, value: Value) -> None:
        self._rows[column][row] = value
        if row > self.last_rows[column]:
            self.last_rows[column] = row

    def __iter__(self) -> Iterator[tuple[int, int, Value]]:
        for column, values in self._rows.items():
            yield from ((row, column, value) for row, value in values.items())

    def walked(self, area: Area) -> int:
        """How many cells the engine visits. It ends whole columns and rows at their last cell."""
        if area.height == LAST_ROW:
            return area.width * max(map(self.last_rows.__getitem__, self._columns(area)), default=0)
        if area.width == LAST_COLUMN:
            return area.height * max(self._rows, default=0)
        return area.size

    def parts(self, area: Area) -> list[Area]:
        """Bands of rows, from the top down, that leave out the large empty parts of the area."""
        columns, walked = self._columns(area), self.walked(area)
        filled = sum(len(self._rows[column]) for column in columns)
        if walked <= min(_FEW_CELLS + 20 * filled, MOST_CELLS):
            return [area]
        ends: dict[int, tuple[int, int]] = {}
        for column in sorted(columns):
            for row in self._rows[column]:
                if area.top <= row <= area.bottom:
                    ends[row] = ends.get(row, (column,))[0], column
        bands: list[Area] = []
        for row, (left, right) in sorted(ends.items()):
            band = Area(area.sheet, row, left, row, right)
            if bands:
                _, top, first, _, last = bands[-1]
                joined = Area(area.sheet, top, min(left, first), row, max(right, last))
                if joined.size <= min(bands[-1].size + _FEW_CELLS // 10, MOST_CELLS):
                    bands[-1] = joined
                    continue
            bands.append(band)
        return bands or [area.first.area]

    def _columns(self, area: Area) -> list[int]:
        return [column for column in self._rows if area.left <= column <= area.right]


def check_size(formula: str, filled: list[FilledCells], evaluate: Callable[[str], Result]) -> None:
    """Raise EngineLimitError if any part of this text for the engine is past its limit."""
    pending = [parse(formula)] if _may_be_large(formula) else []
    while pending:
        node = pending.pop()
        text, name = node.text, node.written if isinstance(node, Call) else ""
        if not _may_be_large(text) or isinstance(node, Reference):
            continue
        # These add up whole columns of any width, and with only operators inside hide no error.
        adds = name in ("SUM", "SUMPRODUCT") and sum(isinstance(at, Call) for at in walk(node)) == 1
        if adds and evaluate(text) not in _FAILURES:
            continue
        if name not in _LOOKUPS and any(_is_too_large(part, filled) for part in node.children):
            raise EngineLimitError
        # Arrays within the limit can combine to one beyond it, in whose place stands one error.
        size = None if name in _MAY_FIND_NOTHING else evaluate(f"ROWS({text})*COLUMNS({text})")
        too_large = isinstance(size, float) and size > MOST_CELLS
        if size in _FAILURES or (too_large and evaluate(f"TYPE({text})") == _ERROR_TYPE):
            raise EngineLimitError
        pending += node.children


def _may_be_large(formula: str) -> bool:
    if ":" not in formula and "SEQUENCE" not in formula and "RANDARRAY" not in formula:
        return False
    areas = [area for *_, text in _RANGE.findall(formula) if (area := parse_area("", text))]
    shapes = [(1, 1), *((area.height, area.width) for area in areas)]
    shapes += [(int(down), int(across or 1)) for down, across in _MADE_ARRAY.findall(formula)]
    height, width = max(down for down, _ in shapes), max(across for _, across in shapes)
    turned = _TURNS_AN_ARRAY.search(formula)
    return (max(height, width) ** 2 if turned else height * width) > MOST_CELLS


def _is_too_large(node: Node, filled: list[FilledCells]) -> bool:
    found = _RANGE.fullmatch(node.text) if isinstance(node, Reference) else None
    if not found or not (area := parse_area("", found[3])):
        return False
    sheets = filled[int(found[1]) : int(found[2] or found[1]) + 1]
    return any(cells.walked(area) > MOST_CELLS for cells in sheets)
