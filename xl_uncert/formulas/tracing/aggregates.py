"""Functions of ranges and arrays, some of whose cells depend on the inputs."""

import sys
from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import chain
from typing import Any

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS, total
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.formulas.operands import Constant, Operand
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import (
    Mixed,
    Scalar,
    as_boolean,
    choose,
    is_number,
    is_skipped,
    is_text,
    number_of,
    with_errors_of,
)
from xl_uncert.formulas.values import DIV0, VALUE, ErrorValue

_LOGICAL = frozenset({"AND", "OR"})
_FAR = sys.float_info.max
# What stands in for a value that is skipped in some trials. These give 0 if all are skipped.
_NEUTRAL = {"SUM": 0.0, "SUMSQ": 0.0, "PRODUCT": 1.0, "MIN": _FAR, "MAX": -_FAR}


def _or_else(value: Scalar, neutral: float) -> Any:
    return number_of(choose(is_skipped(value), neutral, number_of(value)))


def _kept(values: Sequence[Scalar], skip: Callable[[Scalar], Any]) -> list[Scalar]:
    return [value for value in values if isinstance(flag := skip(value), Term) or not flag]


def _of_list(name: str, reader: Reader, *operands: Operand) -> Any:
    values = reader.listed(*operands)
    result = _of_values(name, values)
    if result is NotImplemented or name in _LOGICAL or isinstance(result, ErrorValue):
        return result
    return with_errors_of(values, result)


def _of_values(name: str, given: Sequence[Scalar]) -> Any:
    skip = is_text if name in _LOGICAL else is_skipped
    values, build = _kept(given, skip), FUNCTIONS[name].build
    if not values:
        return 0.0 if name in _NEUTRAL else ErrorValue(DIV0)
    count = len(values) - total([skip(value) for value in values])
    if not isinstance(count, Term):
        result = build(*map(number_of, values))
        return as_boolean(result) if name in _LOGICAL else result
    if name == "AVERAGE":
        return total([_or_else(value, 0.0) for value in values]) / count
    if name not in _NEUTRAL:
        return NotImplemented
    return choose(count, build(*(_or_else(value, _NEUTRAL[name]) for value in values)), 0.0)


def _count(reader: Reader, *operands: Operand) -> Any:
    # Inputs always count, so that the n of STDEV/SQRT(COUNT) is a constant.
    return total([0.0, *map(is_number, reader.listed(*operands))])


def _count_filled(reader: Reader, *operands: Operand) -> Any:
    return float(len(reader.listed(*operands)))


def _count_blank(reader: Reader, area: Operand) -> Any:
    """Followed where no input decides whether a cell is blank."""
    values = reader.listed(area)
    if not isinstance(area, Area) or any(isinstance(value, Mixed) for value in values):
        return NotImplemented
    return float(area.size - len(values) + values.count(""))


def _side_by_side(reader: Reader, operands: Sequence[Operand]) -> list[Sequence[Scalar]] | None:
    """The elements that belong together; None where the arrays differ in shape."""
    if len(set(map(reader.shape, operands))) != 1:
        return None
    # What one range lacks at its end is empty, so those elements play no part.
    tables = map(reader.table, operands)
    return [group for rows in zip(*tables, strict=False) for group in zip(*rows, strict=False)]


def _sum_product(reader: Reader, *operands: Operand) -> Any:
    groups = _side_by_side(reader, operands)
    if groups is None:
        return ErrorValue(VALUE)
    products = [reduce(op.MULTIPLY, [_or_else(value, 0.0) for value in group]) for group in groups]
    return with_errors_of(chain(*groups), total(products) if products else 0.0)


def _line(reader: Reader, *operands: Operand) -> tuple[Any, Any, Any] | None:
    """The slope of the least-squares line through ys and xs, and their means."""
    groups = _side_by_side(reader, operands)
    pairs = [g for g in groups or [] if not any(v is None or isinstance(v, str | bool) for v in g)]
    if not pairs or any(isinstance(value, Mixed) for pair in pairs for value in pair):
        return None
    ys, xs = ([number_of(value) for value in column] for column in zip(*pairs, strict=True))
    y_mean, x_mean = (FUNCTIONS["AVERAGE"].build(*column) for column in (ys, xs))
    runs = [x - x_mean for x in xs]
    covariation = total([run * (y - y_mean) for run, y in zip(runs, ys, strict=True)])
    return op.DIVIDE(covariation, FUNCTIONS["SUMSQ"].build(*runs)), y_mean, x_mean


def _slope(reader: Reader, ys: Operand, xs: Operand) -> Any:
    line = _line(reader, ys, xs)
    return line[0] if line else NotImplemented


def _forecast(reader: Reader, new_x: Operand, ys: Operand, xs: Operand) -> Any:
    if not (line := _line(reader, ys, xs)):
        return NotImplemented
    slope, y_mean, x_mean = line
    return reader.each(lambda x: y_mean + slope * (reader.number(x) - x_mean), new_x)


def _series_sum(reader: Reader, x: Operand, first: Operand, step: Operand, series: Operand) -> Any:
    coefficients = [number_of(a) for row in reader.table(series) for a in row]

    def summed(*values: Scalar) -> Any:
        x, first, step = map(reader.number, values)
        return total([a * op.POWER(x, first + i * step) for i, a in enumerate(coefficients)])

    return reader.each(summed, x, first, step)


def _convert(reader: Reader, number: Operand, unit: Operand, new_unit: Operand) -> Any:
    """Every change of unit is a straight line, which two points fix."""
    if reader.varies(unit) or reader.varies(new_unit):
        return NotImplemented
    far = 2.0**20
    at_zero, at_far = (
        reader.contents(reader.function("CONVERT", [Constant(x), unit, new_unit]))
        for x in (0.0, far)
    )
    if not (isinstance(at_zero, float) and isinstance(at_far, float)):
        return NotImplemented
    return reader.each(lambda x: at_zero + (at_far - at_zero) / far * reader.number(x), number)


RULES: dict[str, Rule] = {
    **{name: partial(_of_list, name) for name, known in FUNCTIONS.items() if known.most is None},
    "COUNT": _count,
    "COUNTBLANK": _count_blank,
    "COUNTA": _count_filled,
    "SUMPRODUCT": _sum_product,
    "SLOPE": _slope,
    "INTERCEPT": lambda reader, ys, xs: _forecast(reader, Constant(0.0), ys, xs),
    "FORECAST": _forecast,
    "FORECAST.LINEAR": _forecast,
    "SERIESSUM": _series_sum,
    "CONVERT": _convert,
}
