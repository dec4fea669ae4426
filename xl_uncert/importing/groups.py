"""The entries for a form of results in groups. In the file, a group is a column or has a label."""

from collections.abc import Sequence

from xl_uncert.importing import vocabulary
from xl_uncert.importing.columns import Cells, read_cells
from xl_uncert.importing.data import Column, Data, DataError, Scatter
from xl_uncert.importing.files.sizes import check_entries
from xl_uncert.importing.group_columns import find_groups
from xl_uncert.importing.matching import Match
from xl_uncert.importing.mixtures import left_out_note, refuse_mixture, warnings_of
from xl_uncert.importing.options import AmbiguousDataError, keeping, skipping
from xl_uncert.importing.tables.file_column import FileColumn, listed
from xl_uncert.importing.tables.table import Table

# The row of the table, the name of the group, and the result.
Grouped = list[tuple[int, str, float]]


def take_groups(group: Column, result: Column, table: Table) -> Data:
    label, values = find_groups(result, table)
    refuse_mixture(table, [label, *values] if label else values, of_one_material=True)
    cells = read_cells(Match(table, {result: values}))
    if label:
        entries = _by_label(label, values, cells, table)
        taken = f"groups from {label}, results from {listed(values)}"
    else:
        entries = _by_column(values, cells, table)
        taken = f"a group from each of {listed(values)}"
        cells.fields.pop(result.name_field, None)
    check_entries(len(entries))
    rows, names, results = zip(*entries, strict=True) if entries else ((), (), ())
    used = [*cells.used, label] if label else cells.used
    notes = [f"Took {len(entries)} results: {taken}.", *cells.notes]
    return Data(
        {group.name: [*names], result.name: [*results]},
        cells.fields,
        [*notes, *left_out_note(table, used), *table.notes],
        warnings=warnings_of(table, used, rows, Scatter(results, groups=names)),
        taken=taken,
    )


def _by_label(
    label: FileColumn, values: Sequence[FileColumn], cells: Cells, table: Table
) -> Grouped:
    entries = []
    for at, (row, name) in enumerate(zip(table.rows, label.labels, strict=True)):
        results = (cells.values[column][at] for column in values)
        found = [(at, name, result) for result in results if isinstance(result, float)]
        if found and not name:
            raise DataError(f"{row.place}, {label}: the group is missing. Name it on every line.")
        entries += found
    return entries


def _by_column(values: Sequence[FileColumn], cells: Cells, table: Table) -> Grouped:
    top, numbering = table.rows[0], [str(n + 1) for n in range(len(values))]
    is_settled = table.has_headings or top.number in table.options.keep
    if not is_settled and [column.texts[0] for column in values] == numbering:
        raise AmbiguousDataError(
            f"{top.place} may number the groups or may hold results.",
            [skipping([top.number], top.word), keeping([top.number], top.word)],
        )
    has_unit = any(vocabulary.is_unit(column.unit) for column in values) or (
        len({column.unit for column in values}) == 1
    )
    names = [(column.name if has_unit else column.heading) for column in values]
    # The form would take equal names for one group.
    keys = [name.replace(" ", "").casefold() for name in names]
    if "" in keys or len(set(keys)) < len(keys):
        names = [f"Column {c.number} {name}".strip() for c, name in zip(values, names, strict=True)]
    return [
        (at, name, result)
        for name, column in zip(names, values, strict=True)
        for at, result in enumerate(cells.values[column])
        if isinstance(result, float)
    ]
