"""A data file as columns, whose cells are read as numbers only once a form asks for them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from xl_uncert.core import number_text
from xl_uncert.importing import vocabulary, words
from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.rows import Percentage, Row, Rows, as_text, quoted, tidy_row
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options, skipping
from xl_uncert.importing.tables.body import Body
from xl_uncert.importing.tables.file_column import FileColumn, listed
from xl_uncert.importing.vocabulary import Cell

_COLUMNS_NAMED = 12


@dataclass(frozen=True)
class Table:
    """`headings` is empty where the file has none. `file` has all of the file's rows.

    `blocks` gives for each line the first line of its block, where other lines part the data.
    `fields` has the texts that --set gives, under their names in lower case.
    `counting` has the columns that counted up before --where or --by picked these rows.
    """

    headings: Sequence[str]
    rows: Sequence[Row]
    options: Options
    file: Rows
    notes: Sequence[str]
    marks: frozenset[str]
    blocks: dict[int, int]
    fields: Mapping[str, str]
    counting: frozenset[int] = frozenset()

    @classmethod
    def of(cls, file: Rows, body: Body, options: Options, fields: Mapping[str, str]) -> "Table":
        texts = {cell for row in body.rows for cell in row.cells if isinstance(cell, str)}
        marks = number_text.decimal_marks(str(vocabulary.number_and_unit(t)[0]) for t in texts)
        blocks: dict[int, int] = {}
        for row in body.rows:
            blocks[row.number] = blocks.get(row.number - 1, row.number)
        notes = [*file.notes, *body.notes]
        table = cls(body.headings, body.rows, options, file, notes, marks, blocks, fields)
        return table.turned() if options.across else table

    def turned(self) -> "Table":
        """The table of a file whose data run across. A first column of text has the headings."""
        top = [self.headings] if self.headings else []
        lines = [*top, *(row.cells for row in self.rows)]
        rows = [
            tidy_row("position", each.number, [[*line[each.number - 1 :], ""][0] for line in lines])
            for each in self.columns
            if each.filled
        ]
        has_headings = len(rows) > 1 and not any(map(_may_be_a_reading, rows[0].cells))
        return replace(
            self,
            headings=[*map(as_text, rows[0].cells)] if has_headings else [],
            rows=rows[has_headings:],
            options=replace(self.options, across=True),
            notes=[*self.notes, "The data run across, so each line was read as a column."],
            blocks={},
        )

    @property
    def has_headings(self) -> bool:
        return bool(self.headings)

    @cached_property
    def columns(self) -> list[FileColumn]:
        width = max(len(self.headings), *(len(row.cells) for row in self.rows))
        headings = [*self.headings, *[""] * width][:width]
        every = [
            FileColumn(
                at + 1,
                headings[at],
                name,
                unit,
                [row.at(at) for row in self.rows],
                at + 1 in self.counting,
            )
            for at, (name, unit) in enumerate(_names_and_units(headings))
        ]
        return [_unit_to_heading(each) for each in every if each.heading or each.filled]

    @cached_property
    def offered(self) -> list[FileColumn]:
        """The columns that hold something, but for those that picked the rows."""
        names = [*self.options.by, *(name for name, _ in self.options.where)]
        picking = [self.find(name, "--where") for name in names]
        return [column for column in self.columns if column.filled and column not in picking]

    @cached_property
    def chosen(self) -> list[FileColumn | None]:
        """What --columns names. An empty place skips an optional column."""
        return [self.find(name) if name.strip() else None for name in self.options.columns]

    @property
    def description(self) -> str:
        filled = [column for column in self.columns if column.filled]
        more = ", and more" * (len(filled) > _COLUMNS_NAMED)
        return f"from {self.rows[0].place} on, it has {listed(filled[:_COLUMNS_NAMED])}{more}"

    def find(self, wanted: str, flag: str = "--columns") -> FileColumn:
        """By its heading, or else its number. `#3` is column 3 even where 3 is a heading."""
        if len(found := self._named(wanted.strip())) != 1:
            raise DataError(
                f"{flag} names {quoted(wanted)}, which is not one column of these: "
                f"{listed(self.columns)}."
            )
        return found[0]

    def name_of(self, column: FileColumn | None) -> str:
        """What to call a column in an option: its heading if that is simple, or else its number."""
        if column is None:
            return ""
        simple = [column.name] if re.fullmatch(r"[A-Za-z][\w .-]{0,29}", column.name, re.A) else []
        names = [*simple, str(column.number), f"#{column.number}"]
        return next(name for name in names if self._named(name) == [column] or name[0] == "#")

    def choosing(self, label: str, columns: Sequence[FileColumn | None]) -> Choice:
        return Choice(label, Options(columns=[*map(self.name_of, columns)]))

    def numbers(self, column: FileColumn) -> list[float | None]:
        """None for an empty cell. Anything else that is no number is refused."""
        pairs = [*zip(self.rows, column.cells, strict=True)]
        if bad := [(row, cell) for row, cell in pairs if cell and not vocabulary.is_number(cell)]:
            row, cell = bad[0]
            raise AmbiguousDataError(
                f"{row.place}, {column}: {quoted(cell)} is not a number. Correct it, or delete "
                "it; a unit belongs in the heading.",
                self.without([row for row, _ in bad]),
            )
        return [
            None if cell == "" else self.number(at, column) for at, cell in enumerate(column.cells)
        ]

    def without(self, rows: Sequence[Row]) -> list[Choice]:
        """The choice to leave out these rows, where --skip can do that and some data remain."""
        if self.options.across or 2 * len(rows) > len(self.rows):
            return []
        return [skipping([row.number for row in rows], rows[0].word)]

    def number(self, at: int, column: FileColumn) -> float:
        """The number in a cell that holds one."""
        cell, row = column.cells[at], self.rows[at]
        if isinstance(cell, Percentage) and column.unit == "%":
            return cell.in_percent
        if isinstance(cell, float):
            return float(cell)
        # Beside whole numbers only, or between semicolons, a point may group thousands.
        separator = self.file.separator
        doubt_point = separator == ";" or (separator != "," and column.has_whole_hundreds)
        # Points in other columns do not show that a column of 2,003 and 1,998 is in thousands.
        is_in_doubt = self.marks == {"."} and separator != "," and column.has_only_doubtful_commas
        marks = frozenset() if is_in_doubt else self.marks
        try:
            number = number_text.parse_number(
                cell, marks, decimal=self.options.decimal or "", doubt_point=doubt_point
            )
        except number_text.AmbiguousNumberError:
            raise AmbiguousDataError(
                f"{row.place}, {column}: the mark in {quoted(cell)} may be a decimal mark or may "
                "group thousands.",
                [
                    Choice("take the comma for the decimal mark", Options(decimal=",")),
                    Choice("take the point for the decimal mark", Options(decimal=".")),
                ],
            ) from None
        assert number is not None
        return number

    def _named(self, wanted: str) -> list[FileColumn]:
        key = wanted.casefold()
        return (
            [each for each in self.columns if wanted in (each.heading, each.name)]
            or [c for c in self.columns if key in (c.heading.casefold(), c.name.casefold())]
            or [each for each in self.columns if str(each.number) == wanted.removeprefix("#")]
        )


def _may_be_a_reading(cell: Cell) -> bool:
    is_marked = vocabulary.may_mark_a_fault(cell) or re.search(r"\d[.,]\d", str(cell))
    return vocabulary.is_reading(cell) or bool(is_marked)


def _names_and_units(headings: Sequence[str]) -> list[tuple[str, str]]:
    """In `Lot_A` beside `Lot_B`, the A is part of a name, and no ampere."""
    parts = [vocabulary.name_and_unit(heading) for heading in headings]
    lettered = [re.fullmatch(r"(.+?)[\s_,/(\[]+([A-Za-z])[)\]]?", each) for each in headings]
    letters = {(found[1], found[2]) for found in lettered if found}
    stems = Counter(stem for stem, _ in letters)
    has_a_and_b = {"A", "B"} <= {letter for _, letter in letters}

    def is_a_name(stem: str, letter: str) -> bool:
        is_counted = words.SAMPLE.names(stem) or words.LETTERED.names(stem)
        is_first = letter == "A" and (has_a_and_b or (is_counted and f"{stem}_A" in headings))
        return stems[stem] > 1 or words.GROUP.names(stem) or is_first

    return [
        (heading, "") if found and is_a_name(found[1], found[2]) else part
        for heading, part, found in zip(headings, parts, lettered, strict=True)
    ]


def _unit_to_heading(column: FileColumn) -> FileColumn:
    """`2.5 V` is 2.5 where the heading says V, or has no unit and every cell says V."""
    parts = [vocabulary.number_and_unit(cell) for cell in column.cells]
    units = {unit for number, unit in parts if number != ""}
    if not any(units) or (units - {"", column.unit} if column.unit else len(units) > 1):
        return column
    unit = column.unit or units.pop()
    heading = column.heading if column.unit else f"{column.heading} ({unit})".strip()
    return replace(column, heading=heading, unit=unit, cells=[number for number, _ in parts])
