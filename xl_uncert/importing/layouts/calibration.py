"""Standards and their responses, with any blanks and unknown samples."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from xl_uncert.importing.columns import as_data, read_cells
from xl_uncert.importing.data import Column, Data, DataError, Entry, Scatter
from xl_uncert.importing.files.rows import quoted
from xl_uncert.importing.files.sizes import check_entries
from xl_uncert.importing.layouts.layout import Layout
from xl_uncert.importing.matching import match_columns
from xl_uncert.importing.mixtures import refuse_mixture
from xl_uncert.importing.options import as_ranges
from xl_uncert.importing.samples import (
    calculated_rows,
    false_zeros,
    find_samples,
    is_blank,
    without_x,
)
from xl_uncert.importing.tables.table import Table

# A "Signal generator" is no signal, and a "Concentration found" no standard.
_AND_NO_MORE = r"\s*($|[(\[/,])"
_CONCENTRATION = (
    r"[ck]on[cz](\.|entra(tion|cion|cao|zione|tie|cja|ce)|entrasi)?|konsentra(sjon|si)"
    r"|концентрация|stezenie|pitoisuus|浓度|濃度"
)
_RESPONSE = (
    r"signaa?l|senal|segnale|sinal|response|reponse|respuesta|absorban(ce|cia|z|za|tie|s|cja|si)"
    r"|ex?k?tin[ck]tion|peak area|peakflache|оптическая плотность|吸光度"
)

X = Column(
    "X_values",
    "x",
    rf"^(x|applied|nominal|set ?point|sollwert|consigne)\b|^({_CONCENTRATION}){_AND_NO_MORE}",
    hints=rf"\b(ref(eren(ce|z))?|applied|nominal|{_CONCENTRATION})\b"
    rf"|^(gehalt|teneur|innhold|indhold|halt|wzorzec|dose){_AND_NO_MORE}",
    name_field="X_name",
    unit_field="X_unit",
    is_set=True,
)
Y = Column(
    "Y_values",
    "y",
    rf"^y\b|^({_RESPONSE}){_AND_NO_MORE}",
    hints=rf"\b({_RESPONSE}|read(ing)?|measured|messwert|istwert|indicat(ed|ion)|output|area)\b"
    r"|^(channel|kanal|canale?|counts)$"
    rf"|^(abs|flache|aire|pinta-ala|ekstinksjon|fluores[cz]en(ce|z|cia)){_AND_NO_MORE}",
    name_field="Y_name",
    unit_field="Y_unit",
    repeats="rows",
)
BLANKS = Column("Blanks", "blank", r"blan[ck]|blind|leerwert", optional=True, unit_field="Y_unit")
SAMPLE_COLUMNS = (
    Column("Sample_names", "name", kind="text", optional=True),
    *(Column(f"Readings_{n}", f"reading {n}", optional=True) for n in (1, 2, 3)),
)

_MOST_READINGS = 10


def _read(table: Table, has_samples: bool = False, has_blanks: bool = False) -> Data:
    match = match_columns([X, Y, BLANKS] if has_blanks else [X, Y], table)
    table, (x,), ys = match.table, match.columns[X], match.columns[Y]
    refuse_mixture(table, match.taken, of_one_material=False)
    zeros = false_zeros(x, ys[0], match.taken, table)
    others = find_samples(without_x(x, zeros), match.taken, table)
    match = replace(match, columns=match.columns | {X: [without_x(x, [*others])]})
    if zeros and (doubtful := sorted({*zeros} - {*find_samples(x, match.taken, table)})):
        check = f"Check that the x of 0 in {_lines(doubtful, table)} of the data file"
        match = replace(match, warnings=[*match.warnings, f"{check} marks an unknown sample."])
    if rows := calculated_rows(match.columns[X][0], [x, *match.taken], table):
        check = f"Check that {_lines(rows, table)} of the data file are standards"
        match = replace(match, warnings=[*match.warnings, f"{check}: their x looks calculated."])
    cells = read_cells(match)
    cells.used.append(x)

    def readings(row: int) -> list[float]:
        return [value for y in ys if isinstance(value := cells.values[y][row], float)]

    # Blanks are a list of their own, whose rows do not pair with the standards.
    blanks = [
        v for each in match.columns.get(BLANKS, ()) for v in cells.values[each] if v is not None
    ]
    standards = [row for row in range(len(table.rows)) if row not in others]
    blank_rows = [row for row in others if has_blanks and is_blank(row, table)]
    samples = {row: name for row, name in others.items() if readings(row) and row not in blank_rows}
    if blank_rows:
        blanks += [value for row in blank_rows for value in readings(row)]
        cells.notes.append(f"Took blanks from {_lines(blank_rows, table)}.")
    if BLANKS in match.columns:
        cells.notes.append(f"Took blanks from {match.columns[BLANKS][0]}.")
    if samples:
        fate = "Took unknown samples from" if has_samples else "Left out the unknown samples in"
        cells.notes.append(f"{fate} {_lines([*samples], table)}.")
    pairs = replace(match, columns={column: match.columns[column] for column in (X, Y)})
    data = as_data(pairs, cells, _scatter, standards)
    more = _sample_columns(samples, [*map(readings, samples)]) if has_samples and samples else {}
    return replace(
        data, columns={**data.columns, **more, **({BLANKS.name: blanks} if has_blanks else {})}
    )


def _scatter(columns: Mapping[str, Sequence[Any]]) -> Scatter:
    return Scatter(columns[Y.name], x=columns[X.name])


def _lines(rows: Sequence[int], table: Table) -> str:
    word = table.rows[0].word + "s" * (len(rows) > 1)
    return f"{word} {as_ranges(table.rows[row].number for row in rows)}"


def _sample_columns(
    names: dict[int, str], readings: list[list[float]]
) -> dict[str, Sequence[Entry]]:
    by_name: dict[str, list[float]] = {}
    for name, found in zip(names.values(), readings, strict=True):
        by_name.setdefault(name, []).extend(found)
    check_entries(len(by_name))
    name, most = max(((name, len(found)) for name, found in by_name.items()), key=lambda p: p[1])
    if most > _MOST_READINGS:
        raise DataError(
            f"the sample {quoted(name)} has {most} readings, and the form takes {_MOST_READINGS}. "
            "If these are different samples, give each its own name."
        )
    columns: dict[str, Sequence[Entry]] = {"Sample_names": [*by_name]}
    for at in range(most):
        columns[f"Readings_{at + 1}"] = [[*found[at:], None][0] for found in by_name.values()]
    return columns


_LINE = {
    "Slope": "Slope",
    "Intercept": "Intercept",
    "Residual standard deviation": "S_residual",
    "Unit of x": "X_unit",
    "Unit of y": "Y_unit",
}
LINE = Layout("x, y", _read, _LINE)
CURVE = Layout("x, y", partial(_read, has_samples=True), {**_LINE, "Linear": "Linear"})
LINE_AND_BLANKS = Layout(
    "x, y, [blanks]",
    partial(_read, has_blanks=True),
    {
        "Detection limit": "Detection_limit",
        "Quantification limit": "Quantification_limit",
        "Unit": "X_unit",
    },
)
