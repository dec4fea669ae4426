"""CAL_Y, CAL_X and CAL_FIT as parts of a traced model."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xl_uncert.core import number_text
from xl_uncert.core.calibration.weighting import WEIGHT_LAWS
from xl_uncert.core.errors import RefusalError
from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import total
from xl_uncert.core.uncertainty.models.model import Term, assemble
from xl_uncert.core.uncertainty.models.parametric import inverse
from xl_uncert.formulas.operands import SKIPPED, Operand
from xl_uncert.formulas.tracing.aggregates import of_values
from xl_uncert.formulas.tracing.arrays import dot
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.regression import Column, pairs
from xl_uncert.formulas.tracing.scalars import NoRuleError
from xl_uncert.formulas.values import FormulaError
from xl_uncert.functions.reading.block import Block
from xl_uncert.functions.reading.curves import read_curve, read_weights, shared_fit
from xl_uncert.functions.reading.lists import Series, complete_pairs, read_series
from xl_uncert.functions.reading.scalars import as_key

_CURVE_ARGUMENTS = ("known_ys", "known_xs", "curve", "weights")


class _Line(NamedTuple):
    """Through the point (x, y). Each field is a term or a plain number."""

    x: Any
    y: Any
    slope: Any

    def response(self, x: Any) -> Any:
        return self.y + self.slope * (x - self.x)


def _cal_y(reader: Reader, x: Operand, *others: Operand) -> Any:
    curve = _padded(others, 4)
    varies = any(map(reader.varies, curve))
    response = (_line(reader, curve) if varies else _fitted(reader, curve)).response
    return reader.each(lambda at: "" if at in (None, "") else response(reader.number(at)), x)


def _cal_x(reader: Reader, readings: Operand, *others: Operand) -> Any:
    """Only the item x is traced. Its readings are averaged."""
    ys, xs, item, _, shape, weights, _ = _padded(others, 7)
    if not isinstance(asked := reader.value(item), str) or as_key(asked) != "x":
        raise NoRuleError
    mean, curve = of_values("AVERAGE", reader, reader.listed(readings)), [ys, xs, shape, weights]
    if any(map(reader.varies, curve)):
        line = _line(reader, curve)
        return line.x + op.DIVIDE(mean - line.y, line.slope)
    fit, x = _fitted(reader, curve), Term()
    forward = assemble(fit.response(x), ["x"], [x])
    return inverse("CAL_X", forward, fit.x_at, fit.xs.tolist())(mean)


def _cal_fit(reader: Reader, *operands: Operand) -> Any:
    """Only a line's slope and intercept are traced."""
    ys, xs, item, _, shape, weights = _padded(operands, 6)
    asked = reader.value(item)
    if not isinstance(asked, str) or as_key(asked) not in ("slope", "intercept"):
        raise NoRuleError
    line = _line(reader, [ys, xs, shape, weights])
    return line.slope if as_key(asked) == "slope" else line.response(0.0)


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


def _line(reader: Reader, curve: Sequence[Operand]) -> _Line:
    """Through standards that depend on the inputs, only a straight line is traced."""
    ys, xs, shape, weights = curve
    kind = reader.value(shape) or "line"
    kind = as_key(kind) if isinstance(kind, str) else kind
    if kind not in ("line", "origin", 1):
        raise NoRuleError
    cells = (cell for each in (ys, xs) for row in reader.table(each) for cell in row)
    # Our functions read a number that is stored as text, but `pairs` would drop its point.
    if any(isinstance(cell, str) and number_text.is_number(cell) for cell in cells):
        said = "has a standard that is stored as text; enter it as a number"
        raise NoRuleError(reader.source.refusal(reader.at, said))
    responses, column = pairs(reader, ys, xs)
    shares = _weights(reader, weights, responses, column)
    x, y = (
        0.0 if kind == "origin" else op.DIVIDE(dot(shares, each), total(shares))
        for each in (column, responses)
    )
    weighted = [share * (each - x) for share, each in zip(shares, column, strict=True)]
    across, up = [each - x for each in column], [each - y for each in responses]
    return _Line(x, y, op.DIVIDE(dot(weighted, up), dot(weighted, across)))


def _weights(reader: Reader, given: Operand, ys: Column, xs: Column) -> Column:
    """By a law such as 1/x; a range of weights is not traced."""
    if (word := reader.contents(given)) in (None, ""):
        return [1.0] * len(xs)
    if not isinstance(word, str):
        raise NoRuleError
    try:
        law = read_weights(Block("weights", word))
    except RefusalError:
        raise NoRuleError from None
    if not isinstance(law, str):
        return [1.0] * len(xs)
    return [op.POWER(each, -2 * WEIGHT_LAWS[law]) for each in (ys if "y" in law else xs)]


RULES: dict[str, Rule] = {"CAL_Y": _cal_y, "CAL_X": _cal_x, "CAL_FIT": _cal_fit}
