"""Repeatability and reproducibility from replicates in groups, by ISO 5725-2."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.replicates import GROUP, GROUPED, RESULTS
from xl_uncert.templates.examples.method_validation import GROUPS
from xl_uncert.templates.forms.parts.entries import Entries, Shown
from xl_uncert.templates.forms.parts.form import Form, Result
from xl_uncert.templates.forms.parts.sentences import LEVEL, amount, either, yes_or_no
from xl_uncert.templates.forms.parts.workings import NUMBER, UNDEFINED, WorkColumn
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Plot

_GUIDE = (
    "Fill in the yellow cells. In the table below the chart, enter each result beside its group: a "
    "day, an operator or a laboratory. Groups may differ in size, and rows may come in any order."
)


class _Groups:
    """Numbers the groups in the order in which they first appear. Row k of `label` is group k."""

    def __init__(self, table: Entries) -> None:
        self.table, work = table, table.form.work
        labels, self.values = table.values
        # MATCH would take *, ? and ~ for wildcards.
        key = f'"g"&SUBSTITUTE({labels}," ","")'
        for wildcard, stand_in in ("*∗", "?¿", "~≈"):
            key = f'SUBSTITUTE({key},"{wildcard}","{stand_in}")'
        keys = table.column("Key", f'IF({table.filled},{key},"")')
        first = table.column("First", f'IF({table.filled},MATCH({keys},{keys.whole},0),"")')
        tally = work.tally("Groups so far", f"{first}={NUMBER}", table.rows)
        self.number = table.column("Group", f'IF({table.filled},INDEX({tally.whole},{first}),"")')
        self.count = work.value("Group_count", f"MAX({tally.whole})")
        self.place = self.each("Group number", NUMBER)
        self.label = self.each("Label", f"INDEX({labels.whole},MATCH({NUMBER},{tally.whole},0))")
        self.size = self.each("Size", f"COUNTIF({self.number.whole},{NUMBER})")
        self.mean = self.each("Mean", f"{self._total(self.values)}/{self.size}")
        square = table.derived(
            "Square", f"({self.values}-INDEX({self.mean.whole},{self.number}))^2"
        )
        self.sd = self.each("s", f"SQRT({self._total(square)}/({self.size}-1))")

    def each(self, title: str, formula: str) -> WorkColumn:
        exists = f"AND(Ready,{NUMBER}<={self.count})"
        return self.table.column(title, f'IF({exists},IFERROR({formula},{UNDEFINED}),"")')

    def item(self, function: str, key: str) -> str:
        return f'{function}({self.values.whole},"{key}",Level,{self.number.whole})'

    def _total(self, column: WorkColumn) -> str:
        return f"SUMIF({self.number.whole},{NUMBER},{column.whole})"


def build(data: Data) -> Workbook:
    form = Form("Precision", _GUIDE, data)
    form.field("Quantity", "Quantity", "Result")
    form.field("Unit", "Unit")
    table = Entries(form, (GROUP, RESULTS))
    groups = _Groups(table)
    table.need(3, "results")
    form.checks.refuse(f"{groups.count}<2", "Enter results from at least 2 groups.")
    form.checks.refuse(f"{groups.count}={table.count}", "At least one group needs 2 results.")
    form.checks.essential("Scatter_test", groups.item("ANOVA_REPORT", "repeatability"))
    significant = form.checks.essential("Significant", groups.item("ANOVA_REPORT", "significant"))
    stands_out = 'OR(Cochran_outlier="yes",Grubbs_outlier="yes")'
    form.verdict(
        f"The repeatability standard deviation is {amount('Repeatability', 'Unit')} and the "
        f"reproducibility standard deviation is {amount('Reproducibility', 'Unit')}. The groups "
        + either(significant, "differ", "do not differ")
        + f" significantly at «{LEVEL}» confidence."
        + either(stands_out, " A group stands out: see the table."),
        stands_out,
    )
    decimals = form.decimals("Decimals", "Repeatability")
    _results(form, groups, decimals)
    remark = _outliers(form, groups)
    note = table.derived(
        "Result note", f'IF(INDEX({remark.whole},{groups.number})="","","See its group")'
    )
    heading, work = form.heading("Quantity"), form.work
    # Deviations, since an axis that starts at zero would hide the scatter.
    means = groups.each("Mean deviation", f"{groups.mean}-Mean")
    deviations = table.derived("Deviation", f"{groups.values}-Mean")
    plots = [
        Plot("", work.span(groups.place), work.level_line("0"), charts.REFERENCE_LINE),
        Plot("Group means", work.plotted(groups.place), work.plotted(means), charts.MEANS),
        *table.plots("Results", groups.number, deviations, f'{note}<>""'),
    ]
    axes = Axis("Group number"), form.axis(form.heading('"Result − mean"'), "Result − mean")
    form.chart(form.right, charts.scatter("Results by group", *axes, plots), rows=21)
    row = form.next_row()
    table.show(f"A{row}", ("Group", f"={heading}"), note=note, last="D")
    summary = (
        Shown("Group number", groups.place, shown="0"),
        Shown("Group", groups.label, shown="General", style=styles.TEXT_CELL),
        Shown("Results", groups.size, shown="0"),
        Shown("Mean", groups.mean, decimals),
        Shown("Standard deviation", groups.sd, decimals),
        Shown("Note", remark, shown="General", style=styles.FLAG),
    )
    for letter, shown in zip("EFGHIJ", summary, strict=True):
        table.show_column(f"{letter}{row}", shown)
    return form.finish()


def _results(form: Form, groups: _Groups, decimals: str) -> None:
    def item(key: str) -> str:
        return groups.item("ANOVA_REPORT", key)

    amounts = [
        Result(label, item(key), key.capitalize(), "Unit", decimals=decimals)
        for label, key in (
            ("Mean", "mean"),
            ("Repeatability, s_r", "repeatability"),
            ("Between groups, s_L", "between"),
            ("Reproducibility, s_R", "reproducibility"),
            ("Repeatability limit, r = 2.8·s_r", "repeatability_limit"),
            ("Reproducibility limit, R = 2.8·s_R", "reproducibility_limit"),
        )
    ]
    relative = [
        Result(f"Relative {symbol}", f"{name}/ABS(Mean)", shown="0.00#%")
        for symbol, name in (("s_r", "Repeatability"), ("s_R", "Reproducibility"))
    ]
    count = Result("Number of results", item("n"), "Count", shown="0")
    form.results(form.left, "Precision", count, *amounts, *relative)
    form.results(
        form.left,
        "Analysis of variance",
        Result("Mean square between groups", item("ms_between")),
        Result("Mean square within groups", item("ms_within")),
        Result("F", item("f"), "F_value"),
        Result("Critical F", item("f_crit")),
        Result("p-value", item("p"), "P_value", shown=styles.P_VALUE),
    )


def _outliers(form: Form, groups: _Groups) -> WorkColumn:
    """Returns a remark on each group."""
    grubbs = f"GRUBBS_TEST({groups.mean.whole}"
    scatters = yes_or_no(groups.item("COCHRAN_TEST", "outlier"))
    strays = yes_or_no(f'{grubbs},"outlier",Level)')
    form.results(
        form.left,
        "Groups that stand out",
        Result("By scatter (Cochran's test)", scatters, "Cochran_outlier", shown="General"),
        Result("By mean (Grubbs' test)", strays, "Grubbs_outlier", shown="General"),
    )
    widest = form.work.cell(
        "Widest group", f'IF(Cochran_outlier="yes",{groups.item("COCHRAN_TEST", "group")},0)'
    )
    farthest = form.work.cell(
        "Farthest mean", f'IF(Grubbs_outlier="yes",{grubbs},"suspect",Level),"")'
    )
    return groups.each(
        "Remark",
        f'TRIM(IF({widest}={NUMBER},"Wide scatter. ","")'
        f'&IF({farthest}={groups.mean},"Outlying mean.",""))',
    )


TEMPLATE = Template(
    "precision",
    "Repeatability and reproducibility by ISO 5725-2, with the analysis of variance",
    GROUPED,
    build,
    Data(
        {
            GROUP.name: [f"Day {day}" for day, group in enumerate(GROUPS, 1) for _ in group],
            RESULTS.name: [result for group in GROUPS for result in group],
        },
        {"Quantity": "Content", "Unit": "mg/kg"},
    ),
)
