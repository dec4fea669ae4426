"""The cells of a data file in .xlsx, .xls or .ods."""

import contextlib
import io
import math
from collections.abc import Iterator
from datetime import datetime, time

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from xl_uncert.formulas.syntax.addresses import Cell as Address
from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.marks import Marks, Scanner
from xl_uncert.importing.files.ods_marks import OdsScanner
from xl_uncert.importing.files.rows import Percentage, Row, Rows, tidy_row
from xl_uncert.importing.files.sizes import check_lines
from xl_uncert.importing.files.xls_marks import XlsScanner
from xl_uncert.importing.files.xlsx_marks import XlsxScanner
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options
from xl_uncert.importing.vocabulary import Cell, is_number
from xl_uncert.xlsx.errors import FileError


def read_workbook(content: bytes, options: Options) -> Rows:
    with _readable():
        scanner = _scanner(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        title, sheet = _choose(book, scanner, options)
        check_lines((sheet.width for row in sheet.iter_rows() if any(row)), options)
        marks = scanner.marks(title)
        values = sheet.to_python(skip_empty_area=False) if sheet.height else []
    if marks.unsaved:
        raise DataError(
            f"the formula in {Address(title, *marks.unsaved[0])} has no saved value. Save the file "
            "from Excel or LibreOffice, or run xl-uncert recalc on it."
        )
    found = Rows(_rows([[*map(_cell, row)] for row in values], marks))
    if len(book.sheet_names) > 1:
        found.sheet = title
        found.notes.append(f'Read the sheet "{title}".')
    if marks.has_hidden_rows:
        found.notes.append("The sheet has hidden or filtered rows, and they were read too.")
    return found


@contextlib.contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except FileError as fault:
        raise DataError(str(fault)) from None
    except PasswordError:
        raise DataError("it is protected by a password. Save a copy without one.") from None
    except BaseException as fault:
        # Some damaged files make calamine panic, with an exception that cannot be imported.
        is_damage = isinstance(fault, CalamineError | ValueError | OverflowError | OSError)
        if not is_damage and type(fault).__name__ != "PanicException":
            raise
        raise DataError(
            f"it is damaged, or is no .xlsx, .xls or .ods file ({fault}). Open it in Excel or "
            "LibreOffice, and save it again."
        ) from None


def _scanner(content: bytes) -> Scanner:
    if not content.startswith(b"PK"):
        return XlsScanner(content)
    return OdsScanner(content) if OdsScanner.fits(content) else XlsxScanner(content)


def _choose(
    book: CalamineWorkbook, scanner: Scanner, options: Options
) -> tuple[str, CalamineSheet]:
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    titles = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    if options.sheet is not None:
        for each in sheets:
            if each.name.casefold() == options.sheet.casefold():
                scanner.check_size(each.name, options)
                return each.name, book.get_sheet_by_name(each.name)
        listed = ", ".join(each.name for each in sheets)
        raise _which(f'it has no sheet "{options.sheet}", only: {listed}.', titles)
    with_data: dict[str, CalamineSheet | DataError] = {}
    for title in titles:
        try:
            scanner.check_size(title, options)
        except DataError as too_large:
            with_data[title] = too_large
            continue
        if _holds_numbers(sheet := book.get_sheet_by_name(title)):
            with_data[title] = sheet
    if len(with_data) > 1:
        listed = ", ".join(with_data)
        raise _which(f"several sheets hold numbers: {listed}. Pick one with --sheet.", [*with_data])
    if not with_data:
        raise DataError("no visible sheet holds numbers.")
    title, only = with_data.popitem()
    if isinstance(only, DataError):
        raise only
    return title, only


def _which(question: str, titles: list[str]) -> AmbiguousDataError:
    choices = (Choice(f'read the sheet "{title}"', Options(sheet=title)) for title in titles)
    return AmbiguousDataError(question, choices)


def _holds_numbers(sheet: CalamineSheet) -> bool:
    rows = sheet.iter_rows() if sheet.height else ()
    return any(is_number(_cell(value)) for row in rows for value in row if value != "")


def _rows(cells: list[list[Cell]], marks: Marks) -> list[Row]:
    for (row, column), text in marks.texts.items():
        cells += [[] for _ in range(row - len(cells))]
        cells[row - 1] += [""] * (column - len(cells[row - 1]))
        cells[row - 1][column - 1] = text
    for row, column in marks.percentages:
        line = cells[row - 1] if row <= len(cells) else []
        if column <= len(line) and isinstance(number := line[column - 1], float):
            line[column - 1] = Percentage(number)
    rows = (tidy_row("row", number, row) for number, row in enumerate(cells, 1))
    return [row for row in rows if row.cells]


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value) if math.isfinite(value) else "#NUM!"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)
