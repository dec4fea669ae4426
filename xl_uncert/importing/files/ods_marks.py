"""Errors, percentages and hidden rows in an .ods file."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from itertools import product

from lxml import etree

from xl_uncert.importing.data import DataError
from xl_uncert.importing.files.marks import Marks, Place, check_area
from xl_uncert.importing.files.sizes import MOST_BYTES
from xl_uncert.importing.options import Options
from xl_uncert.xlsx.package import Element, damaged

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MAY_MATTER = re.compile(rb'"(?:error|percentage|collapse|filter)"|:formula=')


class OdsScanner:
    """All sheets are in one part, which calamine reads whole. So its size is what is limited."""

    @staticmethod
    def fits(content: bytes) -> bool:
        try:
            return "content.xml" in zipfile.ZipFile(io.BytesIO(content)).namelist()
        except (zipfile.BadZipFile, NotImplementedError):
            return False

    def __init__(self, content: bytes) -> None:
        try:
            with zipfile.ZipFile(io.BytesIO(content)).open("content.xml") as stream:
                self._xml = stream.read(MOST_BYTES + 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
            raise damaged("it cannot be unpacked") from None
        if len(self._xml) > MOST_BYTES:
            raise DataError(
                f"it unpacks to more than the limit of {MOST_BYTES // 1_000_000} MB. Save the "
                "sheet with the data as CSV or .xlsx."
            )

    def check_size(self, title: str, options: Options) -> None:
        """The whole file was checked on opening."""

    def marks(self, title: str) -> Marks:
        marks = Marks()
        if not _MAY_MATTER.search(self._xml):
            return marks
        for number, row, rows in _numbered(self._rows(title), "rows"):
            marks.has_hidden_rows |= row.get(f"{_TABLE}visibility", "visible") != "visible"
            cells = row.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
            for column, cell, columns in _numbered(cells, "columns"):
                if len(cell) or cell.get(f"{_TABLE}formula") or cell.get(f"{_OFFICE}value"):
                    check_area(number + rows - 1, column + columns - 1)
                    places = product(range(number, number + rows), range(column, column + columns))
                    _mark(marks, cell, [*places])
        return marks

    def _rows(self, title: str) -> Iterator[Element]:
        parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
        try:
            root = etree.fromstring(self._xml, parser)
        except etree.XMLSyntaxError:
            raise damaged("its content is not well-formed XML") from None
        for table in root.iterfind(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table"):
            if table.get(f"{_TABLE}name") == title:
                yield from table.iter(f"{_TABLE}table-row")


def _numbered(elements: Iterator[Element], what: str) -> Iterator[tuple[int, Element, int]]:
    """Equal rows or cells are written once. Gives each with its first number and its count."""
    number = 1
    for element in elements:
        count = int(element.get(f"{_TABLE}number-{what}-repeated", "1"))
        yield number, element, count
        number += count


def _mark(marks: Marks, cell: Element, places: list[Place]) -> None:
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula", "")
    if cell.get(f"{_CALC}value-type") == "error" or formula.endswith(("=TRUE()", "=FALSE()")):
        shown = cell.findtext("{*}p") or "#VALUE!"
        # Calc's own errors read Err:502, which could pass for a label.
        is_bare = kind == "string" and not shown.startswith("#")
        marks.texts |= dict.fromkeys(places, f"#{shown}!" if is_bare else shown)
    elif kind == "percentage":
        marks.percentages += places
    elif formula and kind is None and not len(cell):
        marks.unsaved += places
