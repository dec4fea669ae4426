"""--where and --by: which of a table's rows go into which record."""

import re
from collections.abc import Sequence
from dataclasses import replace

from xl_uncert.core.number_text import is_ambiguous, parse_number
from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.rows import Row, quoted
from xl_uncert.importing.files.sizes import MOST_RECORDS
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.summaries import without_summaries
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.vocabulary import rough_value

_VALUES_NAMED = 6


def select(table: Table) -> dict[tuple[str, ...], Table]:
    """A table for each combination of values in the columns of --by, or one under `()`."""
    options = table.options
    if not options.where and not options.by:
        return {(): table}
    wanted: dict[FileColumn, set[str]] = {}
    for name, value in options.where:
        column = table.find(name, "--where")
        wanted.setdefault(column, set()).update(_matching(column, value.strip(), table))
    by = [table.find(name, "--by") for name in options.by]
    groups: dict[tuple[str, ...], list[Row]] = {}
    for at, row in enumerate(table.rows):
        if all(column.labels[at] in values for column, values in wanted.items()):
            if empty := [column for column in by if not column.labels[at]]:
                raise _unnamed(row, empty[0])
            groups.setdefault(tuple(column.labels[at] for column in by), []).append(row)
    if not groups:
        raise DataError("no row meets every --where.")
    if len(groups) > MOST_RECORDS:
        raise DataError(f"--by would make {len(groups):,} records; the limit is {MOST_RECORDS}.")
    for column, values in wanted.items():
        if others := [label for label in column.labels if label not in values]:
            count = f"{len(others)} row{'s' * (len(others) > 1)}"
            note = f"Left out {count} where {column} is {some_of(others) or 'empty'}."
            table = replace(table, notes=[note, *table.notes])
    return {key: _part(table, rows) for key, rows in groups.items()}


def parting(column: FileColumn, table: Table) -> list[Choice]:
    """The choices for a table that holds several things: a record for each, or one of them."""
    name, values = table.name_of(column), [label for label in column.labels if label]
    # Not every shell can pass on a quotation mark.
    first = next((value for value in values if '"' not in value), values[0])
    each = (
        f"make a record for each {quoted(column.name)}" if column.name else "make a record for each"
    )
    return [
        Choice(each, Options(by=[name])),
        Choice(f"take only {quoted(first)}", Options(where=[(name, first)])),
    ]


def some_of(labels: Sequence[str]) -> str:
    """The first few different labels, for a message."""
    distinct = [label for label in dict.fromkeys(labels) if label]
    more = len(distinct) - _VALUES_NAMED
    return ", ".join(map(quoted, distinct[:_VALUES_NAMED])) + f" and {more} more" * (more > 0)


def _matching(column: FileColumn, value: str, table: Table) -> set[str]:
    """Case counts only where the column has the value as it was typed: Co is not CO."""
    labels = set(column.labels)
    if column.heads_blocks and "" in labels and len(labels) > 2:
        raise _unnamed(table.rows[column.labels.index("")], column)
    found = {
        each
        for each in dict.fromkeys(column.labels)
        if each == value or _is_same_number(each, value, column, table)
    }
    found = found or {each for each in labels if each.casefold() == value.casefold()}
    if not found:
        raise DataError(f"{column} has no {quoted(value)}, only {some_of(column.labels)}.")
    others = sorted(each for each in labels - found if _spelling(each) == _spelling(value))
    asked = {typed.strip() for _, typed in table.options.where}
    if len(value) > 3 and not asked.issuperset(others):
        name = table.name_of(column)
        raise AmbiguousDataError(
            f"{column} has both {quoted(value)} and {quoted(others[0])}. Spell them alike, or "
            "give them different names.",
            [Choice("take both", Options(where=[(name, other) for other in others]))],
        )
    return found


def _is_same_number(label: str, value: str, column: FileColumn, table: Table) -> bool:
    """Whether 1.000 is 1 or 1000 is settled as for any number in the file, where that matters."""
    if re.match(r"0\d", value) or not _readings(label) & _readings(value):
        return False
    return _number(label, column, table) == _number(value, column, table)


def _readings(text: str) -> set[float | None]:
    if is_ambiguous(text):
        return {parse_number(text, decimal=mark) for mark in ",."}
    return {rough_value(text)} - {None}


def _number(text: str, column: FileColumn, table: Table) -> float | None:
    if is_ambiguous(text) and text in column.cells:
        return table.number(column.cells.index(text), column)
    if table.options.decimal and text not in column.texts:
        return parse_number(text, decimal=table.options.decimal)
    return rough_value(text)


def _spelling(label: str) -> str:
    return re.sub(r"[\s_]|[.,;:*]$", "", label).casefold()


def _unnamed(row: Row, column: FileColumn) -> DataError:
    return DataError(f"{row.place}, {column} is empty. Fill it in on every line.")


def _part(table: Table, rows: list[Row]) -> Table:
    """Each analyte may have a mean of its own below it."""
    data = without_summaries(rows, table.options.keep, frozenset())
    notes = [f"Left out {row.place}: {row.start}." for row in rows[len(data) :]]
    counting = frozenset(each.number for each in table.columns if each.counts_up)
    return replace(table, rows=data, counting=counting, notes=[*table.notes, *notes])
