"""The arguments that every function of a measurement model shares."""

from typing import Annotated

from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.scalars import read_text
from xl_uncert.functions.reading.together import read_later
from xl_uncert.functions.registry import Reads


def read_unit(block: Block) -> str:
    """A cell holds the unit 1 as a number."""
    return "1" if block.single() == 1 else read_text(block).strip()


ModelCell = Annotated[
    Block,
    Reads(
        read_later,
        'The cell that calculates the result from the inputs, text such as "0.5*m*v^2", or "sum" '
        "for a budget without a model.",
        wants_reference=True,
    ),
]
Inputs = Annotated[
    Block,
    Reads(
        read_later,
        "The table of inputs with its row of headings; the columns may be in any order. Without "
        "headings they must be name, value, standard uncertainty, and optionally distribution and "
        "degrees of freedom.",
        wants_reference=True,
    ),
]
Correlations = Annotated[
    Block | None,
    Reads(
        read_later,
        "For correlated inputs: a row for each pair, with two names and their coefficient; or a "
        "square matrix in the order of the inputs; or one number if there are just two inputs.",
    ),
]
ResultUnit = Annotated[
    str,
    Reads(
        read_unit,
        "The unit of the result, such as mg/L. If the model is text, the inputs' units are then "
        "converted and checked.",
    ),
]
