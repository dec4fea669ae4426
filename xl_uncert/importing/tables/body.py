"""Finding the table among a file's rows: below any title and headings, above any footer."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import mode

from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.rows import Row, Rows, as_text
from xl_uncert.importing.files.text_file import SPACES
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options, skipping
from xl_uncert.importing.tables.false_headings import refuse_false_headings
from xl_uncert.importing.tables.number_headings import holds_headings
from xl_uncert.importing.tables.summaries import without_summaries
from xl_uncert.importing.vocabulary import (
    Cell,
    is_date,
    is_number,
    is_reading,
    is_summary,
    is_unit,
    name_and_unit,
)

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A|NV|\d|#)|//|%(?=\s*\S)")
_LINES_NAMED = 5
_TABLES_OFFERED = 4


@dataclass(frozen=True)
class Body:
    """`headings` is empty where the file has none."""

    headings: list[str]
    rows: list[Row]
    notes: list[str]

    @classmethod
    def of(cls, file: Rows, headings: list[str], rows: list[Row], top: list[Row]) -> "Body":
        """With notes on every row of the file that is neither data nor, as `top` is, headings."""
        taken = {row.number for row in [*top, *rows]}
        left_out = [row for row in file.rows if row.number not in taken]
        notes = [f"Left out {row.place}: {row.start}." for row in left_out[:_LINES_NAMED]]
        if len(left_out) > len(notes):
            notes.append(f"Left out {len(left_out) - len(notes)} more, up to {left_out[-1].place}.")
        return cls(headings, rows, notes)


def find_body(found: Rows, options: Options) -> Body:
    rows = [row for row in found.rows if row.number not in options.skip]
    rows = _without_repeated_headings(_without_comments(rows, found.separator))
    runs = [list(run) for is_data, run in groupby(rows, _has_readings) if is_data]
    if not runs:
        raise DataError("it holds no numbers.")
    data = max(reversed(runs), key=lambda run: sum(is_reading(c) for row in run for c in row.cells))
    start = rows.index(data[0])
    above, below = rows[:start], rows[start + len(data) :]
    # A dash stands for a missing reading, but right below the headings it means "no unit".
    if above and len(data) > 1 and _are_units(data[0].cells):
        above, data = [*above, data[0]], data[1:]
    is_headed = bool(above) and len(above[-1].cells) >= len(data[0].cells) - 1 > 0
    has_numbers_as_headings = not is_headed and holds_headings(data[0], data[1:], options)
    if has_numbers_as_headings:
        above, data = [*above, data[0]], data[1:]
    lines = {row.number for row in found.rows}
    gaps = frozenset(row.number for row in data[1:] if row.number - 1 not in lines)
    data = without_summaries(data, options.keep, gaps if len(gaps) == 1 else frozenset())
    _refuse_other_data(above[: len(above) - has_numbers_as_headings], data, below, rows)
    headings, used = _headings(above, data, found.separator == SPACES)
    if used == 1 and not is_comment(above[-1]) and not has_numbers_as_headings:
        refuse_false_headings(above[-1], data, found.rows)
    refuse_uneven(headings, data, found.separator)
    return Body.of(found, headings, data, above[len(above) - used :])


def _has_readings(row: Row) -> bool:
    return not is_comment(row) and not is_rule(row) and any(map(is_reading, row.cells))


def is_comment(row: Row) -> bool:
    return isinstance(row.cells[0], str) and bool(_COMMENT.match(row.cells[0]))


def _without_comments(rows: list[Row], separator: str) -> list[Row]:
    """A comment right above the numbers stays, since it may hold their headings."""
    first = next((at for at, row in enumerate(rows) if _has_readings(row)), 0)
    texts = [row for row in rows[:first] if not is_comment(row)]
    has_headings = any(len(row.cells) > 1 for row in texts)
    # Below a title of several cells, `#,Name,Value` fits the data better than the title does.
    if has_headings and separator != SPACES:
        has_headings = len(rows[first - 1].cells) < len(rows[first].cells) or (
            rows[first - 1].number == texts[-1].number + 1
            and len(texts[-1].cells) == len(rows[first].cells)
            and rows[first - 1].cells[0] != "#"
        )
    return [
        row
        for at, row in enumerate(rows)
        if not is_comment(row) or (at == first - 1 and not has_headings)
    ]


def _without_repeated_headings(rows: list[Row]) -> list[Row]:
    """A printout repeats its headings on every page."""
    first = next((at for at, row in enumerate(rows) if _has_readings(row)), 0)
    headings = [row.cells for row in rows[:first]]
    return rows[:first] + [row for row in rows[first:] if row.cells not in headings]


def _refuse_other_data(
    above: list[Row], data: list[Row], below: list[Row], rows: list[Row]
) -> None:
    """Rows like those of the table, but parted from it by text, must not be lost."""
    pattern = Counter(map(_readings_in, data)).most_common(1)[0][0]
    # Beside labels, a setting such as `Temperature;23.1` above the headings looks like data too.
    has_labels = any(cell != "" and not is_reading(cell) for cell in data[0].cells)
    headed = False
    for row in above:
        headed |= len(row.cells) > 1 and not _has_readings(row)
        is_like_data = _readings_in(row) >= pattern and not _are_units(row.cells)
        if is_like_data and (headed or not has_labels or len(above[-1].cells) < 2):
            raise _parted(above[-1], row, data, rows)
    for row in below:
        if _readings_in(row) >= pattern and not any(map(is_summary, row.cells)):
            raise _parted(below[0], row, data, rows)


def _parted(text: Row, numbers: Row, data: list[Row], rows: list[Row]) -> DataError:
    """`rows` has every row that is in play, and `data` the largest table among them."""
    tables = [list(run) for is_data, run in groupby(rows, _has_readings) if is_data]
    first, last = tables[0][0].number, tables[-1][-1].number
    between = [row.number for row in rows if first < row.number < last and not _has_readings(row)]
    choices = []
    for before, table in zip([[], *tables], tables[:_TABLES_OFFERED], strict=False):
        start, end = before[-1].number + 1 if before else 1, table[-1].number
        others = frozenset([*range(1, start), *range(end + 1, last + 1)])
        label = f"take only the table that starts in {table[0].place}"
        choices.append(Choice(label, Options(skip=others)))
    joined = Choice("take all as one table", Options(skip=frozenset(between)))
    parting = [row for row in rows if row.number in between]
    if parting and all(len(row.cells) == 1 and is_date(row.cells[0]) for row in parting):
        text = parting[0]
        return AmbiguousDataError(
            f"{text.place} has the date {text.start} but no result. Fill it in, or delete it.",
            [skipping(between, text.word)],
        )
    # One line of text among readings is more often a failed reading than a second heading.
    is_stray = text.number + 1 == data[0].number or text.number - 1 == data[-1].number
    return AmbiguousDataError(
        f"{text.place} is text between numbers: {text.start}. Does {numbers.place} belong to the "
        "same table?",
        [joined, *choices] if is_stray and len(between) == 1 else [*choices, joined],
    )


def _readings_in(row: Row) -> frozenset[int]:
    cells = row.cells if _has_readings(row) else []
    return frozenset(index for index, cell in enumerate(cells) if is_reading(cell))


def _headings(above: list[Row], data: list[Row], by_spaces: bool) -> tuple[list[str], int]:
    """The headings, with any row of units joined to them, and how many rows they take."""
    texts = [[as_text(cell) for cell in row.cells] for row in above if not is_rule(row)]
    used = len(above) - max((at for at, row in enumerate(above) if not is_rule(row)), default=0)
    if not texts:
        return [], 0
    *earlier, last = texts
    width = max(len(row.cells) for row in data)
    # A # on its own heads the row numbers, unless the data have no column for it.
    if last[0] == "#" and len(last) == width + 1 and not all(_is_whole(row) for row in data):
        last = last[1:] if data[0].at(0) != "" else last
    elif _COMMENT.match(last[0]) and (len(last[0]) > 1 or by_spaces):
        last[0] = last[0].lstrip("#/% ")
        last = last[1:] if by_spaces and not last[0] else last
    indent = min(next(at for at, cell in enumerate(row.cells) if cell != "") for row in data)
    is_alone = not any(last[:indent]) and len(last) == indent + 1 < width
    is_title = is_alone or len(last) == 1 < width or (by_spaces and len(last) != width)
    has_units = _are_units(last) and bool(earlier) and len(earlier[-1]) >= len(last)
    if is_title and not (has_units and len(earlier[-1]) == width and not by_spaces):
        return [], 0
    if has_units:
        names = earlier[-1]
        bare = [cell.strip("()[]- ") for cell in last] + [""] * len(names)
        joined = [
            f"{name} ({unit})" if unit and unit != name_and_unit(name)[1] else name
            for name, unit in zip(names, bare, strict=False)
        ]
        return joined, used + 1
    return last, used


def _is_whole(row: Row) -> bool:
    return as_text(row.at(0)).isdigit()


def _are_units(cells: Sequence[Cell]) -> bool:
    return all(
        isinstance(cell, str) and (not cell or is_unit(cell) or cell[0] in "([") for cell in cells
    )


def is_rule(row: Row) -> bool:
    return all(
        isinstance(cell, str) and re.fullmatch(r"([-=_:]{2,} ?)*", cell) for cell in row.cells
    )


def refuse_uneven(headings: list[str], data: list[Row], separator: str) -> None:
    usual = mode([len(row.cells) for row in data] or [0])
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
