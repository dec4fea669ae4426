"""Several quantities at once: the covariance of their means, and that of a model's outputs."""

from typing import Annotated

import numpy as np

from xl_uncert.core.arrays import Floats
from xl_uncert.core.errors import UndefinedError, UnequalSizeError, WrongKindError
from xl_uncert.core.uncertainty import as_correlations, output_covariance, type_a_covariance
from xl_uncert.core.uncertainty.covariance import COVARIANCE_METHODS, OUTPUTS
from xl_uncert.formulas.values import Rows
from xl_uncert.functions.examples import Example
from xl_uncert.functions.families.model_arguments import Correlations, Inputs, read_unit
from xl_uncert.functions.measurements import read_measurement
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.scalars import one_of
from xl_uncert.functions.reading.together import read_later
from xl_uncert.functions.registry import Family, Reads, worksheet_function


def _read_complete_rows(block: Block) -> Floats:
    """Columns that are empty to the right of the data are no quantities."""
    width = 1 if block.is_list else block.width
    table = block.numbers(skip=block.heading_cells()).reshape(-1, width)
    filled = np.count_nonzero(~np.isnan(table), axis=0) > 0
    table = table[:, : np.flatnonzero(filled).max(initial=0) + 1]
    if filled.any() and not filled[: table.shape[1]].all():
        raise WrongKindError(f"{block.name} has no number in column {filled.argmin() + 1}.")
    return table[~np.isnan(table).any(axis=1)]


Readings = Annotated[
    Floats,
    Reads(_read_complete_rows, "A column for each quantity, and a row for each set of readings."),
]
Form = Annotated[
    str,
    Reads(
        one_of("covariance", "correlation"),
        "covariance (default), or correlation for a matrix to pass on to GUM_MODEL.",
    ),
]
Models = Annotated[
    Block,
    Reads(
        read_later,
        "A row or column of models, without a header: cells that calculate a result, or text.",
        wants_reference=True,
    ),
]
Method = Annotated[
    str,
    Reads(
        one_of(*COVARIANCE_METHODS),
        "exact (default), numeric or kragten, as in GUM_MODEL; or mc for Monte Carlo.",
    ),
]
Units = Annotated[
    Block | None, Reads(read_later, "The unit of each text model's result, or one for them all.")
]

_READINGS: Rows = [
    [5.007, 0.019663, 1.0456],
    [4.994, 0.019639, 1.0438],
    [5.005, 0.01964, 1.0468],
    [4.99, 0.019685, 1.0428],
    [4.999, 0.019678, 1.0433],
]
_SHARED_INPUT: Rows = [["X1", 0, 1], ["X2", 0, 1], ["X3", 0, 3]]


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        'INDEX(U_COVARIANCE({readings},"correlation"),1,2)',
        -0.35531121981751,
        "numpy's corrcoef; the GUM prints −0.36",
        data={"readings": _READINGS},
        data_source="GUM Table H.2 (second-hand)",
    ),
    Example(
        "INDEX(U_COVARIANCE({readings}),1,1)",
        1.03e-05,
        "By hand: 0.000206/(5·4)",
        data={"readings": _READINGS},
        data_source="GUM Table H.2 (second-hand)",
    ),
)
def u_covariance(readings: Readings, form: Form = "covariance") -> Floats:
    """The covariance matrix of the means of simultaneous readings (GUM 5.2.3).

    The divisor is n(n − 1), so the diagonal holds the squares of U_TYPEA. A row with an empty cell
    is dropped. The matrix has no header.
    """
    return _in_form(type_a_covariance(readings), form, "readings")


@worksheet_function(
    Family.UNCERTAINTY,
    Example(
        'INDEX(GUM_COVARIANCE({models},{inputs},,"correlation"),1,2)',
        0.9,
        "By hand: 3²/(1² + 3²)",
        data={"models": ["X1+X3", "X2+X3"], "inputs": _SHARED_INPUT},
        data_source="JCGM 102 9.2.4 (second-hand)",
    ),
)
def gum_covariance(
    models: Models,
    inputs: Inputs,
    correlations: Correlations = None,
    form: Form = "covariance",
    method: Method = "exact",
    units: Units = None,
) -> Floats:
    """The covariance matrix of several results that share inputs (JCGM 102 6.2).

    It has a row and a column for each model, and no header. It may be singular. `mc` runs the
    default trials with the default seed.
    """
    if not models.is_list:
        raise WrongKindError("models must be one row or one column.")
    places = [index for index, cell in enumerate(models.cells) if cell is not None]
    if not places:
        raise WrongKindError("models is empty.")
    OUTPUTS.check(len(places), "models")
    blocks = [models.part(index) for index in places]
    given = read_measurement(blocks, inputs, correlations, _units_at(places, units, models))
    covariance = output_covariance(given.models, given.inputs, given.correlations, method)
    return _in_form(covariance, form, "models")


def _units_at(places: list[int], units: Block | None, models: Block) -> list[str]:
    if units is None:
        return []
    if units.size == 1:
        return [read_unit(units)] * len(places)
    if units.size != models.size or not units.is_list:
        raise UnequalSizeError(f"models has {models.size} cells but units has {units.size}.")
    parts = [units.part(index) if index < len(units.cells) else None for index in places]
    # As among the inputs, an empty cell is the unit 1.
    return [read_unit(part) if part and not part.is_empty else "1" for part in parts]


def _in_form(covariance: Floats, form: str, argument: str) -> Floats:
    try:
        return covariance if form == "covariance" else as_correlations(covariance)
    except UndefinedError as refusal:
        raise UndefinedError(f"{argument}: {refusal}") from None
