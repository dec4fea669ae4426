"""The copy of its values that a chart carries, from which previews and viewers draw it."""

from collections.abc import Iterator

from lxml import etree

from xl_uncert.formulas.syntax.addresses import parse_area
from xl_uncert.formulas.values import Value
from xl_uncert.xlsx.book import Book
from xl_uncert.xlsx.package import Element, Package, escape, namespace_of


def with_chart_values(content: bytes) -> bytes:
    """Takes a calculated workbook whose charts `charts.py` has made."""
    book = Book(Package(content))
    for part in _chart_parts(book):
        root = book.package.parse(part)
        for source in root.iter("{*}numRef", "{*}strRef"):
            _fill(source, _values(book, source.findtext("{*}f", "")))
        book.package.replace(part, root)
    return book.package.content()


def _chart_parts(book: Book) -> Iterator[str]:
    for sheet in book.sheets.values():
        for owned in book.package.relations(sheet.part).values():
            if owned.kind == "drawing":
                yield from (chart.part for chart in book.package.relations(owned.part).values())


def _values(book: Book, reference: str) -> list[Value]:
    quoted, _, address = reference.rpartition("!")
    sheet = book.sheets[quoted.strip("'")]
    area = parse_area(quoted, address)
    assert area is not None, reference
    return [sheet.values.get((cell.row, cell.column)) for cell in area.cells()]


def _fill(source: Element, values: list[Value]) -> None:
    prefix, numeric = namespace_of(source), str(source.tag).endswith("numRef")
    cache = etree.SubElement(source, prefix + ("numCache" if numeric else "strCache"))
    if numeric:
        etree.SubElement(cache, prefix + "formatCode").text = "General"
    etree.SubElement(cache, prefix + "ptCount", val=str(len(values)))
    for index, value in enumerate(values):
        if isinstance(value, float if numeric else str):
            point = etree.SubElement(cache, prefix + "pt", idx=str(index))
            etree.SubElement(point, prefix + "v").text = escape(str(value))
