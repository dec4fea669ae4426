"""Functions that rearrange arrays or multiply them, element by element or as matrices."""

from collections.abc import Sequence
from functools import partial, reduce
from itertools import chain
from typing import Any

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import total
from xl_uncert.formulas.operands import Constant, Operand
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import (
    Mixed,
    NoRuleError,
    Scalar,
    either,
    is_skipped,
    number_of,
    varies,
    with_errors_of,
)
from xl_uncert.formulas.values import VALUE, ErrorValue, each_element

_STACKS = ("HSTACK", "VSTACK")
_OF_ONE_ARRAY = "TRANSPOSE TAKE DROP CHOOSECOLS CHOOSEROWS TOCOL TOROW FILTER"


def rearranged(name: str, reader: Reader, *operands: Operand) -> Any:
    """The engine moves labels about, each of which stands for a value that varies."""
    labelled: dict[object, Scalar] = {}

    def label(value: Scalar) -> Scalar:
        if not varies(value):
            return value
        labelled[text := f"\ufdd1{len(labelled)}"] = value
        return text

    arrays = len(operands) if name in _STACKS else 1
    given: list[Operand] = [Constant(reader.each(label, each)) for each in operands[:arrays]]  # type: ignore[arg-type]
    given += [Constant(reader.value(o)) if reader.varies(o) else o for o in operands[arrays:]]
    result = reader.value(reader.source.evaluator.function(name, given))
    return each_element(lambda value: labelled.get(value, value), [result])


def side_by_side(reader: Reader, operands: Sequence[Operand]) -> list[Sequence[Scalar]] | None:
    """The elements that belong together; None where the arrays differ in shape."""
    if len(set(map(reader.shape, operands))) != 1:
        return None
    # What one range lacks at its end is empty, so those elements play no part.
    tables = map(reader.table, operands)
    return [group for rows in zip(*tables, strict=False) for group in zip(*rows, strict=False)]


def or_else(value: Scalar, neutral: float) -> Any:
    """The number, or `neutral` where SUM and its kind would pass over the value."""
    return either(is_skipped(value), neutral, number_of(value))


def _sum_product(reader: Reader, *operands: Operand) -> Any:
    groups = side_by_side(reader, operands)
    if groups is None:
        return ErrorValue(VALUE)
    products = [reduce(op.MULTIPLY, [or_else(value, 0.0) for value in group]) for group in groups]
    mixed = [value for value in chain(*groups) if isinstance(value, Mixed)]
    return with_errors_of(mixed, total([0.0, *products]))


def matrix(reader: Reader, operand: Operand) -> list[list[Any]]:
    """The numbers of an array that may hold nothing else."""
    grid = reader.table(operand)
    if (len(grid), len(grid[0])) != reader.shape(operand):
        raise NoRuleError
    if not all(reader.counted(value) for row in grid for value in row):
        raise NoRuleError
    return [[*map(number_of, row)] for row in grid]


def dot(first: Sequence[Any], second: Sequence[Any]) -> Any:
    return total([a * b for a, b in zip(first, second, strict=True)])


def _matrix_product(reader: Reader, first: Operand, second: Operand) -> Any:
    rows, others = matrix(reader, first), matrix(reader, second)
    if len(rows[0]) != len(others):
        return ErrorValue(VALUE)
    reader.source.spend(len(rows) * len(others) * len(others[0]))
    return [[dot(row, column) for column in zip(*others, strict=True)] for row in rows]


def _series_sum(reader: Reader, x: Operand, first: Operand, step: Operand, series: Operand) -> Any:
    coefficients = [number_of(a) for row in reader.table(series) for a in row]

    def summed(*values: Scalar) -> Any:
        x, first, step = map(reader.number, values)
        return total([a * op.POWER(x, first + i * step) for i, a in enumerate(coefficients)])

    return reader.each(summed, x, first, step)


RULES: dict[str, Rule] = {
    **{name: partial(rearranged, name) for name in (*_STACKS, *_OF_ONE_ARRAY.split())},
    "SUMPRODUCT": _sum_product,
    "MMULT": _matrix_product,
    "SERIESSUM": _series_sum,
}
