"""A sheet of tables, which prints just the pages that hold entries.

Spreadsheets print every page that has a formula, a fill or a line, even where it shows nothing.
So the calculated columns stop at the foot of the last page in use, and the spare rows are coloured
by a conditional format. With no print area, rows that are typed further down print by themselves.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.worksheet.pagebreak import Break

from xl_uncert.formulas.syntax.addresses import column_letters
from xl_uncert.templates.forms.parts.digits import Digits
from xl_uncert.templates.forms.parts.sentences import cell_text, either
from xl_uncert.templates.forms.parts.verdict import tint_by_status
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.page import Page

HEADING_ROW = 5
COLUMN_WIDTH = 13

# In characters: the least, which sets the size of the print, and the most for an upright page.
_LEAST_WIDTH, _WIDEST_UPRIGHT = 140, 160
_POINTS_A_CHARACTER = 5.25
_ROW_HEIGHT = 14.25
_TOP_HEIGHTS = {1: 30, 2: 28, 3: 44, 4: 14, HEADING_ROW: 32}
_VERDICT_ROW, _LINE = 3, 14
# In points: A4 within its margins, less 6% of the height, since printers differ.
_UPRIGHT, _SIDEWAYS = (519, 720), (766, 488)


class Shown(NamedTuple):
    """A calculated column of a table. `shown` and `decimals` are as in a `Result`."""

    heading: str
    column: WorkColumn
    decimals: str = ""
    shown: str = ""
    style: styles.Style = styles.CELL
    width: float = COLUMN_WIDTH


class TableSheet(Page):
    """Columns are added from left to right, and the calculated ones are written by `finish`."""

    def __init__(self, book: Workbook, name: str, title: str, guide: str, printed: bool) -> None:
        super().__init__(book, name, ())
        self.digits = Digits(self)
        self._title, self._guide, self._is_printed = title, guide, printed
        self._widths: list[float] = []
        self._calculated: list[tuple[str, Shown]] = []
        self._rows_in_use = 1
        self._last_rows: list[str] = []
        self._heights = dict(_TOP_HEIGHTS)
        self.sheet.sheet_format.defaultRowHeight = _ROW_HEIGHT

    def add_heading(self, heading: str, width: float, is_text: bool) -> str:
        """Starts the next column, and returns its letter."""
        self._widths.append(width)
        letter = column_letters(len(self._widths))
        style = styles.TEXT_HEADING if is_text else styles.HEADING
        self.put(f"{letter}{HEADING_ROW}", heading, style)
        return letter

    def add_columns(self, columns: Sequence[Shown]) -> list[str]:
        """Returns their letters."""
        letters = [
            self.add_heading(each.heading, each.width, each.style.align == "left")
            for each in columns
        ]
        self._calculated += zip(letters, columns, strict=True)
        return letters

    def start_table(self, rows_given: int, last_row: str) -> None:
        """`last_row` is the formula for the number of the table's last row that is filled."""
        if self._widths:
            self._widths.append(2)
        self._rows_in_use = max(self._rows_in_use, rows_given)
        self._last_rows.append(last_row)

    def lengthen_headings(self) -> None:
        self._heights[HEADING_ROW] = _TOP_HEIGHTS[HEADING_ROW] + _LINE

    def lengthen_verdict(self, lines: int) -> None:
        self._heights[_VERDICT_ROW] += _LINE * lines

    def finish(self) -> None:
        self._widths[-1] += max(0, _LEAST_WIDTH - sum(self._widths))
        for number, width in enumerate(self._widths, 1):
            self.sheet.column_dimensions[column_letters(number)].width = width
        room = max(shown.column.rows for _, shown in self._calculated)
        rows = self._break_pages(room) if self._is_printed else room
        for letter, shown in self._calculated:
            self._write_column(letter, shown, min(rows, shown.column.rows))
        self._write_top(rows)
        self.digits.write()
        if not self._is_printed:
            # A file has no other way to say that a sheet is not to be printed.
            self.sheet.print_area = f"A{HEADING_ROW + room + 2}"

    def _break_pages(self, room: int) -> int:
        """Returns the number of rows on the pages that are in use."""
        is_wide = sum(self._widths) > _WIDEST_UPRIGHT
        across, down = _SIDEWAYS if is_wide else _UPRIGHT
        scale = across / (sum(self._widths) * _POINTS_A_CHARACTER)
        a_page = int((down / scale - sum(self._heights.values())) / _ROW_HEIGHT)
        rows = a_page * math.ceil(self._rows_in_use / a_page)
        self.sheet.page_setup.orientation = "landscape" if is_wide else "portrait"
        self.sheet.print_title_rows = f"{HEADING_ROW}:{HEADING_ROW}"
        for last in range(a_page, min(rows, room), a_page):
            self.sheet.row_breaks.append(Break(HEADING_ROW + last))
        return rows

    def _write_column(self, letter: str, shown: Shown, rows: int) -> None:
        """Each cell finds its value by its own place, so it may be moved or copied down."""
        first, last = HEADING_ROW + 1, HEADING_ROW + rows
        places = (f"ROWS($A${HEADING_ROW}:$A{row})-1" for row in range(first, last + 1))
        formulas = (f'=IFERROR(INDEX({shown.column.whole},{place}),"")' for place in places)
        self.put_column(f"{letter}{first}", formulas, shown.style, shown.shown)
        if not shown.shown:
            self.digits.follow(f"{letter}{first}:{letter}{last}", shown.decimals)

    def _write_top(self, rows: int) -> None:
        last = column_letters(len(self._widths))
        for row, height in self._heights.items():
            self.set_height(row, height)
        number = either('Record_number<>""', ", record «Record_number»")
        self.put(f"A1:{last}1", cell_text(self._title + number), styles.TABLE_TITLE)
        self.put(f"A2:{last}2", self._guide, styles.REMARK)
        self.put(f"A3:{last}3", "=Verdict", styles.VERDICT_COPY)
        tint_by_status(self, f"A3:{last}3")
        end = HEADING_ROW + rows
        advice = (
            f"The rows below row {end} count too. To see their own results, copy the calculated "
            "columns down."
        )
        is_long = f"MAX({','.join(self._last_rows)})>{rows}"
        self.put(f"A4:{last}4", cell_text(either(is_long, advice)), styles.FLAG)
        # LibreOffice would shrink the page until the longest text fitted on one line, unless a
        # cell to its right stands in the way.
        margin = column_letters(len(self._widths) + 1)
        self.sheet.column_dimensions[margin].width = 0.5
        self.put_column(f"{margin}1", ['=""'] * (HEADING_ROW - 1), styles.TEXT)
        self.sheet.freeze_panes = f"A{HEADING_ROW + 1}"
        (selection,) = self.sheet.sheet_view.selection
        selection.activeCell = selection.sqref = f"B{HEADING_ROW + 1}"
