"""Replicate results, in one list or in groups."""

from dataclasses import replace
from functools import partial

from xl_uncert.importing.columns import as_data, read_cells
from xl_uncert.importing.data import Column, Data, Scatter
from xl_uncert.importing.evidence import says
from xl_uncert.importing.groups import take_groups
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.matching import Match, match_columns
from xl_uncert.importing.mixtures import refuse_mixture
from xl_uncert.importing.tables.file_column import are_comparable
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.vocabulary import is_number

RESULTS = Column(
    "Results",
    "result",
    r"^(results?|readings?|measured|measurements?|values?|messwerte?|ergebnis|resulta[at]+s?"
    r"|resultados?|risultat[oi]|valeurs?|valor(es?)?|wynik|tulos|wert|waarde|результат)\b",
    name_field="Quantity",
    unit_field="Unit",
    repeats="rows",
)
GROUP = Column("Groups", "group", kind="text")

_TRUE_VALUE = (
    r"^(nominal|reference|referenz|true|certified|expected|assigned|soll)"
    r" ?(value|wert)?\s*($|[(\[])"
)


def _read_replicates(table: Table) -> Data:
    match = match_columns([RESULTS], table)
    refuse_mixture(match.table, match.taken, of_one_material=True)
    data = as_data(match, read_cells(match), lambda columns: Scatter(columns[RESULTS.name]))
    warnings = [
        f"The form has one reference value, but {column} of the data file has several."
        for column in match.table.offered
        if column not in match.taken and says(_TRUE_VALUE, column) and len(set(column.values)) > 1
    ]
    return _with_reference(replace(data, warnings=data.warnings or warnings), match)


def _with_reference(data: Data, match: Match) -> Data:
    """With --by, each analyte can so have its own reference value."""
    found = [
        column
        for column in match.table.columns
        if column not in match.taken
        and says(_TRUE_VALUE, column)
        and all(map(is_number, column.filled))
        and len(set(column.values)) == 1
        and column.unit in ("", data.fields.get(RESULTS.unit_field))
        and are_comparable([column, *match.taken])
    ]
    if len(found) != 1 or any(note.startswith("Converted") for note in data.notes):
        return data
    value = next(number for number in match.table.numbers(found[0]) if number is not None)
    note = f"The reference value is that of {found[0]}, unless --set gives another."
    return replace(data, fields={**data.fields, "Reference": value}, notes=[*data.notes, note])


REPLICATES = Layout(
    "result",
    _read_replicates,
    {"Results": "Count", "Mean": "Mean", "Bias": "Bias", "u of the bias": "U_bias", "Unit": "Unit"},
)
GROUPED = Layout(
    "a column for each group; or group, result",
    partial(take_groups, GROUP, RESULTS),
    {
        "Results": "Count",
        "Mean": "Mean",
        "Repeatability": "Repeatability",
        "Reproducibility": "Reproducibility",
        "Unit": "Unit",
    },
)
