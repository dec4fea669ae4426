"""The bias of replicate results against a reference value."""

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.replicates import REPLICATES, RESULTS
from xl_uncert.templates.examples.method_validation import REFERENCE_RESULTS
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.entries import Entries, Shown
from xl_uncert.templates.forms.parts.form import Form, Result
from xl_uncert.templates.forms.parts.replicates import Grubbs, t_test
from xl_uncert.templates.forms.parts.sentences import LEVEL, amount, either
from xl_uncert.templates.forms.template import Template

_GUIDE = (
    "Fill in the yellow cells; the results on the reference go in the table below the chart. The "
    "standard uncertainty of a reference is its certificate's U divided by k."
)


def _item(key: str) -> str:
    return f'BIAS_TEST(Results,Reference,"{key}",Level,N(U_reference))'


def build(data: Data) -> Workbook:
    form = Form("Bias against a reference", _GUIDE, data)
    form.field("Quantity", "Quantity", "Result")
    form.field("Unit", "Unit")
    form.field("Reference", "Reference value", None, rules.NUMBER)
    form.field("U_reference", "Its standard uncertainty", None, rules.NOT_NEGATIVE, optional=True)
    table = Entries(form, [RESULTS])
    (values,) = table.values
    table.need(2, "results")
    errors = table.derived("Error", f"{values}-Reference")
    grubbs = Grubbs(table, errors, "result")
    significant = form.checks.essential("Significant", _item("significant"))
    form.verdict(
        f"The bias of {amount('Bias', 'Unit')} is "
        + either(significant, "significant", "not significant")
        + f" at «{LEVEL}» confidence."
        + grubbs.sentence,
        f"OR({significant},{grubbs.found})",
    )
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
    form.results(form.left, "Tests", *t_test(_item), grubbs.result)
    heading = form.heading("Quantity")
    mean = ("Bias", "Bias_lower", "Bias_upper")
    axis = form.axis(form.heading('"Result − reference"'), "Result − reference")
    form.chart(form.right, grubbs.chart("Results and reference", axis, ("No bias", "0"), mean))
    row = form.next_row()
    table.show_numbers(f"A{row}")
    table.show(
        f"B{row}", [f"={heading}"], [Shown("Result − reference", errors, decimals)], grubbs.note
    )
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
