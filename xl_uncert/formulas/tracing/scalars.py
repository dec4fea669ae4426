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
from xl_uncert.formulas.operands import UncomputableError
from xl_uncert.formulas.values import VALUE, ErrorValue, Value

NO_NUMBER = np.float64(math.nan)
_TRUTH_WORDS = {"true": 1.0, "false": 0.0}


@dataclass(frozen=True, eq=False)
class Mixed:
    """What may be text or a boolean, for some values of the inputs, as IF(x>0, x, "") is.

    `number` is NaN where it is text. `texts` has, for each text, 1 where it is that text, and
    `boolean` is 1 where it is TRUE or FALSE.
    """

    number: Term
    texts: Mapping[str, Any]
    boolean: Any


Scalar = Value | Term | Mixed


def varies(value: object) -> bool:
    return isinstance(value, Term | Mixed)


def number_of(value: Scalar) -> Any:
    """A term or a plain number, which is NaN for text and for errors."""
    if isinstance(value, Term):
        return value
    if isinstance(value, Mixed):
        return value.number
    return NO_NUMBER if isinstance(value, str | ErrorValue) else np.float64(value or 0)


def as_boolean(flag: Any) -> Scalar:
    """TRUE or FALSE from a flag, which is a term or a plain number that is 1 or 0."""
    if isinstance(flag, Term):
        return Mixed(flag, {}, 1.0)
    return ErrorValue(VALUE) if math.isnan(flag) else bool(flag)


def is_text(value: Scalar) -> Any:
    return total([0.0, *_texts(value).values()])


def is_skipped(value: Scalar) -> Any:
    """Whether SUM and its kind pass over this value in a range."""
    return 1.0 if value is None else is_text(value) + _is_boolean(value)


def is_error(value: Scalar) -> Any:
    return op.ISERROR(number_of(value)) - is_text(value)


def is_number(value: Scalar) -> Any:
    if isinstance(value, Term) and value.operation is None:
        return 1.0
    return _either(is_skipped(value), 0.0, 1.0 - op.ISERROR(number_of(value)))


def condition(value: Scalar) -> Any:
    """A term or a plain number that is not 0 for true, and NaN for an error."""
    if isinstance(value, str):
        return _TRUTH_WORDS.get(value.casefold(), NO_NUMBER)
    return number_of(value)


def choose(test: Scalar, then: Scalar, otherwise: Scalar) -> Scalar:
    decider = condition(test)
    if not isinstance(decider, Term):
        return ErrorValue(VALUE) if math.isnan(decider) else then if decider else otherwise
    decider = truth(decider)
    number: Term = op.IF(decider, number_of(then), number_of(otherwise))
    # An error is neither text nor a boolean.
    decided = op.IFERROR(decider, 0.0), op.IFERROR(1.0 - decider, 0.0)

    def flag(first: Any, second: Any) -> Any:
        return total([_either(first, decided[0], 0.0), _either(second, decided[1], 0.0)])

    first, second = _texts(then), _texts(otherwise)
    texts = {
        text: flag(first.get(text, 0.0), second.get(text, 0.0)) for text in {**first, **second}
    }
    boolean = flag(_is_boolean(then), _is_boolean(otherwise))
    return Mixed(number, texts, boolean) if texts or isinstance(boolean, Term) else number


def if_error(value: Scalar, fallback: Scalar) -> Scalar:
    return choose(is_error(value), fallback, value)


def with_errors_of(values: Iterable[Scalar], result: Any) -> Any:
    """A boolean whose test fails in some trials is an error there, even where it plays no part."""
    booleans = [v for v in values if isinstance(v, Mixed) and (varies(v.boolean) or v.boolean)]
    return total([result, *(op.IF(is_error(value), NO_NUMBER, 0.0) for value in booleans)])


def compare(sign: str, left: Scalar, right: Scalar) -> Scalar:
    """Excel orders numbers before text, and text before booleans. An empty cell is any of them."""
    holds = op.COMPARISONS[sign]
    if _is_failure(left) or _is_failure(right):
        return ErrorValue(VALUE)
    if not (varies(left) or varies(right)):
        one, other = _rank(left, right), _rank(right, left)
        return bool(holds((one > other) - (one < other), 0))
    kinds = [_kind(right if left is None else left), _kind(left if right is None else right)]
    first, second = (_texts("" if side is None else side) for side in (left, right))
    alike = holds(number_of(left), number_of(right))
    if first and second and (_texts(left) or _texts(right)):
        if sign not in ("=", "<>"):
            raise UncomputableError(f"compares text that an input selects by {sign}")
        equal = total([0.0, *(first[text] * second[text] for text in first if text in second)])
        alike = _either(is_text(right if left is None else left), holds(equal, 1.0), alike)
    outcome = _either(kinds[0] - kinds[1], holds(*kinds), alike)
    return as_boolean(with_errors_of((left, right), outcome))


def _either(flag: Any, then: Any, otherwise: Any) -> Any:
    return op.IF(flag, then, otherwise) if isinstance(flag, Term) else then if flag else otherwise


def _kind(value: Scalar) -> Any:
    return is_text(value) + 2 * _is_boolean(value)


def _is_boolean(value: Scalar) -> Any:
    return value.boolean if isinstance(value, Mixed) else float(isinstance(value, bool))


def _texts(value: Scalar) -> Mapping[str, Any]:
    if isinstance(value, Mixed):
        return value.texts
    return {value.casefold(): 1.0} if isinstance(value, str) else {}


def _is_failure(value: Scalar) -> bool:
    return isinstance(value, ErrorValue) or (isinstance(value, float) and math.isnan(value))


def _rank(value: Any, other: Any) -> tuple[int, Any]:
    """Numbers are compared at 15 digits."""
    if value is None:
        value = "" if isinstance(other, str) else False if isinstance(other, bool) else 0.0
    if isinstance(value, bool):
        return 2, value
    return (1, value.casefold()) if isinstance(value, str) else (0, at_15_digits(value))
