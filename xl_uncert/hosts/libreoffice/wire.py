"""Values as the bytes of UNO's data streams. basic/wire.bas is the other end."""

import struct
from collections.abc import Iterator
from enum import IntEnum
from typing import Any, BinaryIO, NamedTuple

from xl_uncert.formulas import values
from xl_uncert.formulas.values import ErrorValue, Rows, Value

# In place of a function's name: a request for a formula without Excel's prefixes.
REPAIR = ":repair"
# And the start of an action of the menu, and the answer to one of its steps.
BEGIN, ANSWER = ":begin", ":answer"
# What starts each of our messages: the length of the rest, and the result if that is one number.
HEAD = struct.Struct(">id")


class Tag(IntEnum):
    """The two bytes before each value. Basic ends a list or a grid with END; we count our lists.

    Each write costs Basic time, so its numbers have no tag: none of them starts like the first
    seven of these, which would make it a signalling NaN.
    """

    END = -15
    TEXT = -14
    LIST = -13
    GRID = -12
    ERROR = -11
    BLANKS = -10
    SHOWN = -9
    NUMBER = 1
    LOGICAL = 2


class HungUpError(BaseException):
    """Calc has gone. It is no Exception, so that it is never taken for a function's fault."""


class Grid(NamedTuple):
    """`address` is in Calc's notation, and empty for an array. `cells` may stop short."""

    address: str
    height: int
    width: int
    cells: list[Value]

    def rows(self) -> Rows:
        cells = self.cells + [None] * (-len(self.cells) % self.width)
        return [cells[start : start + self.width] for start in range(0, len(cells), self.width)]


_CODES = {
    values.NUM: 503,
    values.VALUE: 519,
    values.NULL: 521,
    values.REF: 524,
    values.NAME: 525,
    values.DIV0: 532,
    values.NA: 32767,
}
# Calc's other errors, such as Err:502, count as #VALUE!.
_ERRORS = {number: code for code, number in _CODES.items()} | {523: values.NUM}
_NAN = 0x7FF8 << 48
_LONG_TEXT = 0xFFFF
_FROM_BASIC = range(Tag.END, Tag.SHOWN + 1)
_DOUBLE, _SHORT = struct.Struct(">d"), struct.Struct(">h")


def encode(message: list[Any]) -> bytes:
    if message[0] == "value" and type(message[1]) is float:
        return HEAD.pack(0, message[1])
    body = b"".join(_pieces(message))
    return HEAD.pack(len(body), 0.0) + body


def _pieces(value: Any) -> Iterator[bytes]:
    if isinstance(value, list):
        yield struct.pack(">hi", Tag.LIST, len(value))
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, bool):
        yield struct.pack(">h?", Tag.LOGICAL, value)
    elif isinstance(value, ErrorValue):
        yield struct.pack(">hQ", Tag.NUMBER, _NAN | _CODES.get(value.code, _CODES[values.VALUE]))
    elif isinstance(value, str | None):
        yield _SHORT.pack(Tag.TEXT) + encode_text(value or "")
    else:
        yield struct.pack(">hd", Tag.NUMBER, value)


def encode_text(text: str) -> bytes:
    """UNO's form is UTF-8 of each UTF-16 unit by itself, after the length."""
    if not text.isascii():
        units = text.encode("utf-16-be", "surrogatepass")
        text = "".join(chr(unit) for (unit,) in struct.iter_unpack(">H", units))
    data = text.encode("utf-8", "surrogatepass").replace(b"\0", b"\xc0\x80")
    if len(data) < _LONG_TEXT:
        return struct.pack(">H", len(data)) + data
    return struct.pack(">Hi", _LONG_TEXT, len(data)) + data


def _error(number: int) -> ErrorValue:
    return ErrorValue(_ERRORS.get(number, values.VALUE))


def _number(data: bytes) -> float | ErrorValue:
    number: float = _DOUBLE.unpack(data)[0]
    return number if number == number else _error(int.from_bytes(data[6:]))


class Decoder:
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream

    def message(self) -> list[Any]:
        if _SHORT.unpack(self._take(2))[0] != Tag.LIST:
            raise HungUpError
        return self._items()

    def _items(self) -> list[Any]:
        items: list[Any] = []
        while True:
            start = self._take(2)
            (tag,) = _SHORT.unpack(start)
            if tag not in _FROM_BASIC:
                items.append(_number(start + self._take(6)))
            elif tag == Tag.END:
                return items
            elif tag == Tag.BLANKS:
                items += [None] * self._long()
            else:
                items.append(self._item(tag))

    def _item(self, tag: int) -> Any:
        match tag:
            case Tag.TEXT:
                return self._text()
            case Tag.LIST:
                return self._items()
            case Tag.GRID:
                height, width, address = self._text().split(" ", 2)
                return Grid(address, int(height), int(width), self._items())
            case Tag.ERROR:
                return _error(self._long())
        # A 0 or a 1 that shows as a word is a boolean, in whichever language.
        number, shown = _number(self._take(8)), self._text()
        return bool(number) if shown.isalpha() else number

    def _long(self) -> int:
        return int.from_bytes(self._take(4))

    def _text(self) -> str:
        length = int.from_bytes(self._take(2))
        data = self._take(self._long() if length == _LONG_TEXT else length)
        if data.isascii():
            return data.decode()
        units = data.replace(b"\xc0\x80", b"\0").decode("utf-8", "surrogatepass")
        return units.encode("utf-16-be", "surrogatepass").decode("utf-16-be", "replace")

    def _take(self, count: int) -> bytes:
        try:
            data = self._stream.read(count)
        except OSError:
            raise HungUpError from None
        if len(data) < count:
            raise HungUpError
        return data
