"""From the bytes of a text file to its text."""

import codecs
import contextlib
import locale
import re
import unicodedata

from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.rows import tidy_row
from xl_uncert.importing.options import AmbiguousDataError, Choice, Options

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BYTES_TRIED = 100_000
_WESTERN = "cp1252"
# Western words have no run of accented letters; Cyrillic, Greek and Chinese ones are such runs.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}")
_OTHERS = ("cp1250", "cp1251", "cp1253", "cp850", "cp932", "gbk", "cp949", "cp1252")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_LINE_END = re.compile(r"\r*\n|[\r\x0b\x0c\x85\u2028]")


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, with `\\n` for every line end, and a note if its code page had to be assumed."""
    encoding, notes = encoding or _evident_encoding(content), []
    if not encoding:
        encoding = _code_page()
        notes.append(f"Read as code page {encoding}. If letters look wrong, give --encoding.")
    try:
        text = content.decode(encoding)
        if notes and encoding == _WESTERN and (run := _NOT_WESTERN.search(content)):
            raise UnicodeDecodeError(encoding, content, run.start(), run.end(), "another script")
    except LookupError:
        raise DataError(f"there is no encoding {encoding}. Try one such as cp1250.") from None
    except UnicodeError as fault:
        line = content.count(b"\n", 0, getattr(fault, "start", 0)) + 1
        raise AmbiguousDataError(
            f"line {line} is not text in the encoding {encoding}. Name the right one with "
            "--encoding, or save the file as CSV UTF-8.",
            _other_encodings(content, line),
        ) from None
    # Old instruments end a file with Ctrl-Z, or pad it with zeros.
    text = _LINE_END.sub("\n", text.lstrip("\ufeff").rstrip("\x00\x1a\r\n"))
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise DataError(f"line {line} is not text. Save the data as CSV or .xlsx.")
    return unicodedata.normalize("NFC", text), notes


def _other_encodings(content: bytes, line: int) -> list[Choice]:
    """Each shows how the line would read, so that the user can tell which is right."""
    choices = []
    for encoding in _OTHERS:
        with contextlib.suppress(UnicodeError):
            shown = tidy_row("line", line, [content.split(b"\n")[line - 1].decode(encoding)])
            choices.append(Choice(f"read it as {shown.start}", Options(encoding=encoding)))
    return choices


def _evident_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16, every other byte of a digit is zero.
    sample = content[:_BYTES_TRIED].rstrip(b"\x00")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    # UTF-8 with a stray byte is still UTF-8, and that byte is then refused by its line.
    text = content.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return "utf-8" if 2 * text.count("\ufffd") <= beyond_ascii else ""


def _code_page() -> str:
    """On Windows, that of this PC, in which its Excel saves CSV."""
    own = locale.getencoding().lower()
    return own if own.startswith("cp") and own != "cp65001" else _WESTERN
