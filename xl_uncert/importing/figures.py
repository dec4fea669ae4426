"""Columns of ± figures beside a form's values, such as uncertainties and tolerances.

Their headings say what they are: `U (k=2)`, `u / µg`, `Tolerance (% of reading)`.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from xl_uncert.core.errors import RefusalError
from xl_uncert.core.uncertainty.units import conversion_factor
from xl_uncert.functions.reading.headings import Heading, read_heading
from xl_uncert.functions.reading.phrases import any_of, words_of
from xl_uncert.functions.reading.vocabulary import OF_THE_RANGE
from xl_uncert.importing.columns import Cells
from xl_uncert.importing.data import DataError, Entry
from xl_uncert.importing.files.rows import Percentage, quoted
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.units import holds_units

_LARGEST_K = 20
_SHARES = {"%": 1e-2, "‰": 1e-3, "ppm": 1e-6}
_SHARE_OF = re.compile(r"(%|‰|ppm) ?(of|rdg)\b")
_OF_THE_REFERENCE = re.compile(
    r"(?i)(\bof (the )?|\bde[srl]? (l')?)?(?:(?<![^\W\d_])|(?<=\b[uk]))"
    r"(ref(eren(ce|z|cia))?|r[ée]f[ée]rence|assigned|x?_?pt|master|normals?|[ée]talon|patr[oó]n)"
    r"( ?(value|wert|standard))?(?![^\W\d_])\.?"
)
_OF_THE_RESULT = re.compile(r"(?i)\(\s*(lab|result|value)\s*\)")
_SHORT_FORMS = {r"^u_?c\b": "u", r"^MU\b": "uncertainty", r"(?i)^tol\b\.?": "tolerance"}


def is_of_the_reference(column: FileColumn) -> bool:
    return bool(_OF_THE_REFERENCE.search(column.heading))


def heading_of(column: FileColumn) -> Heading:
    """What the heading says, apart from whose figure it is."""
    text = _OF_THE_RESULT.sub(" ", _OF_THE_REFERENCE.sub(" ", column.heading))
    text = re.sub(r"\(\s*\)", " ", text).strip(" _-")
    for short, usual in _SHORT_FORMS.items():
        text = re.sub(short, usual, text)
    return read_heading(text)


def read_figures(
    column: FileColumn, base: Sequence[Entry] | None, table: Table, cells: Cells
) -> list[float | None]:
    """The column in the form's unit, which `cells` has. A figure in % is a share of `base`.

    The column is entered into `cells`.
    """
    heading, unit = heading_of(column), str(cells.fields.get("Unit") or "")
    in_cells = "%" if any(isinstance(cell, Percentage) for cell in column.cells) else ""
    own = heading.unit or in_cells or _unit_beside(column, table, cells)
    numbers = table.numbers(replace(column, unit=own))
    is_ratio = own.startswith(tuple(_SHARES)) and own != unit
    is_share = heading.relative or _SHARE_OF.search(column.heading) or (own in _SHARES and is_ratio)
    if (is_share or is_ratio) and any_of(OF_THE_RANGE).within(words_of(column.heading)):
        raise DataError(
            f"{column} is a share of the range, and the file does not say how large that is. Give "
            "the column in the unit of the values, or delete it and enter the figure on the form."
        )
    if is_share and base is not None:
        if own not in _SHARES:
            said = f"it is in {quoted(own)}" if own else "its heading does not say % or ppm"
            raise DataError(
                f"{column} is relative, but {said}. Give it in the unit of the values, or in % "
                "or ppm of each value."
            )
        factors = [_SHARES[own] * abs(each) if isinstance(each, float) else None for each in base]
        cells.notes.append(f"Took {column} as a share of each value.")
    else:
        factors = [_factor(column, own, unit, cells)] * len(numbers)
    figures = [
        None if number is None or factor is None else float(f"{number * factor:.15g}")
        for number, factor in zip(numbers, factors, strict=True)
    ]
    cells.values[column] = figures
    cells.used = [*cells.used, column]
    return figures


def read_coverage(
    column: FileColumn, holders: Sequence[FileColumn], table: Table, cells: Cells
) -> list[float | None]:
    """Each row's k for the expanded uncertainties in `column`, which `cells` already has.

    `holders` are the columns of coverage factors that go with it. Without any, the list is empty.
    """
    if not holders:
        return []
    holder, figures = holders[0], cells.values[column]
    factors = table.numbers(holder)
    if rivals := [each for each in holders if table.numbers(each) != factors]:
        raise DataError(f"both {holder} and {rivals[0]} may be the k of {column}. Delete one.")
    stated, given = heading_of(column).k, {k for k in factors if k is not None}
    # One certificate's k need be written only once.
    if len(given) == 1 and (stated or len({*figures} - {None}) == 1):
        factors = [*given] * len(factors)
    for row, figure, k in zip(table.rows, figures, factors, strict=True):
        if figure is None:
            continue
        if k is None or not 1 <= k <= _LARGEST_K:
            raise DataError(
                f"{row.place}, {holder}: {column} needs a coverage factor from 1 to {_LARGEST_K}."
            )
        # A level such as 95% stands for k = 2 only where the file gives no k.
        if stated and k != stated and re.search(r"(?i)k\s*=", column.heading):
            raise DataError(f"{row.place}, {holder} has {k:g}, but {column} says k = {stated:g}.")
    cells.used = [*cells.used, *holders]
    return [None if figure is None else k for figure, k in zip(figures, factors, strict=True)]


def _unit_beside(column: FileColumn, table: Table, cells: Cells) -> str:
    """The unit in the next column, unless that one holds the units of the values."""
    for each in table.columns:
        if each.number == column.number + 1 and each not in cells.used and holds_units(each):
            if len(set(each.filled)) > 1:
                raise DataError(f"the unit of {column} changes. Give all of it in one unit.")
            cells.used = [*cells.used, each]
            return str(each.filled[0])
    return ""


def _factor(column: FileColumn, own: str, unit: str, cells: Cells) -> float:
    if not own and any(note.startswith("Converted") for note in cells.notes):
        raise DataError(f"{column} has no unit, and the values differ in theirs.")
    if own == unit == "%":
        cells.notes.append(f"Took {column} in the values' own unit, %, and not as a share of them.")
    if not own or own == unit:
        return 1.0
    try:
        factor = conversion_factor(own, unit) if unit else None
    except RefusalError:
        factor = None
    if factor is None:
        values = f"are in {quoted(unit)}" if unit else "have no unit"
        raise DataError(
            f"{column} is in {quoted(own)}, but the values {values}. Give both in one unit, and "
            "name it in both headings."
        )
    if factor != 1:
        cells.notes.append(f"Took {column} from {own} into {unit}.")
    return factor
