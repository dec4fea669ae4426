"""A table of input cells, with the checks on each row and the results beside it.

Formulas reach the entries only through the columns' names, so a row may be deleted or inserted.
"""

from collections.abc import Sequence

from xl_uncert.importing.data import Column
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.sentences import say
from xl_uncert.templates.forms.parts.table_sheet import (
    COLUMN_WIDTH,
    HEADING_ROW,
    Shown,
    TableSheet,
)
from xl_uncert.templates.forms.parts.workings import NUMBER, UNDEFINED, WorkColumn
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Plot

ROOM = 100

_ERROR = "(error value)"
_SPARE_ROWS = 10
# The rows that are yellow: at least so many, and so many below the last entry.
_FEWEST_OFFERED, _OFFERED_BELOW = 10, 3
_WATCHED_BELOW = 5000
_NOTE_WIDTH = 24
_RULES = {"number": rules.NUMBER, "dof": rules.POSITIVE, "date": rules.DATE}


class Entries:
    """`values` has a copy of each column: a number, trimmed text, or "" for an empty cell.

    `numbers` has the number of each row that is `filled`, and `count` is how many there are.
    Without `only_choices`, a column with a list of choices takes other entries too.
    """

    def __init__(
        self,
        form: Form,
        columns: Sequence[Column],
        sheet: TableSheet | None = None,
        room: int | None = None,
        only_choices: bool = True,
    ) -> None:
        self._only_choices = only_choices
        self.form, self.columns, self.sheet = form, columns, sheet or form.table_sheet
        self.given = max(len(form.data.columns.get(column.name, ())) for column in columns)
        room = room or ROOM
        self.rows = room if self.given <= room else self.given + _SPARE_ROWS
        self.values = [self.column(column.label, _copy(column)) for column in columns]
        has_entry = "OR(" + ",".join(f'{value}<>""' for value in self.values) + ")"
        self.numbers = self.column("Number", f'IF({has_entry},{NUMBER},"")')
        self.filled = f"ISNUMBER({self.numbers})"
        self.count = form.work.cell("Rows filled", f"COUNT({self.numbers.whole})")
        self.last = form.work.value(f"{columns[0].name}_last", f"MAX({self.numbers.whole})")
        self._fault = self.column("Fault", self._first_fault())
        self._refuse_faults()

    def column(self, title: str, formula: str) -> WorkColumn:
        return self.form.work.column(title, formula, self.rows)

    def derived(self, title: str, formula: str) -> WorkColumn:
        """A result for each filled row, once the form is ready."""
        value = f'IF(Ready,IFERROR({formula},{UNDEFINED}),"")'
        return self.column(title, f'IF({self.filled},{value},"")')

    def plots(self, name: str, x: WorkColumn, y: WorkColumn, is_outlier: str) -> list[Plot]:
        work = self.form.work
        xs = work.plotted(x)
        return [
            Plot(name, xs, work.plotted(y, f"NOT({is_outlier})"), charts.POINTS),
            Plot("Outliers", xs, work.plotted(y, is_outlier), charts.OUTLIERS),
        ]

    def need(self, least: int, what: str) -> None:
        hint = (
            f"Enter at least {least} {what} on the sheet {self.sheet.title}; it has «{self.count}»."
        )
        self.form.checks.refuse(f"{self.count}<{least}", hint)

    def show(
        self,
        headings: Sequence[str],
        results: Sequence[Shown] = (),
        note: WorkColumn | None = None,
        widths: Sequence[float] = (),
        note_width: float = _NOTE_WIDTH,
    ) -> list[str]:
        """Lays out the rows' numbers, the entries, the results and a note that marks its row.

        A second table on a sheet goes to the right of the first. `widths` are those of the entries.
        Returns the letters of the columns of entries and results.
        """
        sheet = self.sheet
        sheet.start_table(self.given, self.last)
        sheet.add_columns([Shown("No.", self.numbers, "", "0", styles.TEXT_CELL, width=6)])
        widths = widths or [COLUMN_WIDTH] * len(headings)
        entered = [
            self._show_entries(*each) for each in zip(self.columns, headings, widths, strict=True)
        ]
        letters = sheet.add_columns(results)
        notes = self._fault
        if note:
            notes = self.column("Note", f'IF({self._fault}<>"",{self._fault},{note})')
        sheet.add_columns([Shown("Note", notes, "", "General", styles.FLAG, note_width)])
        self._colour(entered, notes)
        self._refuse_strays(entered)
        return entered + letters

    def area(self, first: str, last: str, with_headings: bool = False) -> str:
        """The address of the table's rows from one column's letter to another's."""
        return f"{first}{HEADING_ROW + (not with_headings)}:{last}{HEADING_ROW + self.rows}"

    def _show_entries(self, column: Column, heading: str, width: float) -> str:
        sheet, is_text = self.sheet, column.kind == "text"
        letter = sheet.add_heading(heading, width, is_text)
        if len(str(self.form.fields.given(column.name_field, ""))) > width:
            sheet.lengthen_headings()
        given = self.form.data.columns.get(column.name, ())
        rule = self._rule(column)
        in_use = styles.TEXT_ENTRY if is_text else styles.ENTRY
        spare = styles.SPARE_TEXT_ENTRY if is_text else styles.SPARE_ENTRY
        for index in range(self.rows):
            value = given[index] if index < len(given) else None
            style = in_use if index < max(self.given, _FEWEST_OFFERED) else spare
            sheet.enter(
                f"{letter}{HEADING_ROW + 1 + index}", value, style, rule.shown if rule else ""
            )
        address = self.area(letter, letter)
        sheet.define(column.name, address)
        if column.name in self.form.data.columns:
            self.form.entry_columns.append(column.name)
        if rule:
            rule.validate(sheet, address)
        return letter

    def _rule(self, column: Column) -> rules.Rule | None:
        if column.choices:
            return (rules.one_of if self._only_choices else rules.offering)(column.choices)
        return _RULES.get(column.kind)

    def _colour(self, letters: Sequence[str], notes: WorkColumn) -> None:
        # A conditional format reaches another sheet only through a name.
        name = self.form.work.name_column(f"{self.columns[0].name}_notes", notes)
        entries, place = self.area(letters[0], letters[-1]), f"ROW()-ROW($A${HEADING_ROW})"
        self.sheet.tint(entries, f'INDEX({name},{place})<>""', styles.PALE_RED, "box")
        is_offered = f"{place}<={self.last}+{_OFFERED_BELOW}"
        self.sheet.tint(entries, is_offered, styles.PALE_YELLOW, "box")

    def _first_fault(self) -> str:
        formula = '""'
        for column, value in reversed(list(zip(self.columns, self.values, strict=True))):
            if column.kind != "text":
                wanted = "a date" if column.kind == "date" else "a number"
                fault = say(f"{column.label} is the text “«LEFT({value},20)»”, not {wanted}")
                formula = f'IF(AND(ISTEXT({value}),{value}<>""),{fault},{formula})'
            formula = f'IF({value}="{_ERROR}",{say(f"{column.label} is an error")},{formula})'
            if not column.optional:
                formula = f'IF({value}="",{say(f"{column.label} is missing")},{formula})'
        return f'IF({self.filled},{formula},"")'

    def _refuse_faults(self) -> None:
        faults = self._fault.whole
        # The first row whose fault is not "", found without an array formula.
        first = self.form.work.cell(
            "First fault",
            f'{self.rows + 1}-SUMPRODUCT(MAX(({faults}<>"")*({self.rows + 2}-ROW({faults}))))',
        )
        row = f"ROW(INDEX({self.columns[0].name},{first}))"
        hint = (
            f"Sheet {self.sheet.title}, row «{row}»: «INDEX({faults},{first})». Correct it, or "
            "clear the row."
        )
        self.form.checks.refuse(f"{first}<={self.rows}", hint)

    def _refuse_strays(self, letters: Sequence[str]) -> None:
        """A paste that is too long, or an inserted row, must not be left out in silence."""
        last = HEADING_ROW + self.rows + _WATCHED_BELOW
        watched = self.sheet.reference(f"{letters[0]}{HEADING_ROW}:{letters[-1]}{last}")
        copies = ",".join(value.whole for value in self.values)
        self.form.checks.refuse(
            f"COUNT({watched})<>COUNT({copies})",
            f"Some numbers on the sheet {self.sheet.title} lie outside the table, which takes "
            f"{self.rows} rows. Move them into it, or make a new record from a data file.",
        )


def _copy(column: Column) -> str:
    cell = f"INDEX({column.name},{NUMBER})"
    copy = f'IF(ISNUMBER({cell}),{cell},IFERROR(TRIM({cell}),"{_ERROR}"))'
    return f'IF({NUMBER}>ROWS({column.name}),"",{copy})'
