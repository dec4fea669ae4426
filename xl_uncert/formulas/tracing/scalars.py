"""Excel's rules for single values, any of which may depend on the inputs."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from xl_uncert.core.decimals import at_15_digits
from xl_uncert.core.uncertainty.models import operations as op
from xl_uncert.core.uncertainty.models.maths import total, truth
from xl_uncert.core.uncertainty.models.model import Term
from xl_uncert.formulas.values import NA, VALUE, ErrorValue, Value

NO_NUMBER = np.float64(math.nan)
# A NaN of its own, known by its identity.
NOT_AVAILABLE = np.float64(math.nan)
_TRUTH_WORDS = {"true": 1.0, "false": 0.0}
_OF_TRUTH_VALUES = {op.MIN, op.MAX, *op.COMPARISONS.values()}


@dataclass(frozen=True, eq=False)
class Mixed:
    """What may be text or a boolean, for some values of the inputs, as IF(x>0, x, "") is.

    `number` is NaN where it is text. `texts` has, for each text, 1 where it is that text, and
    `boolean` is 1 where it is TRUE or FALSE. `empty` is 1 where IF or CHOOSE has picked an empty
    cell, whose `number` is 0.
    """

    number: Term
    texts: Mapping[str, Any]
    boolean: Any
    empty: Any = 0.0


@dataclass(frozen=True, eq=False)
class Untraced:
    """A value that depends on an input in a way that we cannot write as terms.

    It may decide a branch, or stand in one that is not taken; if it reaches the result, `reason`
    is the refusal. It is an `element` of what `call` gives, unless it cannot even be calculated.
    """

    reason: str
    now: Value
    call: Any = None
    element: tuple[int, int] = (0, 0)


class NoRuleError(Exception):
    """No terms can be made, so the whole call becomes Untraced; for this `reason`, if any."""

    def __init__(self, reason: str = "") -> None:
        self.reason = reason


Scalar = Value | Term | Mixed | Untraced


def varies(value: object) -> bool:
    return isinstance(value, Term | Mixed | Untraced)


def number_of(value: Scalar) -> Any:
    """A term or a plain number, which is NaN for text and for errors."""
    if isinstance(value, Term):
        return value
    if isinstance(value, Mixed):
        return value.number
    if isinstance(value, Untraced):
        raise NoRuleError(value.reason)
    if isinstance(value, str | ErrorValue):
        return NOT_AVAILABLE if value == ErrorValue(NA) else NO_NUMBER
    return value if value is NOT_AVAILABLE else np.float64(value or 0)


def as_boolean(flag: Any) -> Scalar:
    """TRUE or FALSE from a flag, which is a term or a plain number that is 1 or 0."""
    if isinstance(flag, Term):
        return Mixed(flag, {}, 1.0)
    return ErrorValue(VALUE) if math.isnan(flag) else bool(flag)


def either(flag: Any, then: Any, otherwise: Any) -> Any:
    """One of two numbers, by a flag."""
    return op.IF(flag, then, otherwise) if isinstance(flag, Term) else then if flag else otherwise


def fails(number: Any) -> Any:
    return 0.0 if isinstance(number, Term) and not number.can_fail else op.ISERROR(number)


def is_text(value: Scalar) -> Any:
    return total([0.0, *_texts(value).values()])


def is_boolean(value: Scalar) -> Any:
    if isinstance(value, Untraced):
        raise NoRuleError(value.reason)
    return value.boolean if isinstance(value, Mixed) else float(isinstance(value, bool))


def is_empty(value: Scalar) -> Any:
    return value.empty if isinstance(value, Mixed) else float(value is None)


def may_be_empty(value: object) -> bool:
    return isinstance(value, Mixed) and isinstance(value.empty, Term)


def filled(value: Scalar) -> Scalar:
    """An empty cell that was picked becomes 0 in a formula's own cell, and in an array."""
    if not isinstance(value, Mixed) or not may_be_empty(value):
        return value
    return _mixed(value.number, value.texts, value.boolean, 0.0)


def _mixed(number: Term, texts: Mapping[str, Any], boolean: Any, empty: Any) -> Scalar:
    is_number = not (texts or isinstance(boolean, Term) or isinstance(empty, Term))
    return number if is_number else Mixed(number, texts, boolean, empty)


def is_skipped(value: Scalar) -> Any:
    """Whether SUM and its kind pass over this value in a range."""
    skipped = 1.0 if value is None else is_text(value) + is_boolean(value)
    return skipped + is_empty(value) if may_be_empty(value) else skipped


def is_error(value: Scalar) -> Any:
    return fails(number_of(value)) - is_text(value)


def is_number(value: Scalar) -> Any:
    return either(is_skipped(value), 0.0, 1.0 - fails(number_of(value)))


def condition(value: Scalar) -> Any:
    """A term or a plain number that is not 0 for true, and NaN for an error."""
    if isinstance(value, str):
        return _TRUTH_WORDS.get(value.casefold(), NO_NUMBER)
    return number_of(value)


def choose(test: Scalar, then: Scalar, otherwise: Scalar) -> Scalar:
    decider = condition(test)
    if not isinstance(decider, Term):
        if math.isnan(decider):
            return test if isinstance(test, ErrorValue) else ErrorValue(VALUE)
        return then if decider else otherwise
    # IF(H1="", "", H1*2) never is text, though its test fails wherever H1 does.
    if (outcome := _outcome_unless_error(decider)) is not None:
        then = otherwise = then if outcome else otherwise
    decider = truth(decider)
    number: Term = op.IF(decider, number_of(then), number_of(otherwise))

    def flag(first: Any, second: Any) -> Any:
        """An error is neither text nor a boolean."""
        if not any(isinstance(each, Term) or each for each in (first, second)):
            return 0.0
        return op.IFERROR(op.IF(decider, first, second), 0.0)

    first, second = _texts(then), _texts(otherwise)
    texts = {
        text: flag(first.get(text, 0.0), second.get(text, 0.0)) for text in {**first, **second}
    }
    boolean = flag(is_boolean(then), is_boolean(otherwise))
    return _mixed(number, texts, boolean, flag(is_empty(then), is_empty(otherwise)))


def _outcome_unless_error(test: Any, depth: int = 20) -> Any:
    """The number that a test is wherever it is no error; None if that is not always the same."""
    if not isinstance(test, Term):
        return None if math.isnan(test) else test
    if test.operation is op.UNLESS_ERROR:
        return _outcome_unless_error(test.operands[0], depth)
    if test.operation not in _OF_TRUTH_VALUES or not depth:
        return None
    operands = []
    for operand in test.operands:
        operands.append(_outcome_unless_error(operand, depth - 1))
        if operands[-1] is None:
            return None
    return test.operation(*operands)


def with_errors_of(values: Iterable[Scalar], result: Any) -> Any:
    """A value that fails in some trials is an error there, even where it plays no part."""
    for value in values:
        if varies(value) and (number := number_of(value)).can_fail:
            result = op.UNLESS_ERROR(result, either(is_text(value), 0.0, number))
    return result


def compare(sign: str, left: Scalar, right: Scalar) -> Scalar:
    """Excel orders numbers before text, and text before booleans. An empty cell is any of them."""
    holds = op.COMPARISONS[sign]
    for side in (left, right):
        if isinstance(side, ErrorValue) or (isinstance(side, float) and math.isnan(side)):
            return side
    if may_be_empty(left):
        return choose(
            is_empty(left), compare(sign, None, right), compare(sign, filled(left), right)
        )
    if may_be_empty(right):
        return choose(
            is_empty(right), compare(sign, left, None), compare(sign, left, filled(right))
        )
    if not (varies(left) or varies(right)):
        one, other = _rank(left, right), _rank(right, left)
        return bool(holds((one > other) - (one < other), 0))
    alike = holds(number_of(left), number_of(right))
    if all(isinstance(side, Term | float | None) for side in (left, right)):
        return as_boolean(alike)
    kinds = [_kind(right if left is None else left), _kind(left if right is None else right)]
    first, second = (_texts("" if side is None else side) for side in (left, right))
    if first and second and (_texts(left) or _texts(right)):
        if sign not in ("=", "<>"):
            raise NoRuleError
        pairs = ((a, b) for a in first for b in second if a.casefold() == b.casefold())
        equal = total([0.0, *(first[a] * second[b] for a, b in pairs)])
        alike = either(is_text(right if left is None else left), holds(equal, 1.0), alike)
    outcome = either(kinds[0] - kinds[1], holds(*kinds), alike)
    return as_boolean(with_errors_of((left, right), outcome))


def _kind(value: Scalar) -> Any:
    return is_text(value) + 2 * is_boolean(value)


def _texts(value: Scalar) -> Mapping[str, Any]:
    if isinstance(value, Untraced):
        raise NoRuleError(value.reason)
    if isinstance(value, Mixed):
        return value.texts
    return {value: 1.0} if isinstance(value, str) else {}


def _rank(value: Any, other: Any) -> tuple[int, Any]:
    if value is None:
        value = "" if isinstance(other, str) else False if isinstance(other, bool) else 0.0
    if isinstance(value, bool):
        return 2, value
    return (1, value.casefold()) if isinstance(value, str) else (0, at_15_digits(value))
