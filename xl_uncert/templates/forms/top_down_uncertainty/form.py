"""The record of a top-down uncertainty: u² = u(Rw)² + u(bias)²."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.top_down import TOP_DOWN
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import amount, either
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.forms.top_down_uncertainty.evidence import (
    FACTOR,
    IS_RELATIVE,
    References,
    add_controls,
    add_duplicates,
    scatter_of,
)
from xl_uncert.templates.layout import charts
from xl_uncert.templates.layout.charts import Axis, Plot

_GUIDE = (
    "Enter your results on reference materials, proficiency rounds or spikes on the left. On the "
    "right go any results of a control sample over many days, and any duplicates of real samples."
)
_METHOD = (
    "Nordtest TR 537 and ISO 11352: u² = u(Rw)² + u(bias)². Results are not corrected for the "
    "bias. Grubbs' and Cochran's tests share the risk of a false alarm; an outlier stays in."
)
_LIMITS = (
    Limit(
        "Target_relative_uncertainty",
        "Target for the expanded uncertainty, on the relative scale",
        "the relative expanded uncertainty",
        f"IF({IS_RELATIVE},Expanded/100,NA())",
    ),
    Limit(
        "Target_uncertainty",
        "Target for the expanded uncertainty, on the absolute scale",
        "the absolute expanded uncertainty",
        f"IF({IS_RELATIVE},NA(),Expanded)",
        "Unit",
    ),
)
_STATED = "COUNT(U_rw,Relative_u_rw)>0"
_HAS_NO_OTHER = f"AND(COUNT(Controls)=0,NOT({_STATED}))"
_CHART_ROWS = 18


def build(data: Data) -> Workbook:
    form = Form("Top-down uncertainty", _GUIDE, data, _METHOD)
    _fields(form)
    references = References(form)
    tests = [references.test.result, add_controls(form), add_duplicates(form)]
    _within_laboratory(form)

    def item(key: str) -> str:
        arguments = f"{references.arguments},Bias_method"
        return f'U_TOPDOWN(Rw_total,{arguments},"{key}",Scale,Coverage_factor)'

    def part(label: str, formula: str, name: str = "") -> Result:
        return Result(label, f"{FACTOR}*{formula}", name, "Result_unit", decimals="Decimals")

    form.checks.essential("Uncertainty_test", item("u"))
    _verdict(form)
    form.decimals("Decimals", "U_combined")
    source = either(
        _STATED, "As stated", either(_HAS_NO_OTHER, "Results on the reference", "Control results")
    )
    form.results(
        form.left,
        "Within-laboratory reproducibility",
        part(source, "Rw_control", "U_control"),
        part(
            "Duplicates of real samples", "IF(COUNT(Duplicates_1)>0,Rw_duplicates,NA())", "U_pairs"
        ),
        part("Together, u(Rw)", item("u_rw"), "U_within"),
    )
    form.results(
        form.left,
        "Uncertainty",
        part("Combined standard uncertainty, u", item("u"), "U_combined"),
        part("Expanded uncertainty, U", item("expanded"), "Expanded"),
    )
    is_crm = 'Bias_method="crm"'
    form.results(
        form.right,
        "Bias, from " + either(is_crm, "repeats of one material", "several references"),
        Result("Number of results", item("n"), "Count", shown="0"),
        part("Mean bias", item("bias"), "Bias"),
        part("Root mean square of the biases", f"IF({is_crm},NA(),{item('rms_bias')})", "RMS_bias"),
        part(
            "Uncertainty of the mean, s/√n",
            f"IF({is_crm},{scatter_of('Results')}/SQRT(Count),NA())",
        ),
        part("Uncertainty of the references", item("u_reference"), "U_of_references"),
        part("Together, u(bias)", item("u_bias"), "U_bias"),
    )
    form.results(form.right, "Outliers", *tests)
    form.page.align_panels()
    _charts(form, references)
    return form.finish()


def _fields(form: Form) -> None:
    form.field("Quantity", "Quantity", "Result")
    form.field("Unit", "Unit")
    form.field("Scale", "Scale", "relative", rules.one_of(("relative", "absolute")))
    form.checks.refuse(
        "ISBLANK(Bias_method)",
        "Choose the field “Bias method”: crm for repeats of one material, or rms for one result "
        "each of several materials, proficiency rounds or recoveries.",
    )
    form.field("Bias_method", "Bias method", None, rules.one_of(("crm", "rms")))
    form.field("Reference", "Reference value, if only one", None, rules.NUMBER, optional=True)
    form.field("U_reference", "Its standard uncertainty", None, rules.NOT_NEGATIVE, optional=True)
    form.field("Coverage_factor", "Coverage factor, k", 2, rules.POSITIVE)
    form.field("Relative_u_rw", "Stated u(Rw), relative", None, rules.PERCENTAGE, True, form.left)
    form.field("U_rw", "Stated u(Rw), absolute", None, rules.POSITIVE, True, form.left)
    form.work.value("Result_unit", f'IF({IS_RELATIVE},"%",Unit&"")')


def _within_laboratory(form: Form) -> None:
    """Defines the parts of u(Rw) and their total, as fractions on the relative scale."""
    checks = form.checks
    checks.refuse(
        f"IF({IS_RELATIVE},ISNUMBER(U_rw),ISNUMBER(Relative_u_rw))",
        "The scale is «Scale», so state u(Rw) in the «Scale» field, and clear the other.",
    )
    checks.refuse(
        f"AND({_STATED},COUNT(Controls)>0)",
        "Give either control results or a stated u(Rw): both would count the same scatter twice.",
    )
    checks.refuse(
        f'AND({_HAS_NO_OTHER},Bias_method="rms")',
        "Enter control results on the sheet Data, or state u(Rw) on the sheet Record.",
    )
    measured = f"IF(COUNT(Controls)>0,{scatter_of('Controls')},{scatter_of('Results')})"
    checks.refuse(
        f"AND({_HAS_NO_OTHER},COUNT(Results)<2)", "One material needs at least 2 results."
    )
    checks.essential("Rw_control", f"IF({_STATED},SUM(U_rw,Relative_u_rw),{measured})")
    duplicates = "U_DUPLICATES(Duplicates_1,Duplicates_2,Scale)"
    checks.essential("Rw_duplicates", f"IF(COUNT(Duplicates_1)>0,{duplicates},0)")
    checks.essential("Rw_total", "SQRT(Rw_control^2+Rw_duplicates^2)")


def _verdict(form: Form) -> None:
    within, bias = (amount(name, "Result_unit") for name in ("U_within", "U_bias"))
    own_scatter = (
        " Here u(Rw) is the scatter of the results on the reference, which must then be from many "
        "days."
    )
    form.verdict(
        f"The expanded uncertainty is {amount('Expanded', 'Result_unit', 2)} with k = "
        f"«Coverage_factor», from u(Rw) = {within} and u(bias) = {bias}."
        + either(_HAS_NO_OTHER, own_scatter),
        *_LIMITS,
        lines=4,
    )


def _charts(form: Form, references: References) -> None:
    work, table = form.work, references.table
    parts = {"u(Rw)": "U_within", "u(bias)": "U_bias", "u": "U_combined", "U": "Expanded"}
    names = work.listed("Part", [f'"{label}"' for label in parts]).whole
    bars = charts.bars(
        "The parts", Axis(""), Axis(""), names, work.points("parts", *parts.values())
    )
    titles = "Part", form.heading('"Uncertainty"', "Result_unit")
    form.chart(form.left, bars, titles, _CHART_ROWS)
    ends = work.span(table.numbers)
    plots = [
        Plot("", ends, work.level_line("0"), charts.REFERENCE_LINE),
        Plot("±U", ends, work.level_line("Expanded"), charts.LIMIT),
        Plot("", ends, work.level_line("-Expanded"), charts.LIMIT),
        *table.plots("Biases", table.numbers, references.biases, references.test.is_outlier),
    ]
    axes = Axis("Number in the table"), Axis(references.heading)
    form.scatter(form.right, "Results on the references", *axes, plots, _CHART_ROWS)


TEMPLATE = Template(
    "top-down-uncertainty",
    "Uncertainty from control results and references (Nordtest TR 537, ISO 11352)",
    TOP_DOWN,
    build,
    Data(
        {
            "Reference_names": [f"Round {number}" for number in range(1, 7)],
            "Results": (83, 75, 269, 213, 112, 144),
            "References": (81, 73, 264, 210, 110, 140),
            "U_references": (1.455, 0.852, 3.734, 3.55, 1.283, 2.641),
        },
        {
            "Quantity": "Ammonium",
            "Unit": "µg/L",
            "Bias_method": "rms",
            "Relative_u_rw": 0.0167,
            "Remarks": "Sample data: ammonium in water, from Nordtest TR 537",
        },
    ),
)
