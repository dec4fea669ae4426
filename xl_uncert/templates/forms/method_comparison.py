"""Two methods on the same samples: paired t, Bland–Altman, Deming, and the joint test."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.method_comparison import COLUMNS, PAIRS_OF_RESULTS
from xl_uncert.templates.examples.method_agreement import FIRST_METHOD, SECOND_METHOD
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.entries import Entries, Shown
from xl_uncert.templates.forms.parts.form import Form, Result
from xl_uncert.templates.forms.parts.replicates import Grubbs, t_test
from xl_uncert.templates.forms.parts.sentences import LEVEL, amount, either, yes_or_no
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import agreement, charts, styles
from xl_uncert.templates.layout.charts import Plot

_GUIDE = (
    "Fill in the yellow cells; each sample's two results go in the table below the charts. "
    "Differences are y − x. A variance ratio of 1 gives orthogonal regression."
)
_PAIRS = "Y_values,X_values"
_CHART_ROWS = 16


def _paired(key: str) -> str:
    return f'PAIRED_TEST({_PAIRS},"{key}",Level)'


def _identity(key: str) -> str:
    return f'IDENTITY_TEST({_PAIRS},"{key}",Level)'


def build(data: Data) -> Workbook:
    form = Form("Method comparison", _GUIDE, data)
    form.field("X_name", "Reference method, x", "Method x")
    form.field("Y_name", "New method, y", "Method y")
    form.field("Unit", "Unit")
    form.field("Variance_ratio", "Error variance of x over that of y", 1, rules.POSITIVE)
    table = Entries(form, COLUMNS)
    x, y = table.values
    table.need(3, "pairs")
    means = table.derived("Mean", f"({x}+{y})/2")
    differences = table.derived("Difference", f"{y}-{x}")
    grubbs = Grubbs(table, differences, "difference")
    _verdict(form, grubbs)
    decimals = form.decimals("Decimals", "Standard_deviation")
    _difference_results(form, grubbs, decimals)
    _bland_altman(table, means, differences, grubbs)
    headings = [form.heading(name) for name in ("X_name", "Y_name")]
    _deming(table, headings, grubbs)
    _joint_test(form)
    row = form.next_row()
    beyond = f"OR({differences}<Agreement_lower,{differences}>Agreement_upper)"
    note = table.derived(
        "Pair note",
        f'IF({grubbs.note}<>"",{grubbs.note},IF({beyond},"Outside the limits of agreement",""))',
    )
    results = [Shown("Mean", means, decimals), Shown("y − x", differences, decimals)]
    table.show_numbers(f"A{row}")
    table.show(f"B{row}", [f"={heading}" for heading in headings], results, note)
    return form.finish()


def _verdict(form: Form, grubbs: Grubbs) -> None:
    paired = form.checks.essential("Significant", _paired("significant"))
    joint = form.checks.essential("Joint_bias", _identity("joint_bias"))
    form.verdict(
        either(f"OR({paired},{joint})", "The methods differ", "No difference is found")
        + f" at «{LEVEL}» confidence. The mean difference of {amount('Bias', 'Unit')} is "
        + either(paired, "significant", "not significant")
        + ", and the line "
        + either(joint, "departs", "does not depart")
        + " from y = x."
        + grubbs.sentence,
        f"OR({paired},{joint},{grubbs.found})",
    )


def _difference_results(form: Form, grubbs: Grubbs, decimals: str) -> None:
    amounts = [
        Result(label, f'BLAND_ALTMAN({_PAIRS},"{key}",Level)', name, "Unit", decimals=decimals)
        for label, key, name in (
            ("Mean difference, y − x", "bias", "Bias"),
            ("   lower confidence limit", "bias_lower", "Bias_lower"),
            ("   upper confidence limit", "bias_upper", "Bias_upper"),
            ("Standard deviation of differences", "sd", "Standard_deviation"),
            ("Lower limit of agreement", "loa_lower", "Agreement_lower"),
            ("Upper limit of agreement", "loa_upper", "Agreement_upper"),
        )
    ]
    count = Result("Number of pairs", _paired("n"), "Count", shown="0")
    form.results(form.left, "Differences", count, *amounts)
    form.results(form.left, "Paired t test", *t_test(_paired), grubbs.result)


def _bland_altman(
    table: Entries, means: WorkColumn, differences: WorkColumn, grubbs: Grubbs
) -> None:
    form, level = table.form, table.form.work.level_line
    ends = form.work.span(means)
    plots = [
        Plot("Bias", ends, level("Bias"), charts.LINE),
        Plot("Its limits", ends, level("Bias_lower"), charts.INNER_LIMIT),
        Plot("", ends, level("Bias_upper"), charts.INNER_LIMIT),
        Plot("Agreement", ends, level("Agreement_lower"), charts.LIMIT),
        Plot("", ends, level("Agreement_upper"), charts.LIMIT),
        *table.plots("Samples", means, differences, grubbs.is_outlier),
    ]
    axes = (form.axis(form.heading(f'"{title}"'), title) for title in ("Mean of x and y", "y − x"))
    form.chart(
        form.right, charts.scatter("Bland–Altman plot", next(axes), next(axes), plots), _CHART_ROWS
    )


def _deming(table: Entries, headings: list[str], grubbs: Grubbs) -> None:
    form, (x, y) = table.form, table.values
    form.align_panels()
    results = [
        Result(
            label, f'DEMING_FIT({_PAIRS},"{key}{end}",Level,Variance_ratio)', f"{name}{end}", unit
        )
        for key, name, unit in (("slope", "Slope", ""), ("intercept", "Intercept", "Unit"))
        for label, end in (
            (name, ""),
            ("   lower confidence limit", "_lower"),
            ("   upper confidence limit", "_upper"),
        )
    ]
    form.results(form.left, "Deming regression", *results)
    ends = form.work.span(x)
    fitted = (f"Intercept+Slope*{end}(X_values)" for end in ("MIN", "MAX"))
    plots = [
        Plot("y = x", ends, ends, charts.REFERENCE_LINE),
        Plot("Deming line", ends, form.work.points("Deming", *fitted), charts.LINE),
        *table.plots("Samples", x, y, grubbs.is_outlier),
    ]
    axes = form.axis(headings[0], "Reference method, x"), form.axis(headings[1], "New method, y")
    form.chart(form.left, charts.scatter("Deming regression", *axes, plots), _CHART_ROWS)


def _joint_test(form: Form) -> None:
    form.results(
        form.right,
        "Is the least-squares line y = x?",
        Result("Slope", _identity("slope")),
        Result("Intercept", _identity("intercept"), unit="Unit"),
        Result(
            "The slope differs from 1", yes_or_no(_identity("proportional_bias")), shown="General"
        ),
        Result(
            "The intercept differs from 0", yes_or_no(_identity("constant_bias")), shown="General"
        ),
        Result("The two together differ", yes_or_no("Joint_bias"), shown="General"),
        Result("   p-value", _identity("joint_p"), "P_joint", shown=styles.P_VALUE),
    )
    work, rows = form.work, agreement.ELLIPSE_POINTS
    ellipse = work.array(("Intercept", "Slope"), f"IDENTITY_ELLIPSE({_PAIRS},Level,{rows})", rows)
    keys = {*agreement.RECTANGLE_INTERCEPTS, *agreement.RECTANGLE_SLOPES, "intercept", "slope"}
    cells = {key: work.cell(key, f'IF(Ready,{_identity(key)},"")') for key in sorted(keys)}

    def points(*wanted: str) -> str:
        return work.points(wanted[0], *(cells[key] for key in wanted))

    chart = agreement.joint_chart(
        (work.plotted(ellipse[0]), work.plotted(ellipse[1])),
        (points(*agreement.RECTANGLE_INTERCEPTS), points(*agreement.RECTANGLE_SLOPES)),
        (points("intercept"), points("slope")),
        (work.points("ideal", "0"), work.points("ideal", "1")),
    )
    form.chart(form.right, chart, _CHART_ROWS)


TEMPLATE = Template(
    "method-comparison",
    "Two methods on the same samples: paired t, Bland–Altman, Deming, the joint test",
    PAIRS_OF_RESULTS,
    build,
    Data({"X_values": FIRST_METHOD, "Y_values": SECOND_METHOD}, {"Unit": "mg/L"}),
)
