"""What passes between VBA and Python, as pywin32 hands it over. XlUncertCalls.cls is the other end.

xlwings' converters are not used: they turn errors and empty text into blanks.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from xl_uncert.formulas import values
from xl_uncert.formulas.values import ErrorValue, Result, Rows, Value

_ERRORS = {
    2000: values.NULL,
    2007: values.DIV0,
    2015: values.VALUE,
    2023: values.REF,
    2029: values.NAME,
    2036: values.NUM,
    2042: values.NA,
    2043: "#GETTING_DATA",
    2045: values.SPILL,
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: values.CALC,
}
# Excel 2016 knows no others, and a VBA function cannot return them.
_RETURNABLE = {code: number for number, code in _ERRORS.items() if number <= 2042}

# An error arrives as the int 0x800A0000 + its number. A cell's number is always a float.
_ERROR_BASE = 0x800A0000 - 2**32
_ERROR_NUMBERS = range(2000, 2100)
_SKIPPED = 0x80020004 - 2**32

_PLAIN = frozenset((float, str, bool, type(None)))
_DAY_ZERO = datetime(1899, 12, 30)

# One longer text in an array turns the whole array into #VALUE!.
_LONGEST_TEXT_IN_TABLE = 255
_CUT = " … (ask for this item alone to read it all)"


def read_value(sent: Any) -> Value:
    if type(sent) is not int:
        return sent if type(sent) in _PLAIN else _as_number(sent)
    if sent == _SKIPPED:
        return None
    if (number := sent - _ERROR_BASE) in _ERROR_NUMBERS:
        return ErrorValue(_ERRORS.get(number, values.VALUE))
    return float(sent)


def _as_number(sent: datetime | Decimal) -> float:
    """A date or an amount of currency, as the number that a cell would hold."""
    if isinstance(sent, datetime):
        return (sent.replace(tzinfo=None) - _DAY_ZERO) / timedelta(days=1)
    return float(sent)


def as_grid(sent: Any) -> Sequence[Sequence[Any]]:
    """Excel gives one cell as a value, and an array of one row as a flat one."""
    if not isinstance(sent, tuple):
        return [[sent]]
    return sent if sent and isinstance(sent[0], tuple) else [sent]


def read_rows(sent: Any) -> Rows:
    return [list(map(read_value, row)) for row in as_grid(sent)]


def read_cells(sent: Any) -> Rows:
    """The cells of a range, without the empty rows at its end."""
    rows = read_rows(sent)
    while rows and rows[-1].count(None) == len(rows[-1]):
        rows.pop()
    return rows


def reply(result: Result) -> list[Any]:
    """Flat, since pywin32 guesses at the shape of nested lists and misreads a tuple."""
    if not isinstance(result, list):
        return [1, 1, _sent(result)]
    cells = [_sent(_shortened(value)) for row in result for value in row]
    return [len(result), len(result[0]), *cells] if cells else reply(ErrorValue(values.NA))


def _sent(value: Value) -> Any:
    if isinstance(value, ErrorValue):
        return _RETURNABLE.get(value.code, _RETURNABLE[values.VALUE])
    if value is None:
        return ""
    return value if isinstance(value, str | bool) else float(value)


def _shortened(value: Value) -> Value:
    if not isinstance(value, str):
        return value
    units = value.encode("utf-16-le", "surrogatepass")
    if len(units) <= 2 * _LONGEST_TEXT_IN_TABLE:
        return value
    return units[: 2 * (_LONGEST_TEXT_IN_TABLE - len(_CUT))].decode("utf-16-le", "ignore") + _CUT
