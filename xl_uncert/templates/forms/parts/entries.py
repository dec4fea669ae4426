"""A table of input cells, with the checks on each row and the results beside it.

Formulas reach the entries only through the columns' names, so a row may be deleted or inserted.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from xl_uncert.formulas.syntax.addresses import column_letters, column_number
from xl_uncert.importing.data import Column
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.form import Form, Sheet
from xl_uncert.templates.forms.parts.sentences import say
from xl_uncert.templates.forms.parts.workings import NUMBER, UNDEFINED, WorkColumn
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Plot
from xl_uncert.templates.layout.page import absolute

_ROOM = 100
_ERROR = "(error value)"
_HEADING_WIDTH = 11
_SPARE_ROWS = 10
_WATCHED_BELOW = 5000


class Shown(NamedTuple):
    """A calculated column on the form. `shown` and `decimals` are as in a `Result`."""

    heading: str
    column: WorkColumn
    decimals: str = ""
    shown: str = ""
    style: styles.Style = styles.CELL


class Entries:
    """`values` has a copy of each column: a number, trimmed text, or "" for an empty cell."""

    def __init__(
        self, form: Form, columns: Sequence[Column], sheet: Sheet | None = None, room: int = _ROOM
    ) -> None:
        self.form, self.columns, self.sheet = form, columns, sheet or form.page
        filled = max(len(form.data.columns.get(column.name, ())) for column in columns)
        self.rows = room if filled <= room else filled + _SPARE_ROWS
        self.values = [self.column(column.label, _copy(column)) for column in columns]
        self.filled = self.column("Filled", "OR(" + ",".join(f'{v}<>""' for v in self.values) + ")")
        self._fault = self.column("Fault", self._first_fault())
        self.count = form.work.cell("Rows filled", f"SUMPRODUCT(1*{self.filled.whole})")
        self._refuse_faults()

    def column(self, title: str, formula: str) -> WorkColumn:
        return self.form.work.column(title, formula, self.rows)

    def derived(self, title: str, formula: str) -> WorkColumn:
        """A result for each filled row, once the form is ready."""
        return self.column(title, f'IF(AND(Ready,{self.filled}),IFERROR({formula},{UNDEFINED}),"")')

    @cached_property
    def numbers(self) -> WorkColumn:
        return self.column("Number", f'IF({self.filled},{NUMBER},"")')

    def plots(self, name: str, x: WorkColumn, y: WorkColumn, is_outlier: str) -> list[Plot]:
        work = self.form.work
        xs = work.plotted(x)
        return [
            Plot(name, xs, work.plotted(y, f"NOT({is_outlier})"), charts.POINTS),
            Plot("Outliers", xs, work.plotted(y, is_outlier), charts.OUTLIERS),
        ]

    def need(self, least: int, what: str) -> None:
        hint = f"Enter at least {least} {what} in the table below; it has «{self.count}»."
        self.form.checks.refuse(f"{self.count}<{least}", hint)

    def show(
        self,
        first: str,
        headings: Sequence[str],
        results: Sequence[Shown] = (),
        note: WorkColumn | None = None,
        last: str = "J",
    ) -> None:
        """From the cell `first` on: the entries, the results, and a note that ends at `last`."""
        sheet, start = self.sheet, self.sheet.area(first)
        top, letters = start.top, map(column_letters, range(start.left, column_number(last) + 1))
        bottom, entered = top + self.rows, []
        for column, heading in zip(self.columns, headings, strict=True):
            entered.append(next(letters))
            self._show_entries(column, heading, entered[-1], top)
        for result in results:
            self.show_column(f"{next(letters)}{top}", result)
        letter, *rest = letters
        text = f'IF({self._fault}<>"",{self._fault},{note or say("")})'
        flags = Shown("Note", self.column("Note", text), shown="General", style=styles.FLAG)
        self.show_column(f"{letter}{top}", flags, rest[-1] if rest else "")
        entries = f"{entered[0]}{top + 1}:{entered[-1]}{bottom}"
        sheet.tint(entries, f'${letter}{top + 1}<>""', styles.PALE_RED)
        names = (str(self.form.data.fields.get(each.name_field, "")) for each in self.columns)
        sheet.set_height(top, 46 if max(map(len, names)) > _HEADING_WIDTH else 32)
        sheet.sheet.print_title_rows = f"{top}:{top}"
        self._refuse_strays(entered, top)

    def show_numbers(self, first: str) -> None:
        self.show_column(first, Shown("No.", self.numbers, shown="0", style=styles.TEXT_CELL))

    def show_column(self, first: str, result: Shown, last: str = "") -> None:
        sheet, start = self.sheet, self.sheet.area(first)
        letter, top = column_letters(start.left), start.top
        heading = styles.HEADING if result.style.align == "right" else styles.TEXT_HEADING
        sheet.put(f"{first}:{last}{top}" if last else first, result.heading, heading)
        for row in range(top + 1, top + self.rows + 1):
            place = f"ROWS({absolute(first)}:${letter}{row})-1"
            formula = f'=IFERROR(INDEX({result.column.whole},{place}),"")'
            cells = f"{letter}{row}:{last}{row}" if last else f"{letter}{row}"
            sheet.put(cells, formula, result.style, result.shown)
        if not result.shown:
            sheet.digits.follow(f"{letter}{top + 1}:{letter}{top + self.rows}", result.decimals)

    def _show_entries(self, column: Column, heading: str, letter: str, top: int) -> None:
        sheet, is_text = self.sheet, column.kind == "text"
        sheet.put(f"{letter}{top}", heading, styles.TEXT_HEADING if is_text else styles.HEADING)
        given = self.form.data.columns.get(column.name, ())
        for index in range(self.rows):
            value = given[index] if index < len(given) else None
            style = styles.TEXT_ENTRY if is_text else styles.ENTRY
            sheet.enter(f"{letter}{top + 1 + index}", value, style)
        address = f"{letter}{top + 1}:{letter}{top + self.rows}"
        sheet.define(column.name, address)
        if column.choices:
            rules.one_of(column.choices).validate(sheet, address)
        elif not is_text:
            (rules.POSITIVE if column.kind == "dof" else rules.NUMBER).validate(sheet, address)

    def _first_fault(self) -> str:
        formula = '""'
        for column, value in reversed(list(zip(self.columns, self.values, strict=True))):
            if column.kind != "text":
                fault = say(f"{column.label} is the text “«LEFT({value},20)»”, not a number")
                formula = f'IF(AND(ISTEXT({value}),{value}<>""),{fault},{formula})'
            formula = f'IF({value}="{_ERROR}",{say(f"{column.label} is an error")},{formula})'
            if not column.optional:
                formula = f'IF({value}="",{say(f"{column.label} is missing")},{formula})'
        return f'IF({self.filled},{formula},"")'

    def _refuse_faults(self) -> None:
        faulty = self.column("Faulty", f'IF({self._fault}="","",{NUMBER})')
        first = f"MIN({faulty.whole})"
        row = f"ROW(INDEX({self.columns[0].name},{first}))"
        where = "Row" if self.sheet is self.form.page else f"Sheet {self.sheet.title}, row"
        hint = (
            f"{where} «{row}»: «INDEX({self._fault.whole},{first})». Correct it, or clear the row."
        )
        self.form.checks.refuse(f"COUNT({faulty.whole})>0", hint)

    def _refuse_strays(self, letters: Sequence[str], top: int) -> None:
        """A paste that is too long, or an inserted row, must not be left out in silence."""
        watched = f"{letters[0]}{top}:{letters[-1]}{top + self.rows + _WATCHED_BELOW}"
        copies = ",".join(value.whole for value in self.values)
        self.form.checks.refuse(
            f"COUNT({self.sheet.reference(watched)})<>COUNT({copies})",
            f"Some numbers on the sheet {self.sheet.title} lie outside the table, which takes "
            f"{self.rows} rows. Move them into it; xl-uncert new --data makes a larger form.",
        )


def _copy(column: Column) -> str:
    cell = f"INDEX({column.name},{NUMBER})"
    copy = f'IF(ISNUMBER({cell}),{cell},IFERROR(TRIM({cell}),"{_ERROR}"))'
    return f'IF({NUMBER}>ROWS({column.name}),"",{copy})'
