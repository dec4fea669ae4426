"""Repeatability and reproducibility from replicates in groups, by ISO 5725-2."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.replicates import GROUP, GROUPED, RESULTS
from xl_uncert.templates.examples.method_validation import GROUPS
from xl_uncert.templates.forms.parts import risks
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.groups import Groups
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import LEVEL, amount, either
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Plot

_GUIDE = (
    "Enter each result beside its group: a day, an operator or a laboratory. Groups may differ in "
    "size, and rows may come in any order."
)
_METHOD = (
    "One-way analysis of variance by ISO 5725-2. Cochran's and Grubbs' tests screen the groups, "
    "sharing the risk of a false alarm; a group that stands out stays in the calculation."
)
_LIMITS = [
    Limit(
        name,
        f"Largest relative {kind} standard deviation",
        f"the relative {kind} standard deviation",
        f"Relative_{kind}",
    )
    for name, kind in (("Max_RSD_repeatability", "repeatability"), ("Max_RSD", "reproducibility"))
]


def build(data: Data) -> Workbook:
    form = Form("Precision", _GUIDE, data, _METHOD)
    form.field("Quantity", "Quantity", "Result")
    form.field("Unit", "Unit")
    table = Entries(form, (GROUP, RESULTS))
    groups = Groups(table, table.values[0], table.values[1])
    form.work.value("Group_count", groups.count)
    table.need(3, "results")
    form.checks.refuse(f"{groups.count}<2", "Enter results from at least 2 groups.")
    form.checks.refuse(f"{groups.count}={table.count}", "At least one group needs 2 results.")
    form.checks.essential("Scatter_test", groups.item("ANOVA_REPORT", "repeatability"))
    _verdict(form, groups)
    decimals = form.decimals("Decimals", "Repeatability")
    _results(form, groups, decimals)
    risk = risks.share("IF(Group_count>2,0.5,1)")
    scatter = groups.test_scatter("By scatter (Cochran's test)", risk, "Cochran_outlier")
    mean = groups.test_means("By mean (Grubbs' test)", risks.share(0.5), "Grubbs_outlier")
    form.results(form.right, "Groups that stand out", scatter.result, mean.result)
    remark = groups.each(
        "Remark",
        f'TRIM(IF({scatter.marks}=1,"Wide scatter. ","")&IF({mean.marks}=1,"Outlying mean.",""))',
    )
    note = table.derived(
        "Result note", f'IF(INDEX({remark.whole},{groups.number})="","","See its group")'
    )
    _chart(groups, f'{note}<>""')
    table.show(("Group", form.heading("Quantity")), note=note, widths=(15, 15), note_width=20)
    table.sheet.start_table(0, groups.count)
    table.sheet.add_columns(
        [
            Shown("Group number", groups.place, shown="0", width=9),
            Shown("Group", groups.label, shown="General", style=styles.TEXT_CELL, width=15),
            Shown("Results", groups.size, shown="0", width=9),
            Shown("Mean", groups.mean, decimals),
            Shown("Standard deviation", groups.sd, decimals),
            Shown("Note", remark, shown="General", style=styles.FLAG, width=24),
        ]
    )
    return form.finish()


def _verdict(form: Form, groups: Groups) -> None:
    significant = form.checks.essential("Significant", groups.item("ANOVA_REPORT", "significant"))
    form.verdict(
        f"The repeatability standard deviation is {amount('Repeatability', 'Unit')} and the "
        f"reproducibility standard deviation is {amount('Reproducibility', 'Unit')}. The groups "
        + either(significant, "differ", "do not differ")
        + f" significantly at «{LEVEL}» confidence."
        + either("Group_count=2", " Two means cannot be tested for an outlier."),
        *_LIMITS,
        lines=4,
    )
    form.finding(
        'OR(Cochran_outlier="yes",Grubbs_outlier="yes")', "A group stands out: see the table."
    )
    form.finding(
        'AND(Cochran_outlier<>"yes",Cochran_outlier<>"no")',
        "Only one group has replicates, so the scatter cannot be tested.",
    )


def _chart(groups: Groups, is_marked: str) -> None:
    table, form = groups.table, groups.table.form
    work = form.work
    # Deviations, since an axis that starts at zero would hide the scatter.
    means = groups.each("Mean deviation", f"{groups.mean}-Mean")
    deviations = table.derived("Deviation", f"{groups.values}-Mean")
    plots = [
        Plot("", work.span(groups.place), work.level_line("0"), charts.REFERENCE_LINE),
        Plot("Group means", work.plotted(groups.place), work.plotted(means), charts.MEANS),
        *table.plots("Results", groups.number, deviations, is_marked),
    ]
    axes = Axis("Group number"), Axis(form.heading('Quantity&" − mean"'))
    form.scatter(None, "Results by group", *axes, plots)


def _results(form: Form, groups: Groups, decimals: str) -> None:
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
        Result(
            f"Relative {symbol}", f"{name}/ABS(Mean)", f"Relative_{name.lower()}", shown="0.00#%"
        )
        for symbol, name in (("s_r", "Repeatability"), ("s_R", "Reproducibility"))
    ]
    count = Result("Number of results", item("n"), "Count", shown="0")
    form.results(form.left, "Precision", count, *amounts, *relative)
    form.results(
        form.right,
        "Analysis of variance",
        Result("Mean square between groups", item("ms_between")),
        Result("Mean square within groups", item("ms_within")),
        Result("F", item("f"), "F_value"),
        Result("Critical F", item("f_crit")),
        Result("p-value", item("p"), "P_value", shown=styles.P_VALUE),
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
