"""Recalculating the .xlsx that LibreOffice has made of an .ods or .xls file.

LibreOffice recalculates some cells as it converts, whatever it is told, and without the add-in.
So the saved values are read from the original, and put back into the copy first.
"""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from xl_uncert.formulas.dates import date_serial
from xl_uncert.formulas.syntax.addresses import Cell
from xl_uncert.formulas.values import NAME, ErrorValue, Value
from xl_uncert.recalc.calculation.comparison import agree, identical
from xl_uncert.recalc.calculation.grid import places_in
from xl_uncert.recalc.calculation.workbook import Calculated, calculate
from xl_uncert.recalc.options import Options
from xl_uncert.recalc.results import Change, Finding, FindingKind
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import OLE_SIGNATURE, Package
from xl_uncert.xlsx.patching import Patches
from xl_uncert.xlsx.sheet import Sheet

_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL)!)")
_DAY = timedelta(days=1)
_SECOND = timedelta(seconds=1) / _DAY


def calculate_converted(original: bytes, xlsx: bytes, options: Options) -> Calculated:
    """As `calculate`, with a note on the numbers that the conversion may have changed."""
    content, by_calc = _with_saved_values(original, xlsx)
    done = calculate(content, options.settings, options.get, options.freeze)
    as_saved = calculate(content) if options.settings else done
    # Where LibreOffice too finds another number, the saved one was only out of date.
    doubtful = [
        change
        for change in as_saved.changes
        if type(change.old) is float
        and (isinstance(change.new, ErrorValue) or agree(change.old, by_calc.get(change.cell)))
    ]
    changes = tuple(change for change in done.changes if not _may_be_same(change))
    return replace(done, findings=(*done.findings, *_note(doubtful)), changes=changes)


def _note(doubtful: Sequence[Change]) -> Iterator[Finding]:
    if doubtful:
        first, more = doubtful[0], len(doubtful) - 1
        others = f", and {more:,} more differ (--check lists them)" if more else ""
        yield Finding(
            FindingKind.NOTE,
            first.cell,
            f"The original has {first.old}, but the converted formula gives {first.new}{others}. "
            "The conversion may be the cause, so recalculate it in the program that saved it.",
        )


def _may_be_same(change: Change) -> bool:
    """The reader of the original gives an error value as empty text."""
    return all(
        value in ("", None) or isinstance(value, ErrorValue) for value in (change.old, change.new)
    )


def _with_saved_values(original: bytes, xlsx: bytes) -> tuple[bytes, dict[str, Value]]:
    """The copy with the original's values, and what LibreOffice gave for each formula."""
    book = Book(Package(xlsx))
    patches, by_calc = Patches(book), {}
    is_xls = original.startswith(OLE_SIGNATURE)
    for sheet, rows in zip(book.sheets.values(), _saved_rows(original, book), strict=True):
        calculated = _calculated_places(sheet)
        for place in calculated | sheet.values.keys():
            row, column = place[0] - 1, place[1] - 1
            read = rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
            converted = sheet.values.get(place)
            # In an .xls, LibreOffice saves a formula's text or error value as 0.
            if is_xls and read == 0 and isinstance(converted, str | ErrorValue):
                continue
            saved = _value(read, converted, book.date1904)
            if place in calculated:
                by_calc[str(Cell(sheet.name, *place))] = converted
            # A typed number is the same, but LibreOffice has cut it to 15 digits.
            if not identical(saved, converted) and (place in calculated or agree(saved, converted)):
                patches.to_change(sheet.name).set_result(place, saved)
    patches.write()
    return book.package.content(), by_calc


def _calculated_places(sheet: Sheet) -> set[tuple[int, int]]:
    extents = [formula.extent for formula in sheet.formulas.values() if formula.extent]
    return set(sheet.formulas) | {place for extent in extents for place in places_in(extent)}


def _saved_rows(original: bytes, book: Book) -> list[list[list[Any]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        source = CalamineWorkbook.from_filelike(io.BytesIO(original))
        # LibreOffice shortens a name that is too long for Excel.
        names = [
            name if name in source.sheet_names else source.sheet_names[number]
            for number, name in enumerate(book.sheets)
        ]
        return [source.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names]
    except (CalamineError, IndexError):
        raise FileError("Its saved values cannot be read. Open it and save it as .xlsx.") from None


def _value(read: Any, converted: Value, date1904: bool) -> Value:
    """What the original holds. LibreOffice's value fills in what the reader leaves out."""
    if isinstance(read, str):
        if not read and isinstance(converted, ErrorValue) and converted.code != NAME:
            return converted
        return ErrorValue(read) if _ERROR.fullmatch(read) else read
    if isinstance(read, bool | int | float):
        # Calc's booleans are numbers with a format.
        is_boolean = isinstance(read, bool) or (isinstance(converted, bool) and read in (0, 1))
        return bool(read) if is_boolean and type(converted) is not float else float(read)
    serial = _serial(read, date1904)
    return converted if type(converted) is float and abs(serial - converted) < _SECOND else serial


def _serial(moment: date | time | timedelta, date1904: bool) -> float:
    if isinstance(moment, time):
        moment = datetime.combine(date.min, moment) - datetime.min
    if isinstance(moment, timedelta):
        return moment / _DAY
    full = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    return date_serial(full, date1904)
