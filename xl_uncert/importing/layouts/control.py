"""Control results in the order of time, with any dates, remarks and given limits."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from xl_uncert.importing.columns import Cells, as_data, read_cells
from xl_uncert.importing.data import Column, Data, DataError, Scatter
from xl_uncert.importing.evidence import says
from xl_uncert.importing.figures import read_figures
from xl_uncert.importing.layouts import replicates
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.matching import Match, match_columns
from xl_uncert.importing.mixtures import mixture, refuse_mixture
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.vocabulary import is_date, is_number

# Replicates of one run are no points of their own: they scatter less than runs do.
RESULTS = replace(replicates.RESULTS, repeats="")
DATES = Column("Dates", "date", r"^(date|datum|dato|fecha)\b", kind="date", optional=True)
REMARKS = Column(
    "Result_remarks",
    "remark",
    r"^(remarks?|comments?|notes?|bemerkung(en)?|kommentar|commentaires?|observacion(es)?)$",
    kind="text",
    optional=True,
)

_CENTER = r"^(target|cent(er|re|ral)|cl|nominal|assigned|soll|ziel|cible)( ?(value|wert|line))?\b"
_SD = r"^(target )?(sd|s|sigma|σ)\s*($|[(\[])"


def _read(table: Table) -> Data:
    match = _with_true_dates(match_columns((RESULTS, DATES, REMARKS), table))
    refuse_mixture(match.table, match.taken, of_one_material=True)
    cells = read_cells(match)
    _take_given_limits(match, cells)
    rows = _in_order_of_time(match, cells)
    return as_data(match, cells, lambda columns: Scatter(columns[RESULTS.name]), rows)


def _with_true_dates(match: Match) -> Match:
    """The dates show the order, so they count also where --columns names the result alone."""
    table, columns = match.table, {**match.columns}
    dated = [each for each in table.offered if all(map(is_date, each.filled))]
    if len(table.chosen) == 1 and dated:
        columns[DATES] = dated[:1]
    # Times of day look like dates, but give none.
    if DATES in columns and all(":" in text[:3] for text in columns[DATES][0].texts if text):
        del columns[DATES]
    return replace(match, columns=columns)


def _take_given_limits(match: Match, cells: Cells) -> None:
    """A column that repeats a target, and beside it one that repeats an s."""
    table = match.table

    def only(pattern: str) -> FileColumn | None:
        found = [
            each
            for each in table.offered
            if each not in match.taken and says(pattern, each) and all(map(is_number, each.filled))
        ]
        return found[0] if len(found) == 1 else None

    center, sd = only(_CENTER), only(_SD)
    if center and len(set(center.values)) > 1 and not table.options.pool:
        raise mixture(center, table)
    for field, label, column in (
        ("Given_center", "the central line", center),
        ("Given_sd", "s", sd),
    ):
        if not column or len(set(column.values)) > 1:
            return
        results = cells.values[match.columns[RESULTS][0]]
        base = [cells.fields.get("Given_center")] * len(results) if column is sd else None
        numbers = read_figures(column, base, table, cells)
        cells.fields[field] = next(number for number in numbers if number is not None)
        cells.notes.append(f"Took {label} from {column}, unless --set gives another.")


def _in_order_of_time(match: Match, cells: Cells) -> Sequence[int]:
    """Any other order may be a slip in a date, or two series, so it is not sorted in silence."""
    table = match.table
    rows = range(len(table.rows))
    if DATES not in match.columns:
        return rows
    (column,) = match.columns[DATES]
    dated = [(row, day) for row, day in enumerate(cells.values[column]) if isinstance(day, float)]
    steps = [*pairwise(dated)]
    back = [
        row for (_, before), (row, day) in steps if day < before and not _is_day_of(day, before)
    ]
    if not back:
        return rows
    if all(day <= before for (_, before), (_, day) in steps):
        cells.notes.append("The file has the latest result first, so its order was reversed.")
        return rows[::-1]
    raise DataError(
        f"{table.rows[back[0]].place}, {column}: the date is earlier than the one above it. Sort "
        "the file by date, or correct it; part several series with --by."
    )


def _is_day_of(day: float, moment: float) -> bool:
    return day == int(moment)


CONTROL = Layout(
    "result, [date], [remark]",
    _read,
    {
        "Results": "Count",
        "Signals": "Signals",
        "Central line": "Center",
        "s": "Chart_sd",
        "Unit": "Unit",
    },
)
