"""A column of dates, as the numbers that Excel has for them."""

import re
from datetime import datetime

from xl_uncert.formulas.dates import date_serial
from xl_uncert.importing.files.rows import quoted
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options
from xl_uncert.importing.tables.file_column import FileColumn
from xl_uncert.importing.tables.table import Table

_DATE = re.compile(
    r"(\d{1,4})([-./])(\d{1,2}|[A-Za-z]{3})\2(\d{1,4})\.?"
    r"(?:[T ](\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?: ?([AaPp])[Mm])?)?"
)
# A date that has lost its format, from 1982 to 2064.
_SERIAL = re.compile(r"[345]\d{4}([.,]\d+)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# Excel reads the years 00 to 29 as 2000 to 2029, but no lab has data from 1930.
_FIRST_YEAR_OF_1900S = 70


def read_dates(column: FileColumn, table: Table) -> list[float | None]:
    """None for an empty cell. 01/02/2026 is read only where the column or --dates shows how."""
    orders = [table.options.dates] if table.options.dates else ["dmy", "mdy"]
    readings = [[_serial(text, order) for text in column.texts] for order in orders]
    failures = [
        [at for at, text in enumerate(column.texts) if text and serials[at] is None]
        for serials in readings
    ]
    possible = [serials for serials, failed in zip(readings, failures, strict=True) if not failed]
    if not possible:
        failed = min(failures, key=len)
        raise AmbiguousDataError(
            f"{table.rows[failed[0]].place}, {column}: {quoted(column.texts[failed[0]])} is not a "
            "date. Write it as 2026-03-31.",
            table.without([table.rows[at] for at in failed]),
        )
    if possible[0] != possible[-1]:
        at = [one == other for one, other in zip(*possible, strict=True)].index(False)
        raise AmbiguousDataError(
            f"{table.rows[at].place}, {column}: {quoted(column.texts[at])} may start with the day "
            "or with the month.",
            [
                Choice("take the day first", Options(dates="dmy")),
                Choice("take the month first", Options(dates="mdy")),
            ],
        )
    return possible[0]


def _serial(text: str, order: str) -> float | None:
    if _SERIAL.fullmatch(text):
        return float(text.replace(",", "."))
    if not (found := _DATE.fullmatch(text)):
        return None
    first, mark, middle, last, hour, minute, second, half = found.groups("")
    if len(first) == 4:
        year, month, day = first, middle, last
    # Nobody writes the month first with points, or before a month's name.
    elif order == "dmy" or mark == "." or middle.isalpha():
        day, month, year = first, middle, last
    else:
        month, day, year = first, middle, last
    hours = int(hour or 0) % 12 + 12 * (half in "Pp") if half else int(hour or 0)
    try:
        century = {4: 0, 2: 1900 if int(year) >= _FIRST_YEAR_OF_1900S else 2000}[len(year)]
        months = _MONTHS.index(month.lower()) + 1 if month.isalpha() else int(month)
        moment = datetime(
            century + int(year), months, int(day), hours, int(minute or 0), int(second or 0)
        )
        return date_serial(moment, False)
    except (KeyError, ValueError):
        return None
