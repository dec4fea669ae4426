"""What a file's column seems to be, beside the form's columns and the file's other ones."""

import re
from collections.abc import Sequence

from xl_uncert.importing import words
from xl_uncert.importing.data import Column
from xl_uncert.importing.tables.file_column import FileColumn, are_comparable
from xl_uncert.importing.tables.table import Table


def says(pattern: str, offered: FileColumn) -> bool:
    heading = words.plain(offered.heading)
    return bool(pattern and re.search(words.plain(pattern), heading, re.IGNORECASE))


def has_heading_of(column: Column, offered: FileColumn) -> bool:
    return (says(column.words, offered) or says(column.hints, offered)) and not is_spread(offered)


def is_spread(column: FileColumn) -> bool:
    """Such as `Area SD`, which goes with another column. `Error` alone may be the result itself."""
    return words.SPREAD.is_in(column.name) and column.name.casefold() != "error"


def is_row_number(column: FileColumn, table: Table) -> bool:
    if not table.has_headings or not column.is_numeric:
        return False
    may_count = not column.heading or words.COUNT.is_all_of(column.heading)
    return column.is_headed_as_row_numbers or (
        column.counts_up and may_count and (column.is_numbering or column.numbers_the_file)
    )


def only_numbers_rows(column: Column, offered: FileColumn) -> bool:
    """Nothing but 1, 2, 3 and so on, under a heading that does not call them results."""
    is_plain = len(offered.cells) > 3 and offered.is_numbering and len(set(offered.texts)) > 1
    return is_plain and not column.is_set and not has_heading_of(column, offered)


def is_label_among(column: FileColumn, columns: Sequence[FileColumn]) -> bool:
    """Whole numbers that count or come in runs, beside results that do neither."""
    others = [each for each in columns if each is not column and each.values]
    results = [
        each for each in others if not each.counts_up and not (each.is_whole and each.has_pattern)
    ]
    if not results:
        return False
    if column.counts_up:
        return len(column.values) > 3 or column.numbers_the_file
    if not column.has_pattern:
        return False
    is_apart = not any(are_comparable([column, each]) for each in results)
    return is_apart or (column.is_whole and not any(each.is_whole for each in results))


def are_nearly_equal(first: FileColumn, second: FileColumn, share: float) -> bool:
    """Whether two columns agree in most rows to this share, as two results of one sample do."""
    pairs = [*zip(first.values, second.values, strict=False)]
    near = sum(abs(one - other) <= share * max(abs(one), abs(other)) for one, other in pairs)
    return 2 * near > len(pairs)
