"""A form: a one-page record of fields, verdict, results and charts, and the sheets of its data."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook

from xl_uncert.importing.data import Data, Entry
from xl_uncert.templates.forms.parts import filing, rules
from xl_uncert.templates.forms.parts.acceptance import Limit, write_limits
from xl_uncert.templates.forms.parts.checks import Checks
from xl_uncert.templates.forms.parts.digits import decimals_for
from xl_uncert.templates.forms.parts.fields import Fields
from xl_uncert.templates.forms.parts.figures import place_chart
from xl_uncert.templates.forms.parts.panels import LINE_HEIGHT, Panel, RecordPage, Result
from xl_uncert.templates.forms.parts.sentences import with_unit
from xl_uncert.templates.forms.parts.table_sheet import HEADING_ROW, TableSheet
from xl_uncert.templates.forms.parts.verdict import Verdict, tint_by_status
from xl_uncert.templates.forms.parts.workings import Workings
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Plot
from xl_uncert.templates.layout.document import new_workbook

_TABLE_GUIDE = "Names, units and acceptance limits go on the sheet Record, which has the results."
_VERDICT_CHARACTERS_A_LINE = 115
_CHART_ROWS = 19


class Form:
    """The record is written from the top down: fields, verdict, limits, results, charts.

    `guide` heads the sheet of data, and says what goes into its table. `method` is the line on the
    record that tells a reader how the results were obtained. `level` is the label and the default
    of the field `Level`.
    """

    def __init__(
        self,
        title: str,
        guide: str,
        data: Data,
        method: str = "",
        level: tuple[str, float] = ("Confidence level", 0.95),
    ) -> None:
        self.data, self.book, self._method = data, new_workbook(title), method
        self.page = page = RecordPage(self.book)
        self.left, self.right = page.left, page.right
        self.work = Workings(self.book)
        self.checks = Checks(self.work)
        self.fields = Fields(page, self.checks, data.fields)
        self.entry_columns: list[str] = []
        self._verdict, self._verdict_row = Verdict(self.work), 0
        self._sheets: list[TableSheet] = []
        self.table_sheet = self.add_sheet("Data", f"{title}: data", f"{guide} {_TABLE_GUIDE}")
        row = page.next_row(height=36)
        page.put(f"A{row}:G{row}", title, styles.TITLE)
        first_entry = self.table_sheet.reference(f"B{HEADING_ROW + 1}")
        page.link(f"H{row}:J{row}", "The data are on the sheet Data", first_entry)
        filing.write_identification(page, self.fields)
        self.field("Level", *level, rules.LEVEL, panel=self.left)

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
        self.fields.add(panel or self.right, name, label, default, rule, optional)

    def heading(self, name: str, unit: str = "Unit") -> str:
        """A formula, with its `=`, for a quantity with its unit. Both arguments are formulas."""
        return "=" + self.work.cell("Heading", with_unit(name, unit))

    def decimals(self, name: str, scatter: str) -> str:
        """Defines a name for `Result.decimals`, so that digits suit that standard deviation."""
        return self.work.value(name, decimals_for(scatter))

    def verdict(self, statement: str, *limits: Limit, lines: int = 3) -> None:
        """Ends the fields. `statement`, a text for `say`, gives the result; see also `finding`."""
        self.fields.add_wide("Remarks", "Remarks")
        if self.data.warnings:
            self.fields.add_wide("Data_warning", "Open question", " ".join(self.data.warnings))
            more = 1 + sum(map(len, self.data.warnings)) // _VERDICT_CHARACTERS_A_LINE
            self.table_sheet.lengthen_verdict(more)
            lines += more
        self.page.leave_gap()
        self._verdict_row = self.page.next_row(height=12 + LINE_HEIGHT * lines)
        self.page.leave_gap()
        self._verdict.statement = statement
        if limits:
            self._verdict.fitness = write_limits(self.page, self.fields, self.work, limits)

    def finding(self, condition: str, sentence: str) -> None:
        """Where the condition holds, the verdict is amber and has the sentence, a text for `say`.

        A condition that cannot be calculated counts as a finding too.
        """
        self._verdict.add_finding(condition, sentence)

    def results(self, panel: Panel, title: str, *results: Result) -> None:
        self.page.put_results(panel, title, results)

    def scatter(
        self,
        panel: Panel | None,
        title: str,
        x_axis: Axis,
        y_axis: Axis,
        plots: Sequence[Plot],
        rows: int = _CHART_ROWS,
    ) -> None:
        """A chart in a panel, or with None across the page. An axis' title may be a `heading`."""
        chart = charts.scatter(title, x_axis._replace(title=""), y_axis._replace(title=""), plots)
        self.chart(panel, chart, (x_axis.title, y_axis.title), rows)

    def chart(self, panel: Panel | None, chart: Any, titles: tuple[str, str], rows: int) -> None:
        """Any chart whose axes have no titles of their own. `titles` are those of x and y."""
        across = panel or Panel("AJ", max(self.left.row, self.right.row))
        place_chart(self.page, across, chart, titles, rows)
        if panel is None:
            self.left.row = self.right.row = across.row

    def add_sheet(self, name: str, title: str, guide: str, printed: bool = True) -> TableSheet:
        self._sheets.append(TableSheet(self.book, name, title, guide, printed))
        self.book.move_sheet(name, -1)
        return self._sheets[-1]

    def finish(self) -> Workbook:
        self._write_verdict()
        self._write_foot()
        self.checks.write()
        self.page.digits.write()
        self.page.sheet.print_area = f"A1:J{self.page.sheet.max_row}"
        self.page.sheet.page_setup.fitToHeight = 1
        for sheet in self._sheets:
            sheet.finish()
        # The workbook opens where the data go.
        self.book.active = self.table_sheet.sheet
        self.page.sheet.sheet_view.tabSelected = False
        self.table_sheet.sheet.sheet_view.tabSelected = True
        return self.book

    def _write_verdict(self) -> None:
        if self.data.warnings:
            self.finding('Data_warning<>""', "«Data_warning»")
        cells = f"A{self._verdict_row}:J{self._verdict_row}"
        self.page.put(cells, self._verdict.write(), styles.VERDICT)
        self.page.define("Verdict", f"A{self._verdict_row}")
        tint_by_status(self.page, cells)

    def _write_foot(self) -> None:
        page = self.page
        row = page.next_row()
        page.put(f"A{row}:H{row}", "Method and approval", styles.SECTION)
        version = '=IFERROR("xl-uncert "&UNCERT_VERSION(),"")'
        page.put(f"I{row}:J{row}", version, styles.SUBHEADING)
        if self._method:
            filing.write_small_print(page, "Method", self._method)
        if self.data.source:
            filing.write_source(page, self.work, self.data, self.data.source, self.entry_columns)
        page.leave_gap()
        filing.write_signatures(page, self.fields)
