"""The first rows of a table, repeated on the record so that they stand above the signatures."""

from collections.abc import Sequence

from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.sentences import cell_text, either
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.layout import styles

_LETTERS = "ABCDEFGHIJ"
_SPARE_ROWS = 2


def list_on_record(
    table: Entries, title: str, columns: Sequence[Shown], most: int = 25, fewest: int = 6
) -> None:
    """Takes up to ten columns, of which the last gets the width that is left.

    The list has room for the rows given, but for no more than `most` and no less than `fewest`.
    Where the table has more rows than that, a line says so.
    """
    page = table.form.page
    rows = min(most, table.rows, max(fewest, table.given + _SPARE_ROWS))
    row = page.next_row()
    page.put(f"A{row}:J{row}", cell_text(title), styles.SECTION)
    top = page.next_row(height=32)
    for number, shown in enumerate(columns):
        letter = _LETTERS[number]
        cells = f"{letter}{{0}}:J{{0}}" if number == len(columns) - 1 else f"{letter}{{0}}"
        heading = styles.TEXT_HEADING if shown.style.align == "left" else styles.HEADING
        page.put(cells.format(top), shown.heading, heading)
        for place in range(1, rows + 1):
            formula = f'=IFERROR(INDEX({shown.column.whole},{place}),"")'
            page.put(cells.format(top + place), formula, shown.style, shown.shown)
        if not shown.shown:
            page.digits.follow(f"{letter}{top + 1}:{letter}{top + rows}", shown.decimals)
    page.left.row = page.right.row = top + rows + 1
    row = page.next_row()
    more = either(f"{table.last}>{rows}", f"The list goes on, on the sheet {table.sheet.title}.")
    page.put(f"A{row}:J{row}", cell_text(more), styles.FLAG)
