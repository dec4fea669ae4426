"""Results on references, and beside them any control results and duplicates."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from xl_uncert.functions.reading.vocabulary import Role
from xl_uncert.importing.columns import Cells, as_data, read_cells
from xl_uncert.importing.data import Column, Data, DataError, Entry, Scatter
from xl_uncert.importing.evidence import is_spread, says
from xl_uncert.importing.figures import heading_of
from xl_uncert.importing.files.rows import Percentage
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.matching import Match, match_columns
from xl_uncert.importing.mixtures import refuse_mixture
from xl_uncert.importing.offers import described
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.words import REFERENCE_VALUE

_STANDARD_U = r"^(?-i:u)(\b|c?ref)|^standard ?(uncertainty|(mess)?unsicherheit)"
_NO_STANDARD_U = r"expanded|erweitert|\bk ?= ?[2-9]|\brel|%|\b(lab|our|result|rw)\b"
_DUPLICATE = r"^(dup(licate)?|doppel\w*)\W*"

RESULTS = Column(
    "Results",
    "result",
    r"^((lab(oratory)?|our) )?(results?|found|measured|messwert|ergebnis"
    r"|resulta[at]+s?|resultado|risultato|wynik|tulos|результат)\b",
    hints=r"^recover(y|ies)\b",
    name_field="Quantity",
    unit_field="Unit",
)
REFERENCES = Column(
    "References",
    "reference value",
    rf"^({REFERENCE_VALUE.pattern}|certified|nominal|true|target|soll)"
    r"( ?(value|wert))?\s*($|[(\[])",
    optional=True,
    unit_field="Unit",
)
UNCERTAINTIES = Column(
    "U_references",
    "standard uncertainty",
    _STANDARD_U,
    optional=True,
    unlike=_NO_STANDARD_U,
    unit_field="Unit",
)
NAMES = Column(
    "Reference_names", "name", r"^(name|round|runde|material|crm|sample)\b", "text", optional=True
)
CONTROLS = Column(
    "Controls", "control", r"^(controls?|qc|kontroll?e?)\b", optional=True, unit_field="Unit"
)
FIRST, SECOND = (
    Column(
        f"Duplicates_{n}",
        f"duplicate {n}",
        f"{_DUPLICATE}({n}|{letter}\\b)",
        optional=True,
        unit_field="Unit",
    )
    for n, letter in ((1, "a"), (2, "b"))
)
_ON_REFERENCES = (RESULTS, REFERENCES, UNCERTAINTIES, NAMES)


def _read(table: Table) -> Data:
    match = _match(table)
    _refuse_relative_uncertainties(match)
    table, cells = match.table, _read_cells(match)
    refuse_mixture(table, match.taken, of_one_material=False)
    own = {column: found for column, found in match.columns.items() if column in _ON_REFERENCES}
    data = as_data(replace(match, columns=own), cells, _biases)
    columns, notes = dict(data.columns), [*data.notes]
    # These are lists of their own, which may be longer or shorter than that of the results.
    for group in ((CONTROLS,), (FIRST, SECOND)):
        if beside := {each: match.columns[each] for each in group if each in match.columns}:
            lines = zip(*(cells.values[found[0]] for found in beside.values()), strict=True)
            rows = [line for line in lines if any(cell is not None for cell in line)]
            columns |= {each.name: [row[at] for row in rows] for at, each in enumerate(beside)}
            notes.insert(1, f"Took {len(rows)} more rows: {described(beside)}.")
    fields: dict[str, Entry] = dict(data.fields)
    if len({*columns.get(REFERENCES.name, ())} - {None}) > 1:
        fields["Bias_method"] = "rms"
    return replace(data, columns=columns, fields=fields, notes=notes)


def _match(table: Table) -> Match:
    """Elsewhere a column of uncertainties is left out, so it is looked for apart."""
    match = match_columns((*_ON_REFERENCES, CONTROLS, FIRST, SECOND), table)
    found = [
        each
        for each in match.table.offered
        if is_spread(each) and says(_STANDARD_U, each) and not says(_NO_STANDARD_U, each)
    ]
    if table.chosen or UNCERTAINTIES in match.columns or len(found) != 1:
        return match
    return replace(match, columns={**match.columns, UNCERTAINTIES: found})


def _read_cells(match: Match) -> Cells:
    """The form takes standard uncertainties, so one whose heading gives a k is divided by that."""
    if UNCERTAINTIES not in match.columns:
        return read_cells(match)
    (found,) = match.columns[UNCERTAINTIES]
    heading = heading_of(found)
    k = heading.k or 1.0
    is_wider = heading.role in (Role.EXPANDED, Role.LIMIT) and not heading.k
    if is_wider or (heading.role is Role.STANDARD and k != 1):
        raise DataError(
            f"{found} is in the place of the standard uncertainty, but its heading says something "
            "else. Head it u if it is one, or with its coverage factor, such as U (k=2)."
        )
    # The brackets of `U (k=2)` and `u(Cref)` hold no unit.
    is_remark = heading.k or says(r"^u ?\(c? ?ref\)$", found)
    bare = replace(found, unit=heading.unit if heading.k else "") if is_remark else found
    cells = read_cells(replace(match, columns={**match.columns, UNCERTAINTIES: [bare]}))
    cells.values[found] = [u / k if isinstance(u, float) else u for u in cells.values[bare]]
    cells.used = [*cells.used, found]
    if k != 1:
        cells.notes.append(f"Divided {found} by k = {k:g}, which gives the standard uncertainty.")
    return cells


def _refuse_relative_uncertainties(match: Match) -> None:
    """A cell shown as 2% holds 0.02, which the form would take to be in the results' unit."""
    for column in match.columns.get(UNCERTAINTIES, ()):
        heading, unit = heading_of(column), match.columns[RESULTS][0].unit
        is_share = heading.unit.startswith(("%", "‰")) and heading.unit != unit
        if heading.relative or is_share or says("% ?of", column):
            raise DataError(
                f"{column} is relative, but the form takes a standard uncertainty in the unit of "
                "the results. Give it in that unit, and name the unit in both headings."
            )
        if _holds_fractions(column) and not _holds_fractions(match.columns[RESULTS][0]):
            raise DataError(
                f"{column} is shown as percentages, but the form takes a standard uncertainty in "
                "the unit of the results. Give it in that unit."
            )


def _holds_fractions(column: FileColumn) -> bool:
    return column.unit != "%" and any(isinstance(cell, Percentage) for cell in column.cells)


def _biases(columns: Mapping[str, Sequence[Any]]) -> Scatter:
    results = columns[RESULTS.name]
    references = columns.get(REFERENCES.name, ())
    if not references or not all(references):
        return Scatter(results)
    return Scatter([result / value for result, value in zip(results, references, strict=True)])


TOP_DOWN = Layout(
    "result, [reference value], [its u], [name], [control], [duplicate 1], [duplicate 2]",
    _read,
    {
        "Results": "Count",
        "u(Rw)": "U_within",
        "u(bias)": "U_bias",
        "U": "Expanded",
        "Unit": "Result_unit",
    },
)
