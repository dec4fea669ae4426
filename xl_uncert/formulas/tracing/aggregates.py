"""Functions of ranges and arrays, some of whose cells depend on the inputs."""

import sys
from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import chain
from typing import TYPE_CHECKING, Any

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS, total
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.formulas.syntax.tree import Node
from xl_uncert.formulas.tracing.choices import Form
from xl_uncert.formulas.tracing.expansion import Cells, call_of, literal
from xl_uncert.formulas.tracing.operands import Operand, as_grid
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

if TYPE_CHECKING:
    from xl_uncert.formulas.tracing.translation import Translator

_LOGICAL = frozenset({"AND", "OR"})
_FAR = sys.float_info.max
# What stands in for a value that is skipped in some trials. These give 0 if all are skipped.
_NEUTRAL = {"SUM": 0.0, "SUMSQ": 0.0, "PRODUCT": 1.0, "MIN": _FAR, "MAX": -_FAR}


def _listed(translator: "Translator", nodes: Sequence[Node]) -> list[Scalar]:
    return [value for node in nodes for value in translator.listed(translator.translate(node))]


def _or_else(value: Scalar, neutral: float) -> Any:
    return number_of(choose(is_skipped(value), neutral, number_of(value)))


def _kept(values: Sequence[Scalar], skip: Callable[[Scalar], Any]) -> list[Scalar]:
    return [value for value in values if isinstance(flag := skip(value), Term) or not flag]


def _of_list(name: str, translator: "Translator", nodes: Sequence[Node]) -> Any:
    values = _listed(translator, nodes)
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


def _count(translator: "Translator", nodes: Sequence[Node]) -> Any:
    # Inputs always count, so that the n of STDEV/SQRT(COUNT) is a constant.
    return total([0.0, *map(is_number, _listed(translator, nodes))])


def _count_filled(translator: "Translator", nodes: Sequence[Node]) -> Any:
    grids = [translator.table(translator.translate(node)) for node in nodes]
    return float(sum(value is not None for grid in grids for row in grid for value in row))


def _count_blank(translator: "Translator", nodes: Sequence[Node]) -> Any:
    """Followed where no input decides whether a cell is blank."""
    operand = translator.translate(nodes[0]) if len(nodes) == 1 else None
    if not isinstance(operand, Cells) or len(operand.areas) != 1:
        return NotImplemented
    values = [value for row in translator.table(operand) for value in row]
    if any(isinstance(value, Mixed) for value in values):
        return NotImplemented
    blank = sum(value is None or (isinstance(value, str) and not value) for value in values)
    return float(operand.areas[0].size - len(values) + blank)


def _shape(operand: Operand) -> tuple[int, int]:
    if isinstance(operand, Cells):
        return (operand.areas[0].height, operand.areas[0].width) if operand.areas else (1, 1)
    return len(as_grid(operand)), len(as_grid(operand)[0])


def _side_by_side(translator: "Translator", nodes: Sequence[Node]) -> list[Sequence[Scalar]] | None:
    """The elements that belong together; None where the arrays differ in shape."""
    operands = [translator.translate_array(node) for node in nodes]
    if len(set(map(_shape, operands))) != 1:
        return None
    # What one range lacks at its end is empty, so those elements play no part.
    tables = map(translator.table, operands)
    return [group for rows in zip(*tables, strict=False) for group in zip(*rows, strict=False)]


def _sum_product(translator: "Translator", nodes: Sequence[Node]) -> Any:
    groups = _side_by_side(translator, nodes)
    if groups is None:
        return ErrorValue(VALUE)
    products = [reduce(op.MULTIPLY, [_or_else(value, 0.0) for value in group]) for group in groups]
    return with_errors_of(chain(*groups), total(products) if products else 0.0)


def _line(translator: "Translator", nodes: Sequence[Node]) -> tuple[Any, Any, Any] | None:
    """The slope of the least-squares line through ys and xs, and their means."""
    groups = _side_by_side(translator, nodes) if len(nodes) == 2 else None
    pairs = [g for g in groups or [] if not any(v is None or isinstance(v, str | bool) for v in g)]
    if not pairs or any(isinstance(value, Mixed) for pair in pairs for value in pair):
        return None
    ys, xs = ([number_of(value) for value in column] for column in zip(*pairs, strict=True))
    y_mean, x_mean = (FUNCTIONS["AVERAGE"].build(*column) for column in (ys, xs))
    runs = [x - x_mean for x in xs]
    covariation = total([run * (y - y_mean) for run, y in zip(runs, ys, strict=True)])
    return op.DIVIDE(covariation, FUNCTIONS["SUMSQ"].build(*runs)), y_mean, x_mean


def _slope(translator: "Translator", nodes: Sequence[Node]) -> Any:
    line = _line(translator, nodes)
    return line[0] if line else NotImplemented


def _forecast(translator: "Translator", nodes: Sequence[Node]) -> Any:
    if not (line := _line(translator, nodes[1:])):
        return NotImplemented
    slope, y_mean, x_mean = line
    return translator.each(
        lambda x: y_mean + slope * (translator.number(x) - x_mean), translator.translate(nodes[0])
    )


def _series_sum(translator: "Translator", nodes: Sequence[Node]) -> Any:
    if len(nodes) != 4:
        return NotImplemented
    coefficients = [
        number_of(a) for row in translator.table(translator.translate_array(nodes[3])) for a in row
    ]

    def series(*values: Scalar) -> Any:
        x, first, step = map(translator.number, values)
        return total(
            [0.0, *(a * op.POWER(x, first + i * step) for i, a in enumerate(coefficients))]
        )

    return translator.each(series, *map(translator.translate, nodes[:3]))


def _convert(translator: "Translator", nodes: Sequence[Node]) -> Any:
    """Every change of unit is a straight line, which two points fix."""
    if len(nodes) != 3 or not all(map(translator.is_constant, nodes[1:])):
        return NotImplemented
    far = 2.0**20
    at_zero, at_far = (
        translator.translate(call_of("CONVERT", literal(x), *nodes[1:])) for x in (0.0, far)
    )
    if not (isinstance(at_zero, float) and isinstance(at_far, float)):
        return NotImplemented
    return translator.each(
        lambda x: at_zero + (at_far - at_zero) / far * translator.number(x),
        translator.translate(nodes[0]),
    )


FORMS: dict[str, Form] = {
    **{name: partial(_of_list, name) for name, known in FUNCTIONS.items() if known.most is None},
    "COUNT": _count,
    "COUNTBLANK": _count_blank,
    "COUNTA": _count_filled,
    "SUMPRODUCT": _sum_product,
    "SLOPE": _slope,
    "INTERCEPT": lambda translator, nodes: _forecast(translator, [literal(0.0), *nodes]),
    "FORECAST": _forecast,
    "FORECAST.LINEAR": _forecast,
    "SERIESSUM": _series_sum,
    "CONVERT": _convert,
}
