"""Budgets that are already on the sheet, and what a certificate says of their result."""

from typing import Annotated

from xl_uncert.core import uncertainty
from xl_uncert.core.arrays import Floats
from xl_uncert.formulas.values import VALUE, ErrorValue
from xl_uncert.functions.arguments import Level
from xl_uncert.functions.data_sets import PRODUCT_SOURCE
from xl_uncert.functions.examples import Example
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.budgets import read_budget
from xl_uncert.functions.reading.correlations import read_correlations
from xl_uncert.functions.reading.elementwise import read_elements
from xl_uncert.functions.reading.scalars import (
    read_dof,
    read_text,
    read_whole_number,
)
from xl_uncert.functions.reading.together import read_later
from xl_uncert.functions.registry import Family, Reads, worksheet_function
from xl_uncert.functions.results import dof_cell

Uncertainties = Annotated[
    Block,
    Reads(
        read_later,
        "Standard uncertainties, or contributions without their sign. For expanded uncertainties, "
        'half-widths or limits, use GUM_MODEL("sum", …).',
    ),
]
Sensitivities = Annotated[
    Block | None,
    Reads(read_later, "The sensitivity coefficient of each, with its sign. All are 1 by default."),
]
Matrix = Annotated[
    Block | None,
    Reads(read_later, "A square matrix of correlation coefficients, or one number for two rows."),
]
Dofs = Annotated[
    Block, Reads(read_later, "The degrees of freedom of each. An empty cell or inf is infinite.")
]
Dof = Annotated[float, Reads(read_dof, "Degrees of freedom. An empty cell or inf is infinite.")]
Values = Annotated[Floats, Reads(read_elements, "The result. A range gives a text for each cell.")]
Expandeds = Annotated[Floats, Reads(read_elements, "Its expanded uncertainty.")]
Digits = Annotated[
    int, Reads(read_whole_number, "Significant digits of the uncertainty: 2 by default.")
]
Unit = Annotated[str, Reads(read_text, "A unit to put after the numbers.")]
DecimalMark = Annotated[str, Reads(read_text, '"." (default) or ",".')]


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        "GUM_COMBINED({us},{cs})",
        205.2640575779,
        "By hand: √(120² + 120² + 200²/3); the memo prints 205",
        data_source=PRODUCT_SOURCE,
        data={"us": [0.2, 0.4, 0.5773502691896258], "cs": [600, 300, 200]},
    ),
    Example(
        "GUM_COMBINED({us},{cs},0.5)",
        6.538348415311,
        "By hand: √(3² + 4.5² + 2·0.5·3·4.5)",
        data_source="Muff (NTNU, 2023), the mean of two correlated steps",
        data={"us": [6, 9], "cs": [0.5, 0.5]},
    ),
    Example(
        "GUM_COMBINED({us},{cs})",
        ErrorValue(VALUE),
        "A row without its sensitivity is never dropped",
        data={"us": [1, 2, 3], "cs": [1, None, 1]},
    ),
)
def gum_combined(
    uncertainties: Uncertainties, sensitivities: Sensitivities = None, correlations: Matrix = None
) -> float:
    """Combined standard uncertainty of a budget that is already on the sheet (GUM 5.1.2, 5.2.2).

    A row without an uncertainty is skipped. An uncertainty without its sensitivity is an error.
    Headings are not read, so expanded uncertainties or ± limits would be taken for standard
    uncertainties. For such a budget use GUM_MODEL("sum", the whole table).
    """
    rows = read_budget(uncertainties, sensitivities)
    matrix = read_correlations(correlations, rows.places)
    return uncertainty.combined_uncertainty(rows.uncertainties, rows.sensitivities, matrix)


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        "GUM_DOF({us},{dofs})",
        18.998742314268,
        "By hand, with the formula of Welch–Satterthwaite",
        data_source="GUM G.4.1 (second-hand)",
        data={"us": [0.25, 0.57, 0.82], "dofs": [9, 4, 14]},
    ),
)
def gum_dof(
    uncertainties: Uncertainties, dofs: Dofs, sensitivities: Sensitivities = None
) -> float | str:
    """Effective degrees of freedom of a budget of independent inputs (Welch–Satterthwaite).

    Headings are not read, so expanded uncertainties or ± limits would be taken for standard
    uncertainties. For such a budget use GUM_MODEL("sum", the whole table, "dof").
    """
    rows = read_budget(uncertainties, sensitivities, dofs)
    return dof_cell(uncertainty.effective_dof(rows.uncertainties, rows.dofs, rows.sensitivities))


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        "GUM_K(16.7,0.99)",
        2.920781622425,
        "scipy's t.ppf(0.995, 16)",
        data_source="GUM H.1.6 (second-hand)",
    ),
    Example('GUM_K("inf")', 1.95996398454, "scipy's norm.ppf(0.975)"),
)
def gum_k(dof: Dof, level: Level = 0.95) -> float:
    """Coverage factor: Student's t, with the degrees of freedom rounded down (GUM G.4.1)."""
    return uncertainty.coverage_factor(dof, level)


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        'GUM_FORMAT(100.021471,0.000791,2,"g")',
        "(100.02147 ± 0.00079) g",
        "By hand",
        data_source="GUM 7.2.4 (second-hand)",
    ),
    Example("GUM_FORMAT(0.9996,0.0996)", "1.00 ± 0.10", "By hand: the rounding carries"),
)
def gum_format(
    value: Values,
    expanded: Expandeds,
    digits: Digits = 2,
    unit: Unit = "",
    decimal_mark: DecimalMark = ".",
) -> list[str]:
    """A result as text for a certificate: U to two digits, and the value to match (GUM 7.2.6)."""
    return [
        uncertainty.format_result(*pair, digits, unit, decimal_mark.strip())
        for pair in zip(value, expanded, strict=True)
    ]
