"""Cells and rectangles of cells, in A1 notation. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_CORNER = re.compile(r"(?:\$?([A-Za-z]{1,3}))?(?:\$?([0-9]{1,7}))?")
_PLAIN_SHEET = re.compile(r"(?![A-Za-z]{1,3}\d+$|[RrCc](?:\d|$)|[Rr][Cc]\d*$)[^\W\d]\w*")


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


@cache
def column_letters(number: int) -> str:
    higher, last = divmod(number - 1, 26)
    return (column_letters(higher) if higher else "") + chr(ord("A") + last)


def quote_sheet(sheet: str) -> str:
    return sheet if _PLAIN_SHEET.fullmatch(sheet) else "'" + sheet.replace("'", "''") + "'"


class Cell(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def a1(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    @property
    def area(self) -> "Area":
        return Area(self.sheet, self.row, self.column, self.row, self.column)

    def __str__(self) -> str:
        return f"{quote_sheet(self.sheet)}!{self.a1}"


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def is_one_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    @property
    def first(self) -> Cell:
        return Cell(self.sheet, self.top, self.left)

    @property
    def a1(self) -> str:
        last = f":{column_letters(self.right)}{self.bottom}" if self.size > 1 else ""
        return self.first.a1 + last

    def cells(self) -> Iterator[Cell]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield Cell(self.sheet, row, column)

    def holds(self, cell: Cell) -> bool:
        return (
            self.top <= cell.row <= self.bottom
            and self.left <= cell.column <= self.right
            and self.sheet == cell.sheet
        )

    def intersect(self, cell: Cell) -> Cell | None:
        """Implicit intersection: our cell in the row and column of a formula in `cell`."""
        row = self.top if self.top == self.bottom else cell.row
        column = self.left if self.left == self.right else cell.column
        met = Cell(self.sheet, row, column)
        return met if self.holds(met) else None

    def overlaps(self, other: "Area") -> bool:
        return (
            max(self.top, other.top) <= min(self.bottom, other.bottom)
            and max(self.left, other.left) <= min(self.right, other.right)
            and self.sheet == other.sheet
        )

    def __str__(self) -> str:
        return f"{quote_sheet(self.sheet)}!{self.a1}"


@lru_cache(maxsize=4096)
def parse_area(sheet: str, text: str) -> Area | None:
    """The area that `B2`, `$A$1:C9`, `A:C` or `2:5` stands for; None for other text."""
    start, colon, end = text.partition(":")
    first, last = _CORNER.fullmatch(start), _CORNER.fullmatch(end if colon else start)
    if not first or not last or not start:
        return None
    (left, top), (right, bottom) = first.groups(), last.groups()
    if (not left, not top) != (not right, not bottom) or not (colon or (left and top)):
        return None
    rows = sorted((int(top), int(bottom))) if top else (1, LAST_ROW)
    columns = sorted((column_number(left), column_number(right))) if left else (1, LAST_COLUMN)
    if rows[0] < 1 or rows[1] > LAST_ROW or columns[1] > LAST_COLUMN:
        return None
    return Area(sheet, rows[0], columns[0], rows[1], columns[1])
