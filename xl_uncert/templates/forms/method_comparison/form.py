"""The record of a method comparison, put together from the parts in this package."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.method_comparison import COLUMNS, PAIRS_OF_RESULTS
from xl_uncert.templates.examples.method_agreement import FIRST_METHOD, SECOND_METHOD
from xl_uncert.templates.forms.method_comparison.calls import (
    AT_LEVEL,
    IS_RELATIVE,
    RISK,
    agreement_item,
    identity_item,
    regression_item,
)
from xl_uncert.templates.forms.method_comparison.figures import (
    chart_differences,
    chart_joint_region,
    chart_regression,
)
from xl_uncert.templates.forms.method_comparison.verdict import add_verdict
from xl_uncert.templates.forms.parts import risks, rules
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.replicates import Grubbs, t_test
from xl_uncert.templates.forms.parts.sentences import either, yes_or_no
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout import styles

_GUIDE = (
    "Enter each sample's two results in the yellow columns. Choose the relative scale if the "
    "differences grow with the level."
)
_METHOD = (
    "Differences are y − x; relative ones are over the pair's mean. The verdict rests on the mean "
    "difference, the regression's slope and Grubbs' test, which share the risk of a false alarm."
)


def build(data: Data) -> Workbook:
    form = Form("Method comparison", _GUIDE, data, _METHOD)
    form.field("X_name", "Reference method, x", "Method x")
    form.field("Y_name", "New method, y", "Method y")
    form.field("Unit", "Unit")
    form.field("Scale", "Scale", "absolute", rules.one_of(("absolute", "relative")))
    form.field("Regression", "Regression", "Deming", rules.one_of(("Deming", "Passing-Bablok")))
    form.field("Variance_ratio", "Error variance, x over y", 1, rules.POSITIVE)
    form.field("Decision_level", "Decision level", None, rules.NUMBER, True, form.left)
    form.work.value("Difference_unit", f'IF({IS_RELATIVE},"%",Unit&"")')
    table = Entries(form, COLUMNS)
    x, y = table.values
    table.need(3, "pairs")
    means = table.derived("Mean", f"({x}+{y})/2")
    differences = table.derived("Difference", f"({y}-{x})*IF({IS_RELATIVE},100/{means},1)")
    add_verdict(form)
    grubbs = Grubbs(table, differences, "difference", "differences")
    decimals = form.decimals("Decimals", "Standard_deviation")
    _difference_results(form, differences, grubbs, decimals)
    heading = form.heading('"y − x"', "Difference_unit")
    chart_differences(table, means, differences, grubbs, heading)
    headings = [form.heading(name) for name in ("X_name", "Y_name")]
    form.page.align_panels()
    _regression_results(form)
    _joint_results(form)
    form.page.align_panels()
    chart_regression(table, headings, grubbs)
    chart_joint_region(form)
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


def _difference_results(form: Form, differences: WorkColumn, grubbs: Grubbs, decimals: str) -> None:
    def test(key: str) -> str:
        return f'BIAS_TEST({differences.whole},0,"{key}",1-{RISK})'

    factor = f"IF({IS_RELATIVE},100,1)"
    amounts = [
        Result(label, f"{factor}*{agreement_item(key)}", name, "Difference_unit", decimals=decimals)
        for label, key, name in (
            ("Mean difference, y − x", "bias", "Bias"),
            ("   lower confidence limit", "bias_lower", "Bias_lower"),
            ("   upper confidence limit", "bias_upper", "Bias_upper"),
            ("Standard deviation of differences", "sd", "Standard_deviation"),
            ("Lower limit of agreement", "loa_lower", "Agreement_lower"),
            ("Upper limit of agreement", "loa_upper", "Agreement_upper"),
        )
    ]
    count = Result("Number of pairs", agreement_item("n"), "Count", shown="0")
    form.results(form.left, "Differences", count, *amounts)
    label = risks.at_risk("The mean differs from 0", RISK)
    differs = Result(label, yes_or_no(test("significant")), "Mean_differs", shown="General")
    form.results(form.left, "Paired t test", *t_test(test), differs, grubbs.result)


def _with_limits(label: str, key: str, name: str, unit: str, when: str = "TRUE") -> list[Result]:
    parts = {
        "": label,
        "_lower": "   lower confidence limit",
        "_upper": "   upper confidence limit",
    }
    return [
        Result(text, f"IF({when},{regression_item(key + end)},NA())", name + end, unit)
        for end, text in parts.items()
    ]


def _regression_results(form: Form) -> None:
    lower, upper = (regression_item(key, f"1-{RISK}") for key in ("slope_lower", "slope_upper"))
    weighted = either(f'AND(Regression="Deming",{IS_RELATIVE})', "Weighted ")
    form.results(
        form.left,
        f"{weighted}«Regression» regression",
        *_with_limits("Slope", "slope", "Slope", ""),
        *_with_limits("Intercept", "intercept", "Intercept", "Unit"),
        Result(
            risks.at_risk("The slope differs from 1", RISK),
            yes_or_no(f"OR({lower}>1,{upper}<1)"),
            "Slope_differs",
            shown="General",
        ),
    )
    at_level = _with_limits("Fitted y − x", "bias", "Decision_bias", "Unit", AT_LEVEL)
    form.results(form.right, "Bias at the decision level", *at_level)


def _joint_results(form: Form) -> None:
    form.results(
        form.right,
        "Least squares, which takes x as free of error",
        Result("Slope", identity_item("slope")),
        Result("Intercept", identity_item("intercept"), unit="Unit"),
        Result(
            "Joint test of y = x, p-value", identity_item("joint_p"), "P_joint", "", styles.P_VALUE
        ),
    )


TEMPLATE = Template(
    "method-comparison",
    "Two methods on the same samples: paired t, Bland–Altman, Deming or Passing–Bablok",
    PAIRS_OF_RESULTS,
    build,
    Data({"X_values": FIRST_METHOD, "Y_values": SECOND_METHOD}, {"Unit": "mg/L"}),
)
