"""The results of a comparison. An uncertainty is taken only as what the file says it is."""

from collections import Counter
from dataclasses import replace

from xl_uncert.functions.reading.vocabulary import Role
from xl_uncert.importing.columns import Cells, as_data, read_cells
from xl_uncert.importing.data import Data, DataError, Entry
from xl_uncert.importing.evidence import says
from xl_uncert.importing.figures import heading_of, is_of_the_reference, read_coverage, read_figures
from xl_uncert.importing.files.rows import quoted
from xl_uncert.importing.layouts.comparison_columns import (
    ASSIGNED,
    ASSIGNED_EXPANDED,
    EXPANDED,
    FACTORS,
    INCLUDED,
    NAMES,
    RESULTS,
    SIGMAS,
    STANDARD,
    has_own_references,
    match_results,
)
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.matching import Match
from xl_uncert.importing.mixtures import refuse_mixture
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.selection import parting
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.words import REFERENCE_VALUE, Words

# Where all rows have the same entry, it goes into a field.
_FIELDS = {ASSIGNED: "Assigned", ASSIGNED_EXPANDED: "Assigned_expanded", SIGMAS: "Sigma"}
_YES = Words("yes y true 1 ja oui s[ií] sim wahr vrai")
_NO = Words("no n false 0 nein nee nej nei non n[aã]o falsch faux")
_USUAL_K = 2.0


def _read(table: Table) -> Data:
    match = match_results(table)
    values = {c: found for c, found in match.columns.items() if c in (NAMES, RESULTS, ASSIGNED)}
    cells = read_cells(replace(match, columns=values))
    if not has_own_references(match.columns):
        refuse_mixture(table, match.taken, of_one_material=True)
        _refuse_repeated_names(match)
    for column, (found,) in match.columns.items():
        if column in (STANDARD, EXPANDED, ASSIGNED_EXPANDED, SIGMAS):
            of = RESULTS if column in (STANDARD, EXPANDED) else ASSIGNED
            base = cells.values[match.columns.get(of, match.columns[RESULTS])[0]]
            read_figures(found, base, table, cells)
        elif column not in values:
            cells.values[found] = (
                table.numbers(found) if column == FACTORS else _flags(found, table)
            )
            cells.used = [*cells.used, found]
    _take_coverage(match, cells)
    return _with_fields(_with_reference_row(as_data(match, cells, None)))


def _refuse_repeated_names(match: Match) -> None:
    """Replicates, or several items, would count as independent results on one item."""
    table = match.table
    if NAMES not in match.columns or table.options.pool:
        return
    (names,) = match.columns[NAMES]
    repeated = [name for name, count in Counter(names.labels).items() if name and count > 1]
    if repeated:
        labels = [each for each in table.offered if each not in match.taken and each.has_pattern]
        pool = Choice("take all rows together", Options(pool=True))
        raise AmbiguousDataError(
            f"{names} has {quoted(repeated[0])} more than once, but a comparison takes one result "
            "from each participant. Part several items with --by or --where, and average "
            "replicates first. --pool takes each row as an independent result.",
            [*(choice for each in labels[:2] for choice in parting(each, table)), pool],
        )


def _flags(column: FileColumn, table: Table) -> list[Entry]:
    """Beside ticks, an empty cell would mean no, and beside a single no it would mean yes."""
    is_negated = says(INCLUDED.unlike, column)
    flags: list[Entry] = []
    for row, text in zip(table.rows, column.texts, strict=True):
        is_yes = _YES.is_all_of(text) or (is_negated and text in ("x", "X", "*"))
        is_clear = is_negated or not any(map(_YES.is_all_of, column.texts))
        if not (is_yes or _NO.is_all_of(text) or (is_clear and not text)):
            raise DataError(f"{row.place}, {column}: write yes or no, and not {quoted(text)}.")
        flags.append(("no" if is_yes == is_negated else "yes") if text else None)
    return flags


def _take_coverage(match: Match, cells: Cells) -> None:
    for found in match.columns.get(EXPANDED, ()):
        if k := heading_of(found).k:
            cells.fields["Default_k"] = k
        elif FACTORS not in match.columns:
            cells.notes.append(f"Took k = 2 for {found}; --set Default_k=... gives another.")
    table = match.table
    theirs = [
        each
        for each in table.offered
        if is_of_the_reference(each) and heading_of(each).role is Role.DIVISOR
    ]
    # Where the results have no uncertainty, a plain k can only be the assigned value's.
    if not theirs and STANDARD not in match.columns and EXPANDED not in match.columns:
        theirs = match.columns.get(FACTORS, [])
    for found in match.columns.get(ASSIGNED_EXPANDED, ()):
        heading = heading_of(found)
        if heading.role is Role.STANDARD:
            figures = cells.values[found]
            cells.values[found] = [_USUAL_K * u if isinstance(u, float) else u for u in figures]
            cells.notes.append(f"Expanded the standard uncertainty in {found} with k = 2.")
        elif factors := {*read_coverage(found, theirs, table, cells)} - {None}:
            if len(factors) > 1:
                raise DataError(
                    f"{theirs[0]} changes from row to row, but the form takes one k for {found}. "
                    "Divide each U by its k and head that column u ref, or part the rows with --by."
                )
            cells.fields["Assigned_k"] = factors.pop()
        elif heading.k:
            cells.fields["Assigned_k"] = heading.k
        else:
            cells.notes.append(f"Took k = 2 for {found}; --set Assigned_k=... gives another.")


def _with_reference_row(data: Data) -> Data:
    """A row that is named as the reference is no participant."""
    names = data.columns.get(NAMES.name, ())
    found = [at for at, name in enumerate(names) if REFERENCE_VALUE.is_all_of(str(name))]
    if len(found) != 1 or ASSIGNED.name in data.columns:
        return data
    (at,) = found
    row = {name: values[at] for name, values in data.columns.items()}
    k = row.get(FACTORS.name) or data.fields.get("Default_k") or _USUAL_K
    u, expanded = row.get(STANDARD.name), row.get(EXPANDED.name)
    if expanded is None and isinstance(u, float) and isinstance(k, float):
        expanded = k * u
    fields = {"Assigned": row[RESULTS.name], "Assigned_expanded": expanded, "Assigned_k": k}
    return replace(
        data,
        columns={name: [*values[:at], *values[at + 1 :]] for name, values in data.columns.items()},
        fields={**data.fields, **fields},
        notes=[*data.notes, f"Took the row {quoted(str(names[at]))} for the assigned value."],
    )


def _with_fields(data: Data) -> Data:
    columns, fields = {**data.columns}, {**data.fields}
    for column, field in _FIELDS.items():
        if len(set(columns.get(column.name, ()))) == 1:
            fields[field] = columns.pop(column.name)[0]
    return replace(data, columns=columns, fields=fields)


COMPARISON = Layout(
    "[name], result, [u], [U], [k], [in the consensus], [assigned value], [its U], [sigma]",
    _read,
    {
        "Results": "Count",
        "Reference value": "Reference_value",
        "Its U": "Reference_expanded",
        "Unit": "Unit",
        "Beyond En = 1": "En_signals",
        "Beyond z = 2": "Z_signals",
    },
)
