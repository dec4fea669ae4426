"""Functions that make one number of a list, some of whose values depend on the inputs."""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import FUNCTIONS, total
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.core.uncertainty.models.parametric import order_statistic
from xl_uncert.formulas.engine.lists import left_out_by
from xl_uncert.formulas.operands import Operand, Traced
from xl_uncert.formulas.syntax.addresses import Area
from xl_uncert.formulas.tracing import scalars
from xl_uncert.formulas.tracing.arrays import dot, or_else
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import Mixed, NoRuleError, Scalar, is_skipped, number_of
from xl_uncert.formulas.values import NUM, VALUE, ErrorValue

_FAR = sys.float_info.max
# What stands in for a value that is skipped in some trials. These give 0 if all are skipped.
_NEUTRAL = {"SUM": 0.0, "SUMSQ": 0.0, "PRODUCT": 1.0, "MIN": _FAR, "MAX": -_FAR}
# By SUBTOTAL's first argument.
_SUBTOTALS = "AVERAGE COUNT COUNTA MAX MIN PRODUCT STDEV STDEVP SUM VAR VARP"
_MOST_RANKED = 1000
_mean = FUNCTIONS["AVERAGE"].build


def _deviations(numbers: Sequence[Any]) -> list[Any]:
    mean = _mean(*numbers)
    return [number - mean for number in numbers]


def _at_rank(numbers: Sequence[Any], rank: float) -> Any:
    """Counted from 0 in ascending order. A fraction lies between two neighbours."""
    if not 0 <= rank <= len(numbers) - 1:
        return ErrorValue(NUM)
    if len(numbers) > _MOST_RANKED:
        raise NoRuleError
    lower, fraction = order_statistic(len(numbers), int(rank))(*numbers), rank % 1
    if not fraction:
        return lower
    return lower + fraction * (order_statistic(len(numbers), int(rank) + 1)(*numbers) - lower)


_STATISTICS: dict[str, Callable[..., Any]] = {
    **{name: known.build for name, known in FUNCTIONS.items() if known.most is None},
    "DEVSQ": lambda *numbers: dot(*[_deviations(numbers)] * 2),
    "AVEDEV": lambda *numbers: _mean(*map(op.ABS, _deviations(numbers))),
    "HARMEAN": lambda *numbers: op.DIVIDE(1.0, _mean(*(op.EXP(-op.LN(x)) for x in numbers))),
    "MEDIAN": lambda *numbers: _at_rank(numbers, (len(numbers) - 1) / 2),
}
# From the count and the second argument to the rank.
_RANKS: dict[str, Callable[[int, float], float]] = {
    "SMALL": lambda count, k: k - 1,
    "LARGE": lambda count, k: count - k,
    **dict.fromkeys(("PERCENTILE", "PERCENTILE.INC"), lambda count, p: (count - 1) * p),
    **dict.fromkeys(("QUARTILE", "QUARTILE.INC"), lambda count, q: (count - 1) * (q // 1) / 4),
}


def of_values(name: str, reader: Reader, given: Sequence[Scalar]) -> Any:
    """A statistic of the values that it does not skip."""
    values = [value for value in given if isinstance(flag := is_skipped(value), Term) or not flag]
    count = len(values) - total([0.0, *map(is_skipped, values)])
    if isinstance(count, Term) and name == "AVERAGE":
        result = total([or_else(value, 0.0) for value in values]) / count
    elif isinstance(count, Term) and name in _NEUTRAL:
        numbers = [or_else(value, _NEUTRAL[name]) for value in values]
        result = scalars.either(count, _STATISTICS[name](*numbers), 0.0)
    elif values := [value for value in values if reader.counted(value)]:
        result = _STATISTICS[name](*map(number_of, values))
        reader.averages += [(result, values)] * (name == "AVERAGE")
    else:
        result = 0.0 if name in _NEUTRAL else scalars.NO_NUMBER
    return scalars.with_errors_of([value for value in given if isinstance(value, Mixed)], result)


def _of_list(name: str, reader: Reader, *operands: Operand) -> Any:
    return of_values(name, reader, reader.listed(*operands))


def _logical(name: str, reader: Reader, *operands: Operand) -> Any:
    """AND and OR pass over text, but take booleans in."""
    values = reader.listed(*operands)
    texts = [*map(scalars.is_text, values)]
    neutral = float(name == "AND")
    numbers = [scalars.either(t, neutral, number_of(v)) for v, t in zip(values, texts, strict=True)]
    if not values:
        return ErrorValue(VALUE)
    count = len(values) - total(texts)
    return scalars.as_boolean(scalars.either(count, _STATISTICS[name](*numbers), scalars.NO_NUMBER))


def _ranked(name: str, reader: Reader, data: Operand, place: Operand) -> Any:
    numbers = [number_of(value) for value in reader.listed(data) if reader.counted(value)]

    def at(k: Scalar) -> Any:
        if scalars.varies(k) and name in ("SMALL", "LARGE"):
            k = reader.pinned(k, "takes another rank")
        elif scalars.varies(k):
            k = reader.setting(k)
        if not isinstance(k, float) or (name in ("SMALL", "LARGE") and k % 1):
            raise NoRuleError
        return _at_rank(numbers, _RANKS[name](len(numbers), k))

    return reader.each(at, place)


def _count(reader: Reader, *operands: Operand) -> Any:
    return total([0.0, *map(scalars.is_number, reader.listed(*operands))])


def _count_filled(reader: Reader, *operands: Operand) -> Any:
    values = [v for each in operands for row in reader.table(each) for v in row if v is not None]
    return len(values) - total([0.0, *map(scalars.is_empty, values)])


def _count_blank(reader: Reader, area: Operand) -> Any:
    if not isinstance(area, Area):
        raise NoRuleError
    values = reader.listed(area)
    empty = [v.texts.get("", 0.0) if isinstance(v, Mixed) else float(v == "") for v in values]
    # This raises for a value that cannot be traced, and so may be empty text.
    for value in values:
        number_of(value)
    return total([float(area.size - len(values)), *empty])


def _subtotal(reader: Reader, option: Operand, *areas: Operand) -> Any:
    code = reader.value(option)
    names = dict(enumerate(_SUBTOTALS.split(), 1))
    if not isinstance(code, float) or not 0 < code < 112 or int(code) % 100 not in names:
        raise NoRuleError
    shown = []
    for area in map(reader.fixed, areas):
        if not isinstance(area, Area):
            raise NoRuleError
        grid = reader.rows(area)
        if kept := reader.sheets.subtotal_values(area, **left_out_by("SUBTOTAL", code)):
            grid = [
                [None if left is None else cell for cell, left in zip(*rows, strict=False)]
                for rows in zip(grid, kept, strict=False)
            ]
        shown.append(Traced(grid))
    return RULES[names[int(code) % 100]](reader, *shown)


RULES: dict[str, Rule] = {
    **{name: partial(_of_list, name) for name in _STATISTICS},
    **{name: partial(_ranked, name) for name in _RANKS},
    **{name: partial(_logical, name) for name in ("AND", "OR")},
    "COUNT": _count,
    "COUNTA": _count_filled,
    "COUNTBLANK": _count_blank,
    "SUBTOTAL": _subtotal,
}
