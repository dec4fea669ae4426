"""Functions that test and choose, where an input may decide."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.model import Term, in_order
from xl_uncert.core.uncertainty.models.parametric import levels_of
from xl_uncert.formulas.operands import SKIPPED, Constant, Operand
from xl_uncert.formulas.tracing import scalars
from xl_uncert.formulas.tracing.reading import Reader, Rule
from xl_uncert.formulas.tracing.scalars import Scalar, Untraced, compare, either, fails
from xl_uncert.formulas.values import NA, VALUE, ErrorValue

_FALSE = Constant(False)


def is_not_available(value: Scalar) -> Any:
    """1 where the value is #N/A. Terms know only NaN, so this follows where that came from."""
    result = scalars.number_of(value)
    flags: dict[Term, Any] = {}

    def flag(part: Any) -> Any:
        return flags[part] if isinstance(part, Term) else float(part is scalars.NOT_AVAILABLE)

    for term in in_order(result):
        operands = term.operands
        flags[term] = op.ISERROR(term) if levels_of(term.operation) else 0.0
        if not term.can_fail or not any(map(flag, [term, *operands])):
            flags[term] = 0.0
        elif term.operation is op.IFERROR:
            flags[term] = either(fails(operands[0]), flag(operands[1]), 0.0)
        else:
            if term.operation is op.IF:
                flags[term] = op.IF(operands[0], *map(flag, operands[1:]))
                operands = operands[:1]
            # The first error among the operands is the one that is passed on.
            for operand in reversed(operands):
                flags[term] = either(fails(operand), flag(operand), flags[term])
    return flag(result)


def _first_true(reader: Reader, pairs: Iterable[tuple[Any, Scalar]], otherwise: Scalar) -> Scalar:
    for test, then in reversed(list(pairs)):
        otherwise = reader.choose(test, then, otherwise)
    return otherwise


def _if(reader: Reader, test: Operand, then: Operand, otherwise: Operand = _FALSE) -> Any:
    branches = [Constant(0.0) if branch is SKIPPED else branch for branch in (then, otherwise)]
    return reader.each(reader.choose, test, *branches)


def _ifs(reader: Reader, *values: Scalar) -> Scalar:
    return _first_true(reader, zip(values[::2], values[1::2], strict=False), ErrorValue(NA))


def _switch(reader: Reader, key: Scalar, *values: Scalar) -> Scalar:
    if isinstance(key, Untraced):
        key = reader.pinned(key, "takes another case, by a function that cannot be traced")
    tests = [compare("=", key, case) for case in values[:-1:2]]
    otherwise = values[-1] if len(values) % 2 else ErrorValue(NA)
    return _first_true(reader, zip(tests, values[1::2], strict=True), otherwise)


def _choose(reader: Reader, index: Scalar, *options: Scalar) -> Scalar:
    place = reader.whole(index)
    tests = [compare("=", place, at + 1.0) for at in range(len(options))]
    return _first_true(reader, zip(tests, options, strict=True), ErrorValue(VALUE))


def _if_failed(test: Callable[..., Any], reader: Reader, value: Scalar, fallback: Scalar) -> Scalar:
    return scalars.filled(reader.choose(test(value), fallback, value))


def _as_number(value: Scalar) -> Scalar:
    """N, which makes 0 of text."""
    return scalars.choose(scalars.is_text(value), 0.0, scalars.number_of(value))


def _value(reader: Reader, value: Scalar) -> Any:
    return either(scalars.is_boolean(value), scalars.NO_NUMBER, reader.number(value))


def _each(function: Callable[..., Scalar], reader: Reader, *operands: Operand) -> Any:
    return reader.each(partial(function, reader), *operands)


def _test(test: Callable[[Scalar], Any], reader: Reader, operand: Operand) -> Any:
    return reader.each(lambda value: scalars.as_boolean(test(value)), operand)


RULES: dict[str, Rule] = {
    "IF": _if,
    "IFS": partial(_each, _ifs),
    "SWITCH": partial(_each, _switch),
    "CHOOSE": partial(_each, _choose),
    "IFERROR": partial(_each, partial(_if_failed, scalars.is_error)),
    "IFNA": partial(_each, partial(_if_failed, is_not_available)),
    "N": lambda reader, value: _as_number(reader.table(value)[0][0]),
    "VALUE": lambda reader, value: _each(_value, reader, value),
    "NOT": partial(_test, lambda value: op.COMPARISONS["="](scalars.condition(value), 0.0)),
    "ISERROR": partial(_test, scalars.is_error),
    "ISERR": partial(_test, lambda value: scalars.is_error(value) - is_not_available(value)),
    "ISNA": partial(_test, is_not_available),
    "ISNUMBER": partial(_test, scalars.is_number),
    "ISTEXT": partial(_test, scalars.is_text),
    "ISNONTEXT": partial(_test, lambda value: 1 - scalars.is_text(value)),
    "ISBLANK": partial(_test, scalars.is_empty),
}
