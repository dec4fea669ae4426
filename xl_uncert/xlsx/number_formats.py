"""The number formats of a workbook's cells."""

import re

from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.sheet import Place, cells_of, rows_of

# Files leave out the codes of Excel's built-in formats. 67 and 68 are the Thai twins of 9 and 10.
_BUILT_IN_PERCENTAGES = {"9": "0%", "10": "0.00%", "67": "t0%", "68": "t0.00%"}
# Quoted text, a colour or condition, and the character that is escaped, spaced for or repeated.
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')


def shows_percentage(code: str, number: float) -> bool:
    """Whether a format such as `0.0%;-0.0%;"-"` shows this number multiplied by 100."""
    sections = _LITERAL.sub("", code).split(";")
    return "%" in sections[1 if number < 0 and len(sections) > 1 else 0]


def percent_formats(book: Book, sheet: str) -> dict[Place, str]:
    """The format of each cell of a sheet whose format has a `%` in it."""
    codes = {}
    for part in book.parts_of_kind("styles").values():
        root = book.package.parse(part)
        formats = dict(_BUILT_IN_PERCENTAGES)
        for element in root.iterfind("{*}numFmts/{*}numFmt"):
            formats[element.get("numFmtId", "")] = element.get("formatCode", "")
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            if "%" in (code := formats.get(style.get("numFmtId", ""), "")):
                codes[str(number)] = code
    if not codes or not book.sheets[sheet].part:
        return {}
    return {
        (number, column): codes[style]
        for number, row in rows_of(book.package.parse(book.sheets[sheet].part))
        for column, cell in cells_of(number, row)
        if (style := cell.get("s", "0")) in codes
    }
