"""The first page of a form: fields, the verdict, and two panels of results and charts."""

from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.chart._chart import ChartBase

from xl_uncert.importing.data import Data, Entry
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.checks import Checks
from xl_uncert.templates.forms.parts.digits import Digits, decimals_for
from xl_uncert.templates.forms.parts.sentences import say, with_unit
from xl_uncert.templates.forms.parts.workings import UNDEFINED, Workings
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.charts import Axis
from xl_uncert.templates.layout.document import new_workbook
from xl_uncert.templates.layout.page import Page

_WIDTHS = (12, 12, 12, 12, 12, 12, 12, 12, 12, 22)
_COLOURS = {"ok": styles.PALE_GREEN, "attention": styles.PALE_AMBER, "incomplete": styles.PALE_RED}
_LINE = 16
_CHARACTERS_A_LINE = 100
_CHART_ROWS = 18


class Panel:
    """Half the width of the page: five columns, filled from the top down."""

    def __init__(self, columns: str, row: int) -> None:
        self.columns, self.row = columns, row

    def cells(self, first: int, last: int) -> str:
        start, end = (f"{self.columns[index]}{self.row}" for index in (first, last))
        return start if first == last else f"{start}:{end}"


class Result(NamedTuple):
    """`name` is a defined name. Without `shown`, a number format, the digits follow `Digits`."""

    label: str
    formula: str
    name: str = ""
    unit: str = ""
    shown: str = ""
    decimals: str = ""


class Sheet(Page):
    """A page of a form, under its title."""

    def __init__(self, book: Workbook, name: str, title: str, guide: str) -> None:
        super().__init__(book, name, _WIDTHS)
        self.digits = Digits(self)
        self.put("A1:H1", title, styles.TITLE)
        self.put("A2:J2", guide, styles.REMARK)
        self.set_height(1, 32)
        self.set_height(2, 30)


class Form:
    def __init__(self, title: str, guide: str, data: Data) -> None:
        self.data, self.book = data, new_workbook(title)
        self.page = Sheet(self.book, "Record", title, guide)
        self.page.put("I1:J1", '=IFERROR("xl-uncert "&UNCERT_VERSION(),"")', styles.STAMP)
        self.work = Workings(self.book)
        self.checks = Checks(self.work)
        self.left, self.right = Panel("ABCDE", 3), Panel("FGHIJ", 3)
        self._sheets = [self.page]
        self.field("Instrument", "Instrument", panel=self.left)
        self.field("Operator", "Operator", panel=self.left)
        self.field("Record_date", "Date", rule=rules.DATE, optional=True, panel=self.left)
        self.field("Remarks", "Remarks", panel=self.left)
        self.field("Level", "Confidence level", 0.95, rules.LEVEL, panel=self.left)

    def field(
        self,
        name: str,
        label: str,
        default: Entry = None,
        rule: rules.Rule | None = None,
        optional: bool = False,
        panel: Panel | None = None,
    ) -> None:
        """An input cell, on the right unless told otherwise. Without a rule it takes any text."""
        panel = panel or self.right
        value = self.data.fields.get(name, default)
        # The right panel has the longer labels and the wider last column.
        split = 2 if panel is self.left else 3
        self.page.put(panel.cells(0, split - 1), label, styles.LABEL)
        style = styles.FIELD if rule else styles.TEXT_ENTRY
        self.page.enter(panel.cells(split, 4), value, style, rule.shown if rule else "")
        self.page.define(name, panel.cells(split, split))
        if rule:
            rule.validate(self.page, panel.cells(split, split))
        if rule and rule is not rules.DATE:
            hint = f"{label} must be {rule.must_be}."
            if not optional:
                self.checks.refuse(f"ISBLANK({name})", f"Fill in the field “{label}”.")
            self.checks.refuse(f"IF(ISBLANK({name}),FALSE,NOT({rule.test.format(name)}))", hint)
        panel.row += 1

    def wide_field(self, name: str, label: str) -> None:
        row, text = self.next_row(), self.data.fields.get(name)
        self.page.put(f"A{row}:B{row}", label, styles.LABEL)
        self.page.enter(f"C{row}:J{row}", text, styles.LONG_ENTRY)
        self.page.set_height(row, _LINE * max(2, 1 + len(str(text)) // _CHARACTERS_A_LINE))
        self.page.define(name, f"C{row}")

    def heading(self, name: str, unit: str = "Unit") -> str:
        """The reference to a cell that shows a quantity with its unit. Both are formulas."""
        return self.work.cell("Heading", with_unit(name, unit))

    def axis(self, heading: str, general_title: str) -> Axis:
        """LibreOffice keeps the saved title, which must then not be that of the sample."""
        return Axis(general_title if self.data.is_sample else "", heading)

    def decimals(self, name: str, scatter: str) -> str:
        """Defines a name for `Result.decimals`, so that digits suit that standard deviation."""
        return self.work.value(name, decimals_for(scatter))

    def verdict(self, sentence: str, attention: str, lines: int = 2) -> None:
        """The sentence is a text for `say`. It is amber where `attention` holds, and else green."""
        undefined = '"These data leave the result undefined."'
        self._leave_gap()
        row = self.next_row()
        formula = f"=IF(Ready,IFERROR({say(sentence)},{undefined}),Problem)"
        self.page.put(f"A{row}:J{row}", formula, styles.VERDICT)
        self.page.define("Verdict", f"A{row}")
        self.page.set_height(row, 12 + _LINE * lines)
        worried = f"IFERROR(OR({attention},Verdict={undefined}),TRUE)"
        # Text, since LibreOffice drops a saved TRUE or FALSE, which needs the add-in to restore.
        self.work.value("Status", f'IF(Ready,IF({worried},"attention","ok"),"incomplete")')
        for status, colour in _COLOURS.items():
            self.page.tint(f"A{row}:J{row}", f'Status="{status}"', colour)
        self._leave_gap()

    def results(self, panel: Panel, title: str, *results: Result) -> None:
        self.page.put(panel.cells(0, 4), title, styles.SECTION)
        panel.row += 1
        for result in results:
            cell = panel.cells(3, 3)
            self.page.put(panel.cells(0, 2), result.label, styles.LABEL)
            formula = f'=IF(Ready,IFERROR({result.formula},{UNDEFINED}),"")'
            self.page.put(cell, formula, styles.RESULT, result.shown)
            unit = f'=IF(ISNUMBER({cell}),{result.unit}&"","")' if result.unit else None
            self.page.put(panel.cells(4, 4), unit, styles.UNIT)
            if not result.shown:
                self.page.digits.follow(cell, result.decimals)
            if result.name:
                self.page.define(result.name, cell)
            panel.row += 1
        panel.row += 1

    def chart(self, panel: Panel, chart: ChartBase, rows: int = _CHART_ROWS) -> None:
        columns = panel.columns
        self.page.place(f"{columns[0]}{panel.row}:{columns[-1]}{panel.row + rows - 1}", chart)
        panel.row += rows + 1

    def wide_chart(self, chart: ChartBase, rows: int) -> None:
        both = Panel("AJ", self.next_row())
        self.chart(both, chart, rows)
        self.left.row = self.right.row = both.row

    def next_row(self) -> int:
        """Takes the first row that is free in both panels."""
        row = max(self.left.row, self.right.row)
        self.left.row = self.right.row = row + 1
        return row

    def align_panels(self) -> None:
        self.left.row = self.right.row = self.next_row()

    def _leave_gap(self) -> None:
        self.page.set_height(self.next_row(), 8)

    def add_sheet(self, name: str, title: str, guide: str) -> Sheet:
        self._sheets.append(Sheet(self.book, name, title, guide))
        self.book.move_sheet(name, -1)
        return self._sheets[-1]

    def finish(self) -> Workbook:
        self.checks.write()
        for sheet in self._sheets:
            sheet.digits.write()
            # Without it, LibreOffice shrinks the page to make room for the longest text.
            sheet.sheet.print_area = f"A1:J{sheet.sheet.max_row}"
        return self.book
