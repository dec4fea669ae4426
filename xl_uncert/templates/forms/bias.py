"""The bias of replicate results against a reference value."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.replicates import REPLICATES, RESULTS
from xl_uncert.templates.examples.method_validation import REFERENCE_RESULTS
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.entries import Entries
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.replicates import Grubbs, t_test, weigh_significance
from xl_uncert.templates.forms.parts.sentences import LEVEL, amount, either
from xl_uncert.templates.forms.parts.table_sheet import Shown
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.layout.charts import Axis

_GUIDE = (
    "Enter the results on the reference in the yellow column. The standard uncertainty of a "
    "reference is its certificate's U divided by k."
)
_METHOD = (
    "Student's t test of the mean against the reference value, with the reference's uncertainty. "
    "Grubbs' test screens the results; an outlier stays in the calculation."
)
_LIMITS = (
    Limit("Max_bias", "Largest bias, of either sign", "the size of the bias", "ABS(Bias)", "Unit"),
    Limit(
        "Max_relative_bias",
        "Largest relative bias, of either sign",
        "the size of the relative bias",
        "ABS(Relative_bias)",
    ),
    Limit(
        "Max_RSD",
        "Largest relative standard deviation",
        "the relative standard deviation",
        "Standard_deviation/ABS(Mean)",
    ),
)
# The narrower of the two limits for the bias, or "".
_ALLOWED = (
    "IF(ISNUMBER(Max_relative_bias),MIN(Max_bias,Max_relative_bias*ABS(Reference)),"
    'IF(ISNUMBER(Max_bias),Max_bias,""))'
)


def _item(key: str) -> str:
    return f'BIAS_TEST(Results,Reference,"{key}",Level,N(U_reference))'


def build(data: Data) -> Workbook:
    form = Form("Bias against a reference", _GUIDE, data, _METHOD)
    form.field("Quantity", "Quantity", "Result")
    form.field("Unit", "Unit")
    form.field("Reference", "Reference value", None, rules.NUMBER)
    form.field("U_reference", "Its standard uncertainty", None, rules.NOT_NEGATIVE, optional=True)
    table = Entries(form, [RESULTS])
    (values,) = table.values
    table.need(2, "results")
    errors = table.derived("Error", f"{values}-Reference")
    significant = form.checks.essential("Significant", _item("significant"))
    allowed = form.work.cell("Bias allowed", f'IFERROR({_ALLOWED},"")')
    accepted = (f'IFERROR(-{allowed},"")', allowed)
    mean = ("Bias", "Bias_lower", "Bias_upper")
    form.verdict(
        f"The bias of {amount('Bias', 'Unit')} is "
        + either(significant, "significant", "not significant")
        + f" at «{LEVEL}» confidence."
        + weigh_significance(form, significant, mean, accepted),
        *_LIMITS,
    )
    grubbs = Grubbs(table, errors, "result", "results")
    decimals = form.decimals("Decimals", "U_bias")
    amounts = [
        Result(label, _item(key), name, "Unit", decimals=decimals)
        for label, key, name in (
            ("Mean", "mean", "Mean"),
            ("Standard deviation", "sd", "Standard_deviation"),
            ("Bias: mean − reference", "bias", "Bias"),
            ("   standard uncertainty", "u_bias", "U_bias"),
            ("   lower confidence limit", "lower", "Bias_lower"),
            ("   upper confidence limit", "upper", "Bias_upper"),
            ("Correction to add to a result", "correction", "Correction"),
        )
    ]
    count = Result("Number of results", _item("n"), "Count", shown="0")
    relative = Result("Relative bias", "Bias/ABS(Reference)", "Relative_bias", shown="0.00#%")
    form.results(form.left, "Bias", count, *amounts, relative)
    form.results(form.right, "Tests", *t_test(_item), grubbs.result)
    difference = form.heading('"Result − reference"')
    grubbs.chart("Results and reference", Axis(difference), ("No bias", "0"), mean, accepted)
    results = [Shown(difference, errors, decimals, width=20)]
    table.show([form.heading("Quantity")], results, grubbs.note, widths=[20])
    return form.finish()


TEMPLATE = Template(
    "bias",
    "The bias of replicate results against a reference value",
    REPLICATES,
    build,
    Data(
        {RESULTS.name: REFERENCE_RESULTS},
        {"Quantity": "Content", "Unit": "g/kg", "Reference": 0.012},
    ),
)
