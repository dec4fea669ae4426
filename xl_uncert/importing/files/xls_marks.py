"""Errors, percentages and hidden rows in an .xls file, from its BIFF records."""

import struct
from collections.abc import Iterator

from pyopenvba.cfb import CFB

from xl_uncert.formulas.number_formats import shows_percent
from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.marks import Marks
from xl_uncert.importing.options import Options

_BEGIN, _END, _SHEET, _FORMAT, _STYLE, _ROW = 0x0809, 0x000A, 0x0085, 0x041E, 0x00E0, 0x0208
_FORMULA, _ERROR_OR_TRUTH, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS = 0x6, 0x205, 0x203, 0x27E, 0xBD
_HIDDEN = 0x20
_BUILT_IN_PERCENTAGES = (9, 10)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class XlsScanner:
    def __init__(self, content: bytes) -> None:
        self._content = content

    def check_size(self, title: str, options: Options) -> None:
        """The format itself limits a sheet."""

    def marks(self, title: str) -> Marks:
        try:
            file = CFB.from_bytes(self._content)
            streams = {name.casefold(): name for name in file.list_streams()}
            # Excel 95 calls its stream Book, and writes all text with one byte to a letter.
            is_old = "workbook" not in streams
            stream = file.get_stream(streams["book" if is_old else "workbook"])
            start, percent_styles = _overview(stream, title, is_old)
            return _marks(stream, start, percent_styles)
        except MemoryError:
            raise
        except Exception:  # pyopenvba has no one class for a file that it cannot read.
            raise DataError(
                "this .xls file is damaged. Open it in Excel or LibreOffice, and save it as .xlsx."
            ) from None


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the workbook's own part or of one sheet, without those of its charts."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth == 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _overview(stream: bytes, title: str, is_old: bool) -> tuple[int, set[int]]:
    """Where the sheet starts, and which cell styles show a percentage."""
    starts, formats, styles = {}, set(_BUILT_IN_PERCENTAGES), []
    for kind, data in _records(stream, 0):
        if kind == _SHEET:
            starts[_text(data[7:], is_old)] = struct.unpack_from("<I", data)[0]
        elif kind == _FORMAT and shows_percent(_text(data[3 if is_old else 4 :], is_old)):
            formats.add(struct.unpack_from("<H", data)[0])
        elif kind == _STYLE:
            styles.append(struct.unpack_from("<H", data, 2)[0])
    start = starts[title] if len(starts) > 1 else starts.popitem()[1]
    return start, {style for style, number in enumerate(styles) if number in formats}


def _text(data: bytes, is_old: bool) -> str:
    if is_old:
        return data.decode("cp1252", "replace")
    return data[1:].decode("utf-16-le" if data[0] & 1 else "latin-1", "replace")


def _marks(stream: bytes, start: int, percent_styles: set[int]) -> Marks:
    marks = Marks()
    for kind, data in _records(stream, start):
        if kind == _ROW:
            marks.has_hidden_rows |= bool(data[12] & _HIDDEN)
        elif kind in (_FORMULA, _ERROR_OR_TRUTH, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS):
            row, column = (each + 1 for each in struct.unpack_from("<HH", data))
            if kind == _FORMULA and data[12:14] == b"\xff\xff" and data[6] == 2:
                marks.texts[row, column] = _ERRORS.get(data[8], "#VALUE!")
            elif kind == _ERROR_OR_TRUTH and data[7]:
                marks.texts[row, column] = _ERRORS.get(data[6], "#VALUE!")
            # A run of short numbers has six bytes for each, the first two being its style.
            offsets = range(4, len(data) - 2, 6) if kind == _SHORT_NUMBERS else [4]
            for step, offset in enumerate(offsets):
                if struct.unpack_from("<H", data, offset)[0] in percent_styles:
                    marks.percentages.append((row, column + step))
    return marks
