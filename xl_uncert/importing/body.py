"""Finding the table among a file's rows: below any title and headings, above any footer."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from xl_uncert.importing.data import DataError
from xl_uncert.importing.false_headings import refuse_false_headings
from xl_uncert.importing.rows import Row, Rows, as_text, quoted
from xl_uncert.importing.text_file import SPACES
from xl_uncert.importing.vocabulary import (
    Cell,
    is_number,
    is_reading,
    is_summary,
    is_unit,
    name_and_unit,
)

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A|NV|\d|#)|//|%(?=\s*\S)")
_LINES_NAMED = 5


@dataclass(frozen=True)
class Body:
    """`headings` is empty where the file has none."""

    headings: list[str]
    rows: list[Row]
    notes: list[str]


def find_body(found: Rows) -> Body:
    rows = _without_repeated_headings(_without_comments(found.rows))
    runs = [list(run) for is_data, run in groupby(rows, _has_readings) if is_data]
    if not runs:
        raise DataError("it holds no numbers.")
    data = max(reversed(runs), key=lambda run: sum(is_reading(c) for row in run for c in row.cells))
    start = rows.index(data[0])
    above, below = rows[:start], rows[start + len(data) :]
    # A dash stands for a missing reading, but right below the headings it means "no unit".
    if above and len(data) > 1 and _are_units(data[0].cells):
        above, data = [*above, data[0]], data[1:]
    data = _without_totals(data)
    _refuse_other_data(above, data, below)
    headings, used = _headings(above, data, found.separator == SPACES)
    if used == 1 and not _is_comment(above[-1]):
        refuse_false_headings(above[-1], data, found.rows)
    _refuse_uneven(headings, data, found.separator)
    taken = {row.place for row in [*data, *above[len(above) - used :]]}
    left_out = [row for row in found.rows if row.place not in taken]
    notes = [f"Left out {row.place}: {_start_of(row)}." for row in left_out[:_LINES_NAMED]]
    if len(left_out) > len(notes):
        notes.append(f"Left out {len(left_out) - len(notes)} more, up to {left_out[-1].place}.")
    return Body(headings, data, notes)


def _has_readings(row: Row) -> bool:
    return not _is_comment(row) and not _is_rule(row) and any(map(is_reading, row.cells))


def _is_comment(row: Row) -> bool:
    return isinstance(row.cells[0], str) and bool(_COMMENT.match(row.cells[0]))


def _without_comments(rows: list[Row]) -> list[Row]:
    """A comment right above the numbers stays, since it may hold their headings."""
    first = next((at for at, row in enumerate(rows) if _has_readings(row)), 0)
    has_headings = any(len(row.cells) > 1 and not _is_comment(row) for row in rows[:first])
    return [
        row
        for at, row in enumerate(rows)
        if not _is_comment(row) or (at == first - 1 and not has_headings)
    ]


def _without_repeated_headings(rows: list[Row]) -> list[Row]:
    """A printout repeats its headings on every page."""
    first = next((at for at, row in enumerate(rows) if _has_readings(row)), 0)
    headings = [row.cells for row in rows[:first]]
    return rows[:first] + [row for row in rows[first:] if row.cells not in headings]


def _without_totals(rows: list[Row]) -> list[Row]:
    """A label that comes often, such as an operator's initials SD, marks no totals."""
    labels = Counter(cell for row in rows for cell in row.cells if is_summary(cell))
    is_total = [any(0 < labels[cell] < 2 for cell in row.cells) for row in rows]
    means = [row for row in rows if any(labels[c] > 1 and len(str(c)) > 3 for c in row.cells)]
    end = is_total.index(True) if any(is_total) else len(rows)
    if means or not all(is_total[end:]) or end == 0:
        row = means[0] if means else rows[end]
        raise DataError(
            f"{row.place} looks like a summary, among the data: {_start_of(row)}. Delete it."
        )
    return rows[:end]


def _refuse_other_data(above: list[Row], data: list[Row], below: list[Row]) -> None:
    """Rows like those of the table, but parted from it by text, must not be lost."""
    pattern = Counter(map(_readings_in, data)).most_common(1)[0][0]
    # Beside labels, a setting such as `Temperature;23.1` above the headings looks like data too.
    has_labels = any(cell != "" and not is_reading(cell) for cell in data[0].cells)
    headed = False
    for row in above:
        headed |= len(row.cells) > 1 and not _has_readings(row)
        is_like_data = _readings_in(row) >= pattern and not _are_units(row.cells)
        if is_like_data and (headed or not has_labels or len(above[-1].cells) < 2):
            raise _parted(above[-1], row)
    for row in below:
        if _readings_in(row) >= pattern and not any(map(is_summary, row.cells)):
            raise _parted(below[0], row)


def _parted(text: Row, numbers: Row) -> DataError:
    return DataError(
        f"{text.place} is text between numbers: {_start_of(text)}. Delete it if {numbers.place} "
        "belongs to the same table; otherwise keep only one table in the file."
    )


def _readings_in(row: Row) -> frozenset[int]:
    cells = row.cells if _has_readings(row) else []
    return frozenset(index for index, cell in enumerate(cells) if is_reading(cell))


def _headings(above: list[Row], data: list[Row], by_spaces: bool) -> tuple[list[str], int]:
    """The headings, with any row of units joined to them, and how many rows they take."""
    texts = [[str(cell) for cell in row.cells] for row in above if not _is_rule(row)]
    used = len(above) - max((at for at, row in enumerate(above) if not _is_rule(row)), default=0)
    if not texts:
        return [], 0
    *earlier, last = texts
    if _COMMENT.match(last[0]) and (len(last[0]) > 1 or by_spaces):
        last[0] = last[0].lstrip("#/% ")
        last = last[1:] if by_spaces and not last[0] else last
    width = max(len(row.cells) for row in data)
    is_title = len(last) == 1 < width or (by_spaces and len(last) != width)
    if is_title:
        return [], 0
    if _are_units(last) and earlier and len(earlier[-1]) >= len(last):
        names = earlier[-1]
        bare = [cell.strip("()[]- ") for cell in last] + [""] * len(names)
        joined = [
            f"{name} ({unit})" if unit and unit != name_and_unit(name)[1] else name
            for name, unit in zip(names, bare, strict=False)
        ]
        return joined, used + 1
    return last, used


def _are_units(cells: Sequence[Cell]) -> bool:
    return all(
        isinstance(cell, str) and (not cell or is_unit(cell) or cell[0] in "([") for cell in cells
    )


def _is_rule(row: Row) -> bool:
    return all(
        isinstance(cell, str) and re.fullmatch(r"([-=_:]{2,} ?)*", cell) for cell in row.cells
    )


def _refuse_uneven(headings: list[str], data: list[Row], separator: str) -> None:
    usual = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    for row in data:
        if separator == SPACES and len(row.cells) != usual:
            raise DataError(
                f"{row.place} has {len(row.cells)} values where others have {usual}, and spaces do "
                "not show which is missing. Separate the columns by semicolons or tabs."
            )
        width = len(headings) or usual
        if separator == "," and any(map(is_number, row.cells[width:])):
            raise DataError(
                f"{row.place} has {len(row.cells)} values for {width} columns. If its commas are "
                "decimal commas, separate the columns by semicolons."
            )


def _start_of(row: Row) -> str:
    return quoted(" ".join(as_text(cell) for cell in row.cells if cell != ""))
