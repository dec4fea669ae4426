"""The GUM's law of propagation, applied to a model."""

from dataclasses import replace
from typing import Annotated

from xl_uncert.core.uncertainty import output_correlation, propagate
from xl_uncert.core.uncertainty.propagation import METHODS
from xl_uncert.formulas.values import VALUE, ErrorValue, Result, Rows
from xl_uncert.functions.arguments import Item, Level
from xl_uncert.functions.data_sets import (
    PRODUCT_IN_CELLS,
    PRODUCT_INPUTS,
    PRODUCT_SOURCE,
)
from xl_uncert.functions.examples import Example
from xl_uncert.functions.families.model_arguments import (
    Correlations,
    Inputs,
    ModelCell,
    ResultUnit,
)
from xl_uncert.functions.measurements import read_measurement
from xl_uncert.functions.reading.scalars import one_of, read_number
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.reports import Report
from xl_uncert.functions.results import dof_cell

Method = Annotated[
    str,
    Reads(
        one_of(*METHODS),
        "How sensitivities are found: exact (default), numeric (a central difference over ±u) or "
        "kragten (a forward difference over u).",
    ),
]
GivenK = Annotated[
    float | None, Reads(read_number, "A coverage factor, such as 2, in place of Student's t.")
]

_GUM = Report(
    {
        "value": "The result: the model at the values of the inputs",
        "u": "Combined standard uncertainty",
        "u_relative": "u as a fraction of the result",
        "dof": "Effective degrees of freedom",
        "k": "Coverage factor",
        "expanded": "Expanded uncertainty, U = k·u",
        "lower": "The result minus U",
        "upper": "The result plus U",
        "u_second_order": "u with the curvature of the model taken in; it should be close to u",
        "statement": "The result and U, rounded for a certificate",
        "warning": "What to check before trusting the result; empty if there is nothing",
    },
    undefined={
        "u_relative": "the result is zero",
        "u_second_order": "the model is too far from linear, so use MC_MODEL",
    },
)
_BUDGET_HEADER = (
    *("Name", "Value", "Standard uncertainty", "Distribution", "Degrees of freedom"),
    *("Sensitivity", "Contribution", "Share of variance"),
)

_ENERGY: Rows = [["m", 0.45, 0.01], ["v", 10.8, 0.05]]
_IMPEDANCE: Rows = [
    ["V", 4.999, 0.00320936130717618],
    ["I", 0.019661, 9.47100839404134e-06],
    ["phi", 1.04446, 0.000752063827078537],
]
_IMPEDANCE_PAIRS: Rows = [
    ["V", "I", -0.35531121981751],
    ["V", "phi", 0.85762421083996],
    ["I", "phi", -0.64511121768926],
]


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        'GUM_MODEL(B6,A1:D3,"u")',
        205.2640575779,
        "By hand: √(120² + 120² + 200²/3); the memo prints 205",
        data_source=PRODUCT_SOURCE,
        cells=PRODUCT_IN_CELLS,
    ),
    Example(
        'GUM_MODEL("0.5*m*v^2",{inputs},"u")',
        0.6318,
        "By hand: √((10.8²/2·0.01)² + (0.45·10.8·0.05)²)",
        data_source="Muff (NTNU, 2023), kinetic energy, with the stated u(v)",
        data={"inputs": _ENERGY},
    ),
    Example(
        'GUM_MODEL(B2,A1:C1,"u")',
        ErrorValue(VALUE),
        "A cell that depends on no input is refused",
        cells={"A1": "x", "B1": 2, "C1": 0.1, "E1": 2, "B2": "=3*E1"},
    ),
    report=_GUM,
)
def gum_model(
    model: ModelCell,
    inputs: Inputs,
    item: Item = None,
    correlations: Correlations = None,
    level: Level = 0.95,
    method: Method = "exact",
    k: GivenK = None,
    unit: ResultUnit = "",
) -> Result:
    """The uncertainty of a result by the GUM, from the cell that calculates it or from a formula
    given as text.

    A cell's formula, and those behind it, are traced back to the value cells of `inputs`; other
    cells are constants. The model `sum` adds the rows of a budget, each times its sensitivity.
    Select `inputs` with its headings: they say whether a column holds standard uncertainties,
    limits, expanded or relative uncertainties, and in which unit. Put the item `warning` on the
    sheet: it tells you if the model bends too much for the GUM's method, if an input is unused, or
    if a heading is unknown.
    """
    given = read_measurement([model], inputs, correlations, [unit], item in (None, "warning"))
    result = propagate(given.model, given.inputs, given.correlations, level, method, k)
    return _GUM.select(replace(result, unit=unit) if unit not in ("", "1") else result, item)


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        'INDEX(GUM_BUDGET("X1*X2*X3",{inputs}),2,6)',
        600.0,
        PRODUCT_SOURCE,
        data_source=PRODUCT_SOURCE,
        data={"inputs": PRODUCT_INPUTS},
    ),
)
def gum_budget(
    model: ModelCell,
    inputs: Inputs,
    correlations: Correlations = None,
    method: Method = "exact",
    unit: ResultUnit = "",
) -> list[list[object]]:
    """The uncertainty budget of a model as a table, with a header and a row for each input.

    A quantity with several components has a row for each.
    The columns are name, value, standard uncertainty, distribution, degrees of freedom,
    sensitivity (with its sign), contribution (|c|·u) and share of the variance (a fraction). With
    correlations, a last row has the share that they add or take away, so that the shares sum to 1.
    """
    budget = read_measurement([model], inputs, correlations, [unit])
    result = propagate(budget.model, budget.inputs, budget.correlations, method=method)
    rows: list[list[object]] = [list(_BUDGET_HEADER)]
    for line in result.budget:
        given = line.input
        described = [given.name, given.value, given.u, given.distribution, dof_cell(given.dof)]
        rows.append([*described, line.sensitivity, line.contribution, line.share])
    if result.is_correlated:
        rows.append(["Correlation", *[""] * (len(_BUDGET_HEADER) - 2), result.correlation_share])
    return rows


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        'GUM_CORRELATION("V/I*COS(phi)","V/I*SIN(phi)",{inputs},{pairs})',
        -0.5884297844235,
        "Computed with GTC",
        data_source="GUM H.2 (second-hand)",
        data={"inputs": _IMPEDANCE, "pairs": _IMPEDANCE_PAIRS},
    ),
)
def gum_correlation(
    model1: ModelCell, model2: ModelCell, inputs: Inputs, correlations: Correlations = None
) -> float:
    """The correlation coefficient of two results that share inputs (GUM H.2)."""
    given = read_measurement([model1, model2], inputs, correlations)
    return output_correlation(given.model, given.models[1], given.inputs, given.correlations)
