"""Names and units for cells, from the text around them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from xl_uncert.core import number_text
from xl_uncert.core.uncertainty.models.tokens import normalise
from xl_uncert.core.uncertainty.units import is_unit
from xl_uncert.formulas.syntax.addresses import LAST_COLUMN, Area
from xl_uncert.formulas.values import Value
from xl_uncert.formulas.workbook import WorkbookReader
from xl_uncert.functions.reading.headings import read_heading
from xl_uncert.functions.reading.vocabulary import Role

_COLUMNS_SEARCHED, _ROWS_SEARCHED = 30, 2_000
# A label may stand this many empty cells away, as after a merged cell.
_GAP = 3
_LONGEST_PART = 40
_BRACKETS = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\))")
_AFTER_MARK = re.compile(r"(.+?)(?:\s/\s*|,\s*|\sin\s+)(\S+)")


class Label(NamedTuple):
    name: str
    unit: str


class _Text(NamedTuple):
    """A label near a cell. It `is_near` if no number stands between them."""

    name: str
    unit: str
    is_near: bool


class _Clues(NamedTuple):
    """`names` has the plainest first, and each later one says more."""

    names: list[str]
    unit: str


def label_cells(workbook: WorkbookReader, areas: Sequence[Area]) -> list[Label]:
    """A label for each cell or range. No two are alike: a repeated name would mean one quantity."""
    clues = [_clues(workbook, area) for area in areas]
    choices = [
        [*clue.names, *(f"{name} ({area.a1})" for name in clue.names[:1]), str(area)]
        for clue, area in zip(clues, areas, strict=True)
    ]
    while True:
        counts = Counter(normalise(names[0]) for names in choices)
        alike = [names for names in choices if counts[normalise(names[0])] > 1 and len(names) > 1]
        if not alike:
            return [Label(names[0], clue.unit) for names, clue in zip(choices, clues, strict=True)]
        for names in alike:
            del names[0]


def _clues(workbook: WorkbookReader, area: Area) -> _Clues:
    sheet, row, column = area.first
    left = _cells(workbook, Area(sheet, row, max(column - _COLUMNS_SEARCHED, 1), row, column - 1))
    above = _cells(workbook, Area(sheet, max(row - _ROWS_SEARCHED, 1), column, row - 1, column))
    right = Area(sheet, row, area.right + 1, row, min(area.right + 2, LAST_COLUMN))
    after, next_after = [*_cells(workbook, right), None, None][:2]
    side, top = _label_in(left[::-1]), _label_in(above[::-1])
    # "Value" or "Mean" heads any kind of number.
    heading = "" if read_heading(top.name).role is Role.VALUE else top.name
    # Before another number, "m" or "V" may be the name of that one.
    may_be_name = type(next_after) is float and len(str(after)) < 2 and heading == top.name
    own_unit = "" if may_be_name else _bare_unit(after)
    is_a_table = area.height > 1 or (area.width == 1 and _has_columns(left, after))
    if heading and (is_a_table or not side.name or (top.is_near and not side.is_near)):
        # In a table the row is named by its first cell, and not by the nearest text.
        of_row = _label_in(_row_so_far(left)).name if is_a_table else side.name
        names = [heading] if area.height > 1 or not is_a_table else []
        names, unit = [*names, _joined(heading, of_row)], top.unit or own_unit
    elif side.name:
        names = [side.name, _joined(side.name, heading)]
        unit = side.unit or own_unit or ("" if heading else top.unit)
    else:
        names, unit = [top.name], top.unit or side.unit or own_unit
    return _Clues([name for name in dict.fromkeys(names) if name], unit)


def _row_so_far(left: Sequence[Value]) -> Sequence[Value]:
    """The filled cells before a cell, from the first on."""
    return list(takewhile(lambda cell: cell is not None, reversed(left)))[::-1]


def _has_columns(left: Sequence[Value], after: Value) -> bool:
    """Whether the cell's row has other numbers."""
    return any(type(cell) is float for cell in (*_row_so_far(left), after))


def _cells(workbook: WorkbookReader, line: Area) -> list[Value]:
    """Every cell of part of a row or a column, which may be of no length."""
    if line.height < 1 or line.width < 1:
        return []
    cells = [cell for row in workbook.values(line) for cell in row or [None]]
    return [*cells, *[None] * (line.size - len(cells))]


def _label_in(cells: Sequence[Value]) -> _Text:
    """The first label among these cells. A unit may have a cell of its own before it."""
    texts = list(_texts(cells))
    if not texts:
        return _Text("", "", False)
    (text, is_near), others = texts[0], [text for text, _ in texts[1:]]
    unit = _bare_unit(text)
    if unit and others and len(text) == 1 and text.isalpha():
        # It may be a symbol too, as m is for a slope.
        return _Text(_joined(_split_unit(others[0])[0], text), "", is_near)
    if unit and (others or text[0] in "[("):
        return _Text(_split_unit(others[0])[0] if others else "", unit, is_near)
    # A long text is a description, which stands between the name and the number.
    return _Text(*_split_unit(others[0] if others and len(text) > _LONGEST_PART else text), is_near)


def _texts(cells: Sequence[Value]) -> Iterator[tuple[str, bool]]:
    """The first run of labels among these cells. Signs such as `=` and `±` are none."""
    gap, passed_number, found = 0, False, False
    for cell in cells:
        text = " ".join(cell.split()).strip(":=： ") if isinstance(cell, str) else ""
        if any(map(str.isalpha, text)) or "%" in text:
            if not number_text.is_number(text):
                found = True
                yield text, not passed_number
        elif found or gap == _GAP:
            return
        passed_number |= type(cell) is float
        gap = gap + 1 if cell is None else 0


def _bare_unit(cell: Value) -> str:
    text = cell.strip("[]() ") if isinstance(cell, str) else ""
    return text if is_unit(text) and not number_text.is_number(text) else ""


def _split_unit(text: str) -> tuple[str, str]:
    for pattern in (_BRACKETS, _AFTER_MARK):
        found = pattern.fullmatch(text)
        if found and found[1] and (unit := _bare_unit(found[found.lastindex or 0])):
            return _short(found[1].rstrip(",:= ")), unit
    return _short(text), ""


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_PART else text[: _LONGEST_PART - 1].rstrip() + "…"


def _joined(*parts: str) -> str:
    return ", ".join(dict.fromkeys(part for part in parts if part))
