"""Opening a data file of any kind. Nothing heavy is imported here, so a refusal comes at once."""

import hashlib
import re
from pathlib import Path

from xl_uncert.importing.data import DataError, Source
from xl_uncert.importing.files.decoding import decode
from xl_uncert.importing.files.rows import Rows
from xl_uncert.importing.files.sizes import MOST_BYTES, check_lines, check_table
from xl_uncert.importing.files.text_file import split_text
from xl_uncert.importing.options import Options

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_LINE_WITH_DIGIT = re.compile(rb"[0-9][^\r\n]*")
_MARKUP = re.compile(r"(?i)\s*<(\?xml|!doctype|html|table)")


class DataFile:
    """A file that is read from disk once, and parsed once for each way of reading it."""

    def __init__(self, path: Path) -> None:
        try:
            with path.open("rb") as stream:
                self._content = stream.read(MOST_BYTES + 1)
        except OSError as fault:
            raise DataError(f"it cannot be read: {fault.strerror}.") from None
        if len(self._content) > MOST_BYTES:
            raise DataError(f"it is larger than the limit of {MOST_BYTES // 1_000_000} MB.")
        # A name in another code page would come with stand-ins that no workbook can hold.
        name = path.name.encode(errors="replace").decode()
        self.source = Source(name, hashlib.sha256(self._content).hexdigest())
        self._parsed: dict[tuple[str | None, ...], Rows] = {}

    def rows(self, options: Options) -> Rows:
        key = (options.sheet, options.decimal, options.encoding)
        if key not in self._parsed:
            self._parsed[key] = self._parse(options)
        check_table(self._parsed[key].rows, options)
        return self._parsed[key]

    def _parse(self, options: Options) -> Rows:
        if self._content.startswith(_WORKBOOK_STARTS):
            from xl_uncert.importing.files.workbook_file import read_workbook

            return read_workbook(self._content, options)
        check_lines((1 for _ in _LINE_WITH_DIGIT.finditer(self._content)), options)
        text, notes = decode(self._content, options.encoding)
        if _MARKUP.match(text):
            raise DataError("it is a web page or XML. Open it in Excel, and save it as .xlsx.")
        found = split_text(text, options.decimal)
        found.notes[:0] = notes
        return found
