"""An instrument's readings beside their reference values, in several columns or one a row."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from xl_uncert.functions.reading.headings import UNCERTAINTIES
from xl_uncert.functions.reading.vocabulary import Role
from xl_uncert.importing.columns import Cells, as_data, read_cells
from xl_uncert.importing.data import Data, DataError, Entry, Scatter
from xl_uncert.importing.evidence import says
from xl_uncert.importing.figures import heading_of, is_of_the_reference, read_coverage, read_figures
from xl_uncert.importing.layouts.instrument_columns import (
    INSTRUMENT_WORDS,
    LABELS,
    ONE_SIDED,
    READINGS,
    REFERENCE_US,
    REFERENCES,
    are_close,
    coverage_columns,
    find_extras,
    match_readings,
)
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.matching import Match
from xl_uncert.importing.mixtures import mixture, refuse_mixture
from xl_uncert.importing.tables.table import Table

MOST_READINGS = 20


def _read(table: Table) -> Data:
    match = match_readings(table, [found for (found,) in find_extras(table).values()])
    # A file that runs across has become another table.
    table = match.table
    extras = {
        column: found for column, found in find_extras(table).items() if found[0] not in match.taken
    }
    labelled = {column: found for column, found in extras.items() if column == LABELS}
    # The readings come first, so that the certificate is in the instrument's own unit.
    values = {column: match.columns[column] for column in (READINGS, REFERENCES)}
    cells = read_cells(replace(match, columns=values | labelled))
    for column, (found,) in extras.items():
        if column != LABELS:
            read_figures(found, cells.values[match.columns[REFERENCES][0]], table, cells)
    match = replace(match, columns=match.columns | extras)
    refuse_mixture(match.table, match.taken, of_one_material=False)
    _refuse_several_instruments(match)
    _take_coverage(match, cells)
    match = replace(match, warnings=[*match.warnings, *_doubts(match, cells)])
    data = as_data(match, cells, _scatter)
    data = _with_readings_side_by_side(data) if len(match.columns[READINGS]) == 1 else data
    if f"{READINGS.name}_{MOST_READINGS + 1}" in data.columns:
        raise DataError(f"a point has more than {MOST_READINGS} readings, which the form takes.")
    return data


def _take_coverage(match: Match, cells: Cells) -> None:
    """The form has one k for the reference, so with several it gets standard uncertainties."""
    for found in match.columns.get(REFERENCE_US, ()):
        heading = heading_of(found)
        is_standard = heading.role is Role.STANDARD
        holders = [] if is_standard else coverage_columns(found, match)
        factors = read_coverage(found, holders, match.table, cells)
        given = {k for k in factors if k}
        if len(given) > 1:
            cells.values[found] = [
                figure / k if isinstance(figure, float) and k else None
                for figure, k in zip(cells.values[found], factors, strict=True)
            ]
            cells.fields["Reference_k"] = 1.0
            cells.notes.append(f"Divided {found} by each k in {holders[0]}, so Reference_k is 1.")
            continue
        k = 1.0 if is_standard else given.pop() if given else heading.k or 2.0
        cells.fields["Reference_k"] = k
        cells.notes.append(f"Took k = {k:g} for {found}; --set Reference_k=... gives another.")


def _doubts(match: Match, cells: Cells) -> list[str]:
    """Sentences for the verdict. What is no more than a hint goes into the notes."""
    table, (reference,) = match.table, match.columns[REFERENCES]
    doubts = []
    for each in table.offered:
        role = heading_of(each).role
        if each in match.taken or not each.is_numeric:
            continue
        if role is Role.LIMIT or says(ONE_SIDED, each):
            cells.notes.append(
                f"A tolerance is read from one column of ± figures, not from {each}."
            )
        elif role in UNCERTAINTIES and is_of_the_reference(each):
            cells.notes.append(f"To have {each} read, head it U ref (k=2), or u ref.")
    for each in match.columns[READINGS]:
        if not are_close([*zip(cells.values[each], cells.values[reference], strict=True)]):
            doubt = f"The readings in {each} are far from the reference values in {reference}."
            if not table.chosen:
                raise DataError(
                    f"{doubt[0].lower()}{doubt[1:]} This template takes both in one unit; for a "
                    "signal against a reference, use calibration-curve. --columns takes them as "
                    "they are."
                )
            doubts.append(doubt)
    return doubts


def _refuse_several_instruments(match: Match) -> None:
    table = match.table
    for each in [] if table.options.pool else table.offered:
        if (
            each not in match.taken
            and INSTRUMENT_WORDS.names(each.name)
            and len(set(each.filled)) > 1
        ):
            raise mixture(each, table)


def _points(columns: Mapping[str, Sequence[Entry]]) -> list[tuple[Entry, ...]]:
    """For each row, all that it has but its readings."""
    kept = [values for name, values in columns.items() if not name.startswith(READINGS.name)]
    return [*zip(*kept, strict=True)]


def _scatter(columns: Mapping[str, Sequence[Any]]) -> Scatter:
    readings = [values for name, values in columns.items() if name.startswith(READINGS.name)]
    firsts = [next(each for each in row if each is not None) for row in zip(*readings, strict=True)]
    return Scatter(firsts, groups=_points(columns))


def _with_readings_side_by_side(data: Data) -> Data:
    """Rows that agree in all but their reading are one point."""
    readings: dict[tuple[Entry, ...], list[Entry]] = {}
    single = data.columns[f"{READINGS.name}_1"]
    for point, reading in zip(_points(data.columns), single, strict=True):
        readings.setdefault(point, []).append(reading)
    if len(readings) == len(single):
        return data
    names = [name for name in data.columns if not name.startswith(READINGS.name)]
    columns = {name: [point[at] for point in readings] for at, name in enumerate(names)}
    for at in range(max(map(len, readings.values()))):
        columns[f"{READINGS.name}_{at + 1}"] = [[*each[at:], None][0] for each in readings.values()]
    note = (
        f"Rows with the same reference are repeated readings, which gives {len(readings)} points."
    )
    return replace(data, columns=columns, notes=[data.notes[0], note, *data.notes[1:]])


INSTRUMENT = Layout(
    "reference, one or more readings",
    _read,
    {
        "Points": "Count",
        "Statement": "Conformity",
        "Largest error": "Largest_error",
        "Largest U": "Largest_expanded",
        "Unit": "Unit",
    },
)
