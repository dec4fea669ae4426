"""CAL_Y and CAL_X as parts of a traced model."""

from collections.abc import Sequence
from typing import Any

from xl_uncert.core.errors import RefusalError
from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.model import Term, assemble
from xl_uncert.core.uncertainty.models.parametric import inverse
from xl_uncert.formulas.operands import SKIPPED, Operand
from xl_uncert.formulas.tracing.aggregates import of_values
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.regression import Fit, pairs
from xl_uncert.formulas.tracing.scalars import NoRuleError
from xl_uncert.formulas.values import FormulaError
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.curves import read_curve, read_weights, shared_fit
from xl_uncert.functions.reading.lists import Series, complete_pairs, read_series
from xl_uncert.functions.reading.scalars import as_key

_CURVE_ARGUMENTS = ("known_ys", "known_xs", "curve", "weights")


def _cal_y(reader: Reader, x: Operand, *others: Operand) -> Any:
    curve = _padded(others, 4)
    varies = any(map(reader.varies, curve))
    response = _line(reader, curve).at if varies else _fitted(reader, curve).response
    return reader.each(lambda at: "" if at in (None, "") else response(reader.number(at)), x)


def _cal_x(reader: Reader, readings: Operand, *others: Operand) -> Any:
    """Only the item x is traced. Its readings are averaged."""
    ys, xs, item, _, shape, weights, _ = _padded(others, 7)
    if not isinstance(asked := reader.value(item), str) or as_key(asked) != "x":
        raise NoRuleError
    mean, curve = of_values("AVERAGE", reader, reader.listed(readings)), [ys, xs, shape, weights]
    if any(map(reader.varies, curve)):
        line = _line(reader, curve)
        return line.x_means[0] + op.DIVIDE(mean - line.y_mean, line.slopes[0])
    fit, x = _fitted(reader, curve), Term()
    forward = assemble(fit.response(x), ["x"], [x])
    return inverse("CAL_X", forward, fit.x_at, fit.xs.tolist())(mean)


def _padded(operands: Sequence[Operand], count: int) -> list[Operand]:
    if len(operands) > count:
        raise NoRuleError
    return [*operands, *[SKIPPED] * (count - len(operands))]


def _fitted(reader: Reader, curve: Sequence[Operand]) -> Any:
    """The curve through standards that depend on no input. It counts as exact."""
    ys, xs, shape, given = map(Block, _CURVE_ARGUMENTS, map(reader.as_argument, curve))
    try:
        weights = None if given.is_empty else read_weights(given)
        listed = [weights] if isinstance(weights, Series) else []
        known_ys, known_xs, *paired = complete_pairs([read_series(ys), read_series(xs), *listed])
        kind = "line" if shape.is_empty else read_curve(shape)
        return shared_fit(
            known_xs, known_ys, kind, paired[0] if isinstance(weights, Series) else weights
        )
    except (RefusalError, FormulaError):
        raise NoRuleError from None


def _line(reader: Reader, curve: Sequence[Operand]) -> Fit:
    """Through standards that depend on the inputs, only an unweighted straight line is traced."""
    ys, xs, shape, weights = curve
    kind = reader.value(shape) or "line"
    kind = as_key(kind) if isinstance(kind, str) else kind
    if kind not in ("line", "origin", 1) or reader.contents(weights) not in (None, ""):
        raise NoRuleError
    responses, column = pairs(reader, ys, xs)
    return Fit(responses, [column], has_intercept=kind != "origin")


RULES: dict[str, Rule] = {"CAL_Y": _cal_y, "CAL_X": _cal_x}
