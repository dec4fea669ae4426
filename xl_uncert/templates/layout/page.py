"""A worksheet that prints one page wide, and the few ways in which we write on it."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.page import PageMargins

from xl_uncert.formulas.syntax.addresses import Area, column_letters, parse_area, quote_sheet
from xl_uncert.templates.layout.styles import BORDERS, ENTRY, LINK, TEXT, Style, solid
from xl_uncert.xlsx.package import escape

Content = float | str | None

_PIXEL = 10_000  # EMU, about


class Page:
    def __init__(self, book: Workbook, title: str, widths: Sequence[float]) -> None:
        self.book, self.title = book, title
        self.sheet: Any = book.create_sheet(title)
        self._styles = set(book.named_styles)
        for number, width in enumerate(widths, 1):
            self.sheet.column_dimensions[column_letters(number)].width = width
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_format.defaultRowHeight = 15
        self.sheet.sheet_format.customHeight = True
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self.sheet.page_setup.fitToWidth, self.sheet.page_setup.fitToHeight = 1, 0
        self.sheet.page_setup.paperSize = self.sheet.PAPERSIZE_A4
        self.sheet.page_setup.orientation = "portrait"
        self.sheet.page_margins = PageMargins(0.6, 0.45, 0.45, 0.6, 0.2, 0.25)
        self.sheet.oddFooter.left.text = "&F, &A"
        self.sheet.oddFooter.right.text = "Page &P of &N"

    def put(self, address: str, content: Content, style: Style = TEXT, shown: str = "") -> None:
        """Our own label, number or formula. A range is merged. `shown` is a number format."""
        self._first_cell(address, style, shown).value = content

    def put_row(
        self, first: str, contents: Iterable[Content], style: Style, shown: str = ""
    ) -> None:
        start = self.area(first)
        for column, content in enumerate(contents, start.left):
            self.put(f"{column_letters(column)}{start.top}", content, style, shown)

    def put_column(
        self, first: str, contents: Iterable[Content], style: Style, shown: str = ""
    ) -> None:
        start = self.area(first)
        for row, content in enumerate(contents, start.top):
            self._styled(row, start.left, style, shown).value = content

    def put_array(self, address: str, formula: str, style: Style, shown: str = "") -> None:
        """An array formula of a fixed size, which needs no dynamic arrays.

        LibreOffice drops its saved values on opening, so show ours only through other cells.
        """
        area = self.area(address)
        for cell in area.cells():
            self.put(cell.a1, None, style, shown)
        self.sheet[area.first.a1] = ArrayFormula(area.a1, formula)

    def enter(self, address: str, value: Content, style: Style = ENTRY, shown: str = "") -> None:
        """A user's value. Text stays text, whatever it starts with."""
        cell = self._first_cell(address, style, shown)
        cell.value = None
        if isinstance(value, str) and value:
            cell.value, cell.data_type = escape(value), "s"
            cell.quotePrefix = value[0] in "=+-@"
        elif isinstance(value, float | int):
            # openpyxl would cut the number to 16 digits.
            cell.value, cell.data_type = repr(value), "n"

    def define(self, name: str, address: str) -> None:
        self.book.defined_names[name] = DefinedName(name, attr_text=self.reference(address))

    def reference(self, address: str) -> str:
        """The address as another sheet or a chart refers to it."""
        return f"{quote_sheet(self.title)}!{absolute(address)}"

    def link(self, address: str, content: str, target: str) -> None:
        """A text that leads to `target`, a reference within the workbook."""
        self.put(address, content, LINK)
        first = self.area(address).first.a1
        self.sheet[first].hyperlink = Hyperlink(first, location=target)

    def place(self, address: str, chart: Any, indent: int = 6) -> None:
        """`indent` is the gap at the chart's left, in pixels."""
        area = self.area(address)
        start = AnchorMarker(area.left - 1, indent * _PIXEL, area.top - 1, 0)
        chart.anchor = TwoCellAnchor("twoCell", start, AnchorMarker(area.right, 0, area.bottom, 0))
        self.sheet.add_chart(chart)

    def tint(self, address: str, condition: str, colour: str, lines: str = "") -> None:
        """Fill the cells while the condition holds. The first rule that holds wins."""
        look = DifferentialStyle(fill=solid(colour), border=BORDERS.get(lines))
        rule = Rule("expression", formula=[condition], dxf=look, stopIfTrue=True)
        self.sheet.conditional_formatting.add(address, rule)

    def set_height(self, row: int, points: float) -> None:
        self.sheet.row_dimensions[row].height = points

    def area(self, address: str) -> Area:
        area = parse_area(self.title, address)
        assert area is not None, address
        return area

    def _first_cell(self, address: str, style: Style, shown: str) -> Any:
        area = self.area(address)
        cell = self._styled(area.top, area.left, style, shown)
        if not area.is_one_cell:
            self.sheet.merge_cells(address)
        return cell

    def _styled(self, row: int, column: int, style: Style, shown: str) -> Any:
        if style.name not in self._styles:
            if style.name not in self.book.named_styles:
                self.book.add_named_style(style.named())
            self._styles.add(style.name)
        cell = self.sheet.cell(row, column)
        cell.style = style.name
        if shown:
            cell.number_format = shown
        return cell


def absolute(address: str) -> str:
    return re.sub(r"([A-Z]+)(\d+)", r"$\1$\2", address)
