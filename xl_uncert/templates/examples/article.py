"""An article as a workbook: a sheet for each worked example, with its figures beside ours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from openpyxl import Workbook
from openpyxl.chart._chart import ChartBase
from openpyxl.worksheet.pagebreak import Break

from xl_uncert.formulas.syntax.addresses import column_letters
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.document import new_workbook
from xl_uncert.templates.layout.page import Content, Page, absolute

_WIDTHS = (38, *[12.5] * 8)
WITHOUT_CHART = _WIDTHS[:7]
_LINE_HEIGHT = 14
_CHART_ROWS = 18


@dataclass(frozen=True)
class _Headline:
    label: str
    ours: str
    printed: str


class Article:
    def __init__(self, title: str, source: str) -> None:
        self.title, self.source = title, source
        self.book = new_workbook(title)
        self.headlines: list[_Headline] = []

    def finish(self) -> Workbook:
        """Adds the summary, whose rows the name `Headline` stands for."""
        sheet = Worked(self, "Summary", self.title, self.source, widths=(58, 16, 16))
        sheet.comparison("Main results")
        first = sheet.row
        for headline in self.headlines:
            sheet.compare(headline.label, f"={headline.ours}", headline.printed)
        sheet.define("Headline", f"A{first}:C{sheet.row - 1}")
        sheet.remark(
            "The column Article has the figures that the article prints, with its digits and its "
            "misprints, and is empty where it prints none. Each sheet explains its misprints. "
            "Yellow cells are data: change one, and our results follow."
        )
        return self.book


class Worked(Page):
    """One worked example, written from the top down. `row` is the next free row."""

    def __init__(
        self, article: Article, name: str, title: str, story: str, widths: Sequence[float] = _WIDTHS
    ) -> None:
        super().__init__(article.book, name, widths)
        self._article, self._last = article, column_letters(len(widths))
        self._characters_a_line = int(1.1 * sum(widths))
        self.put("A1", title, styles.TITLE)
        self.set_height(1, 32)
        self.row = 2
        self.remark(story)

    def remark(self, text: str, style: styles.Style = styles.REMARK) -> None:
        self.put(f"A{self.row}:{self._last}{self.row}", text, style)
        self.set_height(self.row, 6 + _LINE_HEIGHT * (1 + len(text) // self._characters_a_line))
        self.row += 1

    def misprint(self, text: str) -> None:
        self.remark(text, styles.MISPRINT)

    def headings(self, first: str, *others: str) -> None:
        """Starts a table, below an empty row."""
        self.row += 1
        self.put(f"A{self.row}", first, styles.TEXT_HEADING)
        self.put_row(f"B{self.row}", others, styles.HEADING)
        self.set_height(self.row, 32 if any(len(other) > 12 for other in others) else 18)
        self.row += 1

    def line(self, label: str, *contents: Content, shown: str = "0.0000") -> str:
        """A row of results. Returns the address of the first."""
        self.put(f"A{self.row}", label, styles.LABEL)
        self.put_row(f"B{self.row}", contents, styles.RESULT, shown)
        self.row += 1
        return absolute(f"B{self.row - 1}")

    def given(self, label: str, *values: Content) -> str:
        """A row of data, in which a formula is shown to four decimals."""
        for column, value in enumerate(values, 2):
            shown = "0.0000" if str(value).startswith("=") else ""
            self.put(f"{column_letters(column)}{self.row}", value, styles.ENTRY, shown)
        return self.line(label)

    def readings(self, label: str, columns: Mapping[str, Sequence[float]]) -> list[str]:
        """A table of numbered readings. Returns the range of each column."""
        self.headings(label, *columns)
        first = self.row
        for number, values in enumerate(zip(*columns.values(), strict=True), 1):
            self.put(f"A{self.row}", number, styles.UNIT)
            self.put_row(f"B{self.row}", values, styles.ENTRY)
            self.row += 1
        letters = map(column_letters, range(2, 2 + len(columns)))
        return [absolute(f"{letter}{first}:{letter}{self.row - 1}") for letter in letters]

    def beside(self, readings: str, column: str, heading: str, formula: str, shown: str) -> str:
        """A calculated column beside a table; `{row}` is the row. Returns its range."""
        area = self.area(readings)
        self.put(f"{column}{area.top - 1}", heading, styles.HEADING)
        rows = range(area.top, area.bottom + 1)
        formulas = (formula.format(row=row) for row in rows)
        self.put_column(f"{column}{area.top}", formulas, styles.RESULT, shown)
        return absolute(f"{column}{area.top}:{column}{area.bottom}")

    def inputs(self, *rows: Sequence[Content], title: str = "Input") -> str:
        """The table that GUM_MODEL reads. Returns its range."""
        width = max(map(len, rows))
        self.headings(title, *("Value", "u", "Distribution", "dof")[: width - 1])
        first = self.row
        for name, *values in rows:
            self.given(str(name), *values, *[None] * (width - 1 - len(values)))
        return absolute(f"A{first}:{column_letters(width)}{self.row - 1}")

    def comparison(self, title: str = "Result") -> None:
        self.headings(title, "xl-uncert", "Article")

    def compare(self, label: str, formula: str, printed: str, headline: str = "") -> str:
        """Our result, with one more digit than `printed`. Returns the address of ours.

        `printed` is the figure exactly as the article has it, or "" where it has none.
        """
        ours = self.line(label, formula, shown=_format_like(printed or "0.00", extra=1))
        figure = float(printed) if printed[-1:].isdigit() else printed or None
        self.put(f"C{self.row - 1}", figure, styles.QUOTED, _format_like(printed))
        if headline:
            cell = self.reference(f"B{self.row - 1}")
            self._article.headlines.append(_Headline(headline, cell, printed))
        return ours

    def decide(self, label: str, test: str, printed: str, headline: str = "") -> None:
        self.compare(label, f'=IF({test},"yes","no")', printed, headline)

    def chart(self, chart: ChartBase, top: int, left: str = "E") -> None:
        """To the right of the tables, from row `top` on."""
        self.place(f"{left}{top}:{self._last}{top + _CHART_ROWS - 1}", chart)

    def charts_below(self, left: ChartBase, right: ChartBase) -> None:
        top, bottom = self.row + 1, self.row + _CHART_ROWS
        self.place(f"A{top}:C{bottom}", left)
        self.place(f"D{top}:{self._last}{bottom}", right)
        self.row = bottom + 1

    def start_page(self) -> None:
        self.sheet.row_breaks.append(Break(id=self.row))

    def at(self, address: str) -> str:
        """For a chart: the reference to an address that another method has returned."""
        return self.reference(address.replace("$", ""))

    def level_line(self, label: str, value: str) -> str:
        """Two equal values, from which a chart draws a level line. Returns their reference."""
        self.line(label, f"={value}", f"={value}")
        return self.reference(f"B{self.row - 1}:C{self.row - 1}")

    def span(self, xs: str) -> str:
        """Starts the table of level lines. Returns the reference of the x at their two ends."""
        self.headings("Lines in the chart", "From", "To")
        self.line("Horizontal axis", f"=MIN({xs})", f"=MAX({xs})", shown="General")
        return self.reference(f"B{self.row - 1}:C{self.row - 1}")


def _format_like(printed: str, extra: int = 0) -> str:
    if not printed[-1:].isdigit():
        return "General"
    digits, _, exponent = printed.partition("E")
    decimals = len(digits.partition(".")[2]) + extra
    return ("0." + "0" * decimals).rstrip(".") + ("E+00" if exponent else "")
