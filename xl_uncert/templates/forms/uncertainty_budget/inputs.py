"""The budget's tables: the inputs as their certificates state them, and their correlations."""

from dataclasses import replace
from itertools import zip_longest

from xl_uncert.core.uncertainty.distributions import DISTRIBUTIONS
from xl_uncert.importing.data import Column, Data
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.sentences import cell_text, either
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.parts.workings import NUMBER, WorkColumn
from xl_uncert.templates.layout import styles

# Each column with its width, under the heading by which the worksheet functions know it.
_INPUTS = {
    "Name": (Column("Input_names", "name", kind="text", optional=True), 10),
    "Description": (Column("Input_descriptions", "description", kind="text", optional=True), 24),
    "Value": (Column("Input_values", "value", optional=True), 12),
    "Unit": (Column("Input_units", "unit", kind="text", optional=True), 7),
    "± figure": (Column("Input_figures", "the ± figure"), 10),
    "Uncertainty unit": (
        Column("Input_uncertainty_units", "its unit", kind="text", optional=True),
        13,
    ),
    "Distribution": (
        Column(
            "Input_distributions", "distribution", kind="text", optional=True, choices=DISTRIBUTIONS
        ),
        13,
    ),
    "Divisor": (Column("Input_divisors", "divisor", kind="text", optional=True), 9),
    "Degrees of freedom": (Column("Input_dofs", "dof", kind="dof", optional=True), 11),
    "Sensitivity, for sum": (Column("Input_sensitivities", "sensitivity", optional=True), 11),
}
# Not the ± figure, since a copy would lose its format: 0.5% would read 0.005.
_LISTED = {
    "Name": styles.TEXT_CELL,
    "Value": styles.CELL,
    "Unit": styles.TEXT_CELL,
    "Distribution": styles.TEXT_CELL,
    "Degrees of freedom": styles.CELL,
}
_PAIRS = (
    Column("Correlated_first", "first input", kind="text"),
    Column("Correlated_second", "second input", kind="text"),
    Column("Correlated_r", "r"),
)
_PAIRS_GUIDE = (
    "Name two inputs and their correlation coefficient. Others are independent. The correlations "
    "print on the sheet Record, not from here."
)
_PAIRS_ROOM = 30
_PAIRS_A_LINE = 4
_BUDGET = ("Name", "Value", "u", "Distribution", "dof", "Sensitivity", "Contribution", "Share")


def as_figures(data: Data) -> Data:
    """The standard uncertainties in `Input_uncertainties` become ± figures with the divisor 1."""
    if "Input_uncertainties" not in data.columns:
        return data
    names = ("Input_figures", "Input_divisors", "Input_distributions")
    given = (data.columns.get(name, ()) for name in ("Input_uncertainties", *names))
    rows = [
        (u, 1, kind or "normal") if figure is None and u is not None else (figure, divisor, kind)
        for u, figure, divisor, kind in zip_longest(*given)
    ]
    converted = {name: [row[index] for row in rows] for index, name in enumerate(names)}
    return replace(data, columns={**data.columns, **converted})


class Inputs:
    """Defines the name `Inputs`. `labels` and `shares` have each row's name and share of u².

    `summary` has the columns for the record.
    """

    def __init__(self, form: Form) -> None:
        columns, widths = zip(*_INPUTS.values(), strict=True)
        self.table = table = Entries(form, columns, only_choices=False)
        table.need(1, "input")
        entered = dict(zip(_INPUTS, table.values, strict=True))
        self._refuse_bare_figures(entered["± figure"], entered["Distribution"])
        call = 'GUM_BUDGET(Model,Inputs,Correlations,"",Result_unit)'
        budget = dict(zip(_BUDGET, form.work.array(_BUDGET, call, table.rows + 2), strict=True))
        place = form.work.tally("Inputs so far", table.filled, table.rows)
        self.labels, u, sensitivity, contribution, self.shares = (
            table.derived(title, f"INDEX({budget[title].whole},{place}+1)")
            for title in ("Name", "u", "Sensitivity", "Contribution", "Share")
        )
        results = [
            Shown("u, in the value's unit", u, width=12),
            Shown("Sensitivity", sensitivity, width=11),
            Shown(form.heading('"Contribution"'), contribution),
            Shown("Share of u²", self.shares, shown=styles.PERCENT, width=8),
        ]
        as_typed = (
            Shown(heading, entered[heading], shown="General", style=style)
            for heading, style in _LISTED.items()
        )
        self.summary = [*as_typed, *results]
        letters = table.show(list(_INPUTS), results, widths=widths, note_width=14)
        area = table.area(letters[0], letters[len(_INPUTS) - 1], with_headings=True)
        table.sheet.define("Inputs", area)

    def _refuse_bare_figures(self, figure: WorkColumn, distribution: WorkColumn) -> None:
        """A figure alone may be a limit, a U or a u, and these differ up to twofold."""
        is_bare = f'AND(N({figure})<>0,{distribution}="")'
        bare = self.table.column("No distribution", f'IF({is_bare},{NUMBER},"")')
        self.table.form.checks.refuse(
            f"COUNT({bare.whole})>0",
            f"Sheet Data, row «ROW(INDEX(Input_figures,MIN({bare.whole})))»: choose the "
            "distribution. A limit is rectangular; a certificate's U is normal, with its k as "
            "the divisor.",
        )


def add_correlations(form: Form) -> None:
    """Defines the name `Correlations`, and states the pairs among the record's fields."""
    sheet = form.add_sheet("Correlations", "Correlations", _PAIRS_GUIDE, printed=False)
    pairs = Entries(form, _PAIRS, sheet, room=_PAIRS_ROOM)
    letters = pairs.show(("First input", "Second input", "Coefficient, r"))
    sheet.define("Correlations", pairs.area(letters[0], letters[-1]))
    first, second, r = pairs.values
    pair = f'IF({pairs.filled},"; r("&{first}&", "&{second}&") = "&{r},"")'
    so_far = form.work.joined("Correlations so far", pair, pairs.rows)
    lines = 2 + pairs.given // _PAIRS_A_LINE
    page, listed = form.page, f"«MID(INDEX({so_far.whole},{pairs.rows}),3,30000)»"
    too_many = either(
        f"{pairs.count}>{lines * _PAIRS_A_LINE}",
        f"«{pairs.count}» pairs, listed on the sheet Correlations",
        listed,
    )
    row = page.next_row(height=14 * lines)
    page.put(f"A{row}:B{row}", "Correlations", styles.LABEL)
    text = either(f"{pairs.count}=0", "None; any go on the sheet Correlations.", too_many)
    page.put(f"C{row}:J{row}", cell_text(text), styles.SMALL_PRINT)
