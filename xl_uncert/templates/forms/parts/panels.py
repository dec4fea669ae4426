"""The page of results: two panels side by side, each filled from the top down."""

from typing import NamedTuple

from openpyxl import Workbook

from xl_uncert.templates.forms.parts.digits import Digits
from xl_uncert.templates.forms.parts.sentences import cell_text
from xl_uncert.templates.forms.parts.workings import UNDEFINED
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.page import Page

LINE_HEIGHT = 16

_WIDTHS = (13,) * 10


class Result(NamedTuple):
    """A line of results. `label` is a text for `say`, and `name` a defined name.

    `unit` is a formula. `shown` is a number format; without it the value has the `decimals` that
    `Form.decimals` has named, or else four significant digits.
    """

    label: str
    formula: str
    name: str = ""
    unit: str = ""
    shown: str = ""
    decimals: str = ""


class Panel:
    """Five columns, or all ten, and the first row that is free in them."""

    def __init__(self, columns: str, row: int) -> None:
        self.columns, self.row = columns, row

    def cells(self, first: int, last: int) -> str:
        start, end = (f"{self.columns[index]}{self.row}" for index in (first, last))
        return start if first == last else f"{start}:{end}"


class RecordPage(Page):
    def __init__(self, book: Workbook) -> None:
        super().__init__(book, "Record", _WIDTHS)
        self.digits = Digits(self)
        self.left, self.right = Panel("ABCDE", 1), Panel("FGHIJ", 1)

    def next_row(self, height: float | None = None) -> int:
        """Takes the first row that is free in both panels."""
        row = max(self.left.row, self.right.row)
        self.left.row = self.right.row = row + 1
        if height:
            self.set_height(row, height)
        return row

    def align_panels(self) -> None:
        self.left.row = self.right.row = max(self.left.row, self.right.row)

    def leave_gap(self) -> None:
        self.next_row(height=8)

    def put_result(self, cell: str, result: Result, style: styles.Style = styles.RESULT) -> None:
        """The value alone: empty until the form is ready, and a dash where it is undefined."""
        formula = f'=IF(Ready,IFERROR({result.formula},{UNDEFINED}),"")'
        self.put(cell, formula, style, result.shown)
        first = self.area(cell).first.a1
        if not result.shown:
            self.digits.follow(first, result.decimals)
        if result.name:
            self.define(result.name, first)

    def put_results(self, panel: Panel, title: str, results: tuple[Result, ...]) -> None:
        self.put(panel.cells(0, 4), cell_text(title), styles.SECTION)
        panel.row += 1
        for result in results:
            cell = panel.cells(3, 3)
            self.put(panel.cells(0, 2), cell_text(result.label), styles.LABEL)
            self.put_result(cell, result)
            unit = f'=IF(ISNUMBER({cell}),{result.unit}&"","")' if result.unit else None
            self.put(panel.cells(4, 4), unit, styles.UNIT)
            panel.row += 1
        panel.row += 1
