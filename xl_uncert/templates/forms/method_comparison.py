"""Two methods on the same samples: paired t, Bland–Altman, a regression, and the joint test."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.method_comparison import COLUMNS, PAIRS_OF_RESULTS
from xl_uncert.templates.examples.method_agreement import FIRST_METHOD, SECOND_METHOD
from xl_uncert.templates.forms.parts import risks, rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.replicates import FIND_THE_CAUSE, Grubbs, t_test
from xl_uncert.templates.forms.parts.sentences import LEVEL, amount, either, yes_or_no
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.parts.workings import UNDEFINED, WorkColumn
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import agreement, charts, styles
from xl_uncert.templates.layout.charts import Axis, Plot

_GUIDE = (
    "Enter each sample's two results in the yellow columns. Choose the relative scale if the "
    "differences grow with the level."
)
_METHOD = (
    "Differences are y − x; relative ones are over the pair's mean. The verdict rests on the mean "
    "difference, the regression's slope and Grubbs' test, which share the risk of a false alarm."
)
_PAIRS = "Y_values,X_values"
_CHART_ROWS = 16
# Each of the two tests for a bias; Grubbs' test has the remaining fifth.
_RISK = risks.share(0.4)
_IS_RELATIVE = 'Scale="relative"'
_AT_LEVEL = "ISNUMBER(Decision_level)"


def _regression(key: str, level: str = "Level") -> str:
    # Without the decision level, Passing–Bablok need not resample.
    at = ",Decision_level" if key.startswith("bias") else ""
    deming = f'DEMING_FIT({_PAIRS},"{key}",{level},Variance_ratio,Scale{at})'
    return f'IF(Regression="Deming",{deming},PASSING_BABLOK({_PAIRS},"{key}",{level}{at}))'


def _agreement(key: str, scale: str = "Scale") -> str:
    return f'BLAND_ALTMAN({_PAIRS},"{key}",Level,"",{scale})'


def _identity(key: str) -> str:
    return f'IDENTITY_TEST({_PAIRS},"{key}",Level)'


def build(data: Data) -> Workbook:
    form = Form("Method comparison", _GUIDE, data, _METHOD)
    form.field("X_name", "Reference method, x", "Method x")
    form.field("Y_name", "New method, y", "Method y")
    form.field("Unit", "Unit")
    form.field("Scale", "Scale", "absolute", rules.one_of(("absolute", "relative")))
    form.field("Regression", "Regression", "Deming", rules.one_of(("Deming", "Passing-Bablok")))
    form.field("Variance_ratio", "Error variance, x over y", 1, rules.POSITIVE)
    form.field("Decision_level", "Decision level", None, rules.NUMBER, True, form.left)
    form.work.value("Difference_unit", f'IF({_IS_RELATIVE},"%",Unit&"")')
    table = Entries(form, COLUMNS)
    x, y = table.values
    table.need(3, "pairs")
    means = table.derived("Mean", f"({x}+{y})/2")
    differences = table.derived("Difference", f"({y}-{x})*IF({_IS_RELATIVE},100/{means},1)")
    _verdict(form)
    grubbs = Grubbs(table, differences, "difference", "differences")
    decimals = form.decimals("Decimals", "Standard_deviation")
    _difference_results(form, differences, grubbs, decimals)
    heading = form.heading('"y − x"', "Difference_unit")
    _bland_altman(table, means, differences, grubbs, heading)
    headings = [form.heading(name) for name in ("X_name", "Y_name")]
    form.page.align_panels()
    _regression_results(form)
    _joint_results(form)
    form.page.align_panels()
    _regression_chart(table, headings, grubbs)
    _joint_chart(form)
    beyond = f"OR({differences}<Agreement_lower,{differences}>Agreement_upper)"
    # One pair in twenty belongs there, so this is no finding.
    remark = table.derived("Remark", f'IF({beyond},"outside","")')
    results = [
        Shown(form.heading('"Mean"'), means),
        Shown(heading, differences, decimals),
        Shown("Limits of agreement", remark, shown="General"),
    ]
    table.show(headings, results, grubbs.note, widths=(18, 18))
    return form.finish()


def _verdict(form: Form) -> None:
    form.checks.essential("Differences_test", f'PAIRED_TEST({_PAIRS},"p",Level)')
    form.checks.essential("Scale_test", _agreement("bias"))
    form.checks.essential("Slope_test", _regression("slope"))
    absolute = f"""IF({_AT_LEVEL},Decision_bias,{_agreement("bias", '"absolute"')})"""
    relative = (
        f"""IF({_AT_LEVEL},Decision_bias/Decision_level,{_agreement("bias", '"relative"')})"""
    )
    where = "of either sign: at the decision level, or the mean"
    shifts, tilts = 'Mean_differs="yes"', 'Slope_differs="yes"'
    differ, is_harmless = f"OR({shifts},{tilts})", _is_harmless(form)
    level, bias = amount("Decision_level", "Unit", 9), amount("Decision_bias", "Unit")
    at_level = f" At {level} the bias is {bias}."
    form.verdict(
        either(differ, "The methods differ", "No difference is found")
        + f" at «{LEVEL}» confidence for all tests together. The mean difference of "
        + amount("Bias", "Difference_unit")
        + either(shifts, " is significant", either('Mean_differs="no"', " may be due to chance"))
        + either(tilts, ", and the slope departs from 1")
        + "."
        + either(_AT_LEVEL, at_level)
        + either(f"AND({differ},{is_harmless})", " Its whole confidence interval is acceptable."),
        Limit(
            "Max_bias", f"Largest bias, {where}", "the size of the bias", f"ABS({absolute})", "Unit"
        ),
        Limit(
            "Max_relative_bias",
            f"Largest relative bias, {where}",
            "the size of the relative bias",
            f"ABS({relative})",
        ),
        lines=4,
    )
    form.finding(f"AND({differ},NOT({is_harmless}))", FIND_THE_CAUSE)
    form.finding(f"Mean_differs={UNDEFINED}", "The mean difference cannot be tested.")
    form.finding(f"Slope_differs={UNDEFINED}", "There are too few pairs to test the slope.")
    form.finding(
        f"AND({_AT_LEVEL},OR(Decision_level<MIN(X_values),Decision_level>MAX(X_values)))",
        "The decision level is outside the range of the samples.",
    )


def _is_harmless(form: Form) -> str:
    """Whether limits are set, and hold the whole confidence interval of the bias that they judge.

    A mean difference says nothing of the ends of the range where the slope departs from 1.
    """

    def farthest(scale: str) -> str:
        ends = (f"ABS({_agreement(key, scale)})" for key in ("bias_lower", "bias_upper"))
        return f"MAX({','.join(ends)})"

    at_level = "MAX(ABS(Decision_bias_lower),ABS(Decision_bias_upper))"
    absolute = f"""IF({_AT_LEVEL},{at_level},{farthest('"absolute"')})"""
    relative = f"""IF({_AT_LEVEL},{at_level}/ABS(Decision_level),{farthest('"relative"')})"""
    conditions = (
        "COUNT(Max_bias,Max_relative_bias)>0",
        f'OR({_AT_LEVEL},Slope_differs="no")',
        f"IF(ISNUMBER(Max_bias),{absolute}<=Max_bias,TRUE)",
        f"IF(ISNUMBER(Max_relative_bias),{relative}<=Max_relative_bias,TRUE)",
    )
    formula = f"IF(Ready,IFERROR(IF(AND({','.join(conditions)}),1,0),0),0)"
    return form.work.cell("Bias is harmless", formula) + "=1"


def _difference_results(form: Form, differences: WorkColumn, grubbs: Grubbs, decimals: str) -> None:
    def test(key: str) -> str:
        return f'BIAS_TEST({differences.whole},0,"{key}",1-{_RISK})'

    factor = f"IF({_IS_RELATIVE},100,1)"
    amounts = [
        Result(label, f"{factor}*{_agreement(key)}", name, "Difference_unit", decimals=decimals)
        for label, key, name in (
            ("Mean difference, y − x", "bias", "Bias"),
            ("   lower confidence limit", "bias_lower", "Bias_lower"),
            ("   upper confidence limit", "bias_upper", "Bias_upper"),
            ("Standard deviation of differences", "sd", "Standard_deviation"),
            ("Lower limit of agreement", "loa_lower", "Agreement_lower"),
            ("Upper limit of agreement", "loa_upper", "Agreement_upper"),
        )
    ]
    count = Result("Number of pairs", _agreement("n"), "Count", shown="0")
    form.results(form.left, "Differences", count, *amounts)
    label = risks.at_risk("The mean differs from 0", _RISK)
    differs = Result(label, yes_or_no(test("significant")), "Mean_differs", shown="General")
    form.results(form.left, "Paired t test", *t_test(test), differs, grubbs.result)


def _bland_altman(
    table: Entries, means: WorkColumn, differences: WorkColumn, grubbs: Grubbs, heading: str
) -> None:
    form, level = table.form, table.form.work.level_line
    ends = form.work.span(means)
    plots = [
        Plot("Bias", ends, level("Bias"), charts.LINE),
        Plot("Its limits", ends, level("Bias_lower"), charts.INNER_LIMIT),
        Plot("", ends, level("Bias_upper"), charts.INNER_LIMIT),
        Plot("Agreement", ends, level("Agreement_lower"), charts.LIMIT),
        Plot("", ends, level("Agreement_upper"), charts.LIMIT),
        *table.plots("", means, differences, grubbs.is_outlier),
    ]
    axes = Axis(form.heading('"Mean of x and y"')), Axis(heading)
    form.scatter(form.right, "Bland–Altman plot", *axes, plots, rows=15)


def _with_limits(label: str, key: str, name: str, unit: str, when: str = "TRUE") -> list[Result]:
    parts = {
        "": label,
        "_lower": "   lower confidence limit",
        "_upper": "   upper confidence limit",
    }
    return [
        Result(text, f"IF({when},{_regression(key + end)},NA())", name + end, unit)
        for end, text in parts.items()
    ]


def _regression_results(form: Form) -> None:
    lower, upper = (_regression(key, f"1-{_RISK}") for key in ("slope_lower", "slope_upper"))
    weighted = either(f'AND(Regression="Deming",{_IS_RELATIVE})', "Weighted ")
    form.results(
        form.left,
        f"{weighted}«Regression» regression",
        *_with_limits("Slope", "slope", "Slope", ""),
        *_with_limits("Intercept", "intercept", "Intercept", "Unit"),
        Result(
            risks.at_risk("The slope differs from 1", _RISK),
            yes_or_no(f"OR({lower}>1,{upper}<1)"),
            "Slope_differs",
            shown="General",
        ),
    )
    at_level = _with_limits("Fitted y − x", "bias", "Decision_bias", "Unit", _AT_LEVEL)
    form.results(form.right, "Bias at the decision level", *at_level)


def _regression_chart(table: Entries, headings: list[str], grubbs: Grubbs) -> None:
    form, (x, y) = table.form, table.values
    ends = form.work.span(x)
    fitted = (f"Intercept+Slope*{end}(X_values)" for end in ("MIN", "MAX"))
    plots = [
        Plot("y = x", ends, ends, charts.REFERENCE_LINE),
        Plot("Regression", ends, form.work.points("Regression", *fitted), charts.LINE),
        *table.plots("", x, y, grubbs.is_outlier),
    ]
    axes = Axis(headings[0]), Axis(headings[1])
    form.scatter(form.left, "The two methods", *axes, plots, _CHART_ROWS)


def _joint_results(form: Form) -> None:
    form.results(
        form.right,
        "Least squares, which takes x as free of error",
        Result("Slope", _identity("slope")),
        Result("Intercept", _identity("intercept"), unit="Unit"),
        Result("Joint test of y = x, p-value", _identity("joint_p"), "P_joint", "", styles.P_VALUE),
    )


def _joint_chart(form: Form) -> None:
    work, rows = form.work, agreement.ELLIPSE_POINTS
    ellipse = work.array(("Intercept", "Slope"), f"IDENTITY_ELLIPSE({_PAIRS},Level,{rows})", rows)
    keys = {*agreement.RECTANGLE_INTERCEPTS, *agreement.RECTANGLE_SLOPES, "intercept", "slope"}
    cells = {key: work.cell(key, f'IF(Ready,{_identity(key)},"")') for key in sorted(keys)}

    def points(*wanted: str) -> str:
        return work.points(wanted[0], *(cells[key] for key in wanted))

    plots = agreement.joint_plots(
        (work.plotted(ellipse[0]), work.plotted(ellipse[1])),
        (points(*agreement.RECTANGLE_INTERCEPTS), points(*agreement.RECTANGLE_SLOPES)),
        (points("intercept"), points("slope")),
        (work.points("ideal", "0"), work.points("ideal", "1")),
    )
    axes = Axis(form.heading('"Intercept"')), Axis("Slope")
    form.scatter(form.right, "Is the least-squares line y = x?", *axes, plots, _CHART_ROWS)


TEMPLATE = Template(
    "method-comparison",
    "Two methods on the same samples: paired t, Bland–Altman, Deming or Passing–Bablok",
    PAIRS_OF_RESULTS,
    build,
    Data({"X_values": FIRST_METHOD, "Y_values": SECOND_METHOD}, {"Unit": "mg/L"}),
)
