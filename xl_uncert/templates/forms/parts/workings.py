"""The hidden sheet on which a form checks its entries and prepares its charts."""

from collections.abc import Sequence
from dataclasses import dataclass

from openpyxl import Workbook

from xl_uncert.formulas.syntax.addresses import column_letters
from xl_uncert.templates.layout import styles
from xl_uncert.templates.layout.page import Page

# In the formula of a column, this stands for the number of the entry: 1, 2, 3…
NUMBER = "№"
UNDEFINED = '"–"'

_TITLE = "Workings"
_ROW, _ROW_ABOVE = "¶", "↑"
_FIRST_COLUMN = 4


@dataclass(frozen=True)
class WorkColumn:
    """In the formula of another column, it formats as its cell in the same row."""

    letter: str
    rows: int

    def __str__(self) -> str:
        return f"${self.letter}{_ROW}"

    @property
    def whole(self) -> str:
        return f"{_TITLE}!${self.letter}$2:${self.letter}${self.rows + 1}"


class Workings(Page):
    def __init__(self, book: Workbook) -> None:
        super().__init__(book, _TITLE, (28, 28, 8))
        self.sheet.sheet_state = "hidden"
        self.put_row("A1", ("Name", "Value", "No."), styles.TEXT_HEADING)
        self._values, self._columns, self._numbered = 1, _FIRST_COLUMN, 0
        self._plotted: dict[str, WorkColumn] = {}

    def cell(self, label: str, formula: str) -> str:
        """One value. Returns the reference to it."""
        self._values += 1
        self.put_row(f"A{self._values}", (label, f"={formula}"), styles.TEXT)
        return self.reference(f"B{self._values}")

    def value(self, name: str, formula: str) -> str:
        """One value under a defined name, which it returns."""
        self.cell(name, formula)
        self.define(name, f"B{self._values}")
        return name

    def name_column(self, name: str, column: WorkColumn) -> str:
        self.define(name, f"{column.letter}2:{column.letter}{column.rows + 1}")
        return name

    def column(self, title: str, formula: str, rows: int) -> WorkColumn:
        """Row numbers stand in column C, so the formulas are copies, which calculate faster."""
        self.put_column(f"C{self._numbered + 2}", range(self._numbered + 1, rows + 1), styles.CELL)
        self._numbered = max(self._numbered, rows)
        formula = formula.replace(NUMBER, f"$C{_ROW}")
        formulas = [
            formula.replace(_ROW, str(row)).replace(_ROW_ABOVE, str(row - 1))
            for row in range(2, rows + 2)
        ]
        return self.listed(title, formulas)

    def tally(self, title: str, condition: str, rows: int) -> WorkColumn:
        """In how many rows, down to this one, the condition holds."""
        above = f"N(${column_letters(self._columns)}{_ROW_ABOVE})"
        return self.column(title, f"{above}+IF({condition},1,0)", rows)

    def joined(self, title: str, text: str, rows: int) -> WorkColumn:
        """The texts of all rows down to this one, as one."""
        above = f"${column_letters(self._columns)}{_ROW_ABOVE}"
        return self.column(title, f'IF({NUMBER}=1,"",{above})&{text}', rows)

    def listed(self, title: str, formulas: Sequence[str]) -> WorkColumn:
        column = self._start(title, len(formulas))
        self.put_column(f"{column.letter}2", (f"={each}" for each in formulas), styles.CELL)
        return column

    def array(
        self, titles: Sequence[str], call: str, rows: int, when: str = "Ready"
    ) -> list[WorkColumn]:
        """A function's whole table from one call, where a call for each row would be slow."""
        columns = [self._start(title, rows) for title in titles]
        address = f"{columns[0].letter}2:{columns[-1].letter}{rows + 1}"
        self.put_array(address, f'=IF({when},{call},"")', styles.CELL)
        return columns

    def plotted(self, column: WorkColumn, when: str = "TRUE") -> str:
        """The reference to a copy for a chart, which skips #N/A but would draw "" as zero."""
        formula = f"IF(AND(Ready,{when},ISNUMBER({column})),{column},NA())"
        if formula not in self._plotted:
            self._plotted[formula] = self.column(f"Chart: {column.letter}", formula, column.rows)
        return self._plotted[formula].whole

    def places(self, column: WorkColumn, otherwise: str) -> str:
        """For x that may all be absent, in which case LibreOffice would plot at 1, 2, 3…"""
        return self.plotted(
            self.column("Place", f"IF(ISNUMBER({column}),{column},{otherwise})", column.rows)
        )

    def points(self, title: str, *values: str) -> str:
        """The reference to a few numbers for a chart."""
        formulas = [f"IF(Ready,IF(ISNUMBER({value}),{value},NA()),NA())" for value in values]
        return self.listed(f"Chart: {title}", formulas).whole

    def level_line(self, value: str) -> str:
        return self.points("level", value, value)

    def span(self, column: WorkColumn) -> str:
        """The x at the two ends of a level line."""
        return self.points("ends", f"MIN({column.whole})", f"MAX({column.whole})")

    def _start(self, title: str, rows: int) -> WorkColumn:
        column = WorkColumn(column_letters(self._columns), rows)
        self.put(f"{column.letter}1", title, styles.HEADING)
        self.sheet.column_dimensions[column.letter].width = 16
        self._columns += 1
        return column
