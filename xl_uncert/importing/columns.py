"""From the columns that were matched to the entries of a form."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xl_uncert.importing.data import Column, Data, Entry, Scatter
from xl_uncert.importing.dates import read_dates
from xl_uncert.importing.files.sizes import check_entries
from xl_uncert.importing.matching import Match, match_columns
from xl_uncert.importing.mixtures import left_out_note, refuse_mixture, warnings_of
from xl_uncert.importing.offers import described
from xl_uncert.importing.options import AmbiguousDataError
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.units import in_one_unit, unit_columns

# Given a form's columns by their names, what should differ only by chance.
FindScatter = Callable[[Mapping[str, Sequence[Any]]], Scatter]


@dataclass
class Cells:
    """What was read from each column of the file, row by row, and what its headings gave."""

    values: dict[FileColumn, Sequence[Entry]] = field(default_factory=dict)
    fields: dict[str, Entry] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    # The columns that were used for something, such as the units.
    used: list[FileColumn] = field(default_factory=list)


def take_columns(
    wanted: Sequence[Column], table: Table, scatter: FindScatter | None = None
) -> Data:
    """The entries for a form that takes one column of the file for each of its own.

    With `scatter`, a left-out label whose groups differ gives a warning.
    """
    match = match_columns(wanted, table)
    refuse_mixture(match.table, match.taken, of_one_material=False)
    return as_data(match, read_cells(match), scatter)


def read_cells(match: Match) -> Cells:
    table, cells = match.table, Cells(used=match.taken)
    quantities: dict[str, list[FileColumn]] = {}
    for column, found in match.columns.items():
        if column.kind == "text":
            cells.values |= {each: [text or None for text in each.labels] for each in found}
        elif column.kind == "date":
            cells.values |= {each: read_dates(each, table) for each in found}
        else:
            quantities.setdefault(column.unit_field or column.name, []).extend(found)
    holders = unit_columns([*quantities.values()], table)
    cells.used += holders.values()
    units = {}
    for key, found in quantities.items():
        read = in_one_unit(found, holders, table, table.fields.get(key.casefold(), ""))
        cells.values |= read.numbers
        units[key] = read.unit
        if read.converted:
            cells.notes.append(f"Converted {', '.join(read.converted)} to {read.unit}.")
    for column, found in match.columns.items():
        if unit := units.get(column.unit_field):
            cells.fields[column.unit_field] = unit
        if column.name_field and len(found) == 1 and found[0].name:
            cells.fields[column.name_field] = found[0].name if unit else found[0].heading
    return cells


def as_data(
    match: Match, cells: Cells, scatter: FindScatter | None, rows: Sequence[int] | None = None
) -> Data:
    """`rows` are the table's rows to take, if not all. One that lacks an entry is refused."""
    table = match.table
    rows = _complete(match, cells, range(len(table.rows)) if rows is None else rows)
    stacked = next((found for c, found in match.columns.items() if c.repeats == "rows"), [])
    # Each entry is a row of the table with one of its repeated readings.
    entries: list[tuple[int, Entry]] = []
    for row in rows:
        readings = [cells.values[each][row] for each in stacked]
        entries += [(row, each) for each in readings if each is not None] or [(row, None)]
    check_entries(len(entries))
    columns: dict[str, Sequence[Entry]] = {}
    for column, found in match.columns.items():
        if column.repeats == "rows":
            columns[column.name] = [reading for _, reading in entries]
            continue
        for number, each in enumerate(found, 1):
            name = f"{column.name}_{number}" if column.repeats else column.name
            columns[name] = [cells.values[each][row] for row, _ in entries]
    taken, warnings = described(match.columns), [*match.warnings]
    if scatter and entries:
        warnings += warnings_of(table, cells.used, [row for row, _ in entries], scatter(columns))
    notes = [f"Took {len(entries)} row{'s' * (len(entries) != 1)}: {taken}.", *cells.notes]
    notes += [*left_out_note(table, cells.used), *table.notes]
    return Data(columns, cells.fields, notes, warnings=warnings, taken=taken)


def _complete(match: Match, cells: Cells, rows: Sequence[int]) -> list[int]:
    """The rows that hold anything."""
    kept, lacking = [], []
    for row in rows:
        empty = [
            column
            for column, found in match.columns.items()
            if all(cells.values[each][row] is None for each in found)
        ]
        if len(empty) < len(match.columns):
            kept.append(row)
            lacking += [(row, column) for column in empty if not column.optional][:1]
    if lacking:
        (row, column), table = lacking[0], match.table
        raise AmbiguousDataError(
            f"{table.rows[row].place}, {match.columns[column][0]}: the {column.label} is missing. "
            "Fill it in, or delete the line.",
            table.without([table.rows[row] for row, _ in lacking]),
        )
    return kept
