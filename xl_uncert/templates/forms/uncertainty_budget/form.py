"""The record of an uncertainty budget, put together from the parts in this package."""

import re
from dataclasses import replace

from openpyxl import Workbook

from xl_uncert.importing.data import Data
from xl_uncert.importing.layouts.budget import BUDGET
from xl_uncert.templates.forms.parts import rules
from xl_uncert.templates.forms.parts.acceptance import Limit
from xl_uncert.templates.forms.parts.form import Form
from xl_uncert.templates.forms.parts.listing import list_on_record
from xl_uncert.templates.forms.parts.panels import Result
from xl_uncert.templates.forms.parts.sentences import LEVEL, either, yes_or_no
from xl_uncert.templates.forms.parts.workings import WorkColumn
from xl_uncert.templates.forms.template import Template
from xl_uncert.templates.forms.uncertainty_budget.figures import chart_shares, chart_trials
from xl_uncert.templates.forms.uncertainty_budget.inputs import Inputs, add_correlations, as_figures
from xl_uncert.templates.layout import styles

_GUIDE = (
    "Enter each ± figure as it is stated, with its distribution. A normal one needs a divisor: k "
    "for a certificate's U, 1 for a standard uncertainty, √n for the s of n readings. A row "
    "without a name is a further component of the input above it."
)
_METHOD = (
    "The law of propagation of uncertainty (JCGM 100), with degrees of freedom by "
    "Welch–Satterthwaite, checked by a Monte Carlo simulation (JCGM 101)."
)
# A limit by Monte Carlo that lies this share of U beyond the GUM's would change a certificate.
_MATERIAL = 0.05
_MOST_LISTED = 12
_SAMPLE = Data(
    {
        "Input_names": ("ms", "dD", "dm", "dC", "dB"),
        "Input_descriptions": (
            "Reference weight",
            "Drift of the reference",
            "Difference, mean of 3",
            "Eccentricity, magnetism",
            "Air buoyancy",
        ),
        "Input_values": (10000.005, 0, 0.02, 0, 0),
        "Input_units": ("g",) * 5,
        "Input_figures": (45, 15, 25, 10, 10),
        "Input_uncertainty_units": ("mg",) * 5,
        "Input_distributions": ("normal", "rectangular", "normal", "rectangular", "rectangular"),
        "Input_divisors": ("2", None, "√3"),
    },
    {
        "Quantity": "Conventional mass",
        "Unit": "g",
        "Model": "ms + dD + dm + dC + dB",
        "Remarks": "Sample data: a 10 kg weight, example S2 of EA-4/02",
    },
)
_MASS_AND_SPEED = Data(
    {
        "Input_names": ("m", "v"),
        "Input_values": (0.45, 10.8),
        "Input_units": ("kg", "m/s"),
        "Input_uncertainties": (0.01, 0.05),
        "Input_distributions": ("normal", "rectangular"),
    },
    {"Quantity": "Kinetic energy", "Unit": "J", "Remarks": "Sample data"},
)


def _gum(key: str) -> str:
    return f'GUM_MODEL(Model,Inputs,"{key}",Correlations,Level,"",Given_k,Result_unit)'


def _simulated(key: str) -> str:
    return f'MC_MODEL(Model,Inputs,"{key}",Correlations,Level,Trials,"",Result_unit)'


def build(data: Data) -> Workbook:
    form = Form(
        "Uncertainty budget",
        _GUIDE,
        as_figures(_suited_to_model(data)),
        _METHOD,
        ("Coverage probability", 0.95),
    )
    form.field("Quantity", "Measurand", "Result")
    form.field("Unit", "Unit")
    form.field("Convert_units", "Convert the inputs' units", "no", rules.one_of(("no", "yes")))
    form.field("Given_k", "Coverage factor, if fixed", None, rules.POSITIVE, optional=True)
    form.field("Trials", "Monte Carlo trials", 1_000_000, rules.TRIALS)
    form.fields.add_wide("Model", "Model, or the word sum", lines=2)
    form.checks.refuse(
        "ISBLANK(Model)",
        "Fill in the field “Model”, such as 0.5*m*v^2, or sum for a budget without a model.",
    )
    form.checks.refuse(
        'AND(Convert_units="yes",ISBLANK(Unit))', "To convert units, fill in the field “Unit”."
    )
    form.work.value("Result_unit", 'IF(Convert_units="yes",Unit,"")')
    inputs = Inputs(form)
    add_correlations(form)
    _verdict(form)
    list_on_record(inputs.table, "Budget", inputs.summary, most=_MOST_LISTED)
    _results(form, inputs.shares)
    chart_shares(inputs.table, inputs.labels, inputs.shares)
    chart_trials(form)
    return form.finish()


def _suited_to_model(data: Data) -> Data:
    """A model in m and v, set without a data file, gets those inputs, as in version 1.0.0."""
    names = set(re.findall(r"\w+", str(data.fields.get("Model"))))
    if not data.is_sample or not names & {"m", "v"} or names & {*data.columns["Input_names"]}:
        return data
    chosen = {
        name: value for name, value in data.fields.items() if value != _SAMPLE.fields.get(name)
    }
    return replace(
        data, columns=_MASS_AND_SPEED.columns, fields={**_MASS_AND_SPEED.fields, **chosen}
    )


def _verdict(form: Form) -> None:
    form.checks.essential("Warning", _gum("warning"))
    valid = form.work.value("Gum_valid", f'IF(Ready,{_simulated("gum_valid")},"")')
    attempt = form.work.cell("Simulation", f'IF(Ready,{_simulated("lower")},"")')
    beyond = f"MAX(Lower_limit-MC_lower,MC_upper-Upper_limit)>{_MATERIAL}*Expanded"
    is_doubtful = f"IFERROR({beyond},TRUE)"
    form.finding(
        is_doubtful,
        either(
            f"ISERROR({attempt})",
            f"Monte Carlo gives no result: «UNCERT_WHY({attempt})»",
            f"The «{LEVEL}» interval by Monte Carlo reaches beyond this one: compare their limits.",
        ),
    )
    form.finding('Warning<>""', "«Warning»")
    warning = form.work.cell(
        "Monte Carlo's warning", f'IF(Ready,IFERROR({_simulated("warning")},""),"")'
    )
    form.finding(f'AND({warning}<>"",{warning}<>Warning)', f"«{warning}»")
    form.finding("U_combined=0", "An uncertainty of 0 cannot be right: check the inputs.")
    # The text of one half has this PC's decimal mark.
    statement = 'GUM_FORMAT(Result,Expanded,2,Unit&"",MID(1/2,2,1))'
    is_narrower = f"MC_expanded<{1 - _MATERIAL}*Expanded"
    simulation = either(
        is_narrower,
        " The interval by Monte Carlo is narrower, so this one is on the safe side.",
        either(
            f"IFERROR({valid},FALSE)",
            " Monte Carlo confirms this interval.",
            f" Monte Carlo agrees with it to {_MATERIAL:.0%} of U.",
        ),
    )
    form.verdict(
        f"«Quantity» = «{statement}», with k = «ROUND(Coverage_factor,2)»"
        + either("ISBLANK(Given_k)", f" for «{LEVEL}» coverage.", ".")
        + either(is_doubtful, "", simulation),
        Limit(
            "Target_uncertainty",
            "Target for the expanded uncertainty",
            "the expanded uncertainty",
            "Expanded",
            "Unit",
        ),
        Limit(
            "Target_relative_uncertainty",
            "Target for the relative expanded uncertainty",
            "the relative expanded uncertainty",
            "Expanded/ABS(Result)",
        ),
        lines=4,
    )


def _results(form: Form, share: WorkColumn) -> None:
    decimals = form.decimals("Decimals", "U_combined")

    def amount(label: str, formula: str, name: str) -> Result:
        return Result(label, formula, name, "Unit", decimals=decimals)

    form.results(
        form.left,
        "By the GUM",
        amount("Value", _gum("value"), "Result"),
        amount("Standard uncertainty, u", _gum("u"), "U_combined"),
        Result("Coverage factor, k", _gum("k"), "Coverage_factor", shown="0.000"),
        amount("Expanded uncertainty, U", _gum("expanded"), "Expanded"),
        amount("Lower limit", _gum("lower"), "Lower_limit"),
        amount("Upper limit", _gum("upper"), "Upper_limit"),
        Result("Effective degrees of freedom", _gum("dof"), "Effective_dof", shown="0.0"),
        Result(
            "Share that correlations add",
            f"IF(COUNT(Correlated_r)>0,1-SUM({share.whole}),0)",
            "Correlated_share",
            shown=styles.PERCENT,
        ),
    )
    form.results(
        form.right,
        "By Monte Carlo",
        amount("Mean", _simulated("mean"), "MC_mean"),
        amount("Standard uncertainty, u", _simulated("u"), "MC_u"),
        Result("Coverage factor, k", _simulated("k"), shown="0.000"),
        amount("Expanded uncertainty, U", _simulated("expanded"), "MC_expanded"),
        amount("Lower limit", _simulated("lower"), "MC_lower"),
        amount("Upper limit", _simulated("upper"), "MC_upper"),
        Result("Seed of the random numbers", _simulated("seed"), shown="0"),
        Result("Confirms the GUM's limits to two digits", yes_or_no("Gum_valid"), shown="General"),
    )


TEMPLATE = Template(
    "uncertainty-budget",
    "A GUM budget beside Monte Carlo, with shares and a histogram",
    BUDGET,
    build,
    _SAMPLE,
)
