"""A data file as columns, whose cells are read as numbers only once a form asks for them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from xl_uncert.functions.reading import number_text
from xl_uncert.importing import vocabulary
from xl_uncert.importing.body import find_body
from xl_uncert.importing.data import DataError
from xl_uncert.importing.decoding import decode
from xl_uncert.importing.rows import Row, Rows, as_text, quoted
from xl_uncert.importing.text_file import split_text
from xl_uncert.importing.vocabulary import Cell
from xl_uncert.importing.workbook_file import is_workbook, read_workbook

MOST_ENTRIES = 5000

_COLUMNS_NAMED = 12
_MOST_BYTES = 20_000_000
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class Options:
    """How to read a file where it does not show that itself. A column is a heading or a number."""

    columns: Sequence[str] = ()
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class FileColumn:
    number: int
    heading: str
    cells: Sequence[Cell]

    def __str__(self) -> str:
        return f"column {self.number}" + (f" {quoted(self.heading)}" if self.heading else "")

    @property
    def name(self) -> str:
        return vocabulary.name_and_unit(self.heading)[0]

    @property
    def unit(self) -> str:
        return vocabulary.name_and_unit(self.heading)[1]

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def is_numeric(self) -> bool:
        filled = self.filled
        readings = sum(map(vocabulary.is_reading, filled))
        return 2 * readings > len(filled) or any(map(vocabulary.is_number, filled))

    @property
    def texts(self) -> list[str]:
        return [*map(as_text, self.cells)]

    @property
    def is_headed_as_row_numbers(self) -> bool:
        """A `Refractive index` or an `Acid number` has decimals, which row numbers lack."""
        has_decimals = any(re.fullmatch(r"\S*\d[.,]\d*[1-9]\d*", text) for text in self.texts)
        return vocabulary.names_row_numbers(self.heading) and not (has_decimals and self.is_numeric)

    @property
    def counts_up(self) -> bool:
        """1, 2, 3 and so on, or from 0."""
        length = len(self.cells)
        return any(self.texts == [*map(str, range(first, first + length))] for first in (0, 1))


class Table:
    def __init__(self, found: Rows, options: Options) -> None:
        body = find_body(found)
        self.rows: list[Row] = body.rows
        self.has_headings, self.doubt = bool(body.headings), found.doubt
        self.reading_notes = found.notes
        self.notes = [*found.notes, *body.notes]
        check_size(len(body.rows))
        width = max(len(body.headings), *(len(row.cells) for row in body.rows))
        headings = [*body.headings, *[""] * width]
        every = [
            FileColumn(index + 1, headings[index], [row.at(index) for row in body.rows])
            for index in range(width)
        ]
        self.columns = [_unit_to_heading(each) for each in every if each.heading or each.filled]
        self.chosen = [self._find(wanted.strip()) for wanted in options.columns]
        self._decimal, self._separator = options.decimal, found.separator
        texts = (cell for each in self.columns for cell in each.cells if isinstance(cell, str))
        self._marks = frozenset(options.decimal or number_text.decimal_marks(texts))

    @property
    def description(self) -> str:
        filled = [str(column) for column in self.columns if column.filled]
        listed = filled if len(filled) <= _COLUMNS_NAMED else [*filled[:_COLUMNS_NAMED], "and more"]
        return f"from {self.rows[0].place} on, it has {', '.join(listed)}"

    def numbers(self, column: FileColumn) -> list[float | None]:
        """None for an empty cell. Anything else that is no number is refused."""
        # Beside whole numbers only, or between semicolons, a point may group thousands.
        points_may_group = not self._marks and (
            self._separator == ";"
            or (self._separator != "," and any(re.fullmatch(r"\d{3}", t) for t in column.texts))
        )
        numbers = [
            self._number(cell, f"{row.place}, {column}", points_may_group)
            for row, cell in zip(self.rows, column.cells, strict=True)
        ]
        self._refuse_bare_total(numbers)
        return numbers

    def left_out(self, taken: Sequence[FileColumn]) -> list[str]:
        """Notes on the columns that were not taken."""
        others = [column for column in self.columns if column not in taken and column.filled]
        for column in others:
            if vocabulary.differ_in_prefix(set(column.texts)):
                first = column.filled[0]
                row = next(
                    r for r, c in zip(self.rows, column.cells, strict=True) if c not in ("", first)
                )
                raise DataError(
                    f"{row.place}, {column}: the unit changes. Give all values in one unit."
                )
        return [f"Left out {', '.join(map(str, others))}."] if others else []

    def _refuse_bare_total(self, numbers: list[float | None]) -> None:
        """A mean or a sum without a label, set off from the data by an empty line."""
        rows = self.rows
        gaps = [at for at in range(1, len(rows)) if rows[at].number > rows[at - 1].number + 1]
        if len(gaps) != 1 or not 3 <= gaps[0] >= len(rows) - 3:
            return
        values = [number for number in numbers[: gaps[0]] if number is not None]
        last = numbers[gaps[0]]
        if last is None or not values:
            return
        near = (max(values) - min(values)) / 10
        if min(abs(last - total) for total in (sum(values), sum(values) / len(values))) < near:
            raise DataError(
                f"{rows[gaps[0]].place} may be the mean or the sum of the data above it. Delete "
                "it if so, and else delete the empty line before it."
            )

    def _number(self, cell: Cell, where: str, points_may_group: bool) -> float | None:
        if isinstance(cell, float) or not cell:
            return cell if isinstance(cell, float) else None
        try:
            if points_may_group and _THOUSANDS_OR_DECIMALS.fullmatch(number_text.tidy(cell)):
                raise number_text.AmbiguousNumberError(cell)
            number = number_text.parse_number(cell, self._marks)
        except number_text.AmbiguousNumberError:
            if self._decimal != ",":
                raise DataError(
                    f"{where}: the mark in {quoted(cell)} may be a decimal mark or may group "
                    "thousands. Name the decimal mark with --decimal comma or --decimal point."
                ) from None
            number = number_text.parse_number(cell.replace(".", ""))
        if number is None:
            raise DataError(
                f"{where}: {quoted(cell)} is not a number. Correct it, or delete it; a unit "
                "belongs in the heading."
            )
        return number

    def _find(self, wanted: str) -> FileColumn | None:
        """An empty choice skips an optional column."""
        if not wanted:
            return None
        key = wanted.casefold()
        found = [c for c in self.columns if key in (c.heading.casefold(), c.name.casefold())]
        found = found or [column for column in self.columns if str(column.number) == wanted]
        if len(found) != 1:
            raise DataError(
                f"--columns names {quoted(wanted)}, which is not one column of these: "
                f"{', '.join(map(str, self.columns))}."
            )
        return found[0]


def _unit_to_heading(column: FileColumn) -> FileColumn:
    """`2.5 V` is 2.5 where the heading says V, or has no unit and every cell says V."""
    parts = [vocabulary.number_and_unit(cell) for cell in column.cells]
    units = {unit for number, unit in parts if number != ""}
    if not any(units) or (units - {"", column.unit} if column.unit else len(units) > 1):
        return column
    heading = column.heading if column.unit else f"{column.heading} ({units.pop()})".strip()
    return FileColumn(column.number, heading, [number for number, _ in parts])


def check_size(entries: int) -> None:
    if entries > MOST_ENTRIES:
        raise DataError(f"it has {entries:,} entries, and a form takes at most {MOST_ENTRIES:,}.")


def read_table(path: Path, options: Options) -> Table:
    try:
        with path.open("rb") as stream:
            content = stream.read(_MOST_BYTES + 1)
    except OSError as fault:
        raise DataError(f"it cannot be read: {fault.strerror}.") from None
    if len(content) > _MOST_BYTES:
        raise DataError(f"it is larger than the limit of {_MOST_BYTES // 1_000_000} MB.")
    if is_workbook(content):
        return Table(read_workbook(content, options.sheet), options)
    text, notes = decode(content, options.encoding)
    found = split_text(text, options.decimal)
    found.notes[:0] = notes
    return Table(found, options)
