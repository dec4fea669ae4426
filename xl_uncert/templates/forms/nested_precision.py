"""Precision from runs within days, or days within laboratories (CLSI EP05, ISO 5725-3)."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.nested import COLUMNS, NESTED
from xl_uncert.templates.forms.parts import risks
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.grid import put_grid
from xl_uncert.templates.forms.parts.groups import Groups
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import amount, either, percentage
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.parts.workings import NUMBER, WorkColumn
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import charts, styles
from xl_uncert.templates.layout.charts import Axis, Look, Plot

_GUIDE = (
    "Enter each result beside its group, such as the day, and its subgroup, such as the run. A "
    "subgroup's name counts only within its group, and sizes may differ."
)
_METHOD = (
    "Nested analysis of variance (CLSI EP05, ISO 5725-3). A negative variance counts as 0, and the "
    "limits are by Satterthwaite's rule. The three tests share the risk of a false alarm."
)
_GROUP, _SUBGROUP = "«LOWER(Group_name)»", "«LOWER(Subgroup_name)»"
# Each item of ANOVA_NESTED with its label, and whether it has confidence limits.
_COMPONENTS = {
    "repeatability": (f"Repeatability, within one {_SUBGROUP}", True),
    "between_subgroups": (f"From {_SUBGROUP} to {_SUBGROUP}", False),
    "within_group": (f"These two together, within one {_GROUP}", True),
    "between_groups": (f"From {_GROUP} to {_GROUP}", False),
    "total": ("Total", True),
}
_LIMITS = (
    Limit(
        "Max_RSD_repeatability",
        "Largest relative repeatability standard deviation",
        "the relative repeatability standard deviation",
        "Relative_repeatability",
    ),
    Limit(
        "Max_RSD",
        "Largest relative total standard deviation",
        "the relative total standard deviation",
        "Relative_total",
    ),
    Limit(
        "Max_SD",
        "Largest total standard deviation",
        "the total standard deviation",
        "Total",
        "Unit",
    ),
)
# Glucose in CLSI EP05-A3: a line for each two days, with two runs a day and two results a run.
_GLUCOSE = (
    *(242, 246, 245, 246, 243, 242, 238, 238),
    *(247, 239, 241, 240, 249, 241, 250, 245),
    *(246, 242, 243, 240, 244, 245, 251, 247),
    *(241, 246, 245, 247, 245, 245, 243, 245),
    *(243, 239, 244, 245, 244, 246, 247, 239),
    *(252, 251, 247, 241, 249, 248, 251, 246),
    *(242, 240, 251, 245, 246, 249, 248, 240),
    *(247, 248, 245, 246, 240, 238, 239, 242),
    *(241, 244, 245, 248, 244, 244, 237, 242),
    *(241, 239, 247, 245, 247, 240, 245, 242),
)


class _Design:
    """`subgroups` holds the results, and `groups` the means of the subgroups."""

    def __init__(self, table: Entries) -> None:
        self.table = table
        group, subgroup, self.values = table.values
        both = table.column("Subgroup", f'{group}&"¦"&{subgroup}')
        self.subgroups = subgroups = Groups(table, both, self.values)
        means = table.derived("Its mean", f"INDEX({subgroups.mean.whole},{subgroups.number})")
        self.groups = Groups(table, group, means, among=f"{subgroups.first}={NUMBER}")
        self.subgroup_means = means

    def item(self, key: str) -> str:
        labels = f"{self.groups.number.whole},{self.subgroups.number.whole}"
        return f'ANOVA_NESTED({self.values.whole},{labels},"{key}",Level)'


def build(data: Data) -> Workbook:
    form = Form("Nested precision", _GUIDE, data, _METHOD)
    form.field("Quantity", "Quantity", "Result")
    form.field("Unit", "Unit")
    form.field("Group_name", "A group is one", "Day")
    form.field("Subgroup_name", "A subgroup is one", "Run")
    table = Entries(form, COLUMNS)
    design = _Design(table)
    groups, subgroups = design.groups.count, design.subgroups.count
    table.need(4, "results")
    form.checks.refuse(f"{groups}<2", "Enter results from at least 2 groups.")
    form.checks.refuse(
        f"{groups}={subgroups}", "At least one group needs 2 subgroups; or use the form precision."
    )
    form.checks.refuse(f"{subgroups}={table.count}", "At least one subgroup needs 2 results.")
    form.checks.essential("Total_test", design.item("total"))
    form.verdict(
        f"The repeatability standard deviation is {_stated('Repeatability')}, and the total is "
        f"{_stated('Total')}."
        + either(f"{groups}=2", " Two means cannot be tested for an outlier."),
        *_LIMITS,
        lines=4,
    )
    decimals = form.decimals("Decimals", "Repeatability")
    _components(design, decimals)
    _analysis(design, decimals)
    note = _screen(design)
    _chart(design, f'{note}<>""')
    results = [Shown("Mean of the subgroup", design.subgroup_means, decimals, width=16)]
    headings = ('=Group_name&""', '=Subgroup_name&""', form.heading("Quantity"))
    table.show(headings, results, note, widths=(16, 16, 18))
    return form.finish()


def _stated(name: str) -> str:
    relative = f"Relative_{name.lower()}"
    return amount(name, "Unit") + either(f"ISNUMBER({relative})", f" ({percentage(relative)})")


def _components(design: _Design, decimals: str) -> None:
    form, rows = design.table.form, {}
    for key, (label, has_limits) in _COMPONENTS.items():
        name = key.capitalize()
        limits = [
            Result("", design.item(f"{key}_lower"), f"{name}_lower", decimals=decimals),
            Result("", design.item(f"{key}_upper"), f"{name}_upper", decimals=decimals),
            Result("", design.item(f"dof_{key}"), shown="0.0"),
        ]
        rows[label] = [
            Result("", design.item(key), name, decimals=decimals),
            *(limits if has_limits else [None] * len(limits)),
            Result("", f"{name}/ABS(Mean)", f"Relative_{key}", shown="0.00%"),
            Result("", f"({name}/Total)^2", shown="0%"),
        ]
    headings = (form.heading('"s"'), "Lower limit", "Upper limit", "dof", "RSD (CV)", "Share of s²")
    put_grid(form.page, "Standard deviations", headings, rows)


def _analysis(design: _Design, decimals: str) -> None:
    form, item = design.table.form, design.item
    form.results(
        form.left,
        "Analysis of variance",
        Result("Number of results", item("n"), "Count", shown="0"),
        Result("   of subgroups", item("subgroups"), shown="0"),
        Result("   of groups", item("groups"), shown="0"),
        Result("Mean", item("mean"), "Mean", "Unit", decimals=decimals),
        Result("Mean square between groups", item("ms_groups")),
        Result("Mean square between subgroups", item("ms_subgroups")),
        Result("Mean square within subgroups", item("ms_within")),
    )


def _screen(design: _Design) -> WorkColumn:
    """Adds the three tests and their findings, and returns a note on each result."""
    form, groups, subgroups = design.table.form, design.groups, design.subgroups
    risk = risks.share(f"IF({groups.count}>2,1/3,1/2)")
    tests = {
        "Wide scatter. ": (
            subgroups,
            subgroups.test_scatter("Scatter within a subgroup", risk, "Replicate_outlier"),
        ),
        "Subgroups differ. ": (
            groups,
            groups.test_scatter("Scatter of a group's subgroups", risk, "Subgroup_outlier"),
        ),
        "Outlying group.": (
            groups,
            groups.test_means("Mean of a group", risk, "Group_outlier"),
        ),
    }
    title = "Outliers by Cochran's and Grubbs' tests"
    form.results(form.right, title, *(test.result for _, test in tests.values()))
    found = ",".join(f'{test.result.name}="yes"' for _, test in tests.values())
    form.finding(f"OR({found})", "Some results stand out: see the table.")
    for name, what in (("Replicate_outlier", "within"), ("Subgroup_outlier", "between")):
        form.finding(
            f'AND({name}<>"yes",{name}<>"no")',
            f"These data allow no test of the scatter {what} subgroups.",
        )
    remarks = (
        f'IF(INDEX({test.marks.whole},{level.number})=1,"{remark}","")'
        for remark, (level, test) in tests.items()
    )
    return design.table.derived("Result note", f"TRIM({'&'.join(remarks)})")


def _chart(design: _Design, is_marked: str) -> None:
    table, groups, form = design.table, design.groups, design.table.form
    work = form.work
    # The subgroups of a group stand side by side, where their rows follow each other.
    first_subgroup = f"INDEX({design.subgroups.number.whole},{groups.first})"
    size = f"INDEX({groups.size.whole},{groups.number})"
    within = f"(MIN({design.subgroups.number}-{first_subgroup},{size}-1)+0.5)/{size}"
    place = table.derived("Place", f"{groups.number}+0.6*({within}-0.5)")
    deviations = table.derived("Deviation", f"{design.values}-Mean")
    means = table.derived("Its deviation", f"{design.subgroup_means}-Mean")
    plots = [
        Plot("", work.span(place), work.level_line("0"), charts.REFERENCE_LINE),
        Plot(
            "Means of subgroups",
            work.plotted(place),
            work.plotted(means),
            Look(styles.ORANGE, marker="dash", size=9),
        ),
        *table.plots("Results", place, deviations, is_marked),
    ]
    axes = (
        Axis('=Group_name&", numbered in the order of the table"'),
        Axis(form.heading('Quantity&" − mean"')),
    )
    form.scatter(None, "Results by group and subgroup", *axes, plots)


TEMPLATE = Template(
    "nested-precision",
    "Precision from runs within days, or days within laboratories (CLSI EP05, ISO 5725-3)",
    NESTED,
    build,
    Data(
        {
            "Groups": [1 + row // 4 for row in range(len(_GLUCOSE))],
            "Subgroups": [1 + row // 2 % 2 for row in range(len(_GLUCOSE))],
            "Results": _GLUCOSE,
        },
        {
            "Quantity": "Glucose",
            "Unit": "mg/dL",
            "Remarks": "Sample data: glucose, from CLSI EP05-A3",
        },
    ),
)
