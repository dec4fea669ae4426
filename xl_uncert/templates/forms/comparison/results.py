"""The table of results, in which a standard and an expanded uncertainty each have their column."""

from xl_uncert.importing.layouts.comparison_columns import COLUMNS
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.row_checks import refuse_rows

# Two figures that are each rounded to two digits may disagree by this share.
_ROUNDED = 0.1


class Results:
    """`u` and `expanded` have both uncertainties of each row that gives either, and else "".

    `included` is 1 or 0. `assigned`, `assigned_expanded` and `sigma` are the row's own entries.
    """

    def __init__(self, form: Form) -> None:
        self.table = table = Entries(form, COLUMNS)
        self.names, self.values, u, expanded, k, included, *own = table.values
        self.assigned, self.assigned_expanded, self.sigma = own
        table.need(1, "result")
        for column, label in ((u, "u"), (expanded, "U"), (self.sigma, "σ")):
            refuse_rows(table, f"AND(ISNUMBER({column}),{column}<=0)", f"{label} must be above 0.")
        refuse_rows(table, f"AND(ISNUMBER({k}),{k}<1)", "k must be 1 or more.")
        refuse_rows(table, f"N({self.assigned_expanded})<0", "a U cannot be negative.")
        refuse_rows(
            table,
            f'AND({included}<>"",{included}<>"yes",{included}<>"no")',
            "“In the consensus” must be yes, no or empty.",
        )
        disagree = f"IF(ISNUMBER({k}),ABS({k}*{u}/{expanded}-1)>{_ROUNDED},{u}>{expanded})"
        refuse_rows(
            table,
            f"IF(COUNT({u},{expanded})=2,{disagree},FALSE)",
            "u and U do not agree, since U is k times u. Correct one, or clear it.",
        )
        factor = f"IF(ISNUMBER({k}),{k},Default_k)"
        self.u, self.expanded = (
            table.column(title, f'IF(ISNUMBER({given}),{given},IF(ISNUMBER({other}),{made},""))')
            for title, given, other, made in (
                ("u", u, expanded, f'IFERROR({expanded}/{factor},"")'),
                ("U", expanded, u, f'IFERROR({u}*{factor},"")'),
            )
        )
        self.included = table.column("Included", f'IF({included}="no",0,1)')
