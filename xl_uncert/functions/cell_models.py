"""A model: text, or a cell whose formula is traced back to the inputs."""

from collections.abc import Callable, Sequence
from typing import Any

from xl_uncert.core.calibration import fit_curve
from xl_uncert.core.errors import WrongKindError
from xl_uncert.core.uncertainty import Model, parse_model
from xl_uncert.formulas.evaluation.hosted import mirrored
from xl_uncert.formulas.operands import Operand
from xl_uncert.formulas.tracing import Source, trace
from xl_uncert.formulas.tracing.reading import Reader
from xl_uncert.functions.calling import Functions
from xl_uncert.functions.reading.block import Block, quote
from xl_uncert.functions.reading.curves import read_curve, read_weights
from xl_uncert.functions.reading.inputs import InputTable
from xl_uncert.functions.reading.lists import Series, complete_pairs, read_series


def read_model(block: Block, table: InputTable) -> Model:
    cell = block.single()
    if isinstance(cell, str):
        return parse_model(cell, table.names, block.name)
    if cell is None or block.area is None or block.workbook is None:
        found = "empty" if cell is None else quote(cell)
        raise WrongKindError(
            f"{block.where(0)} is {found}, but must be the cell that calculates the result, or a "
            "formula in quotes."
        )
    if table.block.area is None:
        raise WrongKindError(f"inputs must be a range of cells, since {block.name} is a cell.")
    with mirrored(block.workbook) as sheets:
        source = Source(sheets, Functions(), {"CAL_Y": _cal_y}, block.name)
        return trace(block.area.first, table.inputs, table.value_cells, source)


def _cal_y(reader: Reader, x: Operand, *others: Operand) -> Any:
    if any(map(reader.varies, others)):
        return NotImplemented
    response = _calibration_curve([reader.as_argument(other) for other in others])
    return reader.each(lambda at: "" if at in (None, "") else response(reader.number(at)), x)


def _calibration_curve(arguments: Sequence[object]) -> Callable[[Any], Any]:
    """CAL_Y as a function of x alone, from its other arguments."""
    names = ("known_ys", "known_xs", "curve", "weights")
    ys, xs, shape, given = map(Block, names, [*arguments, *[None] * len(names)])
    weights = None if given.is_empty else read_weights(given)
    listed = [weights] if isinstance(weights, Series) else []
    known_ys, known_xs, *paired = complete_pairs([read_series(ys), read_series(xs), *listed])
    curve = fit_curve(
        known_xs,
        known_ys,
        "line" if shape.is_empty else read_curve(shape),
        paired[0] if isinstance(weights, Series) else weights,
    )

    def response(x: Any) -> Any:
        z = curve.basis.to_z(x)
        *lower, rise = [0.0] * curve.basis.through_origin + curve.coefficients.tolist()
        for coefficient in reversed(lower):
            rise = rise * z + coefficient
        return curve.offset + rise

    return response
