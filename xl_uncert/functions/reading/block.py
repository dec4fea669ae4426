"""An argument's cells as a rectangle that can say where in it something is wrong."""

import math
from collections.abc import Iterable
from datetime import date, datetime, time
from functools import cached_property
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from xl_uncert.core import number_text
from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import OutOfRangeError, WrongKindError
from xl_uncert.core.limits import ARGUMENT_CELLS
from xl_uncert.formulas.dates import date_serial
from xl_uncert.formulas.syntax.addresses import Area, Cell
from xl_uncert.formulas.values import ErrorValue, FormulaError, Value
from xl_uncert.formulas.workbook import Range, WorkbookReader

_NUMBER = frozenset({float, int})
_NUMBER_OR_EMPTY = _NUMBER | {type(None)}
_CELL_TYPES = _NUMBER_OR_EMPTY | {str, bool, ErrorValue}
_LONGEST_QUOTE = 40


def quote(value: object) -> str:
    """A cell's content, short enough for a one-sentence cause."""
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, str):
        return f"{value:.15g}" if isinstance(value, float) else str(value)
    return f'"{value}"' if len(value) <= _LONGEST_QUOTE else f'"{value[:_LONGEST_QUOTE]}…"'


class Block:
    """`cells` runs row by row over `height` by `width`. Blank text has become None.

    `shape` is the size that the user selected, which is larger where a host left off empty cells.
    """

    def __init__(self, name: str, given: object) -> None:
        self.name = name
        self.area: Area | None = None
        self.workbook: WorkbookReader | None = None
        if isinstance(given, Range):
            self.area, self.workbook, given = given.area, given.workbook, given.rows
        self.cells, self.height, self.width = _flatten(name, given)
        self.shape = (self.area.height, self.area.width) if self.area else (self.height, self.width)
        self._types = set(map(type, self.cells))
        if not self._types <= _CELL_TYPES or (str in self._types and _has_blanks(self.cells)):
            self.cells = [self._as_value(index, cell) for index, cell in enumerate(self.cells)]
            self._types = set(map(type, self.cells))

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    @property
    def is_empty(self) -> bool:
        return self._types <= {type(None)}

    @property
    def is_list(self) -> bool:
        return 1 in self.shape or not self.cells

    def is_full_list_of(self, size: int) -> bool:
        """Plain numbers only, which is the usual case and needs no lining up."""
        return self._types <= _NUMBER and self.size == len(self.cells) == size and self.is_list

    def rows(self) -> list[list[Value]]:
        return [self.cells[row * self.width : (row + 1) * self.width] for row in range(self.height)]

    def where(self, index: int) -> str:
        """The argument and the place in it, such as `known_ys at position 2 (B7)`."""
        row, column = divmod(index, self.width)
        place = self.name
        if self.size > 1:
            place += (
                f" at position {index + 1}"
                if self.is_list
                else f" at row {row + 1}, column {column + 1}"
            )
        if self.area:
            place += f" ({self.address(index).a1})"
        return place

    def address(self, index: int) -> Cell:
        """Where a cell is in the workbook, for a block that has an `area`."""
        assert self.area is not None
        row, column = divmod(index, self.width)
        return Cell(self.area.sheet, self.area.top + row, self.area.left + column)

    def part(self, index: int) -> "Block":
        """One of the cells as an argument of its own, which is named for its position."""
        name = f"{self.name} at position {index + 1}"
        cell = self.cells[index]
        area = self.address(index).area if self.area else None
        return Block(name, Range([[cell]], area, self.workbook) if area else cell)

    def shows_percent(self, index: int) -> bool:
        """Whether a cell's number format shows it as a percentage. This asks the host, once."""
        return bool(self._percent_cells) and self.address(index) in self._percent_cells

    @cached_property
    def _percent_cells(self) -> set[Cell]:
        if self.area is None or self.workbook is None or not self.cells:
            return set()
        last = self.address(len(self.cells) - 1)
        return self.workbook.percent_cells(self.area._replace(bottom=last.row, right=last.column))

    def pass_on_errors(self) -> None:
        if ErrorValue not in self._types:
            return
        for index, cell in enumerate(self.cells):
            if isinstance(cell, ErrorValue):
                earlier = f": {cell.cause}" if cell.cause else "."
                raise FormulaError(cell.code, f"{self.where(index)} is {cell.code}{earlier}")

    def single(self) -> Value:
        if self.size > 1:
            raise WrongKindError(f"{self.name} must be one value, not {self.size:,} cells.")
        return self.cells[0] if self.cells else None

    def is_heading(self, index: int) -> bool:
        cell = self.cells[index]
        return isinstance(cell, str) and number_text.is_heading(cell)

    def heading_cells(self) -> int:
        """How many leading cells are a header: the first of a list, or a table's first row."""
        if str not in self._types or self.size == 1:
            return 0
        count = 1 if self.is_list else self.width
        filled = [index for index in range(count) if self.cells[index] is not None]
        return count if filled and all(map(self.is_heading, filled)) else 0

    def number(self, index: int) -> float:
        """One cell as a number; NaN if it is empty."""
        cell = self.cells[index]
        if cell is None:
            return math.nan
        if isinstance(cell, str):
            return self.number_from_text(index, cell)
        if isinstance(cell, bool | ErrorValue):
            raise WrongKindError(f"{self.where(index)} is {quote(cell)}, not a number.")
        try:
            if math.isfinite(cell):
                return float(cell)
        except OverflowError:
            pass
        raise OutOfRangeError(f"{self.where(index)} is not a finite number.")

    def numbers(self, skip: int = 0) -> Floats:
        """Every cell as a number, with NaN for the empty ones and for the first `skip`."""
        if not skip and self._types <= _NUMBER_OR_EMPTY:
            try:
                array = np.array(self.cells, dtype=np.float64)
            except OverflowError:
                array = np.array([])
            empty = self.cells.count(None) if type(None) in self._types else 0
            if np.count_nonzero(np.isfinite(array)) + empty == len(self.cells):
                return array
        rest = map(self.number, range(skip, len(self.cells)))
        return np.array([math.nan] * skip + list(rest), dtype=np.float64)

    @cached_property
    def _decimal_marks(self) -> frozenset[str]:
        texts = (cell.strip("±% ") for cell in self.cells if isinstance(cell, str))
        return number_text.decimal_marks(texts)

    def number_from_text(self, index: int, text: str) -> float:
        """The number in `text`, which is the cell at `index` or a part of it."""
        try:
            number = number_text.parse_number(text, self._decimal_marks)
        except number_text.AmbiguousNumberError:
            raise WrongKindError(
                f"{self.where(index)} is the text {quote(text)}, which may be a decimal or "
                "thousands; enter it as a number."
            ) from None
        if number is None:
            raise WrongKindError(
                f"{self.where(index)} is {quote(self.cells[index])}, not a number."
            )
        return number

    def _as_value(self, index: int, cell: Any) -> Value:
        if type(cell) not in _CELL_TYPES:
            if isinstance(cell, np.bool_):
                return bool(cell)
            if isinstance(cell, Real):
                return float(cell)
            if isinstance(cell, date):
                # pandas marks a missing date with one that does not equal itself.
                moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
                return date_serial(moment, date1904=False) if cell == cell else None
            if not isinstance(cell, str):
                raise WrongKindError(
                    f"{self.where(index)} is a {type(cell).__name__}, which no cell can hold."
                )
            cell = str(cell)
        return None if isinstance(cell, str) and number_text.is_blank(cell) else cell


def _has_blanks(cells: list[Any]) -> bool:
    """Text that begins with a letter or a digit, as most does, needs no closer look."""
    doubtful = [cell for cell in cells if type(cell) is str and not cell[:1].isalnum()]
    return any(map(number_text.is_blank, doubtful))


def _flatten(name: str, given: object) -> tuple[list[Any], int, int]:
    """Cells, height and width. A flat list is a column, and short rows are filled up."""
    if given is None or isinstance(given, float | int | str):
        return [given], 1, 1
    if hasattr(given, "tolist"):
        ARGUMENT_CELLS.check(getattr(given, "size", 0), name)
        given = given.tolist()
    if not isinstance(given, list | tuple | range):
        return [given], 1, 1
    ARGUMENT_CELLS.check(len(given), name)
    if not given or not _is_row(given[0]):
        return list(given), len(given), 1
    rows: list[Any] = list(given)
    if set(map(type, rows)) != {list}:
        rows = [row if _is_row(row) else [row] for row in rows]
    width = max(map(len, rows))
    ARGUMENT_CELLS.check(len(rows) * width, name)
    if min(map(len, rows)) == width > 0:
        return list(chain.from_iterable(rows)), len(rows), width
    return [cell for row in rows for cell in _filled(row, width)], len(rows), max(width, 1)


def _is_row(item: object) -> bool:
    return isinstance(item, list | tuple) or (isinstance(item, np.ndarray) and item.ndim > 0)


def _filled(row: Any, width: int) -> Iterable[Any]:
    return row if len(row) == width > 0 else [*row, *[None] * (max(width, 1) - len(row))]
