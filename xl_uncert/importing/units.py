"""The numbers of a file's columns in one unit, which may stand in a heading, a cell or a column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from xl_uncert.core.errors import RefusalError
from xl_uncert.importing import words
from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.rows import Percentage, quoted
from xl_uncert.importing.options import AmbiguousDataError
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.selection import parting
from xl_uncert.importing.tables.table import Table
from xl_uncert.importing.vocabulary import is_unit, number_and_unit


@dataclass(frozen=True)
class InOneUnit:
    """`converted` has the other units that the file had."""

    numbers: dict[FileColumn, list[float | None]]
    unit: str
    converted: Sequence[str]


def unit_columns(
    quantities: Sequence[Sequence[FileColumn]], table: Table
) -> dict[FileColumn, FileColumn]:
    """For each column that is taken, the column with its units. Each quantity has its own unit."""
    taken = sorted((each for found in quantities for each in found), key=lambda each: each.number)
    holders = [each for each in table.columns if each not in taken and holds_units(each)]
    found: dict[FileColumn, FileColumn] = {}
    for holder in holders:
        before = [each for each in taken if each.number == holder.number - 1]
        bare = [each for each in quantities if not any(column.unit for column in each)]
        if len(holders) == 1 and len(quantities) == 1:
            found |= dict.fromkeys(taken, holder)
        elif len(holders) == 1 and len(bare) == 1:
            found |= dict.fromkeys(bare[0], holder)
        elif before and (len(holders) > 1 or before[0] is not taken[-1]):
            found[before[0]] = holder
        elif len(set(holder.filled)) > 1:
            row = table.rows[[each in ("", holder.filled[0]) for each in holder.cells].index(False)]
            raise AmbiguousDataError(
                f"{row.place}, {holder}: the unit changes, and it is not clear which column it "
                "belongs to. Give all values in one unit.",
                parting(holder, table),
            )
    return found


def holds_units(column: FileColumn) -> bool:
    """Without a heading that says so, initials such as MS and symbols such as Mg are no units."""
    texts = {text for text in column.texts if text not in ("", "-")}
    if not texts or column.values:
        return False
    if words.UNIT.names(column.name):
        return any(map(is_unit, texts)) and not all(len(t) == 1 and t.isupper() for t in texts)
    are_names = all(
        (text.isupper() and text.isalnum()) or words.ANALYTE_NAME.is_all_of(text) for text in texts
    )
    return all(map(is_unit, texts)) and not are_names


def in_one_unit(
    columns: Sequence[FileColumn], holders: dict[FileColumn, FileColumn], table: Table, wanted: str
) -> InOneUnit:
    """Mixed units are converted to `wanted`, or without that to the unit of the first number."""
    numbers, units = {}, {}
    for column in columns:
        numbers[column], units[column] = _with_units(column, holders.get(column), table)
    named = [
        (unit, column, row)
        for column in columns
        for row, number, unit in zip(table.rows, numbers[column], units[column], strict=True)
        if number is not None and unit
    ]
    spellings = {_spelling(unit): unit for unit, _, _ in reversed(named)}
    if len(spellings) < 2:
        return InOneUnit(numbers, named[0][0] if named else "", ())
    # What else is in brackets is part of a name: `Result (Kim)` beside `Result (Ann)`.
    if not any(each in holders for each in columns) and sum(map(is_unit, spellings)) < 2:
        return InOneUnit(numbers, "", ())
    target = wanted or named[0][0]
    factors = {"": 1.0}
    for unit, column, row in named:
        if unit not in factors:
            if (factor := _factor(unit, target)) is None:
                raise AmbiguousDataError(
                    f"{row.place}, {column}: the data have different units, and {quoted(unit)} "
                    f"cannot be converted to {quoted(target)}. Give all values in one unit.",
                    parting(holders[column], table) if column in holders else (),
                )
            factors[unit] = factor
    for column in columns:
        numbers[column] = _converted(column, numbers[column], units[column], factors, table)
    return InOneUnit(numbers, target, [unit for unit, factor in factors.items() if factor != 1])


def _with_units(
    column: FileColumn, holder: FileColumn | None, table: Table
) -> tuple[list[float | None], list[str]]:
    parts = [number_and_unit(cell) for cell in column.cells]
    usual = [text.strip("-") or column.unit for text in holder.labels] if holder else []
    usual = usual or [column.unit] * len(parts)
    units = [own or other for (_, own), other in zip(parts, usual, strict=True)]
    # One cell with a unit among bare numbers is refused, as any other text is.
    if all(unit for (number, _), unit in zip(parts, units, strict=True) if number != ""):
        column = replace(column, cells=[number for number, _ in parts])
    cells = [
        cell.in_percent if isinstance(cell, Percentage) and unit == "%" else cell
        for cell, unit in zip(column.cells, units, strict=True)
    ]
    return table.numbers(replace(column, cells=cells)), units


def _converted(
    column: FileColumn,
    numbers: list[float | None],
    units: list[str],
    factors: dict[str, float],
    table: Table,
) -> list[float | None]:
    converted: list[float | None] = []
    for row, number, unit in zip(table.rows, numbers, units, strict=True):
        if number is not None and not unit:
            raise DataError(f"{row.place}, {column} has no unit, and the others differ in theirs.")
        if number is not None and factors[unit] != 1:
            # The product's last digits would be noise: 2.3 mV is 0.0023 V.
            number = float(f"{number * factors[unit]:.15g}")
        converted.append(number)
    return converted


def _spelling(unit: str) -> str:
    return unit.replace("l", "L").replace("μ", "µ")


def _factor(unit: str, target: str) -> float | None:
    """None also between scales of temperature, since a reading needs an offset and a step none."""
    from xl_uncert.core.uncertainty.units import conversion_factor

    if _spelling(unit) == _spelling(target):
        return 1.0
    if any(re.fullmatch(r"(°|º|deg) ?[CF]", each) for each in (unit, target)):
        return None
    try:
        return conversion_factor(unit, target)
    except RefusalError:
        return None
