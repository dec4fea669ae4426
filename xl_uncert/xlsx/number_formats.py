"""The number formats of a workbook's cells."""

from xl_uncert.formulas.number_formats import shows_percent
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Element
from xl_uncert.xlsx.sheet import Place, cells_of, rows_of

# Files leave out the codes of Excel's built-in formats. 67 and 68 are the Thai twins of 9 and 10.
_BUILT_IN_PERCENTAGES = {"9": "0%", "10": "0.00%", "67": "t0%", "68": "t0.00%"}


def percent_styles(styles: Element) -> dict[str, str]:
    """The formats in styles.xml that show a percentage, by the `s` attribute of their cells."""
    formats = dict(_BUILT_IN_PERCENTAGES)
    for element in styles.iterfind("{*}numFmts/{*}numFmt"):
        formats[element.get("numFmtId", "")] = element.get("formatCode", "")
    codes = (formats.get(xf.get("numFmtId", ""), "") for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number): code for number, code in enumerate(codes) if shows_percent(code)}


def percent_places(book: Book, sheet: str) -> list[Place]:
    """The cells of a sheet whose format shows a number as a percentage."""
    parts = book.parts_of_kind("styles").values()
    styles = {style for part in parts for style in percent_styles(book.package.parse(part))}
    if not styles or not book.sheets[sheet].part:
        return []
    return [
        (number, column)
        for number, row in rows_of(book.package.parse(book.sheets[sheet].part))
        for column, cell in cells_of(number, row)
        if cell.get("s", "0") in styles
    ]
