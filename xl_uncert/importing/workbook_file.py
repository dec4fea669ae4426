"""The cells of an .xlsx data file."""

import io
import warnings
from datetime import date, datetime, time, timedelta

import openpyxl

from xl_uncert.formulas.syntax.addresses import Cell as Address
from xl_uncert.importing.data import DataError
from xl_uncert.importing.rows import Rows, tidy_row
from xl_uncert.importing.vocabulary import Cell, is_number
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.errors import FileError
from xl_uncert.xlsx.package import Package, unescape


def is_workbook(content: bytes) -> bool:
    """Also for the kinds that are then refused by name, such as .xls and .ods."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(content: bytes, wanted: str | None) -> Rows:
    # recalc's reader refuses damaged and oversized files; openpyxl's tells dates from numbers.
    try:
        book = Book(Package(content))
    except FileError as fault:
        raise DataError(str(fault)) from None
    sheets = _sheets(content)
    title = _choose(sheets, wanted)
    saved = book.sheets[title]
    if empty := [place for place in saved.formulas if place not in saved.values]:
        raise DataError(
            f"the formula in {Address(title, *empty[0])} has no saved value. Save the file from "
            "Excel or LibreOffice, or run xl-uncert recalc on it."
        )
    rows = sheets[title][1]
    if len(sheets) > 1:
        rows.notes.append(f'Read the sheet "{title}".')
    if saved.hidden_rows:
        rows.notes.append("The sheet has hidden or filtered rows, and they were read too.")
    return rows


def _sheets(content: bytes) -> dict[str, tuple[bool, Rows]]:
    """For each sheet, whether it is visible, and its rows."""
    sheets = {}
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                rows = [
                    tidy_row("row", number, [_cell(value) for value in values])
                    for number, values in enumerate(sheet.iter_rows(values_only=True), 1)
                ]
                filled = Rows([row for row in rows if row.cells])
                sheets[sheet.title] = (sheet.sheet_state == "visible", filled)
    except Exception as fault:  # openpyxl has no error class of its own for a file it cannot read.
        raise DataError(f"it cannot be read ({fault}). Save the data as CSV.") from None
    return sheets


def _choose(sheets: dict[str, tuple[bool, Rows]], wanted: str | None) -> str:
    if wanted is not None:
        for title in sheets:
            if title.casefold() == wanted.casefold():
                return title
        raise DataError(f'it has no sheet "{wanted}", only: {", ".join(sheets)}.')
    with_data = [
        title
        for title, (visible, found) in sheets.items()
        if visible and any(is_number(cell) for row in found.rows for cell in row.cells)
    ]
    if len(with_data) > 1:
        raise DataError(
            f"several sheets hold numbers: {', '.join(with_data)}. Pick one with --sheet."
        )
    if not with_data:
        raise DataError("no visible sheet holds numbers.")
    return with_data[0]


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, date | time | timedelta):
        return str(value)
    return "" if value is None else unescape(str(value))
