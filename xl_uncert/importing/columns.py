"""The entries for a form that takes one column of the file for each of its own."""

from collections.abc import Sequence

from xl_uncert.functions.reading.scalars import is_infinity_word
from xl_uncert.importing.data import Column, Data, DataError, Entry
from xl_uncert.importing.matching import Matched, match_columns
from xl_uncert.importing.table import FileColumn, Table
from xl_uncert.importing.vocabulary import is_unit


def take_columns(wanted: Sequence[Column], table: Table, beside: Sequence[Column] = ()) -> Data:
    """The columns `beside` are lists of their own, whose rows do not pair with the others."""
    matched = match_columns([*wanted, *beside], table)
    entries = {column: _entries(column, found, table) for column, found in matched.items()}
    paired = {column: entries[column] for column in wanted if column in entries}
    kept = complete_rows(paired, matched, table)
    columns = {column.name: [values[row] for row in kept] for column, values in paired.items()}
    for column in beside:
        columns[column.name] = [value for value in entries.get(column, ()) if value is not None]
    taken = ", ".join(f"{column.label} from {found}" for column, found in matched.items())
    notes = [f"Took {len(kept)} row{'s' * (len(kept) != 1)}: {taken}."]
    notes += [*table.left_out([*matched.values()]), *table.notes]
    return Data(columns, _fields(matched), notes)


def complete_rows(entries: dict[Column, list[Entry]], matched: Matched, table: Table) -> list[int]:
    """The rows that hold anything. One that lacks a required entry is refused."""
    kept = []
    for index, row in enumerate(table.rows):
        empty = [column for column, values in entries.items() if values[index] is None]
        missing = [column for column in empty if not column.optional]
        if len(empty) < len(entries):
            if missing:
                raise DataError(
                    f"{row.place}, {matched[missing[0]]}: the {missing[0].label} is missing. "
                    "Fill it in, or delete the line."
                )
            kept.append(index)
    return kept


def common_unit(columns: Sequence[FileColumn]) -> str:
    """The unit of columns that must share one. What else is in brackets is part of a name."""
    units = {
        column.unit.replace("l", "L").replace("μ", "µ"): column for column in columns if column.unit
    }
    if len(units) == 1:
        return next(iter(units.values())).unit
    known = [column for column in units.values() if is_unit(column.unit)]
    if len({column.name for column in known}) > 1:
        raise DataError(f"{known[0]} and {known[1]} have different units. Give both in one unit.")
    return ""


def _entries(column: Column, found: FileColumn, table: Table) -> list[Entry]:
    if column.kind == "text":
        return [text or None for text in found.texts]
    if column.kind == "dof":
        finite = ["" if is_infinity_word(cell) else cell for cell in found.cells]
        found = FileColumn(found.number, found.heading, finite)
    return [*table.numbers(found)]


def _fields(matched: Matched) -> dict[str, Entry]:
    fields: dict[str, Entry] = {}
    for column, found in matched.items():
        sharing = [each for other, each in matched.items() if other.unit_field == column.unit_field]
        unit = common_unit(sharing) if column.unit_field else ""
        if unit:
            fields[column.unit_field] = unit
        if column.name_field and found.name:
            fields[column.name_field] = found.name if unit else found.heading
    return fields
