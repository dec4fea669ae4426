"""Checks that look at every row of a table, and name the first one that is wrong."""

from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.workings import NUMBER


def refuse_rows(table: Entries, condition: str, hint: str) -> None:
    """`condition` is a formula for one filled row. `hint`, a text for `say`, follows its place."""
    is_wrong = f"IF({table.filled},IFERROR({condition},FALSE),FALSE)"
    wrong = table.column("Refused", f'IF({is_wrong},{NUMBER},"")').whole
    row = f"ROW(INDEX({table.columns[0].name},MIN({wrong})))"
    table.form.checks.refuse(f"COUNT({wrong})>0", f"Sheet {table.sheet.title}, row «{row}»: {hint}")
