"""Functions that test and choose, where an input may decide."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.formulas.operands import SKIPPED, Constant, Operand
from xl_uncert.formulas.tracing import scalars
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import Scalar, choose, compare
from xl_uncert.formulas.values import NA, VALUE, ErrorValue

_FALSE = Constant(False)


def _first_true(pairs: Iterable[tuple[Scalar, Scalar]], otherwise: Scalar) -> Scalar:
    for test, then in reversed(list(pairs)):
        otherwise = choose(test, then, otherwise)
    return otherwise


def _if(reader: Reader, test: Operand, then: Operand, otherwise: Operand = _FALSE) -> Any:
    branches = [Constant(0.0) if branch is SKIPPED else branch for branch in (then, otherwise)]
    return reader.each(choose, test, *branches)


def _ifs(*values: Scalar) -> Scalar:
    return _first_true(zip(values[::2], values[1::2], strict=False), ErrorValue(NA))


def _switch(key: Scalar, *values: Scalar) -> Scalar:
    tests = [compare("=", key, case) for case in values[::2]]
    otherwise = values[-1] if len(values) % 2 else ErrorValue(NA)
    return _first_true(zip(tests, values[1::2], strict=False), otherwise)


def _choose(reader: Reader, *operands: Operand) -> Any:
    def chosen(index: Scalar, *options: Scalar) -> Scalar:
        place = op.FLOOR(reader.number(index), 1.0)
        tests = [compare("=", place, at + 1.0) for at in range(len(options))]
        return _first_true(zip(tests, options, strict=True), ErrorValue(VALUE))

    return reader.each(chosen, *operands)


def _if_not_available(value: Scalar, fallback: Scalar) -> Scalar:
    """Arithmetic never gives #N/A. A trial that meets NA() itself is refused, as without IFNA."""
    return fallback if isinstance(value, ErrorValue) and value.code == NA else value


def _each(function: Callable[..., Scalar], reader: Reader, *operands: Operand) -> Any:
    return reader.each(function, *operands)


def _test(test: Callable[[Scalar], Any], reader: Reader, operand: Operand) -> Any:
    return reader.each(lambda value: scalars.as_boolean(test(value)), operand)


RULES: dict[str, Rule] = {
    "IF": _if,
    "IFS": partial(_each, _ifs),
    "SWITCH": partial(_each, _switch),
    "CHOOSE": _choose,
    "IFERROR": partial(_each, scalars.if_error),
    "IFNA": partial(_each, _if_not_available),
    "NOT": partial(_test, lambda value: op.COMPARISONS["="](scalars.condition(value), 0.0)),
    "ISERROR": partial(_test, scalars.is_error),
    "ISNUMBER": partial(_test, scalars.is_number),
    "ISTEXT": partial(_test, scalars.is_text),
    "ISBLANK": partial(_test, lambda value: value is None),
}
